"""The formulas near a line element that say what its symbols are."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise, takewhile

from riccilint.document.labels import INLINE, without_comments
from riccilint.document.passages import passage_starts
from riccilint.latex.project import Formula, Project
from riccilint.verification.components import customs
from riccilint.verification.components.notes import Notes

MOST_BESIDE = 12
_FURTHER_ON, _FURTHER_BACK = 3, 200
_PROSE_BETWEEN = 400
_PARAGRAPH_BREAK = re.compile(r"\S\s*?\n[ \t\r]*\n|\\(?:chapter|(?:sub)*section)\b")


class Vicinity:
    def __init__(
        self,
        own: Formula,
        project: Project,
        notes: Callable[[Formula], Notes],
        is_rival: Callable[[Formula], bool],
    ) -> None:
        self._own, self._notes, self._is_rival = own, notes, is_rival
        self._text, self._starts = project.texts[own.path], passage_starts(project, own.path)
        formulas = [it for it in project.items if isinstance(it, Formula) and it.path == own.path]
        at = next(at for at, it in enumerate(formulas) if it is own)
        # Both run away from the line element.
        self._after, self._before = formulas[at + 1 :], formulas[:at][::-1]

    def formulas(self, coordinates: Collection[str]) -> list[Formula]:
        near = (it for run in (self._after, self._before) for it in self._in_paragraph(run))
        beside = [it for it in near if self._is_telling(it)]
        return [*beside, *self._further(beside, coordinates)]

    def _is_telling(self, formula: Formula) -> bool:
        notes = self._notes(formula)
        return "=" in formula.text or bool(notes.defines or notes.arguments)

    def _in_paragraph(self, run: Sequence[Formula]) -> Iterator[Formula]:
        """A blank line right after a display ends none."""
        for near, far in pairwise((self._own, *run[:MOST_BESIDE])):
            first, second = sorted((near, far), key=lambda it: it.outer)
            prose = without_comments(self._text[first.outer.end : second.outer.start])
            if (
                len(prose) > _PROSE_BETWEEN
                or _PARAGRAPH_BREAK.search("." * (first.environment in INLINE) + prose)
                or (far is second and self._notes(far).states_component)
                or self._is_rival(far)
            ):
                return
            yield far

    def _further(
        self, beside: Sequence[Formula], coordinates: Collection[str]
    ) -> Iterator[Formula]:
        """The nearest equations in its section for letters that can be no constants."""
        known = [self._notes(it) for it in (self._own, *beside)]
        given = {name for it in known for name in (*it.defines, *dict(it.arguments))}
        missing = {it for it in known[0].names - given if not it.startswith("d")}
        missing -= {*coordinates, *customs.CONSTANTS}
        later = self._equations(self._after)[:_FURTHER_ON]
        later = list(takewhile(lambda it: not self._notes(it).states_component, later))
        for formula in (*later, *self._equations(self._before)) if missing else ():
            notes = self._notes(formula)
            if notes.defines & missing and not notes.names.isdisjoint(coordinates):
                yield formula
                missing -= notes.defines

    def _equations(self, run: Sequence[Formula]) -> list[Formula]:
        section = bisect_left(self._starts, self._own.span.start)
        within = (it for it in run[:_FURTHER_BACK] if "=" in it.text)
        return [it for it in within if bisect_left(self._starts, it.span.start) == section]
