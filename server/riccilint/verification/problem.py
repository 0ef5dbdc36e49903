"""A step and its premises as trees, in one space, with what they show of their symbols."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from riccilint.declarations.calculus import rules_of
from riccilint.declarations.default_space import DefaultSpace, default_space_of
from riccilint.declarations.facts import Fact, OperatorFact, TensorFact
from riccilint.declarations.scope import Scope
from riccilint.declarations.settings import slot_families
from riccilint.lowering.exact.glossary import Equation, Glossary, stem_of
from riccilint.lowering.exact.shorthand import Shorthand
from riccilint.lowering.usage import Usage, usage_of
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.notation import Calculus
from riccilint.semantics.traversal import lone_symbol, walk
from riccilint.verification.premises import without_equations
from riccilint.verification.texts import Place, Premise, Texts
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.setting import OperatorKind, Role

_PARTIAL = r"\partial"
_CACHED_SCOPES = 256


class Given(NamedTuple):
    """One equation. A declared one has no `name`."""

    name: str
    sides: Equation
    usage: Usage
    family_of: Callable[[str], str]


class Problem:
    """`undeclared` are the tensors that stand in the step alone, and have no declaration.

    With `assumes`, they are taken for commuting tensors, as those of the premises always are.
    """

    def __init__(
        self, place: Place, premises: Sequence[Premise], texts: Texts, scope: Scope, assumes: bool
    ) -> None:
        self.reading = texts.reading(place.text, scope.notation)
        bare, declared = without_equations(scope)
        places = [place, *(premise.place for premise in premises)]
        others = [each.sides for each in declared]
        self.glossary, equations = _read(places, others, texts, scope)
        usages = [usage_of(sides) for sides in equations]
        self.space = _space(usages, scope, texts.elsewhere.uses_greek)
        granted = {key for usage in usages[1:] for key in _undeclared(usage, scope)}
        self.undeclared = sorted(set(_undeclared(usages[0], scope)) - granted)
        operators = {_PARTIAL, *(it for usage in usages[1:] for it in _derivatives(usage, scope))}
        tensors = granted.union(self.undeclared if assumes else ())
        self.scope = _extended(
            bare, frozenset(tensors), frozenset(operators - scope.operators.keys())
        )
        families = [self._families(usage, scope, texts) for usage in usages[: len(places)]]
        families += [slot_families(each.letters, scope, self.space) for each in declared]
        names = ["", *(premise.name for premise in premises), *[""] * len(declared)]
        self.goal, *self.givens = map(Given, names, equations, usages, families)

    def _families(self, usage: Usage, scope: Scope, texts: Texts) -> Callable[[str], str]:
        """One equation may have Greek letters for the space, and another Latin ones."""
        own = default_space_of(usage, scope, texts.elsewhere.uses_greek).primary
        declared = scope.families.get(own or "")
        is_apart = declared is not None and (declared.is_own_space or declared.cartesian)
        space = self.space if own is None or is_apart else self.space._replace(primary=own)
        return lambda letter: space.engine_family(scope.family_of(letter))


def _read(
    places: Sequence[Place], others: Sequence[Equation], texts: Texts, scope: Scope
) -> tuple[Glossary, list[Equation]]:
    notation = scope.notation
    plain = [place.sides_in(texts.reading(place.text, notation).tree) for place in places]
    sums = [side for sides in (*plain, *others) for side in sides]
    symbols = [it for side in sums for it in walk(side) if isinstance(it, typed.Symbol)]
    vectors = {stem_of(it.name) for it in symbols if [i.fixed for i in it.indices] == [False]}
    vectors |= {name for name, rank in notation.tensors if rank == 1}
    arguments = {
        (stem_of(symbol.name).partition("_")[0], argument.name)
        for symbol in symbols
        for argument in map(lone_symbol, symbol.inner)
        if argument and not argument.indices
    }
    shared = Calculus(
        frozenset(), frozenset(vectors), frozenset(arguments), False, rules_of(scope).varies
    )
    equations = []
    for place, sides in zip(places, plain, strict=True):
        tree = texts.reading(place.text, notation).tree
        usage = usage_of(side for statement in tree.statements for side in statement.sides)
        has_numerals = any(it.isdecimal() for it in _fixed_in(sides))
        own = replace(shared, letters=frozenset(usage.indices), has_components=has_numerals)
        proof = texts.for_proof(place.text, notation, own)
        if [len(it.sides) for it in proof.statements] != [len(it.sides) for it in tree.statements]:
            raise UnreadableError("it is not clear where its sides end")
        equations.append(place.sides_in(proof))
    equations += others
    glossary = Glossary(replace(notation, calculus=shared))
    glossary.add(side for sides in equations for side in sides)
    names = (lone_symbol(left) for left, _ in equations[1:])
    glossary.named = {name.name for name in names if name and not name.indices}
    shorthand = Shorthand(glossary, vectors, bool(notation.heightless))
    equations = [(shorthand.sum(left), shorthand.sum(right)) for left, right in equations]
    glossary.add(side for sides in equations for side in sides)
    return glossary, equations


def _fixed_in(sides: Equation) -> Iterable[str]:
    nodes = (node for side in sides for node in walk(side))
    return (it.name for node in nodes for it in getattr(node, "indices", ()) if it.fixed)


def _space(usages: Sequence[Usage], scope: Scope, uses_greek: bool) -> DefaultSpace:
    """That of the step, or else of the first premise that has indices."""
    tensors = {key for usage in usages for key in usage.tensors}
    operators = {name for usage in usages for name in usage.operators}
    spaces = [
        default_space_of(
            replace(_written(usage), tensors=tensors, operators=operators), scope, uses_greek
        )
        for usage in usages
    ]
    space = next((each for each in spaces if each.primary), spaces[0])
    families = [it for it in scope.families.values() if not it.is_own_space]
    if not any(_written(usage).indices for usage in usages) and len(families) == 1:
        return space._replace(primary=families[0].name)
    return space


def _written(usage: Usage) -> Usage:
    return replace(usage, indices={name for name in usage.indices if not name.startswith("#")})


def _undeclared(usage: Usage, scope: Scope) -> list[tuple[str, int]]:
    def is_delta(name: str, rank: int) -> bool:
        delta = scope.tensor(name, 2)
        return delta is not None and delta.role is Role.KRONECKER and rank % 2 == 0

    return [
        key for key in usage.tensors if key[1] and not scope.tensor(*key) and not is_delta(*key)
    ]


def _derivatives(usage: Usage, scope: Scope) -> list[str]:
    r"""Those with an index. In Cartesian coordinates `\nabla` needs no declaration."""
    known = (
        ",",
        ";",
        "d",
        r"\Box",
        typed.LIE,
        typed.VARIATION,
        *[r"\nabla"] * bool(scope.notation.heightless),
    )
    return [name for name in usage.operators if name not in known and " of " not in name]


@lru_cache(_CACHED_SCOPES)
def _extended(
    scope: Scope, tensors: frozenset[tuple[str, int]], operators: frozenset[str]
) -> Scope:
    facts: list[Fact] = [TensorFact(*key, family=DEFAULT_FAMILY) for key in sorted(tensors)]
    facts += [
        OperatorFact(name, OperatorKind.PARTIAL if name == _PARTIAL else OperatorKind.GENERAL)
        for name in sorted(operators)
    ]
    return scope.with_facts(facts) if facts else scope
