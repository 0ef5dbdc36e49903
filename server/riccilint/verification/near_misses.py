"""What is left of a step that does not hold, and the one term that is to blame for it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from riccilint.lowering.exact.orders import is_order_term
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.verification.attempt import Attempt
from tensorideals.deduction.elimination import spelled, with_defined_as_factors
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.polynomials import scale, slots_of
from tensorideals.relations import Relations
from tensorideals.scalars import Scalar

MAX_PARTS = 60
_MOST_TERMS_IN_REMAINDER = 150

Vector = dict[int, Scalar]


class NearMiss(NamedTuple):
    """The step holds if `term` is multiplied by `factor`. It adds `value` to left minus right."""

    term: typed.Term
    is_first: bool
    is_on_the_right: bool
    factor: Scalar
    value: Polynomial


def near_misses(attempt: Attempt) -> list[NearMiss]:
    """Signs first, then numbers, and later terms first: an author has the first one right."""
    assert attempt.deduction is not None
    parts = list(_parts(attempt))[:MAX_PARTS]
    values = [attempt.compared(each) for each in (attempt.difference, *(it.value for it in parts))]
    dependent = attempt.deduction.relations(values, at_a_point=True).dependent
    misses = []
    for at, part in enumerate(parts, 1):
        shares = dict(dependent.get(at, ()))
        if shares.keys() == {0} and shares[0] != 1:
            misses.append(part._replace(factor=1 - 1 / shares[0]))
    misses.reverse()
    return sorted(misses, key=lambda miss: (miss.factor != -1, not is_small(miss.factor)))


def is_small(factor: Scalar) -> bool:
    """A ratio of symbols is a huge fraction at a random point."""
    return isinstance(factor, Fraction) and max(abs(factor.numerator), factor.denominator) < 1_000


def remainder_of(polynomial: Polynomial, attempt: Attempt) -> Polynomial:
    """The step, or a part of it, in the simplest of its own terms. Empty if out of reach."""
    whole, model = attempt.compared(polynomial), attempt.model
    own = _reduced(whole, attempt)
    if len(own) < 2 or (plain := spelled(whole, model.setting, model.budget)) == whole:
        return own
    # Terms that a definition ties together only cancel once it is spelled out.
    other = _reduced(plain, attempt)
    return other if len(other) <= len(own) + 1 and other else own


def _reduced(whole: Polynomial, attempt: Attempt) -> Polynomial:
    deduction, setting = attempt.deduction, attempt.model.setting
    assert deduction is not None
    totals: dict[tuple[Factor, ...], Scalar] = {}
    for coefficient, factors in with_defined_as_factors(whole, setting):
        totals[factors] = coefficient + totals.get(factors, 0)
    monomials = sorted(totals, key=lambda factors: sum(1 + len(slots_of(it)) for it in factors))
    if len(monomials) > _MOST_TERMS_IN_REMAINDER:
        return ()
    relations = deduction.relations([(Term(Fraction(1), it),) for it in monomials])
    weights = sorted(_collected([totals[it] for it in monomials], relations).items())
    terms = (Term(deduction.elimination.simplest(it), monomials[at]) for at, it in weights)
    return tuple(term for term in terms if term.coefficient)


def _collected(weights: list[Scalar], relations: Relations) -> Vector:
    total: Vector = {}
    for at, weight in enumerate(weights):
        for other, share in relations.dependent.get(at, ((at, Fraction(1)),)):
            total[other] = weight * share + total.get(other, 0)
    return total


def _parts(attempt: Attempt) -> Iterator[NearMiss]:
    for side, sign in zip(attempt.sides, (1, -1), strict=True):
        for term, is_first, whole in _narrowed(side):
            with suppress(UnreadableError):
                if not is_order_term(term):
                    value = scale(attempt.lowering.value(whole).polynomial, sign)
                    yield NearMiss(term, is_first, sign < 0, Fraction(1), value)


def _narrowed(total: typed.Sum) -> Iterator[tuple[typed.Term, bool, typed.Sum]]:
    """Each term in which the sum is linear, and the sum with the term's neighbours left out."""
    for position, term in enumerate(total.terms):
        yield term, not position, replace(total, terms=(term,))
        for at, factor in enumerate(term.factors):
            for inner, is_first, node in _within(factor):
                factors = (*term.factors[:at], node, *term.factors[at + 1 :])
                yield inner, is_first, replace(total, terms=(replace(term, factors=factors),))


def _within(node: typed.Node) -> Iterator[tuple[typed.Term, bool, typed.Node]]:
    if isinstance(node, typed.Derivative) and node.operand:
        for term, is_first, operand in _within(node.operand):
            yield term, is_first, replace(node, operand=operand)
    elif isinstance(node, typed.Group | typed.Quotient):
        total = node.content if isinstance(node, typed.Group) else node.numerator
        for term, is_first, narrow in _narrowed(total):
            if len(total.terms) == 1 and term is total.terms[0]:
                continue
            if isinstance(node, typed.Group):
                yield term, is_first, replace(node, content=narrow)
            else:
                yield term, is_first, replace(node, numerator=narrow)
