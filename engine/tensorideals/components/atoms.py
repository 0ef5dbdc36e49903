"""The functions from which every value is built by arithmetic alone.

A *normal* expression is a SymPy tree of sums, products, integer powers, rationals and atoms.
"""

from collections.abc import Iterable, Mapping
from enum import Enum
from fractions import Fraction
from hashlib import blake2b
from math import gcd, lcm
from typing import Any

import sympy
from sympy import Expr


class Form(Enum):
    VARIABLE = "variable"
    # A free function or a derivative of one.
    CALL = "call"
    # An inverse circular function, of which only the derivative is known.
    INVERSE = "inverse"
    LOG = "log"
    ROOT = "root"
    EXP = "exp"
    COS = "cos"
    SIN = "sin"
    COSH = "cosh"
    SINH = "sinh"


CIRCULAR = (Form.COS, Form.SIN)
HYPERBOLIC = (Form.COSH, Form.SINH)
EXPONENTIAL = (Form.EXP, *CIRCULAR, *HYPERBOLIC)

_DERIVATIVES = {
    Form.EXP: (1, Form.EXP),
    Form.COS: (-1, Form.SIN),
    Form.SIN: (1, Form.COS),
    Form.COSH: (1, Form.SINH),
    Form.SINH: (1, Form.COSH),
}


class Atom(sympy.Symbol):  # type: ignore[misc]
    """A symbol that is named by a digest of what it stands for. Get one from `atom`.

    An exponential form is the function of `multiple` times its argument, and a root is its
    argument to the power `multiple`. A call has an order of derivative for each argument. An
    inverse function has its derivative as a second argument.
    """

    form: Form
    arguments: tuple[Expr, ...]
    multiple: Fraction
    head: str
    orders: tuple[int, ...]

    @property
    def argument(self) -> Expr:
        return self.arguments[0]

    def slopes(self) -> list[tuple[Expr, Expr]]:
        """Each argument, with the derivative by it."""
        if self.form in _DERIVATIVES:
            sign, form = _DERIVATIVES[self.form]
            derived = atom(form, self.argument, multiple=self.multiple)
            return [(self.argument, rational(sign * self.multiple) * derived)]
        if self.form is Form.ROOT:
            return [(self.argument, rational(self.multiple) * self / self.argument)]
        if self.form is Form.LOG:
            return [(self.argument, 1 / self.argument)]
        if self.form is Form.INVERSE:
            return [(self.argument, self.arguments[1])]
        return [(argument, self._derived(at)) for at, argument in enumerate(self.arguments)]

    def _derived(self, place: int) -> "Atom":
        orders = tuple(order + (at == place) for at, order in enumerate(self.orders))
        return atom(Form.CALL, *self.arguments, head=self.head, orders=orders)


def atom(
    form: Form,
    *arguments: Expr,
    multiple: Fraction = Fraction(1),
    head: str = "",
    orders: tuple[int, ...] = (),
) -> Atom:
    text = repr((form.value, [_spelling(each) for each in arguments], multiple, head, orders))
    made = Atom(blake2b(text.encode(), digest_size=16).hexdigest())
    made.form, made.arguments, made.multiple = form, arguments, multiple
    made.head, made.orders = head, orders
    return made


def _spelling(expression: Expr) -> str:
    if expression.is_Atom:
        return str(expression.name if expression.is_Symbol else fraction(expression))
    return f"{type(expression).__name__}({','.join(map(_spelling, expression.args))})"


def rational(number: Fraction) -> Expr:
    return sympy.Rational(number.numerator, number.denominator)


def fraction(number: Any) -> Fraction:
    """From a rational number of SymPy or FLINT."""
    return Fraction(int(number.p), int(number.q))


IMAGINARY = atom(Form.ROOT, sympy.S.NegativeOne, multiple=Fraction(1, 2))
PI = atom(Form.VARIABLE, head="#pi")


def root(radicand: Expr, exponent: Fraction) -> Expr:
    """Any rational power of an irreducible radicand."""
    whole, rest = divmod(exponent, 1)
    return radicand**whole * (atom(Form.ROOT, radicand, multiple=rest) if rest else 1)


def atoms_in(expressions: Iterable[Expr]) -> list[Atom]:
    """All atoms at any depth, each after those in its arguments."""
    found: dict[Expr, None] = {}

    def visit(expression: Expr) -> None:
        if expression not in found:
            for part in expression.arguments if isinstance(expression, Atom) else expression.args:
                visit(part)
            found[expression] = None

    for expression in expressions:
        visit(expression)
    return [each for each in found if isinstance(each, Atom)]


def base_of(each: Atom) -> tuple[Form, Expr]:
    """Atoms with one base are related, as `sin 2x` is to `cos x`, or `cosh x` to `exp x`."""
    if each.form in HYPERBOLIC:
        return Form.EXP, each.argument
    return Form.COS if each.form in CIRCULAR else each.form, each.argument


def units_of(atoms: Iterable[Atom]) -> dict[tuple[Form, Expr], Fraction]:
    """For each base, the greatest number of which all its multiples are whole multiples."""
    units: dict[tuple[Form, Expr], Fraction] = {}
    for each in atoms:
        if each.form is Form.ROOT or each.form in EXPONENTIAL:
            unit = units.get(base_of(each), Fraction(each.form is Form.ROOT))
            units[base_of(each)] = Fraction(
                gcd(unit.numerator, each.multiple.numerator),
                lcm(unit.denominator, each.multiple.denominator),
            )
    return units


def shown(expression: Expr, originals: Mapping[str, Any]) -> Expr:
    """A normal expression in the caller's own symbols and functions, given by their heads."""
    if not isinstance(expression, Atom):
        parts = [shown(part, originals) for part in expression.args]
        return expression.func(*parts) if parts else expression
    if expression.form is Form.VARIABLE:
        return originals[expression.head]
    arguments = [shown(each, originals) for each in expression.arguments]
    if expression.form is Form.CALL:
        return _shown_call(originals[expression.head], arguments, expression.orders)
    if expression.form is Form.INVERSE:
        return originals[expression.head](arguments[0])
    if expression.form is Form.ROOT:
        return arguments[0] ** rational(expression.multiple)
    argument = rational(expression.multiple) * arguments[0]
    logarithms = [each for each in sympy.Mul.make_args(argument) if isinstance(each, sympy.log)]
    if expression.form is Form.EXP and len(logarithms) == 1:
        return logarithms[0].args[0] ** (argument / logarithms[0])
    return getattr(sympy, expression.form.value)(argument)


def _shown_call(function: Any, arguments: list[Expr], orders: tuple[int, ...]) -> Expr:
    if not any(orders):
        return function(*arguments)
    is_plain = all(each.is_Symbol for each in arguments) and len({*arguments}) == len(arguments)
    slots = arguments if is_plain else [sympy.Dummy("xi") for _ in arguments]
    counts = [(slot, order) for slot, order in zip(slots, orders, strict=True) if order]
    derivative = sympy.Derivative(function(*slots), *counts).canonical
    return derivative if is_plain else sympy.Subs(derivative, slots, arguments)
