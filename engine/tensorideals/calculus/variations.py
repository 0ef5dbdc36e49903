"""First variations, with those of the metric, its determinant, connection and curvature."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.densities import DETERMINANT, derivative, single
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.definitions import defined_value
from tensorideals.geometry.survey import Key, key_of
from tensorideals.geometry.work import Work
from tensorideals.polynomials import (
    flipped,
    multiply,
    number_dummies,
    scale,
    slots_of,
    substitute,
    with_slots,
)
from tensorideals.scalars import gradient, symbol
from tensorideals.setting import Commutation, Role, Setting

Heights = tuple[bool, ...]
_HALF = Fraction(1, 2)
_STEPS_PER_TERM = 25


class Variation(NamedTuple):
    """`name_of` gives the tensor that is a field's variation, or None if the field is held fixed.

    That is meant with lower indices, unless the field has other `heights`. At the rest, the
    variation of the metric comes in. A field with a definition varies as its value does.
    """

    name_of: Callable[[Key], str | None]
    heights: Mapping[Key, Heights] = {}


def vary(
    polynomial: Polynomial, variation: Variation, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """The variation of a scalar field is a symbol. Those of tensors must be in the setting."""
    change = _Varier(variation, Work(setting, budget or Budget())).polynomial(polynomial)
    return tuple(map(number_dummies, change))  # Another `Work` would make up the same indices.


class _Varier:
    def __init__(self, variation: Variation, work: Work) -> None:
        self._variation = variation
        self._work = work
        self._survey = work.survey
        self._numbers = count()
        self._known: dict[Factor, Polynomial] = {}

    def polynomial(self, polynomial: Polynomial) -> Polynomial:
        budget = self._work.budget
        terms: list[Term] = []
        for coefficient, factors in map(self._staggered, polynomial):
            for name, slope in gradient(coefficient, lambda _: True).items():
                terms += multiply(self._factor(Factor(name)), (Term(slope, factors),), budget)
            for at, factor in enumerate(factors):
                if change := self._factor(factor):
                    start = multiply((Term(coefficient, factors[:at]),), change, budget)
                    terms += multiply(start, single(*factors[at + 1 :]), budget)
        budget.spend(_STEPS_PER_TERM * len(terms))
        return tuple(terms)

    def _staggered(self, term: Term) -> Term:
        """A pair at one height is contracted by a metric, which varies too."""
        seen: set[Index] = set()
        factors = []
        for factor in term.factors:
            slots = []
            for index in slots_of(factor):
                is_level = index in seen and not index.fixed and self._metric_change(index.family)
                seen.add(index)
                slots.append(index._replace(up=not index.up) if is_level else index)
            factors.append(with_slots(factor, slots))
        return Term(term.coefficient, tuple(factors))

    def _factor(self, factor: Factor) -> Polynomial:
        slots = slots_of(factor)
        # A trace of a defined tensor is often much shorter than the tensor.
        names = [it.name if not it.fixed else at for at, it in enumerate(slots)]
        marks = [
            Index(f"@{names.index(names[at])}", it.up, it.family) for at, it in enumerate(slots)
        ]
        if not self._is_defined(factor) or factor.derivatives:
            marks = [Index(f"@{at}", it.up, it.family) for at, it in enumerate(slots)]
        pattern = with_slots(factor, marks)
        if pattern not in self._known:
            self._known[pattern] = (self._derived if factor.derivatives else self._plain)(pattern)
        pairs = zip(marks, slots, strict=True)
        filling = {
            it.name: index for it, index in pairs if [m.name for m in marks].count(it.name) < 2
        }
        return substitute(self._known[pattern], filling)

    def _is_defined(self, factor: Factor) -> bool:
        tensor = self._survey.tensor(*key_of(factor))
        return bool(tensor and tensor.definition) and not self._variation.name_of(key_of(factor))

    def _derived(self, factor: Factor) -> Polynomial:
        outer, inner = factor.derivatives[0], factor._replace(derivatives=factor.derivatives[1:])
        terms = derivative(self._factor(inner), outer, self._work.setting, self._work.budget)
        family = outer.along.family
        if not self._metric_change(family):
            return terms
        if self._survey.is_levi_civita(outer, family):
            for at, slot in enumerate(slots := slots_of(inner)):
                if slot.family == family:
                    dummy = self._dummy(slot)
                    moved = with_slots(inner, (*slots[:at], dummy, *slots[at + 1 :]))
                    upper, lower = (slot, flipped(dummy)) if slot.up else (flipped(dummy), slot)
                    change = multiply(self._christoffel(upper, outer.along, lower), single(moved))
                    terms += change if slot.up else scale(change, -1)
        return terms + self._through_metric(factor, [False])

    def _plain(self, factor: Factor) -> Polynomial:
        key, survey, indices = key_of(factor), self._survey, factor.indices
        if factor.name.startswith(DETERMINANT):
            metric = survey.tensor(factor.name.removeprefix(DETERMINANT), 2)
            return scale(self._trace(metric.family), symbol(factor.name)) if metric else ()
        tensor = survey.tensor(*key)
        if tensor and tensor.definition and not indices and self._is_defined(factor):
            return self.polynomial(tensor.definition.value)  # Its factors need not be spelled out.
        if self._is_defined(factor):
            value = tuple(defined_value(self._work, factor))
            if value == single(factor):
                raise LimitError(f"`{factor.name}` is defined for other indices than these")
            return self.polynomial(value)
        if tensor and tensor.role is Role.KRONECKER:
            return ()
        if key in survey.implied:
            natural = [True] + [False] * (len(indices) - 1)
            return self._geometric(factor) + self._through_metric(factor, natural)
        if tensor and tensor.role is Role.EPSILON and not tensor.constant:
            change = multiply(scale(self._trace(tensor.family), _HALF), single(factor))
        elif survey.acts_as_metric(factor) and indices[0].up == indices[1].up:
            return scale(self._of_metric(*indices), -1 if indices[0].up else 1)
        elif survey.acts_as_metric(factor):
            return ()
        elif (name := self._variation.name_of(key)) is None:
            change = ()
        elif indices or (tensor and tensor.commutation is not Commutation.COMMUTING):
            change = single(Factor(name, indices))
        else:
            change = (Term(symbol(name), ()),)
        natural = list(self._variation.heights.get(key, [False] * len(indices)))
        return change + self._through_metric(factor, natural)

    def _through_metric(self, factor: Factor, natural: Sequence[bool]) -> Polynomial:
        """The change of the metrics that have moved the first slots from their natural heights."""
        slots, terms = slots_of(factor), list[Term]()
        for at, (slot, up) in enumerate(zip(slots, natural, strict=False)):
            if slot.up != up and (metric := self._metric_change(slot.family)):
                dummy = self._dummy(slot)._replace(up=up)
                moved = with_slots(factor, (*slots[:at], dummy, *slots[at + 1 :]))
                change = Factor(metric, (slot, flipped(dummy)))
                terms.append(Term(Fraction(-1 if slot.up else 1), (change, moved)))
        return tuple(terms)

    def _geometric(self, factor: Factor) -> Polynomial:
        """The Christoffel symbol, or the curvature by Palatini's identity."""
        if len(factor.indices) == 3:
            return self._christoffel(*factor.indices)
        upper, lower, first, second = factor.indices
        connection = self._survey.connection(upper.family)
        terms: Polynomial = ()
        for along, other, sign in ((first, second, 1), (second, first, -1)):
            change = scale(self._christoffel(upper, other, lower), sign * connection.sign)
            covariant = Derivative(connection.operator or "", along)
            terms += derivative(change, covariant, self._work.setting, self._work.budget)
        return terms

    def _christoffel(self, upper: Index, first: Index, second: Index) -> Polynomial:
        metric = self._metric_change(upper.family)
        operator = self._survey.connection(upper.family).operator
        if not (metric and operator):
            return ()
        rows = (
            (first, upper, second, _HALF),
            (second, upper, first, _HALF),
            (upper, first, second, -_HALF),
        )
        return tuple(
            Term(weight, (Factor(metric, (one, other), (Derivative(operator, along),)),))
            for along, one, other, weight in rows
        )

    def _of_metric(self, first: Index, second: Index) -> Polynomial:
        metric = self._metric_change(first.family)
        return single(Factor(metric, (first, second))) if metric else ()

    def _trace(self, family: str) -> Polynomial:
        dummy = self._dummy(Index("", True, family))
        return self._of_metric(dummy, flipped(dummy))

    def _metric_change(self, family: str) -> str | None:
        if self._survey.is_flat(family) or self._survey.metric(family).name.startswith("#"):
            return None
        return self._variation.name_of((self._survey.metric(family).name, 2))

    def _dummy(self, like: Index) -> Index:
        return Index(f"#varied {next(self._numbers)}", like.up, like.family)
