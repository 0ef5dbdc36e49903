"""What the reader finds in a project. Spans count from the start of the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Span

if TYPE_CHECKING:
    from riccilint.latex.markup.transcripts import Transcript


class Formula(NamedTuple):
    r"""`text` is the content at `span`, comments included; `outer` takes in the delimiters.

    `environment` is `$`, `$$`, `\(`, `\[`, `\ensuremath`, or a name such as `align*`. Where a macro
    opens the formula, it is the innermost environment that the macro opens.
    """

    path: Path
    span: Span
    text: str
    macros: Macros
    environment: str
    outer: Span


class DeclarationText(NamedTuple):
    """A declaration, not yet parsed. `outer` is the whole comment or macro call."""

    path: Path
    span: Span
    text: str
    macros: Macros
    outer: Span


Item = Formula | DeclarationText


class Problem(NamedTuple):
    path: Path
    span: Span
    message: str


@dataclass(frozen=True, eq=False)
class Project:
    """A root file and all that it includes.

    `items` are in reading order, but a declaration within a formula comes just before it. `paths`
    holds every file that was looked for, found or not. `problems` are the limits that were
    reached; `skipped` are the formulas left out for other reasons, and `missing` the includes.
    A file that is not LaTeX has one of the `transcripts`, and its `latex` stands in `texts`.
    """

    root: Path
    paths: frozenset[Path]
    texts: Mapping[Path, str]
    items: Sequence[Item]
    problems: Sequence[Problem]
    skipped: Sequence[Problem]
    missing: Sequence[Problem]
    transcripts: Mapping[Path, "Transcript"] = field(default_factory=dict)
