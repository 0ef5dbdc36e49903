"""The verdicts on one file. Each is remembered until its formula or a premise changes."""

from collections.abc import Callable, Iterator
from pathlib import Path

from riccilint.analysis.checking import failure
from riccilint.analysis.hurry import HurriedError, Hurry
from riccilint.analysis.obligations import Surroundings
from riccilint.analysis.outline import Entry, Outline
from riccilint.analysis.parsing import Verified
from riccilint.analysis.results import Cancelled
from riccilint.semantics.symbol_table import Elsewhere
from riccilint.verdicts import Obligation, Source, Verdict, undecided
from tensorideals.budget import Budget, CancelledError

_MOST_SURROUNDINGS = 8


def surroundings_of(outline: Outline) -> Surroundings:
    if not isinstance(outline.surroundings, Surroundings):
        outline.surroundings = Surroundings(outline)
    return outline.surroundings


def verdicts_in(
    path: Path, outline: Outline, cancelled: Cancelled, hurry: Hurry | None, unmarked: bool
) -> Iterator[tuple[Entry, Verdict]]:
    """Spans count from the start of the file."""
    entries = [entry for entry in outline.marked if entry.formula.path == path]
    if unmarked:
        others = (it for it in outline.entries.get(path, []) if not (it.verify or it.silenced))
        entries += [
            it for it in others if any(each.relations for each in it.parsed.tree.statements)
        ]
    seen = set()

    def budget_of(steps: int) -> Budget:
        return hurry.budget(steps, cancelled) if hurry else Budget(steps, cancelled)

    for entry in entries:
        surroundings = surroundings_of(outline)
        obligation, start = surroundings.obligation(entry)
        try:
            verdicts = _verdicts(obligation, entry, outline, budget_of)
        except HurriedError:
            continue
        for verdict in verdicts:
            # Displays that carry one another on share their steps.
            if (placed := verdict.shifted(start)).span not in seen:
                seen.add(placed.span)
                yield entry, placed


def _verdicts(
    obligation: Obligation, entry: Entry, outline: Outline, budget_of: Callable[[int], Budget]
) -> tuple[Verdict, ...]:
    known, key = entry.parsed.verified, (obligation, entry.scope, entry.passage)
    asked: list[tuple[Source, ...]] = []

    def nearby() -> tuple[Source, ...]:
        asked[:] = asked or [surroundings_of(outline).nearby(entry)]
        return asked[0]

    last = known.get(key)
    if (
        last
        and last.lookups.hold_in(outline.symbols)
        and (last.nearby is None or last.nearby == nearby())
    ):
        return last.verdicts
    budget_of(1).spend(1)  # Even reading the premises is too much after a cancellation.
    from riccilint.verification.formula import Verification

    elsewhere = Elsewhere(outline.symbols, entry.parsed.observations, entry.passage)
    verdicts: list[Verdict] = []
    try:
        verification = Verification(obligation, entry.scope, elsewhere, nearby, budget_of)
        for verdict in verification.verdicts():
            verdicts.append(verdict)
    except CancelledError:
        raise
    except Exception as error:
        finding = failure(error, obligation.text)
        reason = finding.message.partition(": ")[2]
        verdicts += [undecided(finding.span, reason)] * obligation.is_marked
    if len(known) >= _MOST_SURROUNDINGS:
        known.clear()
    known[key] = Verified(tuple(verdicts), elsewhere.lookups, asked[0] if asked else None)
    return known[key].verdicts
