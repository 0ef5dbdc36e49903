"""Finds the premise that gives one metric in terms of another, and enters it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.expansions import Expansion
from riccilint.lowering.exact.model import Model
from riccilint.lowering.exact.orders import order_term
from riccilint.lowering.exact.terms import ExactLowering
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs, typed
from riccilint.semantics.traversal import walk
from riccilint.verification.problem import Given, Problem
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import free_indices
from tensorideals.setting import Role


class _Solved(NamedTuple):
    given: Given
    head: typed.Symbol
    value: typed.Sum
    background: str


def enter_second_metric(
    problem: Problem, model: Model, lowering_of: Callable[[Given], ExactLowering]
) -> Given | None:
    declared = survey_of(model.setting).metric(DEFAULT_FAMILY).name
    found = [it for given in problem.givens if (it := _solved(given, declared))]
    if not found:
        return None
    given, head, total, background = min(found, key=lambda each: each.head.indices[0].up)
    if any(other.head.name != head.name for other in found):
        raise UnreadableError("its premises give more than one metric in terms of another")
    model.expansion = expansion = Expansion(head, background, model)
    lowering = lowering_of(given)
    for node in (node for side in problem.goal.sides for node in walk(side)):
        if isinstance(node, typed.Order):
            order_term(node, lowering.value, model)
    value = lowering.value(total).polynomial
    free = {index.name: index for term in value[:1] for index in free_indices(term)}
    if free.keys() != {index.name for index in head.indices}:
        raise UnreadableError(f"the terms that give `{head.name}` differ in their indices")
    expansion.give(tuple(free[index.name] for index in head.indices), value)
    if head.name == expansion.metric:
        _doubt_heights(problem.goal, given, model)
    return given


def _solved(given: Given, declared: str) -> _Solved | None:
    r"""Both `g = \eta + h` and `h = g - \eta` give `g`."""
    metrics = [it for side in given.sides for it in walk(side) if _is_metric(it, declared)]
    names: dict[frozenset[tuple[str, bool]], dict[str, None]] = {}
    for each in metrics:
        assert isinstance(each, typed.Symbol)
        names.setdefault(_slots(each), {})[each.name] = None
    if all(len(each) == 1 for each in names.values()):
        return None
    for own, other in (given.sides, given.sides[::-1]):
        for term in own.terms:
            head = term.factors[0] if len(term.factors) == 1 and term.sign > 0 else None
            if not isinstance(head, typed.Symbol) or not _is_metric(head, declared):
                continue
            others = [name for name in names[_slots(head)] if name != head.name]
            if others and core_of(head.name) != customs.FLAT_METRIC:
                moved = (replace(it, sign=-it.sign) for it in own.terms if it is not term)
                value = replace(other, terms=(*other.terms, *moved))
                return _Solved(given, head, value, declared if declared in others else others[0])
    raise UnreadableError("a premise ties two metrics together, and is not solved for one of them")


def _is_metric(node: typed.Sum | typed.Node, declared: str) -> bool:
    if not isinstance(node, typed.Symbol) or isinstance(node, typed.Differential):
        return False
    is_pair = len(node.indices) == 2 and node.indices[0].up == node.indices[1].up
    is_named = node.name == declared or core_of(node.name) in customs.SPACETIME_METRICS
    return is_pair and is_named and not any(it.fixed for it in node.indices)


def _slots(metric: typed.Symbol) -> frozenset[tuple[str, bool]]:
    return frozenset((index.name, index.up) for index in metric.indices)


def _doubt_heights(goal: Given, expanding: Given, model: Model) -> None:
    """The background moves the indices of the change. Of other tensors that is not known."""
    assert model.expansion is not None
    heights: dict[tuple[str, int], set[tuple[bool, ...]]] = {}
    for node in (node for side in goal.sides for node in walk(side)):
        if isinstance(node, typed.Derivative) and node.index and node.index.name.startswith("#"):
            model.doubt("either metric may be meant in its squares and dot products")
        elif isinstance(node, typed.Symbol):
            tensor = model.setting.tensor(node.name, len(node.indices))
            if tensor and tensor.role is Role.EPSILON:
                model.doubt(f"`{node.name}` may be the volume form of either metric")
            ups = tuple(index.up for index in node.indices)
            heights.setdefault((node.name, len(ups)), set()).add(ups)
    for key in sorted(heights.keys() - expanding.usage.tensors):
        if len(heights[key]) > 1 and not model.expansion.covers(*key):
            model.doubt(f"either metric may move the indices of `{key[0]}`")
