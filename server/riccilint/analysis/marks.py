"""Which formula a `verify` mark means. It never passes over a display to a later one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from riccilint.declarations.facts import DeclarationError
from riccilint.document.labels import INLINE, without_comments
from riccilint.document.passages import passage_starts
from riccilint.latex.project import DeclarationText, Formula, Project
from riccilint.latex.tokens import Span

NO_EQUATION = "no equation follows `verify`"
_PARAGRAPH_BREAK = re.compile(r"\n[ \t\r]*\n")
_HEADING = re.compile(r"\\(?:chapter|(?:sub)*section)\b")
_WITH_NAME = re.compile(
    r"\\(?:label|[A-Za-z]*ref|cite[a-z]*|url|includegraphics)\*?(?:\[[^]]*\])?\{[^{}]*\}"
)
_INLINE_MATHS = re.compile(r"\$[^$]*\$|\\\(.*?\\\)", re.DOTALL)
_UNREAD_EQUATION = re.compile(r"[_^][^=]*=|=[^=]*[_^]")


class LostMark(NamedTuple):
    """A mark that reaches no formula. One that `is_fault` is a bad declaration too."""

    mark: DeclarationText
    reason: str
    is_fault: bool


def is_misspelt_mark(item: DeclarationText, error: DeclarationError) -> bool:
    return item.text.strip().startswith("verify") or (error.mend or ("", ""))[1] == "verify"


def takes_mark(
    mark: DeclarationText, formula: Formula, is_equation: bool, later: Sequence[Formula], text: str
) -> bool:
    """Maths in the prose does so only if it comes at once, or no display ends its paragraph."""
    if formula.environment not in INLINE:
        return True
    if mark.path == formula.path and not text[mark.outer.end : formula.outer.start].strip():
        return is_equation or "=" in formula.text
    display = next((it for it in later if it.environment not in INLINE), None)
    if display is None or display.path != formula.path:
        return is_equation
    return is_equation and bool(
        _PARAGRAPH_BREAK.search(text, formula.outer.end, display.outer.start)
    )


def why_lost(mark: DeclarationText, formula: Formula | None, project: Project) -> str:
    """What stands between the mark and the formula that it would take, or nothing."""
    text = project.texts[mark.path]
    end = formula.outer.start if formula and formula.path == mark.path else len(text)
    between = Span(mark.outer.end, end)
    for path, span, message in (*project.skipped, *project.problems):
        if path == mark.path and span.end > mark.outer.start and span.start < between.end:
            return f"the formula after this mark is not read: {message}"
    prose = _INLINE_MATHS.sub(
        "", _WITH_NAME.sub("", without_comments(text[between.start : between.end]))
    )
    headings = passage_starts(project, mark.path) if mark.path in project.transcripts else ()
    has_heading = _HEADING.search(prose) or any(between.start <= it < end for it in headings)
    if formula is None or (formula.path == mark.path and has_heading):
        return NO_EQUATION
    is_unread = formula.path == mark.path and _UNREAD_EQUATION.search(prose)
    return "what follows this mark is not known to be a formula" if is_unread else ""
