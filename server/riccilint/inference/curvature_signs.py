"""The sign conventions of the curvature under which the paper's own equations hold."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

from riccilint.analysis.algebra import study_of
from riccilint.declarations.grammar import declare
from riccilint.declarations.presets import SIGN_CONVENTIONS
from riccilint.declarations.scope import Scope
from riccilint.inference.paper import Paper, Reading, Tensor
from riccilint.inference.scopes import scope_of
from riccilint.inference.spelling import head_of
from riccilint.inference.suggestions import Evidence
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Statement, Sum, Symbol
from tensorideals.budget import LimitError

# The options of `preset gr` that have a minus.
Convention = tuple[str, ...]

_MOST_EQUATIONS = 60
_MOST_FACTORS = 40


def preset_with(convention: Convention) -> str:
    return "preset gr" + ": " * bool(convention) + ", ".join(f"{it} -" for it in convention)


class Signs(NamedTuple):
    """The `best` convention, what shows each of its signs, and others that fit as well."""

    best: Convention
    evidence: list[Evidence]
    rivals: list[Convention]


def signs_of(paper: Paper, curvatures: Mapping[str, Tensor]) -> Signs:
    """`curvatures` holds the tensor that each option is the sign of. Most equations win."""
    used = [it for it in SIGN_CONVENTIONS if curvatures[it] in paper.mentions]
    conventions = [it for count in range(len(used) + 1) for it in combinations(used, count)]
    scopes = {it: scope_of([preset_with(it)]) for it in conventions}
    equations = []
    for reading, statement in islice(_equations(paper, {*curvatures.values()}), _MOST_EQUATIONS):
        paper.pause()
        fitting = {it for it in conventions if holds(reading, statement, scopes[it])}
        equations.append((reading.evidence(statement.span.start, ""), fitting))
    votes = {it: sum(it in fitting for _, fitting in equations) for it in conventions}
    best, *rivals = (it for it in conventions if votes[it] == max(votes.values()))
    evidence = []
    for name in used:
        option = f"`{name} {'+-'[name in best]}`"
        turned = tuple(it for it in used if (it in best) != (it == name))
        if any((name in it) != (name in best) for it in rivals):
            mention = paper.mentions[curvatures[name]][0]
            evidence.append(mention.evidence(f"nothing settles this sign; {option} is assumed"))
        else:
            needing = [it for it in equations if best in it[1] and turned not in it[1]]
            plainest = max(needing, key=lambda it: len(it[1]))[0]
            evidence.append(plainest._replace(words=f"this holds with {option}"))
    return Signs(best, evidence, rivals)


def _equations(paper: Paper, curvatures: set[Tensor]) -> Iterator[tuple[Reading, Statement]]:
    """Those that set a curvature against something else. Each is two sides of a chain."""
    for reading in (it for it in paper.readings if it.tensors & curvatures and not it.is_suspect):
        for statement in reading.tree.statements:
            for at, relation in enumerate(statement.relations):
                sides = (statement.sides[0], statement.sides[at + 1])
                if relation not in ("=", ":=", "=:", r"\equiv"):
                    break
                left, right = map(_tensors_in, sides)
                is_short = sum(1 for side in sides for _ in walk(side)) <= _MOST_FACTORS
                if is_short and left and right and (left ^ right) & curvatures:
                    yield reading, Statement(sides, ("=",), statement.span)


def _tensors_in(side: Sum) -> set[Tensor]:
    return {(it.name, len(it.indices)) for it in walk(side) if isinstance(it, Symbol)}


def holds(reading: Reading, statement: Statement, scope: Scope) -> bool:
    # A tensor that is not declared could not be moved past the curvature.
    others = {it for side in statement.sides for it in _tensors_in(side)} - scope.tensors.keys()
    for tensor in sorted(it for it in others if it[1]):
        scope = declare(scope, f"{head_of(tensor)} tensor").scope
    try:
        study = study_of(replace(reading.snapshot, scope=scope), [statement], None)
    except LimitError:
        return False
    return any(step.holds for each in study.statements for step in each.steps)
