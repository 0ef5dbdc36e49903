"""What a formula's surroundings add to its proof: displays that go on with it, and premises."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from riccilint.analysis.neighbours import carries_on
from riccilint.analysis.outline import Entry, Outline
from riccilint.declarations.calculus import is_free
from riccilint.document.labels import (
    INLINE,
    Labelled,
    is_labelled_anywhere,
    labels_of,
    references_between,
    references_in,
)
from riccilint.latex.project import Formula
from riccilint.latex.tokens import Span
from riccilint.semantics.definitions import DEFINING, Key, definitions_in, symbols_in
from riccilint.semantics.typed import VARIATION
from riccilint.verdicts import Background, Citation, Obligation, Source

_MOST_DEFINITIONS = 12
_PROSE_BEFORE = 600
_PARAGRAPH_BREAK = re.compile(r"\n[ \t\r]*\n")


class Surroundings:
    """Each part is worked out only when a mark asks for it."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._project = outline.project

    @cached_property
    def labels(self) -> dict[str, list[Labelled]]:
        return labels_of(self._project)

    def obligation(self, entry: Entry) -> tuple[Obligation, int]:
        """With the offset of its text in the file."""
        formula = entry.formula
        joined = self.joined(formula)
        shift = formula.span.start - joined.span.start
        marks = [mark if mark < 0 else mark + shift for mark in entry.verify or (-1,)]
        citations = [
            self._citation(offset if offset < 0 else offset + shift, label, formula)
            for offset, label in entry.using
        ]
        for label, span in references_in(joined.text, formula.macros):
            citations.append(self._citation(span.start, label, formula))
        named = self._definitions(entry, self._marked_definitions) if entry.verify else ()
        return Obligation(
            joined.text,
            formula.macros,
            tuple(marks),
            tuple(citations),
            named,
            entry.follows_fault,
            is_marked=bool(entry.verify),
            background=self._background(entry),
        ), joined.span.start

    def _background(self, entry: Entry) -> Background | None:
        if not entry.scope.line_element:
            return None
        from riccilint.analysis.line_elements import line_elements_of

        return line_elements_of(self._outline).background(entry.formula)

    def nearby(self, entry: Entry) -> tuple[Source, ...]:
        """The equations that the prose before it cites, and the definitions of their symbols."""
        formula = entry.formula
        displays = self._displays[formula.path]
        at = bisect_left(displays, formula.outer.start, key=lambda each: each.outer.start)
        start = max(displays[at - 1].outer.end if at else 0, formula.outer.start - _PROSE_BEFORE)
        prose = self._project.texts[formula.path][start : formula.outer.start].rstrip()
        end = start + len(prose)
        paragraph = Span(end - len(_PARAGRAPH_BREAK.split(prose)[-1]), end)
        labels = references_between(self._project, formula.path, paragraph, formula.macros)
        cited = [it for label in labels for it in self._citation(-1, label, formula).sources]
        return (*dict.fromkeys(cited), *self._definitions(entry, self._all_definitions))

    def _citation(self, offset: int, label: str, formula: Formula) -> Citation:
        places = self.labels.get(label, [])
        if len({(it.formula.path, it.place) for it in places}) > 1:
            return Citation(offset, label, (), f"more than one equation has the label `{label}`")
        if any(it.formula is formula and it.rows.end >= offset for it in places):
            return Citation(offset, label, (), f"`{label}` is this formula itself")
        if places:
            return Citation(
                offset, label, tuple(self._source(label, it.formula, it.rows) for it in places)
            )
        if is_labelled_anywhere(label, self._project):
            return Citation(offset, label, (), f"`{label}` is not the label of an equation")
        near = get_close_matches(label, self.labels, n=1)
        advice = f"; did you mean `{near[0]}`?" if near else ""
        return Citation(offset, label, (), f"no equation has the label `{label}`{advice}")

    def _source(
        self, name: str, formula: Formula, rows: Span, defines: Key | None = None
    ) -> Source:
        joined = self.joined(formula)
        shifted = rows.shifted(formula.span.start - joined.span.start)
        return Source(name, joined.text, formula.macros, shifted, defines)

    def _definitions(self, entry: Entry, index: dict[Key, list[Entry]]) -> tuple[Source, ...]:
        """The latest before it of each of its symbols, and of the symbols in those."""
        found: dict[Key, Source] = {}
        pending, order = [entry], self._order
        for each in pending:
            for key in sorted(symbols_in(each.parsed.tree) - found.keys()):
                earlier = [
                    it
                    for it in index.get(key, ())
                    if order[id(it.formula)] < order[id(each.formula)]
                ]
                if index is not self._marked_definitions and _are_alternatives(earlier[-2:]):
                    continue
                if earlier and len(found) < _MOST_DEFINITIONS and is_free(entry.scope, *key):
                    formula = earlier[-1].formula
                    found[key] = self._source(
                        self._name(formula, key), formula, Span(0, len(formula.text)), key
                    )
                    pending.append(earlier[-1])
        return tuple(found.values())

    def _name(self, formula: Formula, key: Key) -> str:
        whole = Span(0, len(formula.text))
        for label, places in self.labels.items():
            if [(it.formula is formula, it.rows) for it in places] == [(True, whole)]:
                return label
        return f"the definition of `{key[0]}`"

    @cached_property
    def _marked_definitions(self) -> dict[Key, list[Entry]]:
        """An equation for a declared tensor is a claim, unless it says that it defines it."""
        index: dict[Key, list[Entry]] = {}
        for key, entry in self._defining(self._outline.marked):
            relations = {it for each in entry.parsed.tree.statements for it in each.relations}
            is_new = not (entry.scope.tensor(*key) or entry.using or key[0].startswith(VARIATION))
            if is_new or not relations.isdisjoint(DEFINING):
                index.setdefault(key, []).append(entry)
        return index

    @cached_property
    def _all_definitions(self) -> dict[Key, list[Entry]]:
        entries = [it for each in self._outline.entries.values() for it in each]
        index: dict[Key, list[Entry]] = {}
        for key, entry in self._defining(
            sorted(entries, key=lambda it: self._order[id(it.formula)])
        ):
            index.setdefault(key, []).append(entry)
        return index

    def _defining(self, entries: list[Entry]) -> Iterator[tuple[Key, Entry]]:
        return ((key, entry) for entry in entries for key in definitions_in(entry.parsed.tree))

    @cached_property
    def _order(self) -> dict[int, int]:
        return {id(item): at for at, item in enumerate(self._project.items)}

    @cached_property
    def _displays(self) -> dict[Path, list[Formula]]:
        displays: dict[Path, list[Formula]] = {path: [] for path in self._project.texts}
        for item in self._project.items:
            if isinstance(item, Formula) and item.environment not in INLINE:
                displays[item.path].append(item)
        return displays

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {id(it): at for each in self._displays.values() for at, it in enumerate(each)}

    def joined(self, formula: Formula) -> Formula:
        """With its neighbours as further rows. What stands between them is blanked out."""
        if formula.environment in INLINE:
            return formula
        displays, text = self._displays[formula.path], self._project.texts[formula.path]
        first = last = self._positions[id(formula)]
        while first and carries_on(displays[first - 1], displays[first], text):
            first -= 1
        while last + 1 < len(displays) and carries_on(displays[last], displays[last + 1], text):
            last += 1
        whole, end = displays[first].text, displays[first].span.end
        for each in displays[first + 1 : last + 1]:
            # The line break ends any comment at the end of the display before.
            whole += "\n\\\\".ljust(each.span.start - end) + each.text
            end = each.span.end
        return formula._replace(text=whole, span=Span(displays[first].span.start, end))


def _are_alternatives(definitions: list[Entry]) -> bool:
    """One that comes just after another may only say what other authors write."""
    return any(
        first.path == second.path and second.outer.start - first.outer.end < _PROSE_BEFORE
        for first, second in pairwise(each.formula for each in definitions)
    )
