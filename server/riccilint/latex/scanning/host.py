"""What a scanner needs of the reading that it is part of."""

from pathlib import Path
from typing import Protocol

from riccilint.latex.items import Item, Problem
from riccilint.latex.scanning.includes import Include
from riccilint.latex.scanning.scopes import Scopes
from riccilint.latex.tokens import Span


class Host(Protocol):
    """The reading of a project, as the scanner of one of its files sees it."""

    scopes: Scopes
    items: list[Item]
    skipped: list[Problem]

    def include(self, include: Include, path: Path, span: Span) -> None: ...

    def begin_document(self) -> None: ...

    def report(self, problem: Problem) -> None: ...

    def enter(self, characters: int) -> None:
        """Go one level deeper, to read so many characters again."""

    def leave(self) -> None: ...
