"""The equations that a step may use: cited ones, and declared ones that hold scalars."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from riccilint.declarations.facts import LetterFamilies, TensorFact
from riccilint.declarations.scope import Scope, Stated
from riccilint.declarations.settings import as_sum
from riccilint.semantics import typed
from riccilint.semantics.definitions import defined_by
from riccilint.semantics.notation import Notation
from riccilint.semantics.traversal import walk
from riccilint.verdicts import Source
from riccilint.verification.texts import Place, Premise, Text, Texts

_EXACT = ("=", ":=", "=:", r"\equiv", r"\triangleq", r"\doteq")
_CACHED_SCOPES = 64


class DeclaredEquation(NamedTuple):
    sides: tuple[typed.Sum, typed.Sum]
    letters: LetterFamilies


def is_exact(relation: str) -> bool:
    return relation in _EXACT or relation.removeprefix(r"\overset{}{")[:-1] in _EXACT


def premises_of(sources: Iterable[Source], texts: Texts, notation: Notation) -> list[Premise]:
    found = []
    for source in sources:
        text = Text(source.text, source.macros)
        for at, statement in texts.statements(source, notation):
            premises = premises_in(text, at, statement, source.name)
            if source.defines is None:
                found += premises
            elif (side := dict(defined_by(statement)).get(source.defines)) is not None:
                other = side + 1 if side == 0 else side - 1
                found.append(Premise(source.name, Place(text, at, side, other)))
    return found


def premises_in(text: Text, at: int, statement: typed.Statement, name: str) -> list[Premise]:
    """Each side of a chain equals the first that exact steps lead back to."""
    premises, first = [], 0
    for side, relation in enumerate(statement.relations, 1):
        if not is_exact(relation):
            first = side
        elif relation == "=:":
            premises.append(Premise(name, Place(text, at, side, first)))
        else:
            premises.append(Premise(name, Place(text, at, first, side)))
    return premises


@lru_cache(_CACHED_SCOPES)
def without_equations(scope: Scope) -> tuple[Scope, tuple[DeclaredEquation, ...]]:
    """A proof reads scalars and variations in its own way, so it reads those equations again."""
    stated, equations = [], list[DeclaredEquation]()
    for number, fact in scope.stated:
        if isinstance(fact, TensorFact) and (sides := _equation_in(fact, scope)):
            is_superseded = fact.definition and (
                scope.tensors[fact.name, fact.rank].definition is not fact.definition
            )
            if is_superseded or fact.assumed or _has_scalars(sides, scope):
                equations += [] if is_superseded else [DeclaredEquation(sides, fact.letters)]
                fact = replace(fact, condition=None, definition=None)
        stated.append(Stated(number, fact))
    return (Scope.of(stated, scope.count) if equations else scope), tuple(equations)


def _equation_in(fact: TensorFact, scope: Scope) -> tuple[typed.Sum, typed.Sum] | None:
    return (as_sum(fact.definition[0]), fact.definition[1]) if fact.definition else fact.condition


def _has_scalars(sides: tuple[typed.Sum, ...], scope: Scope) -> bool:
    return any(_is_read_otherwise(node, scope) for node in _nodes(sides))


def _nodes(sides: tuple[typed.Sum, ...]) -> Iterator[typed.Sum | typed.Node]:
    return (node for side in sides for node in walk(side))


def _is_read_otherwise(node: typed.Sum | typed.Node, scope: Scope) -> bool:
    if isinstance(node, typed.Variation | typed.Opaque):
        return True
    if isinstance(node, typed.Derivative):
        return bool(node.index and node.index.fixed)
    if not isinstance(node, typed.Symbol) or node.indices:
        return False
    tensor = scope.tensor(node.name, 0)
    return not (tensor and tensor.definition)
