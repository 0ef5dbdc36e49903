"""From the author's factors to polynomials in the tensors of the extended setting."""

from collections.abc import Collection, Iterable

from tensorideals.budget import LimitError
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.definitions import value_of
from tensorideals.geometry.jets import Calculus
from tensorideals.geometry.metrics import absorbed, without_volume_pairs
from tensorideals.geometry.rigid import rigid
from tensorideals.geometry.spinors import as_form, with_fields_lowered
from tensorideals.geometry.survey import Key, Survey, key_of
from tensorideals.geometry.templates import (
    ONE,
    collected,
    merged,
    pattern_of,
    place,
    product,
    uncontracted,
)
from tensorideals.geometry.work import Work
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.setting import Commutation, Role, Tensor

MAX_COVARIANT_ORDER = 20
LEAST_ORDER_KEPT = 3

_CHEAP_RANK = 3


class Translator:
    """`covariant` says which partial derivatives are written with covariant ones; None means all.

    That is exact but long, so it is kept for the tensors and orders that need it. With
    `keeps_order`, many covariant derivatives on one tensor are left for `reordering`.
    """

    def __init__(
        self,
        work: Work,
        covariant: frozenset[tuple[Key, int]] | None = None,
        keeps_order: bool = False,
    ) -> None:
        self.work = work
        self.covariant = covariant
        self.keeps_order = keeps_order

    def polynomial(self, terms: Iterable[Term]) -> Polynomial:
        work = self.work
        results: list[Term] = []
        for coefficient, factors in terms:
            results += product(work, coefficient, map(self.factor, factors))
        return finished(work, results)

    def factor(self, factor: Factor) -> list[Term]:
        work = self.work
        work.budget.spend(10)
        tensor = work.survey.tensor(*key_of(factor))
        if tensor is None or tensor.definition is None:
            return self.undefined(factor)
        pattern, filling = pattern_of(factor)

        def compute() -> Polynomial:
            terms: list[Term] = []
            for coefficient, factors in value_of(work, pattern):
                terms += product(work, coefficient, map(self.undefined, factors))
            return collected(work, finished(work, terms))

        key = ("defined", pattern, self.covariant, self.keeps_order)
        return place(work, work.recall(key, compute), filling)

    def undefined(self, factor: Factor) -> list[Term]:
        work, survey = self.work, self.work.survey
        if not factor.derivatives:
            return [self._underived(factor)]
        if work.leading and _is_coordinate_jet(survey, factor):
            # A basis leaves the heights open, and at mixed ones the metric would be a delta.
            lowered = with_slots(factor, [index._replace(up=False) for index in slots_of(factor)])
            return [Term(ONE, (Factor(rigid(work, lowered).factors[0].name, slots_of(factor)),))]
        if survey.is_constant(factor, factor.derivatives[-1]):
            return []
        family = jet_family(survey, factor)
        if family is None or self._keeps_partials(factor):
            return [rigid(work, factor)]
        if len(factor.derivatives) > MAX_COVARIANT_ORDER:
            raise LimitError(f"a tensor stands under more than {MAX_COVARIANT_ORDER} derivatives")
        calculus = Calculus(work, survey.connection(family))
        if (
            self.keeps_order
            and len(factor.derivatives) >= LEAST_ORDER_KEPT
            and not any(map(survey.is_partial, factor.derivatives))
            and (base := self._base(factor)).kind is not Kind.CHRISTOFFEL
        ):
            name = calculus.ordered(base, len(factor.derivatives)).tensor.name
            return [Term(ONE, (Factor(name, slots_of(factor)),))]
        return self._in_jets(calculus, factor)

    def _base(self, factor: Factor) -> Entry:
        """The field under the derivatives, which may be a scalar symbol."""
        if self.work.survey.tensor(*key_of(factor)) is None:
            return self.work.catalogue.add(
                Entry(Tensor(factor.name, 0), Kind.FIELD, key_of(factor))
            )
        return self.work.entry(self.work.field(factor))

    def _keeps_partials(self, factor: Factor) -> bool:
        if not any(map(self.work.survey.is_partial, factor.derivatives)):
            return False
        spelling = (key_of(factor), len(factor.derivatives))
        return self.covariant is not None and spelling not in self.covariant

    def _underived(self, factor: Factor) -> Term:
        work = self.work
        tensor = work.survey.tensor(*key_of(factor))
        if work.survey.acts_as_metric(factor):
            return Term(ONE, (work.metric(*factor.indices),))
        if work.survey.spinor_metric(factor):
            return as_form(work, factor) or rigid(work, factor)
        if tensor is None or tensor.role in (Role.METRIC, Role.KRONECKER):
            return rigid(work, factor)
        return Term(ONE, (work.field(factor),))

    def _in_jets(self, calculus: Calculus, factor: Factor) -> list[Term]:
        work = self.work
        if not factor.derivatives:
            return [self._underived(factor)]
        pattern, filling = pattern_of(factor)
        outer = pattern.derivatives[0]
        inner = pattern._replace(derivatives=pattern.derivatives[1:])

        def compute() -> Polynomial:
            if not inner.derivatives and work.survey.tensor(*key_of(inner)) is None:
                gradient = Factor(calculus.jet(self._base(inner), 1).tensor.name, (outer.along,))
                return (Term(ONE, (gradient,)),)
            terms = self._in_jets(calculus, inner)
            if work.survey.is_partial(outer):
                slots = slots_of(inner)
                terms = calculus.partial(
                    terms, outer.along, [slots[at] for at in uncontracted(slots)]
                )
            else:
                terms = calculus.covariant(terms, outer.along)
            return collected(work, absorbed(work, terms))

        return place(work, work.recall(("jets", pattern), compute), filling)


def finished(work: Work, terms: Iterable[Term]) -> Polynomial:
    """The sum without contracted metrics or pairs of volume forms, and with spinors lowered."""
    plain = without_volume_pairs(work, absorbed(work, terms))
    return merged(work, with_fields_lowered(work, plain))


def jet_family(survey: Survey, factor: Factor) -> str | None:
    """The family whose connection describes all derivatives of the factor, if there is one.

    A tensor that does not commute, or has indices of another family, may feel another connection.
    """
    family = factor.derivatives[0].along.family
    if family in survey.spinor or any(index.family != family for index in slots_of(factor)):
        return None
    tensor = survey.tensor(*key_of(factor))
    if tensor is None and factor.indices:
        return None
    if tensor is not None:
        if tensor.commutation is not Commutation.COMMUTING or tensor.role is Role.KRONECKER:
            return None
        if tensor.role is Role.METRIC and not survey.acts_as_metric(factor):
            return None
    is_curved = not survey.is_flat(family)
    for derivative in factor.derivatives:
        is_coordinate = is_curved and derivative.operator == survey.partial
        if not is_coordinate and not survey.is_levi_civita(derivative, family):
            return None
    return None if _has_level_pair_under_partial(survey, factor) else family


def _is_coordinate_jet(survey: Survey, factor: Factor) -> bool:
    """Whether it is a partial of the metric or its connection, whose tail has no more factors."""
    family = jet_family(survey, factor)
    if family is None or not survey.is_partial(factor.derivatives[-1]):
        return False
    return key_of(factor) == (survey.connection(family).christoffel, 3) or survey.acts_as_metric(
        factor
    )


def _has_level_pair_under_partial(survey: Survey, factor: Factor) -> bool:
    """Such a pair may be a trace with the metric or a plain sum, and their derivatives differ."""
    depths = [at for at, each in enumerate(factor.derivatives) if survey.is_partial(each)]
    inner = (
        [index for index in slots_of(factor)[depths[0] + 1 :] if not index.fixed] if depths else []
    )
    return len(set(inner)) < len(inner)


def needing_covariance(
    survey: Survey, factors: Collection[Factor], constrained: Collection[Key], uniform: bool
) -> frozenset[tuple[Key, int]]:
    """The tensors and orders whose partial derivatives can be related to anything else.

    The partial derivatives of a free field, at one pattern of heights, can take any values.
    With `uniform`, mixed heights are no reason to bring in Christoffel symbols.
    """
    derived = [
        each for each in factors if each.derivatives and jet_family(survey, each) is not None
    ]
    partials = [each for each in derived if any(map(survey.is_partial, each.derivatives))]
    if not partials:
        return frozenset()
    geometric = {key_of(each) for each in partials if _is_geometric(survey, each)}
    christoffels = {(each.christoffel, 3) for each in survey.connections}
    has_christoffel = bool(geometric) or any(key_of(each) in christoffels for each in factors)
    highest: dict[Key, int] = {}
    heights: dict[tuple[Key, int], tuple[bool, ...]] = {}
    for factor in derived:
        key, order = key_of(factor), len(factor.derivatives)
        pattern = tuple(index.up for index in slots_of(factor)[1:])
        is_mixed = heights.setdefault((key, order), pattern) != pattern or any(pattern[: order - 1])
        # Mixed heights alone mostly mark a flat space that was not declared, so spend little.
        is_cheap = order == 1 or len(pattern) < _CHEAP_RANK
        if (
            key in geometric
            or key in constrained
            or not all(map(survey.is_partial, factor.derivatives))
            or (is_mixed and (has_christoffel or (is_cheap and not uniform)))
        ):
            highest[key] = max(order, highest.get(key, 0))
    spellings = {(key_of(each), len(each.derivatives)) for each in partials}
    return frozenset((key, order) for key, order in spellings if order <= highest.get(key, 0))


def _is_geometric(survey: Survey, factor: Factor) -> bool:
    tensor = survey.tensor(*key_of(factor))
    return key_of(factor) in survey.implied or (
        tensor is not None and tensor.role is not Role.PLAIN
    )
