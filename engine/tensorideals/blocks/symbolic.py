"""Linear algebra on vectors whose entries are rational functions of symbols."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain, combinations_with_replacement, count
from math import comb
from random import Random
from typing import cast

from tensorideals.blocks.rational import Dependences, Key, rational_dependences
from tensorideals.budget import Budget
from tensorideals.scalars import (
    Powers,
    RationalFunction,
    Scalar,
    arithmetic_steps,
    denominator_terms,
    evaluate,
    from_terms,
    merged_powers,
    numerator_terms,
    symbols_of,
)

_POINT_RANGE = (2**10, 2**20)
# Up to this many unknown numbers, solving for them costs less than importing SymPy.
_MOST_UNKNOWNS = 2_000

Vectors = Sequence[Mapping[Key, Scalar | int]]


def has_symbols(vectors: Vectors[Key]) -> bool:
    return any(isinstance(entry, RationalFunction) for each in vectors for entry in each.values())


def symbolic_dependences(vectors: Vectors[Key], zeros: int, budget: Budget) -> Dependences:
    """Each dependent vector over the earliest independent ones, leaving out the first `zeros`.

    Vectors that are independent at one value of the symbols are independent. So if the relations
    seen there can be solved for in general, there are no others.
    """
    seen = rational_dependences(at_a_point(vectors, budget) or vectors, 0, budget)
    circuits = {at: [*parts, at] for at, parts in seen.items() if at >= zeros}
    found = _by_unknown_polynomials(vectors, circuits, budget)
    if found is None:
        found = _by_elimination(vectors, sorted({*chain(*circuits.values())}), budget)
    if found.keys() != circuits.keys():
        found = _by_elimination(vectors, range(len(vectors)), budget)
    return {
        at: {other: value for other, value in parts.items() if other >= zeros}
        for at, parts in found.items()
        if at >= zeros
    }


def at_a_point(vectors: Vectors[Key], budget: Budget) -> list[dict[Key, Fraction | int]] | None:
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


def _by_unknown_polynomials(
    vectors: Vectors[Key], circuits: Mapping[int, Sequence[int]], budget: Budget
) -> Dependences | None:
    """Find each relation with coefficients of rising degree, unless the unknowns are too many."""
    cleared = {at: _cleared(vectors[at], budget) for at in {*chain(*circuits.values())}}
    found: Dependences = {}
    unknowns = 0
    for at, members in circuits.items():
        polynomials = [cleared[member][1] for member in members]
        names = sorted({name for each in polynomials for _, powers in each for name, _ in powers})
        for degree in count():
            unknowns += len(members) * comb(len(names) + degree, degree)
            if unknowns > _MOST_UNKNOWNS:
                return None
            if relation := _relation_of_degree(polynomials, names, degree, budget):
                break
        *others, last = (
            each * cleared[member][0] for each, member in zip(relation, members, strict=True)
        )
        budget.spend(sum(arithmetic_steps(each, last) for each in others))
        found[at] = {members[k]: -each / last for k, each in enumerate(others) if each}
    return found


def _cleared(
    vector: Mapping[Key, Scalar | int], budget: Budget
) -> tuple[Scalar, dict[tuple[Key, Powers], Fraction]]:
    """A common denominator, and the vector times that, split by products of symbols."""
    scale: Scalar = Fraction(1)
    for entry in vector.values():
        if isinstance(entry, RationalFunction):
            budget.spend(2 * arithmetic_steps(entry, scale))
            scale *= from_terms(denominator_terms(entry * scale))
    budget.spend(sum(arithmetic_steps(entry, scale) for entry in vector.values()))
    return scale, {
        (key, powers): number
        for key, entry in vector.items()
        for number, powers in numerator_terms(entry * scale)
    }


def _relation_of_degree(
    vectors: Sequence[Mapping[tuple[Key, Powers], Fraction]],
    names: Sequence[str],
    degree: int,
    budget: Budget,
) -> list[Scalar]:
    """Polynomials that combine the vectors to zero, of which all but the last are independent."""
    shifts = [
        tuple(Counter(chosen).items())
        for size in range(degree + 1)
        for chosen in combinations_with_replacement(names, size)
    ]
    budget.spend(2 * len(shifts) * sum(map(len, vectors)))
    columns = [
        {(key, merged_powers(powers, shift)): number for (key, powers), number in vector.items()}
        for vector in vectors
        for shift in shifts
    ]
    for column, parts in rational_dependences(columns, 0, budget).items():
        terms: list[list[tuple[Fraction, Powers]]] = [[] for _ in vectors]
        for at, number in [*parts.items(), (column, Fraction(-1))]:
            terms[at // len(shifts)].append((cast(Fraction, number), shifts[at % len(shifts)]))
        return [from_terms(tuple(each)) for each in terms]
    return []


def _by_elimination(vectors: Vectors[Key], among: Iterable[int], budget: Budget) -> Dependences:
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
