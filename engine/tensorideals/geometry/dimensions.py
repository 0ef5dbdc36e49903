"""The value of a dimension, where a coefficient holds its symbol or a condition presumes it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import prod
from typing import NamedTuple

from tensorideals.budget import Budget
from tensorideals.expressions import Index, Polynomial, Term
from tensorideals.geometry.conditions import MAX_CONDITION_STEPS, conditions_of, core_of, prolonged
from tensorideals.geometry.metrics import absorbed, is_metric
from tensorideals.geometry.survey import CACHED_SETTINGS, survey_of
from tensorideals.geometry.templates import collected, place
from tensorideals.geometry.work import Work
from tensorideals.scalars import (
    RationalFunction,
    Scalar,
    ScalarTerms,
    dimension_symbol,
    from_terms,
    symbols_of,
)
from tensorideals.setting import Setting, Tensor

MAX_PRESUMED_DIMENSION = 32


class Resolved(NamedTuple):
    """A setting whose coefficients hold numbers in place of the symbols in `values`."""

    setting: Setting
    values: Mapping[str, int]


@lru_cache(CACHED_SETTINGS)
def resolved(setting: Setting) -> Resolved:
    """Whoever calls R_ab - g_ab R / 4 traceless means four dimensions, and not that R is zero."""
    fixed = {
        each.name: each.dimension for each in setting.families if isinstance(each.dimension, int)
    }
    values = {str(dimension_symbol(name)): dimension for name, dimension in fixed.items()}
    setting = _with_values(setting, values)
    if presumed := _first_presumed(core_of(setting)):
        name, dimension = presumed
        others = tuple(each for each in setting.families if each.name != name)
        families = (*others, replace(setting.family(name), dimension=dimension))
        more = {str(survey_of(setting).dimension(name)): dimension}
        rest = resolved(_with_values(replace(setting, families=families), more))
        return Resolved(rest.setting, {**more, **rest.values})
    return Resolved(setting, values)


def with_values(polynomial: Polynomial, values: Mapping[str, int]) -> Polynomial:
    """Raises ZeroDivisionError at a pole."""
    if not any(_mentions(term.coefficient, values) for term in polynomial):
        return polynomial
    terms = (Term(_value(coefficient, values), factors) for coefficient, factors in polynomial)
    return tuple(term for term in terms if term.coefficient)


def _mentions(scalar: Scalar, values: Mapping[str, int]) -> bool:
    return isinstance(scalar, RationalFunction) and not values.keys().isdisjoint(symbols_of(scalar))


def _value(scalar: Scalar, values: Mapping[str, int]) -> Scalar:
    def substituted(terms: ScalarTerms) -> Scalar:
        return from_terms(
            tuple(
                (
                    number * prod(Fraction(values.get(name, 1)) ** count for name, count in powers),
                    tuple(power for power in powers if power[0] not in values),
                )
                for number, powers in terms
            )
        )

    if isinstance(scalar, RationalFunction):
        return substituted(scalar.top) / substituted(scalar.bottom)
    return scalar


def _with_values(setting: Setting, values: Mapping[str, int]) -> Setting:
    tensors = tuple(_tensor_with_values(tensor, values) for tensor in setting.tensors)
    return setting if tensors == setting.tensors else replace(setting, tensors=tensors)


def _tensor_with_values(tensor: Tensor, values: Mapping[str, int]) -> Tensor:
    """What has a pole in this dimension says nothing in it, as Weyl's definition in two."""
    conditions = []
    for condition in tensor.conditions:
        with suppress(ZeroDivisionError):
            conditions.append(with_values(condition, values))
    definition = None
    with suppress(ZeroDivisionError):
        if tensor.definition is not None:
            value = with_values(tensor.definition.value, values)
            definition = replace(tensor.definition, value=value)
    return replace(tensor, conditions=tuple(conditions), definition=definition)


@lru_cache(CACHED_SETTINGS)
def _first_presumed(setting: Setting) -> tuple[str, int] | None:
    return next(_presumed(Work(setting, Budget(MAX_CONDITION_STEPS))), None)


def _presumed(work: Work) -> Iterator[tuple[str, int]]:
    """The families and dimensions in which a condition, or a trace of one, says nothing."""
    for condition in conditions_of(work.setting):
        polynomial, labels = prolonged(work, condition, ())
        families = {i.family for term in polynomial for each in term.factors for i in each.indices}
        symbols = {str(work.survey.dimension(family)): family for family in sorted(families)}
        for trace in _traces(work, polynomial, labels):
            # The trace of Einstein's tensor vanishes in two dimensions, but so does the tensor.
            is_geometric = all(
                work.entry(each).is_geometric for term in trace for each in term.factors
            )
            for name in symbols.keys() & symbols_of(trace[0].coefficient):
                for dimension in range(3 if is_geometric else 2, MAX_PRESUMED_DIMENSION + 1):
                    with suppress(ZeroDivisionError):
                        if not with_values(trace, {name: dimension}):
                            yield symbols[name], dimension


def _traces(work: Work, polynomial: Polynomial, labels: tuple[Index, ...]) -> Iterator[Polynomial]:
    """The polynomial, and those of its traces that can bring in a dimension."""
    if polynomial:
        yield polynomial
    if not any(is_metric(factor) for term in polynomial for factor in term.factors):
        return
    for first, second in combinations(labels, 2):
        if first.family == second.family and first.family not in work.survey.spinor:
            rest = tuple(each for each in labels if each not in (first, second))
            filling = {each.name: each for each in rest}
            filling[first.name] = filling[second.name] = work.dummy(first.family)
            trace = collected(work, absorbed(work, place(work, polynomial, filling)))
            yield from _traces(work, trace, rest)
