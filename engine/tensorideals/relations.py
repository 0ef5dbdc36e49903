"""Linear relations among tensor polynomials."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tensorideals.blocks.allowance import Allowance
from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial
from tensorideals.geometry import Prepared, prepare
from tensorideals.sampling import dimensional_zeros
from tensorideals.scalars import Scalar
from tensorideals.setting import Setting

Dependent = Mapping[int, tuple[tuple[int, Scalar], ...]]


class Relations(NamedTuple):
    """Polynomials are known by their positions, and the earliest independent ones are kept.

    Polynomial k is the sum of c times polynomial j over the pairs (j, c) in `dependent[k]`, and
    vanishes if there are none. For k in `dimensional` that holds only in the fixed dimension.
    `exact` is false if a relation rests on sampling. If the search in the fixed dimension was cut
    short, `limit` says why: the relations given still hold, but there may be more.
    """

    independent: tuple[int, ...]
    dependent: Dependent
    dimensional: frozenset[int] = frozenset()
    exact: bool = True
    limit: str | None = None


def find_relations(
    polynomials: Sequence[Polynomial], setting: Setting, budget: Budget | None = None
) -> Relations:
    """All linear relations that follow from the setting, over the rational functions of symbols."""
    budget = budget or Budget()
    prepared = prepare(polynomials, setting, budget)
    relations = prepared_relations(prepared, budget)
    fixed = [family for family in setting.families if isinstance(family.dimension, int)]
    if not (fixed and relations.dependent) or tuple(prepared.polynomials) == tuple(polynomials):
        return relations
    # The trace of a metric, or a definition, may have brought in the value of a dimension.
    families = tuple(
        replace(family, dimension=None) if family in fixed else family
        for family in setting.families
    )
    try:
        allowance = Allowance(budget)
        general = prepare(polynomials, replace(setting, families=families), allowance)
        dependent = _dependent(general, Space(general.setting, allowance), (), allowance)
    except LimitError:
        dependent = {}
    return relations._replace(dimensional=_changed(dependent, relations.dependent))


def is_zero(polynomial: Polynomial, setting: Setting, budget: Budget | None = None) -> bool:
    """Whether the setting makes the polynomial vanish."""
    budget = budget or Budget()
    relations = prepared_relations(prepare([polynomial], setting, budget), budget)
    if relations.limit and not relations.dependent:
        raise LimitError(relations.limit)
    return bool(relations.dependent)


def prepared_relations(prepared: Prepared, budget: Budget) -> Relations:
    """The relations of polynomials from which the geometry has been taken out."""
    space = Space(prepared.setting, budget)
    general = dependent = _dependent(prepared, space, (), budget)
    undecided = [each for at, each in enumerate(prepared.polynomials) if at not in general]
    zeros, limit = dimensional_zeros(undecided and [*undecided, *prepared.zeros], space, budget)
    if zeros:
        dependent = _dependent(prepared, space, zeros, budget)
    independent = tuple(at for at in range(len(prepared.polynomials)) if at not in dependent)
    dimensional = _changed(general, dependent)
    return Relations(independent, dependent, dimensional, not dimensional, limit)


def _dependent(
    prepared: Prepared, space: Space, more_zeros: Sequence[Polynomial], budget: Budget
) -> Dependent:
    vectors = [space.sum_vector(each) for each in prepared.polynomials]
    zeros = [space.sum_vector(each) for each in (*prepared.zeros, *more_zeros)]
    first = len(zeros)
    return {
        at - first: tuple([(other - first, value) for other, value in sorted(parts.items())])
        for at, parts in dependences(zeros + vectors, budget, first).items()
    }


def _changed(before: Dependent, after: Dependent) -> frozenset[int]:
    if before is after:
        return frozenset()
    return frozenset(at for at, parts in after.items() if before.get(at) != parts)
