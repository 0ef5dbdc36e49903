"""The documents that the editor has open."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote

from lsprotocol import types
from pygls.uris import to_fs_path

from riccilint import config
from riccilint.latex.store import absolute
from riccilint.lsp.text import Text


@dataclass(frozen=True, eq=False)
class Buffer:
    """One version of an open document. Being immutable, it can be handed to the worker."""

    uri: str
    path: Path
    version: int
    text: Text

    @property
    def is_latex(self) -> bool:
        return self.path.name != config.FILE_NAME

    def changed(
        self, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]
    ) -> "Buffer":
        text = self.text
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                text = text.changed(change.range, change.text)
            else:
                text = Text.of(change.text, text.encoding)
        return replace(self, version=version, text=text)


def path_of(uri: str, root: Path) -> Path:
    """A buffer without a file, such as an untitled one, stands in the workspace's root folder."""
    path = to_fs_path(uri)
    if path is None:
        return root / f"{quote(uri, safe='')[-200:]}.tex"
    return absolute(Path(path))
