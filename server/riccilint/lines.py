"""Offsets in a text as lines and columns."""

import re
from bisect import bisect_right
from itertools import accumulate

_LINE_END = re.compile(r"\r\n?|\n")


class LineIndex:
    """Lines and columns count from 0, in code points. A line ends at LF, CRLF or CR."""

    def __init__(self, text: str) -> None:
        self._text = text
        if text.count("\r") == text.count("\r\n"):
            lengths = (len(line) + 1 for line in text.split("\n")[:-1])
            self._starts = list(accumulate(lengths, initial=0))
        else:
            self._starts = [0, *(match.end() for match in _LINE_END.finditer(text))]

    def position(self, offset: int) -> tuple[int, int]:
        offset = max(0, min(offset, len(self._text)))
        line = bisect_right(self._starts, offset) - 1
        return line, offset - self._starts[line]

    def offset(self, line: int, column: int) -> int:
        """A place past the end of its line, or of the text, stands for that end."""
        if line >= len(self._starts):
            return len(self._text)
        return self._starts[line] + min(column, len(self.line(line)))

    def line(self, line: int) -> str:
        """The text of a line, without its line end."""
        end = self._starts[line + 1] if line + 1 < len(self._starts) else len(self._text)
        return self._text[self._starts[line] : end].rstrip("\r\n")
