"""Taylor jets at one random point of a large prime field.

A jet holds its value, and works out each derivative when it is first asked for. So no order is
fixed in advance. docs/components.md derives the error bound from the sizes that are kept here.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from hashlib import shake_256
from itertools import count
from math import lcm

import flint
from sympy import Expr

from tensorideals.budget import Budget, LimitError
from tensorideals.components.atoms import (
    CIRCULAR,
    EXPONENTIAL,
    IMAGINARY,
    Atom,
    Form,
    atom,
    base_of,
)
from tensorideals.components.outcomes import UndecidedError
from tensorideals.components.rings import Ring

PRIME_BITS = 320
MAX_SIZE_BITS = 170
# The random number drawn for an exponent m stands for exp(m / this), so that all the usual
# fractions of m are whole powers of one number, whichever question brings them.
EXPONENT_DIVISOR = lcm(*range(1, 33), 10**6, 2**10)

_STEPS_PER_PRIME = 1_500
_STEPS_PER_POWER = 150

# A radicand and a prime power: the root of that order, taken of the root of the order before.
Level = tuple[Expr, int]


class NoRootError(Exception):
    """A radicand has no root in the prime field at this point."""


class Jet:
    """`size` bounds the degree and the digits of the function's numerator and denominator.

    `varies` has a bit for each coordinate that it may depend on. `rule` gives a derivative.
    """

    __slots__ = ("derivatives", "origin", "rule", "size", "value", "varies")

    def __init__(
        self, value: int, size: int, varies: int = 0, rule: "Callable[[int], Jet] | None" = None
    ) -> None:
        self.value, self.size, self.varies, self.rule = value, size, varies, rule
        self.derivatives: dict[int, Jet] = {}
        self.origin: tuple[Jet, int] | None = None

    def __bool__(self) -> bool:
        return self.value != 0


_ZERO = Jet(0, 0)


def _drawn(seed: str) -> int:
    return int.from_bytes(shake_256(seed.encode()).digest(2 * PRIME_BITS // 8))


@cache
def _prime(attempt: int) -> int:
    """A random prime whose field holds a square root of -1."""
    top = 1 << (PRIME_BITS - 1)
    drawn = (top + _drawn(f"prime {attempt} {draw}") % top // 4 * 4 + 1 for draw in count())
    return next(each for each in drawn if flint.fmpz(each).is_probable_prime())


def levels_of(root: Atom) -> list[tuple[Level, int]]:
    """The roots of prime order that lead to this one, with those primes."""
    return [
        ((root.argument, int(prime) ** height), int(prime))
        for prime, times in flint.fmpz(root.multiple.denominator).factor()
        for height in range(1, times + 1)
    ]


class Point(Ring[Jet]):
    """`attempt` seeds the prime and the point. `turns` picks among the conjugates of roots."""

    def __init__(
        self, coordinates: Sequence[Atom], attempt: int, turns: Mapping[Level, int], budget: Budget
    ) -> None:
        super().__init__(budget)
        budget.spend(_STEPS_PER_PRIME)
        self.prime = _prime(attempt)
        self._attempt, self._turns = attempt, turns
        self._places = {coordinate: place for place, coordinate in enumerate(coordinates)}

    def number(self, number: Fraction) -> Jet:
        size = number.numerator.bit_length() + number.denominator.bit_length()
        return Jet(number.numerator * pow(number.denominator, -1, self.prime) % self.prime, size)

    def sum(self, products: Iterable[tuple[int, tuple[Jet, ...]]]) -> Jet:
        kept = []
        total = size = varies = steps = 0
        for product in products:
            value, factors = product
            steps += 1 + len(factors)
            if all(factors):
                kept.append(product)
                size += 1 + value.bit_length()
                for factor in factors:
                    value = value * factor.value % self.prime
                    size += factor.size
                    varies |= factor.varies
                total += value
        self.budget.spend(3 + steps)
        if total % self.prime:
            return Jet(total % self.prime, size, varies, lambda along: self._leibniz(kept, along))
        if size.bit_length() > MAX_SIZE_BITS:
            raise LimitError(f"a component has a degree above 2^{MAX_SIZE_BITS}")
        # What vanishes at a random point vanishes everywhere, and so do its derivatives.
        return _ZERO

    def _leibniz(self, products: list[tuple[int, tuple[Jet, ...]]], along: int) -> Jet:
        return self.sum(
            [
                (weight, (*factors[:at], self.derivative(factor, along), *factors[at + 1 :]))
                for weight, factors in products
                for at, factor in enumerate(factors)
                if factor.varies >> along & 1
            ]
        )

    def power(self, base: Jet, exponent: int) -> Jet:
        if not base:
            if exponent < 0:
                raise ZeroDivisionError
            return _ZERO
        self.budget.spend(40 + exponent.bit_length())

        def rule(along: int) -> Jet:
            lower = self.power(base, exponent - 1)
            return self.sum([(exponent, (lower, self.derivative(base, along)))])

        value = pow(base.value, exponent, self.prime)
        return Jet(value, 1 + base.size * abs(exponent), base.varies if exponent else 0, rule)

    def derivative(self, value: Jet, coordinate: int) -> Jet:
        if value.rule is None or not value.varies >> coordinate & 1:
            return _ZERO
        known = value.derivatives.get(coordinate)
        if known is None:
            if value.origin is not None and value.origin[1] > coordinate:
                # Partial derivatives commute, so each is worked out in one order only.
                origin, last = value.origin
                known = self.derivative(self.derivative(origin, coordinate), last)
            else:
                known = value.rule(coordinate)
                if known:
                    known.origin = (value, coordinate)
            value.derivatives[coordinate] = known
        return known

    def of_atom(self, each: Atom) -> Jet:
        if each in self._places:
            return Jet(self._draw(each.name), 1, 1 << self._places[each], lambda _: Jet(1, 1))
        varies = 0
        for argument in each.arguments:
            varies |= self.read(argument).varies

        def rule(along: int) -> Jet:
            inner = [(self.derivative(self.read(it), along), slope) for it, slope in each.slopes()]
            return self.sum([(1, (each, self.read(slope))) for each, slope in inner if each])

        if each.form is Form.ROOT:
            return Jet(self._root(each), 1 + self.read(each.argument).size, varies, rule)
        if each.form in EXPONENTIAL:
            return Jet(*self._exponential(each), varies, rule)
        return Jet(self._draw(each.name), 1, varies, rule)

    def _draw(self, name: str) -> int:
        return 1 + _drawn(f"value {self._attempt} {name}") % (self.prime - 1)

    def _exponential(self, each: Atom) -> tuple[int, int]:
        """The value and the size. Sine and cosine come from exp(im), which is drawn apart."""
        exponent = each.multiple * EXPONENT_DIVISOR
        if exponent.denominator != 1:
            raise UndecidedError(f"the fraction {each.multiple} in an exponent is too fine")
        self.budget.spend(_STEPS_PER_POWER + exponent.numerator.bit_length())
        prime, size = self.prime, 2 * abs(exponent.numerator) + 4
        value = pow(self._draw(atom(*base_of(each)).name), exponent.numerator, prime)
        if each.form is Form.EXP:
            return value, size
        sign = 1 if each.form in (Form.COS, Form.COSH) else -1
        divisor = 2 * self.read(IMAGINARY).value if each.form in CIRCULAR and sign < 0 else 2
        return (value + sign * pow(value, -1, prime)) * pow(divisor, -1, prime) % prime, size

    def _root(self, each: Atom) -> int:
        """Put together from roots whose orders are prime powers, so that all exponents agree."""
        radicand = self.read(each.argument).value
        if not radicand:
            raise ZeroDivisionError
        roots: dict[int, tuple[int, int]] = {}
        for level, order in levels_of(each):
            conjugates = self._conjugates(roots[order][0] if order in roots else radicand, order)
            roots[order] = conjugates[self._turns.get(level, 0) % len(conjugates)], level[1]
        value, rest = 1, each.multiple
        for root, order in roots.values():
            cofactor = each.multiple.denominator // order
            times = each.multiple.numerator * pow(cofactor, -1, order) % order
            value, rest = value * pow(root, times, self.prime), rest - Fraction(times, order)
        return value * pow(radicand, int(rest), self.prime) % self.prime

    def _conjugates(self, radicand: int, order: int) -> list[int]:
        prime = self.prime
        self.budget.spend(_STEPS_PER_POWER)
        if (prime - 1) % order:
            return [pow(radicand, pow(order, -1, prime - 1), prime)]
        if pow(radicand, (prime - 1) // order, prime) != 1:
            raise NoRootError
        if order == 2:
            root = int(flint.fmpz(radicand).sqrtmod(prime))
            return sorted((root, prime - root))
        self.budget.spend(_STEPS_PER_POWER * order**2)
        equation = flint.fmpz_mod_poly_ctx(prime)([-radicand, *[0] * (order - 1), 1])
        return sorted(int(root) for root, _ in equation.roots())
