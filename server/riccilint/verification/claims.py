"""Which steps of a formula a mark means, and what each may take for granted."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from riccilint.latex.tokens import Span
from riccilint.semantics.notation import Notation
from riccilint.semantics.traversal import is_numeric, lone_symbol, walk
from riccilint.semantics.typed import Statement
from riccilint.verdicts import Citation, Obligation, Verdict, undecided
from riccilint.verification.premises import is_exact, premises_in, premises_of
from riccilint.verification.texts import Place, Premise, Text, Texts

_CONDITION = re.compile(r"\b(?:for|if|when|whenever|where|with|since|provided|given)\b|\\forall")
_IMPLICATION = re.compile(
    r"\\(?:implies|iff|therefore|(?:Right|Long(?:left)?right|Leftright)arrow)"
)


class Claim(NamedTuple):
    """`number` counts the steps of a chain from 1, and is 0 for an equation by itself.

    `cited` are the labels that its author gave. `doubts` say why a remainder would not refute it.
    """

    place: Place
    relation: str
    number: int
    left: Span
    right: Span
    premises: tuple[Premise, ...]
    cited: tuple[str, ...]
    doubts: tuple[str, ...]


class Claims:
    def __init__(self, obligation: Obligation, texts: Texts, notation: Notation) -> None:
        self._obligation, self._texts, self._notation = obligation, texts, notation
        self._text = Text(obligation.text, obligation.macros)
        reading = texts.reading(self._text, notation)
        self._plain, self._skipped = reading.text, reading.tree.skipped
        self._statements = reading.tree.statements
        numbers = range(len(self._statements))
        self._conditions = [at for at in numbers if self._is_condition(at)]
        self._equations = [
            at for at in numbers if self._statements[at].relations and at not in self._conditions
        ]

    def __iter__(self) -> Iterator[Claim | Verdict]:
        """What cannot even be told apart into steps gets its verdict at once."""
        plain, marks = self._plain, self._obligation.marks
        start = len(plain) - len(plain.lstrip())
        whole = Span(start, max(start, len(plain.rstrip())))
        meant = [self._meant_by(mark) for mark in marks]
        if self._skipped and (min(marks) < 0 or not all(meant)):
            yield undecided(whole, f"a part of it is not read: {self._skipped[0]}")
        elif not all(meant):
            yield undecided(whole, "it holds no equation")
        for at in sorted({at for each in meant for at in each}):
            statement = self._statements[at]
            if not statement.relations:
                yield undecided(statement.span, "this part of it is no equation")
            elif not self._is_hypothesis(at):
                yield from (self._claim(at, side) for side in range(len(statement.relations)))

    def _meant_by(self, mark: int) -> list[int]:
        """A mark within a formula means the equation that it is in, or else the next."""
        statements = self._statements
        if mark < 0:
            strays = [at for at, it in enumerate(statements) if _is_stray(it)]
            return self._equations and self._equations + strays
        later = [at for at in self._equations if statements[at].span.end > mark]
        meant = later[:1] or self._equations[-1:]
        is_lost = meant and "=" in self._plain[mark : statements[meant[0]].span.start]
        return [] if self._skipped and (is_lost or not later) else meant

    def _claim(self, at: int, side: int) -> Claim:
        statement, text = self._statements[at], self._text
        left, right = statement.sides[side].span, statement.sides[side + 1].span
        citations = [it for it in self._obligation.citations if self._is_for(it, at, left, right)]
        doubts = [citation.fault for citation in citations if citation.fault]
        premises = []
        for condition in self._conditions:
            found = premises_in(text, condition, self._statements[condition], "its condition")
            premises += found
            if not found and self._statements[condition].relations:
                doubts.append("it comes with a condition that is no equation")
        if (before := self._implied_by(at)) is not None:
            premises += premises_in(text, before, self._statements[before], "the equation before")
        for citation in (it for it in citations if it.sources):
            found = premises_of(citation.sources, self._texts, self._notation)
            premises += found
            doubts += [] if found else [f"`{citation.label}` holds no exact equation"]
        if any(it.has_maths and self._is_beside(it.span, right) for it in self._texts.notes(text)):
            doubts.append("it rests on a remark beside it, which is not read")
        return Claim(
            Place(text, at, side, side + 1),
            statement.relations[side],
            side + 1 if len(statement.relations) > 1 else 0,
            left,
            right,
            tuple(dict.fromkeys(premises)),
            tuple(dict.fromkeys(citation.label for citation in citations)),
            tuple(doubts),
        )

    def _is_for(self, citation: Citation, at: int, left: Span, right: Span) -> bool:
        offset = citation.offset
        if offset < 0 or offset in self._obligation.marks:
            return at in self._meant_by(offset)
        return left.end <= offset < right.start or self._is_beside(Span(offset, offset), right)

    def _is_beside(self, note: Span, side: Span) -> bool:
        end = self._plain.find("\\\\", side.end)
        return side.start <= note.start and (end < 0 or note.start < end)

    def _gap_before(self, at: int) -> str:
        start = self._statements[at - 1].span.end if at else 0
        return self._obligation.text[start : self._statements[at].span.start]

    def _is_condition(self, at: int) -> bool:
        """As `n = 3` or `i = 1, 2, 3` is, at the end of a row."""
        statement, gap = self._statements[at], self._gap_before(at)
        if not at or _IMPLICATION.search(gap):
            return False
        if _CONDITION.search(gap):
            return True
        name = lone_symbol(statement.sides[0])
        is_value = all(
            is_numeric(it)
            for side in statement.sides[1:]
            for term in side.terms
            for it in term.factors
        )
        is_range = not any(map(is_exact, statement.relations)) and not _has_indices(statement)
        return "\\\\" not in gap and (is_range or bool(name and not name.indices and is_value))

    def _implied_by(self, at: int) -> int | None:
        earlier = [each for each in self._equations if each < at]
        return earlier[-1] if earlier and _IMPLICATION.search(self._gap_before(at)) else None

    def _is_hypothesis(self, at: int) -> bool:
        implies = any(self._implied_by(each) == at for each in self._equations)
        is_single = len(self._statements[at].relations) == 1
        return implies and is_single and self._implied_by(at) is None


def _is_stray(statement: Statement) -> bool:
    return not statement.relations and _has_indices(statement)


def _has_indices(statement: Statement) -> bool:
    return any(getattr(it, "indices", ()) for side in statement.sides for it in walk(side))
