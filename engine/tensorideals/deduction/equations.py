"""The kinds of premises, and the settings in which each kind is best used."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.geometry.survey import key_of, survey_of
from tensorideals.polynomials import free_indices, fresh_names, multiply
from tensorideals.scalars import (
    variables_of,
)
from tensorideals.setting import Role, Setting, Tensor


def _fields(term: Term, setting: Setting) -> list[Factor]:
    tensors = (setting.tensor(*key_of(factor)) for factor in term.factors)
    pairs = zip(term.factors, tensors, strict=True)
    return [it for it, tensor in pairs if not tensor or tensor.role is Role.PLAIN or it.derivatives]


def is_linear(equation: Polynomial, setting: Setting) -> bool:
    """Such equations are best left to the geometry, which knows when it has found everything."""
    survey = survey_of(setting)
    return all(
        len(fields := _fields(term, setting)) <= 1
        and all(setting.tensor(*key_of(factor)) for factor in fields)
        and all(map(survey.is_constant_symbol, variables_of(term.coefficient)))
        for term in equation
    ) and any(_fields(term, setting) for term in equation)


def are_algebraic(equations: Sequence[Polynomial], setting: Setting) -> bool:
    """Whether the span misses nothing: they are linear, or each fixes the square of one tensor."""
    if any(it.derivatives for each in equations for term in each for it in term.factors):
        return False
    keys = [{key_of(it) for term in each for it in _fields(term, setting)} for each in equations]
    for equation, own in zip(equations, keys, strict=True):
        degrees = sorted(len(_fields(term, setting)) for term in equation)
        is_apart = sum(not own.isdisjoint(other) for other in keys) == 1
        if degrees[-1] > 1 and not (degrees == [0, 2] and len(own) == 1 and is_apart):
            return False
    return True


def with_scalars_as_symbols(setting: Setting, polynomials: list[Polynomial]) -> Setting:
    """The geometry would suspect a declared scalar in a coefficient of being a factor elsewhere."""
    values = [it.definition.value for it in setting.tensors if it.definition]
    conditions = [each for it in setting.tensors for each in it.conditions]
    terms = (term for each in (*polynomials, *values, *conditions) for term in each)
    factors = {factor for term in terms for factor in term.factors}
    symbols = {
        Tensor(it.name, 0, family=it.family)
        for it in setting.tensors
        if not it.rank and Factor(it.name) not in factors and not it.name.startswith("#")
    }
    tensors = tuple(tensor for tensor in setting.tensors if tensor.rank or tensor not in symbols)
    return setting if len(tensors) == len(setting.tensors) else replace(setting, tensors=tensors)


def with_conditions(setting: Setting, equations: Iterable[Polynomial]) -> Setting:
    for equation in equations:
        subject = next(factor for term in equation for factor in _fields(term, setting))
        tensor = setting.tensor(*key_of(subject))
        assert tensor is not None
        setting = with_tensor(setting, replace(tensor, conditions=(*tensor.conditions, equation)))
    return setting


def duals(equations: Iterable[Polynomial], setting: Setting) -> Iterator[Polynomial]:
    """No term of the goal shows where a volume form must be multiplied by another."""
    survey = survey_of(setting)
    for equation in equations:
        forms = (
            it for term in equation for it in term.factors if survey.volume_family(it) is not None
        )
        form, free = next(forms, None), free_indices(equation[0])
        if form is None or len(free) >= len(form.indices):
            continue
        family = form.indices[0].family
        if all(index.family == family for index in free):
            names = fresh_names({index.name for index in free})
            more = (Index(next(names), False, family) for _ in form.indices[len(free) :])
            indices = (*(index._replace(up=not index.up) for index in free), *more)
            yield multiply((Term(Fraction(1), (Factor(form.name, indices),)),), equation)
