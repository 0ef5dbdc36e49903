r"""Remarks at the end of a row, such as `&& \text{by symmetry}` or `\quad (1)`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riccilint.latex.syntax.vocabulary import (
    PRODUCTS,
    RELATIONS,
    ROW_BREAKS,
    SIGNS,
    SIZES,
    SPACE_WIDTHS,
    STACKERS,
    TEXT_SIZES,
    WORD_FONTS,
    commands,
)
from riccilint.latex.tokens import Span, Token

_LAYOUT = frozenset(SPACE_WIDTHS) | SIZES | TEXT_SIZES | {"&", r"\nonumber", r"\notag"}
_WIDE = commands("quad qquad hfill")
_REFERENCES = commands("eqref ref cref Cref autoref cite")
_SILENT = commands("label tag hspace color")
_NUMBER = re.compile(r"[([](?:[A-Z]?[\d.]+[a-z]?|[ivx]+|\*+|\\(?:star|dagger|ast))[])]")
_REASONS = ("by", "using", "from", "via", "see", "since", "because", "as", "due")
_GOING_ON = RELATIONS | SIGNS | STACKERS | {":", r"\times", r"\mathrel"}


class SideNote(NamedTuple):
    """One that `has_maths` may state something that the step rests on."""

    span: Span
    has_maths: bool


def side_notes(tokens: Sequence[Token]) -> list[SideNote]:
    rows = list(_rows(tokens))
    notes = []
    for row, following in zip(rows, [*rows[1:], ()], strict=True):
        first = next((it.text for it in following if it.text not in _LAYOUT), "")
        for start, is_column in _gaps(row):
            if note := _note(row[start:], is_column and first in _GOING_ON):
                notes.append(note)
                break
    return notes


def blanked(text: str, spans: Sequence[Span]) -> str:
    """Offsets stay."""
    for start, end in spans:
        text = text[:start] + re.sub(r"[^\r\n]", " ", text[start:end]) + text[end:]
    return text


def _rows(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    start = depth = 0
    for at, token in enumerate(tokens):
        depth += (token.text == "{") - (token.text == "}")
        if not depth and (token.text in ROW_BREAKS or token.text.startswith(r"\end{")):
            yield tokens[start:at]
            start = at + 1
    yield tokens[start:]


def _gaps(row: Sequence[Token]) -> Iterator[tuple[int, bool]]:
    """Where each wide gap after a complete expression starts, and whether it skips a column."""
    depth, at = 0, 0
    while at < len(row):
        end = at
        while end < len(row) and row[end].text in _LAYOUT - SIZES:
            end += 1
        gap = [token.text for token in row[at:end]]
        is_wide = "&" in gap or not _WIDE.isdisjoint(gap)
        if is_wide and at and end < len(row) and not depth:
            before = row[at - 1]
            if before.text not in _GOING_ON | PRODUCTS and before.end <= row[at].start:
                yield at, gap.count("&") > 1
        if end == at:
            depth += (row[at].text == "{") - (row[at].text == "}")
        at = max(end, at + 1)


def _note(tail: Sequence[Token], is_in_chain: bool) -> SideNote | None:
    words, rest, opens_with_words = "", "", False
    at = 0
    while at < len(tail):
        text, at = tail[at].text, at + 1
        if text in WORD_FONTS | _REFERENCES | _SILENT:
            argument, at = _argument(tail, at)
            is_word = text in WORD_FONTS and (text != r"\mathrm" or len(argument) > 2)
            opens_with_words |= not rest.strip("([") and (is_word or text in _REFERENCES)
            words += argument if is_word else "#" * (text in _REFERENCES)
            rest += argument if text in WORD_FONTS and not is_word else ""
        elif text not in _LAYOUT:
            rest += text
    span = Span(tail[0].start, tail[-1].end)
    opening = words.lstrip("([").lower()
    if opening[:1] in SIGNS or (rest[:1] in _GOING_ON and not opens_with_words):
        return None
    if _NUMBER.fullmatch(rest.rstrip(".,")) or (words and not rest.strip("()[].,;0123456789")):
        return SideNote(span, "=" in words)
    is_reason = opens_with_words and opening.startswith(_REASONS)
    is_remark = is_in_chain and (opens_with_words or rest[:1] in "([")
    return SideNote(span, True) if is_reason or is_remark else None


def _argument(tokens: Sequence[Token], start: int) -> tuple[str, int]:
    start += start < len(tokens) and tokens[start].text == "*"
    depth = 0
    for end in range(start, len(tokens)):
        depth += (tokens[end].text == "{") - (tokens[end].text == "}")
        if depth <= 0:
            return "".join(it.text for it in tokens[start : end + 1]).strip("{}"), end + 1
    return "", len(tokens)
