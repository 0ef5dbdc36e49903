"""The documents that the editor has open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from urllib.parse import quote, urlsplit

from lsprotocol import types
from pygls.uris import to_fs_path

from riccilint import config
from riccilint.latex.formats import Format, format_named
from riccilint.latex.store import absolute
from riccilint.latex.tokens import Span
from riccilint.lsp.changes import Change
from riccilint.lsp.history import History
from riccilint.lsp.text import Text

# A longer list is a search and replace, and is followed as one change.
_MOST_CHANGES_FOLLOWED = 64
_CELL_SCHEME = "vscode-notebook-cell"
_LANGUAGES = {
    **dict.fromkeys(("markdown", "myst", "quarto", "rmd", "pandoc", "gfm"), Format.MARKDOWN),
    **dict.fromkeys(("restructuredtext", "rst"), Format.REST),
    **dict.fromkeys(("c", "cpp", "cuda", "cuda-cpp"), Format.C),
    **dict.fromkeys(("fortran", "FortranFreeForm"), Format.FORTRAN),
    "doxygen": Format.DOXYGEN,
    "python": Format.PYTHON,
}


@dataclass(frozen=True, eq=False)
class Buffer:
    """One version of a document. Being immutable, it can be handed to the worker.

    `keystroke` is what the latest change put in, if it was typed and not pasted.
    """

    uri: str
    path: Path
    version: int
    text: Text
    history: History
    keystroke: Span | None = None
    format: Format | None = None

    @classmethod
    def opened(cls, uri: str, path: Path, version: int, text: Text, language: str = "") -> "Buffer":
        kind = _format_of(uri, path, language)
        return cls(uri, path, version, text, History(text, text), format=kind)

    @property
    def is_latex(self) -> bool:
        """Or holds some. Positions in a notebook's cells mean nothing in its JSON."""
        return self.path.name != config.FILE_NAME and self.format is not Format.NOTEBOOK

    def changed(
        self, version: int, events: Sequence[types.TextDocumentContentChangeEvent]
    ) -> "Buffer":
        text, changes = self.text, []
        for event in events:
            if len(events) <= _MOST_CHANGES_FOLLOWED:
                changes.append(_change_of(text, event))
            if isinstance(event, types.TextDocumentContentChangePartial):
                text = text.changed(event.range, event.text)
            else:
                text = Text.of(event.text, text.encoding)
        changes = changes or [Change.between(self.text.string, text.string)]
        history = reduce(History.changed, changes, self.history)
        keystroke = changes[-1].inserted if changes[-1].is_keystroke else None
        return replace(self, version=version, text=text, history=history, keystroke=keystroke)

    def saved(self) -> "Buffer":
        return replace(self, history=self.history.after_save(self.text))


def _change_of(text: Text, event: types.TextDocumentContentChangeEvent) -> Change:
    if not isinstance(event, types.TextDocumentContentChangePartial):
        return Change.between(text.string, event.text)
    start, end = text.span(event.range)
    return Change.between(text.string[start:end], event.text, start)


def _format_of(uri: str, path: Path, language: str) -> Format | None:
    """The name decides, as for the command, unless it says nothing or Jupytext is at work."""
    if uri.startswith(f"{_CELL_SCHEME}:"):
        return Format.NOTEBOOK_CELL
    named = format_named(path) if uri.startswith("file:") else None
    return _LANGUAGES.get(language, named) if named in (None, Format.NOTEBOOK) else named


def path_of(uri: str, root: Path) -> Path:
    """A buffer without a file, such as an untitled one, stands in the workspace's root folder.

    A cell stands below its notebook, so that patterns for the one take in the other.
    """
    parts = urlsplit(uri) if uri.startswith(f"{_CELL_SCHEME}:/") else None
    if parts and (notebook := to_fs_path(f"file://{parts.path}")):
        return absolute(Path(notebook)) / f"cell {quote(parts.fragment, safe='')}"
    path = to_fs_path(uri)
    if path is None:
        return root / f"{quote(uri, safe='')[-200:]}.tex"
    return absolute(Path(path))
