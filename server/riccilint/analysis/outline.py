"""One pass over a project in reading order: the scope and the marks of every formula."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from riccilint.analysis.marks import NO_EQUATION, LostMark, is_misspelt_mark, takes_mark, why_lost
from riccilint.analysis.parsing import WITHOUT_INDICES, Parsed, interned, parse_formula
from riccilint.analysis.results import Cancelled
from riccilint.analysis.scopes import Scopes
from riccilint.config import LocalDeclarations
from riccilint.declarations.directives import Directive
from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.scope import NOTHING_DECLARED, Scope
from riccilint.document.labels import INLINE
from riccilint.document.passages import passage_starts
from riccilint.findings import SEVERITIES, Origin
from riccilint.latex.macros import NO_MACROS, Macros
from riccilint.latex.project import DeclarationText, Formula, Item, Project
from riccilint.latex.syntax.statements import is_equality
from riccilint.semantics.notation import Notation
from riccilint.semantics.observations import Observations
from riccilint.semantics.symbol_table import Passage, SymbolTable
from tensorideals.budget import CancelledError

_ALL_RULES = frozenset(SEVERITIES)
_NO_RULES: frozenset[str] = frozenset()

_Table = dict[str, Parsed]
Tables = dict[tuple[Macros, Notation], _Table]


@dataclass(slots=True)
class Entry:
    formula: Formula
    parsed: Parsed
    scope: Scope
    silenced: frozenset[str] = _NO_RULES
    verify: tuple[int, ...] = ()
    passage: Passage = None
    follows_fault: bool = False  # A declaration that should hold here was refused.
    using: tuple[tuple[int, str], ...] = ()  # The labels of each mark, with its offset.


class Charted(NamedTuple):
    """A formula, with or without indices, for which a `line element` is declared."""

    formula: Formula
    scope: Scope
    is_off: bool
    follows_fault: bool


@dataclass(eq=False)
class Outline:
    """`entries` leaves out formulas without indices."""

    project: Project
    given: tuple[Origin, ...]
    local: tuple[LocalDeclarations, ...]
    entries: dict[Path, list[Entry]] = field(default_factory=dict)
    scopes: Scopes = field(default_factory=Scopes)
    symbols: SymbolTable = field(default_factory=SymbolTable)
    hinted: dict[Path, set[tuple[str, int]]] = field(default_factory=dict)
    tables: Tables = field(default_factory=dict)
    marked: list[Entry] = field(default_factory=list)
    lost_marks: list[LostMark] = field(default_factory=list)
    charted: list[Charted] = field(default_factory=list)
    line_elements: object = None  # What has been worked out of the charted formulas.
    surroundings: object = None  # What the verdicts have worked out of the project.


def outline_of(
    project: Project,
    given: tuple[Origin, ...],
    local: tuple[LocalDeclarations, ...],
    memory: Tables,
    symbols: SymbolTable,
    cancelled: Cancelled,
) -> Outline:
    """`given` are declarations from outside the text. What is parsed is added to `memory`.

    `symbols` is the table of an earlier state of the project, which saves counting it all again.
    """
    outline = Outline(project, given, local)
    _Walk(outline, memory, cancelled).run()
    outline.symbols = symbols.updated(_observed(outline))
    return outline


def _observed(outline: Outline) -> dict[Passage, list[Observations]]:
    """Also tells each entry its passage. A formula that a passage repeats counts once."""
    passages: dict[Passage, list[Observations]] = {}
    for path, entries in outline.entries.items():
        starts = passage_starts(outline.project, path)
        offsets = [entry.formula.span.start for entry in entries]
        cuts = [0, *(bisect_right(offsets, start) for start in starts), len(entries)]
        for number, (first, last) in enumerate(pairwise(cuts)):
            passage, members = f"{number} {path}", entries[first:last]
            for entry in members:
                entry.passage = passage
            distinct = dict.fromkeys([entry.parsed for entry in members])
            passages[passage] = [each.observations for each in distinct if each.observations]
    return passages


class _Walk:
    def __init__(self, outline: Outline, memory: Tables, cancelled: Cancelled) -> None:
        self._outline = outline
        self._memory = memory
        self._cancelled = cancelled
        self._is_off = False
        self._waiting: list[tuple[DeclarationText, Directive]] = []

    def run(self) -> None:
        outline = self._outline
        items = outline.project.items
        # Declarations from outside may use the macros of the preamble.
        macros = next((item.macros for item in items if isinstance(item, Formula)), NO_MACROS)
        outline.scopes.declare_from_outside(outline.given, macros, None)
        run: list[Formula] = []
        waiting = self._local_declarations()
        for at, item in enumerate(items):
            if waiting and item.path in waiting:
                outline.scopes.declare_from_outside(waiting.pop(item.path), item.macros, item.path)
            if isinstance(item, Formula):
                run.append(item)
                continue
            self._formulas(run)
            run = []
            self._declaration(item, items[at + 1] if at + 1 < len(items) else None)
        self._formulas(run)
        for mark, directive in self._waiting:
            if directive.word == "verify":
                self._lose(mark, why_lost(mark, None, outline.project))

    def _lose(self, mark: DeclarationText, reason: str) -> None:
        self._outline.lost_marks.append(LostMark(mark, reason, is_fault=reason == NO_EQUATION))
        if reason == NO_EQUATION:
            origin = Origin(mark.text, mark.path, mark.span)
            self._outline.scopes.errors[origin] = DeclarationError(reason)

    def _local_declarations(self) -> dict[Path, list[Origin]]:
        found: dict[Path, list[Origin]] = {}
        for each in self._outline.local:
            for path in filter(each.cover, self._outline.project.texts):
                found.setdefault(path, []).extend(each.origins)
        return found

    def _declaration(self, item: DeclarationText, following: Item | None) -> None:
        origin = Origin(item.text, item.path, item.span)
        directive = self._outline.scopes.declare_in_text(origin, item.macros)
        if directive is None:
            if (error := self._outline.scopes.errors.get(origin)) and is_misspelt_mark(item, error):
                self._outline.lost_marks.append(LostMark(item, str(error), is_fault=True))
            return
        if directive.word in ("off", "on"):
            self._is_off = directive.word == "off"
        elif directive.word == "ignore" and (before := self._on_its_line(item, following)):
            for entry in before:
                entry.silenced |= directive.rules or _ALL_RULES
        else:
            self._waiting.append((item, directive))

    def _on_its_line(self, mark: DeclarationText, following: Item | None) -> list[Entry]:
        """The formulas that a comment trails, unless it is in or right before another."""
        text = self._outline.project.texts[mark.path]
        if (isinstance(following, Formula) and following.path == mark.path) and (
            not text[mark.outer.end : following.outer.start].strip()
        ):
            return []
        line_start = text.rfind("\n", 0, mark.outer.start)
        entries = self._outline.entries.get(mark.path, [])
        return list(takewhile(lambda it: it.formula.outer.end > line_start, reversed(entries)))

    def _formulas(self, formulas: Sequence[Formula]) -> None:
        """With no declaration between them. This runs over the whole project at each keystroke."""
        outline = self._outline
        scope, notation, is_faulty = NOTHING_DECLARED, NOTHING_DECLARED.notation, False
        silenced = _ALL_RULES if self._is_off else _NO_RULES
        path = macros = None
        entries: list[Entry] = []
        known: _Table = {}
        kept: _Table = {}
        for formula in formulas:
            if formula.path is not path:
                path = formula.path
                entries = outline.entries.setdefault(path, [])
                scope, is_faulty = outline.scopes.in_file(path), outline.scopes.is_faulty_in(path)
                notation, macros = interned(scope.notation), None
            if formula.macros is not macros:
                macros = formula.macros
                known = self._memory.setdefault((macros, notation), {})
                kept = outline.tables.setdefault((macros, notation), {})
            text = formula.text
            parsed = known.get(text)
            if parsed is None:
                if self._cancelled and self._cancelled():
                    raise CancelledError
                parsed = known[text] = parse_formula(text, macros, notation)
            kept[text] = parsed
            if scope.line_element:
                outline.charted.append(Charted(formula, scope, self._is_off, is_faulty))
            if self._waiting:
                entry = Entry(formula, parsed, scope, silenced, (), None, is_faulty)
                self._mark(entry, entries, formulas)
            elif parsed is not WITHOUT_INDICES:
                entries.append(Entry(formula, parsed, scope, silenced, (), None, is_faulty))

    def _mark(self, entry: Entry, entries: list[Entry], run: Sequence[Formula]) -> None:
        """Marks pass over symbols in the prose, such as `$x$`, to the formula that they mean."""
        formula, project = entry.formula, self._outline.project
        text, later = project.texts[formula.path], run[run.index(formula) + 1 :]
        statements = entry.parsed.tree.statements
        is_equation = any(map(is_equality, (each for it in statements for each in it.relations)))
        is_equation |= bool(entry.parsed.failure)
        has_indices = entry.parsed is not WITHOUT_INDICES
        waiting = []
        for mark, directive in self._waiting:
            if directive.word == "ignore" and (has_indices or formula.environment not in INLINE):
                entry.silenced |= directive.rules or _ALL_RULES
            elif directive.word == "ignore" or not takes_mark(
                mark, formula, is_equation, later, text
            ):
                waiting.append((mark, directive))
            elif reason := why_lost(mark, formula, project):
                self._lose(mark, reason)
            else:
                inside = mark.path == formula.path and mark.outer.start >= formula.span.start
                offset = mark.outer.start - formula.span.start if inside else -1
                entry.verify += (offset,)
                entry.using += tuple((offset, label) for label in directive.labels)
        self._waiting = waiting
        if entry.verify:
            self._outline.marked.append(entry)
            entry.parsed = entry.parsed if has_indices else self._parsed_anyway(entry)
        if entry.parsed is not WITHOUT_INDICES:
            entries.append(entry)

    def _parsed_anyway(self, entry: Entry) -> Parsed:
        """A marked formula is read even without indices, and remembered under a key of its own."""
        formula, notation = entry.formula, interned(entry.scope.notation)
        key, known = f"%marked\n{formula.text}", self._memory[formula.macros, notation]
        if key not in known:
            known[key] = parse_formula(formula.text, formula.macros, notation, always=True)
        self._outline.tables[formula.macros, notation][key] = known[key]
        return known[key]
