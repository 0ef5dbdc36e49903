"""One reading of a project, from its root through all that it includes."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from riccilint.latex.files import FileError, FileTooLargeError
from riccilint.latex.items import Item, Problem, Project
from riccilint.latex.limits import (
    BASE_REREAD_CHARACTERS,
    MAX_NESTING,
    MAX_SEARCHED_FILES,
    REREAD_CHARACTERS_PER_CHARACTER,
    ReadLimitError,
)
from riccilint.latex.macros import Macro, Macros, package_key
from riccilint.latex.scanning.includes import FileKind, Include
from riccilint.latex.scanning.paragraphs import Paragraphs, scan_paragraphs
from riccilint.latex.scanning.scanner import Scanner
from riccilint.latex.scanning.scopes import Scopes
from riccilint.latex.store import Store, absolute
from riccilint.latex.tokens import Span

# Packages whose macros change meaning when they are loaded.
_RECORDED = frozenset(("commath", "derivative", "diffcoeff", "esdiff", "physics"))
# Local copies of these are not read: what the reader knows of them is better than their code.
_BUILT_IN = _RECORDED | {"amsmath", "amssymb", "bm", "braket", "mathtools", "slashed", "tensor"}
_LEAST_COST_OF_A_FILE = 200


@dataclass
class Memory:
    """What one reading leaves to the next, to save it work."""

    paragraphs: dict[Path, Paragraphs] = field(default_factory=dict)
    snapshots: dict[Macros, Macros] = field(default_factory=dict)


class _PreambleEndError(Exception):
    """Stops the reading of a root that only lends its preamble."""


class Reading:
    """`seen` has the text of each file that was looked for, or None."""

    def __init__(self, store: Store, root: Path, earlier: Memory) -> None:
        self.scopes = Scopes(earlier.snapshots)
        self.items: list[Item] = []
        self.skipped: list[Problem] = []
        self._missing: list[Problem] = []
        self.seen: dict[Path, str | None] = {}
        self.memory = Memory(snapshots=self.scopes.snapshots)
        self._store = store
        self._root = root
        self._earlier = earlier
        self._texts: dict[Path, str] = {}
        self._problems: dict[tuple[Path, str], Problem] = {}  # Each limit once a file.
        self._open: list[Path] = []
        self._folders = [root.parent]
        self._nesting = 0
        self._allowance = BASE_REREAD_CHARACTERS
        self._reread = 0
        self._preamble_only = False
        self._has_search_path = False
        self._folded_names: dict[Path, dict[str, str]] = {}

    def read(self, guest: Path | None = None) -> Project:
        """With a `guest`, that file takes the place of the root's body. Raises FileError."""
        self._preamble_only = guest is not None
        with suppress(_PreambleEndError):
            self._read_file(self._root, self._store.text(self._root), FileKind.TEXT)
        if guest is not None:
            self._preamble_only = False
            self._folders.append(guest.parent)
            self._read_file(guest, self._store.text(guest), FileKind.TEXT)
        paths, problems = frozenset(self.seen), list(self._problems.values())
        return Project(
            self._root, paths, self._texts, self.items, problems, self.skipped, self._missing
        )

    def begin_document(self) -> None:
        if len(self._open) == 1:
            self.scopes.abandon_groups(0)
        if self._preamble_only:
            raise _PreambleEndError

    def enter(self, characters: int) -> None:
        if self._nesting >= MAX_NESTING:
            raise ReadLimitError(f"files or definitions are nested more than {MAX_NESTING} deep")
        self._reread += characters and characters + _LEAST_COST_OF_A_FILE
        if characters and self._reread > self._allowance:
            raise ReadLimitError(
                f"includes and macros repeat more than {self._allowance:,} characters of text"
            )
        self._nesting += 1

    def leave(self) -> None:
        self._nesting -= 1

    def report(self, problem: Problem) -> None:
        self._problems.setdefault((problem.path, problem.message), problem)

    def include(self, include: Include, path: Path, span: Span) -> None:
        is_text = include.kind is FileKind.TEXT
        if not is_text and include.name in _RECORDED:
            self.scopes.define(package_key(include.name), Macro(), is_global=True)
        if not is_text and include.name in _BUILT_IN:
            return
        target = self._locate(include, path)
        if target is None:
            if is_text:
                self._missing.append(Problem(path, span, "the included file is missing"))
            return
        if target in self._open or (not is_text and target in self._texts):
            return
        try:
            self._read_included(include, target)
        except FileTooLargeError as error:
            self.report(Problem(path, span, f"{target.name} was not read: {error.reason}"))
        except FileError:
            self._missing.append(Problem(path, span, "the included file cannot be read"))

    def _read_included(self, include: Include, target: Path) -> None:
        self.seen.setdefault(target, None)
        text = self._store.text(target)
        self.enter(len(text) + 1 if target in self._texts else 0)
        self._folders.append(self._folders[-1] if include.folder is None else target.parent)
        depth = self.scopes.depth
        self.scopes.depth += include.grouped
        try:
            self._read_file(target, text, include.kind)
        finally:
            self._folders.pop()
            self.leave()
        while include.grouped and self.scopes.depth > depth:
            self.scopes.close_group()
        if include.kind is not FileKind.TEXT:
            self.scopes.abandon_groups(depth)

    def _read_file(self, path: Path, text: str, kind: FileKind) -> None:
        """A file that is included again gives its definitions again, and nothing else."""
        again, first = path in self._texts, len(self.items)
        self.seen[path] = self._texts[path] = text
        self._allowance += 0 if again else REREAD_CHARACTERS_PER_CHARACTER * len(text)
        self._has_search_path |= "input@path" in text
        with_formulas = kind is FileKind.TEXT and not again
        scanner = Scanner(self, path, text, with_formulas)
        earlier = self._earlier.paragraphs.get(path, {}) if with_formulas else {}
        found = self.memory.paragraphs.setdefault(path, {}) if with_formulas else {}
        self._open.append(path)
        try:
            scan_paragraphs(self, scanner, path, earlier, found)
        finally:
            scanner.finish()
            self._open.pop()
        if again:
            self.items[first:] = [item for item in self.items[first:] if item.path != path]

    def _locate(self, include: Include, including: Path) -> Path | None:
        name, suffix = include.name, include.kind.value
        if not name or "\0" in name + (include.folder or ""):
            return None
        names = [name] if name.endswith(suffix) else [name + suffix]
        if include.kind is FileKind.TEXT and not name.endswith(suffix):
            names.append(name)
        root = self._root.parent
        folders = [root] if include.from_root else [self._folders[-1], root]
        # TeX would not look beside the including file, but a tool that builds the paper may.
        paths = [
            absolute(folder / os.path.join(include.folder or "", candidate))
            for folder in dict.fromkeys([*folders, including.parent])
            for candidate in names
        ]
        for path in paths:
            self.seen.setdefault(path, None)
            if self._store.exists(path):
                return path
        if include.kind is not FileKind.TEXT:
            return None
        if not self._has_search_path:
            return self._in_another_case(paths[0])
        matches = self._files_below.get(os.path.basename(names[0]), [])
        return matches[0] if len(matches) == 1 else None

    def _in_another_case(self, path: Path) -> Path | None:
        """TeX Live forgives a name that differs from the file's only in upper and lower case."""
        if path.parent not in self._folded_names:
            names = sorted(self._store.names_in(path.parent))
            self._folded_names[path.parent] = {name.casefold(): name for name in names}
        name = self._folded_names[path.parent].get(path.name.casefold())
        return path.with_name(name) if name and self._store.exists(path.with_name(name)) else None

    @cached_property
    def _files_below(self) -> dict[str, list[Path]]:
        r"""For projects that set `\input@path`, which they often do through macros."""
        files: dict[str, list[Path]] = {}
        count = 0
        for folder, subfolders, names in os.walk(self._root.parent):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
            for name in names:
                if name.endswith(".tex"):
                    files.setdefault(name, []).append(Path(folder, name))
                    count += 1
            count += 1
            if count > MAX_SEARCHED_FILES:
                break
        return files
