"""The files of an archive, as if it were a folder and nothing else existed."""

from collections.abc import Callable
from pathlib import Path

from riccilint.latex.archives import read_archive
from riccilint.latex.files import FileError, FileTooLargeError, source_from_bytes
from riccilint.latex.store import Store, Walk


class ArchiveStore(Store):
    """A member's path is the archive's, then its own. No method looks at the disk."""

    def __init__(self, top: Path) -> None:
        """Raises FileError."""
        super().__init__()
        archive = read_archive(top)
        self.settled = True
        self.left_out = archive.left_out
        self._top = top
        self._members = {top / name: data for name, data in archive.members.items()}
        self._texts: dict[Path, str] = {}
        self._names: dict[Path, set[str]] = {}
        for path in self._members:
            while path != top and path.name not in self._names.setdefault(path.parent, set()):
                self._names[path.parent].add(path.name)
                path = path.parent

    def text(self, path: Path) -> str:
        if path in self.buffers:
            return self.buffers[path]
        if path not in self._members:
            raise FileError(path, "cannot be read: the archive has no such file")
        if path not in self._texts:
            if (data := self._members[path]) is None:
                raise FileTooLargeError(path)
            self._texts[path] = source_from_bytes(path, data).text
        return self._texts[path]

    def exists(self, path: Path) -> bool:
        return path in self._members or path in self.buffers

    def names_in(self, folder: Path) -> set[str]:
        return set(self._names.get(folder, ()))

    def subfolders(self, folder: Path) -> list[str]:
        return sorted(name for name in self.names_in(folder) if folder / name in self._names)

    def is_top(self, folder: Path) -> bool:
        return folder == self._top

    def walk(self, top: Path, on_error: Callable[[OSError], None] | None = None) -> Walk:
        pending = [top]
        while pending:
            folder = pending.pop()
            subfolders = self.subfolders(folder)
            names = [name for name in self.names_in(folder) if folder / name in self._members]
            yield folder, subfolders, names
            pending += [folder / name for name in reversed(subfolders)]
