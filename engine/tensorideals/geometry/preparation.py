"""From polynomials with metrics, definitions and derivatives to ones with slot symmetries only."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index, Polynomial
from tensorideals.geometry.catalogue import Entry
from tensorideals.geometry.completeness import (
    are_spinors_complete,
    is_plainly_complete,
    is_translation_complete,
)
from tensorideals.geometry.conditions import conditions_of, core_of, is_special
from tensorideals.geometry.definitions import value_of
from tensorideals.geometry.dimensions import dimension_values, resolved, with_values
from tensorideals.geometry.plans import own_conditions
from tensorideals.geometry.reordering import reordered
from tensorideals.geometry.shortcuts import fitted_to
from tensorideals.geometry.spinors import has_symplectic_index, with_free_indices_at
from tensorideals.geometry.survey import Key, Survey, key_of, survey_of
from tensorideals.geometry.templates import Monomial, pattern_of
from tensorideals.geometry.translation import LEAST_ORDER_KEPT, Translator, needing_covariance
from tensorideals.geometry.work import Work
from tensorideals.geometry.zeros import zeros_for
from tensorideals.polynomials import with_families
from tensorideals.setting import Role, Setting


class Prepared(NamedTuple):
    """Polynomials without derivatives that have the same linear relations, modulo `zeros`.

    In `setting`, each metric has only free or fixed indices, a volume form is any antisymmetric
    tensor, and conditions hold no derivative. If `decisive` is false, there may be more relations.
    `origins` says what the tensors of `setting` stand for in `declared`. The free indices of
    a family with an antisymmetric metric are all raised.
    """

    polynomials: Sequence[Polynomial]
    zeros: tuple[Polynomial, ...]
    setting: Setting
    decisive: bool
    declared: Setting
    origins: Mapping[Key, Entry] | None = None


def prepare(
    polynomials: Sequence[Polynomial],
    setting: Setting,
    budget: Budget | None = None,
    leading: bool = False,
    uniform: bool = False,
) -> Prepared:
    """With `leading`, derivatives commute: relations then hold up to terms with more factors.

    With `uniform`, no short cut is taken that depends on which other terms are in the question.
    """
    budget = budget or Budget()
    survey = survey_of(setting)
    if setting.index_families:
        polynomials = [with_families(each, dict(setting.index_families)) for each in polynomials]
    if survey.symplectic:
        polynomials = [with_free_indices_at(survey, each, up=True) for each in polynomials]
    factors = {factor: None for each in polynomials for term in each for factor in term.factors}
    budget.spend(len(factors))
    if not _has_geometry(survey, factors) and not (uniform and _knows_geometry(setting)):
        return Prepared(polynomials, (), setting, is_plainly_complete(survey, polynomials), setting)
    setting, dimensions = resolved(setting), dimension_values(setting)
    with suppress(ZeroDivisionError):
        polynomials = [with_values(polynomial, dimensions) for polynomial in polynomials]
    fitted = fitted_to(factors, setting, budget, keeps_definitions=uniform)
    work = Work(fitted, budget, leading)
    translated = _translated(work, polynomials, factors, uniform)
    zeros = zeros_for(work, monomials_of(translated))
    monomials = monomials_of(translated + zeros.polynomials)
    decisive = (
        zeros.is_complete
        and is_plainly_complete(survey, translated)
        and is_translation_complete(work, monomials)
        and are_spinors_complete(work, monomials)
    )
    return Prepared(
        translated,
        zeros.polynomials,
        extended_setting(work, monomials),
        decisive,
        fitted,
        work.catalogue,
    )


def is_decisive(
    polynomials: Sequence[Polynomial], setting: Setting, budget: Budget | None = None
) -> bool:
    """Whether every relation among the polynomials that the setting implies will be found."""
    try:
        return prepare(polynomials, setting, budget).decisive
    except LimitError:
        return False


def _has_geometry(survey: Survey, factors: Collection[Factor]) -> bool:
    if any(factor.derivatives for factor in factors) or has_symplectic_index(survey, factors):
        return True
    keys = {(factor.name, len(factor.indices)) for factor in factors}
    for key in keys:
        tensor = survey.setting.tensor(*key)
        if tensor is None:
            if key in survey.implied:
                return True
        elif is_special(tensor):
            return True
    core = core_of(survey.setting)
    if not any(core.tensor(*key) for key in keys):
        return False
    conditions = conditions_of(resolved(survey.setting))
    return any(not keys.isdisjoint(condition.orders) for condition in conditions)


def _knows_geometry(setting: Setting) -> bool:
    return any(map(is_special, setting.tensors))


def monomials_of(polynomials: Iterable[Polynomial]) -> list[Monomial]:
    return list({term.factors: None for polynomial in polynomials for term in polynomial})


def _translated(
    work: Work, polynomials: Sequence[Polynomial], factors: Iterable[Factor], uniform: bool
) -> tuple[Polynomial, ...]:
    patterns = {pattern_of(factor)[0]: None for factor in factors}
    values = (term for pattern in patterns for term in value_of(work, pattern))
    spelled = {factor: None for term in values for factor in term.factors}
    work.budget.spend(15 * len(spelled))
    constrained = {key for condition in conditions_of(work.setting) for key in condition.orders}
    covariant = needing_covariance(work.survey, spelled, constrained, uniform)
    if uniform and not any(each.connection for each in work.setting.operators):
        # Nothing could be written back that holds a Christoffel symbol without a name.
        covariant = frozenset()
    if (
        any(len(factor.derivatives) >= LEAST_ORDER_KEPT for factor in spelled)
        and constrained.isdisjoint([*map(key_of, spelled), *work.survey.implied])
        and not (work.leading or uniform)
    ):
        translator = Translator(work, covariant, keeps_order=True)
        results = reordered(translator, [translator.polynomial(each) for each in polynomials])
        if results is not None:
            return tuple(results)
    return tuple(map(Translator(work, covariant).polynomial, polynomials))


def extended_setting(work: Work, monomials: Sequence[Monomial]) -> Setting:
    """The setting of the monomials, with the conditions that random samples can obey."""
    setting = work.setting
    examples = {key_of(factor): factor for monomial in monomials for factor in monomial}
    conditions = {key: own_conditions(work, factor)[0] for key, factor in examples.items()}
    families = {index.family for factor in examples.values() for index in factor.indices}
    keys = set(examples)
    for family in families:
        index = Index("", False, family)
        if conditions_of(work.setting) or _can_write_metric(setting, family):
            keys.add(key_of(work.metric(index, index)))
    tensors = tuple(
        replace(tensor, conditions=tuple(own)) if (own := conditions.get(key)) else tensor
        for key, tensor in zip(sorted(keys), work.catalogue.tensors(keys), strict=True)
    )
    return Setting(tensors, setting.families)


def _can_write_metric(setting: Setting, family: str) -> bool:
    return any(
        tensor.role is Role.KRONECKER or (tensor.role is Role.METRIC and tensor.family == family)
        for tensor in setting.tensors
    )
