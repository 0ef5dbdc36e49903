"""Lie derivatives of tensors and densities, and of what is built from a connection."""

from dataclasses import replace

from tensorideals.budget import Budget
from tensorideals.calculus.densities import (
    DETERMINANT,
    derivative,
    single,
    under,
    unused_index,
    with_values,
)
from tensorideals.calculus.variations import Variation, vary
from tensorideals.expressions import DEFAULT_FAMILY, Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.definitions import without_definitions
from tensorideals.geometry.survey import Key, Survey, key_of, survey_of
from tensorideals.polynomials import free_indices, multiply, scale, slots_of, substitute
from tensorideals.scalars import gradient, symbol, variables_of
from tensorideals.setting import Setting, Tensor

_CHANGE = "#dragged "


def lie_derivative(
    polynomial: Polynomial, vector: str, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """Along the tensor of rank 1 with this name. Raises ValueError if it is not defined."""
    budget, survey = budget or Budget(), survey_of(setting)
    operator = survey.connection(DEFAULT_FAMILY).operator or survey.partial
    factors = [factor for term in polynomial for factor in term.factors]
    if operator is None or any(index.fixed for each in factors for index in slots_of(each)):
        raise ValueError("a Lie derivative needs a derivative, and a tensor without components")
    plain = without_definitions(polynomial, setting, budget)
    if all(_is_tensor(factor, survey) for term in plain for factor in term.factors):
        return _of_tensor(polynomial, vector, operator, setting, budget)
    return _by_variation(plain, vector, operator, setting, budget)


def _is_tensor(factor: Factor, survey: Survey) -> bool:
    if survey.connection(DEFAULT_FAMILY).operator is None:
        return True
    inner = factor.derivatives if factor.indices else factor.derivatives[:-1]
    is_connection = key_of(factor) in survey.implied and len(factor.indices) == 3
    return not is_connection and not any(map(survey.is_partial, inner))


def _of_tensor(
    polynomial: Polynomial, vector: str, operator: str, setting: Setting, budget: Budget
) -> Polynomial:
    lower = unused_index(Index(""), polynomial, "#along")
    upper = lower._replace(up=True)

    def slope(along: Index, index: Index) -> Polynomial:
        return single(Factor(vector, (index,), (Derivative(operator, along),)))

    change = derivative(polynomial, Derivative(operator, lower), setting, budget)
    terms = multiply(single(Factor(vector, (upper,))), change, budget)
    for term in polynomial:
        for index in free_indices(term):
            if index.family == DEFAULT_FAMILY:
                turned = scale(slope(lower, index), -1) if index.up else slope(index, upper)
                moved = substitute((term,), {index.name: upper if index.up else lower})
                terms += multiply(turned, moved, budget)
        weights = gradient(term.coefficient, lambda name: name.startswith(DETERMINANT))
        for name, weight in weights.items():
            density = (Term(2 * weight * symbol(name), term.factors),)
            terms += multiply(slope(lower, upper), density, budget)
    return terms


def _by_variation(
    polynomial: Polynomial, vector: str, operator: str, setting: Setting, budget: Budget
) -> Polynomial:
    """The change of each field, put into what is built from the fields."""
    survey = survey_of(setting)
    metric = (survey.metric(DEFAULT_FAMILY).name, 2)
    keys = {metric, *(key_of(factor) for term in polynomial for factor in term.factors)}
    changes = tuple(Tensor(_CHANGE + name, rank) for name, rank in sorted(keys) if rank)
    wider = replace(setting, tensors=setting.tensors + changes)

    def name_of(key: Key) -> str | None:
        tensor = setting.tensor(*key)
        return None if tensor and (tensor.constant or tensor.definition) else _CHANGE + key[0]

    def value(factor: Factor) -> Polynomial | None:
        if not factor.name.startswith(_CHANGE):
            return None
        name = factor.name.removeprefix(_CHANGE)
        slots = tuple(Index(f"@{at}", False, it.family) for at, it in enumerate(factor.indices))
        field = single(Factor(name, slots)) if slots else (Term(symbol(name), ()),)
        change = _of_tensor(field, vector, operator, setting, budget)
        placed = substitute(
            change, {it.name: to for it, to in zip(slots, factor.indices, strict=True)}
        )
        return under(factor.derivatives, placed, setting, budget)

    varied = vary(polynomial, Variation(name_of), wider, budget)
    return with_values(tuple(map(_with_change_as_factor, varied)), value, budget)


def _with_change_as_factor(term: Term) -> Term:
    for name in variables_of(term.coefficient):
        if name.startswith(_CHANGE):
            return Term(term.coefficient / symbol(name), (Factor(name), *term.factors))
    return term
