"""Derivatives by indices, coordinates and scalars, and those that a premise defines."""

from fractions import Fraction

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.derivatives import COORDINATE, wave_operator
from riccilint.lowering.exact.dependence import check_independent
from riccilint.lowering.exact.model import OPERAND, Model, Template
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs
from tensorideals.calculus.densities import derivative, metric_factor, single, under, with_values
from tensorideals.deduction.elimination import fully_spelled
from tensorideals.expressions import DEFAULT_FAMILY, Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import fresh_names, index_counts, rename_dummies, substitute
from tensorideals.scalars import gradient
from tensorideals.setting import Family, Operator, OperatorKind

PARTIAL = r"\partial"
# Fields depend on a parameter such as time through an index family of its own.
PARAMETER = "#parameter "


def along(polynomial: Polynomial, direction: Derivative, model: Model) -> Polynomial:
    setting = model.setting
    result = derivative(polynomial, direction, setting, model.budget)
    return with_values(result, lambda factor: _known_slope(factor, direction, model), model.budget)


def by_variable(polynomial: Polynomial, sign: str, variable: str, model: Model) -> Polynomial:
    r"""`sign` is `\partial`, `d` or `D`."""
    glossary = model.glossary
    is_component = variable in glossary.notation.components
    if not glossary.is_coordinate(variable):
        return _by_scalar(polynomial, variable, model)
    operator = PARTIAL
    # A total derivative is the partial one where there is nothing else to depend on.
    if sign == "D" or (sign == "d" and glossary.has_indices and not is_component):
        operator = rf"\frac{{{sign}}}{{{sign}{' ' * variable[0].isalpha()}{variable}}}"
    if is_component and not (variable in customs.TIMES and _is_space(model)):
        index = Index(variable, fixed=True)
        model.declare_derivative(Operator(operator, OperatorKind.PARTIAL))
    else:
        index = Index(variable, False, PARAMETER + variable, fixed=True)
        family = Family(index.family, cartesian=True)
        model.declare_derivative(Operator(operator, OperatorKind.PARTIAL), family)
    return along(polynomial, Derivative(operator, index), model)


def laplacian(polynomial: Polynomial, name: str, model: Model) -> Polynomial:
    r"""Of `\Box`, or of the derivative of this name."""
    setting = model.setting
    operator = wave_operator(setting) if core_of(name) == r"\Box" else name
    if name == r"\nabla" and not setting.operator(name) and _is_space(model):
        operator = PARTIAL
    if operator is None or name == r"\bar{\Box}" or not setting.operator(operator):
        raise UnreadableError(f"nothing is declared of `{name}`")
    if operator == PARTIAL and not survey_of(setting).is_flat(DEFAULT_FAMILY):
        model.doubt(r"`\partial^2` may be meant with a flat metric")
    taken = {name for term in polynomial for name in index_counts(term.factors)}
    letter = next(fresh_names(taken))
    for up in (False, not _is_space(model)):
        polynomial = along(polynomial, Derivative(operator, Index(letter, up)), model)
    return polynomial


def operator_of(name: str, model: Model) -> str:
    r"""In Cartesian coordinates `\nabla` is the partial derivative."""
    is_flat = name == r"\nabla" and not model.setting.operator(name) and _is_space(model)
    return PARTIAL if is_flat else name


def by_template(
    polynomial: Polynomial, template: Template, index: Index | None, model: Model
) -> Polynomial:
    setting, budget = model.setting, model.budget
    taken = {name for term in polynomial for name in index_counts(term.factors)}
    value = tuple(rename_dummies(term, taken) for term in template.value)
    mark = index and Index("#direction", index.up, index.family)
    if template.along and mark:
        value = substitute(value, {template.along.name: mark})

    def operand(factor: Factor) -> Polynomial | None:
        is_operand = factor.name == OPERAND
        return under(factor.derivatives, polynomial, setting, budget) if is_operand else None

    value = with_values(value, operand, budget)
    return substitute(value, {mark.name: index}) if index and mark else value


def _by_scalar(polynomial: Polynomial, variable: str, model: Model) -> Polynomial:
    """All other scalars and all tensors are held fixed."""
    tensor, written = model.setting.tensor(variable, 0), polynomial
    if not (tensor and tensor.definition):
        polynomial = fully_spelled(polynomial, model.setting, model.budget)
    slopes = (
        (gradient(coefficient, variable.__eq__).get(variable), factors)
        for coefficient, factors in polynomial
    )
    if variable not in model.glossary.fields and any(factors for _, factors in polynomial):
        model.doubt(f"the tensors in it may depend on `{variable}`")
    change = tuple(Term(slope, factors) for slope, factors in slopes if slope)
    if not change and any(term.factors for term in written):
        check_independent(written, (variable, 0), model)
    return change


def _is_space(model: Model) -> bool:
    return model.setting.family(DEFAULT_FAMILY).cartesian


def _known_slope(factor: Factor, direction: Derivative, model: Model) -> Polynomial | None:
    """That of a coordinate, or of a field that does not depend on this one."""
    glossary, index = model.glossary, direction.along
    survey = survey_of(model.setting)
    if factor.derivatives[:1] != (direction,) or not survey.is_partial(direction):
        return None
    is_partial = direction.operator == PARTIAL
    if factor.name == COORDINATE and len(factor.indices) == len(factor.derivatives) == 1:
        (own,) = factor.indices
        is_unit = (own.up and not index.up) or survey.is_flat(own.family)
        if is_partial and is_unit and own.family == index.family:
            return single(metric_factor(index, own, model.setting))
    is_coordinate = not factor.indices and _is_variable(factor.name, model)
    depends = {factor.name} if is_coordinate else glossary.coordinates_of(factor.name)
    if depends is None:
        return None
    if is_coordinate and index.fixed and index.name == factor.name:
        return (Term(Fraction(1), ()),)
    if index.fixed and not index.name.isdecimal():
        return () if is_partial and not index.up and index.name not in depends else None
    is_spatial = index.family in survey.cartesian and depends <= customs.TIMES
    return () if is_spatial and is_partial else None


def _is_variable(name: str, model: Model) -> bool:
    glossary = model.glossary
    is_used = name in glossary.notation.components or any(it == name for _, it in glossary.rates)
    return is_used and glossary.is_coordinate(name)
