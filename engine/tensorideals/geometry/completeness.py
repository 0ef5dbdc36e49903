"""Where the translation into independent tensors may have lost a relation."""

from collections.abc import Collection, Iterable

from tensorideals.expressions import Factor, Polynomial
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.conditions import conditions_of
from tensorideals.geometry.spinors import has_level_pair, has_symplectic_index
from tensorideals.geometry.survey import PARITY_PREFIX, Key, Survey, key_of
from tensorideals.geometry.templates import Monomial
from tensorideals.geometry.work import Work
from tensorideals.scalars import RationalFunction, symbols_of
from tensorideals.setting import OperatorKind, Role


def is_plainly_complete(survey: Survey, polynomials: Iterable[Polynomial]) -> bool:
    """Sums over components are never written out, nor is a tensor read from a coefficient."""
    for polynomial in polynomials:
        for coefficient, factors in polynomial:
            if any(index.fixed for factor in factors for index in factor.indices):
                return False
            if survey.symplectic and any(_may_have_a_metric(survey, each) for each in factors):
                return False
            if isinstance(coefficient, RationalFunction):
                if any(name.startswith(PARITY_PREFIX) for name in symbols_of(coefficient)):
                    return False
                tensors = (survey.tensor(name, 0) for name in symbols_of(coefficient))
                if any(each and not each.constant for each in tensors):
                    return False
    return True


def is_translation_complete(work: Work, monomials: Collection[Monomial]) -> bool:
    factors = {key_of(factor): factor for monomial in monomials for factor in monomial}
    spellings: dict[tuple[Key, int], list[Entry]] = {}
    for factor in factors.values():
        entry = work.entry(factor)
        if not _is_understood(work.survey, entry, factor):
            return False
        spellings.setdefault((entry.base, entry.order), []).append(entry)
    return all(_are_unrelated(work.survey, entries) for entries in spellings.values()) and all(
        _has_known_volume_forms(work.survey, monomial) for monomial in monomials
    )


def are_spinors_complete(work: Work, monomials: Collection[Monomial]) -> bool:
    """Conditions are not traced with an antisymmetric metric, nor matched with odd products.

    Nor does that metric move the indices of an undeclared tensor, though its author may.
    """
    survey = work.survey
    factors = {factor for monomial in monomials for factor in monomial}
    entries = [work.entry(factor) for factor in factors]
    has_odd = any(_has_odd_operator(survey, entry) for entry in entries)
    if not (survey.symplectic or has_odd):
        return True
    bases = {entry.base for entry in entries}
    for condition in conditions_of(work.setting):
        stated = [factor for term in condition.polynomial for factor in term.factors]
        is_odd = has_odd or any(survey.is_odd(d) for each in stated for d in each.derivatives)
        is_reached = not condition.orders or not bases.isdisjoint(condition.orders)
        if is_reached and (is_odd or has_symplectic_index(survey, [*factors, *stated])):
            return False
    undeclared = (each for each in factors if survey.tensor(*work.entry(each).base) is None)
    if has_symplectic_index(survey, (each for each in undeclared if work.entry(each).base[1])):
        return False
    return not any(has_level_pair(survey, monomial) for monomial in monomials) and not any(
        _mixes_partials(survey, entry) or _is_spinor_metric_elsewhere(survey, entry.base)
        for entry in entries
        if entry.kind is Kind.RIGID
    )


def _may_have_a_metric(survey: Survey, factor: Factor) -> bool:
    """Whether it looks like a conjugate spinor, or its metric, which the author did not declare."""
    if _is_spinor_metric_elsewhere(survey, key_of(factor)) and not survey.volume_family(factor):
        return True
    return any(
        survey.setting.family(family).dimension is None
        for family in {index.family for index in factor.indices} & survey.spinor
        if family not in survey.symplectic
    )


def _is_spinor_metric_elsewhere(survey: Survey, key: Key) -> bool:
    return any(key == (metric.name, 2) for metric in survey.symplectic.values())


def _has_odd_operator(survey: Survey, entry: Entry) -> bool:
    return any(
        survey.operators[it].anticommuting for it in {*entry.operators} & {*survey.operators}
    )


def _mixes_partials(survey: Survey, entry: Entry) -> bool:
    """Those by odd coordinates may well commute or anticommute with those of another name."""
    operators = [survey.operators[it] for it in entry.operators if it in survey.operators]
    partials = {it for it in operators if it.kind is OperatorKind.PARTIAL}
    return len(partials) > 1 and any(it.anticommuting for it in partials)


def _is_understood(survey: Survey, entry: Entry, factor: Factor) -> bool:
    tensor = survey.tensor(*entry.base)
    if entry.kind in (Kind.CURVATURE, Kind.CHRISTOFFEL):
        return not survey.metric(entry.tensor.family).constant
    if tensor is None and entry.base[1]:
        return True
    if tensor is not None and entry.order and (tensor.constant or tensor.role is not Role.PLAIN):
        return False
    if entry.kind is not Kind.RIGID:
        # A definition that is still here was written for indices of another family.
        return tensor is None or tensor.definition is None
    if entry.base in survey.implied or (
        tensor and (tensor.definition or tensor.role is not Role.PLAIN)
    ):
        return False
    kinds = _kinds(survey, entry)
    if OperatorKind.LEVI_CIVITA in kinds:
        return entry.order == 1
    return OperatorKind.PARTIAL not in kinds or not any(entry.raised[: entry.order])


def _are_unrelated(survey: Survey, entries: list[Entry]) -> bool:
    """Whether these spellings of one tensor with equally many derivatives are independent."""
    base = entries[0].base
    if len(entries) == 1 or (survey.tensor(*base) is None and base[1]):
        return True
    if len({entry.operators for entry in entries}) < len(entries):
        return False
    return all(
        entry.kind is Kind.RIGID and OperatorKind.LEVI_CIVITA not in _kinds(survey, entry)
        for entry in entries
    )


def _kinds(survey: Survey, entry: Entry) -> set[OperatorKind]:
    return {survey.operators[name].kind for name in entry.operators if name in survey.operators}


def _has_known_volume_forms(survey: Survey, monomial: Monomial) -> bool:
    families = [
        survey.volume_family(factor)
        for factor in monomial
        if (tensor := survey.tensor(*key_of(factor))) and tensor.role is Role.EPSILON
    ]
    return None not in families and len(set(families)) == len(families)
