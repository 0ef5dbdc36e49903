"""The warnings and rewrites that suggested lines bring, each traced to the line behind it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from riccilint.analysis import Document
from riccilint.analysis.checking import all_findings, check_formula
from riccilint.analysis.parsing import parse_formula
from riccilint.analysis.results import Cancelled
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.findings import Finding, Severity
from riccilint.inference.suggestions import Place, Suggestion
from riccilint.snapshot import Snapshot

# A file, the start of a formula in it, and a rule.
Key = tuple[Path, int, str]


class Culprit(NamedTuple):
    """A line, or one `part` of what it declares."""

    suggestion: Suggestion
    part: str = ""


class Alarm(NamedTuple):
    path: Path
    finding: Finding
    culprits: tuple[Culprit, ...]
    snapshot: Snapshot | None = None
    start: int = 0  # Of the finding, within its formula.
    rests_on_a_guess: bool = False  # It reads otherwise under a line's alternatives.

    @property
    def place(self) -> Place:
        return Place(self.path, self.finding.span.start)


def warnings_of(document: Document) -> dict[Key, Finding]:
    """One for each formula and rule: by preference, one that `fix` would act on."""
    found: dict[Key, Finding] = {}
    for finding in document.findings():
        if finding.severity in (Severity.WARNING, Severity.ERROR):
            placed = document.formula_at(finding.span.start)
            start = placed.formula.span.start if placed else finding.span.start
            key = document.path, start, finding.rule
            if key not in found or any(fix.safe for fix in finding.fixes):
                found[key] = finding
    return found


def traced(
    document: Document, finding: Finding, suggestions: Sequence[Suggestion], cancelled: Cancelled
) -> Alarm:
    """The culprits are the lines without any one of which the warning is gone, the latest first."""
    placed = document.formula_at(finding.span.start)
    in_force = [it for it in reversed(suggestions) if it.holds_in(document.path)]
    if placed is None or finding.severity is Severity.ERROR:
        cited = {origin.text for origin in finding.origins}
        named = [it for it in in_force if it.declaration in cited]
        return Alarm(document.path, finding, tuple(map(Culprit, named or in_force)))
    culprits = [
        culprit
        for suggestion in in_force
        if not suggestion.declaration.startswith("forget ")
        for culprit in _blamed(suggestion, document, placed.snapshot, finding.rule, cancelled)
    ]
    is_guess = any(_varies(it.suggestion, document, placed.snapshot, cancelled) for it in culprits)
    start = finding.span.start - placed.formula.span.start
    return Alarm(document.path, finding, tuple(culprits), placed.snapshot, start, is_guess)


def _blamed(
    suggestion: Suggestion, document: Document, snapshot: Snapshot, rule: str, cancelled: Cancelled
) -> Iterator[Culprit]:
    def fires(scope: Scope) -> bool:
        return any(it[0] == rule for it in _warnings(snapshot, scope, cancelled))

    if fires(_without(suggestion, document, snapshot.scope)):
        return
    for part in suggestion.parts:
        scope, _, error = declare(snapshot.scope, f"forget {part}")
        if not error and not fires(scope):
            yield Culprit(suggestion, part)
            return
    yield Culprit(suggestion)


def _varies(
    suggestion: Suggestion, document: Document, snapshot: Snapshot, cancelled: Cancelled
) -> bool:
    if not suggestion.alternatives:
        return False
    rest = _without(suggestion, document, snapshot.scope)
    scopes = (declare(rest, it).scope for it in (suggestion.declaration, *suggestion.alternatives))
    return len({_warnings(snapshot, it, cancelled) for it in scopes}) > 1


def _without(suggestion: Suggestion, document: Document, scope: Scope) -> Scope:
    origins = document.origins(number for number, _ in scope.stated)
    pairs = zip(scope.stated, origins, strict=True)
    return Scope.of(
        [it for it, origin in pairs if origin.text != suggestion.declaration], scope.count
    )


def _warnings(snapshot: Snapshot, scope: Scope, cancelled: Cancelled) -> frozenset[tuple[str, str]]:
    """The rules and messages of one formula under other declarations."""
    draft = parse_formula(snapshot.text, snapshot.macros, scope.notation, always=True).tree
    reading = replace(snapshot.reading, notation=scope.notation, draft=draft)
    checked = check_formula(replace(snapshot, reading=reading, scope=scope), cancelled)
    findings = all_findings(checked, snapshot.text)
    return frozenset((it.rule, it.message) for it in findings if not it.is_tentative)
