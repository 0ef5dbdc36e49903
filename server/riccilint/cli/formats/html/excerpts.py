"""What the page shows of a document for one finding: its formula, marked and mended."""

import re
from bisect import bisect_right
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from riccilint.analysis import Document
from riccilint.analysis.checking import log_failure
from riccilint.cli.formats.html.atoms import Mark
from riccilint.cli.formats.html.formulas import Typeset, typeset
from riccilint.cli.formats.html.marking import Marked
from riccilint.cli.reports import Report
from riccilint.findings import Finding, Fix, apply_edits
from riccilint.latex.project import Formula
from riccilint.latex.tokens import Span

QUOTATION = re.compile(r"`([^`]+)`")
DECLARE = "Declare"
# Each of its findings typesets it anew.
_MOST_CHARACTERS_FOR_A_FORMULA = 200_000
# These speak of how something is spelled, which typesetting would hide.
_ABOUT_SPELLING = ("malformed-script", "bad-declaration", "missing-include", "too-large")
_WORD_OR_CUT = re.compile(r"(?:^|\s)[a-z]{3,}\b|^[a-z]{2,}:|\.\.\.|^%|^-")
_VERBS_WITH_SYMBOLS = ("Change", "Raise", "Lower", "Swap")
_SYMBOL = re.compile(r"(?<= )(?:[A-Za-z]|\S*[\\^_][^\s,]*)(?=,? |$)")
_PLAIN_WORDS = re.compile(r"[A-Za-z ,]*\d*")
_HEADING = re.compile(
    r"^[^%\n]{0,200}?\\(?:chapter|(?:sub){0,2}section)\*?\s*(?:\[[^]\n]{0,200}\])?"
    r"\s*\{((?:[^{}]|\{[^{}]{0,200}\}){1,200})\}",
    re.MULTILINE,
)
_NO_PART_OF_A_TITLE = re.compile(r"\\(?:label|index|footnote)\{[^{}]*\}|\$")


class Excerpt(NamedTuple):
    """`quotations` has TeX for what the message and the notes quote.

    `extent` is that of the formula in its file, delimiters included.
    """

    section: str = ""
    extent: Span | None = None
    formula: Typeset | None = None
    mended: Typeset | None = None
    quotations: tuple[tuple[str, str], ...] = ()


def marks_of(finding: Finding) -> Marked:
    return [(finding.span, Mark.FAULT), *((it.span, Mark.RELATED) for it in finding.labels)]


def title_of(fix: Fix) -> str:
    """With its symbols quoted, as in a message. TeX with spaces in it has no clear ends."""
    verb, _, rest = fix.title.partition(" ")
    if "`" in rest:
        return fix.title
    if verb == DECLARE:
        return f"{verb} `{rest}`"
    quoted = _SYMBOL.sub(r"`\g<0>`", fix.title)
    is_clear = "` `" not in quoted and _PLAIN_WORDS.fullmatch(QUOTATION.sub("", quoted))
    return quoted if verb in _VERBS_WITH_SYMBOLS and is_clear else fix.title


class Excerpts:
    """Of one document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._headings = [
            (match.start(), " ".join(_NO_PART_OF_A_TITLE.sub("", match[1]).split()))
            for match in _HEADING.finditer(document.text)
        ]
        self._typeset: Counter[Span] = Counter()

    def added_to(self, report: Report, finding: Finding) -> Report:
        """The report's own finding has its edits spelled for the file, which need not be LaTeX."""
        offered = {fix.title for fix in report.finding.fixes}
        fixes = tuple(fix for fix in finding.fixes if fix.title in offered)
        try:
            return report._replace(excerpt=self._excerpt(replace(finding, fixes=fixes)))
        except Exception as error:
            # The finding matters more than its looks.
            log_failure(error)
            return report

    def _excerpt(self, finding: Finding) -> Excerpt:
        count = bisect_right(self._headings, finding.span.start, key=lambda heading: heading[0])
        section = self._headings[count - 1][1] if count else ""
        placed = self._document.formula_at(finding.span.start)
        # A declaration may stand in a comment within a formula.
        if placed is None or finding.rule == "bad-declaration":
            return Excerpt(section)
        formula = placed.formula
        self._typeset[formula.span] += len(formula.text)
        if self._typeset[formula.span] > _MOST_CHARACTERS_FOR_A_FORMULA:
            return Excerpt(section, formula.outer)
        return _in_formula(section, formula, finding)


def _in_formula(section: str, formula: Formula, finding: Finding) -> Excerpt:
    marked = [(span.shifted(-formula.span.start), mark) for span, mark in marks_of(finding)]
    shown = typeset(formula.text, formula.macros, marked, formula.environment)
    mended = _mended(formula, finding.fixes[0]) if shown and finding.fixes else None
    return Excerpt(section, formula.outer, shown, mended, _quotations(finding, formula))


def _mended(formula: Formula, fix: Fix) -> Typeset | None:
    """None also for a fix that only adds a declaration."""
    start, end = formula.span
    if not fix.edits or not all(start <= it.span.start and it.span.end <= end for it in fix.edits):
        return None
    edits = sorted(edit.shifted(-start) for edit in fix.edits)
    marked, growth = [], 0
    for span, text in edits:
        marked.append((Span(0, len(text)).shifted(span.start + growth), Mark.MENDED))
        growth += len(text) - (span.end - span.start)
    return typeset(apply_edits(formula.text, edits), formula.macros, marked, formula.environment)


def _quotations(finding: Finding, formula: Formula) -> tuple[tuple[str, str], ...]:
    """A declaration stays as it must be typed."""
    if finding.rule in _ABOUT_SPELLING:
        return ()
    declared = {" ".join(origin.text.split()) for origin in finding.origins}
    texts = [finding.message, *finding.notes, *(label.text for label in finding.labels)]
    texts += [title_of(fix) for fix in finding.fixes if not fix.title.startswith(DECLARE)]
    found = {}
    for quoted in (each for text in texts for each in QUOTATION.findall(text)):
        if quoted not in declared and not _WORD_OR_CUT.search(quoted):
            shown = typeset(quoted, formula.macros)
            if shown and not shown.unknown:
                found[quoted] = shown.tex.removeprefix(r"\displaystyle ")
    return tuple(found.items())
