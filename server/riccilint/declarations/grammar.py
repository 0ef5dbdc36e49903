"""Applies one declaration to a scope."""

import re
from functools import lru_cache
from typing import NamedTuple

from riccilint.declarations import calculus, charts, conventions, spaces, spinors
from riccilint.declarations.directives import Directive, parse_directive
from riccilint.declarations.equations import parse_assumption, parse_equation
from riccilint.declarations.facts import DeclarationError, Fact, OperatorFact, TensorFact
from riccilint.declarations.keywords import COMMANDS, DIRECTIVES, unknown_word
from riccilint.declarations.presets import preset_lines
from riccilint.declarations.reading import read_name, read_symbol, split_at_commas
from riccilint.declarations.scope import NOTHING_DECLARED, Scope
from riccilint.declarations.soundness import check_tensor
from riccilint.declarations.tensors import parse_properties
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.macros import NO_MACROS, Macros
from riccilint.lowering.usage import usage_of
from riccilint.lowering.values import UnreadableError
from tensorideals.budget import LimitError

MAX_DECLARATION_CHARACTERS = 20_000
MAX_FACTS = 1_000
_CACHED_DECLARATIONS = 4_096
_COMMENT = re.compile(r"(?<!\\)%.*")
_LEADING_WORD = re.compile(r"([A-Za-z]{3,})(?![A-Za-z_^])\s*(.*)", re.DOTALL)
_RELATION = re.compile(r"=|≔|\\coloneqq|\\equiv")


class Declared(NamedTuple):
    """The scope after a declaration. A directive or a faulty declaration leaves it as it was."""

    scope: Scope
    directive: Directive | None = None
    error: DeclarationError | None = None


@lru_cache(_CACHED_DECLARATIONS)
def declare(
    scope: Scope, text: str, macros: Macros = NO_MACROS, number: int | None = None
) -> Declared:
    """Its facts are known by `number`, or else by the next one."""
    if number is not None and number != scope.count:
        scope = scope.numbered(number)
    text = _COMMENT.sub("", text).replace("$", "").strip()
    try:
        if len(text) > MAX_DECLARATION_CHARACTERS:
            raise LimitError(f"it is longer than {MAX_DECLARATION_CHARACTERS:,} characters")
        if directive := parse_directive(text):
            return Declared(scope, directive)
        extended = _apply(scope, text, macros)
        if len(extended.stated) > MAX_FACTS:
            raise LimitError(f"more than {MAX_FACTS:,} facts would be in force at once")
    except DeclarationError as error:
        return Declared(scope, error=error.with_traceback(None))
    except (LimitError, ReadLimitError, UnreadableError) as error:
        return Declared(scope, error=DeclarationError(f"cannot use this declaration: {error}"))
    return Declared(extended.numbered(scope.count + 1))


def _apply(scope: Scope, text: str, macros: Macros) -> Scope:
    if not text:
        raise DeclarationError("the declaration is empty")
    command = _LEADING_WORD.fullmatch(text)
    word, rest = command.groups() if command else ("", text)
    if word == "preset":
        facts = _preset_facts(preset_lines(rest))
        # Each chapter of a long book may name its preset again.
        others = [stated for stated in scope.stated if stated.fact not in facts]
        return Scope.of(others, scope.count).with_facts(facts)
    if word == "forget":
        return _forget(scope, rest, macros)
    if word == "indices":
        family = spaces.parse_indices(rest, scope, macros)
        spinors.check_family(family, scope)
        return scope.with_facts([family])
    if word == "components":
        return scope.with_facts([spaces.parse_components(rest, macros)])
    if word == "coordinates":
        return charts.with_coordinates(scope, rest, macros)
    if word == "line":
        return charts.with_line_element(scope, rest)
    if word == "labels":
        return scope.with_facts([conventions.parse_labels(rest, macros)])
    if word in ("summation", "brackets"):
        return scope.with_facts([conventions.parse_switch(word, rest)])
    if word == "integrate":
        return scope.with_facts([calculus.parse_parts(rest)])
    if variation := calculus.VARIATION.fullmatch(text):
        return scope.with_facts([calculus.parse_variation(variation, scope, macros)])
    if word == "dimension":
        return scope.with_facts([spaces.parse_dimension(rest, macros)])
    if word == "signature":
        return scope.with_facts([spaces.parse_signature(rest, scope)])
    if word and word != "assume":
        raise unknown_word(word, "a declaration", COMMANDS | DIRECTIVES)
    parser = parse_equation if _RELATION.search(text) else parse_properties
    stated = parse_assumption(rest, scope, macros) if word else parser(text, scope, macros)
    extended = scope.with_facts(stated)
    for fact in stated:
        if isinstance(fact, TensorFact):
            check_tensor(fact, scope, extended)
    return extended


@lru_cache(_CACHED_DECLARATIONS)
def _preset_facts(lines: tuple[str, ...]) -> tuple[Fact, ...]:
    """Read on their own, so that nothing the author declared changes what they mean."""
    scope = NOTHING_DECLARED
    for line in lines:
        scope = _apply(scope, line, NO_MACROS)
    return tuple(fact for _, fact in scope.stated)


def _forget(scope: Scope, text: str, macros: Macros) -> Scope:
    for head in split_at_commas(text):
        name = read_name(head, scope, macros)
        if name in scope.operators:
            scope = _without(scope, name, None)
            continue
        rank = len(read_symbol(head, scope, macros).indices)
        if not scope.tensor(name, rank):
            ranks = sorted(other for known, other in scope.tensors if known == name)
            hint = f"; it is declared with {ranks[0]} indices" if ranks else ""
            raise DeclarationError(f"nothing is declared of `{head}`{hint}")
        scope = _without(scope, name, rank)
    return scope


def _without(scope: Scope, name: str, rank: int | None) -> Scope:
    """Drops a tensor or, with no rank, a derivative, and all that was built on it."""
    kept = scope.stated
    gone = [(name, rank)]
    while gone:
        name, rank = gone.pop()
        built_on_it = [stated for stated in kept if _needs(stated.fact, name, rank)]
        kept = tuple(stated for stated in kept if stated not in built_on_it)
        gone += [(fact.name, None) for _, fact in built_on_it if isinstance(fact, OperatorFact)]
    return Scope.of(kept, scope.count)


def _needs(fact: Fact, name: str, rank: int | None) -> bool:
    if isinstance(fact, OperatorFact):
        parts = ((fact.name, None), (fact.metric, 2), (fact.curvature, 4), (fact.connection, 3))
        return (name, rank) in parts
    if not isinstance(fact, TensorFact):
        return False
    sums = fact.condition or (fact.definition[1:] if fact.definition else ())
    usage = usage_of(sums)
    if rank is None:
        return name in usage.operators
    return (name, rank) == (fact.name, fact.rank) or (name, rank) in usage.tensors
