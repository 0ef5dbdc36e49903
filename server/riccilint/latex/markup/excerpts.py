"""Lines without their margins, such as comment leaders, and the way back to the file."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

from riccilint.latex.tokens import Span

_LINE_END = re.compile(r"\r\n?|\n")


def lines_between(text: str, start: int, end: int) -> list[Span]:
    """Without their line ends."""
    lines = []
    for match in _LINE_END.finditer(text, start, end):
        lines.append(Span(start, match.start()))
        start = match.end()
    return [*lines, Span(start, end)]


def indent_of(line: str) -> int:
    return len(line) - len(line.lstrip(" \t"))


class Excerpt:
    """`text` joins the `lines`, which stand at `spans` in `whole`, with LF."""

    def __init__(self, whole: str, spans: Iterable[Span]) -> None:
        self.whole = whole
        self.spans = list(spans)
        self.lines = [whole[start:end] for start, end in self.spans]
        self.text = "\n".join(self.lines)
        self.starts = list(accumulate((len(line) + 1 for line in self.lines), initial=0))

    def row_at(self, offset: int) -> int:
        return min(bisect_right(self.starts, offset), len(self.lines)) - 1

    def place(self, offset: int) -> int:
        """From an offset in `text` to one in the file."""
        row = self.row_at(offset)
        return self.spans[row].start + offset - self.starts[row]

    def placed(self, start: int, end: int) -> Span:
        return Span(self.place(start), self.place(end))

    def between(self, start: int, end: int) -> "Excerpt":
        first, last = self.placed(start, end)
        spans = self.spans[self.row_at(start) : self.row_at(end) + 1]
        return Excerpt(self.whole, (Span(max(it.start, first), min(it.end, last)) for it in spans))

    def rows(self, first: int, end: int, margins: Iterable[int] = ()) -> "Excerpt":
        """`margins` are further characters to take from the start of each row."""
        widths = iter(margins)
        spans = self.spans[first:end]
        return Excerpt(self.whole, (Span(min(a + next(widths, 0), b), b) for a, b in spans))

    def dedented(self, first: int, end: int) -> "Excerpt":
        lines = self.lines[first:end]
        width = min((indent_of(line) for line in lines if line.strip()), default=0)
        return self.rows(first, end, [width] * len(lines))
