"""Runs the rules that need the engine on one formula."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from riccilint.analysis.results import Cancelled, Checked
from riccilint.analysis.screening import may_hold_divergence
from riccilint.findings import Finding
from riccilint.fixes.proposals import Proposal, propose
from riccilint.lowering.limits import STEPS_PER_ACTION, steps_for
from riccilint.proof.study import Study, study_formula
from riccilint.rules import (
    dependent_terms,
    near_identity,
    too_large,
    vanishing_term,
)
from riccilint.semantics.typed import Statement
from riccilint.snapshot import Snapshot
from tensorideals.budget import Budget


def study_of(snapshot: Snapshot, statements: Sequence[Statement], cancelled: Cancelled) -> Study:
    study = study_formula(snapshot, statements, Budget(steps_for(snapshot.text), cancelled))
    study.context.lowering.budget.spent = 0  # Writing and reading back may cost as much again.
    return replace(study, cancelled=cancelled)


def algebraic_findings(study: Study, checked: Checked) -> Iterator[Finding]:
    """Also gives `checked` its proposals."""
    for statement, limit in study.exceeded:
        yield too_large.exceeded(statement.span, limit)
    checked.proposals = tuple(
        propose(unit, study.context_of(unit), checked.has_index_error)
        for unit in study.open_units
        if unit.merges
    )
    if not checked.has_index_error:
        yield from near_identity.check(study)
        yield from _boundary_terms(study.context.snapshot, study.cancelled)


def _boundary_terms(snapshot: Snapshot, cancelled: Cancelled) -> Iterator[Finding]:
    if any(may_hold_divergence(each, snapshot) for each in snapshot.tree.statements):
        from riccilint.rules import boundary_terms

        yield from boundary_terms.check(snapshot, Budget(STEPS_PER_ACTION, cancelled))


def related_terms(proposals: Sequence[Proposal]) -> Iterator[Finding]:
    for proposal in proposals:
        yield from dependent_terms.check(proposal)
        yield from vanishing_term.check(proposal)
