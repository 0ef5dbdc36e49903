"""Linear algebra on vectors whose entries are rational functions of symbols."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import TypeVar

from tensorideals.budget import Budget
from tensorideals.scalars import RationalFunction, Scalar, arithmetic_steps, evaluate, symbols_of

Key = TypeVar("Key", bound=Hashable)

_POINT_RANGE = (2**10, 2**20)


def at_a_point(
    vectors: Sequence[Mapping[Key, Scalar | int]], budget: Budget
) -> list[dict[Key, Fraction | int]] | None:
    """The vectors with numbers in place of their symbols, or None if they have none."""
    functions = {
        entry for each in vectors for entry in each.values() if isinstance(entry, RationalFunction)
    }
    if not functions:
        return None
    names = sorted({name for function in functions for name in symbols_of(function)})
    random = Random(0)
    while True:
        budget.spend(sum(arithmetic_steps(function, 1) for function in functions))
        point = {name: random.randrange(*_POINT_RANGE) for name in names}
        try:
            values = {function: evaluate(function, point) for function in functions}
        except ZeroDivisionError:
            continue
        return [
            {
                key: values[entry] if isinstance(entry, RationalFunction) else entry
                for key, entry in vector.items()
            }
            for vector in vectors
        ]


def symbolic_dependences(
    vectors: Sequence[Mapping[Key, Scalar | int]], among: Iterable[int], budget: Budget
) -> dict[int, dict[int, Scalar]]:
    """Each dependent one of the chosen vectors over the earliest independent ones."""
    from sympy.polys.matrices.sdm import sdm_irref

    rows: dict[Key, dict[int, _Charged]] = {}
    found: dict[int, dict[int, Scalar]] = {}
    for at in among:
        found[at] = {}
        for key, entry in vectors[at].items():
            rows.setdefault(key, {})[at] = _Charged(Fraction(1) * entry, budget)
    reduced, pivots, _ = sdm_irref(dict(enumerate(rows.values())))
    for row, pivot in enumerate(pivots):
        for at, entry in reduced[row].items():
            found[at][pivot] = entry.value
    return {at: parts for at, parts in found.items() if at not in parts}


class _Charged:
    """A scalar that pays for its arithmetic, since entries can swell during an elimination."""

    def __init__(self, value: Scalar, budget: Budget) -> None:
        self.value = value
        self._budget = budget

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> _Charged:
        return _Charged(-self.value, self._budget)

    def __pow__(self, exponent: int) -> _Charged:
        return _Charged(self.value**exponent, self._budget)

    def __mul__(self, other: _Charged) -> _Charged:
        self._budget.spend(arithmetic_steps(self.value, other.value))
        return _Charged(self.value * other.value, self._budget)

    def __sub__(self, other: _Charged) -> _Charged:
        self._budget.spend(arithmetic_steps(self.value, other.value))
        return _Charged(self.value - other.value, self._budget)
