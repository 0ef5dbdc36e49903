"""Young's seminormal representations, on sparse vectors.

A standard tableau is named by the contents (column minus row) of the boxes that hold 0, 1, 2, ...
Swapping i and i+1 then swaps two contents, and no matrix or list of tableaux is ever needed. All
entries are rational. The basis is orthogonal for the invariant form, with the given `weight`s.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from flint import fmpq, fmpq_mat

from tensorideals.algebra.group_ring import Element
from tensorideals.algebra.partitions import Partition, larger_shapes, smaller_shapes
from tensorideals.algebra.permutations import adjacent_word, parity
from tensorideals.budget import Budget

Contents = tuple[int, ...]
Vector = Mapping[Contents, fmpq]

_STEPS_PER_ENTRY = 2


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def from_fraction(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


@lru_cache(maxsize=512)
def standard_tableaux(shape: Partition) -> tuple[Contents, ...]:
    """Ordered by the box of the last entry, so that restriction to S_(r-1) is block diagonal."""
    if not shape:
        return ((),)
    return tuple(
        (*rest, content)
        for smaller, content in smaller_shapes(shape)
        for rest in standard_tableaux(smaller)
    )


@lru_cache(maxsize=1 << 14)
def weight(tableau: Contents) -> fmpq:
    """The squared length of a basis vector."""
    top = bottom = 1
    for earlier, later in combinations(tableau, 2):
        if earlier - later > 1:
            top *= earlier - later - 1
            bottom *= earlier - later + 1
    return fmpq(top, bottom)


def swap_adjacent(place: int, vector: Vector) -> Vector:
    """The image under the transposition of `place` and `place + 1`."""
    image = {}
    for tableau, value in vector.items():
        first, second = tableau[place], tableau[place + 1]
        distance = second - first
        if distance == 1 or distance == -1:
            image[tableau] = value if distance == 1 else -value
            continue
        partner = (*tableau[:place], second, first, *tableau[place + 2 :])
        partner_value = vector.get(partner)
        if partner_value is None:
            image[tableau] = shared = value / distance
            image[partner] = value + shared
        elif distance > 0:
            shared = (value - partner_value) / distance
            if staying := partner_value + shared:
                image[tableau] = staying
            if crossing := value + shared:
                image[partner] = crossing
    return image


def combine(terms: Iterable[tuple[fmpq, Vector]]) -> Vector:
    """The linear combination of these vectors."""
    totals: defaultdict[Contents, fmpq] = defaultdict(fmpq)
    for factor, vector in terms:
        if factor:
            for tableau, value in vector.items():
                totals[tableau] += factor * value
    return {tableau: total for tableau, total in totals.items() if total}


def act(element: Element, vectors: Iterable[Vector], budget: Budget) -> list[Vector]:
    """The images of some vectors under a group ring element."""
    words = sorted(
        (adjacent_word(permutation), from_fraction(value)) for permutation, value in element.items()
    )
    return [combine(_images(words, vector, budget)) for vector in vectors]


def block_fixed_vectors(
    blocks: Iterable[tuple[int, int]], budget: Budget
) -> dict[Partition, list[Vector]]:
    """For each shape, an orthogonal basis of the vectors (anti)symmetric in consecutive blocks.

    A block is a size and a sign. By Pieri's rule there is one vector for each way to build the
    shape from a horizontal strip for each symmetric block and a vertical one for each other.
    """
    found: dict[Partition, list[list[Contents]]] = {(): [[()]]}
    spans = []
    rank = 0
    for size, sign in blocks:
        if sign < 0:
            spans.append(slice(rank, rank + size))
        rank += size
        grown: defaultdict[Partition, list[list[Contents]]] = defaultdict(list)
        for shape, chains in found.items():
            for larger, fillings in _strips(shape, size, sign).items():
                budget.spend(len(fillings) * sum(map(len, chains)))
                grown[larger] += [
                    [start + end for start in chain for end in fillings] for chain in chains
                ]
        found = grown
    return {
        shape: [{tableau: _fixed_entry(tableau, spans) for tableau in chain} for chain in chains]
        for shape, chains in sorted(found.items(), reverse=True)
    }


def as_columns(vectors: Sequence[Vector], tableaux: Sequence[Contents]) -> fmpq_mat:
    """The matrix with these columns, and a row for each of the tableaux."""
    row_of = {tableau: row for row, tableau in enumerate(tableaux)}
    matrix = fmpq_mat(len(tableaux), len(vectors))
    for column, vector in enumerate(vectors):
        for tableau, value in vector.items():
            matrix[row_of[tableau], column] = value
    return matrix


def _images(
    words: Sequence[tuple[tuple[int, ...], fmpq]], vector: Vector, budget: Budget
) -> Iterable[tuple[fmpq, Vector]]:
    """Sorted words share their beginnings, so a sum over a whole group costs a swap a term."""
    path: list[int] = []
    stages = [vector]
    for word, value in words:
        while tuple(path) != word[: len(path)]:
            path.pop()
            stages.pop()
        for place in word[len(path) :]:
            budget.spend(_STEPS_PER_ENTRY * (1 + len(stages[-1])))
            path.append(place)
            stages.append(swap_adjacent(place, stages[-1]))
        yield value, stages[-1]


def _strips(shape: Partition, size: int, sign: int) -> dict[Partition, list[Contents]]:
    """The ways to add boxes one by one, no two in a column (or for sign -1, in a row)."""
    fillings: dict[Partition, list[Contents]] = {shape: [()]}
    for _ in range(size):
        grown: defaultdict[Partition, list[Contents]] = defaultdict(list)
        for current, starts in fillings.items():
            for larger, content in larger_shapes(current):
                if _is_strip(larger, shape, sign):
                    grown[larger] += [(*start, content) for start in starts]
        fillings = grown
    return fillings


def _is_strip(larger: Partition, shape: Partition, sign: int) -> bool:
    lengths = (*shape, *[0] * len(larger))
    if sign > 0:
        return all(length <= lengths[row] for row, length in enumerate(larger[1:]))
    return all(length <= lengths[row] + 1 for row, length in enumerate(larger))


def _fixed_entry(tableau: Contents, antisymmetric: Iterable[slice]) -> fmpq:
    """A symmetric vector has equal entries; an antisymmetric one alternates and undoes weights."""
    entry = fmpq(1)
    for span in antisymmetric:
        entry *= parity(tableau[span]) / weight(tableau[span])
    return entry
