"""From a SymPy expression to a normal one, on one branch.

Exponents and angles are split into summands and radicands into irreducible factors. So
`exp(2x + y)`, `sin(x + y)`, `log(x y^2)` and `t^(2p - 1)` are written in the atoms of their parts.
All symbols and free functions are real, and what stands under a root or a logarithm is positive.
"""

from fractions import Fraction
from typing import Any

import flint
import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from tensorideals.budget import Budget
from tensorideals.components.arguments import factorization, in_lowest_terms, summands
from tensorideals.components.atoms import (
    CIRCULAR,
    HYPERBOLIC,
    IMAGINARY,
    PI,
    Atom,
    Form,
    atom,
    atoms_in,
    rational,
    root,
)
from tensorideals.components.branches import Branch, NotRealError
from tensorideals.components.outcomes import UndecidedError

MAX_RADICAND_BITS = 100
MAX_ROOT_ORDER = 100
MAX_DERIVATIVE_ORDER = 12
MAX_WHOLE_POWER = 1_000

_STEPS_PER_NODE = 60
_KEPT_EXPRESSIONS = 20_000
# The fractions of pi whose sines need no nested roots.
_SIMPLE_ANGLES = (1, 2, 3, 4, 6)

# Whether each function is hyperbolic, and its powers of the cosine and the sine.
_QUOTIENTS = {
    function: (is_hyperbolic, *powers)
    for functions, powers in {
        (sympy.cos, sympy.cosh): (1, 0),
        (sympy.sin, sympy.sinh): (0, 1),
        (sympy.tan, sympy.tanh): (-1, 1),
        (sympy.cot, sympy.coth): (1, -1),
        (sympy.sec, sympy.sech): (-1, 0),
        (sympy.csc, sympy.csch): (0, -1),
    }.items()
    for is_hyperbolic, function in enumerate(functions)
}
_INVERSES = (sympy.asin, sympy.acos, sympy.atan, sympy.acot)
_PARTS = (sympy.re, sympy.im, sympy.conjugate)
_LOGARITHMIC = (sympy.asinh, sympy.acosh, sympy.atanh, sympy.acoth)


def as_expression(value: Any) -> Expr:
    """Unlike `sympify`, this never evaluates text."""
    if isinstance(value, int | Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    if not isinstance(value, Expr):
        raise TypeError(f"a SymPy expression is needed, not a {type(value).__name__}")
    return value


def variable(symbol: Expr) -> Atom:
    """Symbols of one name are one variable, whatever SymPy assumes of each."""
    return atom(Form.VARIABLE, head=f"symbol {symbol.name} {getattr(symbol, 'dummy_index', '')}")


class Normalizer:
    def __init__(self, branch: Branch, budget: Budget) -> None:
        self.branch, self.budget = branch, budget

    def normal(self, expression: Expr) -> Expr:
        known = self.branch.normal
        if (found := known.get(expression)) is None:
            self.budget.spend(_STEPS_PER_NODE)
            if len(known) > _KEPT_EXPRESSIONS:
                known.clear()
            found = self._normal(expression)
            if found is sympy.zoo or found is sympy.nan:
                raise ZeroDivisionError
            known[expression] = found
        return found

    def require_positive(self, expression: Expr) -> None:
        if self._sign(*self._factorization(self.normal(expression))) <= 0:
            raise NotRealError

    def _normal(self, expression: Expr) -> Expr:
        if expression.is_Rational or expression is sympy.zoo or expression is sympy.nan:
            return expression
        if expression is sympy.I:
            return IMAGINARY
        if expression is sympy.E:
            return self._exp(sympy.S.One)
        if expression is sympy.pi or expression.is_Symbol:
            each = variable(expression) if expression.is_Symbol else PI
            self.branch.originals.setdefault(each.head, expression)
            return each
        if expression.is_Add or expression.is_Mul:
            return expression.func(*map(self.normal, expression.args))
        if expression.is_Pow:
            return self._power(*map(self.normal, expression.args))
        if isinstance(expression, AppliedUndef):
            return self._call(expression.func, expression.args, (0,) * len(expression.args))
        if isinstance(expression, sympy.Derivative | sympy.Subs):
            return self._derivative(expression)
        if expression.is_Function and len(expression.args) == 1:
            return self._function(expression)
        raise UndecidedError(f"{expression} has no exact value that is known here")

    def _function(self, expression: Expr) -> Expr:
        function, argument = expression.func, self.normal(expression.args[0])
        if function in _QUOTIENTS:
            is_hyperbolic, cosines, sines = _QUOTIENTS[function]
            cosine, sine = self._cosine_and_sine(argument, bool(is_hyperbolic))
            return cosine**cosines * sine**sines
        if function is sympy.exp:
            return self._exp(argument)
        if function is sympy.log:
            return self._log(*self._factorization(argument))
        if function in (sympy.Abs, sympy.sign):
            sign = sympy.Integer(self._sign(*self._factorization(argument)))
            return sign * argument if function is sympy.Abs else sign
        # SymPy brings these in by itself, where it does not know that a symbol is real.
        if function in _PARTS and IMAGINARY not in atoms_in([argument]):
            return sympy.S.Zero if function is sympy.im else argument
        if function in _LOGARITHMIC:
            return self.normal(expression.rewrite(sympy.log))
        if function in _INVERSES:
            self.branch.originals[function.__name__] = function
            slope = self.normal(expression.fdiff())
            argument = in_lowest_terms(argument, self.budget)
            return atom(Form.INVERSE, argument, slope, head=function.__name__)
        raise UndecidedError(f"the function {function.__name__} is not known")

    def _call(self, function: Any, arguments: tuple[Expr, ...], orders: tuple[int, ...]) -> Expr:
        head = f"function {function.__name__} "
        self.branch.originals.setdefault(head, function)
        normal = [in_lowest_terms(self.normal(each), self.budget) for each in arguments]
        return atom(Form.CALL, *normal, head=head, orders=orders)

    def _derivative(self, expression: Expr) -> Expr:
        inner, point = expression, {}
        if isinstance(expression, sympy.Subs):
            inner = expression.expr
            point = dict(zip(expression.variables, expression.point, strict=True))
        if isinstance(inner, sympy.Derivative):
            order = inner.derivative_count
            if not order.is_Integer or order > MAX_DERIVATIVE_ORDER:
                raise UndecidedError(f"the order of {inner} is too high or not a number")
            if (orders := _orders(inner)) is not None:
                arguments = tuple(each.xreplace(point) for each in inner.expr.args)
                return self._call(inner.expr.func, arguments, orders)
            self.budget.spend(_STEPS_PER_NODE * inner.count_ops() * 4 ** len(inner.variables))
        done = expression.doit()
        if done == expression:
            raise UndecidedError(f"{expression} cannot be worked out")
        return self.normal(done)

    def _factorization(self, expression: Expr) -> tuple[Fraction, dict[Expr, int]]:
        number, factors = factorization(expression, self.budget)
        if IMAGINARY in atoms_in([expression]):
            raise UndecidedError("a root, logarithm or absolute value has a complex argument")
        return number, factors

    def _sign(self, number: Fraction, factors: dict[Expr, int]) -> int:
        sign = (number > 0) - (number < 0)
        for factor, times in factors.items():
            sign *= self.branch.sign(factor) if times % 2 else 1
        return sign

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent.is_Integer:
            if abs(exponent) > MAX_WHOLE_POWER:
                raise UndecidedError(f"an exponent is above {MAX_WHOLE_POWER:,}")
            return base**exponent
        number, factors = self._factorization(base)
        if not number and exponent.is_Rational:
            return sympy.S.Zero**exponent
        # The sign of r does not matter in the square root of r^4.
        even = {
            factor: times * exponent
            for factor, times in factors.items()
            if times % 2 == 0 and (times * exponent / 2).is_Integer
        }
        rest = {factor: times for factor, times in factors.items() if factor not in even}
        powers = [factor**times for factor, times in even.items()]
        return sympy.Mul(self._exp(exponent * self._log(number, rest)), *powers)

    def _log(self, number: Fraction, factors: dict[Expr, int]) -> Expr:
        if self._sign(number, factors) <= 0:
            raise NotRealError
        terms = [times * self._log_of_factor(factor) for factor, times in factors.items()]
        for side, sign in ((abs(number.numerator), 1), (number.denominator, -1)):
            if side.bit_length() > MAX_RADICAND_BITS:
                raise UndecidedError("a number under a root or logarithm is too long")
            terms += [
                sign * times * atom(Form.LOG, sympy.Integer(int(prime)))
                for prime, times in flint.fmpz(side).factor()
            ]
        return sympy.Add(*terms)

    def _log_of_factor(self, factor: Expr) -> Expr:
        if isinstance(factor, Atom) and factor.form is Form.EXP:
            return rational(factor.multiple) * factor.argument
        if isinstance(factor, Atom) and factor.form is Form.ROOT:
            return rational(factor.multiple) * atom(Form.LOG, factor.argument)
        return atom(Form.LOG, self.branch.sign(factor) * factor)

    def _exp(self, exponent: Expr) -> Expr:
        parts = summands(exponent, self.budget).items()
        return sympy.Mul(*[self._exp_of_part(part, multiple) for part, multiple in parts])

    def _exp_of_part(self, part: Expr, multiple: Fraction) -> Expr:
        if IMAGINARY in sympy.Mul.make_args(part):
            cosine, sine = self._pair(part / IMAGINARY, multiple, is_hyperbolic=False)
            return cosine + IMAGINARY * sine
        if isinstance(part, Atom) and part.form is Form.LOG:
            if multiple.denominator > MAX_ROOT_ORDER or abs(multiple) > MAX_WHOLE_POWER:
                raise UndecidedError(f"the exponent {multiple} is too fine or too large")
            return root(part.argument, multiple)
        return atom(Form.EXP, part, multiple=abs(multiple)) ** (1 if multiple > 0 else -1)

    def _cosine_and_sine(self, angle: Expr, is_hyperbolic: bool) -> tuple[Expr, Expr]:
        cosine, sine = sympy.S.One, sympy.S.Zero
        for done, (part, multiple) in enumerate(summands(angle, self.budget).items()):
            self.budget.spend(_STEPS_PER_NODE << done)
            even, odd = self._pair(part, multiple, is_hyperbolic)
            cross = sine * odd if is_hyperbolic else -sine * odd
            cosine, sine = cosine * even + cross, sine * even + cosine * odd
        return cosine, sine

    def _pair(self, part: Expr, multiple: Fraction, is_hyperbolic: bool) -> tuple[Expr, Expr]:
        """The cosine and the sine of one summand."""
        if IMAGINARY in sympy.Mul.make_args(part):
            cosine, sine = self._pair(part / IMAGINARY, multiple, not is_hyperbolic)
            return cosine, IMAGINARY * sine
        if is_hyperbolic and isinstance(part, Atom) and part.form is Form.LOG:
            value = self._exp_of_part(part, multiple)
            return (value + 1 / value) / 2, (value - 1 / value) / 2
        if part == PI and not is_hyperbolic:
            angle = rational(multiple) * sympy.pi
            if multiple.denominator not in _SIMPLE_ANGLES:
                raise UndecidedError(f"the sine and cosine of {angle} are not known")
            return self.normal(sympy.cos(angle)), self.normal(sympy.sin(angle))
        forms = HYPERBOLIC if is_hyperbolic else CIRCULAR
        cosine, sine = (atom(form, part, multiple=abs(multiple)) for form in forms)
        return cosine, sine if multiple > 0 else -sine


def _orders(derivative: Expr) -> tuple[int, ...] | None:
    """The order for each argument, if a free function is derived by its very arguments."""
    if not isinstance(derivative.expr, AppliedUndef):
        return None
    arguments, by = derivative.expr.args, derivative.variables
    if all([it for it in arguments if it.has(each)] == [each] for each in by):
        return tuple(by.count(argument) for argument in arguments)
    return None
