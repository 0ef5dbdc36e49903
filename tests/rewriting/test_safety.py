"""What is not established to be safe is left to the author, in every form."""

import re

import pytest

from riccilint.findings import apply_edits
from support.formulas import display, document_of, findings_in, fixed, rules_in

GR = ("preset gr", "F_{ab} antisymmetric", "T_{ab} symmetric", "u_a, w_a tensor")
FORMS = ["normal", "canonical", "shortest"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (r"The sum $T_{ab} + T_{ba}$ is symmetric.", "no equation"),
        (display(r"X_{ab} \sim T_{ab} + T_{ba}"), "compared"),
        (display(r"I = \int_V R + u_a w^a + w_b u^b"), "may reach over"),
        (display(r"I = R + T_{ab} F^{ab} \, dV"), "measure"),
        (display(r"I = \int dV\, T_{ab} F^{ab} + R"), "moved or dropped"),
        (display(r"X = 2.5(1) u_a w^a + 1.5(2) w_a u^a"), "not understood"),
        (display(r"X = R + 2 (u_a w^a - w_b u^b)"), "whole bracket"),
        (display(r"h_{ab} = \nabla_a u_b + \nabla_a u_b + T_{ab}"), "written twice"),
        (
            display(r"X^a = \partial_{\nu_1} F^a{}_{\nu_1} + \partial_{\nu_2} F^a{}_{\nu_2}"),
            "height",
        ),
        (r"\[ X = u_a w^a + w_b u^b \] \[ \times (1 - q) \]", "neighbouring display"),
        (r"\[ Y - \] \[ u_a w^a + w_b u^b = R \]", "neighbouring display"),
        (
            r"\begin{align} X &= u_a w^a \\ \intertext{and} &+ w_b u^b \end{align}",
            "between its rows",
        ),
    ],
)
def test_it_is_reported_and_left_alone(text, reason, form):
    (finding,) = findings_in(text, GR)
    assert not any(fix.safe for fix in finding.fixes)
    assert any("not rewritten unattended" in note and reason in note for note in finding.notes)
    assert fixed(text, GR, form) == text


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("formula", "declarations"),
    [
        (r"X = u_a \ln(\Box) w^a + w_a \ln(\Box) u^a", ()),
        (r"X_{ab} = \frac{g_{ab}}{q + i0} - \frac{g_{ab}}{q - i0}", ()),
        (r"X_{ab} = \{u_a w_b\} - \{u_a\}\{w_b\} + T_{ab}", ()),
        (r"X = \hat b^\dagger \hat b\, u_a u^a + R", ()),
        (r"X = \tau_3 \tau_1 u_a u^a + R", ()),
        (r"X = u_i u^i - \delta_{ij} u^i u^j + R", ()),
        (r"X = R + q^{ab} R_{ab}", ("q_{ab} metric",)),
        (r"X = g^{ab} \delta g_{ab} + g_{ab} \delta g^{ab}", (r"\delta g_{ab} symmetric",)),
        (r"X = A + \theta^2 B", (r"\theta anticommuting",)),
        (r"X = (\chi^a \chi^b) u_a u_b + R", (r"\chi^a anticommuting",)),
    ],
)
def test_what_only_looks_related_is_neither_reported_nor_edited(formula, declarations, form):
    text, given = display(formula), (*GR, *declarations)
    assert findings_in(text, given) == []
    assert fixed(text, given, form).replace("{", "").replace("}", "").count("+") == text.count("+")
    assert fixed(text, given) == text


def test_the_first_action_on_a_repeated_term_is_the_mend():
    text = display(r"h_{ab} = \nabla_a u_b + \nabla_a u_b")
    (finding,) = findings_in(text, GR)
    mended = apply_edits(text, finding.fixes[0].edits)
    assert mended == display(r"h_{ab} = \nabla_a u_b + \nabla_b u_a")
    assert rules_in(mended, GR) == []


def test_unsafe_edits_are_made_on_request():
    text = "The sum $T_{ab} + T_{ba}$."
    edits = document_of(text, GR).safe_edits(unsafe=True)
    assert apply_edits(text, edits) == "The sum $2 T_{ab}$."


def test_what_stands_alike_in_each_term_does_not_stop_an_edit():
    text = display(r"I = \int dV \sqrt{-g} \left( R + u_a w^a + w_b u^b \right)")
    assert fixed(text, GR) == display(r"I = \int dV \sqrt{-g} \left( R + 2 u_a w^a \right)")


def test_a_joined_row_of_an_eqnarray_has_three_columns():
    text = "\\begin{eqnarray}\nX &=& T_{ab} F^{ab} \\nonumber \\\\\n &-& R\n\\end{eqnarray}"
    assert fixed(text, GR).count("&") == 2


def test_a_form_writes_powers_and_puts_derivatives_last():
    text = display(r"Y_b = u^a \nabla_a w_b + \phi^2 w_b")
    result = fixed(text, (*GR, r"\phi scalar"), "canonical")
    assert r"\phi^{2}" in result
    assert r"u^{a} \nabla_{a} w_{b}" in result


@pytest.mark.parametrize("form", FORMS[1:])
@pytest.mark.parametrize(
    ("formula", "declarations"),
    [
        (r"R_{ab} - \frac12 R g_{ab} = 8 \pi G T_{ab}", ()),
        (r"e = \frac{g_2 g_Y}{\sqrt{g_2^2 + g_Y^2}}", ()),
        (r"W^a_i = t^c_k v^{ak}_{ci}", ("t^a_i tensor", "v^{ab}_{ij} tensor")),
        (r"X = T_{ij} u^i w^j + T_{ab} u^a u^b", ()),
        (r"h = \eta^{ab} T_{ab}", (r"\eta_{ab} metric constant",)),
        (r"X_{ab} = \Box T_{ab} + R T_{ab}", ()),
    ],
)
def test_a_form_keeps_to_the_authors_notation(formula, declarations, form):
    result = fixed(display(formula), (*GR, *declarations), form)
    assert sorted(re.findall(r"\\?[A-Za-z]", result)) == sorted(re.findall(r"\\?[A-Za-z]", formula))


@pytest.mark.parametrize(
    "formula",
    [
        r"C_{abc} = \partial_c g_{ab} + \partial_c g_{ba} - \partial_b g_{ac}",
        r"X = R + \alpha (u_a w_b T^{ab} + u_b w_a T^{ab})",
        r"R - 2 R = T_a{}^a",
    ],
)
def test_a_likely_slip_or_step_is_not_cemented(formula):
    assert fixed(display(formula), GR) == display(formula)


def test_no_bracket_is_left_round_one_symbol():
    text = display(r"I = \int dV \sqrt{-g} \Big( R + T_{ab} F^{ab} \Big)")
    assert fixed(text, GR) == display(r"I = \int dV \sqrt{-g} R")
    text = display(r"X_c = \nabla_c \Big( R + T_{ab} F^{ab} \Big)")
    assert fixed(text, GR) == text


def test_infinity_is_no_coefficient():
    text = display(r"X = \infty u_a w^a - \infty w_b u^b + R")
    assert fixed(text, GR) == text
