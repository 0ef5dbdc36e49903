"""One buffer with its analysis, and the way back from offsets to the protocol's terms.

All of this runs on the worker thread.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from lsprotocol import types

from riccilint.analysis import Document, Workspace
from riccilint.findings import SEVERITIES, Edit, Origin, with_covered
from riccilint.fixes.transcribed import in_source, writable
from riccilint.latex.formats import Format
from riccilint.latex.markup.transcripts import Transcript
from riccilint.latex.tokens import Span
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.client import Client
from riccilint.lsp.settings import Settings
from riccilint.lsp.text import Text
from riccilint.lsp.worker import Cancelled


@dataclass
class View:
    buffer: Buffer
    buffers: Mapping[str, Buffer]
    settings: Settings
    client: Client
    workspace: Workspace
    cancelled: Cancelled
    _files: dict[Path, tuple[str, Text]] = field(default_factory=dict)

    @cached_property
    def document(self) -> Document:
        document = self.workspace.document(self.buffer.path, self.cancelled)
        # As in riccilint.toml, a rule that is ignored rewrites nothing either.
        ignored = document.config.ignore | with_covered(self.settings.ignore)
        if document.config.excludes(self.buffer.path):
            ignored = frozenset(SEVERITIES)
        ruling = document.config.thorough
        thorough = self.settings.thorough if ruling is None else ruling
        document.config = replace(document.config, ignore=ignored, thorough=thorough)
        return document

    @property
    def text(self) -> Text:
        return self.buffer.text

    @cached_property
    def transcript(self) -> Transcript | None:
        return self.workspace.transcript_of(self.buffer.path)

    @property
    def latex(self) -> str:
        """The text as the analysis sees it. It needs no settings."""
        return self.transcript.latex if self.transcript else self.text.string

    @property
    def is_open(self) -> bool:
        return self.buffer.uri in self.buffers

    def safe_edits(self, span: Span | None = None) -> list[Edit]:
        return writable(self.document.safe_edits(self.settings.form, span), self.transcript)

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        """None at all if one would spoil the markup around its formula."""
        return self.text.edits(in_source(edits, self.transcript) or [])

    def location(self, origin: Origin) -> types.Location | None:
        if origin.path is None:
            return None
        uri, text = self.file(origin.path)
        return types.Location(uri, text.range(origin.span))

    def place(self, origin: Origin) -> str:
        """Where a declaration stands, in words."""
        location = self.location(origin)
        if origin.path is None or location is None:
            return "the editor's settings"
        line = location.range.start.line + 1
        if location.uri != self.buffer.uri and self.buffer.format is Format.NOTEBOOK_CELL:
            return f"line {line} of " + (origin.path.name if origin.path.suffix else "another cell")
        return f"line {line}" if location.uri == self.buffer.uri else f"{origin.path.name}:{line}"

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        """Tied to the buffer's version, so that the client refuses it once it is stale."""
        changes = self.text_edits(edits)
        if not self.client.versioned_edits:
            return types.WorkspaceEdit(changes={self.buffer.uri: changes})
        document = types.OptionalVersionedTextDocumentIdentifier(
            uri=self.buffer.uri, version=self.buffer.version
        )
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, changes)])

    def file(self, path: Path) -> tuple[str, Text]:
        """A file's URI, spelled as the client does if it is open, and its text."""
        if path not in self._files:
            self._files[path] = self._find_file(path)
        return self._files[path]

    def _find_file(self, path: Path) -> tuple[str, Text]:
        real = os.path.realpath(path)
        for buffer in (self.buffer, *self.buffers.values()):
            if os.path.realpath(buffer.path) == real:
                return buffer.uri, buffer.text
        return path.as_uri(), Text.of(self.workspace.text_of(path), self.client.encoding)


class Mirror:
    """The analysis's copy of the open buffers."""

    def __init__(self) -> None:
        self._declarations: tuple[str, ...] = ()
        self._workspace = Workspace()
        self._known: dict[Path, Buffer] = {}

    def workspace_for(self, buffers: Iterable[Buffer], declarations: tuple[str, ...]) -> Workspace:
        if declarations != self._declarations:
            self._declarations = declarations
            self._workspace = Workspace(declarations)
            self._known = {}
        current = {buffer.path: buffer for buffer in buffers}
        for path in self._known.keys() - current.keys():
            self._workspace.close(path)
        for path, buffer in current.items():
            if path not in self._known or self._known[path].text is not buffer.text:
                self._workspace.set_text(path, buffer.text.string, buffer.format)
        self._known = current
        return self._workspace
