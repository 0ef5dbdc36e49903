"""The consequences of the conditions that can bear on some monomials."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tensorideals.blocks import coordinates
from tensorideals.expressions import Index, Polynomial, Term
from tensorideals.geometry.conditions import (
    conditions_of,
    is_traced,
)
from tensorideals.geometry.outlines import matches, sort_of
from tensorideals.geometry.plans import Plan, plan_for
from tensorideals.geometry.rules import Rules
from tensorideals.geometry.templates import Monomial, place
from tensorideals.geometry.translation import finished
from tensorideals.geometry.work import Work


class Zeros(NamedTuple):
    polynomials: tuple[Polynomial, ...]
    is_complete: bool


def zeros_for(work: Work, monomials: Iterable[Monomial]) -> Zeros:
    """Apply every rule to the monomials, then to those that this brings in, and so on."""
    conditions = conditions_of(work.setting)
    constrained = {key for condition in conditions for key in condition.orders}
    zeros: dict[Polynomial, None] = {}
    plans: dict[tuple[object, ...], Plan] = {}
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
    work: Work, monomial: Monomial, plans: dict[tuple[object, ...], Plan]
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
            plans[key] = plan_for(work, entry, factor, beside)
        found.update((id(rules), rules) for rules in plans[key].rules)
    return [rules for rules in found.values() if any(True for _ in _fitting(work, rules, monomial))]
