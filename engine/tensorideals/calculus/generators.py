"""Writes the functions in some scalars over generators that are independent of one another.

Powers, roots and trigonometric functions all become exponentials, and logarithms are split over
irreducible factors. By the structure theorem of Risch, what is left is algebraically independent,
but for the roots themselves. All that stands under a root or a logarithm is taken to be positive.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm, prod

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.functions import (
    PI,
    Applied,
    Expression,
    Unspecified,
    from_sympy,
    to_sympy,
)
from tensorideals.scalars import (
    MAX_SCALAR_DEGREE,
    Scalar,
    ScalarTerms,
    denominator_terms,
    from_terms,
    numerator_terms,
    power,
    replaced,
    symbol,
    symbols_of,
)

_STEPS_PER_FUNCTION = 2_000
_LARGEST_TRIAL_DIVISOR = 10_000
_NEAR_THE_ORIGIN = sympy.Rational(1, 1009)


class Generators:
    """`is_exact` is false if the generators may have relations that are not known."""

    def __init__(self, scalars: Iterable[Scalar], budget: Budget) -> None:
        self._budget = budget
        # For each exponent, the fraction of it whose exponential is a generator.
        self._parts: dict[Scalar, int] = {}
        names = sorted({it for each in scalars for it in symbols_of(each)})
        before = None
        while before != self._parts:
            before = dict(self._parts)
            self.is_exact = True
            self._known: dict[Expression, Scalar] = {}
            self.roots: dict[str, tuple[int, Scalar]] = {}  # The degree, and that power.
            for name in names:
                self._of_symbol(name)

    def rewritten(self, scalar: Scalar) -> Scalar:
        return replaced(scalar, self._of_symbol)

    def reduced(self, scalar: Scalar) -> Scalar:
        """With each root above the line at a power below its degree."""
        for name, (degree, value) in reversed(self.roots.items()):
            if name in symbols_of(scalar):
                top = _lowered(numerator_terms(scalar), name, degree, value)
                scalar = top / _lowered(denominator_terms(scalar), name, degree, value)
        return scalar

    def _of_symbol(self, name: str) -> Scalar:
        return self._value(name.expression) if isinstance(name, Applied) else symbol(name)

    def _value(self, expression: Expression) -> Scalar:
        if expression not in self._known:
            self._budget.spend(_STEPS_PER_FUNCTION)
            self._known[expression] = self._new_value(expression)
        return self._known[expression]

    def _whole(self, expression: Expression) -> Scalar:
        return self.reduced(self.rewritten(from_sympy(expression)))

    def _new_value(self, expression: Expression) -> Scalar:
        if expression is sympy.I:
            return self._root(expression, 2, Fraction(-1))
        if isinstance(expression, TrigonometricFunction | HyperbolicFunction):
            return self._whole(expression.rewrite(sympy.exp, deep=False))
        if expression is sympy.E or isinstance(expression, sympy.exp):
            return self._exponential(self._whole(expression.as_base_exp()[1]))
        if expression.is_Pow:
            return self._exponential(self._whole(expression.exp) * self._logarithm(expression.base))
        if isinstance(expression, sympy.log):
            return self._logarithm(expression.args[0])
        self.is_exact &= isinstance(expression, Unspecified)
        arguments = (to_sympy(self._whole(each)) for each in expression.args)
        return from_sympy(expression.func(*arguments))

    def _logarithm(self, argument: Expression) -> Scalar:
        total: Scalar = Fraction(0)
        for factor, count in _positive_factors(self._whole(argument)):
            if factor is sympy.E or isinstance(factor, sympy.exp):
                total += count * self._whole(factor.as_base_exp()[1])
            elif factor.is_Pow:
                total += count * self._whole(factor.exp) * self._logarithm(factor.base)
            else:
                self.is_exact &= not factor.has(sympy.I)
                total += count * symbol(Applied(sympy.log(factor, evaluate=False)))
        return total

    def _exponential(self, exponent: Scalar) -> Scalar:
        bottom = from_terms(denominator_terms(exponent))
        # The parts of a quotient by a sum may add up to a number.
        self.is_exact &= len(denominator_terms(exponent)) == 1 or len(numerator_terms(exponent)) < 2
        value: Scalar = Fraction(1)
        for number, powers in numerator_terms(exponent):
            unit = from_terms(((Fraction(1), powers),)) / bottom
            parts = self._parts[unit] = lcm(self._parts.get(unit, 1), number.denominator)
            if max(parts, abs(int(number * parts))) > MAX_SCALAR_DEGREE:
                raise LimitError(f"an exponent holds a number above {MAX_SCALAR_DEGREE:,}")
            value *= power(self._generator(unit, parts), int(number * parts))
        return value

    def _generator(self, unit: Scalar, parts: int) -> Scalar:
        """The exponential of a fraction of `unit`."""
        for name in symbols_of(unit):
            if isinstance(name, Applied) and isinstance(name.expression, sympy.log):
                base, exponent = name.expression.args[0], unit / symbol(name)
                root = sympy.Pow(base, to_sympy(exponent / parts), evaluate=False)
                if exponent == 1:
                    return self._root(root, parts, from_sympy(base))
                if name not in symbols_of(exponent):
                    return symbol(Applied(root))
        self.is_exact &= PI not in symbols_of(unit) or len(symbols_of(unit)) > 2
        return from_sympy(sympy.exp(to_sympy(unit / parts)))

    def _root(self, root: Expression, degree: int, value: Scalar) -> Scalar:
        if degree == 1:
            return value
        if degree == 2 and value == -1:
            root = sympy.I
        name = Applied(root)
        self.roots[name] = (degree, value)
        return symbol(name)


def _positive_factors(scalar: Scalar) -> list[tuple[Expression, int]]:
    """Irreducible factors and their powers. A sign goes to one that can bear it."""
    if not scalar:
        raise ZeroDivisionError("the logarithm of zero is taken")
    names = symbols_of(scalar)
    variables = {name: sympy.Dummy() for name in names}
    meanings = {variables[name]: to_sympy(symbol(name)) for name in names}
    number, factors = sympy.Integer(1), []
    for terms, side in ((numerator_terms(scalar), 1), (denominator_terms(scalar), -1)):
        polynomial = sum(
            sympy.Rational(value) * prod(variables[name] ** count for name, count in powers)
            for value, powers in terms
        )
        content, irreducibles = sympy.factor_list(polynomial, *variables.values())
        number *= content**side
        for factor, count in irreducibles:
            # So 1 - x and 1 + x are the factors of 1 - x^2.
            if factor.xreplace(dict.fromkeys(meanings, _NEAR_THE_ORIGIN)) < 0:
                factor, number = -factor, number * (-1) ** count
            factors.append((factor.xreplace(meanings), count * side))
    return [*_signed(factors, number < 0), *_primes(abs(number))]


def _signed(
    factors: list[tuple[Expression, int]], is_negative: bool
) -> list[tuple[Expression, int]]:
    if not is_negative:
        return factors
    odd = [at for at, (_, count) in enumerate(factors) if count % 2]
    if not odd:
        return [*factors, (sympy.Integer(-1), 1)]
    chosen = max(odd, key=lambda at: factors[at][0].is_Add)
    return [(-it if at == chosen else it, count) for at, (it, count) in enumerate(factors)]


def _primes(number: Expression) -> Iterator[tuple[Expression, int]]:
    for prime, count in sympy.factorrat(number, limit=_LARGEST_TRIAL_DIVISOR).items():
        yield sympy.Integer(prime), int(count)


def _lowered(terms: ScalarTerms, name: str, degree: int, value: Scalar) -> Scalar:
    total: Scalar = Fraction(0)
    for number, powers in terms:
        wholes, rest = divmod(dict(powers).get(name, 0), degree)
        others = from_terms(((number, tuple(it for it in powers if it[0] != name)),))
        total += others * power(symbol(name), rest) * power(value, wholes)
    return total
