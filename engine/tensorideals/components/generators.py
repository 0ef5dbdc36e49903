"""Polynomials in atoms, their relations, and their shortest factors."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import sympy
from sympy import Expr

from tensorideals.budget import Budget, LimitError
from tensorideals.components.atoms import Atom, Form, atom, fraction, rational

MAX_TERMS = 20_000
MAX_DEGREE = 500
MAX_GENERATORS = 400

# One of FLINT's, over the rationals.
Poly = Any
Factors = tuple[Fraction, list[tuple[Poly, int]]]


class Pair(NamedTuple):
    """The places of two generators with cosine^2 - sign * sine^2 = 1."""

    cosine: int
    sine: int
    sign: int


class Generators:
    """More may be added at any time. `current` brings an older polynomial up to date."""

    def __init__(self, generators: Iterable[Atom]) -> None:
        self.places: dict[Atom, int] = {}
        self.pairs: list[Pair] = []
        # The place of a root, its order and its radicand. Inner roots come first.
        self.roots: list[tuple[int, int, Poly]] = []
        self.add(generators)

    def add(self, generators: Iterable[Atom]) -> None:
        new = [each for each in dict.fromkeys(generators) if each not in self.places]
        if len(self.places) + len(new) > MAX_GENERATORS:
            raise LimitError(f"a value holds more than {MAX_GENERATORS} symbols and functions")
        for each in new:
            self.places[each] = len(self.places)
        self.atoms = list(self.places)
        self.context = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.atoms))), "lex")

    def generator(self, each: Atom) -> Poly:
        if each not in self.places:
            self.add([each])
        return self.context.gen(self.places[each])

    def current(self, polynomial: Poly) -> Poly:
        if polynomial.context() is self.context:
            return polynomial
        return polynomial.project_to_context(self.context)

    def times(self, left: Poly, right: Poly, budget: Budget, exponent: int = 1) -> Poly:
        """`left` times a power of `right`."""
        if left.total_degree() + exponent * right.total_degree() > MAX_DEGREE:
            raise LimitError(f"a value has a degree above {MAX_DEGREE}")
        right = self.current(right)
        for _ in range(exponent):
            budget.spend(2 + len(left) * len(right) * (8 + len(self.atoms)) // 100)
            left *= right
            if len(left) > MAX_TERMS:
                raise LimitError(f"a value has more than {MAX_TERMS:,} terms")
        return left

    def reduced(self, polynomial: Poly, budget: Budget) -> Poly:
        """The one form with no square of a sine, and no root to the power of its order."""
        for place, order, radicand in reversed(self.roots):
            polynomial = self._replaced(polynomial, place, order, radicand, budget)
        for pair in self.pairs:
            polynomial = self._replaced(polynomial, pair.sine, 2, self._sine_square(pair), budget)
        return polynomial

    def _sine_square(self, pair: Pair) -> Poly:
        return pair.sign * (self.context.gen(pair.cosine) ** 2 - 1)

    def _replaced(
        self, polynomial: Poly, place: int, order: int, value: Poly, budget: Budget
    ) -> Poly:
        while True:
            multiple, rest = divmod(polynomial, self.context.gen(place) ** order)
            if not multiple:
                return polynomial
            polynomial = rest + self.times(multiple, value, budget)

    def factors(self, polynomial: Poly, budget: Budget) -> Factors:
        """Those of a reduced polynomial, each in sines if that splits or shortens it."""
        sines = []
        for pair in self.pairs:
            while not (division := divmod(polynomial, self._sine_square(pair)))[1]:
                budget.spend(5 + len(polynomial))
                polynomial = division[0]
                sines.append((self.context.gen(pair.sine), 2))
        number, factors = self._irreducible(polynomial, budget)
        for pair in self.pairs:
            rewritten = []
            for factor, times in factors:
                unit, parts = self._in_sines(factor, pair, budget)
                number *= unit**times
                rewritten += [(part, count * times) for part, count in parts]
            factors = rewritten
        return number, factors + sines

    def _in_sines(self, factor: Poly, pair: Pair, budget: Budget) -> Factors:
        if factor.degrees()[pair.cosine] >= 2:
            square = 1 + pair.sign * self.context.gen(pair.sine) ** 2
            other = self._replaced(factor, pair.cosine, 2, square, budget)
            number, parts = self._irreducible(other, budget)
            if sum(times for _, times in parts) > 1 or len(other) < len(factor):
                return number, parts
        return Fraction(1), [(factor, 1)]

    def _irreducible(self, polynomial: Poly, budget: Budget) -> Factors:
        degrees = [int(degree) for degree in polynomial.degrees() if degree > 0]
        # Fitted to FLINT's times, which grow with the generators that do not occur as well.
        steps_per_term = 2 + sum(degrees) // 3 + len(degrees) * len(self.atoms) // 25
        budget.spend(60 + len(polynomial) * steps_per_term)
        number, factors = polynomial.factor()
        return fraction(number), [(factor, int(times)) for factor, times in factors]

    def terms(self, polynomial: Poly, budget: Budget) -> list[tuple[Expr, Fraction]]:
        """Its monomials as normal expressions, with their coefficients."""
        budget.spend(100 * len(polynomial))
        return [
            (
                sympy.Mul(
                    *[_power(it, int(n)) for it, n in zip(self.atoms, counts, strict=False) if n]
                ),
                fraction(number),
            )
            for counts, number in polynomial.terms()
        ]

    def expression(self, polynomial: Poly, budget: Budget) -> Expr:
        terms = self.terms(polynomial, budget)
        return sympy.Add(*[rational(number) * monomial for monomial, number in terms])


def _power(generator: Atom, exponent: int) -> Expr:
    """A power that is spelled the same whatever the unit of its generator was."""
    if generator.form in (Form.EXP, Form.ROOT):
        return atom(generator.form, generator.argument, multiple=generator.multiple * exponent)
    return generator**exponent
