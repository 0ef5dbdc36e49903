"""The formulas of one proof, read under whichever declarations are being tried."""

from collections.abc import Iterable
from typing import NamedTuple

from riccilint.document.side_notes import SideNote, blanked, side_notes
from riccilint.findings import in_series
from riccilint.latex.expansion import expand
from riccilint.latex.macros import Macros
from riccilint.semantics.notation import Calculus, Notation
from riccilint.semantics.parsing import parse
from riccilint.semantics.reading import Reading
from riccilint.semantics.symbol_table import Elsewhere
from riccilint.semantics.typed import Statement, Sum, Tree
from riccilint.verdicts import Source


class Text(NamedTuple):
    text: str
    macros: Macros


class Place(NamedTuple):
    """Two sides of a statement, by their numbers. Any reading of the text has them."""

    text: Text
    statement: int
    left: int
    right: int

    def sides_in(self, tree: Tree) -> tuple[Sum, Sum]:
        sides = tree.statements[self.statement].sides
        return sides[self.left], sides[self.right]


class Premise(NamedTuple):
    name: str
    place: Place


class Texts:
    """Side notes are left out of each."""

    def __init__(self, elsewhere: Elsewhere) -> None:
        self.elsewhere = elsewhere
        self._readings: dict[tuple[Text, Notation], Reading] = {}
        self._trees: dict[tuple[Text, Notation, Calculus], Tree] = {}
        self._notes: dict[Text, list[SideNote]] = {}

    def notes(self, text: Text) -> list[SideNote]:
        if text not in self._notes:
            self._notes[text] = side_notes(expand(*text))
        return self._notes[text]

    def reading(self, text: Text, notation: Notation) -> Reading:
        if (text, notation) not in self._readings:
            plain = blanked(text.text, [note.span for note in self.notes(text)])
            draft = parse(expand(plain, text.macros), notation)
            reading = Reading(plain, text.macros, notation, draft, self.elsewhere)
            self._readings[text, notation] = reading
        return self._readings[text, notation]

    def for_proof(self, text: Text, notation: Notation, calculus: Calculus) -> Tree:
        if (text, notation, calculus) not in self._trees:
            self._trees[text, notation, calculus] = self.reading(text, notation).for_proof(calculus)
        return self._trees[text, notation, calculus]

    def statements(self, source: Source, notation: Notation) -> list[tuple[int, Statement]]:
        """Those in the source's rows, each with its number."""
        tree = self.reading(Text(source.text, source.macros), notation).tree
        start, end = source.rows
        numbered = enumerate(tree.statements)
        return [(at, it) for at, it in numbered if it.span.start <= end and it.span.end > start]


def listed(names: Iterable[str]) -> str:
    """A label or a declaration is quoted, and a phrase such as "its condition" is not."""
    return in_series(it if it.startswith(("its ", "the ")) else f"`{it}`" for it in names)
