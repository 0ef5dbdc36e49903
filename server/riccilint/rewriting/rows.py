"""Joins the rows of an alignment that taking out a term has emptied."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riccilint.latex.expansion import expand
from riccilint.latex.lexer import split_body
from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Span, Token
from riccilint.rewriting.cutting import apply_apart, cuts

BREAKS = frozenset(("\\\\", r"\cr"))
_UNNUMBERED = frozenset((r"\nonumber", r"\notag"))
_NAMES = frozenset((r"\label", r"\tag"))
_BOXES = frozenset(split_body(r"\phantom \hphantom \vphantom \hspace \mathrel"))
_INDENTS = _BOXES | {"{}", *split_body(r"& ~ \  \, \; \: \! \quad \qquad \enspace \displaystyle")}
_BEFORE_PUNCTUATION = frozenset(split_body(r"~ \  \, \; \:"))
_SIZES = frozenset(
    rf"\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")
) | {r"\left", r"\right"}
_WITH_ARGUMENT = _NAMES | _BOXES
_OPEN_END, _CLOSE_END = r"\left.", r"\right."
_TRAILERS = frozenset((*")],.;+-}", r"\}"))
_OPENERS = frozenset((*"([=", r"\{", r"\equiv", r"\approx", r"\simeq"))


class Piece(NamedTuple):
    """A token with what belongs to it: a label with its name, a bracket with its size."""

    kind: str
    tokens: Sequence[Token]


class Row(NamedTuple):
    start: int
    pieces: list[Piece]
    ending: list[Piece]

    @property
    def content(self) -> list[Piece]:
        return [piece for piece in self.pieces if not _is_filler(piece.kind)]

    def of_kinds(self, kinds: frozenset[str] | set[str]) -> list[Piece]:
        return [piece for piece in self.pieces if piece.kind in kinds]


def join_emptied_rows(text: str, deletions: Sequence[int], macros: Macros) -> str | None:
    """None if rows would have to be joined and cannot be, as when each has a label."""
    while True:
        tokens = expand(text, macros)
        rows = list(_rows(tokens))
        join = next(_joins(rows, deletions, len(text)), None)
        if join is None:
            return text
        doomed = _between(rows[join], rows[join + 1])
        spans = Counter(Span(token.start, token.end) for piece in doomed for token in piece.tokens)
        whole_calls = Counter(Span(token.start, token.end) for token in tokens)
        if not doomed or any(whole_calls[span] != count for span, count in spans.items()):
            return None
        edits = cuts(text, spans)
        deletions = [
            at - sum(min(end, at) - start for (start, end), _ in edits if start < at)
            for at in deletions
        ]
        text = apply_apart(text, edits)[0]


def _joins(rows: Sequence[Row], deletions: Sequence[int], length: int) -> Iterator[int]:
    """The rows that are to be joined with the next."""
    for number, row in enumerate(rows):
        end = row.ending[0].tokens[0].start if row.ending else length
        if len(rows) == 1 or not any(row.start <= at <= end for at in deletions):
            continue
        content = row.content
        if all(piece.kind in _TRAILERS for piece in content):
            yield max(number - 1, 0)
        elif (row.ending and content[-1].kind in _OPENERS) and (
            any(content[-1].tokens[-1].end <= at <= end for at in deletions)
        ):
            yield number


def _between(upper: Row, lower: Row) -> list[Piece]:
    if any(upper.of_kinds({kind}) and lower.of_kinds({kind}) for kind in _NAMES):
        return []
    doomed = upper.ending + upper.of_kinds(_UNNUMBERED)
    if not upper.of_kinds(_UNNUMBERED):
        doomed += lower.of_kinds(_UNNUMBERED)
    leading = _fillers(lower.pieces)
    trailing = _fillers(upper.pieces[::-1])
    indents = [piece for piece in leading if piece.kind in _INDENTS]
    if all(piece.kind in ",.;" for piece in lower.content):
        indents = [piece for piece in indents if piece.kind not in _BEFORE_PUNCTUATION]
    doomed += indents
    opened = [piece for piece in leading if piece.kind == _OPEN_END]
    closed = [piece for piece in trailing if piece.kind == _CLOSE_END]
    return doomed + [piece for pair in zip(opened, closed, strict=False) for piece in pair]


def _fillers(pieces: Sequence[Piece]) -> list[Piece]:
    count = next((at for at, piece in enumerate(pieces) if not _is_filler(piece.kind)), len(pieces))
    return list(pieces[:count])


def _is_filler(kind: str) -> bool:
    return (
        kind in _INDENTS
        or kind in _UNNUMBERED
        or kind in _NAMES
        or kind in (_OPEN_END, _CLOSE_END)
        or kind.startswith((r"\begin{", r"\end{"))
    )


def _rows(tokens: Sequence[Token]) -> Iterator[Row]:
    row = Row(0, [], [])
    for piece in _pieces(tokens):
        if piece.kind in BREAKS:
            row.ending.append(piece)
            yield row
            row = Row(piece.tokens[-1].end, [], [])
        else:
            row.pieces.append(piece)
    yield row


def _pieces(tokens: Sequence[Token]) -> Iterator[Piece]:
    texts = [token.text for token in tokens]
    at = 0
    while at < len(texts):
        kind, end = texts[at], at + 1
        following = texts[end] if end < len(texts) else ""
        if kind in _WITH_ARGUMENT:
            end = _after(texts, end + (following == "*"), "{", "}")
        elif kind in BREAKS:
            end += following == "*"
            if end < len(texts) and tokens[end].start == tokens[end - 1].end:
                end = _after(texts, end, "[", "]")
        elif kind in _SIZES and following:
            kind, end = kind + "." if following == "." else following, end + 1
        elif kind == "{" and following == "}":
            kind, end = "{}", end + 1
        yield Piece(kind, tokens[at:end])
        at = end


def _after(texts: Sequence[str], start: int, opener: str, closer: str) -> int:
    """The end of the group at `start`, or `start` if there is none."""
    if texts[start : start + 1] != [opener]:
        return start
    depth = 0
    for at in range(start, len(texts)):
        depth += (texts[at] == opener) - (texts[at] == closer)
        if not depth:
            return at + 1
    return start
