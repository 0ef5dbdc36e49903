"""Exact coefficients: rational numbers, and rational functions of named symbols."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb, gcd, lcm, prod
from typing import Any

from tensorideals.budget import LimitError

MAX_SCALAR_TERMS = 5_000
MAX_SCALAR_DEGREE = 1_000
MAX_POWER_BITS = 100_000

Powers = tuple[tuple[str, int], ...]
ScalarTerms = tuple[tuple[Fraction, Powers], ...]

_STEPS_PER_PAIR_OF_TERMS = 12
_ONE: ScalarTerms = ((Fraction(1), ()),)


@dataclass(frozen=True, slots=True)
class RationalFunction:
    """A quotient of polynomials in lowest terms, never a constant. Build one from `symbol`.

    Terms stand by falling degree. The denominator has coprime integer coefficients, of which the
    first is positive, so equal functions are equal objects.
    """

    top: ScalarTerms
    bottom: ScalarTerms = _ONE

    def __add__(self, other: Scalar | int) -> Scalar:
        if not other:
            return self
        bottom = denominator_terms(other)
        if bottom == self.bottom:
            return _quotient(_collect(self.top + numerator_terms(other)), bottom)
        top = _product(self.top, bottom) + _product(numerator_terms(other), self.bottom)
        return _quotient(_collect(top), _product(self.bottom, bottom))

    __radd__ = __add__

    def __neg__(self) -> Scalar:
        return self * -1

    def __sub__(self, other: Scalar | int) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Scalar:
        return -self + other

    def __mul__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, RationalFunction):
            return _quotient(_product(self.top, other.top), _product(self.bottom, other.bottom))
        if not other:
            return Fraction(0)
        return RationalFunction(_scaled(self.top, Fraction(other)), self.bottom)

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, RationalFunction):
            return self * other._reciprocal()
        return self * (1 / Fraction(other))

    def __rtruediv__(self, other: Scalar | int) -> Scalar:
        return self._reciprocal() * other

    def __pow__(self, exponent: int) -> Scalar:
        if exponent < 0:
            return power(self._reciprocal(), -exponent)
        return _normalised(_power(self.top, exponent), _power(self.bottom, exponent))

    def __str__(self) -> str:
        if self.bottom == _ONE:
            return _spell(self.top)
        return f"({_spell(self.top)})/({_spell(self.bottom)})"

    __repr__ = __str__

    def _reciprocal(self) -> Scalar:
        return _normalised(self.bottom, self.top)


Scalar = Fraction | RationalFunction


class Composite(str):
    """The name of a symbol that is a function of other symbols, so that the chain rule applies."""

    def slopes(self) -> Mapping[str, Scalar]:
        """Its derivative by each of the plain symbols that it depends on."""
        raise NotImplementedError

    def substituted(self, values: Mapping[str, Scalar]) -> Scalar:
        raise NotImplementedError


def symbol(name: str) -> Scalar:
    """The commuting scalar of that name, which may be any text."""
    return RationalFunction(((Fraction(1), ((name, 1),)),))


def dimension_symbol(family: str) -> Scalar:
    """Stands for the dimension of an index family that was given none."""
    return symbol(f"#dim {family}")


def dimension_in(text: str) -> tuple[str, Scalar]:
    """The symbol in a dimension written like `n`, `2n` or `n+1`, and the dimension's value."""
    match = re.fullmatch(r"([1-9][0-9]*)?(.+?)([-+][0-9]+)?", text)
    factor, name, shift = match.groups() if match else (None, text, None)
    return name, symbol(name) * int(factor or 1) + int(shift or 0)


def power(base: Scalar, exponent: int) -> Scalar:
    """`base ** exponent`, refusing numbers too long to write."""
    if isinstance(base, Fraction):
        _check_power_size(base, abs(exponent))
    return base**exponent


def numerator_terms(scalar: Scalar | int) -> ScalarTerms:
    if isinstance(scalar, RationalFunction):
        return scalar.top
    return ((Fraction(scalar), ()),) if scalar else ()


def denominator_terms(scalar: Scalar | int) -> ScalarTerms:
    """The polynomial below the line. Numbers such as 1/2 belong to the numerator."""
    return scalar.bottom if isinstance(scalar, RationalFunction) else _ONE


def from_terms(terms: ScalarTerms) -> Scalar:
    """The polynomial with these terms."""
    return _normalised(_collect(terms), _ONE)


def symbols_of(scalar: Scalar) -> tuple[str, ...]:
    """The names that the scalar depends on, sorted."""
    return _names(numerator_terms(scalar) + denominator_terms(scalar))


def arithmetic_steps(left: Scalar | int, right: Scalar | int) -> int:
    """What to charge a budget for a sum, product or quotient of these two."""
    pairs = 1
    for scalar in (left, right):
        if isinstance(scalar, RationalFunction):
            pairs *= len(scalar.top) + len(scalar.bottom)
    return 2 + _STEPS_PER_PAIR_OF_TERMS * (pairs - 1)


def evaluate(scalar: Scalar, values: Mapping[str, int]) -> Fraction:
    """The value when each symbol is given one. Raises ZeroDivisionError at a pole."""
    top, bottom = (
        sum(
            number * prod(values[name] ** count for name, count in powers)
            for number, powers in side
        )
        for side in (numerator_terms(scalar), denominator_terms(scalar))
    )
    return Fraction(top) / bottom


def variables_of(scalar: Scalar) -> set[str]:
    """The plain symbols that the scalar depends on, through the composite ones too."""
    names = symbols_of(scalar)
    return {
        it for name in names for it in (name.slopes() if isinstance(name, Composite) else [name])
    }


def replaced(scalar: Scalar, value_of: Callable[[str], Scalar]) -> Scalar:
    """With a value for each symbol. Raises ZeroDivisionError at a pole."""
    values = {name: value_of(name) for name in symbols_of(scalar)}
    if all(value == symbol(name) for name, value in values.items()):
        return scalar

    def side(terms: ScalarTerms) -> Scalar:
        total: Scalar = Fraction(0)
        for number, powers in terms:
            term: Scalar = number
            for name, count in powers:
                term *= power(values[name], count)
            total += term
        return total

    return side(numerator_terms(scalar)) / side(denominator_terms(scalar))


def substituted(scalar: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    """With values for some plain symbols, inside the composite ones too."""

    def value_of(name: str) -> Scalar:
        if isinstance(name, Composite) and not values.keys().isdisjoint(name.slopes()):
            return name.substituted(values)
        return values.get(name, symbol(name))

    return replaced(scalar, value_of)


def by_powers(scalar: Scalar, name: str) -> dict[int, Scalar]:
    """The coefficient of each power of a symbol that does not stand below the line."""
    rows: dict[int, list[tuple[Fraction, Powers]]] = {}
    for number, powers in numerator_terms(scalar):
        others = tuple(each for each in powers if each[0] != name)
        rows.setdefault(dict(powers).get(name, 0), []).append((number, others))
    bottom = from_terms(denominator_terms(scalar))
    return {count: from_terms(tuple(terms)) / bottom for count, terms in rows.items()}


def partial(scalar: Scalar, name: str) -> Scalar:
    """The derivative with respect to one symbol."""
    top, bottom = numerator_terms(scalar), denominator_terms(scalar)
    change = from_terms(_derivative(top, name)) - scalar * from_terms(_derivative(bottom, name))
    return change / from_terms(bottom)


def gradient(scalar: Scalar, varies: Callable[[str], bool]) -> dict[str, Scalar]:
    """The derivative by each plain symbol that `varies`, through the composite ones too."""
    slopes: dict[str, Scalar] = {}
    for name in symbols_of(scalar):
        inner = name.slopes() if isinstance(name, Composite) else {name: Fraction(1)}
        for variable in filter(varies, inner):
            slopes[variable] = partial(scalar, name) * inner[variable] + slopes.get(variable, 0)
    return {variable: slope for variable, slope in slopes.items() if slope}


def _derivative(terms: ScalarTerms, name: str) -> ScalarTerms:
    return tuple(
        (number * exponent, merged_powers(powers, ((name, -1),)))
        for number, powers in terms
        for other, exponent in powers
        if other == name
    )


def _names(terms: ScalarTerms) -> tuple[str, ...]:
    return tuple(sorted({name for _, powers in terms for name, _ in powers}))


def _degree(powers: Powers) -> int:
    return sum(exponent for _, exponent in powers)


def merged_powers(left: Powers, right: Powers) -> Powers:
    """The product of two products of symbols."""
    if not right:
        return left
    exponents = dict(left)
    for name, exponent in right:
        exponents[name] = exponents.get(name, 0) + exponent
    return tuple(sorted(item for item in exponents.items() if item[1]))


def _collect(terms: Iterable[tuple[Fraction, Powers]]) -> ScalarTerms:
    numbers: dict[Powers, Fraction] = {}
    for number, powers in terms:
        numbers[powers] = numbers[powers] + number if powers in numbers else number
    _check_term_count(len(numbers))
    order = sorted(
        numbers, key=lambda powers: (-_degree(powers), [(name, -count) for name, count in powers])
    )
    return tuple((numbers[powers], powers) for powers in order if numbers[powers])


def _scaled(terms: ScalarTerms, factor: Fraction) -> ScalarTerms:
    return tuple((number * factor, powers) for number, powers in terms)


def _product(left: ScalarTerms, right: ScalarTerms) -> ScalarTerms:
    if left == _ONE or right == _ONE:
        return right if left == _ONE else left
    _check_term_count(len(left) * len(right))
    if left and right:
        _check_degree(_degree(left[0][1]) + _degree(right[0][1]))
    return _collect(
        (number * other_number, merged_powers(powers, other_powers))
        for number, powers in left
        for other_number, other_powers in right
    )


def _power(terms: ScalarTerms, exponent: int) -> ScalarTerms:
    if terms == _ONE or exponent == 0:
        return _ONE
    _check_degree(_degree(terms[0][1]) * exponent)
    _check_term_count(comb(exponent + len(terms) - 1, exponent))
    for number, _ in terms:
        _check_power_size(number, exponent)
    if len(terms) == 1:
        number, powers = terms[0]
        return ((number**exponent, tuple((name, count * exponent) for name, count in powers)),)
    names = _names(terms)
    return _from_flint(_to_flint(terms, names) ** exponent, names)


def _quotient(top: ScalarTerms, bottom: ScalarTerms) -> Scalar:
    if top and bottom != _ONE and 1 in (len(top), len(bottom)):
        # A single term shares only powers of symbols, which spares most papers the import of FLINT.
        first, *others = (dict(powers) for _, powers in top + bottom)
        shared = tuple(
            (name, -min(count, *(each.get(name, 0) for each in others)))
            for name, count in first.items()
        )
        top, bottom = (
            tuple((number, merged_powers(powers, shared)) for number, powers in side)
            for side in (top, bottom)
        )
    elif top and bottom != _ONE:
        names = _names(top + bottom)
        above, below = _to_flint(top, names), _to_flint(bottom, names)
        common = above.gcd(below)
        if not common.is_one():
            top, bottom = _from_flint(above / common, names), _from_flint(below / common, names)
    return _normalised(top, bottom)


def _normalised(top: ScalarTerms, bottom: ScalarTerms) -> Scalar:
    """The quotient of two coprime polynomials."""
    if not top:
        return Fraction(0)
    if bottom != _ONE:
        factor = Fraction(
            lcm(*(number.denominator for number, _ in bottom)),
            gcd(*(number.numerator for number, _ in bottom)) * (1 if bottom[0][0] > 0 else -1),
        )
        top, bottom = _scaled(top, factor), _scaled(bottom, factor)
    if bottom == _ONE and not top[0][1]:
        return top[0][0]
    return RationalFunction(top, bottom)


def _to_flint(terms: ScalarTerms, names: Sequence[str]) -> Any:
    import flint

    context = flint.fmpq_mpoly_ctx.get(("x", len(names)))
    coefficients = {}
    for number, powers in terms:
        exponents = dict(powers)
        key = tuple(exponents.get(name, 0) for name in names)
        coefficients[key] = flint.fmpq(number.numerator, number.denominator)
    return context.from_dict(coefficients)


def _from_flint(polynomial: Any, names: Sequence[str]) -> ScalarTerms:
    _check_term_count(len(polynomial))
    return _collect(
        (
            Fraction(int(number.p), int(number.q)),
            tuple((name, int(count)) for name, count in zip(names, counts, strict=True) if count),
        )
        for counts, number in polynomial.terms()
    )


def _check_term_count(count: int) -> None:
    if count > MAX_SCALAR_TERMS:
        raise LimitError(f"a coefficient has more than {MAX_SCALAR_TERMS:,} terms")


def _check_degree(degree: int) -> None:
    if degree > MAX_SCALAR_DEGREE:
        raise LimitError(f"a coefficient has a degree above {MAX_SCALAR_DEGREE:,}")


def _check_power_size(number: Fraction, exponent: int) -> None:
    bits = max(number.numerator.bit_length(), number.denominator.bit_length()) - 1
    if bits * exponent > MAX_POWER_BITS:
        raise LimitError(f"a power has more than {MAX_POWER_BITS:,} binary digits")


def _spell(terms: ScalarTerms) -> str:
    return " + ".join(
        "*".join(
            ([str(number)] if number != 1 or not powers else [])
            + [name if count == 1 else f"{name}**{count}" for name, count in powers]
        )
        for number, powers in terms
    )
