"""Antisymmetric metrics and odd derivatives, as an author declares and uses them."""

import pytest

from riccilint import simplify
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import NOTHING_DECLARED
from support.formulas import display, fixed, rules_in

FAMILIES = ("indices A-F: dimension 2, spinor", r"indices \dot{A}-\dot{F}: dimension 2, spinor")
FIELDS = (
    r"\delta^a_b kronecker",
    r"\alpha_A, \beta_A, \gamma_A, X_{AB}, \sigma_{\mu A \dot{A}} tensor",
    r"\psi_A, \chi_A, \bar\psi_{\dot{A}}, \theta anticommuting",
    "S_{AB} symmetric",
    "f, h scalar",
)
PENROSE = (*FAMILIES, r"\epsilon_{AB}, \epsilon_{\dot{A}\dot{B}} metric", *FIELDS)
WESS_BAGGER = (*PENROSE, r"\epsilon_{AB}, \epsilon_{\dot{A}\dot{B}} metric(wess-bagger)")
RIGHT = (*PENROSE, r"\epsilon^{CD} metric(raise right, lower left)")
ODD = (*PENROSE, "D derivative anticommuting", r"\partial_A partial anticommuting")
TRUE, FALSE, OPEN = [], ["false-identity"], ["not-verified"]


def verdict(equation, declarations):
    return rules_in("% tensor: verify\n" + display(equation), declarations)


@pytest.mark.parametrize(
    ("declarations", "left", "right"),
    [
        (PENROSE, r"\alpha_A \beta^A", r"-\alpha^A \beta_A"),
        (PENROSE, r"\psi^A \chi_A", r"\chi^A \psi_A"),
        (PENROSE, r"\epsilon^{AB} \psi_B", r"\psi^A"),
        (PENROSE, r"\psi^B \epsilon_{BA}", r"\psi_A"),
        (PENROSE, r"\epsilon^{AB} \epsilon_{AB}", "2"),
        (PENROSE, r"\frac{1}{\delta^A_A}", r"\frac12"),
        (PENROSE, r"\epsilon_A{}^B", r"\delta_A^B"),
        (PENROSE, r"\epsilon^B{}_A", r"-\delta_A^B"),
        (PENROSE, "X_{AB} - X_{BA}", r"\epsilon_{AB} X_C{}^C"),
        (PENROSE, r"\epsilon_{AB} \alpha_C + \epsilon_{BC} \alpha_A", r"-\epsilon_{CA} \alpha_B"),
        (PENROSE, r"\epsilon_{AB} \epsilon^{CD}", r"\delta_A^C \delta_B^D - \delta_A^D \delta_B^C"),
        (PENROSE, "S_{AC} S_B{}^C", r"\frac12 \epsilon_{AB} S_{CD} S^{CD}"),
        (PENROSE, r"\epsilon^{\dot{A}\dot{B}} \bar\psi_{\dot{B}}", r"\bar\psi^{\dot{A}}"),
        (PENROSE, r"\sigma_{\mu A \dot{A}} \psi^A", r"-\psi_A \sigma_\mu{}^A{}_{\dot{A}}"),
        (WESS_BAGGER, r"\epsilon_{AB} \psi^B", r"\psi_A"),
        (WESS_BAGGER, r"\epsilon^{AB} \epsilon_{BC}", r"\delta^A_C"),
        (WESS_BAGGER, r"\psi^A \psi^B", r"-\frac12 \epsilon^{AB} \psi^C \psi_C"),
        (WESS_BAGGER, r"\psi_A \psi_B", r"\frac12 \epsilon_{AB} \psi^C \psi_C"),
        (WESS_BAGGER, r"\psi^A \chi_A \psi^B \chi_B", r"-\frac12 \psi^A \psi_A \chi^B \chi_B"),
        (RIGHT, r"\psi_B \epsilon^{BA}", r"\psi^A"),
        (RIGHT, r"\epsilon^{\dot{A}\dot{B}} \bar\psi_{\dot{B}}", r"\bar\psi^{\dot{A}}"),
        ((*PENROSE, r"Y_{AB} := \alpha_A \beta_B"), "Y^A{}_A", r"\alpha^B \beta_B"),
        ((*PENROSE, r"Y^A := X^{AB} \beta_B"), "Y_A", r"-X_{AB} \beta^B"),
        ((*PENROSE, "preset gr"), r"\nabla_\mu (\epsilon^{AB} \psi_B)", r"\nabla_\mu \psi^A"),
        ((*PENROSE, "preset flat"), r"\psi^A \partial_\mu \chi_A", r"-\psi_A \partial_\mu \chi^A"),
        (ODD, r"D_A (\chi^B \psi^C)", r"D_A \chi^B \psi^C - \chi^B D_A \psi^C"),
        (ODD, "D_A f D_B h", "-D_B h D_A f"),
        (ODD, r"D_A \psi_B \chi_C", r"\chi_C D_A \psi_B"),
        (ODD, "D^A D_A (f h)", "(D^A D_A f) h + 2 D^A f D_A h + f D^A D_A h"),
        (ODD, r"D_A (\theta f)", r"f D_A \theta - \theta D_A f"),
        ((*ODD, "W_A := D_A f"), "D_A (W_B h)", "h D_A W_B - W_B D_A h"),
        (ODD, r"\partial_A \partial_B f", r"-\partial_B \partial_A f"),
        (ODD, r"\partial_\mu \partial_\nu f", r"\partial_\nu \partial_\mu f"),
        (
            ("indices A B: dimension N, spinor", r"\Omega_{AB} metric"),
            r"\Omega_{AB} \Omega^{AB}",
            "N",
        ),
        (
            ("indices A B: spinor", "J_{AB} antisymmetric", "J_{AB} metric", "v_A tensor"),
            "J^{AB} v_B",
            "v^A",
        ),
    ],
)
def test_the_right_sign_is_proved_and_the_wrong_one_refuted(declarations, left, right):
    assert verdict(f"{left} = {right}", declarations) == TRUE
    assert verdict(f"{left} = -({right})", declarations) == FALSE


@pytest.mark.parametrize(
    ("more", "equation"),
    [
        ([], r"\alpha_A \alpha^A = 0"),
        ([], "S_A{}^A = 0"),
        ([], r"\psi_A \psi_B \psi_C = 0"),
        ([r"assume \alpha_A \beta^A = 1"], r"\alpha^B \beta_B = -1"),
        ([r"assume \alpha_A \beta^A = 1"], r"\alpha_A \beta_B - \beta_A \alpha_B = \epsilon_{AB}"),
        (["X_A{}^A = 0"], "X_{AB} = X_{BA}"),
        ([r"assume X^{AB} \psi_B = 0"], r"\chi_C X_{AB} \psi^B = 0"),
        ([r"D^A \psi_A = 0"], r"D_B \psi^B = 0"),
        ([r"\varepsilon_{AB} := \epsilon_{AB}"], r"\varepsilon^{AB} \psi_B = \psi^A"),
    ],
)
def test_what_follows_from_symmetries_and_assumptions(more, equation):
    assert verdict(equation, (*ODD, *more)) == TRUE


@pytest.mark.parametrize(
    ("declarations", "equation"),
    [
        (WESS_BAGGER, r"\epsilon_A{}^B = \delta_A^B"),
        (PENROSE, r"\epsilon^{12} = 1"),
        (PENROSE, r"\alpha^A \beta^A = \alpha_A \beta_A"),
        (PENROSE, r"\alpha_{A'} \beta^{A'} = -\alpha^{A'} \beta_{A'}"),
        (PENROSE, r"\alpha_{A'} \beta^{A'} = \alpha^{A'} \beta_{A'}"),
        (PENROSE, r"\epsilon_{A'B'} \epsilon^{A'B'} = 2"),
        (ODD, r"\epsilon^{AB} \partial_B f = -\partial^A f"),
        (ODD, r"D_A (u_B \psi^B) = D_A u_B \psi^B - u_B D_A \psi^B"),
        (ODD, r"D_A (u_\mu \psi_B) = D_A u_\mu \psi_B + u_\mu D_A \psi_B"),
        (PENROSE, r"\epsilon^{AB} u_B = u^A"),
        ((*PENROSE, "Y_a := f u_a"), "Y_A = f u_A"),
    ],
)
def test_what_the_declarations_leave_open_is_not_refuted(declarations, equation):
    assert OPEN[0] in verdict(equation, declarations)
    assert FALSE[0] not in verdict(equation, declarations)


@pytest.mark.parametrize(
    ("assumed", "equation"),
    [
        (r"\alpha_A \beta^A = 1", r"\alpha^B \beta_B = 1"),
        (r"\alpha_A \beta^A = 1", r"\beta_A \alpha_B - \alpha_A \beta_B = \epsilon_{AB}"),
        (r"X^{AB} \psi_B = \chi^A", r"\psi_C X_{AB} \psi^B = \psi_C \chi_A"),
        (r"D^A \psi_A = f", r"D_B \psi^B = f"),
    ],
)
def test_an_assumption_proves_one_sign_only(assumed, equation):
    given = (*ODD, f"assume {assumed}")
    assert verdict(equation, given) != TRUE
    assert verdict(equation.replace("= ", "= -"), given) == TRUE


def test_schouten_needs_two_dimensions():
    given = ("indices A-D: dimension 4, spinor", r"\Omega_{AB} metric", "X_{AB} tensor")
    assert verdict(r"X_{AB} - X_{BA} = \Omega_{AB} X_C{}^C", given) == FALSE


def test_an_odd_derivative_needs_no_metric():
    given = (r"indices \alpha \beta: spinor", r"\psi_\alpha, \chi_\alpha anticommuting")
    rule = r"D_\alpha (\psi_\beta \chi^\beta) = D_\alpha \psi_\beta \, \chi^\beta"
    rule += r" - \psi_\beta D_\alpha \chi^\beta"
    assert verdict(rule, (*given, "D derivative anticommuting")) == TRUE
    assert verdict(rule, (*given, "D derivative")) == OPEN


def test_rewrites_keep_the_see_saw_sign():
    text = r"\alpha_A \beta^A + 3 \alpha^B \beta_B"
    assert fixed(display(f"s = {text}"), PENROSE) == display(r"s = -2 \alpha_A \beta^A")
    for form in ("normal", "canonical", "shortest"):
        result = simplify(text, PENROSE, form=form).result
        assert verdict(rf"{result} = -2 \alpha_A \beta^A", PENROSE) == TRUE


def test_the_square_of_a_spinor_is_reported_but_not_deleted():
    text = display(r"s = \alpha_A \alpha^A + \beta^A \gamma_A")
    assert rules_in(text, PENROSE) == ["vanishing-term"]
    assert fixed(text, PENROSE) == text


def test_a_symmetric_metric_on_spinors_still_loads():
    given = ("indices A B: spinor", "g_{AB} metric")
    assert verdict("g_{AB} = g_{BA}", given) == TRUE


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["indices A B: dimension 3, spinor", r"\epsilon_{AB} metric"], "even dimension"),
        ([*PENROSE, "indices A-F: dimension 3"], "even dimension"),
        ([r"\epsilon_{AB} metric(penrose)"], "one `spinor` family"),
        ([*FAMILIES, r"\epsilon_{A\dot{B}} metric"], "one `spinor` family"),
        ([*FAMILIES, r"\epsilon_{AB} metric(wess bager)"], "did you mean `wess-bagger`"),
        ([FAMILIES[0], r"\epsilon_{\dot{A}\dot{B}} metric"], "one `spinor` family"),
        ([*PENROSE, r"\Omega_{AB} metric"], "already"),
        ([*FAMILIES, r"\epsilon_{AB} metric anticommuting"], "contradicts"),
        ([r"\epsilon_{AB} metric", FAMILIES[0]], "declare these indices before it"),
        ([r"\nabla levi-civita(g) anticommuting"], "cannot be `anticommuting`"),
    ],
)
def test_a_faulty_declaration_says_why(lines, words):
    scope = NOTHING_DECLARED
    for line in lines[:-1]:
        scope = declare(scope, line).scope
    assert words in str(declare(scope, lines[-1]).error)
