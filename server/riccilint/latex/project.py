"""The reader's entry: from the path of a file to the project that it belongs to."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.files import FileError, is_archive
from riccilint.latex.formats import Format
from riccilint.latex.items import DeclarationText, Formula, Item, Problem, Project
from riccilint.latex.reading import Memory, Reading
from riccilint.latex.roots import (
    Claims,
    mentions,
    named_parent,
    pages_near,
    searched_folders,
    tex_files,
)
from riccilint.latex.store import Store, Walk, absolute

__all__ = ["DeclarationText", "Formula", "Item", "Library", "Problem", "Project"]


class _Read(NamedTuple):
    project: Project
    seen: dict[Path, str | None]
    memory: Memory
    version: int


class Library:
    """All access to files, and the caches of it. Paths in its answers are absolute.

    An archive is like a folder, as in `paper.zip/main.tex`, with a library of its own.
    """

    def __init__(self, store: Store | None = None) -> None:
        self._store = store or Store()
        self._libraries: dict[Path, Library] | None = None if store else {}
        self._read: dict[tuple[Path, Path | None], _Read] = {}
        self._claims: dict[Path, Claims] = {}
        self._found_roots: dict[Path, Path] = {}
        self._documents: dict[Path, list[Path]] = {}
        self._pages: dict[Path, list[Path]] = {}

    def settle(self) -> None:
        """Look at each file on disk only once from now on, as suits a single run over many."""
        self._store.settled = True

    def around(self, path: Path) -> "Library":
        """The library with all that a file can reach. Raises FileError for a bad archive."""
        return self._of_folder(absolute(path).parent)

    def set_text(self, path: Path, text: str, kind: Format | None = None) -> None:
        """Let an editor's buffer stand for a file, which need not exist."""
        path, library = absolute(path), self.around(path)
        library._store.set_buffer(path, text)
        if kind is not None:
            library._set_format(path, kind)

    def set_notebooks(self, notebooks: Sequence[tuple[Path, ...]]) -> None:
        """The buffers of each are its cells, which are read as one document."""
        cells = {cell: notebook for notebook in notebooks for cell in notebook}
        if cells != self._store.notebooks:
            for cell in (*cells, *self._store.notebooks):
                self._read.pop((cell, None), None)
            self._store.notebooks = cells

    def format_of(self, path: Path) -> Format:
        return self.around(path)._store.format_of(absolute(path))

    def close(self, path: Path) -> None:
        path, library = absolute(path), self.around(path)
        library._store.set_buffer(path, None)
        library._set_format(path, None)
        if not library._store.exists(path):
            library._read.pop((path, None), None)
            library._claims.pop(path, None)

    def text(self, path: Path) -> str:
        """The buffer, or else the text on disk. Raises FileError."""
        return self.around(path)._store.text(absolute(path))

    def find(self, path: Path) -> str | None:
        """Like `text`, but None for a file that is missing or cannot be read."""
        return self.around(path)._store.find(absolute(path))

    def exists(self, path: Path) -> bool:
        return self.around(path)._store.exists(absolute(path))

    def walk(self, top: Path, on_error: Callable[[OSError], None] | None = None) -> Walk:
        """As `os.walk` does, in a folder or an archive. Raises FileError."""
        return self._of_folder(absolute(top))._store.walk(absolute(top), on_error)

    def left_out_of(self, archive: Path) -> Mapping[str, str]:
        """The members that are not read, each with the reason."""
        return self._of_folder(absolute(archive))._store.left_out

    def searched_folders(self, path: Path) -> Iterator[Path]:
        return searched_folders(path, self.around(path)._store)

    def read(self, path: Path) -> Project:
        """The project of a file; the same object until one of its files changes.

        Raises FileError only if that very file cannot be read.
        """
        if (library := self.around(path)) is not self:
            return library.read(path)
        path = absolute(path)
        self._store.text(path)
        if self._store.format_of(path) is not Format.LATEX:
            return self._project(self._store.notebooks.get(path, [self._top_page(path)])[0])
        top = path
        visited = {path}
        while (parent := named_parent(top, self._claims_of(top), self._store)) is not None:
            if parent in visited:
                break
            visited.add(top := parent)
        root = top if self._claims_of(top).complete else self._search_root(top)
        try:
            project = self._project(root)
            return project if path in project.texts else self._project(root, guest=path)
        except FileError:
            return self._project(path)

    def _set_format(self, path: Path, kind: Format | None) -> None:
        before = self._store.format_of(path)
        self._store.formats.pop(path, None)
        if kind is not None:
            self._store.formats[path] = kind
        if self._store.format_of(path) is not before:
            self._read.clear()

    def _of_folder(self, folder: Path) -> "Library":
        if self._libraries is None:
            return self
        if folder not in self._libraries:
            nearest = next(filter(os.path.exists, (folder, *folder.parents)), folder)
            if not (os.path.isfile(nearest) and is_archive(nearest)):
                self._libraries[folder] = self
            elif nearest != folder:
                self._libraries[folder] = self._of_folder(nearest)
            else:
                from riccilint.latex.archive_store import ArchiveStore

                self._libraries[folder] = Library(ArchiveStore(folder))
        return self._libraries[folder]

    def _top_page(self, path: Path) -> Path:
        """A part is read with the declarations of the page that includes it."""
        top, visited = path, {path}
        while self._store.format_of(top) in (Format.MARKDOWN, Format.REST):
            naming = (it for it in self._including_pages(top) if it not in visited)
            parent = next((it for it in naming if self._includes(it, path)), None)
            if parent is None:
                break
            visited.add(top := parent)
        return top

    def _including_pages(self, path: Path) -> list[Path]:
        if not (self._store.settled and path.parent in self._pages):
            near = pages_near(path, self._store)
            self._pages[path.parent] = [it for it in near if self._claims_of(it).included_markup]
        pages = self._pages[path.parent]
        return [it for it in pages if path.name in self._claims_of(it).included_markup]

    def _search_root(self, path: Path) -> Path:
        known = self._found_roots.pop(path, None)
        if known is not None and self._includes(known, path):
            self._found_roots[path] = known
            return known
        mentioning = None
        for root in self._possible_roots(path):
            if self._includes(root, path):
                if self._claims_of(root).complete:
                    self._found_roots[path] = root
                    return root
                mentioning = root
            elif mentioning is None and mentions(root, self._store.find(root) or "", path):
                mentioning = root
        return mentioning or path

    def _possible_roots(self, path: Path) -> Iterator[Path]:
        is_package = path.suffix in (".sty", ".cls")
        for folder in searched_folders(path, self._store):
            if not (self._store.settled and folder in self._documents):
                files = tex_files(folder, self._store)
                self._documents[folder] = [it for it in files if self._claims_of(it).is_document]
            for document in self._documents[folder]:
                if document != path and (is_package or self._claims_of(document).has_includes):
                    yield document

    def _includes(self, root: Path, path: Path) -> bool:
        try:
            return path in self._project(root).texts
        except FileError:
            return False

    def _claims_of(self, path: Path) -> Claims:
        text = self._store.find(path) or ""
        known = self._claims.get(path)
        if known is None or known.text is not text:
            known = self._claims[path] = Claims(text)
        return known

    def _project(self, root: Path, guest: Path | None = None) -> Project:
        last = self._read.get((root, guest))
        if last and self._is_current(last):
            return last.project
        reading = Reading(self._store, root, last.memory if last else Memory())
        project = reading.read(guest)
        self._read[root, guest] = _Read(project, reading.seen, reading.memory, self._store.version)
        return project

    def _is_current(self, last: _Read) -> bool:
        if self._store.settled and last.version == self._store.version:
            return True
        return all(self._store.find(path) == text for path, text in last.seen.items())
