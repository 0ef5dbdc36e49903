"""How line elements are read, and what is said of one that cannot be."""

import pytest

from riccilint.analysis import Workspace
from riccilint.features.completion import completions_at
from support.formulas import document_of
from support.line_elements import (
    FLRW,
    GR,
    SCHWARZSCHILD,
    SPHERE,
    SPHERICAL,
    marked,
    outcomes,
    paper,
    verdicts,
)

PLANE = r"r \phi"
POLAR = marked(r"\Gamma^r_{\phi\phi} = -r", "R = 0", r"g_{\phi\phi} = 2r^2")


@pytest.mark.parametrize(
    "line_element",
    [
        r"ds^2 = dr^2 + r^2 d\phi^2.",
        r"\dd{s^2} = \dd{r}^2 + r^2 \dd{\phi^2}",
        r"{\rm d}\ell^2 = {\rm d}r^2 + (r\,\text{d}\phi)^2",
        r"g = dr \otimes dr + r^2 d\phi \otimes d\phi",
        r"ds^2 = dx^2 + dy^2 = dr^2 + r^2 d\phi^2",
        r"ds^2 = g_{ab} dx^a dx^b = (dx^1)^2 + r^2 (dx^2)^2",
        r"ds^2 = dx^2 + dy^2, \quad x = r\cos\phi, \quad y = r\sin\phi",
        r"ds^2 = [d(r \cos\phi)]^2 + [d(r \sin\phi)]^2",
        r"ds^2 = dr^2 + \sigma^2, \qquad \sigma = r\,d\phi",
        r"ds^2 = dr^2 + r^2 d\Sigma^2 \] with \[ d\Sigma^2 = d\phi^2",
        r"\begin{aligned} ds^2 &= dr^2 \\ &\quad + r^2 d\phi^2 \end{aligned}",
        r"\boxed{ds^2 = dr^2 + r^2 d\Omega^2}",
        r"(g_{ab}) = \left[\begin{array}{cc} 1 & 0 \\ 0 & r^2 \end{array}\right]",
        r"g_{ab} = r^2 \operatorname{diag}(r^{-2}, 1)",
        r"ds^2 = r^2 \tilde g_{\mu\nu} dx^\mu dx^\nu, \quad \tilde g_{\mu\nu} = diag(1/r^2, 1)",
        r"g^{ab} = diag(1, 1/r^2)",
        r"g_{rr} = 1, \quad g_{\phi\phi} = r^2",
    ],
)
def test_ways_to_write_the_plane(line_element):
    assert outcomes(paper(line_element, POLAR, PLANE)) == "vvf"


def test_an_authors_macros():
    macros = r"\newcommand{\ud}{\mathrm{d}}\newcommand{\sq}[1]{\ud #1^2}\def\f{\phi}" + "\n"
    assert outcomes(macros + paper(r"\ud s^2 = \sq{r} + r^2 \sq{\f}", POLAR, r"r, \f")) == "vvf"


@pytest.mark.parametrize(
    ("coordinates", "line_element", "equation"),
    [
        ("x^1 x^2", r"ds^2 = (dx^1)^2 + (x^1)^2 (dx^2)^2", r"\Gamma^1_{22} = -x^1"),
        ("x_1 x_2", r"ds^2 = dx_1^2 + x_1^2 dx_2^2", r"\Gamma^2_{12} = 1/x_1"),
        (r"\bar{r} \phi'", r"ds^2 = d\bar r^2 + \bar r^2 d\phi'^2", r"\Gamma^1_{22} = -\bar r"),
        ("t x y z", r"ds^2 = -dt^2 + e^{2Ht} d\vec{x}^2", "R = 12 H^2"),
        ("t x y z", r"ds^2 = -dt^2 + t^{2p} \delta_{ij} dx^i dx^j", r"R = 6p(2p - 1)/t^2"),
        (r"\eta x y z", r"ds^2 = a^2 (-d\eta^2 + dx_i dx^i)", "R = 6 a''/a^3"),
        (r"\chi \theta \phi", r"ds^2 = R^2 d\Omega_3^2", r"R_{\chi\chi} = 2"),
        (r"\chi \phi", r"ds^2 = d\chi^2 + \sinh^2\chi d\phi^2", r"\Gamma^2_{12} = \coth\chi"),
        ("t z x", r"ds^2 = -dt^2 + dz^2 + h(t - z)^2 dx^2", "R_{tz} = h''/h"),
        ("u v x", r"ds^2 = -2 du dv + H(u, x) du^2 + dx^2", r"R_{uu} = -\frac12 H_{xx}"),
        (r"r \theta \phi t", SCHWARZSCHILD, r"\Gamma^1_{44} = M(r - 2M)/r^3"),
        (
            r"t \rho \phi z",
            r"ds^2 = -dt^2 + d\rho^2 + \sin^2\rho\, d\phi^2 + dz^2",
            r"R_{\mu\nu\rho\sigma} R^{\mu\nu\rho\sigma} = 4",
        ),
    ],
)
def test_coordinates_and_functions(coordinates, line_element, equation):
    assert outcomes(paper(line_element, marked(equation), coordinates)) == "v"


@pytest.mark.parametrize("time", ["ct", "t"])
def test_the_zeroth_coordinate_may_be_ct(time):
    text = paper(FLRW.replace("-dt^2", "-c^2 dt^2"), coordinates=rf"{time} r \theta \phi")
    equations = (r"\Gamma^1_{01} = \frac{\dot a}{c a}", "g_{00} = -1", "g_{tt} = -c^2")
    assert outcomes(text + marked(*equations, r"\Gamma^1_{01} = -\frac{\dot a}{c a}")) == "vvvf"


def test_the_proper_time_may_have_either_sign_until_a_signature_is_declared():
    text = paper(r"d\tau^2 = x^2 dt^2 - dx^2", marked("g_{tt} = x^2", "g_{tt} = -x^2"), "t x")
    assert outcomes(text) == "vv"
    assert outcomes(text, (*GR, "signature -+")) == "fv"


def test_a_bare_letter_may_be_a_function():
    line_element = rf"ds^2 = -f dt^2 + dr^2/f + r^2 {SPHERE}"
    (verdict,) = verdicts(paper(line_element, marked(r"\Gamma^t_{tr} = 0")))
    assert "nothing says what `f` may depend on" in verdict.message
    assert outcomes(paper(line_element, marked(r"\Gamma^t_{tr} = 0")), (*GR, "f constant")) == "v"
    (verdict,) = verdicts(paper(line_element, marked(r"\Gamma^t_{tr} = f'/2f")))
    assert verdict.notes == ("read so that `f` depends on `r`",)
    told = paper(line_element, marked(r"\Gamma^t_{tt} = 0")).replace("element", "element: f(r)")
    assert outcomes(told) == "v"
    declared = (*GR, "f := 1 - 2M/r")
    assert outcomes(paper(line_element, marked("R_{ab} = 0")), declared) == "v"


def test_a_special_case_beside_the_metric_is_no_abbreviation():
    line_element = r"ds^2 = dr^2 + (r^2 + a^2 + M) d\phi^2"
    rest = "For $a = M$ it is extremal." + marked(r"g_{\phi\phi} = r^2 + a^2 + M")
    ((_, listing),) = document_of(paper(line_element, rest, PLANE), GR).curvatures()
    assert "a^{2}" in dict(listing.tables[0].components)[r"\Gamma^{\phi}{}_{r \phi}"]


def test_abbreviations_of_an_earlier_form_still_count():
    before = "\\[ F = r^2 \\]\n\nSome words.\n\n"
    assert outcomes(before + paper(r"ds^2 = dr^2 + F d\phi^2", POLAR, PLANE)) == "vvf"


def test_metrics_change():
    vacuum = marked("R_{ab} = 0")
    text = paper(SCHWARZSCHILD, vacuum) + paper(f"ds^2 = {SPHERE}", vacuum, r"\theta \phi")
    assert outcomes(text + "% tensor: line element off\n" + marked("R = 2")) == "vfu"
    assert outcomes(text + "% tensor: coordinates x y\n" + marked("R = 2")) == "vfu"


def test_earlier_coordinates_are_indices_again():
    text = "% tensor: coordinates a b\n% tensor: coordinates x y\n"
    assert outcomes(text + marked("g^{ab} g_{ab} = 2")) == "v"


def test_the_settings_can_give_both_declarations(tmp_path):
    (tmp_path / "riccilint.toml").write_text(
        "declare = ['coordinates r \\phi', 'line element: ds^2 = dr^2 + r^2 d\\phi^2']"
    )
    (tmp_path / "paper.tex").write_text(POLAR)
    document = Workspace().document(tmp_path / "paper.tex")
    assert [it.outcome.value for it in document.verdicts()] == ["verified", "verified", "false"]


def test_the_settings_have_no_next_equation():
    workspace = Workspace(["coordinates x y", "line element"])
    workspace.set_text("/nowhere/paper.tex", r"\[ ds^2 = dx^2 + dy^2 \]")
    ((_, finding),) = workspace.document("/nowhere/paper.tex").config_findings()
    assert "write `line element: ds^2 = ...`" in finding.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (paper("ds^2 = -dt^2 + dr^2"), r"degenerate: its determinant is zero, since no diff"),
        (paper(r"ds^2 = -dt^2 + r^2 d\Omega^2"), "no differential of `r`"),
        (paper("ds^2 = (dx + dy)^2", coordinates="x y"), "degenerate"),
        (paper("ds^2 = dx^2 + dw^2", coordinates="x y"), "`dw` is not defined beside it"),
        (paper("ds^2 = dx^2 + dy", coordinates="x y"), "exactly two differentials"),
        (paper("ds^2 = dx^2 + dy^2 dx", coordinates="x y"), "more than two differentials"),
        (paper(r"ds^2 = dx^2 + \mystery dy^2", coordinates="x y"), r"\mystery"),
        (paper(r"ds^2 = dx^2 + dy^2 + O(x^3)", coordinates="x y"), "`O(x^3)` is not understood"),
        (paper(r"ds^2 \approx dx^2 + dy^2", coordinates="x y"), "not an exact equality"),
        (paper(r"ds^2 = dx^2/0 + dy^2", coordinates="x y"), "divides by zero"),
        (paper(r"ds^2 = 9^{9^{9^9}} dx^2 + dy^2", coordinates="x y"), "too large"),
        (paper(r"ds^2 = g_{ab} dx^a dx^b", coordinates="x y"), "are not given"),
        (paper(r"ds^2 = -dt^2 + \gamma_{ij} dx^i dx^j"), "are not given"),
        (paper(r"g_{ab} = \mathrm{diag}(1, 1)"), "must be 4 by 4"),
        (paper(r"g_{ab} = \begin{pmatrix} 1&x\\0&1 \end{pmatrix}", "", "x y"), "not symmetric"),
        (paper("x + y", coordinates="x y"), "no equation"),
        (f"% tensor: line element\n\\[ {SCHWARZSCHILD} \\]", "no coordinates are declared"),
        (f"% tensor: coordinates {SPHERICAL}\n% tensor: line element\n", "no equation follows"),
        ("% tensor: coordinates\n", "needs letters"),
        ("% tensor: coordinates x y x\n", "`x` stands twice"),
        ("% tensor: coordinates x + y\n", "`+` is not a coordinate"),
        ("% tensor: line elment\n", "write `line element`"),
    ],
)
def test_faults_name_their_cause(text, words):
    (finding,) = document_of(text, GR).findings(["bad-declaration"])
    assert words in finding.message


def test_nothing_is_refuted_from_a_metric_that_cannot_be_used():
    text = paper("ds^2 = -dt^2", marked(r"\sqrt{-g} = r^2", "R_{ab} = R_{ba}"))
    first, second = document_of(text, GR).verdicts()
    assert "the line element cannot be used" in first.message
    assert second.outcome.value == "verified"


def test_completion_offers_both():
    def words(typed):
        return [it.word for it in completions_at(typed, len(typed))]

    assert {"coordinates", "line element"} <= {*words("% tensor: ")}
    assert words("% tensor: line el") == ["element"]
