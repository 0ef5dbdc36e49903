"""One file as it stands in its project, and all that can be asked of it.

What needs the engine is imported where it is used: most runs of the command never load it.
"""

import time
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from riccilint.analysis.checking import all_findings, check_formula, log_failure
from riccilint.analysis.hurry import Hurry
from riccilint.analysis.neighbours import continued
from riccilint.analysis.outline import Entry, Outline
from riccilint.analysis.results import Cancelled, Checked, Description, Placed, Statistics
from riccilint.config import Config, config_places
from riccilint.document.labels import INLINE, Labelled
from riccilint.findings import SEVERITIES, Edit, Finding, Fix, Origin, in_series, left_to_author
from riccilint.fixes.comments import declaring_fix
from riccilint.latex.project import Formula
from riccilint.latex.tokens import Span
from riccilint.rules import (
    bad_declaration,
    false_identity,
    missing_include,
    not_verified,
    standard_formula,
    too_large,
    undeclared_symmetry,
    wrong_component,
)
from riccilint.semantics.coverage import NO_INDICES, skip_reason
from riccilint.semantics.reading import Reading
from riccilint.semantics.symbol_table import Elsewhere
from riccilint.snapshot import Snapshot
from riccilint.verdicts import Outcome, Verdict, undecided
from tensorideals.budget import CancelledError

if TYPE_CHECKING:
    from riccilint.declarations.facts import DeclarationError
    from riccilint.verification.components.listing import Listing

_REWRITING_RULES = ("dependent-terms", "vanishing-term")
_MOST_DECLARATIONS_QUOTED = 3
_MOST_SURROUNDINGS = 200


class Document:
    """All spans count from the start of the file."""

    def __init__(self, path: Path, outline: Outline, config: Config, cancelled: Cancelled) -> None:
        self.path = path
        self.text = outline.project.texts[path]
        self.config = config
        self._outline = outline
        self._entries = outline.entries.get(path, [])
        self._cancelled = cancelled

    @property
    def paths(self) -> frozenset[Path]:
        """Every file whose change, or coming to be, could change the findings."""
        return self._outline.project.paths | frozenset(config_places(self.path))

    def findings(
        self,
        rules: Collection[str] | None = None,
        thorough: bool | None = None,
        hurry: Hurry | None = None,
    ) -> list[Finding]:
        """`rules` and `thorough` default to the settings. In a `hurry`, long proofs are left."""
        thorough = self.config.thorough if thorough is None else thorough
        enabled = set(filter(self.config.enables, SEVERITIES) if rules is None else rules)
        findings = [*self.declaration_errors(), *self._reading_problems()]
        candidates = []
        for entry in self._entries:
            checked = self._checked(entry, self._cancelled)
            start = entry.formula.span.start
            for finding in all_findings(checked, entry.formula.text):
                if finding.rule not in entry.silenced and (thorough or not finding.is_tentative):
                    fixes = tuple(self._placed_fix(fix, entry.formula) for fix in finding.fixes)
                    noted = finding
                    if any(fix.safe for fix in fixes) and (caution := self._caution(entry)):
                        fixes = tuple(replace(fix, safe=False) for fix in fixes)
                        noted = replace(finding, notes=(*finding.notes, left_to_author(caution)))
                    fixes += tuple(
                        declaring_fix(self.text, entry.formula.outer.start, [declaration])
                        for declaration in finding.declarations
                    )
                    findings.append(self._with_origins(replace(noted.shifted(start), fixes=fixes)))
            if checked.candidates and undeclared_symmetry.RULE not in entry.silenced:
                candidates += [(entry.formula.outer, start, it) for it in checked.candidates]
        findings = _with_verdicts(findings, list(self._unverified(enabled, hurry)), enabled)
        if self._outline.charted and wrong_component.RULE in enabled:
            findings += [
                it for it in self._wrong_components(hurry) if thorough or not it.is_tentative
            ]
        if candidates and undeclared_symmetry.RULE in enabled:
            earlier = self._tensors_hinted_earlier()
            new = [each for each in candidates if each[2].tensor not in earlier]
            final = self._outline.scopes.in_file(self.path)
            hints = undeclared_symmetry.report(self.text, new, final)
            if hints and not (self.config.path or final.stated):
                hints = [] if earlier else [undeclared_symmetry.invitation(hints)]
            findings += hints
        # A macro that uses its argument twice can give one finding twice.
        unique = {(it.span, it.rule, it.message): it for it in findings if it.rule in enabled}
        return [unique[key] for key in sorted(unique)]

    def verdicts(self, unmarked: bool = False) -> list[Verdict]:
        """One for each marked step. With `unmarked`, also what is proved or mended of the rest."""
        lost = (it for it in self._outline.lost_marks if it.mark.path == self.path)
        found = [undecided(each.mark.span, each.reason) for each in lost]
        found += [verdict for _, verdict in self.verdicts_by_formula(unmarked)]
        if unmarked and self._outline.charted:
            found += [
                Verdict(Outcome.FALSE, it.span, it.message, notes=it.notes, fixes=it.fixes)
                for it in self._wrong_components(None)
                if not it.is_tentative
            ]
        return sorted(found, key=lambda verdict: verdict.span)

    def verdicts_by_formula(
        self, unmarked: bool = False, hurry: Hurry | None = None
    ) -> Iterator[tuple[Entry, Verdict]]:
        if not (unmarked or self._outline.marked):
            return
        from riccilint.analysis.verifying import verdicts_in

        for entry, verdict in verdicts_in(
            self.path, self._outline, self._cancelled, hurry, unmarked
        ):
            fixes = verdict.fixes
            if verdict.declarations:
                fixes += (
                    declaring_fix(self.text, entry.formula.outer.start, verdict.declarations),
                )
            yield entry, replace(verdict, fixes=fixes, origins=self.origins(verdict.rests_on))

    def curvatures(self) -> "list[tuple[Origin, Listing | str]]":
        """For each line element that is declared here, its components, or why there are none."""
        from riccilint.analysis.components import listings_in

        return listings_in(self.path, self._outline, self._cancelled)

    def component_at(self, offset: int) -> "tuple[Span, str, Origin] | None":
        """With its value as LaTeX, and the declaration of the line element."""
        if not self._outline.charted:
            return None
        from riccilint.analysis.components import component_at

        return component_at(self.path, offset, self._outline, self._cancelled)

    def labels(self) -> dict[str, list[Labelled]]:
        """Those of all equations in the project."""
        from riccilint.analysis.verifying import surroundings_of

        return surroundings_of(self._outline).labels

    def config_findings(self) -> list[tuple[Origin, Finding]]:
        """Faults in the declarations that come from the settings or the command line."""
        return [
            (origin, bad_declaration.report(error, origin.span, ""))
            for origin, error in self._errors(None).items()
            if origin.path not in self._outline.project.texts
        ]

    def statistics(self) -> Statistics:
        project = self._outline.project
        places = [(entry.formula.span, self._skip_reason(entry)) for entry in self._entries]
        reasons = Counter(reason for _, reason in places)
        checked = reasons.pop("", 0)
        reasons.pop(NO_INDICES, None)
        read = sum(isinstance(item, Formula) and item.path == self.path for item in project.items)
        without_indices = read - checked - reasons.total()
        left_out = [(each.span, each.message) for each in project.skipped if each.path == self.path]
        skipped = (*(place for place in places if place[1] in reasons), *left_out)
        return Statistics(
            read + len(left_out),
            without_indices,
            checked,
            Counter(reason for _, reason in skipped),
            sum(each.path == self.path for each in project.missing),
            skipped,
            bool(self._outline.scopes.origins),
        )

    def safe_edits(
        self,
        form: str | None = None,
        span: Span | None = None,
        deadline: float | None = None,
        unsafe: bool = False,
    ) -> list[Edit]:
        """Past the `deadline`, on time.monotonic(), only what is ready is given.

        With `unsafe`, the edits that are left to the author are made too.
        """
        if not all(map(self.config.enables, _REWRITING_RULES)):
            return []
        form = form or self.config.form or "normal"

        def cancelled() -> bool:
            is_late = deadline is not None and time.monotonic() > deadline
            return is_late or bool(self._cancelled and self._cancelled())

        edits: list[Edit] = []
        for entry in self._entries:
            place = entry.formula.span
            if span and (entry.formula.outer.end < span.start or span.end < place.start):
                continue
            try:
                edits += [
                    self._placed(edit, entry.formula)
                    for edit in self._edits(entry, form, cancelled, unsafe)
                ]
            except CancelledError:
                if self._cancelled and self._cancelled():
                    raise
        return edits

    def rewrites(self, span: Span) -> list[Fix]:
        from riccilint.analysis import inspection

        placed = self.formula_at(span.start)
        if placed is None:
            return []
        start = placed.formula.span.start
        fixes = inspection.rewrites(placed.snapshot, span.start - start, self._cancelled)
        return [self._placed_fix(fix, placed.formula) for fix in fixes]

    def describe(self, offset: int) -> Description | None:
        from riccilint.analysis import inspection

        placed = self.formula_at(offset)
        if placed is None:
            return None
        start = placed.formula.span.start
        found = inspection.describe(placed.snapshot, offset - start, self._cancelled)
        if found is None:
            return None
        return replace(found, span=found.span.shifted(start), origins=self.origins(found.rests_on))

    def formulas(self) -> Iterator[Placed]:
        """Those that may have indices."""
        return (Placed(entry.formula, self._snapshot(entry)) for entry in self._entries)

    def formula_at(self, offset: int) -> Placed | None:
        for entry in self._entries:
            if entry.formula.outer.start <= offset < entry.formula.outer.end:
                return Placed(entry.formula, self._snapshot(entry))
        return None

    def origins(self, numbers: Iterable[int]) -> tuple[Origin, ...]:
        return tuple(self._outline.scopes.origins[number] for number in numbers)

    def _unverified(
        self, enabled: Collection[str], hurry: Hurry | None
    ) -> Iterator[tuple[Span, Finding]]:
        """Each with the extent of its step."""
        for mark, reason, is_fault in self._outline.lost_marks:
            if mark.path == self.path and not is_fault:
                yield mark.span, false_identity.finding_of(undecided(mark.span, reason))
        if false_identity.RULE in enabled or not_verified.RULE in enabled:
            for entry, verdict in self.verdicts_by_formula(hurry=hurry):
                finding = false_identity.finding_of(verdict)
                if verdict.outcome is not Outcome.VERIFIED and finding.rule not in entry.silenced:
                    yield Span((verdict.left or verdict.span).start, verdict.span.end), finding

    def _placed(self, edit: Edit, formula: Formula) -> Edit:
        r"""In the file, where the formula's first letter must not run into `\be`."""
        start = formula.span.start
        first = edit.text[:1] or formula.text[edit.span.end : edit.span.end + 1]
        if edit.span.start == 0 and first.isalpha() and self.text[start - 1].isalpha():
            edit = Edit(edit.span, " " + edit.text)
        return edit.shifted(start)

    def _placed_fix(self, fix: Fix, formula: Formula) -> Fix:
        return replace(fix, edits=tuple(self._placed(edit, formula) for edit in fix.edits))

    def _snapshot(self, entry: Entry) -> Snapshot:
        formula, parsed = entry.formula, entry.parsed
        elsewhere = Elsewhere(self._outline.symbols, parsed.observations, entry.passage)
        is_inline = formula.environment in INLINE
        notation = entry.scope.notation
        reading = Reading(formula.text, formula.macros, notation, parsed.tree, elsewhere, is_inline)
        return Snapshot(reading, entry.scope, entry.verify)

    def _checked(self, entry: Entry, cancelled: Cancelled) -> Checked:
        known = entry.parsed.checked
        key = (entry.scope, entry.verify, entry.formula.environment in INLINE)
        checked = known.get(key) or known.get((key, entry.passage))
        if checked and checked.lookups and checked.lookups.hold_in(self._outline.symbols):
            return checked
        if entry.parsed.failure:
            return Checked((entry.parsed.failure,))
        if cancelled and cancelled():
            raise CancelledError
        if len(known) >= _MOST_SURROUNDINGS:
            known.clear()
        snapshot = self._snapshot(entry)
        checked = check_formula(snapshot, cancelled)
        known.pop(key, None)
        known[(key, entry.passage) if snapshot.reading.elsewhere.is_local else key] = checked
        return checked

    def _edits(self, entry: Entry, form: str, cancelled: Cancelled, unsafe: bool) -> list[Edit]:
        if entry.silenced:
            return []
        checked = self._checked(entry, cancelled)
        if form == "normal" and not checked.proposals:
            return []
        if not unsafe and self._caution(entry):
            return []
        if (form, unsafe) not in checked.edits:
            from riccilint.analysis.unattended import unattended_edits

            try:
                edits = unattended_edits(self._snapshot(entry), checked, form, cancelled, unsafe)
            except CancelledError:
                raise
            except Exception as error:
                log_failure(error)
                edits = []
            checked.edits[form, unsafe] = edits
        return checked.edits[form, unsafe]

    def _caution(self, entry: Entry) -> str:
        """Why a formula's surroundings leave its rewrites to the author, or nothing."""
        if entry.follows_fault:
            return "a declaration before it is faulty"
        is_continued = entry.formula.span.start in self._continued
        return "a neighbouring display carries it on" if is_continued else ""

    @cached_property
    def _continued(self) -> set[int]:
        items = self._outline.project.items
        own = [item for item in items if isinstance(item, Formula) and item.path == self.path]
        return continued(own, self.text)

    def _skip_reason(self, entry: Entry) -> str:
        if entry.silenced >= SEVERITIES.keys():
            return "silenced"
        if any(
            each.rule == too_large.RULE for each in self._checked(entry, self._cancelled).findings
        ):
            return "a limit was reached"
        return skip_reason(entry.parsed.tree)

    def _tensors_hinted_earlier(self) -> set[tuple[str, int]]:
        """A hint comes once in a project, in the first file that has cause for it."""
        tensors = set()
        for path, entries in self._outline.entries.items():
            if path == self.path:
                break
            if path not in self._outline.hinted:
                self._outline.hinted[path] = {
                    candidate.tensor
                    for entry in entries
                    if not entry.parsed.failure
                    for candidate in self._checked(entry, self._cancelled).candidates
                }
            tensors |= self._outline.hinted[path]
        return tensors

    def declaration_errors(self) -> Iterator[Finding]:
        for (_, path, span), error in self._errors(self.path).items():
            if path == self.path:
                yield bad_declaration.report(error, span, self.text[span.start : span.end])

    def _errors(self, path: Path | None) -> "dict[Origin, DeclarationError]":
        """With those of the line elements in this file, or else in no file of the project."""
        if not self._outline.scopes.line_elements:
            return self._outline.scopes.errors
        from riccilint.analysis.components import faults_in

        return self._outline.scopes.errors | faults_in(path, self._outline, self._cancelled)

    def _wrong_components(self, hurry: Hurry | None) -> Iterator[Finding]:
        from riccilint.analysis.components import slips_in

        for formula, finding in slips_in(self.path, self._outline, self._cancelled, hurry):
            fixes = tuple(self._placed_fix(fix, formula) for fix in finding.fixes) + tuple(
                declaring_fix(self.text, formula.outer.start, [it]) for it in finding.declarations
            )
            yield self._with_origins(replace(finding.shifted(formula.span.start), fixes=fixes))

    def _reading_problems(self) -> Iterator[Finding]:
        project = self._outline.project
        for path, span, message in project.problems:
            if path == self.path:
                yield too_large.exceeded(span, message)
        for path, span, message in project.missing:
            if path == self.path:
                yield missing_include.report(span, message)

    def _with_origins(self, finding: Finding) -> Finding:
        if not finding.rests_on:
            return finding
        origins = self.origins(finding.rests_on)
        message = finding.message
        if finding.rule in _REWRITING_RULES:
            quoted = list(dict.fromkeys(f"`{' '.join(it.text.split())}`" for it in origins))
            if len(quoted) > _MOST_DECLARATIONS_QUOTED:
                quoted[_MOST_DECLARATIONS_QUOTED - 1 :] = ["others"]
            message += f", by {in_series(quoted)}"
        return replace(finding, message=message, origins=origins)


def _with_verdicts(
    findings: list[Finding], verdicts: list[tuple[Span, Finding]], enabled: Collection[str]
) -> list[Finding]:
    """A textbook formula whose marked step is refuted is not reported a second time."""
    refuted = [span for span, it in verdicts if it.rule == false_identity.RULE in enabled]
    kept = (
        finding
        for finding in findings
        if finding.rule != standard_formula.RULE
        or not any(span.start <= finding.span.start < span.end for span in refuted)
    )
    return [*kept, *(finding for _, finding in verdicts)]
