"""Declarations that might decide a step."""

from collections.abc import Iterator
from typing import NamedTuple

from riccilint.declarations.calculus import is_free
from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.dependence import is_open_functional
from riccilint.lowering.keys import with_scripts
from riccilint.semantics import customs, typed
from riccilint.semantics.traversal import walk
from riccilint.verification.attempt import Attempt
from tensorideals.expressions import DEFAULT_FAMILY, Index, Polynomial
from tensorideals.geometry.survey import survey_of
from tensorideals.scalars import dimension_symbol, symbols_of, variables_of
from tensorideals.setting import Role

_USUAL_DIMENSIONS = (4, 3, 2)
_SLOTS = "abcdefghijklmnopqrstuvwxyz"
_MOST_TENSORS = 3


class Advice(NamedTuple):
    """With `excuses`, the author may well have meant it, so the step is not false without it."""

    declarations: tuple[str, ...]
    excuses: bool = True


def advice_for(attempt: Attempt, remainder: Polynomial) -> Iterator[Advice]:
    """The likeliest first."""
    calculus = tuple(_calculus(attempt))
    constants = tuple(f"{name} constant" for name in _possible_constants(attempt))
    if calculus:
        yield Advice(calculus)
    if constants:
        yield Advice((*calculus, *constants))
    for space in _spaces(attempt, remainder):
        yield space._replace(declarations=(*calculus, *space.declarations))
        if constants and space.excuses:
            yield Advice((*calculus, *constants, *space.declarations))
    if attempt.problem.goal.usage.brackets and attempt.problem.scope.notation.weights_brackets:
        yield Advice(("brackets unweighted",))
    yield from (Advice((each,)) for each in _geometries(attempt))
    undeclared = [key for key in attempt.problem.undeclared if key[1] <= len(_SLOTS)]
    familiar = tuple(f"{head(key)} {_familiar(key)}" for key in undeclared)
    if any(not each.endswith(" tensor") for each in familiar):
        yield Advice(familiar)
    for key in [key for key in undeclared if key[1] > 1][:_MOST_TENSORS]:
        others = tuple(f"{head(it)} tensor" for it in undeclared if it != key)
        for symmetry in ("symmetric", "antisymmetric"):
            yield Advice((f"{head(key)} {symmetry}", *others))


def odd_derivatives(attempt: Attempt) -> Advice:
    """One along a spinor index is mostly odd, and a wrong sign is just what that would explain."""
    scope = attempt.problem.scope
    nodes = (node for side in attempt.sides for node in walk(side))
    names = {
        node.operator
        for node in nodes
        if isinstance(node, typed.Derivative) and node.index and node.operator != r"\partial"
        if (family := scope.families.get(scope.family_of(node.index.name))) and family.spinor
        if not (node.operator in scope.operators and scope.operators[node.operator].anticommuting)
    }
    return Advice(tuple(f"{name} derivative anticommuting" for name in sorted(names)))


def other_variations(attempt: Attempt) -> Iterator[Advice]:
    """The author may vary only the fields whose variations are written, or fix other heights."""
    model = attempt.model
    if not model.rules.varies:
        return
    nodes = [node for side in attempt.sides for node in walk(side)]
    operands = (it.operand for it in nodes if isinstance(it, typed.Derivative) and _varies(it))
    written = {it.name for it in operands if isinstance(it, typed.Symbol)}
    varied = set(model.variations.values())
    if (fields := sorted(written & varied)) and varied - written:
        yield Advice((rf"\delta variation: {', '.join(fields)}",))
    held = {
        (it.name, tuple(index.up for index in it.indices))
        for it in nodes
        if isinstance(it, typed.Symbol) and it.indices and it.name not in varied
        if is_free(attempt.problem.scope, it.name, len(it.indices))
    }
    for name, ups in sorted(held)[:_MOST_TENSORS]:
        if ups != model.rules.heights.get((name, len(ups)), (False,) * len(ups)):
            yield Advice((f"{with_scripts(name, list(map(Index, _SLOTS, ups)))} tensor",))


def _varies(node: typed.Derivative) -> bool:
    return node.operator == typed.VARIATION


def head(key: tuple[str, int]) -> str:
    name, rank = key
    letters = _SLOTS if rank <= len(_SLOTS) else [f"a_{{{at}}}" for at in range(rank)]
    return with_scripts(name, [Index(letter) for letter in letters[:rank]])


def _calculus(attempt: Attempt) -> Iterator[str]:
    nodes = [node for side in attempt.sides for node in walk(side)]
    rules = attempt.model.rules
    names = [getattr(node, "key", None) or getattr(node, "name", "") for node in nodes]
    is_varied = typed.VARIATION in names or any(isinstance(it, typed.Variation) for it in nodes)
    if not rules.varies and is_varied:
        yield r"\delta variation"
    if not rules.by_parts and any(isinstance(node, typed.Integral) for node in nodes):
        yield "integrate by parts"


def _possible_constants(attempt: Attempt) -> list[str]:
    """Undeclared scalars that are never differentiated by themselves."""
    model, problem = attempt.model, attempt.problem
    sums = [side for given in (problem.goal, *problem.givens) for side in given.sides]
    operands = {
        node.operand.name
        for side in sums
        for node in walk(side)
        if isinstance(node, typed.Derivative) and isinstance(node.operand, typed.Symbol)
    }
    is_differentiated = any(isinstance(it, typed.Derivative) for side in sums for it in walk(side))
    is_varied = bool(model.variations) or any(
        isinstance(it, typed.ByField) for side in sums for it in walk(side)
    )
    fields = operands | model.glossary.fields | model.glossary.named
    names = {
        it.name
        for side in sums
        for it in walk(side)
        if type(it) is typed.Symbol and not it.indices and not it.arguments
    }
    survey = survey_of(model.setting)
    return [
        name
        for name in sorted(names - fields - model.glossary.arguments.keys())
        if is_differentiated
        and not (model.setting.tensor(name, 0) or survey.is_constant_symbol(name))
        and not (
            model.glossary.is_coordinate(name) and name in {it for _, it in model.glossary.rates}
        )
        and name not in ("i", survey.metric(DEFAULT_FAMILY).name)
        and name in model.nodes
        and not (is_varied and is_open_functional(name, model))
    ]


def _spaces(attempt: Attempt, remainder: Polynomial) -> Iterator[Advice]:
    setting = attempt.model.setting
    family = setting.family(DEFAULT_FAMILY)
    (dimension,) = symbols_of(dimension_symbol(DEFAULT_FAMILY))
    needs_it = any(dimension in variables_of(term.coefficient) for term in remainder)
    for each in _USUAL_DIMENSIONS if family.dimension is None and attempt.deduction else ():
        yield Advice((f"dimension {each}",), needs_it or each == _USUAL_DIMENSIONS[0])
    tensors = (setting.tensor(*key) for key in attempt.problem.goal.usage.tensors)
    ranks = [tensor.rank for tensor in tensors if tensor and tensor.role is Role.EPSILON]
    if ranks and family.minus_signs is None:
        yield Advice((f"signature -{'+' * (ranks[0] - 1)}",))
        yield Advice((f"signature {'+' * ranks[0]}",))


def _geometries(attempt: Attempt) -> Iterator[str]:
    problem = attempt.problem
    metrics = [it.name for it in problem.scope.tensors.values() if it.role is Role.METRIC]
    operators = problem.goal.usage.operators - problem.scope.operators.keys()
    is_bare = not (metrics or problem.scope.notation.heightless)
    if is_bare and (problem.undeclared or operators or attempt.model.premises.equations):
        yield from ("preset gr", "preset flat", "preset continuum")
    for name in sorted(operators):
        if name in (r"\nabla", ";", r"\Box") and metrics:
            yield rf"\nabla levi-civita({metrics[0]}, R)"
        elif core_of(name) in (r"\nabla", r"\partial", "D") and " " not in name:
            yield f"{name} derivative"


def _familiar(key: tuple[str, int]) -> str:
    if key == (customs.KRONECKER, 2):
        return "kronecker"
    return customs.FAMILIAR[key][1] if key in customs.FAMILIAR else "tensor"
