"""Which derivatives of which conditions bear on one factor."""

from typing import NamedTuple

from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.conditions import (
    Condition,
    Word,
    can_prolong,
    conditions_of,
    has_components,
    is_traced,
    prolonged,
)
from tensorideals.geometry.metrics import is_metric
from tensorideals.geometry.rules import Rules, rules_from
from tensorideals.geometry.survey import key_of
from tensorideals.geometry.work import Work
from tensorideals.scalars import RationalFunction

# A condition is differentiated beyond the order in the question, in search of what it implies for
# lower orders, at most this often and until it has this many free indices.
MAX_SEARCH_DERIVATIVES = 2
MAX_SEARCH_INDICES = 4


class Plan(NamedTuple):
    rules: tuple[Rules, ...]
    is_complete: bool


def plan_for(work: Work, entry: Entry, factor: Factor, beside: int) -> Plan:
    """The rules for a factor that stands beside curvatures of this total weight."""
    conditions = [each for each in conditions_of(work.setting) if entry.base in each.orders]
    if all(each.is_trace for each in conditions) and not is_traced(factor):
        return Plan((), True)
    # One scalar equation can be solved for one component, so it has no hidden consequences.
    is_solvable = len(conditions) == 1 and _is_scalar_equation(work, conditions[0], entry)
    is_complete = entry.kind is not Kind.RIGID or all(
        work.survey.keeps_metric(derivative, index.family)
        for derivative in _word(work, entry, factor, entry.order)
        for index in factor.indices
    )
    sources = []
    for condition in conditions:
        needed = entry.order - condition.orders[entry.base]
        hidden = 0 if is_solvable or not condition.order else beside + condition.spread
        allowed = min(MAX_SEARCH_DERIVATIVES, MAX_SEARCH_INDICES - len(condition.labels))
        times = max(needed, min(needed + hidden, allowed))
        word = _word(work, entry, factor, times)
        is_complete &= is_solvable or (condition.is_homogeneous and len(word) >= needed + hidden)
        counts = range(min(times, len(word)) + 1)
        sources += [
            (condition, word[:at]) for at in counts if can_prolong(work, condition, word[:at])
        ]
    return Plan(rules_from(work, sources), is_complete)


def own_conditions(work: Work, factor: Factor) -> tuple[list[Polynomial], bool]:
    """The conditions that speak of this tensor alone, and whether there are no others on it."""
    entry = work.entry(factor)
    word = _word(work, entry, factor, entry.order)
    found, are_all = [], True
    for condition in conditions_of(work.setting):
        times = entry.order - condition.orders.get(entry.base, entry.order + 1)
        if times < 0 or not can_prolong(work, condition, word[:times]):
            continue
        polynomial, _ = prolonged(work, condition, word[:times])
        if has_components(polynomial) or not all(_holds_only(term, factor) for term in polynomial):
            are_all = False
        elif polynomial:
            found.append(polynomial)
    return found, are_all


def _holds_only(term: Term, factor: Factor) -> bool:
    fields = [key_of(each) for each in term.factors if not is_metric(each)]
    return fields == [key_of(factor)] and not isinstance(term.coefficient, RationalFunction)


def _is_scalar_equation(work: Work, condition: Condition, entry: Entry) -> bool:
    if condition.labels or not 0 < condition.order == condition.orders[entry.base]:
        return False
    polynomial, _ = prolonged(work, condition, ())
    return bool(polynomial) and all(
        len(term.factors) == 1 and work.entry(factor).base == entry.base
        for term in polynomial
        for factor in term.factors
        if work.entry(factor).order == condition.order
    )


def _word(work: Work, entry: Entry, factor: Factor, length: int) -> Word:
    """The outermost derivatives of the factor, or more like them. Empty if there are none such."""
    survey = work.survey
    if entry.kind is Kind.RIGID and entry.order:
        own = tuple(
            Derivative(operator, Index("", raised, index.family))
            for operator, raised, index in zip(
                entry.operators, entry.raised, factor.indices, strict=False
            )
        )
        return ((own[0],) * (length - len(own)) + own)[: max(length, 0)]
    family = factor.indices[0].family if factor.indices else entry.tensor.family
    operator = survey.connection(family).operator or survey.partial
    return () if operator is None else (Derivative(operator, Index("", False, family)),) * length
