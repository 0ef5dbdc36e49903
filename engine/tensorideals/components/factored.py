"""Rational functions of atoms, kept as products of irreducible polynomials.

Products and quotients only add exponents, and a sum expands just what its terms do not share. So
the common denominators of a metric are never multiplied out, and every value is ready to print.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import flint
import sympy
from sympy import Expr

from tensorideals.budget import Budget, LimitError
from tensorideals.components.atoms import (
    CIRCULAR,
    EXPONENTIAL,
    HYPERBOLIC,
    Atom,
    Form,
    atom,
    base_of,
    rational,
    units_of,
)
from tensorideals.components.generators import MAX_DEGREE, Generators, Pair, Poly
from tensorideals.components.rings import Ring
from tensorideals.scalars import power

Powers = tuple[tuple[int, int], ...]


class Factored(NamedTuple):
    """A number times powers of polynomials, which are known by their places in the field."""

    number: Fraction
    powers: Powers = ()

    def __bool__(self) -> bool:
        return bool(self.number)


class Field(Ring[Factored]):
    """Holds the given atoms, inner ones first, and all their derivatives."""

    def __init__(self, atoms: Sequence[Atom], coordinates: Sequence[Atom], budget: Budget) -> None:
        super().__init__(budget)
        self._coordinates = coordinates
        self._units = units_of(atoms)
        self._exponents = {each.argument for each in atoms if each.form is Form.EXP}
        needed = {it: None for each in atoms for it in self._generators_for(each)}
        self.generators = Generators([*coordinates, *sorted(needed, key=lambda it: it.name)])
        self.irreducibles: list[Poly] = []
        self._places: dict[str, int] = {}
        self._factored: dict[str, Factored] = {}
        self._derivatives: dict[tuple[int, int], Factored] = {}
        # A radicand is written as a power of its root, so that the two cancel.
        self._as_root: dict[int, Factored] = {}
        self._radicands: dict[Atom, Factored] = {}
        for each in needed:
            if each.form in (Form.COS, Form.COSH):
                cosine, sine = (self.generators.places[it] for it in self._generators_for(each))
                self.generators.pairs.append(Pair(cosine, sine, -1 if each.form in CIRCULAR else 1))
        for each in needed:
            if each.form is Form.ROOT:
                self._relate(each)

    def _generators_for(self, each: Atom) -> list[Atom]:
        if each.form is not Form.ROOT and each.form not in EXPONENTIAL:
            return [each]
        forms: tuple[Form, ...] = CIRCULAR if each.form in CIRCULAR else (each.form,)
        if each.form in HYPERBOLIC:
            forms = (Form.EXP,) if each.argument in self._exponents else HYPERBOLIC
        return [atom(form, each.argument, multiple=self._units[base_of(each)]) for form in forms]

    def _relate(self, root: Atom) -> None:
        radicand, order = self.read(root.argument), root.multiple.denominator
        self._radicands[root] = radicand
        if any(exponent < 0 for _, exponent in radicand.powers):
            return
        relation = (self.generators.places[root], order, self.expanded(radicand))
        self.generators.roots.append(relation)
        if len(radicand.powers) == 1 and radicand.powers[0][1] == 1:
            powers = ((self._place(self.generators.generator(root)), order),)
            self._as_root[radicand.powers[0][0]] = Factored(1 / radicand.number, powers)
            self._read.clear()
            self._factored.clear()

    def number(self, number: Fraction) -> Factored:
        return Factored(number)

    def of_atom(self, each: Atom) -> Factored:
        first, *others = [self.generators.generator(it) for it in self._generators_for(each)]
        if each.form is not Form.ROOT and each.form not in EXPONENTIAL:
            return self._factor(first)
        times = int(each.multiple / self._units[base_of(each)])
        is_even = each.form in (Form.COS, Form.COSH)
        if others:
            return self._factor(self._multiple_angle(each, first, others[0], times)[not is_even])
        value = self.power(self._factor(first), times)
        if each.form not in HYPERBOLIC:
            return value
        half = Factored(Fraction(1, 2))
        return self.sum([(1, (half, value)), (1 if is_even else -1, (half, self.power(value, -1)))])

    def _multiple_angle(
        self, each: Atom, cosine: Poly, sine: Poly, times: int
    ) -> tuple[Poly, Poly]:
        if times > MAX_DEGREE:
            raise LimitError(f"one angle is more than {MAX_DEGREE} times another")
        self.budget.spend(times**2)
        sign = -1 if each.form in CIRCULAR else 1
        even, odd = cosine, sine
        for _ in range(times - 1):
            even, odd = even * cosine + sign * odd * sine, odd * cosine + even * sine
        return even, odd

    def power(self, base: Factored, exponent: int) -> Factored:
        number = power(base.number, exponent)
        assert isinstance(number, Fraction)
        return Factored(number, tuple((at, n * exponent) for at, n in base.powers if exponent))

    def sum(self, products: Iterable[tuple[int, tuple[Factored, ...]]]) -> Factored:
        numbers: dict[Powers, Fraction] = {}
        for weight, factors in products:
            number, powers = self._product(weight, factors)
            numbers[powers] = numbers.get(powers, 0) + number
        terms = [Factored(number, powers) for powers, number in numbers.items() if number]
        if len(terms) < 2:
            return terms[0] if terms else Factored(Fraction(0))
        exponents = [dict(term.powers) for term in terms]
        places = sorted({at for each in exponents for at in each})
        self.budget.spend(len(places) * len(terms))
        least = [(at, min(each.get(at, 0) for each in exponents)) for at in places]
        shared = Factored(Fraction(1), tuple(each for each in least if each[1]))
        divisor = self.power(shared, -1)
        total = sum(self.expanded(self._product(1, (term, divisor))) for term in terms)
        return self._product(1, (shared, self._factor(total)))

    def _product(self, weight: int, factors: Sequence[Factored]) -> Factored:
        number = Fraction(weight)
        exponents: dict[int, int] = {}
        for factor in factors:
            self.budget.spend(4 + len(factor.powers))
            number *= factor.number
            for place, exponent in factor.powers:
                exponents[place] = exponents.get(place, 0) + exponent
        return Factored(number, tuple(sorted(it for it in exponents.items() if it[1] and number)))

    def expanded(self, value: Factored) -> Poly:
        """A value with no denominator, multiplied out."""
        number = flint.fmpq(value.number.numerator, value.number.denominator)
        total = self.generators.context.constant(number)
        for place, exponent in value.powers:
            total = self.generators.times(total, self.irreducibles[place], self.budget, exponent)
        return total

    def _factor(self, polynomial: Poly) -> Factored:
        polynomial = self.generators.reduced(polynomial, self.budget)
        if not polynomial:
            return Factored(Fraction(0))
        self.budget.spend(10 + 5 * len(polynomial))
        # Components that are equal by symmetry meet here again.
        sign = 1 if polynomial.leading_coefficient() > 0 else -1
        key = str(sign * polynomial)
        if key not in self._factored:
            number, factors = self.generators.factors(sign * polynomial, self.budget)
            parts = [Factored(number)]
            for factor, times in factors:
                place = self._place(factor)
                alone = self._as_root.get(place) or Factored(Fraction(1), ((place, 1),))
                parts.append(self.power(alone, times))
            self._factored[key] = self._product(1, parts)
        return self._product(sign, [self._factored[key]])

    def _place(self, irreducible: Poly) -> int:
        place = self._places.setdefault(str(irreducible), len(self.irreducibles))
        if place == len(self.irreducibles):
            self.irreducibles.append(irreducible)
        return place

    def derivative(self, value: Factored, coordinate: int) -> Factored:
        return self.sum(
            [
                (exponent, (value, Factored(Fraction(1), ((at, -1),)), self._slope(at, coordinate)))
                for at, exponent in value.powers
            ]
        )

    def _slope(self, place: int, coordinate: int) -> Factored:
        """The derivative of one irreducible polynomial, by the chain rule."""
        if (place, coordinate) not in self._derivatives:
            polynomial = self.irreducibles[place]
            products = []
            for at, degree in enumerate(polynomial.degrees()):
                if degree and (inner := self._inner_slope(self.generators.atoms[at], coordinate)):
                    outer = self.generators.current(polynomial.derivative(at))
                    products.append((1, (self._factor(outer), inner)))
            self._derivatives[place, coordinate] = self.sum(products)
        return self._derivatives[place, coordinate]

    def _inner_slope(self, each: Atom, coordinate: int) -> Factored:
        if each.form is Form.VARIABLE:
            return Factored(Fraction(each == self._coordinates[coordinate]))
        self.budget.spend(100)
        inner = [
            (self.derivative(self._radicands.get(each) or self.read(argument), coordinate), by)
            for argument, by in each.slopes()
        ]
        return self.sum([(1, (value, self.read(by))) for value, by in inner if value])

    def factors(self, value: Factored) -> Mapping[Expr, int]:
        """The irreducible factors as normal expressions, with their exponents."""
        return {
            self.generators.expression(self.irreducibles[place], self.budget): exponent
            for place, exponent in value.powers
        }

    def expression(self, value: Factored) -> Expr:
        """A normal expression, with signs as in `r - 2M` and `1 - kr^2`."""
        number, parts = value.number, []
        for factor, exponent in self.factors(value).items():
            if factor.as_coeff_Add()[0] < 0:
                factor, number = -factor, -number if exponent % 2 else number
            parts.append(factor**exponent)
        return sympy.Mul(rational(number), *parts)
