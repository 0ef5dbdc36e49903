"""Finding the file that an include names."""

import os
import unicodedata
from functools import cached_property
from pathlib import Path

from riccilint.latex.limits import MAX_PARENT_LEVELS, MAX_SEARCHED_FILES
from riccilint.latex.scanning.includes import FileKind, Include
from riccilint.latex.store import Store, absolute


def folders_above(path: Path, store: Store) -> list[Path]:
    """The file's own folder and those above it, up to the top of a repository or archive."""
    folders = []
    for folder in list(path.parents)[: MAX_PARENT_LEVELS + 1]:
        folders.append(folder)
        if store.is_top(folder):
            break
    return folders


class Locator:
    """Serves one reading of `root`. `tried` has every path that was looked for."""

    def __init__(self, store: Store, root: Path) -> None:
        self.tried: set[Path] = set()
        self.has_search_path = False
        self._store = store
        self._root = root
        self._listings: dict[Path, set[str]] = {}

    def locate(self, include: Include, current_folder: Path, including: Path) -> Path | None:
        name, suffix = include.name, include.kind.value
        if not name or "\0" in name + (include.folder or ""):
            return None
        is_text = include.kind is FileKind.TEXT
        names = [name] if name.endswith(suffix) else [name + suffix]
        if is_text and not name.endswith(suffix):
            names.append(name)
        names = [os.path.join(include.folder or "", each) for each in names]
        root = self._root.parent
        folders = [root] if include.from_root else [current_folder, root]
        # TeX would not look beside the including file, but a tool that builds the paper may.
        folders.append(including.parent)
        if found := self._first_existing(folders, names):
            return found
        if is_text and (found := self._loosely_named(absolute(folders[0] / names[0]))):
            return found
        # TeX may be run further up. Far from the root, a bare name matches only by chance.
        return self._first_existing(self._above if "/" in names[0] else self._above[:1], names)

    def as_on_disk(self, path: Path) -> Path:
        """The path as the disk spells it, which may ignore case and how accents are composed."""
        if path.parent == path or self._root.is_relative_to(path):
            return path
        folder = self.as_on_disk(path.parent)
        if folder not in self._listings:
            self._listings[folder] = self._store.names_in(folder)
        names = self._listings[folder]
        if path.name in names:
            return folder / path.name
        wanted = _folded(path.name)
        return folder / min((name for name in names if _folded(name) == wanted), default=path.name)

    def _first_existing(self, folders: list[Path], names: list[str]) -> Path | None:
        for folder in dict.fromkeys(folders):
            for name in names:
                path = absolute(folder / name)
                self.tried.add(path)
                if self._store.exists(path):
                    return self.as_on_disk(path)
        return None

    def _loosely_named(self, path: Path) -> Path | None:
        if self.has_search_path:
            matches = self._files_below.get(path.name, [])
            return matches[0] if len(matches) == 1 else None
        # TeX Live forgives a name that differs from the file's only in upper and lower case.
        path = self.as_on_disk(path)
        return path if self._store.exists(path) else None

    @cached_property
    def _above(self) -> list[Path]:
        return folders_above(self._root, self._store)[1:]

    @cached_property
    def _files_below(self) -> dict[str, list[Path]]:
        r"""For projects that set `\input@path`, which they often do through macros."""
        files: dict[str, list[Path]] = {}
        count = 0
        for folder, subfolders, names in self._store.walk(self._root.parent):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
            for name in names:
                if name.endswith(".tex"):
                    files.setdefault(name, []).append(Path(folder, name))
                    count += 1
            count += 1
            if count > MAX_SEARCHED_FILES:
                break
        return files


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
