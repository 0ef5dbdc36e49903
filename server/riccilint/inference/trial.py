"""Tells false alarms from slips, and takes back the lines that raise them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from riccilint.findings import Severity
from riccilint.inference.alarms import Alarm, Culprit
from riccilint.inference.scopes import scope_of
from riccilint.inference.suggestions import Evidence, Suggestion
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Statement, Symbol
from tensorideals.setting import Role

# Authors do not make one slip so often in one file.
_RECURRING = 5
_REDUNDANT = "dependent-terms"


def false_alarms(alarms: Sequence[Alarm]) -> dict[Culprit, list[Evidence]]:
    """The lines to take back, each with the places where it does more harm than good."""
    raised = Counter((it.path, culprit) for it in alarms for culprit in it.culprits)
    found: dict[Culprit, list[Evidence]] = {}
    steps: dict[tuple[Path, Culprit], list[Evidence]] = {}
    for alarm in (it for it in alarms if it.culprits):
        culprit = max(alarm.culprits, key=lambda it: raised[alarm.path, it] >= _RECURRING)
        if (count := raised[alarm.path, culprit]) >= _RECURRING:
            words = f"it raises {count} warnings in this file, too many to be slips"
            found.setdefault(culprit, []).append(Evidence(alarm.place, words))
        elif words := next((words for applies, words in _CONTRADICTIONS if applies(alarm)), ""):
            found.setdefault(culprit, []).append(Evidence(alarm.place, words))
        elif _is_step(alarm) and not _is_foundation(culprit):
            evidence = Evidence(alarm.place, "it raises a warning on a step of a calculation")
            steps.setdefault((alarm.path, culprit), []).append(evidence)
    for (path, culprit), places in steps.items():
        if 2 * len(places) > raised[path, culprit]:
            found.setdefault(culprit, []).extend(places)
    return found


def _statement_of(alarm: Alarm) -> tuple[Statement, int] | None:
    """With the number of the side that the warning is in."""
    for statement in alarm.snapshot.tree.statements if alarm.snapshot else ():
        for at, side in enumerate(statement.sides):
            if side.span.start <= alarm.start < side.span.end:
                return statement, at
    return None


def _rewrites_unshown(alarm: Alarm) -> bool:
    """A symmetry from another chapter is reason enough to warn, and not to change the text."""
    shown = (it.suggestion.shown_in for it in alarm.culprits if it.suggestion.shown_in)
    is_rewritten = any(fix.safe for fix in alarm.finding.fixes)
    return is_rewritten and any(alarm.path not in files for files in shown)


def _leads_to_the_line(alarm: Alarm) -> bool:
    """The author concludes the symmetry from these terms, or assumes it only later."""
    shown = (it.suggestion.evidence.place for it in alarm.culprits if it.suggestion.shown_in)
    is_before = any(path == alarm.path and alarm.place.offset < offset for path, offset in shown)
    return is_before and alarm.finding.rule == _REDUNDANT


_CONTRADICTIONS: tuple[tuple[Callable[[Alarm], bool], str], ...] = (
    (lambda it: it.finding.severity is Severity.ERROR, "it makes this an error"),
    (lambda it: it.rests_on_a_guess, "this depends on a sign that the paper does not settle"),
    # In real papers, a term that vanishes has far oftener another meaning than a slip.
    (lambda it: it.finding.rule == "vanishing-term", "it would make a term here zero"),
    (_rewrites_unshown, "it would rewrite this sum, in a file that does not show it"),
    (_leads_to_the_line, "it would change this sum, which comes before the paper shows it"),
)


def _is_step(alarm: Alarm) -> bool:
    """Terms are related in the middle of a chain, in a fragment, or once a trace is put in."""
    found = _statement_of(alarm) if alarm.finding.rule == _REDUNDANT else None
    if found is None or alarm.snapshot is None:
        return False
    statement, at = found
    statements = alarm.snapshot.tree.statements
    side = statement.sides[at]
    # In a display of several equations, the author mostly goes on from the earlier ones.
    is_followed = any(it.relations and it.span.start > side.span.end for it in statements)
    is_complete = len(statement.sides) > 1 and bool(statement.sides[0].terms)
    indices = [it for node in walk(side) if isinstance(node, Symbol) for it in node.indices]
    return (
        (not is_complete and len(side.terms) < 2)
        or 0 < at < len(statement.sides) - 1
        or (is_followed and len(statements) > 2)
        or not indices
        or any(it.fixed for it in indices)
        or any(it.suggestion.declaration.startswith("dimension ") for it in alarm.culprits)
    )


def _is_foundation(culprit: Culprit) -> bool:
    """Without its metric, little is left of a preset."""
    tensors = scope_of([culprit.suggestion.declaration]).tensors
    if len(tensors) < 2:
        return False
    left = scope_of([culprit.suggestion.declaration, f"forget {culprit.part}"]).tensors
    lost = tensors.keys() - left.keys()
    return not culprit.part or any(tensors[it].role is Role.METRIC for it in lost)


def taken_back(
    suggestions: Sequence[Suggestion],
    culprit: Culprit,
    reasons: Sequence[Evidence],
    files: Sequence[Path],
) -> list[Suggestion]:
    """As little as ends the alarms: a part of the line, or the line in their files."""
    line, part = culprit
    if line not in suggestions:
        return list(suggestions)
    alarmed = frozenset(it.place.path for it in reasons)
    rest = frozenset(filter(line.holds_in, files)) - alarmed
    forgetting = Suggestion(f"forget {part}", reasons[0], files=alarmed if rest else line.files)
    if part and (rest or len(line.parts) > 1):
        lines = [line, forgetting]
    elif kept := line.shown_in & rest:
        lines = [replace(line, files=kept)]
    else:
        lines = [replace(line, doubt=reasons[0])]
    at = suggestions.index(line)
    return [*suggestions[:at], *lines, *suggestions[at + 1 :]]
