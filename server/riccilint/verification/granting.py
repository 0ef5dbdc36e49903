"""Enters the premises of a problem into its model."""

from dataclasses import replace

from riccilint.declarations.calculus import rules_of
from riccilint.declarations.settings import vocabulary_of
from riccilint.lowering.exact.dependence import is_open_functional
from riccilint.lowering.exact.fields import with_actions
from riccilint.lowering.exact.glossary import Glossary, variable_of
from riccilint.lowering.exact.integrals import integrands, is_integrated
from riccilint.lowering.exact.model import OPERAND, Body, Choice, Model, Template
from riccilint.lowering.exact.terms import ExactLowering
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import lone_factor, lone_symbol, walk
from riccilint.verification.problem import Given, Problem
from riccilint.verification.second_metrics import enter_second_metric
from riccilint.verification.texts import listed
from tensorideals.budget import Budget
from tensorideals.calculus.parts import derivative_by_field
from tensorideals.expressions import Factor, Index, Polynomial
from tensorideals.polynomials import free_indices, scale
from tensorideals.scalars import variables_of


def model_of(problem: Problem, choices: frozenset[Choice], budget: Budget) -> Model:
    setting = vocabulary_of(problem.scope, problem.space).setting
    return Model(setting, problem.glossary, rules_of(problem.scope), choices, budget)


def lowering_of(given: Given, problem: Problem, model: Model) -> ExactLowering:
    usage, notation = given.usage, problem.scope.notation
    unsummed = usage.bound if notation.sums_repeats else usage.bound | usage.indices
    vocabulary = replace(vocabulary_of(problem.scope, problem.space), family_of=given.family_of)
    return ExactLowering(vocabulary, usage, unsummed, model)


def grant(problem: Problem, model: Model) -> None:
    """Definitions come first, since a derivative or a variation needs them as it is read."""
    expanding = enter_second_metric(
        problem, model, lambda given: lowering_of(given, problem, model)
    )
    others = (given for given in problem.givens if given is not expanding)
    for given in sorted(others, key=lambda each: _turn(each, model.glossary)):
        try:
            _grant(given, model, lowering_of(given, problem, model))
        except (UnreadableError, ZeroDivisionError) as error:
            subject = listed([given.name]) if given.name else "a declared equation"
            model.doubt(f"{subject} cannot be used: {error}")


def difference(sides: tuple[typed.Sum, typed.Sum], lowering: ExactLowering) -> Polynomial:
    if schematic := sides[0].schematic or sides[1].schematic:
        raise UnreadableError(f"a side of it {schematic}")
    left, right = map(lowering.value, sides)
    return left.polynomial + scale(right.polynomial, -1)


def _turn(given: Given, glossary: Glossary) -> int:
    left = given.sides[0]
    if _parameters(left, glossary) or _operator(left):
        return 0
    nodes = (node for side in given.sides for node in walk(side))
    is_late = any(
        isinstance(node, typed.ByField)
        or (isinstance(node, typed.Derivative) and not node.index and node.operator != r"\Box")
        for node in nodes
    )
    name = lone_symbol(left)
    return (3 if name is None else 1 if name.indices else 2) + 3 * is_late


def _grant(given: Given, model: Model, lowering: ExactLowering) -> None:
    left, right = given.sides
    if parameters := _parameters(left, model.glossary):
        name = lone_symbol(left)
        assert name is not None
        model.bodies[name.name] = Body(parameters, lowering.as_scalar(right))
    elif operator := _operator(left):
        _define_operator(operator, right, model, lowering)
    elif equation := difference(given.sides, lowering):
        name = lone_symbol(left)
        if model.measures and not (name and not name.indices and name.name in model.glossary.named):
            equations = _stationary(with_actions(equation, model), model)
        else:
            equations = [equation]
        for each in filter(None, equations):
            if len({frozenset(it.name for it in free_indices(term)) for term in each}) > 1:
                raise UnreadableError("its terms differ in their free indices")
            model.premises = model.premises.given(each, model.budget)


def _parameters(left: typed.Sum, glossary: Glossary) -> tuple[str, ...]:
    """Those of `V(x, y)`, if that is all of the left side."""
    function = lone_symbol(left)
    if function is None or function.indices or function.name.endswith("'"):
        return ()
    symbols = [lone_symbol(each) for each in function.inner]
    names = tuple(it.name for it in symbols if it and not it.indices)
    return names if len(names) == len(symbols) and not glossary.has_place(function.inner) else ()


def _operator(left: typed.Sum) -> typed.Derivative | None:
    node = lone_factor(left)
    return node if isinstance(node, typed.Derivative) and node.operand is None else None


def _define_operator(
    operator: typed.Derivative, value: typed.Sum, model: Model, lowering: ExactLowering
) -> None:
    variable = variable_of(operator)
    factors = (typed.Group(value, value.span), typed.Symbol(OPERAND, (), value.span))
    applied = replace(value, terms=(typed.Term(1, factors, value.span),))
    index = (
        None if variable or not operator.index else Index(operator.index.name, operator.index.up)
    )
    model.templates[operator.operator, variable] = Template(
        index, lowering.value(applied).polynomial
    )


def _stationary(equation: Polynomial, model: Model) -> list[Polynomial]:
    """If an integral vanishes for all variations, so does what multiplies each of them."""
    for name in sorted(set(model.variations.values())):
        if is_open_functional(name, model):
            raise UnreadableError(f"no premise says how `{name}` depends on the fields")
    parts = integrands(equation)
    if parts.keys() <= {""}:
        return [equation]
    ((name, integrand), *others) = parts.items()
    keys = [
        {(it.name, len(it.indices)) for it in factors} | {(it, 0) for it in variables_of(value)}
        for value, factors in integrand
    ]
    varied = [{key for key in each if key[0] in model.variations} for each in keys]
    if others or not all(len(each) == 1 for each in varied):
        raise UnreadableError("an equation between integrals says nothing at a point")
    equations = []
    for key in sorted(set.union(*varied)):
        factors = (it for term in integrand for it in term.factors if it.name == key[0])
        slots = next(factors, Factor(key[0])).indices
        field = Factor(
            key[0], tuple(Index(f"#slot{at}", False, it.family) for at, it in enumerate(slots))
        )
        covers = is_integrated(name, model)
        equations.append(derivative_by_field(integrand, field, model.setting, model.budget, covers))
    return equations
