"""Mends that put the indices of one term in another order."""

from contextlib import suppress

from riccilint.findings import Fix
from riccilint.fixes.mending import mend_fixes, mend_in_words
from riccilint.lowering.limits import STEPS_PER_FORMULA
from riccilint.proof.context import context_of
from riccilint.proof.mends import find_mends
from riccilint.proof.statements import study_statement
from riccilint.snapshot import Snapshot
from riccilint.verification.attempt import Attempt
from riccilint.verification.claims import Claim
from tensorideals.blocks.allowance import Allowance
from tensorideals.budget import LimitError


def reorderings(claim: Claim, attempt: Attempt) -> tuple[list[str], tuple[Fix, ...]]:
    """The likeliest in words, and the fixes. They are those that `near-identity` would find."""
    reading = attempt.problem.reading
    if reading.text != claim.place.text.text:
        return [], ()  # Such a fix is one edit, which might take in a side note.
    with suppress(LimitError):
        budget = Allowance(attempt.model.budget, STEPS_PER_FORMULA)
        context = context_of(Snapshot(reading, attempt.problem.scope), budget)
        study = study_statement(reading.tree.statements[claim.place.statement], context)
        for step in (each for each in study.steps if each.side == claim.place.left):
            mends = find_mends(step, context.lowering)
            words = [f"it holds if {mend_in_words(mend, step, context)}" for mend in mends[:1]]
            return words, mend_fixes(mends, step, context)
    return [], ()
