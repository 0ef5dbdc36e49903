"""Components without a mark, hover, and the command."""

import json

import pytest

from riccilint.analysis.hurry import Hurry
from riccilint.cli import main
from riccilint.features.hover import hover_at
from riccilint.features.markup import Code
from riccilint.findings import apply_edits
from support.formulas import document_of
from support.line_elements import FLRW, GR, SCHWARZSCHILD, SPHERE, STAR, marked, paper


def found_in(text, declarations=GR, thorough=False):
    return document_of(text, declarations).findings(["wrong-component"], thorough)


def stating(line_element, *formulas):
    return paper(line_element, "".join(f"\n\\[ {each} \\]\n" for each in formulas))


@pytest.mark.parametrize(
    ("line_element", "wrong", "mended"),
    [
        (SCHWARZSCHILD, r"\Gamma^r_{rr} = \frac{M}{r(r-2M)}", r"= -\frac{M}{r(r-2M)}"),
        (SCHWARZSCHILD, r"\Gamma^3_{23} = \Gamma^3_{32} = - \cot\theta", r"= \cot\theta"),
        (SCHWARZSCHILD, r"g_{tt} = \left(1 - \frac{2M}{r}\right)", r"= -\left(1 - "),
        (SCHWARZSCHILD, r"\Gamma^r_{\theta\theta} = -(r + 2M)", "-(r - 2M)"),
        (SCHWARZSCHILD, r"R^r{}_{\theta r\theta} = M/r", "= -M/r"),
        (SCHWARZSCHILD, r"K = R_{abcd} R^{abcd} = 24 M^2/r^6", r"\frac{48 M^{2}}{r^{6}}"),
        (SCHWARZSCHILD, r"R_{abcd} R^{abcd} = 48 M^2/r^5", r"\frac{48 M^{2}}{r^{6}}"),
        (FLRW, r"R = 6 (\ddot a/a + \dot a^2/a^2 - k/a^2)", "+ k/a^2"),
        (FLRW, r"R_{00} = -\frac{\ddot a}{a}", r"- \frac{3 \ddot{a}}{a}"),
        (FLRW, r"\Gamma^0_{ij} = -\frac{\dot a}{a} g_{ij}", r"= \frac{\dot a}{a} g_{ij}"),
        (STAR, r"\Gamma^r_{tt} = \frac{A'}{B}", r"\frac{A'}{2 B}"),
        (STAR, r"R_{33} = -\sin^2\theta R_{22}", r"= \sin^2\theta R_{22}"),
    ],
)
def test_a_slip_is_found_and_mended_but_never_unattended(line_element, wrong, mended):
    text = stating(line_element, wrong)
    (finding,) = found_in(text)
    assert mended in apply_edits(text, finding.fixes[0].edits)
    for fix in finding.fixes:
        assert not fix.safe
        assert found_in(apply_edits(text, fix.edits), thorough=True) == []
    assert document_of(text, GR).safe_edits(unsafe=True) == []


@pytest.mark.parametrize(
    ("line_element", "formula"),
    [
        (STAR, "R_{tt} = 0"),
        (STAR, r"R_{\theta\theta} = 1 - 1/B"),
        (STAR, r"G^t_t = G^r_r"),
        (FLRW, r"G_{tt} = 8\pi G \rho"),
        (FLRW, r"R_{tt} = \frac{\ddot a}{a} = 0"),
        (FLRW, r"G_{tt} = \frac{\dot a^2 + k}{a^2} = \frac{8\pi}{3}\rho"),
        (FLRW, r"R = 12 \dot a^2/a^2"),
        (FLRW, r"G_{ij} = -\Lambda g_{ij}"),
        (SCHWARZSCHILD, "g_{tt} = 0"),
        (SCHWARZSCHILD, "g_{tt} = -1"),
        (SCHWARZSCHILD, r"g_{tt} \approx 1 - 2M/r"),
        (SCHWARZSCHILD, r"\Gamma^r_{\phi\phi} = -(r - 2M)"),
        (SCHWARZSCHILD, r"\Gamma^\theta_{r\theta} = 2/r, \quad r = 2M"),
        (SCHWARZSCHILD, r"R_{\hat t\hat r\hat t\hat r} = 2M/r^3"),
        (SCHWARZSCHILD, r"R_{0202} = M/r^3"),
        (SCHWARZSCHILD, r"\tilde\Gamma^\theta_{r\theta} = -1/r"),
        (SCHWARZSCHILD, r"{}^{(3)}R_{rr} = 2M/r^3"),
        (SCHWARZSCHILD, r"\delta g_{tt} = 1 - 2M/r"),
        (SCHWARZSCHILD, "R = 2M"),
    ],
)
def test_what_may_be_meant_is_left_alone(line_element, formula):
    assert found_in(stating(line_element, formula)) == []


def test_another_metric_ends_the_warnings_but_a_repetition_or_a_slice_does_not():
    wrong = r"\Gamma^t_{tr} = -\frac{M}{r(r-2M)}"
    assert found_in(stating(SCHWARZSCHILD, SCHWARZSCHILD.replace("1-", "1+"), wrong)) == []
    assert found_in(stating(SCHWARZSCHILD, "ds^2 = -du dv", wrong)) == []
    same = SCHWARZSCHILD.replace(SPHERE, r"d\Omega^2")
    for between in (same, f"dl^2 = r^2 {SPHERE}", "ds^2 = 0"):
        assert len(found_in(stating(SCHWARZSCHILD, between, wrong))) == 1


def test_all_curvature_with_the_other_sign_is_a_convention():
    first, second = (
        r"R^r{}_{\theta r\theta} = M/r",
        r"R^\theta{}_{\phi\theta\phi} = -2M\sin^2\theta/r",
    )
    text = stating(SCHWARZSCHILD, first, second)
    assert found_in(text) == []
    (hint,) = found_in(text, thorough=True)
    assert found_in(apply_edits(text, hint.fixes[-1].edits), (), thorough=True) == []
    assert found_in(stating(SCHWARZSCHILD, first), ()) == []
    assert len(found_in(stating(SCHWARZSCHILD, first, second.replace("-", "")), ())) == 1


def test_right_neighbours_show_that_a_missing_letter_is_a_slip():
    wrong = r"\Gamma^r_{\theta\theta} = -1/B"
    right = r"\Gamma^r_{tt} = A'/2B, \quad \Gamma^r_{rr} = B'/2B, \quad"
    assert found_in(stating(STAR, wrong)) == []
    assert len(found_in(stating(STAR, wrong), thorough=True)) == 1
    assert len(found_in(stating(STAR, f"{right} {wrong}"))) == 1


@pytest.mark.parametrize("mark", ["verify", "ignore", "ignore wrong-component", "off"])
def test_marks_silence_it(mark):
    assert found_in(paper(STAR, f"% tensor: {mark}\n\\[ \\Gamma^r_{{tt}} = A'/B \\]")) == []


def test_a_hurry_leaves_the_work_for_later():
    document, hurry = document_of(stating(STAR, r"\Gamma^r_{rr} = 7B'/B"), GR), Hurry()
    hurry.left = 10
    assert document.findings(hurry=hurry) == []
    assert hurry.is_pending
    assert [it.rule for it in document.findings()] == ["wrong-component"]


def test_verify_all_gives_both_kinds():
    text = stating(STAR, r"\Gamma^r_{rr} = B'/2B", r"\Gamma^r_{tt} = A'/B")
    found = document_of(text, GR).verdicts(unmarked=True)
    assert [it.outcome.value for it in found] == ["verified", "false"]


@pytest.mark.parametrize(
    ("component", "value"),
    [(r"\Gamma^{0}_{22}", r"\dot{a} a r^{2}"), ("g_{22,1}", "2 a^{2} r"), ("C_{0101}", "0")],
)
@pytest.mark.parametrize("declarations", [GR, ()])
def test_hover_shows_the_value(component, value, declarations):
    text = paper(FLRW, f"\nTake ${component}$ and $x$.")
    document = document_of(text, declarations)
    hover = hover_at(document, text.index(component), lambda origin: "line 2")
    assert hover.blocks[0][:2] == ("For the line element (line 2) it is ", Code(value))
    assert document.component_at(text.rindex("x")) is None


def test_the_command_prints_latex_or_json(tmp_path, capsys):
    path = tmp_path / "paper.tex"
    path.write_text(paper(STAR, marked()))
    assert main(["components", str(path)]) == 0
    assert r"  \Gamma^{t}{}_{t r} &= \frac{A'}{2 A} \\" in capsys.readouterr().out.splitlines()
    assert main(["components", "--format", "json", str(path)]) == 0
    (record,) = json.loads(capsys.readouterr().out)
    assert record["line"] == 2
    assert (
        record["tensors"]["Christoffel symbols"][r"\Gamma^{\theta}{}_{r \theta}"] == r"\frac{1}{r}"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [("$x$", "no line element is declared"), (paper("ds^2 = dt^2"), "degenerate")],
)
def test_the_command_fails_without_a_metric(text, words, tmp_path, capsys):
    (tmp_path / "paper.tex").write_text(text)
    assert main(["components", str(tmp_path)]) == 2
    assert words in capsys.readouterr().err
