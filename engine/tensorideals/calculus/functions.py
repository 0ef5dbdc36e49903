"""Functions of scalars, as symbols that SymPy differentiates."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import prod
from typing import Any

import sympy

from tensorideals.budget import LimitError
from tensorideals.scalars import (
    MAX_SCALAR_DEGREE,
    Composite,
    Scalar,
    ScalarTerms,
    denominator_terms,
    numerator_terms,
    power,
    symbol,
)

Expression = Any

PI = r"\pi"
ELEMENTARY: Mapping[str, Callable[[Expression], Expression]] = {
    **{
        name: getattr(sympy, name)
        for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
    },
    **{name: getattr(sympy, name) for name in ("sech", "csch", "exp", "log", "sqrt")},
    "arcsin": sympy.asin,
    "arccos": sympy.acos,
    "arctan": sympy.atan,
}
_CACHED_FUNCTIONS = 4_096


class Applied(Composite):
    """The name of a function's value."""

    expression: Expression

    def __new__(cls, expression: Expression) -> Applied:
        name = super().__new__(cls, f"#value {sympy.srepr(expression)}")
        name.expression = expression
        return name

    def __getnewargs__(self) -> tuple[Expression]:
        return (self.expression,)

    def slopes(self) -> Mapping[str, Scalar]:
        return _slopes(self.expression)

    def substituted(self, values: Mapping[str, Scalar]) -> Scalar:
        changes = {sympy.Symbol(name): to_sympy(value) for name, value in values.items()}
        return from_sympy(self.expression.xreplace(changes))


class Unspecified(sympy.Function):  # type: ignore[misc]
    """A function of which nothing is known, differentiated `orders` times in its arguments."""

    name: str
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> Expression:
        orders = tuple(order + (at == argindex) for at, order in enumerate(self.orders, 1))
        return _unspecified(self.name, orders)(*self.args)


def elementary(name: str, argument: Scalar) -> Scalar:
    """The function of this name, such as `exp`, `log`, `sqrt`, `sin` or `arctan`."""
    return from_sympy(ELEMENTARY[name](to_sympy(argument)))


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    """A power with any exponent. The base is taken to be positive."""
    numbers = (number for number, _ in numerator_terms(exponent))
    if any(max(abs(it.numerator), it.denominator) > MAX_SCALAR_DEGREE for it in numbers):
        raise LimitError(f"an exponent holds a number above {MAX_SCALAR_DEGREE:,}")
    if isinstance(exponent, Fraction) and exponent.denominator == 1:
        return power(base, exponent.numerator)
    return from_sympy(to_sympy(base) ** to_sympy(exponent))


def function_of(name: str, arguments: Sequence[Scalar], orders: Sequence[int] = ()) -> Scalar:
    """An unspecified function, or its derivative of these orders in the arguments."""
    function = _unspecified(name, tuple(orders) or (0,) * len(arguments))
    return from_sympy(function(*map(to_sympy, arguments)))


def imaginary_unit() -> Scalar:
    return from_sympy(sympy.I)


def to_sympy(scalar: Scalar) -> Expression:
    return _polynomial(numerator_terms(scalar)) / _polynomial(denominator_terms(scalar))


def from_sympy(expression: Expression) -> Scalar:
    """Raises ZeroDivisionError if it is not finite."""
    if expression.is_Rational:
        return Fraction(int(expression.p), int(expression.q))
    if expression.is_Symbol:
        return symbol(expression.name)
    if expression is sympy.pi:
        return symbol(PI)
    if expression.is_Add:
        return sum(map(from_sympy, expression.args), Fraction(0))
    if expression.is_Mul:
        return prod(map(from_sympy, expression.args), start=Fraction(1))
    if expression.is_Pow and expression.exp.is_Integer:
        return power(from_sympy(expression.base), int(expression.exp))
    if expression.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ZeroDivisionError("a function is taken at a pole")
    return symbol(_applied(expression))


_applied = lru_cache(_CACHED_FUNCTIONS)(Applied)


@lru_cache(_CACHED_FUNCTIONS)
def _slopes(expression: Expression) -> dict[str, Scalar]:
    variables = sorted(expression.free_symbols, key=str)
    return {variable.name: from_sympy(expression.diff(variable)) for variable in variables}


@cache
def _unspecified(name: str, orders: tuple[int, ...]) -> Any:
    return type(f"{name}{orders}", (Unspecified,), {"name": name, "orders": orders})


def _polynomial(terms: ScalarTerms) -> Expression:
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(number.numerator, number.denominator),
                *(_atom(name) ** count for name, count in powers),
            )
            for number, powers in terms
        )
    )


def _atom(name: str) -> Expression:
    if isinstance(name, Applied):
        return name.expression
    return sympy.pi if name == PI else sympy.Symbol(name)
