"""The normal, canonical and shortest forms of a tensor polynomial."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from tensorideals.blocks.allowance import Allowance
from tensorideals.blocks.canonical import CanonicalSpace
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial, Term
from tensorideals.geometry import lift, prepare
from tensorideals.polynomials import scale
from tensorideals.relations import Relations, is_zero, prepared_relations
from tensorideals.scalars import Scalar, arithmetic_steps
from tensorideals.search.candidates import canonical_candidates, is_plain, preference
from tensorideals.search.parts import guesses_in_parts, with_parts_on_their_own
from tensorideals.search.shortening import MAX_SHORTENING_STEPS, shortened
from tensorideals.setting import Setting

_RESPELLING_STEPS = 500_000


def normal_form(
    polynomial: Polynomial, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """The earliest independent terms as they are written, with new coefficients."""
    budget = budget or Budget()
    terms = [term for term in polynomial if term.coefficient]
    relations = _monomial_relations(terms, setting, budget)
    coefficients: dict[int, Scalar] = {at: terms[at].coefficient for at in relations.independent}
    for at, parts in relations.dependent.items():
        for other, ratio in parts:
            share = ratio * terms[at].coefficient
            budget.spend(2 * arithmetic_steps(coefficients[other], share))
            coefficients[other] += share
    return tuple(Term(value, terms[at].factors) for at, value in coefficients.items() if value)


def canonical_form(
    polynomial: Polynomial, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """The one polynomial, over a basis that is fixed in advance, that all equal ones share."""
    budget = budget or Budget()
    # Terms that cancel may lie on graphs whose whole basis is out of reach.
    polynomial = normal_form(polynomial, setting, budget)
    if (own := with_parts_on_their_own(polynomial, setting, budget)) is not None:
        return _over_fixed_basis(polynomial, own, budget)
    canonical = _over_fixed_basis(polynomial, setting, budget)
    # The result stays canonical, since whatever follows depends on nothing but that.
    with suppress(LimitError):
        allowance = Allowance(budget, _RESPELLING_STEPS)
        for guess in guesses_in_parts(canonical, setting):
            own = with_parts_on_their_own(guess, setting, allowance)
            if own is not None and is_zero(canonical + scale(guess, -1), setting, allowance):
                return _over_fixed_basis(normal_form(guess, own, allowance), own, allowance)
    return canonical


def shortest_form(
    polynomial: Polynomial, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """No more terms than the normal form has, and the fewest possible if the search is small."""
    budget = budget or Budget()
    best = normal_form(polynomial, setting, budget)
    with suppress(LimitError):
        while len(best) > 1:
            shorter = shortened(best, setting, Allowance(budget, MAX_SHORTENING_STEPS))
            if len(shorter) == len(best):
                break
            best = shorter
    return best


def _monomial_relations(terms: Sequence[Term], setting: Setting, budget: Budget) -> Relations:
    monomials = [(Term(Fraction(1), term.factors),) for term in terms]
    return prepared_relations(prepare(monomials, setting, budget), budget)


def _over_fixed_basis(polynomial: Polynomial, setting: Setting, budget: Budget) -> Polynomial:
    prepared = prepare([polynomial], setting, budget, uniform=True)
    if is_plain([polynomial], prepared, budget):
        space = CanonicalSpace(prepared.setting, budget)
        vector = space.sum_vector(polynomial)
        spelled = sorted((preference(space.spell(axis), prepared.setting), axis) for axis in vector)
        terms = [
            Term(vector[axis] / Fraction(space.vector(each.factors)[axis]), each.factors)
            for (_, _, each), axis in spelled
        ]
        if all(lift(term.factors, prepared) == term.factors for term in terms):
            return tuple(terms)
    monomials = canonical_candidates(polynomial, setting, budget)
    columns = [*((Term(Fraction(1), factors),) for factors in monomials), polynomial]
    relations = prepared_relations(prepare(columns, setting, budget), budget)
    if relations.limit or len(monomials) not in relations.dependent:
        raise LimitError(relations.limit or "no canonical basis is known for these factors")
    return tuple(Term(value, monomials[at]) for at, value in relations.dependent[len(monomials)])
