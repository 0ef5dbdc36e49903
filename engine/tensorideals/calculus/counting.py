"""Which contractions stay independent under an integral."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from tensorideals.bases import basis
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry import prepare
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.survey import key_of, survey_of
from tensorideals.polynomials import free_indices, with_slots
from tensorideals.relations import prepared_relations
from tensorideals.setting import Role, Setting

_FLUX = "#flux"


def without_divergences(
    terms: Sequence[Term], setting: Setting, budget: Budget | None = None
) -> tuple[Term, ...]:
    """The earliest terms of a `basis` that are independent up to divergences.

    As there, terms count up to terms with more factors. A defined tensor is a field of its own.
    """
    budget = budget or Budget()
    shapes = {
        tuple(sorted(_bare(it) for it in term.factors)): term for term in reversed(terms)
    }.items()
    zeros = [it for factors, term in shapes for it in _divergences(factors, term, setting, budget)]
    prepared = prepare([*zeros, *((term,) for term in terms)], setting, budget, leading=True)
    relations = prepared_relations(prepared, budget)
    if relations.limit:
        raise LimitError(relations.limit)
    return tuple(terms[at - len(zeros)] for at in relations.independent if at >= len(zeros))


def _bare(factor: Factor) -> Factor:
    slots = (Index(f"#{at}", False, it.family) for at, it in enumerate(factor.indices))
    return with_slots(factor._replace(derivatives=()), slots)


def _divergences(
    factors: Sequence[Factor], like: Term, setting: Setting, budget: Budget
) -> Iterator[Polynomial]:
    """Of all vectors with these factors and one derivative fewer, wherever the others stand."""
    written = [it for factor in like.factors for it in factor.derivatives]
    kinds = {(it.operator, it.along.family) for it in written}
    if len(kinds) > 1:
        raise LimitError("divergences are counted for one kind of derivative only")
    survey = survey_of(setting)
    tensors = (survey.tensor(*key_of(factor)) for factor in factors)
    fields = [
        at for at, it in enumerate(tensors) if not it or (it.role is Role.PLAIN and not it.constant)
    ]
    spreads = set()
    for operator, family in kinds:
        flux = Index(_FLUX, False, family)
        for places in combinations_with_replacement(fields, len(written) - 1):
            derived = [
                it._replace(derivatives=(Derivative(operator, flux),) * places.count(at))
                for at, it in enumerate(factors)
            ]
            if (spread := tuple(sorted(derived))) not in spreads:
                spreads.add(spread)
                outer = Derivative(operator, flux._replace(up=True))
                for vector in basis(derived, setting, (*free_indices(like), flux), budget):
                    yield differentiate((vector,), outer, setting, budget)
