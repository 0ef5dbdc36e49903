"""A growing basis for vectors that are known only through a positive inner product."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from tensorideals.blocks.shapes import Number, whole
from tensorideals.budget import Budget

Vector = TypeVar("Vector")

_FIRST_CAPACITY = 4
_WORD_BITS = 60


class Probe(NamedTuple, Generic[Vector]):
    """A vector with its inner products with itself and with the basis vectors it has met."""

    vector: Vector
    norm: Number
    overlaps: list[Number]


class Span(Generic[Vector]):
    """Keeps the inverse of the basis's Gram matrix, padded with zeros so that it can grow."""

    def __init__(
        self, pair: Callable[[Vector, Vector], Number], steps: int, budget: Budget
    ) -> None:
        self.basis: list[Probe[Vector]] = []
        self._pair = pair
        self._steps = steps
        self._budget = budget
        self._inverse: Any = None
        self._inverted = 0
        self._words = 0

    def emptied(self) -> "Span[Vector]":
        """A new span with the same inner product."""
        return Span(self._pair, self._steps, self._budget)

    def probe(self, vector: Vector) -> Probe[Vector]:
        self._budget.spend(self._steps)
        return Probe(vector, self._pair(vector, vector), [])

    def express(self, probe: Probe[Vector]) -> dict[int, Number] | None:
        """Coordinates, or None outside the span, where projecting shortens a vector."""
        vector, norm, overlaps = probe
        if not norm:
            return {}
        unmet = self.basis[len(overlaps) :]
        self._budget.spend(self._steps * len(unmet))
        overlaps += [self._pair(vector, other.vector) for other in unmet]
        if not any(overlaps):
            return None
        if len(overlaps) == 1:
            length = self.basis[0].norm
            return (
                {0: whole(Fraction(overlaps[0], length))}
                if overlaps[0] ** 2 == norm * length
                else None
            )
        self._catch_up()
        solution, rest = self._projection(probe)
        if rest:
            return None
        self._budget.spend(3 * len(overlaps))
        return {
            at: int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))
            for at, value in enumerate(solution.entries())
            if value
        }

    def insert(self, vector: Vector) -> dict[int, Number]:
        """The vector's coordinates, after it has joined the basis if it must."""
        probe = self.probe(vector)
        coordinates = self.express(probe)
        if coordinates is not None:
            return coordinates
        self.basis.append(probe)
        return {len(self.basis) - 1: 1}

    def _projection(self, probe: Probe[Vector]) -> tuple[Any, Any]:
        """The coordinates of the projection, and the squared length of what is left."""
        capacity = self._inverse.nrows()
        self._budget.spend(12 + capacity + capacity**2 * (1 + self._words) // 35)
        column = _column(probe.overlaps, capacity)
        solution = self._inverse * column
        return solution, _rational(probe.norm) - (column.transpose() * solution)[0, 0]

    def _catch_up(self) -> None:
        """Border the inverse with each new basis vector, which is an update of rank one."""
        import flint

        if self._inverse is None:
            self._inverse = flint.fmpq_mat(_FIRST_CAPACITY, _FIRST_CAPACITY)
        while len(self.basis) > self._inverse.nrows():
            rows, more = self._inverse.tolist(), self._inverse.nrows() // 2
            padding = [[0] * (len(rows) + more)] * more
            self._inverse = flint.fmpq_mat([row + [0] * more for row in rows] + padding)
        for probe in self.basis[self._inverted :]:
            normal, rest = self._projection(probe)
            normal[self._inverted, 0] = -1
            # The entries of the inverse are quotients of minors, as this length is.
            self._words = max(self._words, rest.q.bit_length() // _WORD_BITS)
            self._budget.spend(10 + self._inverse.nrows() ** 2 * (1 + 6 * self._words) // 10)
            self._inverse += normal * (normal.transpose() / rest)
            self._inverted += 1


def _rational(number: Number) -> Any:
    import flint

    return number if isinstance(number, int) else flint.fmpq(number.numerator, number.denominator)


def _column(numbers: Sequence[Number], length: int) -> Any:
    import flint

    entries = [each if type(each) is int else _rational(each) for each in numbers]
    return flint.fmpq_mat(length, 1, entries + [0] * (length - len(entries)))
