"""One reading of a project, from its root through all that it includes."""

import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from riccilint.latex.absences import may_be_absent, written_by
from riccilint.latex.files import FileError, FileTooLargeError
from riccilint.latex.formats import Format
from riccilint.latex.items import Item, Problem, Project
from riccilint.latex.limits import (
    BASE_REREAD_CHARACTERS,
    MAX_NESTING,
    REREAD_CHARACTERS_PER_CHARACTER,
    ReadLimitError,
)
from riccilint.latex.locating import Locator
from riccilint.latex.macros import Macro, Macros, package_key
from riccilint.latex.scanning.includes import FileKind, Include
from riccilint.latex.scanning.paragraphs import Paragraphs, scan_paragraphs
from riccilint.latex.scanning.scanner import Scanner
from riccilint.latex.scanning.scopes import Scopes
from riccilint.latex.store import Store
from riccilint.latex.syntax.vocabulary import words
from riccilint.latex.tokens import Span

if TYPE_CHECKING:
    from riccilint.latex.markup.transcripts import Transcript

# Local copies of these are not read: what the reader knows of them is better than their code.
_BUILT_IN = frozenset(
    words(
        "amsmath amssymb bm braket commath derivative diffcoeff esdiff mathtools physics slashed "
        "tensor IEEEtrantools breqn empheq cases"
    )
)
# Packages and classes that change what a macro means. REVTeX's name goes on with its version.
_RECORDED = re.compile(
    "(braket|commath|derivative|diffcoeff|esdiff|physics|tensor|iopart)|(revtex).*"
)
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
        self._missing: list[tuple[str, Problem]] = []
        self.seen: dict[Path, str | None] = {}
        self.memory = Memory(snapshots=self.scopes.snapshots)
        self._store = store
        self._root = root
        self._earlier = earlier
        self._texts: dict[Path, str] = {}
        self._transcripts: dict[Path, Transcript] = {}
        self._problems: dict[tuple[Path, str], Problem] = {}  # Each limit once a file.
        self._open: list[Path] = []
        self._folders = [root.parent]
        self._nesting = 0
        self._allowance = BASE_REREAD_CHARACTERS
        self._reread = 0
        self._preamble_only = False
        self._locator = Locator(store, root)

    def read(self, guest: Path | None = None) -> Project:
        """With a `guest`, that file takes the place of the root's body. Raises FileError."""
        self._preamble_only = guest is not None
        with suppress(_PreambleEndError):
            for path in self._store.notebooks.get(self._root, (self._root,)):
                self._read_file(path, self._store.text(path), FileKind.TEXT)
        if guest is not None:
            self._preamble_only = False
            self._folders.append(guest.parent)
            self._read_file(guest, self._store.text(guest), FileKind.TEXT)
        self.seen = dict.fromkeys(self._locator.tried) | self.seen
        paths, problems = frozenset(self.seen), list(self._problems.values())
        found = self.items, problems, self.skipped, self._unwritten()
        return Project(self._root, paths, self._texts, *found, self._transcripts)

    def _unwritten(self) -> list[Problem]:
        """The missing files that the document does not write itself."""
        texts = self._texts.values() if self._missing else ()
        written = {name for text in texts for name in written_by(text)}
        return [each for name, each in self._missing if name.removesuffix(".tex") not in written]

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
        if not is_text and (recorded := _RECORDED.fullmatch(include.name)):
            self.scopes.define(package_key(recorded[1] or recorded[2]), Macro(), is_global=True)
        if not is_text and include.name in _BUILT_IN:
            return
        target = self._locator.locate(include, self._folders[-1], path)
        name = posixpath.join(include.folder or "", include.name)
        if target is None:
            if is_text and self._is_needed(include, path):
                self._missing.append((name, Problem(path, span, f"`{name}` was not found")))
            return
        if target in self._open or (not is_text and target in self._texts):
            return
        try:
            self._read_included(include, target)
        except FileTooLargeError as error:
            self.report(Problem(path, span, f"{target.name} was not read: {error.reason}"))
        except FileError:
            self._missing.append((name, Problem(path, span, f"`{name}` cannot be read")))

    def _is_needed(self, include: Include, including: Path) -> bool:
        """Whether TeX, too, would surely miss the file."""
        if include.optional or may_be_absent(include.name) or including.suffix in (".sty", ".cls"):
            return False
        is_guarded = not all(conditional.decided for conditional in self.scopes.conditionals)
        return not is_guarded and "\\" not in (include.folder or "")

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
        self._locator.has_search_path |= "input@path" in text
        self._open.append(path)
        try:
            # To TeX, whatever it includes is TeX.
            if Format.LATEX in map(self._store.format_of, (self._open[0], path)):
                self._scan(path, text, with_formulas=kind is FileKind.TEXT and not again)
            else:
                self._transcribe(path, text, with_formulas=not again)
        finally:
            self._open.pop()
        if again:
            self.items[first:] = [item for item in self.items[first:] if item.path != path]

    def _scan(self, path: Path, text: str, with_formulas: bool) -> None:
        scanner = Scanner(self, path, text, with_formulas)
        earlier = self._earlier.paragraphs.get(path, {}) if with_formulas else {}
        found = self.memory.paragraphs.setdefault(path, {}) if with_formulas else {}
        try:
            scan_paragraphs(self, scanner, path, earlier, found)
        finally:
            scanner.finish()

    def _transcribe(self, path: Path, text: str, with_formulas: bool) -> None:
        from riccilint.latex.markup.transcription import report_pieces, transcribe

        try:
            transcript = self._transcripts[path] = transcribe(text, self._store.format_of(path))
        except ValueError as error:
            raise FileError(path, f"cannot be read: {error}") from None
        self._texts[path] = transcript.latex
        report_pieces(self, path, transcript, with_formulas)
