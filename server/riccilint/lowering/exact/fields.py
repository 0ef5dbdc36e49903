"""Variations, Lie derivatives, and derivatives by fields."""

from dataclasses import replace

from riccilint.lowering.exact.dependence import (
    check_independent,
    check_spelled_out,
    is_open_functional,
)
from riccilint.lowering.exact.integrals import integrands, is_integrated
from riccilint.lowering.exact.model import Model
from riccilint.lowering.keys import glue
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from tensorideals.calculus.lie import lie_derivative
from tensorideals.calculus.parts import derivative_by_field, everywhere
from tensorideals.calculus.variations import Variation, vary
from tensorideals.deduction.elimination import as_factors, spelled
from tensorideals.expressions import Factor, Polynomial
from tensorideals.geometry.survey import Key, key_of, survey_of
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.scalars import symbol, symbols_of
from tensorideals.setting import Commutation, Role, Tensor


def variation(polynomial: Polynomial, model: Model) -> Polynomial:
    rules, survey = model.rules, survey_of(model.setting)

    def name_of(key: Key) -> str | None:
        tensor = survey.tensor(*key)
        is_named = not rules.varied.isdisjoint((key, (key[0], None)))
        is_named |= not key[1] and is_open_functional(key[0], model)
        is_fixed = key[0].startswith("#") or (tensor and (tensor.constant or tensor.definition))
        if not key[1] and (
            survey.is_constant_symbol(key[0]) or model.glossary.is_coordinate(key[0])
        ):
            return None
        if is_fixed or (rules.varied and not is_named):
            return None
        if not key[1] and is_open_functional(key[0], model):
            model.doubt(f"no premise says how `{key[0]}` depends on the fields")
        model.variations[name := _variation_name(key[0])] = key[0]
        return name

    # The variations must be known before a derivative is taken of them.
    for tensor in model.setting.tensors:
        if tensor.role in (Role.PLAIN, Role.METRIC) and not tensor.constant and tensor.rank:
            is_geometric = (tensor.name, tensor.rank) in survey.implied
            if not (tensor.definition or is_geometric or tensor.name.startswith(typed.VARIATION)):
                change = Tensor(_variation_name(tensor.name), tensor.rank, tensor.identities)
                model.declare(replace(change, commutation=tensor.commutation, family=tensor.family))
        elif not tensor.rank and tensor.commutation is not Commutation.COMMUTING:
            model.declare(replace(tensor, name=_variation_name(tensor.name), conditions=()))
    return vary(polynomial, Variation(name_of, rules.heights), model.setting, model.budget)


def lie(polynomial: Polynomial, vector: str, model: Model) -> Polynomial:
    model.declare(Tensor(vector, 1))
    try:
        return lie_derivative(polynomial, vector, model.setting, model.budget)
    except ValueError as error:
        raise UnreadableError(str(error)) from None


def by_field(
    operand: Polynomial, variable: Polynomial, is_functional: bool, model: Model
) -> Polynomial:
    """The indices of `variable` stand at the heights that they count at."""
    field = _field(variable)
    field = with_slots(field, [index._replace(up=not index.up) for index in slots_of(field)])
    setting, budget = model.setting, model.budget
    check_spelled_out(operand, model)
    change = (
        _functional_derivative(operand, field, model)
        if is_functional
        else derivative_by_field(operand, field, setting, budget)
    )
    if not change:
        check_independent(operand, key_of(field), model)
    return change


def _functional_derivative(operand: Polynomial, field: Factor, model: Model) -> Polynomial:
    setting, budget = model.setting, model.budget
    names = {name for term in operand for name in symbols_of(term.coefficient)}
    if any((tensor := setting.tensor(name, 0)) and tensor.definition for name in names):
        operand = with_actions(operand, model)
    terms: Polynomial = ()
    for name, integrand in integrands(operand).items():
        covers = is_integrated(name, model) if name else everywhere
        if not name and not any(
            factor.derivatives for term in integrand for factor in term.factors
        ):
            model.doubt("it is not known what is varied: no integral gives it a value")
        terms += derivative_by_field(integrand, field, setting, budget, covers)
    return terms


def with_actions(polynomial: Polynomial, model: Model) -> Polynomial:
    """With the value of each symbol that a premise defines as an integral."""
    actions = [
        tensor.name
        for tensor in model.setting.tensors
        if tensor.definition
        and not tensor.rank
        and integrands(tensor.definition.value).keys() - {""}
    ]
    return spelled(as_factors(polynomial, actions), model.setting, model.budget)


def _field(variable: Polynomial) -> Factor:
    if len(variable) == 1:
        coefficient, factors = variable[0]
        names = symbols_of(coefficient)
        if len(factors) == 1 and coefficient == 1:
            return factors[0]
        if not factors and len(names) == 1 and coefficient == symbol(names[0]):
            return Factor(names[0])
    raise UnreadableError("it is differentiated by something other than one field")


def _variation_name(name: str) -> str:
    return glue((typed.VARIATION, name))
