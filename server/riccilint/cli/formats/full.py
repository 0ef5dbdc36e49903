"""The default format: a finding with its source, marked, and what it rests on."""

from collections import defaultdict
from typing import NamedTuple

from riccilint.cli.formats.lines import concise
from riccilint.cli.reports import Report
from riccilint.cli.terminal import paint, printable, shown, width
from riccilint.findings import Label

_MAX_LINES = 8
_MAX_COLUMNS = 110
_CONTEXT_COLUMNS = 20
_PRIMARY, _SECONDARY = "^", "-"


class _Mark(NamedTuple):
    start: int
    end: int
    sign: str
    text: str


def full(report: Report) -> str:
    marks = _marks_by_line(report)
    own = [line for line in marks if any(mark.sign == _PRIMARY for mark in marks[line])]
    # The finding's first line always stays; then its other lines and the labels nearest to it.
    kept = sorted(sorted(marks, key=lambda line: abs(line - own[0]))[:_MAX_LINES])
    blank = " " * len(str(kept[-1] + 1))
    rows = [concise(report), paint(f"{blank} |", "margin")]
    for previous, line in zip([kept[0], *kept], kept, strict=False):
        if line > previous + 1:
            rows.append(paint(f"{blank} :", "margin"))
        source, underline = _excerpt(report.file.lines.line(line), marks[line])
        style = report.finding.severity.value
        number = report.file.place(report.file.lines.offset(line, 0))[0]
        rows.append(f"{paint(f'{number:>{len(blank)}} |', 'margin')} {source}".rstrip())
        rows.append(f"{paint(f'{blank} |', 'margin')} {paint(underline, style)}")
    remarks = report.remarks + [
        f"{'fix' if fix.safe else 'suggestion'}: {fix.title}"
        for fix in report.finding.fixes[:1]
        if not report.finding.notes or (report.finding.labels and not fix.is_rewrite)
    ]
    rows += [f"{paint(f'{blank} =', 'margin')} {printable(remark)}" for remark in remarks]
    return "\n".join(rows) + "\n"


def _marks_by_line(report: Report) -> dict[int, list[_Mark]]:
    lines = report.file.lines
    marks: dict[int, list[_Mark]] = defaultdict(list)
    places = [(Label(report.finding.span, ""), _PRIMARY)]
    places += [(label, _SECONDARY) for label in report.finding.labels]
    for (span, text), sign in places:
        (first, start), (last, end) = lines.position(span.start), lines.position(span.end)
        for line in range(first, min(last, first + _MAX_LINES) + 1):
            source = lines.line(line)
            left = start if line == first else len(source) - len(source.lstrip())
            right = end if line == last else len(source.rstrip())
            if right > left or line == first:
                marks[line].append(_Mark(left, max(right, left + 1), sign, text * (line == last)))
    return marks


def _excerpt(line: str, marks: list[_Mark]) -> tuple[str, str]:
    """A line, cut to a window round its marks if it is long, and the row that goes under it."""
    start, end = 0, len(line)
    if end > _MAX_COLUMNS:
        leftmost = min(mark.start for mark in marks)
        start = max(0, leftmost - _CONTEXT_COLUMNS, marks[0].start - _MAX_COLUMNS // 2)
        start = min(start, end - _MAX_COLUMNS)
        end = start + _MAX_COLUMNS
    source = "..." * (start > 0)
    underline = " " * len(source)
    visible = [mark for mark in marks if mark.start <= end and mark.end > start]
    for column in range(start, end + (end == len(line))):
        piece = "    " if line[column : column + 1] == "\t" else shown(line[column : column + 1])
        sign = next((mark.sign for mark in visible if mark.start <= column < mark.end), " ")
        source += piece
        underline += sign * (width(piece) if piece else 1)
    if len(marks) == 1:
        underline = f"{underline.rstrip()} {printable(marks[0].text)}"
    return source + "..." * (end < len(line)), underline.rstrip()
