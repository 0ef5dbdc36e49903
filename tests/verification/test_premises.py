"""Steps that follow from labelled equations."""

from pathlib import Path

import pytest

from riccilint.analysis import Workspace
from riccilint.findings import apply_edits
from support.formulas import display
from support.proofs import VERIFY, assert_decides, outcomes_in, paper, verdict_on, verdicts_in

GR = ("preset gr", "dimension 4", "T_{ab} symmetric", r"G, c constant")
FLUID = ("u_a u^a = -1", r"T_{ab} = (\rho + p) u_a u_b + p g_{ab}")
VACUUM = r"\begin{equation} R_{ab} = 0 \label{eq:vacuum} \end{equation}" + "\n"


@pytest.mark.parametrize(
    ("step", "premises", "declarations"),
    [
        (r"\rho = <<3|2>> p", (*FLUID, "T^a{}_a = 0"), GR),
        (
            r"R_{ab} = \frac{8\pi G}{c^4} (T_{ab} <<-|+>> \frac12 T g_{ab})",
            [r"G_{\mu\nu} = \frac{8\pi G}{c^4} T_{\mu\nu}"],
            GR,
        ),
        (
            r"\dot H = <<-|>>4\pi G (\rho + p)",
            [r"H^2 = \frac{8\pi G}{3} \rho", r"\dot\rho = -3 H (\rho + p)"],
            ("G constant",),
        ),
        (r"\frac{\ddot a}{a} = \dot H <<+|->> H^2", [r"H = \frac{\dot a}{a}"], ()),
        (
            r"[D_\mu, D_\nu] \psi = <<|->> i e F_{\mu\nu} \psi",
            [r"D_\mu = \partial_\mu + i e A_\mu", r"F_{ab} = \partial_a A_b - \partial_b A_a"],
            ("preset flat", "e constant"),
        ),
        (
            r"\frac{D\rho}{Dt} = <<-|>>\rho \frac{\partial v_i}{\partial x_i}",
            [
                r"\frac{D}{Dt} = \frac{\partial}{\partial t} + v_j \frac{\partial}{\partial x_j}",
                r"\frac{\partial\rho}{\partial t} + \nabla \cdot (\rho \mathbf{v}) = 0",
            ],
            ("preset continuum",),
        ),
        (r"A_{ab} u^a v^b = <<-|>>A_{ab} v^a u^b", ["A_{ab} = -A_{ba}"], ("u_a, v_a tensor",)),
        (
            r"\partial_i F_{jk} + \partial_j F_{ki} <<+|->> \partial_k F_{ij} = 0",
            [r"\epsilon_{ijk} \partial_i F_{jk} = 0"],
            ("preset continuum", "F_{ij} antisymmetric"),
        ),
        (r"V'(\phi) = <<|2>> m^2 \phi", [r"V(\phi) = \frac12 m^2 \phi^2"], ()),
    ],
)
def test_a_step_follows_and_its_mutation_does_not(step, premises, declarations):
    assert_decides(step, declarations, premises)


def test_the_verdict_says_which_premises_were_needed():
    verdict = verdict_on(r"T_{ab} u^b = -\rho u_a", GR, (*FLUID, "R_{ab} = 0"))
    assert verdict.premises == ("p0", "p1")
    assert verdict.message == "this equation holds, by `p0` and `p1`; `p2` is not needed"


@pytest.mark.parametrize("premises", [("u_a u^a = 1", "u_a u^a = -1"), ("m = 1", "m = 2")])
def test_nothing_follows_from_a_contradiction(premises):
    verdict = verdict_on("T_{ab} = 0", GR, premises)
    assert verdict.message == "not verified: its premises contradict each other"


def test_a_product_that_vanishes_does_not_say_which_factor_does():
    assert verdict_on("a = b", (), ["(a - b)(x - y) = 0"]).outcome.value == "undecided"


def test_a_spatial_definition_is_not_used_for_spacetime():
    premise = r"T_{ij} = p \, g_{ij}"
    text = verdict_on(
        r"T_{\mu\nu} = p \, g_{\mu\nu}", (*GR, "indices i j k: dimension 3"), [premise]
    )
    assert text.outcome.value != "verified"


def test_an_integral_that_vanishes_says_nothing_of_its_integrand():
    verdict = verdict_on("R = 0", GR, [r"\int d^4x \sqrt{-g} R = 0"])
    assert "says nothing at a point" in verdict.message


@pytest.mark.parametrize(
    "relation",
    [
        r"\overset{\eqref{eq:vacuum}}{=}",
        r"\stackrel{(\ref{eq:vacuum})}{=}",
        r"\overset{\text{by \cref{eq:vacuum}}}{=}",
        r"\by{eq:vacuum}",
    ],
)
def test_a_reference_over_the_relation_counts_for_that_step_alone(relation):
    start = "\\newcommand{\\by}[1]{\\overset{\\eqref{#1}}{=}}\n" + VACUUM + VERIFY
    assert outcomes_in(start + display(f"G_{{ab}} {relation} 0 = R_{{ab}} + g_{{ab}}"), GR) == [
        "verified",
        "false",
    ]
    second = verdicts_in(start + display(f"G_{{ab}} {relation} 0 = R_{{ab}}"), GR)[1]
    assert second.outcome.value == "false"


def test_a_reference_in_a_side_note_counts_too():
    rows = r"G_{ab} &= R_{ab} && \text{by \eqref{eq:vacuum}} \\ &= R_{ba}"
    text = f"{VACUUM}{VERIFY}\\begin{{align}} {rows} \\end{{align}}"
    assert [verdict.premises for verdict in verdicts_in(text, GR)] == [("eq:vacuum",), ()]


@pytest.mark.parametrize(
    ("source", "label", "outcome"),
    [
        (r"\begin{align} R &= 0 \label{a} \\ R_{ab} &= 0 \label{b} \end{align}", "b", "verified"),
        (r"\begin{align} R &= 0 \label{a} \\ R_{ab} &= 0 \label{b} \end{align}", "a", "false"),
        (
            r"\begin{align} \label{a} R_{ab} &= T_{ab} \nonumber \\ &= 0 \end{align}",
            "a",
            "verified",
        ),
        (r"\begin{equation}\label{a b} R = 0, \qquad R_{ab} = 0 \end{equation}", "a b", "verified"),
        (
            r"\begin{subequations}\label{all} \[ R = 0 \] and \[ R_{ab} = 0 \]\end{subequations}",
            r"\eqref{all}",
            "verified",
        ),
        (r"\newcommand{\lab}[1]{\label{eq:#1}} \[ R_{ab} = 0 \lab{x} \]", "eq:x", "verified"),
    ],
)
def test_a_label_stands_for_the_rows_that_it_numbers(source, label, outcome):
    text = f"{source}\n% tensor: verify using {label}\n{display('G_{ab} = 0')}"
    assert outcomes_in(text, GR) == [outcome]


@pytest.mark.parametrize(
    ("label", "reason"),
    [
        ("eq:vacum", "no equation has the label `eq:vacum`; did you mean `eq:vacuum`?"),
        ("sec:one", "`sec:one` is not the label of an equation"),
        ("eq:own", "`eq:own` is this formula itself"),
        ("eq:twice", "more than one equation has the label `eq:twice`"),
        ("eq:near", "`eq:near` holds no exact equation"),
    ],
)
def test_a_label_that_gives_no_premise_leaves_the_step_undecided(label, reason):
    text = VACUUM + r"\label{sec:one}" + display(r"R = 0 \label{eq:twice}") * 2
    text += display(r"R_{ab} \approx 0 \label{eq:near}")
    text += f"\n% tensor: verify using {label}\n" + display(r"G_{ab} = 0 \label{eq:own}")
    (verdict,) = verdicts_in(text, GR)
    assert verdict.message == f"not verified: {reason}"


def test_a_step_that_needs_an_uncited_definition_is_told_so():
    text = display(r"h_{ab} = g_{ab} + T_{ab} \label{eq:h}") + "\n" + VERIFY
    text += display("h_{ab} - T_{ab} = g_{ba}")
    (verdict,) = verdicts_in(text, GR)
    assert verdict.declarations == ("verify using eq:h",)
    assert outcomes_in(apply_edits(text, verdict.fixes[0].edits), GR) == ["verified"]


def test_a_premise_in_another_file_is_followed_as_it_is_edited():
    workspace, folder = Workspace(GR), Path("/nowhere")
    root = "\\documentclass{article}\\begin{document}\\input{one}\\input{two}\\end{document}"
    workspace.set_text(folder / "main.tex", root)
    workspace.set_text(folder / "one.tex", "% tensor: verify using eq:vacuum\n\\[ R = 0 \\]")
    outcomes = []
    for text in (VACUUM, VACUUM.replace("0", "g_{ab}"), VACUUM):
        workspace.set_text(folder / "two.tex", text)
        outcomes += [it.outcome.value for it in workspace.document(folder / "main.tex").verdicts()]
        outcomes += [it.outcome.value for it in workspace.document(folder / "one.tex").verdicts()]
    assert outcomes == ["verified", "false", "verified"]


def test_a_long_comment_in_a_group_of_displays_is_passed_over():
    group = "\\begin{subequations}\n" + "%" * 80 + "\n\\[ w = 1 \\]\n\\end{subequations}\n"
    text = group + paper("u_a = 2 w_a", ["u_a = 2 w_a"])
    assert outcomes_in(text, ["u_a, w_a tensor"]) == ["verified"]
