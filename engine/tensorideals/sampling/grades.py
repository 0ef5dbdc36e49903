"""Sorts the parts of polynomials by content, as the identities of a dimension never mix them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Polynomial
from tensorideals.polynomials import index_counts
from tensorideals.scalars import RationalFunction, Scalar
from tensorideals.setting import Role, Setting

Monomial = tuple[Factor, ...]
Piece = dict[Monomial, Fraction]


class Grade(NamedTuple):
    """Sums with one content, and for each family the least dimension that is generic for them."""

    pieces: list[Piece]
    generic: dict[str, int]


def is_metric(factor: Factor, setting: Setting) -> bool:
    """Whether the factor is the unit matrix in an orthonormal frame."""
    tensor = setting.tensor(factor.name, len(factor.indices))
    if tensor is None or tensor.rank != 2 or tensor.role not in (Role.METRIC, Role.KRONECKER):
        return False
    first, second = factor.indices
    return first.family == second.family and (
        first.up != second.up or not setting.family(first.family).spinor
    )


def content(factors: Monomial, space: Space) -> Hashable:
    """The tensors other than metrics, and the free and fixed indices."""
    counts = index_counts(factors)
    tensors = [
        (factor.name, len(factor.indices), place)
        for factor, place in zip(factors, space.reader.places(factors), strict=True)
        if not is_metric(factor, space.setting)
    ]
    outer = [
        index._replace(up=space.reader.outer_height(index))
        for factor in factors
        for index in factor.indices
        if index.fixed or counts[index.name] == 1
    ]
    return tuple(sorted(tensors)), tuple(sorted(outer))


def generic_dimensions(factors: Monomial, space: Space) -> dict[str, int]:
    """For each family, a dimension from which on the monomial takes part in no further relation.

    Theorem 7.1 gives r - l. A new relation antisymmetrises more than d indices at both ends of as
    many edges, and at most two indices of a symmetric set can take part, which lowers the bound.
    """
    counts = index_counts(factors)
    sets: Counter[tuple[str, Hashable]] = Counter()
    for at, factor in enumerate(factors):
        vertex = space.reader.vertex(factor)
        owners: list[Hashable] = [(at, slot) for slot in range(len(factor.indices))]
        if vertex and len(owners) == 1 and not (vertex.odd or vertex.ordered):
            owners = [(factor.name, _rigid_height(factor, 0, space))]
        for slots, sign in vertex.shape.slot_sets if vertex else ():
            for slot in slots if sign > 0 else ():
                owners[slot] = (at, slots[0], _rigid_height(factor, slot, space))
        for index, owner in zip(factor.indices, owners, strict=True):
            sets[index.family, owner] += not is_metric(factor, space.setting)
            if index.fixed or counts[index.name] == 1:
                sets[index.family, index] += 1
    ends: Counter[str] = Counter()
    for (family, _), size in sets.items():
        ends[family] += min(size, 2)
    return {family: max(1, count // 2) for family, count in ends.items()}


def is_small(generic: Mapping[str, int], setting: Setting) -> bool:
    """Whether some family has a dimension in which further relations may hold."""
    return any(
        isinstance(dimension := setting.family(family).dimension, int) and dimension < least
        for family, least in generic.items()
    )


def may_be_small(factors: Monomial, setting: Setting) -> bool:
    """A quick test that spares most terms of a paper the finer one: r - l cannot exceed r."""
    slots = sum([len(factor.indices) for factor in factors])
    return any(
        isinstance(family.dimension, int) and family.dimension < slots
        for family in setting.families
    )


def small_grades(polynomials: Iterable[Polynomial], space: Space, budget: Budget) -> list[Grade]:
    """Rational sums whose span holds the polynomials, where the dimension can matter to them."""
    grades: dict[Hashable, Grade] = {}
    grade_of: dict[Monomial, Grade] = {}
    for polynomial in polynomials:
        pieces: dict[tuple[int, Scalar], Piece] = {}
        for coefficient, factors in polynomial:
            if not coefficient or not space.vector(factors):
                continue
            if factors not in grade_of:
                budget.spend(sum([10 + 4 * len(factor.indices) for factor in factors]))
                grade = grades.setdefault(content(factors, space), Grade([], {}))
                grade_of[factors] = grade
                for family, least in generic_dimensions(factors, space).items():
                    grade.generic[family] = max(least, grade.generic.get(family, 0))
            budget.spend(8)
            number, function = _split(coefficient)
            key = (id(grade_of[factors]), function)
            if key not in pieces:
                grade_of[factors].pieces.append(pieces.setdefault(key, {}))
            pieces[key][factors] = pieces[key].get(factors, 0) + number
    return [grade for grade in grades.values() if is_small(grade.generic, space.setting)]


def _rigid_height(factor: Factor, slot: int, space: Space) -> bool:
    index = factor.indices[slot]
    return index.up and space.setting.family(index.family).spinor


def _split(coefficient: Scalar) -> tuple[Fraction, Scalar]:
    """A number and a function with the leading coefficient 1, whose product is the coefficient."""
    if isinstance(coefficient, RationalFunction):
        return coefficient.top[0][0], coefficient / coefficient.top[0][0]
    return coefficient, Fraction(1)
