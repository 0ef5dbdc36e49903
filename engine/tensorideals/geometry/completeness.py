"""Where the translation into independent tensors may have lost a relation."""

from collections.abc import Collection, Iterable

from tensorideals.expressions import Factor, Polynomial
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.survey import Key, Survey, key_of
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
            if isinstance(coefficient, RationalFunction):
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


def _is_understood(survey: Survey, entry: Entry, factor: Factor) -> bool:
    tensor = survey.tensor(*entry.base)
    if entry.kind in (Kind.CURVATURE, Kind.CHRISTOFFEL):
        return not survey.metric(entry.tensor.family).constant
    if tensor is None and entry.base[1]:
        return True
    if tensor is not None and entry.order and (tensor.constant or tensor.role is not Role.PLAIN):
        return False
    if entry.kind is not Kind.RIGID:
        return True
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
