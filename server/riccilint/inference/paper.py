"""A paper as the proposers see it: its formulas, its prose, and what it declares itself."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from riccilint.analysis import Document
from riccilint.declarations.scope import Scope
from riccilint.findings import SEVERITIES, Severity
from riccilint.inference.suggestions import Evidence, Place
from riccilint.latex.expansion import expand
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.project import Formula
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Symbol, Tree
from riccilint.snapshot import Snapshot
from riccilint.textbook.catalogue import Entry
from riccilint.textbook.recognition import recognise
from riccilint.textbook.screening import Candidate, candidates
from tensorideals.budget import LimitError

Tensor = tuple[str, int]

_COMMENT = re.compile(r"(?<!\\)%[^\r\n]*")
_LONGEST_PHRASE = 300
_FILLERS = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|q?quad|math[a-z]+|text[a-z]*|operatorname|rm|[hm]box)\b"
    r"|\\[,;:! ]|(?<!\\)[{}~&$]"
)


@dataclass(eq=False)
class Reading:
    """A formula with indices, as it is read before anything is proposed."""

    formula: Formula
    snapshot: Snapshot
    tree: Tree
    is_suspect: bool  # It may have a slip, and so is no evidence for a symmetry or a sign.

    @property
    def path(self) -> Path:
        return self.formula.path

    def evidence(self, offset: int, words: str) -> Evidence:
        """The offset counts from the start of the formula."""
        return Evidence(Place(self.path, self.formula.span.start + offset), words)

    @cached_property
    def symbols(self) -> list[Symbol]:
        """Those with indices."""
        return [it for it in walk(self.tree) if type(it) is Symbol and it.indices]

    @cached_property
    def tensors(self) -> set[Tensor]:
        return set(map(tensor_of, self.symbols))


class Mention(NamedTuple):
    reading: Reading
    symbol: Symbol

    def evidence(self, words: str) -> Evidence:
        return self.reading.evidence(self.symbol.span.start, words)


class TextbookFormula(NamedTuple):
    reading: Reading
    candidate: Candidate
    entry: Entry

    @property
    def evidence(self) -> Evidence:
        return self.reading.evidence(self.candidate.sides[0].span.start, self.entry.name)

    @property
    def tensors(self) -> set[Tensor]:
        return {atom.symbol for each in self.candidate.monomials for atom in each.atoms}


@dataclass(eq=False)
class Paper:
    """`formulas` also holds those without indices. `pause` raises if the work is cancelled."""

    documents: Sequence[Document]
    formulas: Sequence[Formula]
    pause: Callable[[], None]

    @cached_property
    def readings(self) -> list[Reading]:
        found = []
        for document in self.documents:
            findings = document.findings(thorough=True)
            slips = [it.span.start for it in findings if SEVERITIES[it.rule] is Severity.WARNING]
            for formula, snapshot in document.formulas():
                self.pause()
                is_suspect = any(formula.span.start <= it < formula.span.end for it in slips)
                with suppress(LimitError, ReadLimitError, RecursionError):
                    found.append(Reading(formula, snapshot, snapshot.tree, is_suspect))
        return found

    @cached_property
    def mentions(self) -> dict[Tensor, list[Mention]]:
        found: dict[Tensor, list[Mention]] = {}
        for reading in self.readings:
            for symbol in reading.symbols:
                found.setdefault(tensor_of(symbol), []).append(Mention(reading, symbol))
        return found

    @cached_property
    def textbook_formulas(self) -> list[TextbookFormula]:
        found = []
        for reading in self.readings:
            self.pause()
            with suppress(LimitError, ReadLimitError, RecursionError):
                for candidate in candidates(reading.snapshot):
                    if entry := recognise(candidate).entry:
                        found.append(TextbookFormula(reading, candidate, entry))
        return found

    @cached_property
    def scopes(self) -> list[Scope]:
        """What the paper declares itself, as it changes from place to place."""
        return list(dict.fromkeys(it.snapshot.scope for it in self.readings))

    def declares(self, tensor: Tensor) -> bool:
        return any(tensor in scope.tensors for scope in self.scopes)

    @cached_property
    def texts(self) -> dict[Path, str]:
        """With blanks in place of comments."""
        return {
            it.path: _COMMENT.sub(lambda comment: " " * len(comment[0]), it.text)
            for it in self.documents
        }

    def search_formulas(self, pattern: re.Pattern[str]) -> Iterator[tuple[Place, re.Match[str]]]:
        """In short formulas, with macros expanded and without spaces, braces, fonts and sizes."""
        for place, phrase in self._phrases:
            yield from ((place, match) for match in pattern.finditer(phrase))

    @cached_property
    def _phrases(self) -> list[tuple[Place, str]]:
        known: dict[str, str] = {}
        found = []
        for formula in self.formulas:
            text = formula.text
            if 2 < len(text) <= _LONGEST_PHRASE:
                if text not in known:
                    self.pause()
                    known[text] = _phrase(formula)
                start = formula.span.start + len(text) - len(text.lstrip())
                found.append((Place(formula.path, start), known[text]))
        return found


def tensor_of(symbol: Symbol) -> Tensor:
    return symbol.name, len(symbol.indices)


def _phrase(formula: Formula) -> str:
    """One space follows each command, so that it does not run into a letter."""
    try:
        tokens = expand(formula.text, formula.macros)
    except ReadLimitError:
        return ""
    kept = (it.text for it in tokens if not _FILLERS.fullmatch(it.text))
    return "".join(text + " " * (text[0] == "\\" and text[1:].isalpha()) for text in kept if text)
