"""Finding declarations in comments and in the two declaring macros."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from riccilint.latex.calls import MismatchError
from riccilint.latex.scanning.cursor import Cursor
from riccilint.latex.tokens import Span

DECLARING_MACROS = frozenset((r"\DeclareTensor", r"\TensorDeclaration"))

_COMMENT = re.compile(r"%+[ \t]*tensor:[^\S\r\n]*((?:[^%\\\r\n]|\\[^\r\n]?)*)[^\r\n]*")
_PLACES = re.compile(r"%[^\r\n]*|\\[%\\]|\\(?:DeclareTensor|TensorDeclaration)(?![A-Za-z])")
_INNER_COMMENT = re.compile(r"(\\.)|%[^\r\n]*")


class Found(NamedTuple):
    span: Span
    text: str
    outer: Span


def from_comment(text: str, start: int) -> Found | None:
    match = _COMMENT.match(text, start)
    if match is None:
        return None
    declared = match[1].rstrip()
    return Found(
        Span(match.start(1), match.start(1) + len(declared)), declared, Span(*match.span())
    )


def from_macro(cursor: Cursor, name: str) -> Found:
    """Starts after the name. Missing arguments give a text that will be reported as malformed."""
    start = cursor.position - len(name)
    spans: list[Span] = []
    for _ in range(2 if name == r"\DeclareTensor" else 1):
        position = cursor.position
        try:
            spans.append(cursor.group())
        except MismatchError:
            cursor.position = position
            break
    outer = Span(start, cursor.position)
    text = " ".join(_INNER_COMMENT.sub(r"\1", cursor.slice(span)) for span in spans)
    span = Span(spans[0].start, spans[-1].end) if spans else outer
    return Found(span, " ".join(text.split()), outer)


def within(cursor: Cursor, span: Span, with_macros: bool) -> Iterator[Found]:
    """The declarations in a formula or a definition."""
    if cursor.text.find("ensor", span.start, span.end) < 0:
        return
    resume = cursor.position
    for match in _PLACES.finditer(cursor.text, span.start, span.end):
        if match[0] in DECLARING_MACROS and with_macros:
            cursor.position = match.end()
            yield from_macro(cursor, match[0])
        elif found := from_comment(cursor.text, match.start()):
            yield found
    cursor.position = resume
