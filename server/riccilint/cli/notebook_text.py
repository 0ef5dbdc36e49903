"""Places in a notebook: a cell, and the line and column within it."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

from riccilint.cli.reports import NamedText
from riccilint.latex.markup.notebooks import place_in_json
from riccilint.latex.markup.transcripts import Cell


class NotebookText(NamedText):
    """`text` joins the `cells`, and `saved` is the JSON."""

    def __init__(self, name: str, text: str, cells: Sequence[Cell], saved: str) -> None:
        super().__init__(name, text)
        self._cells = cells
        self._saved = saved

    def cell(self, offset: int) -> int | None:
        return self._cell_at(offset).number

    def place(self, offset: int) -> tuple[int, int]:
        line, column = super().place(offset)
        return line - self.lines.position(self._cell_at(offset).span.start)[0], column

    def line_name(self, offset: int) -> str:
        return f"cell {self.cell(offset)}:{self.place(offset)[0]}"

    def saved_place(self, offset: int) -> tuple[int, int]:
        cell = self._cell_at(offset)
        return self._json.place(place_in_json(self._saved, cell, offset - cell.span.start))

    @cached_property
    def _json(self) -> NamedText:
        return NamedText(self.name, self._saved)

    def _cell_at(self, offset: int) -> Cell:
        return self._cells[bisect_right(self._cells, offset, key=lambda it: it.span.start) - 1]
