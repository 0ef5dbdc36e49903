"""Taking apart what stands under a root or in an exponent, so that related atoms meet."""

from fractions import Fraction

import sympy
from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.atoms import atoms_in, fraction
from tensorideals.components.factored import Factored, Field
from tensorideals.components.generators import Poly


def _in_own_field(expression: Expr, budget: Budget) -> tuple[Field, Factored]:
    budget.spend(300)
    field = Field(atoms_in([expression]), (), budget)
    return field, field.read(expression)


def factorization(expression: Expr, budget: Budget) -> tuple[Fraction, dict[Expr, int]]:
    """A number and irreducible factors, whose signs do not depend on where they were met."""
    field, value = _in_own_field(expression, budget)
    number, factors = value.number, {}
    for factor, times in field.factors(value).items():
        sign = -1 if factor.could_extract_minus_sign() else 1
        factors[sign * factor] = times
        number *= sign ** (times % 2)
    return number, factors


def in_lowest_terms(expression: Expr, budget: Budget) -> Expr:
    if expression.is_Atom:
        return expression
    field, value = _in_own_field(expression, budget)
    return field.expression(value)


def summands(expression: Expr, budget: Budget) -> dict[Expr, Fraction]:
    """Monomials, each over one denominator at most, with their rational coefficients.

    Dividing with remainder makes `w/(w+1)` and `1/(w+1)` share a summand.
    """
    if expression.is_Symbol:
        return {expression: Fraction(1)}
    field, value = _in_own_field(expression, budget)
    generators = field.generators
    top, bottom = _quotient(field, value)
    if len(bottom) == 1:
        whole, rest = 0 * top, top
    else:
        whole, rest = divmod(top, bottom)
    divisor = generators.expression(bottom, budget)
    parts = dict(generators.terms(whole, budget))
    for monomial, number in generators.terms(rest, budget):
        scale, part = sympy.Mul(monomial, 1 / divisor).as_coeff_Mul()
        parts[part] = parts.get(part, 0) + number * fraction(scale)
    return parts


def _quotient(field: Field, value: Factored) -> tuple[Poly, Poly]:
    """In lowest terms, with no root as a factor of the denominator, which is monic."""
    generators, budget = field.generators, field.budget
    above = Factored(value.number, tuple(each for each in value.powers if each[1] > 0))
    below = Factored(Fraction(1), tuple((at, -n) for at, n in value.powers if n < 0))
    top, bottom = field.expanded(above), field.expanded(below)
    for place, order, _ in reversed(generators.roots):
        missing = -int(bottom.term_content().degrees()[place]) % order
        top, bottom = (
            generators.times(side, generators.context.gen(place), budget, missing)
            for side in (top, bottom)
        )
    top, bottom = generators.reduced(top, budget), generators.reduced(bottom, budget)
    if not bottom:
        raise ZeroDivisionError
    budget.spend(20 * (len(top) + len(bottom)))
    common = top.gcd(bottom)
    common *= (bottom / common).leading_coefficient()
    return top / common, bottom / common
