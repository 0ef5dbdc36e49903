"""The geometry of a second metric, in terms of the first: a conformal change, or a series."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from tensorideals.budget import Budget
from tensorideals.calculus.densities import derivative, metric_factor, single, with_values
from tensorideals.deduction.elimination import with_defined_as_factors
from tensorideals.expressions import Derivative, Factor, Index, Polynomial
from tensorideals.geometry.survey import Key, key_of, survey_of
from tensorideals.polynomials import flipped, free_indices, multiply, scale, substitute
from tensorideals.scalars import Scalar, variables_of
from tensorideals.setting import Setting

_HALF = Fraction(1, 2)


class Accuracy(NamedTuple):
    """`cut` drops what is of this `order` and higher. A change must be of order one at least."""

    order: int
    cut: Callable[[Polynomial], Polynomial]


class Deformation:
    """The second metric, or its inverse, is `value` at the two indices `slots`.

    `accuracy` is asked only if a series is needed. `sign` is that in the curvature's definition.
    """

    def __init__(
        self,
        slots: Sequence[Index],
        value: Polynomial,
        setting: Setting,
        budget: Budget,
        accuracy: Callable[[], Accuracy],
        sign: int = 1,
    ) -> None:
        self._sign = sign
        self._slots, self._value, self._setting, self._budget = slots, value, setting, budget
        self._accuracy, self._numbers = accuracy, count()
        self._survey, self._family = survey_of(setting), slots[0].family
        own = {(metric_factor(a, b, setting),) for a, b in (slots, slots[::-1])}
        self.ratio: Scalar = sum((it for it, factors in value if factors in own), Fraction(0))
        self.change = tuple(term for term in value if term.factors not in own)

    def of(self, factor: Factor) -> Polynomial:
        """The counterpart of the metric, its connection or curvature, or what they define."""
        marks = [self._dummy(it.up) for it in factor.indices]
        value = self._of(factor.name, marks)
        return substitute(
            value, {it.name: own for it, own in zip(marks, factor.indices, strict=True)}
        )

    def volume(self, exponent: Fraction) -> Polynomial:
        """This power of the ratio of the determinants, without that of `ratio`."""
        if not self.change:
            return single()
        order, cut = self._accuracy()
        weight = -exponent if self._slots[0].up else exponent
        logarithm: Polynomial = ()
        for power in range(1, order):
            lower = self._dummy(False)
            trace = self._power(power, lower._replace(up=True), lower)
            logarithm += scale(trace, weight * Fraction((-1) ** (power + 1), power))
        total = last = single()
        for power in range(1, order):
            last = cut(scale(multiply(last, logarithm, self._budget), Fraction(1, power)))
            total += last
        return total

    def derivative(self, polynomial: Polynomial, along: Index) -> Polynomial:
        """By the second metric's connection. The free indices stand at their true heights."""
        lower = self._dummy(False)
        terms = self._plain_derivative(polynomial, lower)
        for index in free_indices(polynomial[0]) if polynomial else ():
            if index.family == self._family:
                dummy = self._dummy(index.up)
                pair = (index, flipped(dummy)) if index.up else (flipped(dummy), index)
                moved = substitute(polynomial, {index.name: dummy})
                change = self._times(self._connection(pair[0], lower, pair[1]), moved)
                terms += change if index.up else scale(change, -1)
        return self._moved(terms, lower, along)

    def _of(self, name: str, indices: Sequence[Index]) -> Polynomial:
        key = (name, len(indices))
        tensor = self._survey.tensor(*key)
        if key == (self._survey.metric(self._family).name, 2):
            return self._metric(*indices)
        if tensor and tensor.definition:
            natural = [self._dummy(it.up) for it in tensor.definition.slots]
            filling = {
                it.name: new for it, new in zip(tensor.definition.slots, natural, strict=True)
            }
            plain = with_defined_as_factors(tensor.definition.value, self._setting)
            value = self._cut(with_values(substitute(plain, filling), self.of, self._budget))
        else:
            natural = [self._dummy(not at) for at in range(len(indices))]
            change = self._connection(*natural) if len(natural) == 3 else self._curvature(*natural)
            is_flat = self._survey.is_flat(self._family)
            value = change if is_flat else single(Factor(name, tuple(natural))) + change
        for own, wanted in zip(natural, indices, strict=True):
            value = self._moved(value, own, wanted)
        return value

    def _metric(self, first: Index, second: Index) -> Polynomial:
        plain = single(metric_factor(first, second, self._setting))
        if first.up != second.up:
            return plain
        if first.up == self._slots[0].up:
            return self._at(self._value, first, second)
        order = self._accuracy().order if self.change else 0
        for power in range(1, order):
            plain += scale(self._power(power, first, second), (-1) ** power)
        return self._cut(scale(plain, 1 / self.ratio))

    def _power(self, exponent: int, first: Index, last: Index) -> Polynomial:
        """Of the change over the ratio, as a matrix whose indices the first metric moves."""
        total, row = single(), first
        for at in range(exponent):
            column = last if at == exponent - 1 else self._dummy(False)
            total = self._times(total, scale(self._at(self.change, row, column), 1 / self.ratio))
            row = flipped(column)
        return total

    def _at(self, value: Polynomial, *indices: Index) -> Polynomial:
        inner = [self._dummy(slot.up) for slot in self._slots]
        value = substitute(value, {a.name: b for a, b in zip(self._slots, inner, strict=True)})
        for own, wanted in zip(inner, indices, strict=True):
            if own.up == wanted.up and wanted.name not in {
                it.name for it in indices if it != wanted
            }:
                value = substitute(value, {own.name: wanted})
            else:
                mover = single(metric_factor(wanted, flipped(own), self._setting))
                value = multiply(mover, value, self._budget)
        return value

    def _connection(self, upper: Index, first: Index, second: Index) -> Polynomial:
        """The difference of the two connections."""
        lower = self._dummy(False)
        rows = ((first, lower, second, 1), (second, lower, first, 1), (lower, first, second, -1))
        slopes = (
            scale(self._plain_derivative(self._metric(one, other), along), sign * _HALF)
            for along, one, other, sign in rows
        )
        return self._times(self._metric(upper, flipped(lower)), sum(slopes, ()))

    def _curvature(self, upper: Index, lower: Index, first: Index, second: Index) -> Polynomial:
        """The difference of the two curvature tensors."""
        terms: Polynomial = ()
        for along, other, sign in ((first, second, 1), (second, first, -1)):
            dummy = self._dummy(False)
            slope = self._plain_derivative(self._connection(upper, other, lower), along)
            square = self._times(
                self._connection(upper, along, dummy),
                self._connection(flipped(dummy), other, lower),
            )
            terms += scale(slope + square, sign * self._sign)
        return terms

    def _moved(self, value: Polynomial, own: Index, wanted: Index) -> Polynomial:
        if own.up == wanted.up:
            return substitute(value, {own.name: wanted})
        return self._times(self._metric(wanted, flipped(own)), value)

    def _plain_derivative(self, polynomial: Polynomial, along: Index) -> Polynomial:
        operator = self._survey.connection(self._family).operator or self._survey.partial
        return derivative(
            polynomial, Derivative(operator or "", along), self._setting, self._budget
        )

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        return self._cut(multiply(left, right, self._budget))

    def _cut(self, polynomial: Polynomial) -> Polynomial:
        return self._accuracy().cut(polynomial) if self.change else polynomial

    def _dummy(self, up: bool) -> Index:
        return Index(f"#deformed {next(self._numbers)}", up, self._family)


def geometry_of(metric: str, setting: Setting) -> set[Key]:
    """The metric, its connection and curvature, and the tensors that they alone define."""
    keys = {(metric, 2)}
    for operator in (it for it in setting.operators if it.metric == metric):
        pairs = ((operator.curvature, 4), (operator.connection, 3))
        keys |= {(name, rank) for name, rank in pairs if name}
    survey = survey_of(setting)
    parts = {
        (it.name, it.rank): {
            key
            for value, factors in it.definition.value
            for key in (*map(key_of, factors), *((name, 0) for name in variables_of(value)))
            if key[1] or not survey.is_constant_symbol(key[0])
        }
        for it in setting.tensors
        if it.definition
        and not any(each.derivatives for term in it.definition.value for each in term.factors)
    }
    while more := {key for key, own in parts.items() if own and own <= keys} - keys:
        keys |= more
    return keys
