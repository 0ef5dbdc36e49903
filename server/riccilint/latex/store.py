"""The texts of files: an editor's buffer where there is one, otherwise what is on disk."""

import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.files import FileError, read_source
from riccilint.latex.formats import Format, format_named

# File systems keep coarse times, so a file this young may change again under the same stamp.
_SETTLED_NANOSECONDS = 2_000_000_000

Walk = Iterator[tuple[Path, list[str], list[str]]]


class _Stored(NamedTuple):
    stamp: tuple[int, ...] | None
    text: str


def absolute(path: Path) -> Path:
    """The one spelling of a path within the reader. Symbolic links are kept."""
    return Path(os.path.abspath(path))


class Store:
    """All paths are absolute. While a file is unchanged, its text is the same object.

    A `settled` store looks at each file once. Its `version` then counts all changes of any text.
    """

    def __init__(self) -> None:
        self.buffers: dict[Path, str] = {}
        self.formats: dict[Path, Format] = {}  # Where an editor knows better than the name.
        self.notebooks: dict[Path, tuple[Path, ...]] = {}  # For an open cell, all its cells.
        self.left_out: dict[str, str] = {}  # Members of an archive, each with the reason.
        self.settled = False
        self.version = 0
        self._stored: dict[Path, _Stored] = {}
        self._existing: dict[Path, bool] = {}

    def set_buffer(self, path: Path, text: str | None) -> None:
        stored = self._stored.get(path)
        self.version += text != self.buffers.pop(path, stored and stored.text)
        if text is not None:
            self.buffers[path] = text

    def text(self, path: Path) -> str:
        """Raises FileError."""
        buffer = self.buffers.get(path)
        if buffer is not None:
            return buffer
        stored = self._stored.get(path)
        if stored is not None and self.settled:
            return stored.text
        stamp = _stamp(path)
        if stored is None or stamp is None or stored.stamp != stamp:
            text = read_source(path).text
            stored = _Stored(stamp, stored.text if stored and stored.text == text else text)
            self._stored[path] = stored
        return stored.text

    def find(self, path: Path) -> str | None:
        """The text of a file, or None if there is none that can be read."""
        try:
            return self.text(path) if self.exists(path) else None
        except FileError:
            return None

    def exists(self, path: Path) -> bool:
        if path in self.buffers:
            return True
        if not self.settled:
            return os.path.isfile(path)
        if path not in self._existing:
            self._existing[path] = os.path.isfile(path)
        return self._existing[path]

    def format_of(self, path: Path) -> Format:
        return self.formats.get(path) or format_named(path) or Format.LATEX

    def names_in(self, folder: Path) -> set[str]:
        names = {path.name for path in self.buffers if path.parent == folder}
        with suppress(OSError, ValueError):
            names.update(os.listdir(folder))
        return names

    def subfolders(self, folder: Path) -> list[str]:
        with suppress(OSError, ValueError), os.scandir(folder) as entries:
            return sorted(entry.name for entry in entries if entry.is_dir())
        return []

    def is_top(self, folder: Path) -> bool:
        """Whether a search for files ends here."""
        return os.path.exists(folder / ".git")

    def walk(self, top: Path, on_error: Callable[[OSError], None] | None = None) -> Walk:
        """As `os.walk` does."""
        for folder, subfolders, names in os.walk(top, onerror=on_error):
            yield Path(folder), subfolders, names


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    young = abs(time.time_ns() - status.st_ctime_ns) < _SETTLED_NANOSECONDS
    if young or not stat.S_ISREG(status.st_mode):
        return None
    return (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
