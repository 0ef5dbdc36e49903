"""What jets and symbolic values have in common, so that one geometry serves both."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import Generic, TypeVar

from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.atoms import Atom, fraction

Value = TypeVar("Value")

_KEPT_EXPRESSIONS = 20_000


class Ring(ABC, Generic[Value]):
    """Functions of the coordinates. A value is false if it is zero."""

    def __init__(self, budget: Budget) -> None:
        # A ring outlives a question, and each question sets its own budget here.
        self.budget = budget
        self._read: dict[Expr, Value] = {}

    @abstractmethod
    def number(self, number: Fraction) -> Value: ...

    @abstractmethod
    def of_atom(self, each: Atom) -> Value: ...

    @abstractmethod
    def sum(self, products: Iterable[tuple[int, tuple[Value, ...]]]) -> Value:
        """A sum of products, each with an integer coefficient."""

    @abstractmethod
    def power(self, base: Value, exponent: int) -> Value:
        """Raises ZeroDivisionError for a negative power of zero."""

    @abstractmethod
    def derivative(self, value: Value, coordinate: int) -> Value: ...

    def product(self, *factors: Value, sign: int = 1) -> Value:
        return self.sum([(sign, factors)])

    def read(self, expression: Expr) -> Value:
        """The value of a normal expression."""
        if (known := self._read.get(expression)) is None:
            if len(self._read) > _KEPT_EXPRESSIONS:
                self._read.clear()
            known = self._read[expression] = self._value_of(expression)
        return known

    def _value_of(self, expression: Expr) -> Value:
        self.budget.spend(10)
        if isinstance(expression, Atom):
            return self.of_atom(expression)
        if expression.is_Rational:
            return self.number(fraction(expression))
        if expression.is_Pow:
            return self.power(self.read(expression.base), int(expression.exp))
        parts = [self.read(part) for part in expression.args]
        if expression.is_Mul:
            return self.product(*parts)
        if expression.is_Add:
            return self.sum([(1, (part,)) for part in parts])
        # SymPy's infinity, from a denominator that cancelled as it was built.
        raise ZeroDivisionError
