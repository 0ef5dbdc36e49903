r"""Finds a textbook formula that is one sign, factor or index away from every convention in use.

It needs no declaration and no mark. The order of terms and factors, the names of indices, brackets,
accents and macros do not matter. An equation that holds in any convention, dimension or system of
units is left alone, and so is one that differs in more than one place or has further terms. Where
the symbols may well mean something else, the finding is a hint, shown with `--thorough`.

The mend is offered, and never applied unattended. [Standard formulas](../standard-formulas.md)
lists the formulas and their conventions.

## Example

```latex
\[ \Gamma^a_{bc} = \frac12 g^{ad} (\partial_b g_{dc} + \partial_c g_{db} + \partial_d g_{bc}) \]
```

Instead:

```latex
\[ \Gamma^a_{bc} = \frac12 g^{ad} (\partial_b g_{dc} + \partial_c g_{db} - \partial_d g_{bc}) \]
```
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from riccilint.findings import Finding
from riccilint.latex.tokens import Span
from riccilint.snapshot import Snapshot
from riccilint.textbook.changes import slip_of
from riccilint.textbook.screening import Candidate, candidates
from tensorideals.budget import Budget

if TYPE_CHECKING:
    from riccilint.textbook.recognition import Mend

RULE = "standard-formula"

_MOST_MENDS_OFFERED = 3
_STEPS_PER_EQUATION = 1000
_STEPS_PER_CHARACTER = 20  # Each fix is read back.
# Their warning on an equation is about the same slip.
_INDEX_RULES = ("malformed-script", "repeated-index", "free-index-mismatch", "index-height")
_IDENTITY_RULES = ("near-identity", "false-identity")


def check(snapshot: Snapshot, earlier: Sequence[Finding], budget: Budget) -> Iterator[Finding]:
    """`earlier` holds what the other rules have found in this formula."""
    taken = [
        it for it in earlier if it.rule in _INDEX_RULES + _IDENTITY_RULES and not it.is_tentative
    ]
    unreported = [it for it in candidates(snapshot) if not _is_reported(it, taken)]
    if not unreported:
        return
    from riccilint.textbook.recognition import recognise

    outcomes = []
    for candidate in unreported:
        budget.spend(_STEPS_PER_EQUATION)
        outcomes.append((candidate, recognise(candidate)))
    # A side that completes one textbook formula is not at fault for missing another.
    known = (each for each, it in outcomes if it.entry and not it.entry.is_sum)
    sound = [side.span for candidate in known for side in candidate.sides]
    for candidate, outcome in outcomes:
        # A wrong letter may have been reported at another side of the chain.
        has_warning = any(_overlap(candidate.span, it.span) for it in taken)
        mends = [
            mend
            for mend in outcome.mends
            if not any(_overlap(side, mend.change.term.span) for side in sound)
            and not (has_warning and slip_of(mend.change) == "index")
        ]
        if mends and not _is_reported(candidate, taken):
            budget.spend(_STEPS_PER_CHARACTER * len(snapshot.text))
            taken.append(_finding(mends, candidate, snapshot))
            yield taken[-1]


def _is_reported(candidate: Candidate, findings: Sequence[Finding]) -> bool:
    """A chain may have several slips. A sum by itself is a part of what was said of its chain."""
    for finding in findings:
        is_local = len(candidate.sides) > 1 and finding.rule not in _IDENTITY_RULES
        places = [side.span for side in candidate.sides] if is_local else [candidate.span]
        if any(_overlap(place, finding.span) for place in places):
            return True
    return False


def _overlap(place: Span, other: Span) -> bool:
    return place.start < other.end and other.start < place.end


def _finding(mends: Sequence["Mend"], candidate: Candidate, snapshot: Snapshot) -> Finding:
    from riccilint.textbook.mending import fix_of, in_words

    best = mends[0]
    alike = (it for it in mends if it.entry is best.entry and it.is_tentative == best.is_tentative)
    worded: dict[str, Mend] = {}
    for mend in alike:
        if all(mend.change.term is not it.change.term for it in worded.values()):
            worded.setdefault(in_words(mend, snapshot)[0], mend)
    first, *others = offered = list(worded)[:_MOST_MENDS_OFFERED]
    return Finding(
        RULE,
        best.change.term.span,
        f"this is not {best.entry.name} in any usual convention; it is if {first}",
        notes=tuple(f"it also is if {other}" for other in others),
        fixes=tuple(filter(None, (fix_of(worded[it], candidate, snapshot) for it in offered))),
        is_tentative=best.is_tentative,
    )
