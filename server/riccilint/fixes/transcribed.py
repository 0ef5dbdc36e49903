"""From edits and findings on a transcript to those on the file that it was made from."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace

from riccilint.findings import Edit, Finding, apply_edits, left_to_author
from riccilint.latex.formats import Format
from riccilint.latex.markup.notebooks import common_length, with_text
from riccilint.latex.markup.transcription import transcribe
from riccilint.latex.markup.transcripts import Care, Maths, Transcript
from riccilint.latex.tokens import Span

UNWRITABLE = "the change could spoil the escapes or the markup around it"
_LINE_END = re.compile(r"(\r\n?|\n)")
_COMMENT = re.compile(r"% (tensor: [^\r\n]*)")
_NEW_COMMENTS = re.compile(r"(?:% tensor: [^\r\n]*\s*)+")
# What may end a comment, a string, a role or a cell of a table, or open something else.
_HAZARDS = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        *(r"\*/", r"/\*", "-->", "<!--", "`", r"\$", r"\|", '"', "'''", r"[\\@]f[][$(){}]", "%"),
        *(r"\\[ \t]*\r?$", r"^[ \t]*(?:[*:>]|\.\.)", r"\n[ \t]*\r?\n", r"\{\{[<%]"),
    )
]
_MARKDOWN_BLOCK = re.compile(r"\n[ \t]*(?:(?:[-+#]|\d+[.)])\s|[-=]+[ \t\r]*$)", re.MULTILINE)


def in_source(edits: Iterable[Edit], transcript: Transcript | None) -> list[Edit] | None:
    """None unless all can be made without harm to what surrounds the formulas."""
    if transcript is None:
        return list(edits)
    groups = _by_formula(edits, transcript)
    written = [_written(maths, group, transcript) for maths, group in groups]
    return None if None in written else [edit for edit in written if edit]


def writable(edits: Iterable[Edit], transcript: Transcript | None) -> list[Edit]:
    """Those in the formulas that can be changed."""
    if transcript is None:
        return list(edits)
    groups = _by_formula(edits, transcript)
    return [edit for maths, group in groups if _written(maths, group, transcript) for edit in group]


def finding_in_source(finding: Finding, transcript: Transcript | None) -> Finding:
    """With declarations in the format's own comments, and only the fixes that can be made."""
    if transcript is None:
        return finding
    written = [(fix, in_source(fix.edits, transcript)) for fix in finding.fixes]
    notes = [_COMMENT.sub(lambda it: transcript.comment.format(it[1]), it) for it in finding.notes]
    if any(fix.safe and edits is None for fix, edits in written):
        notes.append(left_to_author(UNWRITABLE))
    fixes = (replace(fix, edits=tuple(edits)) for fix, edits in written if edits is not None)
    return replace(finding, fixes=tuple(fixes), notes=tuple(notes))


def rewritten(text: str, kind: Format, transcript: Transcript, edits: Sequence[Edit]) -> str | None:
    """A file's new text, if reading that again gives just the formulas that the edits meant."""
    changes = written = in_source(edits, transcript) or []
    if transcript.cells:
        changes = []
        for cell in transcript.cells:
            start, end = cell.span
            if own := [it.shifted(-start) for it in written if start <= it.span.start <= end]:
                new = apply_edits(transcript.source[start:end], own)
                changes.append(Edit(*with_text(text, cell, new)))
    result = apply_edits(text, changes)
    again = transcribe(result, kind)
    is_as_meant = again.latex.split() == apply_edits(transcript.latex, edits).split()
    return result if is_as_meant and len(again.pieces) == len(transcript.pieces) else None


def _by_formula(
    edits: Iterable[Edit], transcript: Transcript
) -> list[tuple[Maths | None, list[Edit]]]:
    formulas = transcript.formulas
    groups: dict[tuple[int, bool], list[Edit]] = {}
    for edit in sorted(edits):
        # A comment comes before its formula, and any other edit lies within one.
        is_comment = _is_comment(edit)
        number = bisect_right(formulas, edit.span.start - (not is_comment), key=_end)
        groups.setdefault((number, is_comment), []).append(edit)
    return [(formulas[at] if at < len(formulas) else None, it) for (at, _), it in groups.items()]


def _end(maths: Maths) -> int:
    return maths.span.end


def _is_comment(edit: Edit) -> bool:
    return edit.span.start == edit.span.end and _NEW_COMMENTS.fullmatch(edit.text) is not None


def _written(maths: Maths | None, edits: list[Edit], transcript: Transcript) -> Edit | None:
    if maths is None:
        return None
    if _is_comment(edits[0]):
        return _comments(maths, _COMMENT.findall("".join(it.text for it in edits)), transcript)
    start, end = maths.span
    if Care.ESCAPES in maths.care or edits[0].span.start < start or edits[-1].span.end > end:
        return None
    old, source = transcript.latex[start:end], transcript.source[start:end]
    new = apply_edits(old, [edit.shifted(-start) for edit in edits])
    # A space next to its dollar ends an inline formula.
    new = new if old[:1].isspace() else new.lstrip()
    new = new if old[-1:].isspace() else new.rstrip()
    hazards = [*_HAZARDS, _MARKDOWN_BLOCK] if Care.LISTS in maths.care else _HAZARDS
    if not new.strip() or any(len(it.findall(new)) > len(it.findall(old)) for it in hazards):
        return None
    text = _with_margins(new, old, source, maths.margins)
    if text is None or (Care.WIDTH in maths.care and len(text) != len(source)):
        return None
    before = common_length(source, text)
    after = common_length(source[before:][::-1], text[before:][::-1])
    return Edit(Span(start + before, end - after), text[before : len(text) - after])


def _with_margins(new: str, old: str, source: str, margins: Sequence[str]) -> str | None:
    """A line that has not changed keeps its own margin."""
    pairs = zip(_LINE_END.split(old)[2::2], _LINE_END.split(source)[2::2], strict=True)
    kept = dict(pairs)
    margin = max(margins, key=len, default=None)
    parts = _LINE_END.split(new)
    for number in range(2, len(parts), 2):
        line = parts[number]
        if margin is None:
            return None
        rest = line[len(margin) :] if not line[: len(margin)].strip() else line.lstrip()
        parts[number] = kept.get(line, margin + rest)
    return "".join(parts)


def _comments(maths: Maths, declarations: list[str], transcript: Transcript) -> Edit | None:
    gap = maths.above
    if gap and any(each.startswith("tensor: ignore") for each in declarations):
        # It must not be taken by an earlier formula with indices.
        is_first = not re.search(r"[_^]", transcript.latex[gap.offset : maths.outer.start])
        gap = maths.beside or (gap if is_first else None)
    if gap is None or any(re.search(r"-->|\*/", each) for each in declarations):
        return None
    text = "".join(gap.opening + each + gap.closing for each in declarations)
    is_spoilt = Care.ESCAPES in maths.care and gap.opening != "<!-- " and "\\" in text
    return None if is_spoilt else Edit(Span(gap.offset, gap.offset), text)
