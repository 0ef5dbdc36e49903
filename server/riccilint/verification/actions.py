"""The operators of an action that are redundant up to a boundary term."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from riccilint.declarations.facts import TensorFact
from riccilint.declarations.scope import Scope
from riccilint.fixes.readback import edited_text
from riccilint.fixes.scalars import ScalarWriter, UnwritableError
from riccilint.fixes.sums import reweight
from riccilint.lowering.exact.integrals import integrands, is_integrated
from riccilint.lowering.values import UnreadableError
from riccilint.proof.context import context_of
from riccilint.proof.merges import Merge, ratios_after
from riccilint.proof.summands import Summand, summands_of
from riccilint.semantics import customs, typed
from riccilint.semantics.traversal import is_numeric, walk
from riccilint.snapshot import Snapshot
from riccilint.verification.attempt import Attempt
from riccilint.verification.granting import grant, lowering_of, model_of
from riccilint.verification.problem import Problem
from riccilint.verification.texts import Place, Text, Texts
from tensorideals.budget import Budget
from tensorideals.calculus.redundancy import constant_relations, relations_by_parts
from tensorideals.expressions import Polynomial


class Redundancy(NamedTuple):
    """`reduced` is the formula without the redundant terms, and `action` the new side in it.

    Both are empty where that cannot be written. `couplings` were taken for constants.
    """

    summands: Sequence[Summand]
    merges: Sequence[Merge]
    couplings: frozenset[str]
    reduced: str
    action: str


def redundancies(snapshot: Snapshot, budget: Budget) -> Iterator[Redundancy]:
    """An equation between two integrals is a step, and its author knows of the boundary term."""
    texts, text = Texts(snapshot.reading.elsewhere), Text(snapshot.text, snapshot.macros)
    for at, statement in enumerate(texts.reading(text, snapshot.scope.notation).tree.statements):
        sides = [number for number, side in enumerate(statement.sides) if has_integral(side)]
        is_marked = any(map(snapshot.must_verify, snapshot.tree.statements[at : at + 1]))
        if len(sides) == 1 and not is_marked and not any(map(_is_number, statement.sides)):
            with suppress(UnreadableError, ZeroDivisionError):
                place = Place(text, at, sides[0], sides[0])
                yield from filter(None, [_redundancy(place, texts, snapshot.scope, budget)])


def has_integral(side: typed.Sum) -> bool:
    return any(isinstance(it, typed.Integral) for term in side.terms for it in term.factors)


def _is_number(side: typed.Sum) -> bool:
    return all(is_numeric(it) for term in side.terms for it in term.factors)


def _redundancy(place: Place, texts: Texts, scope: Scope, budget: Budget) -> Redundancy | None:
    couplings = _couplings(Problem(place, (), texts, scope, assumes=True))
    scope = scope.with_facts(TensorFact(name, 0, constant=True) for name in sorted(couplings))
    problem = Problem(place, (), texts, scope, assumes=True)
    side = problem.goal.sides[0]
    if side.schematic or any(_is_varied(node) for node in walk(side)):
        return None
    model = model_of(problem, frozenset(), budget)
    grant(problem, model)
    lowering = lowering_of(problem.goal, problem, model)
    summands = summands_of(side, lowering)
    operators: dict[str, dict[int, Polynomial]] = {}
    for at, summand in enumerate(summands):
        model.doubts.clear()
        if summand.value and not _is_written_as_divergence(summand):
            parts = integrands(lowering.value(replace(side, terms=(summand.whole,))).polynomial)
            for name in parts.keys() - {""} if len(parts) == 1 and not model.doubts else ():
                operators.setdefault(name, {})[at] = parts[name]
    merges = []
    for name, own in operators.items():
        numbers, values = list(own), list(own.values())
        found = relations_by_parts(values, model.setting, budget, is_integrated(name, model))
        plain = constant_relations(values, model.setting, budget) if found.dependent else found
        merges += [
            Merge(numbers[at], {numbers[it]: value for it, value in parts}, at in found.dimensional)
            for at, parts in found.dependent.items()
            if at not in plain.dependent
        ]
    if not merges:
        return None
    reduced = _reduced(summands, merges, problem, place, texts, scope, budget)
    return Redundancy(summands, merges, couplings, *reduced)


def _couplings(problem: Problem) -> frozenset[str]:
    """Undeclared letters that are customary for coefficients, and in no derivative or function."""
    nodes = list(walk(problem.goal.sides[0]))
    holders = (it for it in nodes if isinstance(it, typed.Derivative | typed.Symbol | typed.Opaque))
    inner = (each for holder in holders for each in walk(holder) if each is not holder)
    varying = {it.name for it in inner if isinstance(it, typed.Symbol)}
    return frozenset(
        it.name
        for it in nodes
        if type(it) is typed.Symbol and not (it.indices or it.arguments or it.name in varying)
        if it.name.partition("_")[0].rstrip("'") in customs.COUPLINGS
        or it.name.partition("_")[2].strip("{}").isdecimal()
        if not (problem.scope.tensor(it.name, 0) or problem.scope.tensor(it.name, 2))
    )


def _is_varied(node: typed.Sum | typed.Node) -> bool:
    is_operator = isinstance(node, typed.Derivative) and node.operator == typed.VARIATION
    return is_operator or isinstance(node, typed.Variation)


def _is_written_as_divergence(summand: Summand) -> bool:
    return summand.under_derivative or any(
        isinstance(node, typed.Derivative) and isinstance(node.operand, typed.Group)
        for node in summand.term.factors[-1:]
        if not any(isinstance(it, typed.Derivative) for it in summand.term.factors[:-1])
        and not any(getattr(it, "indices", ()) for it in summand.term.factors[:-1])
    )


def _reduced(
    summands: Sequence[Summand],
    merges: Sequence[Merge],
    problem: Problem,
    place: Place,
    texts: Texts,
    scope: Scope,
    budget: Budget,
) -> tuple[str, str]:
    """It is read back, and must equal the action as it was."""
    # A declared field keeps its place, and does not go into the new coefficient.
    operands = (
        it.operand for it in walk(problem.goal.sides[0]) if isinstance(it, typed.Derivative)
    )
    fields = {it.name for it in operands if isinstance(it, typed.Symbol) and not it.indices}
    declared = problem.scope.with_facts(TensorFact(name, 0) for name in sorted(fields))
    context = context_of(Snapshot(problem.reading, declared), budget)
    symbols = (it for it in walk(problem.goal.sides[0]) if isinstance(it, typed.Symbol))
    context.lowering.names.nodes.update({it.name: it for it in symbols if not it.indices})
    if problem.reading.text != place.text.text:
        return "", ""
    try:
        edits = reweight(summands, ratios_after(merges), context, ScalarWriter(context), False)
        text = edited_text(edits, context)
    except UnwritableError:
        return "", ""
    old = problem.goal.sides[0].span
    action = text[old.start : old.end + len(text) - len(place.text.text)]
    step = Text(f"{place.text.text[old.start : old.end]}\n = {action}", place.text.macros)
    with suppress(IndexError):
        check = Problem(Place(step, 0, 0, 1), (), texts, scope, assumes=True)
        if (deduction := Attempt(check, frozenset(), budget).deduction) and deduction.holds:
            return text, action
    return "", ""
