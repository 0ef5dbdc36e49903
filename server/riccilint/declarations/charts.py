"""The declarations `coordinates` and `line element`."""

import re

from riccilint.declarations.facts import (
    ComponentsFact,
    CoordinatesFact,
    DeclarationError,
    LineElementFact,
    SpaceFact,
)
from riccilint.declarations.scope import Scope
from riccilint.latex.expansion import expand
from riccilint.latex.macros import Macros
from riccilint.latex.syntax.heads import decorated_argument, read_head
from riccilint.latex.syntax.stream import Stream

MAX_COORDINATES = 32
SPEED_OF_LIGHT = "c"

_LINE_ELEMENT = re.compile(r"element(?:\s+(?P<off>off)|\s*:(?P<text>.*))?", re.DOTALL)
_SCALED_TIME = re.compile(r"c ?(?=t\b|\\tau\b|\\eta\b)")
_EXAMPLE = r"as in `coordinates t r \theta \phi`"


def with_coordinates(scope: Scope, text: str, macros: Macros) -> Scope:
    """The letters of an earlier list are free again."""
    text = text.lstrip(": ").removeprefix("(").removesuffix(")").strip()
    # `c t` would be two coordinates, but nobody calls one `c`.
    is_scaled = bool(_SCALED_TIME.match(text))
    names = _names(text[is_scaled:], macros)
    if not names:
        raise DeclarationError(f"`coordinates` needs letters, {_EXAMPLE}")
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise DeclarationError(f"the coordinate `{twice}` stands twice")
    if len(names) > MAX_COORDINATES:
        raise DeclarationError(f"there are more than {MAX_COORDINATES} coordinates")
    earlier = {number for number, fact in scope.stated if isinstance(fact, CoordinatesFact)}
    others = [stated for stated in scope.stated if stated.number not in earlier]
    letters = tuple(name for name in names if "_" not in name and "^" not in name)
    return Scope.of(others, scope.count).with_facts(
        [CoordinatesFact(names, is_scaled), ComponentsFact(letters), SpaceFact(len(names))]
    )


def with_line_element(scope: Scope, text: str) -> Scope:
    written = _LINE_ELEMENT.fullmatch(text.partition(" --")[0].strip())
    if written is None:
        raise DeclarationError(
            "write `line element`, `line element: f(r)` to say more, or `line element off`"
        )
    others = [stated for stated in scope.stated if not isinstance(stated.fact, LineElementFact)]
    facts = [] if written["off"] else [LineElementFact((written["text"] or "").strip())]
    return Scope.of(others, scope.count).with_facts(facts)


def _names(text: str, macros: Macros) -> tuple[str, ...]:
    stream = Stream(expand(text, macros))
    texts, names, position = stream.texts, [], 0
    while position < len(texts):
        if texts[position] == ",":
            position += 1
            continue
        head = read_head(stream, position, len(texts))
        if head is None:
            raise DeclarationError(f"`{texts[position]}` is not a coordinate; list them {_EXAMPLE}")
        name, position = head
        while position < len(texts) and texts[position] in ("'", "_", "^"):
            if texts[position] == "'":
                name, position = name + "'", position + 1
            else:
                first, last, following = decorated_argument(stream, position + 1, len(texts))
                name, position = f"{name}{texts[position]}{{{stream.key(first, last)}}}", following
        names.append(name)
    return tuple(names)
