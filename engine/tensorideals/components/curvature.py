"""The inverse, the connection and the curvature of a metric, in any ring."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, combinations_with_replacement
from typing import Generic

from sympy import Expr

from tensorideals.components.outcomes import MetricError
from tensorideals.components.rings import Ring, Value
from tensorideals.components.tables import Position, Table, collected, replaced, transformed

# A square matrix of normal expressions.
Rows = tuple[tuple[Expr, ...], ...]


class DegenerateError(MetricError):
    def __init__(self) -> None:
        super().__init__("the metric is degenerate: its determinant is zero")


class Geometry(Generic[Value]):
    """Each table is worked out when it is first needed. `tables` keeps those of other tensors."""

    def __init__(self, ring: Ring[Value], rows: Rows) -> None:
        self.ring = ring
        self.dimension = len(rows)
        self.metric: Table[Value] = {
            (row, column): value
            for row, entries in enumerate(rows)
            for column, entry in enumerate(entries)
            if (value := ring.read(entry))
        }
        self.tables: dict[Hashable, Table[Value]] = {}

    @property
    def inverse(self) -> Table[Value]:
        return self._elimination[0]

    @property
    def determinant(self) -> Value:
        return self._elimination[1]

    @cached_property
    def _elimination(self) -> tuple[Table[Value], Value]:
        """Gauss-Jordan, on the metric with the unit matrix to its right."""
        ring, size = self.ring, self.dimension
        rows = [{size + row: ring.number(Fraction(1))} for row in range(size)]
        for (row, column), value in self.metric.items():
            rows[row][column] = value
        sign, pivots = 1, []
        for column in range(size):
            found = next((row for row in range(column, size) if column in rows[row]), None)
            if found is None:
                raise DegenerateError
            if found != column:
                rows[found], rows[column], sign = rows[column], rows[found], -sign
            pivots.append(rows[column].pop(column))
            scale = ring.power(pivots[-1], -1)
            pivot_row = rows[column] = {
                at: ring.product(scale, value) for at, value in rows[column].items()
            }
            for entries in rows:
                if (lead := entries.pop(column, None)) is None:
                    continue
                for at, value in pivot_row.items():
                    before = [(1, (entries.pop(at),))] if at in entries else []
                    if after := ring.sum([*before, (-1, (lead, value))]):
                        entries[at] = after
        inverse: Table[Value] = {
            (row, at - size): value for row in range(size) for at, value in rows[row].items()
        }
        return inverse, ring.product(*pivots, sign=sign)

    @cached_property
    def _lowered_christoffel(self) -> Table[Value]:
        half = self.ring.number(Fraction(1, 2))
        return collected(
            self.ring,
            (
                (position, sign, (half, slope))
                for (c, a, b), slope in self.partial(self.metric).items()
                for position, sign in (((a, b, c), 1), ((a, c, b), 1), ((c, a, b), -1))
            ),
        )

    @cached_property
    def christoffel(self) -> Table[Value]:
        """With the first index up."""
        return transformed(self.ring, self._lowered_christoffel, 0, self.inverse)

    @cached_property
    def riemann(self) -> Table[Value]:
        """With all indices down, and [D_c, D_d] V^a = R^a_bcd V^b."""
        ring, lowered, raised = self.ring, self._lowered_christoffel, self.christoffel

        def half(a: int, b: int, c: int, d: int, sign: int) -> list[tuple[int, tuple[Value, ...]]]:
            products: list[tuple[int, tuple[Value, ...]]] = [
                (-sign, (lowered[e, a, c], raised[e, b, d]))
                for e in range(self.dimension)
                if (e, a, c) in lowered and (e, b, d) in raised
            ]
            if (a, b, d) in lowered:
                products.append((sign, (ring.derivative(lowered[a, b, d], c),)))
            return products

        table: Table[Value] = {}
        pairs = combinations(range(self.dimension), 2)
        for (a, b), (c, d) in combinations_with_replacement(pairs, 2):
            ring.budget.spend(self.dimension)
            if value := ring.sum(half(a, b, c, d, 1) + half(a, b, d, c, -1)):
                opposite = ring.product(value, sign=-1)
                table[a, b, c, d] = table[b, a, d, c] = value
                table[c, d, a, b] = table[d, c, b, a] = value
                table[b, a, c, d] = table[a, b, d, c] = opposite
                table[d, c, a, b] = table[c, d, b, a] = opposite
        return table

    def moved(self, table: Table[Value], slot: int, up: bool) -> Table[Value]:
        return transformed(self.ring, table, slot, self.inverse if up else self.metric)

    def partial(self, table: Table[Value]) -> Table[Value]:
        """The derivative's slot comes first."""
        self.ring.budget.spend(self.dimension * len(table))
        return {
            (along, *position): slope
            for position, value in table.items()
            for along in range(self.dimension)
            if (slope := self.ring.derivative(value, along))
        }

    def covariant(self, table: Table[Value], heights: Sequence[bool]) -> Table[Value]:
        # For an index of each height and value: the new value, the direction and the symbol.
        changes = defaultdict(list)
        for (upper, along, lower), symbol in self.christoffel.items():
            changes[True, lower].append((upper, along, symbol))
            changes[False, upper].append((lower, along, symbol))

        def products() -> Iterator[tuple[Position, int, tuple[Value, ...]]]:
            for position, slope in self.partial(table).items():
                yield position, 1, (slope,)
            for position, value in table.items():
                for slot, up in enumerate(heights):
                    for index, along, symbol in changes[up, position[slot]]:
                        changed = (along, *replaced(position, slot, index))
                        yield changed, 1 if up else -1, (symbol, value)

        return collected(self.ring, products())
