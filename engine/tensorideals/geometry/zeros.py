"""The consequences of the conditions that can bear on some monomials."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from tensorideals.blocks import coordinates
from tensorideals.blocks.canonical import CanonicalSpace
from tensorideals.blocks.space import Space
from tensorideals.budget import LimitError
from tensorideals.expressions import Index, Polynomial, Term
from tensorideals.geometry.conditions import conditions_of, is_traced
from tensorideals.geometry.outlines import matches, sort_of
from tensorideals.geometry.plans import Plan, own_conditions, plan_for
from tensorideals.geometry.rules import Rules
from tensorideals.geometry.survey import key_of
from tensorideals.geometry.templates import Monomial, place
from tensorideals.geometry.translation import finished
from tensorideals.geometry.work import Work
from tensorideals.sampling.contents import graphs_of_equal_content, is_small_monomial, slot_kinds
from tensorideals.sampling.grades import may_be_small

# For applying the conditions to all that an identity of the dimension can link with the monomials.
MAX_WIDENING_STEPS = 250_000


class Zeros(NamedTuple):
    polynomials: tuple[Polynomial, ...]
    is_complete: bool


def zeros_for(work: Work, monomials: Sequence[Monomial]) -> Zeros:
    if not conditions_of(work.setting):
        return Zeros((), True)
    zeros = _closure(work, monomials, None)
    reached = [*monomials, *(term.factors for zero in zeros.polynomials for term in zero)]
    if not _beyond_sampling(work, reached):
        return zeros
    try:
        return _closure(work.limited(MAX_WIDENING_STEPS), monomials, set())
    except LimitError:
        return Zeros(zeros.polynomials, False)


def _closure(work: Work, monomials: Iterable[Monomial], widened: set[Hashable] | None) -> Zeros:
    """Apply every rule to the monomials, then to those that this brings in, and so on.

    With `widened`, which gathers the contents that are done, go on to all monomials that an
    identity of the dimension may bring in.
    """
    constrained = {key for condition in conditions_of(work.setting) for key in condition.orders}
    zeros: dict[Polynomial, None] = {}
    plans: dict[Hashable, Plan] = {}
    seen: set[Monomial] = set()
    spanning: list[Monomial] = []
    fresh = list(monomials)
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
        fresh = [] if widened is None else _of_equal_content(work, candidates, widened)
        for monomial in _independent(work, spanning, [m for m in candidates if applicable[m]]):
            spanning.append(monomial)
            for zero in _instances(work, monomial, applicable[monomial]):
                if zero and zero not in zeros:
                    zeros[zero] = None
                    fresh += [term.factors for term in zero]
    return Zeros(tuple(zeros), all(plan.is_complete for plan in plans.values()))


def _beyond_sampling(work: Work, monomials: Iterable[Monomial]) -> list[Monomial]:
    """Those that feel the dimension, and hold a tensor that random samples cannot stand for."""
    small = [each for each in dict.fromkeys(monomials) if may_be_small(each, work.setting)]
    examples = {key_of(factor): factor for monomial in small for factor in monomial}
    unsampled = {key for key, factor in examples.items() if not own_conditions(work, factor)[1]}
    small = [each for each in small if not unsampled.isdisjoint(map(key_of, each))]
    space = Space(work.setting_of(small), work.budget)
    return [each for each in small if is_small_monomial(each, space)]


def _of_equal_content(
    work: Work, monomials: Iterable[Monomial], done: set[Hashable]
) -> list[Monomial]:
    small = _beyond_sampling(work, monomials)
    indices = {index.family: index for each in small for factor in each for index in factor.indices}
    metrics = tuple(work.metric(index, index) for index in indices.values())
    space = CanonicalSpace(work.setting_of([*small, metrics]), work.budget)
    found = []
    for monomial in small:
        if (kind := slot_kinds(monomial, space)) not in done:
            done.add(kind)
            for graph in graphs_of_equal_content(monomial, space):
                found += [space.spell(axis).factors for axis in space.axes_on(graph)]
    return found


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


def _rules_for(work: Work, monomial: Monomial, plans: dict[Hashable, Plan]) -> list[Rules]:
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
