"""Short ways to ask the analysis about one formula."""

from pathlib import Path

from riccilint.analysis import Workspace
from riccilint.findings import Severity, apply_edits

USUAL = (
    "R_{abcd} riemann",
    "F_{ab} antisymmetric",
    "S_{ab} symmetric",
    "g_{ab} metric",
    "u_a tensor",
)
_PATH = Path("/nowhere/paper.tex")


def document_of(text, declarations=USUAL):
    workspace = Workspace(declarations)
    workspace.set_text(_PATH, text)
    document = workspace.document(_PATH)
    assert not document.config_findings()
    return document


def findings_in(text, declarations=USUAL):
    found = document_of(text, declarations).findings()
    return [finding for finding in found if finding.severity is not Severity.HINT]


def rules_in(text, declarations=USUAL):
    return [finding.rule for finding in findings_in(text, declarations)]


def fixed(text, declarations=USUAL, form="normal"):
    """The text after the unattended rewrite, which a second run must leave alone."""
    result = apply_edits(text, document_of(text, declarations).safe_edits(form))
    assert document_of(result, declarations).safe_edits(form) == []
    return result


def display(formula):
    return rf"\[ {formula} \]"
