"""An equation with the free indices of a goal, in each order. Many steps only restate a premise."""

from collections.abc import Iterator
from itertools import permutations

from tensorideals.calculus.densities import metric_factor, single
from tensorideals.expressions import Factor, Index, Polynomial
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import free_indices, multiply, rename, substitute
from tensorideals.scalars import Scalar
from tensorideals.setting import Setting

_MOST_FREE_INDICES = 3


def instances_of(equation: Polynomial, goal: Polynomial, setting: Setting) -> Iterator[Polynomial]:
    own, wanted = (free_indices(each[0]) if each else () for each in (equation, goal))
    if len(own) != len(wanted) or len(own) > _MOST_FREE_INDICES:
        return
    if not any(term.factors for term in equation):
        return
    seen = []
    for order in permutations(wanted):
        pairs = list(zip(own, order, strict=True))
        if all(_can_stand_for(index, new, setting) for index, new in pairs):
            # The equation of a symmetric field is often symmetric term by term.
            names = {index.name: f"#free {new.name}" for index, new in pairs}
            if (outline := _outline(tuple(rename(term, names) for term in equation))) not in seen:
                seen.append(outline)
                yield _with_indices(equation, pairs, setting)


def _outline(polynomial: Polynomial) -> set[tuple[Scalar, frozenset[Factor]]]:
    return {(coefficient, frozenset(factors)) for coefficient, factors in polynomial}


def _can_stand_for(index: Index, new: Index, setting: Setting) -> bool:
    survey = survey_of(setting)
    has_metric = not survey.metric(index.family).name.startswith("#")
    can_move = has_metric and index.family not in survey.spinor
    return index.family == new.family and (index.up == new.up or can_move)


def _with_indices(
    equation: Polynomial, pairs: list[tuple[Index, Index]], setting: Setting
) -> Polynomial:
    """A height is changed by a metric outside of all derivatives."""
    filling, metrics = {}, []
    for at, (index, new) in enumerate(pairs):
        filling[index.name] = new
        if index.up != new.up:
            filling[index.name] = inner = index._replace(name=f"#moved {at}")
            metrics.append(metric_factor(new, inner._replace(up=new.up), setting))
    return multiply(single(*metrics), substitute(equation, filling))
