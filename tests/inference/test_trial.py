"""The suggested lines are tried on the paper."""

import pytest

from riccilint.analysis import Workspace
from riccilint.inference.homes import home_of
from riccilint.inference.settings import Inference
from support.inference import Inferred, write_paper
from tensorideals.budget import CancelledError

STATED = r"\[ W_{ab} = -W_{ba} \]"
GR = r"\[ R_{ab} - \frac12 R g_{ab} = 8 \pi T_{ab} \]"
RECURRING = "".join(rf"\[ {it} = W_{{ab}} u^a v^b + W_{{ba}} u^a v^b + 1 \]" for it in "ABCDE")


def test_a_slip_keeps_the_line_that_finds_it(tmp_path):
    paper = Inferred(tmp_path, GR + r"\[ R_{abcd} + R_{acdb} - R_{adbc} = 0 \]")
    assert paper.rules() == ["near-identity"]


@pytest.mark.parametrize(
    ("body", "doubt"),
    [
        (STATED + RECURRING, "too many to be slips"),
        (STATED + r"\[ m = W_{ab} Y^{(ab)} + k \]", "a term here zero"),
        (r"\[ m = W_{ab} u^a v^b + W_{ba} u^a v^b + 1 \]" + STATED, "comes before"),
        (STATED + r"\[ m = W_{ab} u^a v^b + W_{ba} u^a v^b + k = n \]", "step of a calculation"),
    ],
)
def test_a_line_with_false_alarms_is_commented_out(tmp_path, body, doubt):
    paper = Inferred(tmp_path, body)
    assert doubt in paper.doubted["W_{ab} antisymmetric"]
    assert (paper.rules(), paper.document().safe_edits()) == ([], [])


def test_it_stays_in_the_files_where_it_is_shown_and_raises_none(tmp_path):
    paper = Inferred(tmp_path, one=STATED, two=RECURRING)
    assert (paper.declared, paper.local) == ([], {"./one.tex": ["W_{ab} antisymmetric"]})


def test_a_symmetry_from_another_file_rewrites_nothing(tmp_path):
    redundant = r"\[ s = W_{ab} W^{ab} + 3 W_{ab} W^{ba} \]"
    paper = Inferred(tmp_path, one=STATED + redundant, two=redundant)
    assert len(paper.document("one").safe_edits()) == 1
    assert paper.document("two").safe_edits() == []


def test_a_letter_of_the_preset_with_two_meanings_deletes_no_term(tmp_path):
    body = r"\[ G_{ab} = 8 \pi T_{ab} \]" + GR + STATED + r"\[ I = L - W_{ab} G^{ab} \]"
    assert Inferred(tmp_path, body).document().safe_edits() == []


def test_a_preset_loses_only_the_part_at_fault_and_only_there(tmp_path):
    torsion = r"\[ Q^a{}_{bc} = \Gamma^a_{[bc]} \] \[ R^a{}_{[bcd]} = Z^a{}_{bcd} \]"
    paper = Inferred(tmp_path, one=GR, two=torsion)
    assert "preset gr" in paper.declared
    assert list(paper.local) == ["./two.tex"]
    assert all(it.startswith("forget ") for it in paper.local["./two.tex"])
    assert paper.rules("two") == []


def test_nothing_is_rewritten_on_a_sign_that_was_assumed(tmp_path):
    body = GR + r"\[ X_{bd} = R^a{}_{bad} + R_{bd} \]"
    assert Inferred(tmp_path, body).document().safe_edits() == []
    settled = Inferred(tmp_path / "other", r"\[ R_{bd} = R^a{}_{bad} \]" + body)
    assert settled.rules() == ["dependent-terms"]


def test_a_line_that_makes_a_declaration_of_the_paper_faulty_is_dropped(tmp_path):
    body = r"$\eta_{\mu\nu} p^\mu p^\nu$, $\mu = 0, 1, 2, 3$." + "\n% tensor: signature -++\n"
    assert "bad-declaration" not in Inferred(tmp_path, body).rules()


def test_after_an_interruption_the_result_is_the_same(tmp_path):
    expected = Inferred(tmp_path / "a", GR + STATED + RECURRING).text
    workspace = Workspace()
    home = home_of(write_paper(tmp_path / "b", GR + STATED + RECURRING), workspace.library)
    inference = Inference(home, workspace)
    for patience in (2**it for it in range(20)):
        answers = iter([False] * patience)
        try:
            text = inference.settings(lambda answers=answers: next(answers, True)).text
            break
        except CancelledError:
            assert not workspace.library.exists(home.settings)
    assert patience > 8
    assert text == expected
