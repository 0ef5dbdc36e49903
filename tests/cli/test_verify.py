import json
from pathlib import Path

import pytest

START = "% tensor: preset gr\n"
TRUE = "% tensor: verify\n\\[ R_{ab} = R_{ba} \\]\n"
FALSE = "% tensor: verify\n\\[ R_{ab} = 2 R_{ba} \\]\n"
OPEN = "% tensor: verify\n\\[ R_{ab} = \\mystery R_{ba} \\]\n"


@pytest.mark.parametrize(
    ("body", "status", "summary"),
    [
        (TRUE, 0, "1 step: 1 verified."),
        (TRUE + FALSE, 1, "2 steps: 1 verified, 1 false."),
        (TRUE + OPEN, 1, "2 steps: 1 verified, 1 undecided."),
        (TRUE + "% tensor: verify\n", 1, "2 steps: 1 verified, 1 undecided."),
        ("\\[ R_{ab} = 2 R_{ba} \\]", 0, "No step is marked."),
    ],
)
def test_it_fails_unless_every_marked_step_is_verified(riccilint, body, status, summary):
    Path("paper.tex").write_text(START + body)
    outcome = riccilint("verify", "paper.tex")
    assert outcome.status == status
    assert summary in outcome.err


def test_json_has_one_record_for_each_step_of_a_project(riccilint):
    Path("main.tex").write_text(f"{START}\\documentclass{{book}}\n{TRUE}\\input{{part}}")
    Path("part.tex").write_text(FALSE + OPEN)
    records = json.loads(riccilint("verify", "--format", "json", "main.tex").out)
    assert [(it["file"], it["line"], it["outcome"]) for it in records] == [
        ("main.tex", 4, "verified"),
        ("part.tex", 2, "false"),
        ("part.tex", 4, "undecided"),
    ]
    assert records[1]["message"].endswith("left minus right is `-R_{ba}`")


def test_settings_that_hide_findings_hide_no_verdict(riccilint):
    Path("riccilint.toml").write_text("ignore = ['too-large', 'false-identity']")
    Path("paper.tex").write_text(START + FALSE + OPEN)
    assert riccilint("check").status == 0
    assert "1 false, 1 undecided" in riccilint("verify").err


def test_check_takes_too_large_for_not_verified_too(riccilint):
    Path("paper.tex").write_text(START + OPEN)
    assert "not-verified" in riccilint("check", "--select", "too-large").out
    assert riccilint("check", "--ignore", "too-large").out == ""


def test_all_fails_only_for_what_it_can_mend(riccilint):
    Path("paper.tex").write_text(START + "\\[ G_{ab} = T_{ab} \\]\n\\[ R_{ab} = R_{ba} \\]\n")
    outcome = riccilint("verify", "--all", "--format", "concise")
    assert (outcome.status, outcome.out.count("\n")) == (0, 1)
    wrong = START + "\\[ G_{ab} = R_{ab} + \\frac12 g_{ab} R \\]"
    assert riccilint("verify", "--all", "-", stdin=wrong.encode()).status == 1


def test_a_refused_declaration_is_named(riccilint):
    Path("paper.tex").write_text("% tensor: preset g\n" + FALSE)
    outcome = riccilint("verify")
    assert outcome.status == 1
    assert "paper.tex:1:11: bad-declaration" in outcome.err


def test_a_missing_file_is_a_failure(riccilint):
    assert riccilint("verify", "absent.tex").status == 2
