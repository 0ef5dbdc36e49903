"""Runs the rules on one formula."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from riccilint.dependence.study import study_formula
from riccilint.findings import Edit, Finding
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.tokens import Span
from riccilint.lowering.limits import steps_for
from riccilint.rewriting.proposals import Proposal, propose
from riccilint.rules import (
    dependent_terms,
    false_identity,
    free_index_mismatch,
    index_height,
    near_identity,
    repeated_index,
    too_large,
    undeclared_symmetry,
    vanishing_term,
)
from riccilint.snapshot import Snapshot
from tensorideals.budget import Budget, CancelledError, LimitError

Cancelled = Callable[[], bool] | None

_INDEX_RULES = (repeated_index, free_index_mismatch, index_height)
_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Checked:
    """`edits` remembers the unattended rewrite in each form that was asked for."""

    findings: tuple[Finding, ...]
    candidates: tuple[undeclared_symmetry.Candidate, ...] = ()
    proposals: tuple[Proposal, ...] = ()
    has_index_error: bool = False
    edits: dict[str, list[Edit]] = field(default_factory=dict)


def check_formula(snapshot: Snapshot, cancelled: Cancelled = None) -> Checked:
    """A failure becomes a finding, and keeps those that came before it."""
    checked = Checked(())
    findings: list[Finding] = []
    try:
        for rule in _INDEX_RULES:
            findings += rule.check(snapshot)
        checked.has_index_error = bool(findings)
        checked.candidates = undeclared_symmetry.candidates(snapshot)
        for finding in _algebraic_findings(snapshot, checked, cancelled):
            findings.append(finding)
    except CancelledError:
        raise
    except Exception as error:
        findings.append(failure(error, snapshot.text))
        checked.proposals = ()
    checked.findings = tuple(findings)
    return checked


def budget_for(snapshot: Snapshot, cancelled: Cancelled) -> Budget:
    return Budget(steps_for(snapshot.text), cancelled)


def failure(error: Exception, text: str) -> Finding:
    whole = Span(len(text) - len(text.lstrip()), len(text.rstrip()))
    if isinstance(error, LimitError | ReadLimitError):
        return too_large.exceeded(whole, str(error))
    _log.debug("a formula could not be checked", exc_info=error)
    return too_large.exceeded(whole, f"riccilint failed on it ({type(error).__name__})")


def _algebraic_findings(
    snapshot: Snapshot, checked: Checked, cancelled: Cancelled
) -> Iterator[Finding]:
    budget = budget_for(snapshot, cancelled)
    study = study_formula(snapshot, budget)
    if study is None:
        return
    for statement, limit in study.exceeded:
        yield too_large.exceeded(statement.span, limit)
    budget.spent = 0  # Writing and reading back may cost as much again.
    checked.proposals = tuple(
        propose(unit, study.context, checked.has_index_error)
        for unit in study.open_units
        if unit.merges
    )
    for proposal in checked.proposals:
        yield from dependent_terms.check(proposal)
        yield from vanishing_term.check(proposal)
    if not checked.has_index_error:
        yield from near_identity.check(study)
    yield from false_identity.check(study)
