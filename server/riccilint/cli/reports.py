"""Findings with the names, lines and columns that the output formats need."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from riccilint.findings import Finding
from riccilint.lines import LineIndex

if TYPE_CHECKING:
    from riccilint.cli.formats.html.excerpts import Excerpt

_ABOUT_FALSE_EQUATIONS = ("false-identity", "near-identity", "not-verified")


class NamedText:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    def place(self, offset: int) -> tuple[int, int]:
        """Line and column, counted from 1."""
        line, column = self.lines.position(offset)
        return line + 1, column + 1

    def line_name(self, offset: int) -> str:
        return str(self.place(offset)[0])

    def cell(self, offset: int) -> int | None:
        """In a notebook, places count within their cell."""
        return None

    def saved_place(self, offset: int) -> tuple[int, int]:
        """The place for a program that knows nothing of cells."""
        return self.place(offset)


class Cited(NamedTuple):
    """A declaration that a finding rests on. One from the command line has no `file`."""

    text: str
    file: NamedText | None
    offset: int


class Report(NamedTuple):
    """Only the HTML page needs an `excerpt`."""

    file: NamedText
    finding: Finding
    cited: tuple[Cited, ...] = ()
    excerpt: "Excerpt | None" = None

    @property
    def start(self) -> tuple[int, int]:
        return self.file.place(self.finding.span.start)

    @property
    def end(self) -> tuple[int, int]:
        """Just after the last character."""
        return self.file.place(self.finding.span.end)

    @property
    def place_name(self) -> str:
        return f"{self.file.name}:{self.file.line_name(self.finding.span.start)}:{self.start[1]}"

    @property
    def cell_field(self) -> dict[str, int]:
        """What JSON adds for a notebook."""
        cell = self.file.cell(self.finding.span.start)
        return {} if cell is None else {"cell": cell}

    @property
    def remarks(self) -> list[str]:
        return self.remarks_with(str)

    def remarks_with(self, rename: Callable[[str], str]) -> list[str]:
        cited = [
            f"`{text}` ({rename(file.name)}:{file.line_name(offset)})"
            if file
            else f"`{text}` (command line)"
            for text, file, offset in self.cited
        ]
        # A false equation does not follow from its declarations: it was tried against them.
        verb = "given" if self.finding.rule in _ABOUT_FALSE_EQUATIONS else "follows from"
        return [f"{verb} {origin}" for origin in cited] + list(self.finding.notes)
