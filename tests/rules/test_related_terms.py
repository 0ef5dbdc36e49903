import pytest

from support.carets import check
from support.formulas import USUAL, display, findings_in, rules_in

GR = ("preset gr", "V_a tensor")


def test_a_finding_points_at_both_terms_and_at_the_declaration(tmp_path):
    fixture = check(
        tmp_path,
        r"""
        % tensor: S_{ab} symmetric
        % tensor: R_{abcd} riemann
        \[ L = R_{abcd}R^{abcd} + R_{abcd}R^{acbd} \]
        %                         ^^^^^^^^^^^^^^^^ dependent-terms: term 2 is half of term 1
        """,
    )
    ((path, finding),) = fixture.findings()
    text = fixture.texts[path]
    assert [text[slice(*label.span)] for label in finding.labels] == ["R_{abcd}R^{abcd}"]
    assert [text[slice(*origin.span)] for origin in finding.origins] == ["R_{abcd} riemann"]
    assert finding.message.endswith("by `R_{abcd} riemann`")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("X_{ab} = F_{ab} + F_{ba}", "term 2 cancels term 1"),
        ("X_{ab} = S_{ab} + 3 S_{ba}", "term 2 is 3 times term 1"),
        ("X_{abcd} = R_{abcd} + R_{acdb} + R_{adbc}", "terms 1, 2 and 3 add up to zero"),
        ("X_{abcd} = R_{abcd} + R_{acdb} + 2R_{adbc}", "term 3 equals -2 × term 1 - 2 × term 2"),
        (r"X_{ab} = \alpha F_{ab} + \beta F_{ba}", "`F_{ba} = -F_{ab}`"),
        ("X = u_a u^a + S_{ab} F^{ab}", "`S_{ab} F^{ab}` is zero"),
        ("X = F^{ab} (S_{ab} + F_{ab})", "`S_{ab}` contributes zero"),
        ("X_{ijk} = S_{ij,k} + S_{ji,k}", "term 2 equals term 1"),
        (r"X^{ab} = \gamma^c \gamma_c (S^{ab} + S^{ba})", "term 2 equals term 1"),
        ("X_{ij} = E_i E_j + E_i E_j", "term 2 equals term 1"),
        ("X = A_a B^a + A_b B^b", "term 2 equals term 1"),
    ],
)
def test_the_message_states_the_relation(formula, words):
    (finding,) = findings_in(display(formula))
    assert words in finding.message


def test_only_the_declarations_that_are_needed_are_named():
    declarations = ("K_{[ab]c}", "K_{abc} + K_{bca} + K_{cab} = 0", "dimension 7")
    (finding,) = findings_in(display("X_{abc} = K_{abc} + K_{bac}"), declarations)
    assert [origin.text for origin in finding.origins] == ["K_{[ab]c}"]


def test_a_finding_says_when_it_needs_the_dimension():
    formula = display("L = R_{abcd}R^{abcd} - 4 R_{ab}R^{ab} + R^2")
    (finding,) = findings_in(formula, ("preset gr", "dimension 3"))
    assert "in 3 dimensions, though not in general" in finding.message
    assert "dimension 3" in [origin.text for origin in finding.origins]
    assert rules_in(formula, ("preset gr", "dimension 4")) == []


@pytest.mark.parametrize(
    "formula",
    [
        "F_{ab} + F_{ba} = 0",
        "F_{ab} - F_{ba} = 2 F_{ab}",
        "X_{ab} = S_{ab} + S_{ba} = 2 S_{ab}",
        r"X_{ab} = p g_{ab} + \Lambda g_{ab}",
        r"X_{ab} = (\rho + p) u_a u_b + p (g_{ab} + u_a u_b)",
        "X_{ab} = A B F_{ab} + B A F_{ba}",
        r"X_{ab} = S_{ab} \pm S_{ba}",
        r"X = \sum_{a<b} S_{ab} F_{ab}",
        r"X = \sum_{a<b} (S_{ab} F_{ab} + u_a u_b)",
        "X_{ab} = S_{ab}(x) + S_{ba}(y)",
        r"X_{ab} = S_{ab} + \bar{S}_{ba}",
        "X_{ab} = A_a B_b - B_b A_a",
        r"X^{ab} = \gamma^a \gamma^b + \gamma^b \gamma^a",
        "X = A_a B^a - A^a B_a",
        r"X = u_a u^a + u_\mu u^\mu",
        r"X = \bar\psi \gamma^a u_a \chi - \chi \gamma^a u_a \bar\psi",
        r"X = u^a \frac{d}{dt} S_{ab} u^b - S_{ab} \frac{d}{dt} u^a u^b",
        r"X = \int dx f u_a u^a + f \int dx u_b u^b",
        r"X = \ln F_{ab} F^{ab} + \ln F_{ab} F^{ba}",
        r"X_{ab} = \mystery F_{ab} + \mystery F_{ba}",
        "X^a_{bcd} = R^a_{bcd} + R^a_{bdc}",
        r"X_{ab} = \cancel{F_{ab}} + \cancel{F_{ba}}",
        r"X_a = \partial_0 S_{0a} + \partial_0 S_{0a} - \partial_a S_{00}",
        "X = F_{00} + F_{01}",
        r"F_{ab} - F_{ba} \to 2 F_{ab}",
        "X = c_L P_L + c_R P_R",
        "X = u_i u^i + u^j u^j",
    ],
)
def test_no_false_alarm(formula):
    assert not {"dependent-terms", "vanishing-term", "too-large"} & set(rules_in(display(formula)))


@pytest.mark.parametrize(
    "text",
    [
        r"since $\nabla_a g_{bc}$ vanishes",
        display(r"\nabla^a G_{ab} = 8\pi \nabla^a T_{ab}"),
        display(r"T^a{}_{bc} = \Gamma^a_{bc} - \Gamma^a_{cb}"),
        display(r"X_{ab} = h_{ab} - \Box g_{ab}"),
        display(r"X_{ab} = \nabla_a g_{bc} V^c"),
        display(r"X = R - \frac12 g^{ab} g_{ab} R"),
        display(r"X = \sum_{i,j} (\delta^i_j V_i + V_j)"),
        display(r"X^\rho_\sigma = L^\rho_\sigma - \delta^\rho_t \delta^t_\sigma"),
        display(r"X_{\mu} = g_{\mu i} V^i + V_\mu"),
    ],
)
def test_no_false_alarm_in_relativity(text):
    assert not {"dependent-terms", "vanishing-term", "too-large"} & set(rules_in(text, GR))


def test_spatial_indices_in_a_spacetime_paper_have_no_dimension_and_no_trace():
    greek = display(r"A_\mu B^\mu = C_{\mu\nu} D^{\mu\nu} + E_\rho E^\rho") + "\n"
    spatial = display("X_{ij} = R_{ij} + R^k{}_{ikj}")
    assert rules_in(spatial, GR) == ["dependent-terms"]
    assert rules_in(greek * 12 + spatial, GR) == []


def test_a_second_metric_does_not_raise_indices():
    declarations = (*USUAL, r"\eta_{ab} metric constant")
    assert rules_in(display(r"X_a = \eta_{ab} u^b + u_a"), declarations) == ["dependent-terms"]
    assert rules_in(display(r"X_a = \eta_{ab} u^b + g_{ab} u^b"), declarations) == []
