"""A linear map whose kernel is the divergences.

An integrand of degree k in a field equals, up to a divergence, that field times its Euler operator
over k. Where no field has a degree, the Euler operators themselves must vanish. That of the metric
vanishes for topological terms too, but then only in one dimension.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.densities import DETERMINANT, single, with_values
from tensorideals.calculus.parts import IsIntegrated, by_parts, everywhere, probed
from tensorideals.deduction import Deduction, Premises
from tensorideals.deduction.elimination import as_factors, spelled
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Polynomial, Term
from tensorideals.geometry.conditions import conditions_of
from tensorideals.geometry.definitions import without_definitions
from tensorideals.geometry.dimensions import resolved
from tensorideals.geometry.survey import Key, key_of, keys_in, survey_of
from tensorideals.polynomials import scale
from tensorideals.scalars import (
    Composite,
    Scalar,
    denominator_terms,
    from_terms,
    numerator_terms,
    substituted,
    symbol,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Role, Setting

Degrees = dict[Key, int | None]


class Divergences:
    """For some integrands and their parts. Fields in `first` are the best to move derivatives off.

    `premises` also know the tensors that `reduced` brings in. If `is_complete` is false, a
    divergence may not be mapped to zero.
    """

    def __init__(
        self,
        integrands: Sequence[Polynomial],
        premises: Premises,
        budget: Budget,
        is_integrated: IsIntegrated = everywhere,
        first: Collection[str] = (),
    ) -> None:
        self.premises = premises
        self.is_complete = True
        self._budget, self._is_integrated, self._first = budget, is_integrated, first
        self._survey = survey_of(premises.setting)
        self._constrained = _constrained(premises, budget)
        degrees = [self._degrees(term) for each in integrands for term in self._terms(each)]
        self._ungraded = {key for each in degrees for key, it in each.items() if it is None}

    def reduced(self, integrand: Polynomial) -> Polynomial:
        pieces, rest = self._split(integrand)
        terms: list[Term] = []
        for (field, degree), piece in pieces.items():
            self.is_complete &= field not in self._constrained
            terms += self._by_degree(tuple(piece), field, degree)
        fields = sorted({key for term in rest for key in self._degrees(term)} & self._ungraded)
        if not self._constrained.isdisjoint(fields):
            self.is_complete = False
            return (*terms, *rest)
        for field in fields:
            terms += self._euler(tuple(rest), field)
        return (*terms, *self._frozen(self._of_geometry(self._frozen(rest))))

    def may_be_topological(self, integrand: Polynomial) -> bool:
        """Whether its part without fields owes it to the dimension that it is mapped to zero."""
        geometric = self._frozen(self._split(integrand)[1])
        if not geometric or Deduction(geometric, self.premises, self._budget).holds:
            return False
        if any(self._survey.volume_family(it) is not None for _, each in geometric for it in each):
            return True
        image = self._frozen(self._of_geometry(geometric))
        setting = self.premises.setting
        families = tuple(replace(family, dimension=None) for family in setting.families)
        general = replace(self.premises, setting=replace(setting, families=families))
        return families != setting.families and not Deduction(image, general, self._budget).holds

    def _split(self, integrand: Polynomial) -> tuple[dict[tuple[Key, int], list[Term]], list[Term]]:
        pieces: dict[tuple[Key, int], list[Term]] = {}
        rest: list[Term] = []
        for term in self._terms(integrand):
            graded = [
                (key[0] not in self._first, key in self._constrained, abs(degree), key, degree)
                for key, degree in self._degrees(term).items()
                if degree and key not in self._ungraded
            ]
            (pieces.setdefault(min(graded)[3:], []) if graded else rest).append(term)
        return pieces, rest

    def _terms(self, integrand: Polynomial) -> Iterator[Term]:
        """With one product of symbols above the line, and no definition that hides a field."""
        setting = self.premises.setting
        for term in spelled(integrand, setting, self._budget):
            names = {*variables_of(term.coefficient), *(factor.name for factor in term.factors)}
            if not names.isdisjoint(self._first):
                yield term
                continue
            defined = [it for it in symbols_of(term.coefficient) if self._hidden_in((it, 0))]
            whole = as_factors((term,), defined)
            if any(self._hidden_in(key_of(it)) for _, factors in whole for it in factors):
                whole = without_definitions(whole, setting, self._budget)
            for coefficient, factors in whole:
                bottom = from_terms(denominator_terms(coefficient))
                for each in numerator_terms(coefficient):
                    yield Term(from_terms((each,)) / bottom, factors)

    def _is_field(self, key: Key) -> bool:
        tensor = self._survey.tensor(*key)
        if key[0].startswith(DETERMINANT) or key in self._survey.implied:
            return False
        if tensor is None:
            return bool(key[1]) or not self._survey.is_constant_symbol(key[0])
        return tensor.role is Role.PLAIN and not (tensor.constant or tensor.definition)

    def _hidden_in(self, key: Key) -> set[Key]:
        """The fields in a definition."""
        tensor = self._survey.tensor(*key)
        keys = keys_in(tensor.definition.value) if tensor and tensor.definition else set()
        return {
            it
            for each in keys
            for it in ([each] if self._is_field(each) else self._hidden_in(each))
        }

    def _degrees(self, term: Term) -> Degrees:
        degrees: Degrees = {}
        for key in map(key_of, term.factors):
            degrees[key] = (degrees.get(key) or 0) + 1
        for name in symbols_of(term.coefficient):
            top, bottom = (
                {dict(powers).get(name, 0) for _, powers in side(term.coefficient)}
                for side in (numerator_terms, denominator_terms)
            )
            before = degrees.get((name, 0), 0)
            is_graded = len(top) == len(bottom) == 1 and before is not None
            degrees[name, 0] = (before or 0) + top.pop() - bottom.pop() if is_graded else None
        names = [name for name in symbols_of(term.coefficient) if isinstance(name, Composite)]
        inside = {(it, 0) for name in names for it in name.slopes()}
        hidden = {it for key in (*degrees, *inside) for it in self._hidden_in(key)}
        degrees.update(dict.fromkeys(inside | hidden))
        return {
            key: it for key, it in degrees.items() if self._is_field(key) and key[0] not in names
        }

    def _by_degree(self, piece: Polynomial, field: Key, degree: int) -> Polynomial:
        setting = self.premises.setting
        if degree == 1 and all(self._stands_once(term, field) for term in piece):
            return by_parts(piece, field, setting, self._budget, self._is_integrated)
        change, probe, wider = probed(piece, field, setting, self._budget)
        moved = by_parts(change, probe, wider, self._budget, self._is_integrated)
        values: dict[str, Scalar] = {probe[0]: symbol(field[0])}
        moved = tuple(Term(substituted(value, values), factors) for value, factors in moved)

        def own(factor: Factor) -> Polynomial | None:
            return single(factor._replace(name=field[0])) if key_of(factor) == probe else None

        return scale(with_values(moved, own), Fraction(1, degree))

    def _stands_once(self, term: Term, field: Key) -> bool:
        count = sum(key_of(factor) == field for factor in term.factors)
        return count == 0 or (count == 1 and field[0] not in symbols_of(term.coefficient))

    def _euler(self, integrand: Polynomial, field: Key) -> Polynomial:
        change, probe, wider = probed(integrand, field, self.premises.setting, self._budget)
        self.premises = replace(self.premises, setting=wider)
        return by_parts(change, probe, wider, self._budget, self._is_integrated)

    def _frozen(self, terms: Iterable[Term]) -> Polynomial:
        """What is left where the fields without a degree are constant scalars, or vanish."""
        return tuple(it for it in terms if self._ungraded.isdisjoint(map(key_of, it.factors)))

    def _of_geometry(self, integrand: Polynomial) -> Polynomial:
        survey = self._survey
        connection = survey.connection(DEFAULT_FAMILY)
        if not integrand or survey.is_flat(DEFAULT_FAMILY) or connection.operator is None:
            return integrand
        if not self._constrained.isdisjoint(survey.implied):
            self.is_complete = False
            return integrand
        return self._euler(integrand, (survey.metric(DEFAULT_FAMILY).name, 2))


def _constrained(premises: Premises, budget: Budget) -> set[Key]:
    setting: Setting = premises.setting
    keys = {
        key
        for it in premises.equations
        for key in keys_in(without_definitions(it, setting, budget))
    }
    try:
        conditions = [it for it in conditions_of(resolved(setting)) if it.polynomial]
    except LimitError:
        return keys | {(it.name, it.rank) for it in setting.tensors if it.conditions}
    return keys | {key for condition in conditions for key in condition.orders}
