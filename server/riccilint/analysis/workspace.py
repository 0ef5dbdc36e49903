"""The files that are being worked on, and what is remembered of them between questions."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from riccilint.analysis.document import Document
from riccilint.analysis.outline import Outline, Tables, outline_of
from riccilint.analysis.results import Cancelled
from riccilint.config import LocalDeclarations, find_config
from riccilint.findings import Origin
from riccilint.latex.formats import Format
from riccilint.latex.project import Library, Project
from riccilint.latex.store import absolute
from riccilint.latex.tokens import Span
from riccilint.semantics.symbol_table import SymbolTable

if TYPE_CHECKING:
    from riccilint.latex.markup.transcripts import Transcript

_REMEMBERED_PROJECTS = 12


class Workspace:
    """`declarations` hold in every file, after those of its settings. Not thread-safe."""

    def __init__(self, declarations: Sequence[str] = ()) -> None:
        self.library = Library()
        self._given = tuple(Origin(text, None, Span(0, len(text))) for text in declarations)
        self._outlines: dict[Path, Outline] = {}
        self._unfinished: dict[Path, Tables] = {}

    def set_text(self, path: Path, text: str, kind: Format | None = None) -> None:
        self.library.set_text(path, text, kind)

    def close(self, path: Path) -> None:
        self.library.close(path)

    def text_of(self, path: Path) -> str:
        return self.library.text(path)

    def transcript_of(self, path: Path) -> "Transcript | None":
        """For a file that is not LaTeX. Its document knows only the `latex` of this."""
        if self.library.format_of(path) is Format.LATEX:
            return None
        return self.library.read(path).transcripts.get(absolute(path))

    def document(self, path: Path, cancelled: Cancelled = None) -> Document:
        """Raises FileError or ConfigError, and later CancelledError once `cancelled` says so."""
        path = absolute(path)
        project = self.library.read(path)
        config = find_config(path, self.library)
        outline = self._outline(project, config.declare + self._given, config.declare_in, cancelled)
        return Document(path, outline, config, cancelled)

    def _outline(
        self,
        project: Project,
        given: tuple[Origin, ...],
        local: tuple[LocalDeclarations, ...],
        cancelled: Cancelled,
    ) -> Outline:
        root = project.root
        last = self._outlines.get(root)
        if last and last.project is project and (last.given, last.local) == (given, local):
            return last
        # What a cancelled pass has parsed stays, so that the next one gets further.
        memory = last.tables if last else self._unfinished.setdefault(root, {})
        symbols = last.symbols if last else SymbolTable()
        outline = outline_of(project, given, local, memory, symbols, cancelled)
        self._unfinished.pop(root, None)
        self._outlines.pop(root, None)
        self._outlines[root] = outline
        if len(self._outlines) > _REMEMBERED_PROJECTS:
            del self._outlines[next(iter(self._outlines))]
        return outline
