"""Which formula each `line element` means, what stands beside it, and how far it reaches."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

from riccilint.analysis.marks import takes_mark, why_lost
from riccilint.analysis.outline import Charted, Outline
from riccilint.analysis.vicinity import Vicinity
from riccilint.declarations.scope import Scope
from riccilint.document.passages import passage_starts
from riccilint.findings import Origin
from riccilint.latex.project import DeclarationText, Formula
from riccilint.verdicts import Background, LineElement, Written
from riccilint.verification.components import customs
from riccilint.verification.components.notes import Notes, notes_of, with_geometry

MOST_WITNESSES = 200
MOST_DEFINITIONS = 12
MOST_RIVALS = 6


class Reach:
    """One declaration, and the formulas from its line element on. With a `fault` it has none."""

    def __init__(self, outline: Outline, number: int, charted: Sequence[Charted]) -> None:
        self._outline, self.number = outline, number
        self.origin: Origin = outline.scopes.origins[number]
        self.formula: Formula | None = None
        self.members: Sequence[Charted] = ()
        self._rivals: list[int] = []
        self._searched = 0
        self.fault = self._bind(charted)

    def _bind(self, charted: Sequence[Charted]) -> str:
        project, first = self._outline.project, 0
        declared = charted[0].scope.line_element if charted else None
        self._text = declared[1].text if declared else ""
        marks = (it for it in project.items if isinstance(it, DeclarationText))
        mark = next((it for it in marks if (it.path, it.span) == self.origin[1:]), None)
        self._offset = 0
        if not (charted and self._gives_metric(charted[0])):
            if mark is None:
                return "outside the document, write `line element: ds^2 = ...`"
            formulas = [it.formula for it in charted[:MOST_WITNESSES]]
            takers = (
                at
                for at, it in enumerate(formulas)
                if takes_mark(mark, it, "=" in it.text, formulas[at + 1 :], project.texts[it.path])
            )
            first = next(takers, -1)
            self.formula = formulas[first] if first >= 0 else None
            if reason := why_lost(mark, self.formula, project):
                return reason.replace("`verify`", "`line element`")
            assert self.formula is not None
            if mark.path == self.formula.path:
                self._offset = max(0, mark.outer.start - self.formula.span.start)
        self.scope: Scope = with_geometry(charted[first].scope)
        coordinates = charted[first].scope.coordinates
        if coordinates is None:
            return r"no coordinates are declared; write `coordinates t r \theta \phi` or the like"
        self._coordinates = coordinates
        self.members = [it for it in charted[first:] if it.scope.coordinates == coordinates]
        return ""

    def _gives_metric(self, first: Charted) -> bool:
        """Whether the declaration holds the line element itself."""
        names = first.scope.coordinates.names if first.scope.coordinates else ()
        written = Written(self._text, first.formula.macros)
        return (
            "=" in self._text and notes_of(written, with_geometry(first.scope), names).gives_metric
        )

    def notes(self, formula: Formula) -> Notes:
        return notes_of(as_written(formula), self.scope, self._coordinates.names)

    @cached_property
    def element(self) -> LineElement:
        macros = self.members[0].formula.macros
        text = Written(self._text, macros)
        declared = [text] * bool(self._text and self.formula) + [
            Written(self._outline.scopes.origins[number].text, macros)
            for tensor in self.members[0].scope.tensors.values()
            if tensor.definition and not tensor.rank
            for number in tensor.rests_on[-1:]
            if "=" in self._outline.scopes.origins[number].text
        ]
        own = as_written(self.formula) if self.formula else text
        beside = []
        if self.formula:
            near = Vicinity(self.formula, self._outline.project, self.notes, self._is_rival)
            beside = near.formulas(self._coordinates.names)
        names = {*notes_of(own, self.scope, self._coordinates.names).names}
        names.update(name for it in beside for name in self.notes(it).names)
        arguments: dict[str, tuple[str, ...]] = {}
        rates: set[tuple[str, str]] = set()
        for notes in self._witnesses:
            # A later `M(r)` or `\dot M` is another quantity, unless a component has it.
            skipped = frozenset() if notes.states_component else customs.CONSTANTS
            rates |= {it for it in notes.rates if it[0] not in skipped}
            arguments = {
                name: it for name, it in notes.arguments if name not in skipped
            } | arguments
        is_matrix = "begin" in own.text or "diag" in own.text  # Its names are not in the notes.
        return LineElement(
            own,
            self._offset,
            self._coordinates.names,
            self._coordinates.is_scaled,
            tuple(declared),
            tuple(map(as_written, beside)),
            tuple(
                sorted(
                    (name, point)
                    for name, point in arguments.items()
                    if {*point} <= {*self._coordinates.names}
                )
            ),
            frozenset(it for it in rates if it[0] in names or is_matrix),
        )

    @cached_property
    def _witnesses(self) -> list[Notes]:
        """Of the formulas that may still speak of this metric."""
        own = self.notes(self.formula).names if self.formula else frozenset()
        rivals = self._rivals_before(MOST_WITNESSES)
        end = next((at for at in rivals if self.notes(self.members[at].formula).names - own), None)
        return [self.notes(it.formula) for it in self.members[: end or MOST_WITNESSES]]

    def _rivals_before(self, end: int) -> list[int]:
        """The places of the other line elements. The text is searched only as far as is asked."""
        while self._searched < min(end, len(self.members)) and len(self._rivals) < MOST_RIVALS:
            if self._is_rival(self.members[self._searched].formula):
                self._rivals.append(self._searched)
            self._searched += 1
        return [at for at in self._rivals if at < end]

    def is_outlived(self, at: int) -> bool:
        """After so many other line elements, nothing unmarked is still taken to be of this one."""
        return len(self._rivals_before(at)) >= MOST_RIVALS

    def _is_rival(self, formula: Formula) -> bool:
        """A part of this line element that is defined beside it is none."""
        if formula is self.formula or "=" not in formula.text:
            return False
        own, notes = self.notes(self.formula) if self.formula else Notes(), self.notes(formula)
        return notes.gives_metric and notes.defines.isdisjoint(own.names - own.defines)

    @cached_property
    def _first_numeral(self) -> int | None:
        numerals = {numeral for notes in self._witnesses for numeral in notes.components}
        has_first, has_last = "0" in numerals, str(len(self._coordinates.names)) in numerals
        return None if has_first == has_last else int(has_last)

    def passage(self, at: int) -> int:
        formula = self.members[at].formula
        starts = passage_starts(self._outline.project, formula.path)
        return bisect_left(starts, formula.span.start)

    def background(self, at: int) -> Background:
        rivals = [as_written(self.members[it].formula) for it in self._rivals_before(at)]
        return Background(
            self.element, self.number, self._first_numeral, tuple(rivals), self._definitions(at)
        )

    def _definitions(self, at: int) -> tuple[Written, ...]:
        """For each symbol the latest, or else one that follows at once, as after "where"."""
        element, coordinates = self.element, self._coordinates.names
        beside = {
            it: notes_of(it, self.scope, coordinates) for it in (element.own, *element.beside)
        }
        pending = sorted(self.notes(self.members[at].formula).names | beside[element.own].names)
        before = self.members[max(at - MOST_WITNESSES, 0) : at][::-1]
        near = (it.formula for it in (*before, *self.members[at + 1 : at + 3]))
        candidates = [(as_written(it), self.notes(it)) for it in near if "=" in it.text]
        candidates = [it for it in (*candidates, *beside.items()) if it[1].defines]
        found: dict[Written, None] = {}
        for name in pending:
            sources = [it for it, notes in candidates if name in notes.defines]
            is_own = name in coordinates or name.startswith("d") or self.scope.tensor(name, 0)
            if sources and not is_own and len(found) < MOST_DEFINITIONS:
                found[sources[0]] = None
                pending += sorted(notes_of(sources[0], self.scope, coordinates).names - {*pending})
        return tuple(found)


class LineElements:
    def __init__(self, outline: Outline) -> None:
        groups: dict[int, list[Charted]] = {it: [] for it in outline.scopes.line_elements}
        for each in outline.charted:
            if each.scope.line_element:
                groups[each.scope.line_element[0]].append(each)
        self.reaches = [Reach(outline, number, charted) for number, charted in groups.items()]
        self._places = {
            id(member.formula): (reach, at)
            for reach in self.reaches
            for at, member in enumerate(reach.members)
        }

    def background(self, formula: Formula) -> Background | None:
        reach, at = self._places.get(id(formula), (None, 0))
        return reach.background(at) if reach else None


def line_elements_of(outline: Outline) -> LineElements:
    if not isinstance(outline.line_elements, LineElements):
        outline.line_elements = LineElements(outline)
    return outline.line_elements


def as_written(formula: Formula) -> Written:
    return Written(formula.text, formula.macros)
