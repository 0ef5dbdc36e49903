"""Sparse tables of components, and their contraction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple

from tensorideals.components.rings import Ring, Value

Position = tuple[int, ...]
# Components that vanish are left out.
Table = dict[Position, Value]


class Labelled(NamedTuple, Generic[Value]):
    """A table with a different index name for each slot."""

    names: tuple[str, ...]
    table: Table[Value]


def collected(
    ring: Ring[Value], products: Iterable[tuple[Position, int, tuple[Value, ...]]]
) -> Table[Value]:
    """At each position, the sum of the products that were given for it."""
    sums = defaultdict(list)
    for position, weight, factors in products:
        ring.budget.spend(2)
        sums[position].append((weight, factors))
    return {position: total for position, each in sums.items() if (total := ring.sum(each))}


def rows_of(table: Table[Value]) -> dict[int, list[tuple[int, Value]]]:
    """The entries of a matrix, by row."""
    rows = defaultdict(list)
    for (row, column), value in table.items():
        rows[row].append((column, value))
    return rows


def replaced(position: Position, slot: int, index: int) -> Position:
    return (*position[:slot], index, *position[slot + 1 :])


def transformed(
    ring: Ring[Value], table: Table[Value], slot: int, matrix: Table[Value]
) -> Table[Value]:
    """One slot contracted with a symmetric matrix."""
    rows = rows_of(matrix)
    return collected(
        ring,
        (
            (replaced(position, slot, index), 1, (entry, value))
            for position, value in table.items()
            for index, entry in rows[position[slot]]
        ),
    )


def contracted(
    ring: Ring[Value], factors: Sequence[Labelled[Value]], free: tuple[str, ...]
) -> Table[Value]:
    """The product, summed over the names that two factors share, with slots in the order given."""
    product, *waiting = factors
    while waiting:
        ring.budget.spend(3 * len(waiting))
        waiting.sort(key=lambda it: (len({*it.names} ^ {*product.names}), len(it.table)))
        product = _joined(ring, product, waiting.pop(0))
    order = [product.names.index(name) for name in free]
    ring.budget.spend(len(product.table))
    return {tuple(at[slot] for slot in order): value for at, value in product.table.items()}


def _joined(ring: Ring[Value], left: Labelled[Value], right: Labelled[Value]) -> Labelled[Value]:
    shared = [name for name in left.names if name in right.names]

    def split(side: Labelled[Value]) -> dict[Position, list[tuple[Position, Value]]]:
        ring.budget.spend(2 * len(side.table))
        inner = [side.names.index(name) for name in shared]
        outer = [slot for slot in range(len(side.names)) if slot not in inner]
        groups = defaultdict(list)
        for position, value in side.table.items():
            rest = tuple(position[slot] for slot in outer)
            groups[tuple(position[slot] for slot in inner)].append((rest, value))
        return groups

    partners = split(right)
    products = (
        (first_rest + second_rest, 1, (first, second))
        for key, group in split(left).items()
        for first_rest, first in group
        for second_rest, second in partners.get(key, ())
    )
    names = tuple(name for name in left.names + right.names if name not in shared)
    return Labelled(names, collected(ring, products))
