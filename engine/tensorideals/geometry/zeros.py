"""The consequences of the conditions that can bear on some monomials."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tensorideals.blocks import coordinates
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
from tensorideals.geometry.outlines import matches, sort_of
from tensorideals.geometry.rules import Rules, rules_from
from tensorideals.geometry.survey import key_of
from tensorideals.geometry.templates import Monomial, place
from tensorideals.geometry.translation import finished
from tensorideals.geometry.work import Work
from tensorideals.scalars import RationalFunction

# A condition is differentiated beyond the order in the question, in search of what it implies for
# lower orders, at most this often and until it has this many free indices.
MAX_SEARCH_DERIVATIVES = 2
MAX_SEARCH_INDICES = 4


class _Plan(NamedTuple):
    rules: tuple[Rules, ...]
    is_complete: bool


class Zeros(NamedTuple):
    polynomials: tuple[Polynomial, ...]
    is_complete: bool


def zeros_for(work: Work, monomials: Iterable[Monomial]) -> Zeros:
    """Apply every rule to the monomials, then to those that this brings in, and so on."""
    conditions = conditions_of(work.setting)
    constrained = {key for condition in conditions for key in condition.orders}
    zeros: dict[Polynomial, None] = {}
    plans: dict[tuple[object, ...], _Plan] = {}
    seen: set[Monomial] = set()
    spanning: list[Monomial] = []
    fresh = list(monomials) if conditions else []
    while fresh:
        work.budget.spend(4 * len(fresh))
        candidates = [
            monomial
            for monomial in dict.fromkeys(fresh)
            if monomial not in seen
            and any(work.entry(each).base in constrained for each in monomial)
        ]
        seen.update(fresh)
        applicable = {each: _rules_for(work, each, plans) for each in candidates}
        fresh = []
        for monomial in _independent(work, spanning, [m for m in candidates if applicable[m]]):
            spanning.append(monomial)
            for zero in _instances(work, monomial, applicable[monomial]):
                if zero and zero not in zeros:
                    zeros[zero] = None
                    fresh += [term.factors for term in zero]
    return Zeros(tuple(zeros), all(plan.is_complete for plan in plans.values()))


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


def _independent(work: Work, spanning: list[Monomial], monomials: list[Monomial]) -> list[Monomial]:
    if not monomials:
        return []
    listed = spanning + monomials
    places = coordinates(listed, work.setting_of(listed), work.budget)
    return [listed[at] for at in range(len(spanning), len(listed)) if at in places[at]]


def _instances(work: Work, monomial: Monomial, applicable: Iterable[Rules]) -> Iterator[Polynomial]:
    for rules in applicable:
        for before, after, indices in _fitting(work, rules, monomial):
            filling = {f"@{at}": index for at, index in enumerate(indices)}
            for row in rules.rows:
                terms = place(work, row, filling)
                yield finished(work, [Term(value, before + part + after) for value, part in terms])


def _fitting(
    work: Work, rules: Rules, monomial: Monomial
) -> Iterator[tuple[Monomial, Monomial, tuple[Index, ...]]]:
    for match in matches(work, rules.outline, monomial):
        if tuple(sort_of(work, index) for index in match.indices) == rules.sorts:
            yield match


def _rules_for(
    work: Work, monomial: Monomial, plans: dict[tuple[object, ...], _Plan]
) -> list[Rules]:
    entries = [work.entry(factor) for factor in monomial]
    curvature_weight = sum(entry.weight for entry in entries if entry.is_geometric)
    found: dict[int, Rules] = {}
    for factor, entry in zip(monomial, entries, strict=True):
        work.budget.spend(10)
        beside = curvature_weight - (entry.weight if entry.is_geometric else 0)
        families = tuple(index.family for index in factor.indices)
        key = (factor.name, families, is_traced(factor), beside)
        if key not in plans:
            plans[key] = _plan(work, entry, factor, beside)
        found.update((id(rules), rules) for rules in plans[key].rules)
    return [rules for rules in found.values() if any(True for _ in _fitting(work, rules, monomial))]


def _plan(work: Work, entry: Entry, factor: Factor, beside: int) -> _Plan:
    """The rules for a factor that stands beside curvatures of this total weight."""
    conditions = [each for each in conditions_of(work.setting) if entry.base in each.orders]
    if all(each.is_trace for each in conditions) and not is_traced(factor):
        return _Plan((), True)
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
    return _Plan(rules_from(work, sources), is_complete)


def _is_scalar_equation(work: Work, condition: Condition, entry: Entry) -> bool:
    if condition.labels or not 0 < condition.order == condition.orders[entry.base]:
        return False
    polynomial, _ = prolonged(work, condition, ())
    return all(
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
