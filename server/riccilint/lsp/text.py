"""A text as the protocol sees it: lines, and columns in the units that the client counts."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from lsprotocol import types

from riccilint.findings import Edit
from riccilint.latex.tokens import Span

# str.splitlines also splits at form feeds, U+0085 and U+2028, which the protocol does not.
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@dataclass(frozen=True, eq=False)
class Text:
    """Every line but the last has its line end. A change costs a copy of the list, not a scan."""

    lines: list[str]
    encoding: str

    @classmethod
    def of(cls, string: str, encoding: str) -> "Text":
        return cls(_ended(_LINE.findall(string)), encoding)

    @cached_property
    def string(self) -> str:
        return "".join(self.lines)

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate(map(len, self.lines[:-1]), initial=0))

    def changed(self, replaced: types.Range, replacement: str) -> "Text":
        ends = self._locate(replaced.start), self._locate(replaced.end)
        (first, start), (last, end) = sorted(ends)
        # The line before is split again too: its CR may now be followed by an LF.
        before = max(first - 1, 0)
        kept = "".join(self.lines[before:first]) + self.lines[first][:start]
        lines = self.lines.copy()
        lines[before : last + 1] = _LINE.findall(kept + replacement + self.lines[last][end:])
        return Text(_ended(lines), self.encoding)

    def offset(self, position: types.Position) -> int:
        line, column = self._locate(position)
        return self._starts[line] + column

    def span(self, extent: types.Range) -> Span:
        return Span(*sorted((self.offset(extent.start), self.offset(extent.end))))

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        before = self.lines[line][: offset - self._starts[line]].rstrip("\r\n")
        return types.Position(line, self._width(before))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in edits]

    def _width(self, string: str) -> int:
        if string.isascii():
            return len(string)
        codec, unit = _CODECS[self.encoding]
        return len(string.encode(codec, "surrogatepass")) // unit

    def _locate(self, position: types.Position) -> tuple[int, int]:
        """The line, and the column in code points. What lies past an end is taken for that end."""
        if position.line >= len(self.lines):
            return len(self.lines) - 1, len(self.lines[-1])
        content = self.lines[position.line].rstrip("\r\n")
        columns = range(len(content) + 1)
        beyond = bisect_right(
            columns, position.character, key=lambda column: self._width(content[:column])
        )
        return position.line, beyond - 1


def _ended(lines: list[str]) -> list[str]:
    """After a final line end there is one more line, which is empty."""
    if not lines or lines[-1].endswith(("\r", "\n")):
        lines.append("")
    return lines
