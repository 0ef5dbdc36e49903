"""Families with an antisymmetric metric, reduced to ones in which no height moves.

Every slot of a field is lowered and every free index is raised, with explicit forms. The lower
forms then cancel against upper ones. What is left is a polynomial in the fields and in one
antisymmetric tensor, the upper form, and it takes all values. So the see-saw rule is a slot
symmetry, and the identities of a dimension are those of any antisymmetric tensor.
"""

from collections.abc import Iterable, Sequence

from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.metrics import absorbed, is_metric
from tensorideals.geometry.survey import FORM_PREFIX, Survey
from tensorideals.geometry.templates import ONE, Monomial
from tensorideals.geometry.work import Work
from tensorideals.polynomials import (
    free_indices,
    fresh_names,
    index_counts,
    slots_of,
    with_slots,
)

# Marks a free index that was moved, and so differs from one that was written at that height.
_MOVED = "#moved "


def is_form(factor: Factor) -> bool:
    return factor.name.startswith(FORM_PREFIX)


def mover(outer: Index, inner: Index) -> Factor:
    """The form that turns the index `inner` of some factor into `outer`, at the other height."""
    return Factor(FORM_PREFIX + outer.family, (outer, inner._replace(up=outer.up)))


def moved(index: Index) -> Index:
    return Index(_MOVED + index.name, not index.up, index.family)


def has_symplectic_index(survey: Survey, factors: Iterable[Factor]) -> bool:
    return bool(survey.symplectic) and any(
        index.family in survey.symplectic for factor in factors for index in slots_of(factor)
    )


def with_free_indices_at(survey: Survey, polynomial: Polynomial, up: bool) -> Polynomial:
    """Forms are invertible, so this keeps all linear relations."""
    terms = []
    for term in polynomial:
        wrong = [i for i in free_indices(term) if i.family in survey.symplectic and i.up != up]
        forms = tuple(mover(moved(index), index) for index in wrong)
        terms.append(Term(term.coefficient, term.factors + forms))
    return tuple(terms)


def as_form(work: Work, factor: Factor) -> Term | None:
    """The author's metric as a form or a delta. None for any other factor, or in case of doubt."""
    metric = work.survey.spinor_metric(factor)
    if metric is None:
        return None
    first, second = factor.indices
    if first.up == second.up:
        sign = metric.raising if first.up else metric.lowering
        return Term(ONE * sign, (work.form(first, second),))
    if not metric.has_mixed_form:
        return None
    sign = metric.lowering if first.up else -metric.lowering
    return Term(ONE * sign, (work.metric(first, second),))


def with_fields_lowered(work: Work, terms: Iterable[Term]) -> Iterable[Term]:
    """Only forms and deltas keep upper indices, and no two forms are contracted."""
    if not work.survey.symplectic:
        return terms
    return [_cancelled(work, _lowered(work, term)) for term in terms]


def without_upper_forms(monomial: Monomial) -> Monomial | None:
    """A multiple of the monomial in which contracted forms have moved their indices.

    Free indices are back at their own heights. None if two indices are summed at one height.
    """
    counts = index_counts(monomial)
    fields = [factor for factor in monomial if not is_form(factor)]
    lower = {index.name for factor in fields for index in slots_of(factor) if not index.up}
    forms = []
    changes: dict[str, Index] = {}
    for form in filter(is_form, monomial):
        summed = [each for each in form.indices if not each.fixed and counts[each.name] > 1]
        if not all(each.up and each.name in lower for each in summed):
            return None
        if summed:
            (other,) = (each for each in form.indices if each != summed[-1])
            changes[summed[-1].name] = _unmoved(other)
        else:
            forms.append(form._replace(indices=tuple(map(_unmoved, form.indices))))

    def changed(index: Index) -> Index:
        return index if index.fixed else changes.get(index.name, index)

    return (*forms, *(with_slots(each, map(changed, slots_of(each))) for each in fields))


def has_level_pair(survey: Survey, monomial: Monomial) -> bool:
    """A sum over two indices at one height sees the components of the metric."""
    indices = [i for each in monomial for i in each.indices if i.family in survey.symplectic]
    return len(set(indices)) < len(indices)


def _unmoved(index: Index) -> Index:
    if not index.name.startswith(_MOVED):
        return index
    return Index(index.name.removeprefix(_MOVED), not index.up, index.family)


def _lowered(work: Work, term: Term) -> Term:
    work.budget.spend(3 + 3 * len(term.factors))
    names = fresh_names(index_counts(term.factors))
    forms = []

    def lowered(index: Index) -> Index:
        if not index.up or index.family not in work.survey.symplectic:
            return index
        inner = Index(next(names), False, index.family)
        forms.append(work.form(index, inner._replace(up=True)))
        return inner

    factors = [
        each if is_form(each) or is_metric(each) else with_slots(each, map(lowered, each.indices))
        for each in term.factors
    ]
    return Term(term.coefficient, (*factors, *forms))


def _cancelled(work: Work, term: Term) -> Term:
    """By form^AB form_BC = delta^A_C."""
    while ends := _contracted_forms(term.factors):
        (upper, upper_slot), (lower, lower_slot) = ends
        factors = term.factors
        delta = work.metric(
            factors[upper].indices[1 - upper_slot], factors[lower].indices[1 - lower_slot]
        )
        rest = tuple(each for at, each in enumerate(factors) if at not in (upper, lower))
        value = -term.coefficient if upper_slot == lower_slot else term.coefficient
        if not (results := absorbed(work, [Term(value, (*rest, delta))])):
            return Term(0 * ONE, ())
        (term,) = results
    return term


def _contracted_forms(factors: Sequence[Factor]) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """The place and slot of an upper form, and of a lower one, that hold the same index."""
    ends = {
        (index.name, index.up): (at, slot)
        for at, factor in enumerate(factors)
        if is_form(factor)
        for slot, index in enumerate(factor.indices)
        if not index.fixed
    }
    pairs = ((end, ends.get((name, False))) for (name, up), end in ends.items() if up)
    return next(((upper, lower) for upper, lower in pairs if lower), None)
