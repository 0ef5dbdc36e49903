"""The labels of equations, and the references to them."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.expansion import expand
from riccilint.latex.items import Formula, Project
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Span

INLINE = frozenset(("$", r"\(", r"\ensuremath", "math"))
_LABEL = r"\\label(?![A-Za-z])"
_REFERENCE = r"\\(?:eq|c|C|auto|v|labelc|th)?ref(?![A-Za-z])\*?"
_ARGUMENT = r"\s*(?:\[[^]]*\])?\s*\{(?P<name>[^{}]*)\}"
_COMMENT = re.compile(r"(?<!\\)%[^\r\n]*")
_COMMAND = re.compile(r"\\[A-Za-z]+")
_OPTION = re.compile(r"\blabel\s*=\s*\{?(?P<name>[^]{},]+)")
_GROUP_LABEL = re.compile(rf"\\begin\{{subequations\}}(?:\s|%[^\n]*+)*+{_LABEL}{_ARGUMENT}")
_ROW_MARK = re.compile(r"\\(?:begin|end)\s*\{|\\\\|\\no(?:number|tag)(?![A-Za-z])|\\.")
_ONE_NUMBER = ("equation", "multline", "displaymath", "dmath", "$$", r"\[")
_CACHED_TEXTS = 16_384
_LONGEST_CALL = 400


class Mention(NamedTuple):
    name: str
    span: Span


class Labelled(NamedTuple):
    """`place` is the label's in the file, and `rows` what it numbers within the formula."""

    formula: Formula
    place: Span
    rows: Span


def labels_of(project: Project) -> dict[str, list[Labelled]]:
    """A label that is set twice, or on a group of displays, has several places."""
    found: dict[str, list[Labelled]] = {}
    displays: dict[Path, list[Formula]] = {}
    for item in project.items:
        if isinstance(item, Formula) and item.environment not in INLINE:
            displays.setdefault(item.path, []).append(item)
            outer = project.texts[item.path][item.outer.start : item.outer.end]
            for name, span in _labels_in(outer, item.macros):
                place = span.shifted(item.outer.start)
                rows = _numbered_rows(item, place.start - item.span.start)
                found.setdefault(name, []).append(Labelled(item, place, rows))
    for path, formulas in displays.items():
        for name, place, end in _group_labels(project.texts[path]):
            inside = (it for it in formulas if place.start < it.outer.start < end)
            found.setdefault(name, []).extend(
                Labelled(it, place, Span(0, len(it.text))) for it in inside
            )
    for path, transcript in project.transcripts.items():
        for label, (start, end) in transcript.labels:
            named = (it for it in displays.get(path, ()) if start <= it.outer.start < end)
            found.setdefault(label.text, []).extend(
                Labelled(it, label.span, Span(0, len(it.text))) for it in named
            )
    return found


def references_between(project: Project, path: Path, span: Span, macros: Macros) -> list[str]:
    """In the prose of a file."""
    if transcript := project.transcripts.get(path):
        return [it.text for it in transcript.references if span.start <= it.span.start < span.end]
    return [it.name for it in references_in(project.texts[path][span.start : span.end], macros)]


def references_in(text: str, macros: Macros) -> list[Mention]:
    return [
        Mention(name, span)
        for names, span in _mentions(text, macros, _REFERENCE)
        for name in names.split(",")
        if name
    ]


def is_labelled_anywhere(name: str, project: Project) -> bool:
    pattern = re.compile(rf"{_LABEL}\s*\{{\s*{re.escape(name)}\s*\}}")
    return any(pattern.search(without_comments(text)) for text in project.texts.values())


def without_comments(text: str) -> str:
    """Offsets stay."""
    return _COMMENT.sub(lambda comment: " " * len(comment[0]), text) if "%" in text else text


@lru_cache(_CACHED_TEXTS)
def _labels_in(outer: str, macros: Macros) -> Sequence[Mention]:
    found = list(_mentions(outer, macros, _LABEL))
    if outer.startswith(r"\begin{d") and (option := _OPTION.search(outer.partition("]")[0])):
        found.append(Mention("".join(option["name"].split()), Span(*option.span())))
    return found


def _mentions(text: str, macros: Macros, command: str) -> Iterator[Mention]:
    """TeX keeps the spaces in a name, but a list of names in a declaration cannot."""
    text, pattern = without_comments(text), re.compile(command + _ARGUMENT)
    for match in pattern.finditer(text):
        yield Mention("".join(match["name"].split()), Span(*match.span()))
    for call in _COMMAND.finditer(text):
        macro = macros.get(call[0]) if call[0] in macros.candidates else None
        if macro and re.search(command, macro.body) and not pattern.match(text, call.start()):
            rest = (
                text[call.start() :] if len(macro.parameters) > 1 else _call_at(text, call.start())
            )
            try:
                tokens = [it for it in expand(rest, macros) if it.start == 0]
            except ReadLimitError:
                continue
            for match in pattern.finditer("".join(token.text for token in tokens)):
                yield Mention(match["name"], Span(call.start(), call.start() + tokens[0].end))


def _call_at(text: str, start: int) -> str:
    end = text.find("}", start, start + _LONGEST_CALL)
    return text[start : end + 1] if end >= 0 else ""


@lru_cache(256)
def _group_labels(text: str) -> list[tuple[str, Span, int]]:
    return [
        (
            match["name"].replace(" ", ""),
            Span(*match.span("name")),
            text.find("{subequations}", match.end()),
        )
        for match in _GROUP_LABEL.finditer(text)
    ]


def _numbered_rows(formula: Formula, offset: int) -> Span:
    """The rows from one number to the next."""
    text = formula.text
    if formula.environment.rstrip("*") in _ONE_NUMBER or not 0 <= offset <= len(text):
        return Span(0, len(text))
    start, depth, is_numbered = 0, 0, True
    for mark in _ROW_MARK.finditer(without_comments(text)):
        depth += mark[0].startswith(r"\begin") - mark[0].startswith(r"\end")
        is_numbered &= not mark[0].startswith(r"\no")
        if mark[0] == "\\\\" and not depth:
            if is_numbered and mark.start() >= offset:
                return Span(start, mark.start())
            start, is_numbered = mark.end() if is_numbered else start, True
    return Span(start, len(text))
