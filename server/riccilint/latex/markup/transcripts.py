"""What is found in a file that is not LaTeX. All spans count from the start of its `source`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from functools import cached_property
from typing import NamedTuple

from riccilint.latex.macros import Macro
from riccilint.latex.tokens import Span


class Care(Flag):
    """What an edit of a formula must mind."""

    NONE = 0
    LISTS = auto()  # Markdown may take a line that starts with a sign for an item.
    WIDTH = auto()  # It stands in a table or a title that is drawn with characters.
    ESCAPES = auto()  # Its source does not spell it as TeX would.


class Gap(NamedTuple):
    """Where a comment can go, and what must stand before and after its words."""

    offset: int
    opening: str
    closing: str


class Maths(NamedTuple):
    """`margins` start each line but the first. A comment `above` may precede other formulas too."""

    span: Span
    outer: Span
    environment: str
    margins: Sequence[str]
    care: Care
    above: Gap | None
    beside: Gap | None


class Comment(NamedTuple):
    """One that holds a declaration."""

    span: Span
    outer: Span
    text: str


class Definition(NamedTuple):
    name: str
    macro: Macro | None


class Inclusion(NamedTuple):
    name: str
    span: Span


class Unread(NamedTuple):
    span: Span
    reason: str


Piece = Maths | Comment | Definition | Inclusion | Unread


class Name(NamedTuple):
    text: str
    span: Span


class Cell(NamedTuple):
    """`number` counts all cells from 1. `strings` are those that hold its text in the JSON."""

    number: int
    span: Span
    strings: Sequence[Span]


@dataclass(eq=False)
class Transcript:
    """`source` is the file's text, or for a notebook that of its cells, one after another.

    `latex` is as long and has the same lines. It keeps the formulas, the words of the prose, and
    each declaration after a `%`. `labels` and `references` are those in the format's own syntax;
    a label comes with the span of the formulas that it names. `comment` spells a declaration.
    """

    source: str
    comment: str
    latex: str = ""
    pieces: list[Piece] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    labels: list[tuple[Name, Span]] = field(default_factory=list)
    references: list[Name] = field(default_factory=list)
    cells: Sequence[Cell] = ()

    @cached_property
    def formulas(self) -> list[Maths]:
        return [piece for piece in self.pieces if isinstance(piece, Maths)]
