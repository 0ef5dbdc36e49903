"""Runs the rules on one formula."""

from dataclasses import replace

from riccilint.analysis.results import Cancelled, Checked
from riccilint.analysis.screening import worth_studying
from riccilint.findings import Finding
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.tokens import Span
from riccilint.lowering.limits import steps_for
from riccilint.rules import standard_formula, too_large, undeclared_symmetry
from riccilint.rules.registry import INDEX_RULES
from riccilint.snapshot import Snapshot
from tensorideals.budget import Budget, CancelledError, LimitError


def check_formula(snapshot: Snapshot, cancelled: Cancelled = None) -> Checked:
    """A failure becomes a finding, and keeps those that came before it."""
    checked = Checked((), snapshot.reading.elsewhere.lookups)
    findings: list[Finding] = []
    try:
        for rule in INDEX_RULES if snapshot.reading.slips else ():
            findings += rule.check(snapshot)
        checked.has_index_error = any(not each.is_tentative for each in findings)
        checked.candidates = undeclared_symmetry.candidates(snapshot)
        if statements := worth_studying(snapshot):
            from riccilint.analysis.algebra import algebraic_findings, study_of

            for finding in algebraic_findings(study_of(snapshot, statements, cancelled), checked):
                findings.append(finding)
        budget = Budget(steps_for(snapshot.text), cancelled)
        for finding in standard_formula.check(snapshot, tuple(findings), budget):
            findings.append(finding)
            if not finding.is_tentative:
                _leave_to_author(checked)
    except CancelledError:
        raise
    except Exception as error:
        findings.append(failure(error, snapshot.text))
        checked.proposals = ()
    checked.findings = tuple(findings)
    return checked


def _leave_to_author(checked: Checked) -> None:
    """A rewrite would hide the slip in a textbook formula, and keep what is wrong with it."""
    caution = "a textbook formula has a slip"
    checked.has_index_error = True
    checked.proposals = tuple(
        replace(proposal, unattended=None, caution=caution) for proposal in checked.proposals
    )


def all_findings(checked: Checked, text: str) -> tuple[Finding, ...]:
    if not checked.proposals:
        return checked.findings
    if checked.related is None:
        from riccilint.analysis.algebra import related_terms

        try:
            checked.related = tuple(related_terms(checked.proposals))
        except Exception as error:
            checked.related = (failure(error, text),)
    return checked.findings + checked.related


def failure(error: Exception, text: str) -> Finding:
    whole = Span(len(text) - len(text.lstrip()), len(text.rstrip()))
    if isinstance(error, LimitError | ReadLimitError):
        return too_large.exceeded(whole, str(error))
    log_failure(error)
    return too_large.exceeded(whole, f"riccilint failed on it ({type(error).__name__})")


def log_failure(error: Exception) -> None:
    import logging

    logging.getLogger(__name__).debug("riccilint failed on a formula", exc_info=error)
