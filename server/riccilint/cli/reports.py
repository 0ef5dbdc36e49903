"""Findings with the names, lines and columns that the output formats need."""

from functools import cached_property
from typing import NamedTuple

from riccilint.findings import Finding
from riccilint.lines import LineIndex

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


class Cited(NamedTuple):
    """A declaration that a finding rests on. One from the command line has no `file`."""

    text: str
    file: NamedText | None
    offset: int


class Report(NamedTuple):
    file: NamedText
    finding: Finding
    cited: tuple[Cited, ...] = ()

    @property
    def start(self) -> tuple[int, int]:
        return self.file.place(self.finding.span.start)

    @property
    def end(self) -> tuple[int, int]:
        """Just after the last character."""
        return self.file.place(self.finding.span.end)

    @property
    def remarks(self) -> list[str]:
        cited = [
            f"`{text}` ({f'{file.name}:{file.place(offset)[0]}' if file else 'command line'})"
            for text, file, offset in self.cited
        ]
        # A false equation does not follow from its declarations: it was tried against them.
        verb = "given" if self.finding.rule in _ABOUT_FALSE_EQUATIONS else "follows from"
        return [f"{verb} {origin}" for origin in cited] + list(self.finding.notes)
