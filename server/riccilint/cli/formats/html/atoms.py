"""Pieces of TeX, put together so that a mark encloses only whole ones."""

import re
from collections.abc import Sequence
from enum import Enum
from itertools import groupby, pairwise
from typing import NamedTuple

# A row can be broken only at a sign that no mark encloses.
_LONGEST_UNBROKEN = 200
_SIGNS = frozenset("+-=")
_PARAMETER = re.compile(r"#(\d+)")


class Mark(Enum):
    """Each value is a class in the page's style sheet, and is let through by its script."""

    NONE = ""
    FAULT = "mark-fault"
    RELATED = "mark-related"
    MENDED = "mark-mended"


class Atom(NamedTuple):
    """`mark` has yet to be put round all of `tex`. What shows nothing has None: it suits any."""

    tex: str
    mark: Mark | None = None

    @property
    def finished(self) -> str:
        if self.mark is None or self.mark is Mark.NONE:
            return self.tex
        return rf"\htmlClass{{{self.mark.value}}}{{{self.tex}}}"


def filled(template: str, *parts: Atom) -> Atom:
    """A template with `#1`, `#2`, ... It takes a mark as a whole if all its parts have that."""
    marks = {part.mark for part in parts} - {None}
    is_alike = len(marks) <= 1
    texts = [part.tex if is_alike else part.finished for part in parts]
    tex = _PARAMETER.sub(lambda number: texts[int(number[1]) - 1], template)
    return Atom(tex, next(iter(marks), None) if is_alike else Mark.NONE)


def joined(atoms: Sequence[Atom]) -> Atom:
    runs = [
        Atom(" ".join(atom.tex for atom in run), mark)
        for mark, run in groupby(_with_gaps_marked(atoms), key=lambda atom: atom.mark)
    ]
    return filled(" ".join(f"#{number + 1}" for number in range(len(runs))), *runs)


def breakable(atoms: Sequence[Atom]) -> list[Atom]:
    """The same, but a long marked sum is marked term by term."""
    result: list[Atom] = []
    for _, group in groupby(_with_gaps_marked(atoms), key=lambda atom: atom.mark):
        run = list(group)
        is_long = sum(len(atom.tex) for atom in run) > _LONGEST_UNBROKEN
        result += [Atom(it.tex, Mark.NONE) if is_long and it.tex in _SIGNS else it for it in run]
    return result


def table(opening: str, rows: Sequence[Sequence[Atom]], closing: str) -> Atom:
    numbers = iter(range(1, 1 + sum(map(len, rows))))
    # The braces keep a bracket at the start of a row from being read as a length.
    body = r" \\{} ".join(" & ".join(f"#{next(numbers)}" for _ in row) for row in rows)
    return filled(f"{opening} {body} {closing}", *(cell for row in rows for cell in row))


def _with_gaps_marked(atoms: Sequence[Atom]) -> list[Atom]:
    """A space between two atoms with one mark has it too."""
    result = list(atoms)
    shown = [place for place, atom in enumerate(atoms) if atom.mark is not None]
    for before, after in pairwise(shown):
        if atoms[before].mark is atoms[after].mark:
            for place in range(before + 1, after):
                result[place] = Atom(atoms[place].tex, atoms[before].mark)
    return result
