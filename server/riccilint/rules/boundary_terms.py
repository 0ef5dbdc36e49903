"""The findings of `dependent-terms` that rest on `integrate by parts`."""

from collections.abc import Iterator

from riccilint.findings import Finding, Fix, Label, left_to_author
from riccilint.fixes.cutting import edit_between
from riccilint.fixes.relations import in_words, shortened
from riccilint.proof.context import context_of
from riccilint.proof.justification import speaking_of
from riccilint.proof.merges import Merge
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Sum, Symbol
from riccilint.snapshot import Snapshot
from riccilint.verification.actions import Redundancy, redundancies
from riccilint.verification.texts import listed
from tensorideals.budget import Budget

_TITLE = "Reduce the action, dropping a boundary term"


def check(snapshot: Snapshot, budget: Budget) -> Iterator[Finding]:
    for found in redundancies(snapshot, budget):
        fixes = (Fix(_TITLE, (edit_between(snapshot.text, found.reduced),)),) * bool(found.reduced)
        notes = [f"reduced action: {shortened(found.action)}"] * bool(found.reduced)
        for merge in found.merges:
            terms = [found.summands[at].whole for at in merge.members]
            sums = [Sum((term,), term.span) for term in terms]
            names = {it.name for each in sums for it in walk(each) if isinstance(it, Symbol)}
            taken = sorted(names & found.couplings)
            yield Finding(
                "dependent-terms",
                found.summands[merge.summand].term.span,
                _relation(merge, found, snapshot, budget),
                tuple(Label(found.summands[at].term.span, f"term {at + 1}") for at in merge.parts),
                notes=(
                    *notes,
                    *([f"taken for constant: {listed(taken)}"] if taken else []),
                    left_to_author("the boundary term may matter"),
                ),
                fixes=fixes,
                rests_on=speaking_of(sums, snapshot.scope, merge.dimensional),
                # An undeclared factor of a lone divergence may be a Lagrange multiplier.
                is_tentative=bool(taken) and not merge.parts,
            )


def _relation(merge: Merge, found: Redundancy, snapshot: Snapshot, budget: Budget) -> str:
    ending = ", in this dimension" * merge.dimensional
    if not merge.parts:
        return f"term {merge.summand + 1} is a divergence, so it gives only a boundary term{ending}"
    words = in_words(merge, found.summands, context_of(snapshot, budget), shows_equation=False)
    return f"{words} up to a boundary term{ending}"
