"""The Leibniz rule."""

from tensorideals.budget import Budget
from tensorideals.expressions import Derivative, Factor, Polynomial, Term
from tensorideals.geometry.parity import passing_sign
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import rename_dummies
from tensorideals.scalars import RationalFunction, arithmetic_steps, gradient
from tensorideals.setting import Setting


def differentiate(
    polynomial: Polynomial, derivative: Derivative, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """The derivative of a polynomial, with every derivative standing on a single tensor.

    A scalar symbol in a coefficient is a field, unless it is a dimension or declared constant.
    An odd derivative changes sign with each odd factor that it passes.
    """
    budget = budget or Budget()
    survey = survey_of(setting)
    is_odd = survey.is_odd(derivative)
    terms = []
    for term in polynomial:
        budget.spend((5 + len(term.factors)) * (1 + len(term.factors)))
        coefficient, factors = rename_dummies(term, (derivative.along.name,))
        if isinstance(coefficient, RationalFunction):
            slopes = gradient(coefficient, lambda name: not survey.is_constant_symbol(name))
            budget.spend(3 * len(slopes) * arithmetic_steps(coefficient, coefficient))
            for name, slope in slopes.items():
                terms.append(Term(slope, (Factor(name, (), (derivative,)), *factors)))
        for place, factor in enumerate(factors):
            if is_odd and place:
                coefficient = coefficient * passing_sign(survey, factors[place - 1])
            if not factor.derivatives and survey.is_constant(factor, derivative):
                continue
            derived = Factor(factor.name, factor.indices, (derivative, *factor.derivatives))
            terms.append(Term(coefficient, (*factors[:place], derived, *factors[place + 1 :])))
    return tuple(terms)
