import subprocess
import sys
import time
from pathlib import Path

import pytest

from riccilint.analysis import Workspace
from riccilint.rules import index_height
from support.formulas import USUAL, display, document_of, findings_in
from tensorideals.budget import CancelledError

SUM = display("X_{ab} = S_{ab} + S_{ba}")
SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("cosmology", ["wrong-component"]),
        ("derivation", ["false-identity"]),
        ("elasticity", ["vanishing-term", "dependent-terms"]),
        ("electrodynamics", ["dependent-terms", "free-index-mismatch"]),
        ("field-equation", ["false-identity"]),
        ("gravity", ["dependent-terms", "dependent-terms", "vanishing-term"]),
    ],
)
def test_each_sample_has_just_its_planted_slips(name, rules):
    assert [it.rule for it in Workspace().document(SAMPLES / f"{name}.tex").findings()] == rules


@pytest.mark.parametrize(
    ("formula", "limit"),
    [
        ("X = (u_a u^a + S^a{}_a)^{150}", "terms|steps"),
        ("X = (u_a u^a)^{5000} + S^a{}_a", "exponent"),
    ],
)
def test_past_a_limit_the_rest_is_still_checked(formula, limit):
    too_large, related = findings_in(display(formula) + SUM)
    assert too_large.rule == "too-large"
    assert any(word in too_large.message for word in limit.split("|"))
    assert related.rule == "dependent-terms"


def test_a_rule_that_fails_on_one_formula_hides_no_other(monkeypatch):
    def check(snapshot):
        if "Y" in snapshot.text:
            raise KeyError
        return ()

    monkeypatch.setattr(index_height, "check", check)
    *found, related = findings_in(display(r"Y_\mu = Z_\nu") + SUM)
    failed, slip = found
    assert slip.rule == "free-index-mismatch"
    assert "riccilint failed on it (KeyError)" in failed.message
    assert related.rule == "dependent-terms"


def test_a_cancelled_question_can_be_asked_again(tmp_path):
    workspace = Workspace(USUAL)
    workspace.set_text(tmp_path / "a.tex", SUM)
    with pytest.raises(CancelledError):
        workspace.document(tmp_path / "a.tex", lambda: True).findings()
    assert len(workspace.document(tmp_path / "a.tex").findings()) == 1


def test_past_the_deadline_only_what_is_ready_is_given():
    document = document_of(SUM)
    assert document.safe_edits(deadline=time.monotonic() - 1) == []
    edits = document.safe_edits()
    assert edits
    assert document.safe_edits(deadline=time.monotonic() - 1) == edits


def test_a_hover_names_what_an_identity_rests_on():
    text = display("F_{ab} u^a u^b + S_{ab} u^a u^b = S_{ba} u^a u^b")
    description = document_of(text).describe(text.index("="))
    assert description.is_identity
    assert "F_{ab} antisymmetric" in [origin.text for origin in description.origins]
    assert "R_{abcd} riemann" not in [origin.text for origin in description.origins]


def test_a_paper_without_declarations_does_not_load_the_engine(tmp_path):
    (tmp_path / "a.tex").write_text(display("A_a = B_a + C_b"))
    program = (
        "import sys, pathlib; from riccilint.analysis import Workspace;"
        "assert Workspace().document(pathlib.Path('a.tex')).findings();"
        "print([name for name in sys.modules if name in ('tensorideals.relations', 'flint')])"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert run.stdout.strip() == b"[]", run.stderr
