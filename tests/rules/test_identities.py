import pytest

from riccilint.findings import apply_edits
from support.formulas import display, findings_in, rules_in

GR = ("preset gr", "V_a tensor", r"\xi_a tensor", "T_{ab} tensor", "F_{ab} antisymmetric")
VERIFY = "% tensor: verify\n"


@pytest.mark.parametrize(
    ("wrong", "words", "right"),
    [
        (
            "R_{abcd} + R_{acdb} - R_{adbc} = 0",
            "term 3 has a plus sign",
            "R_{abcd} + R_{acdb} + R_{adbc} = 0",
        ),
        ("F_{ab} = F_{ba}", "term 1 on the right has a minus sign", "F_{ab} = -F_{ba}"),
        (
            r"\nabla^a R_{ab} = \nabla_b R",
            "is multiplied by 1/2",
            r"\nabla^a R_{ab} = \frac{1}{2} \nabla_b R",
        ),
        (
            "R^a{}_{bcd} + R^a{}_{cdb} + R^a{}_{cbd} = 0",
            "term 3 is `R^a{}_{dbc}`",
            "R^a{}_{bcd} + R^a{}_{cdb} + R^a{}_{dbc} = 0",
        ),
        (
            r"[\nabla_c, \nabla_d] V^a = -R^a{}_{bcd} V^b",
            "has a plus sign",
            r"[\nabla_c, \nabla_d] V^a = R^a{}_{bcd} V^b",
        ),
        (
            r"T_{(ab)} = \frac12 (T_{ab} - T_{ba})",
            "term 2 on the right has a plus sign",
            r"T_{(ab)} = \frac12 (T_{ab} + T_{ba})",
        ),
    ],
)
def test_a_miswritten_identity_gets_its_mend(wrong, words, right):
    (finding,) = findings_in(display(wrong), GR)
    assert finding.rule == "near-identity"
    assert words in finding.message
    assert not any(fix.safe for fix in finding.fixes)
    assert apply_edits(display(wrong), finding.fixes[0].edits) == display(right)
    assert rules_in(display(right), GR) == []


@pytest.mark.parametrize(
    "equation",
    [
        r"R_{ab} - \frac12 g_{ab} R + \Lambda g_{ab} = 8\pi T_{ab}",
        r"R_{ab} = \frac12 g_{ab} R",
        r"G_{ab} = R_{ab}",
        r"\nabla_a \xi_b + \nabla_b \xi_a = 0",
        r"\nabla_a R_{bc} = \nabla_b R_{ac}",
        r"\nabla_a \nabla_b V_c = \nabla_b \nabla_a V_c",
        r"R_{abcd} = K (g_{ac} g_{bd} - g_{ad} g_{bc})",
        r"\frac12 (T_{ab} + T_{ba}) = T_{ab}",
        r"T_{ab} = -T_{ab}",
        r"g^{ab} g_{ab} = 4",
        r"V_i F^{i0} = -V^i F^{i0}",
        r"\partial_0 g_{0a} + \partial_0 g_{0a} - \partial_a g_{00} = -\partial_a g_{00}",
    ],
)
def test_a_condition_is_no_near_identity(equation):
    assert "near-identity" not in rules_in(display(equation), GR)


def test_the_trace_of_a_field_equation_is_no_near_identity():
    trace = display(r"g^{ab} R_{ab} - \frac12 g^{ab} g_{ab} R = 0")
    assert "near-identity" not in rules_in(trace, (*GR, "dimension 4"))


def test_the_other_sign_convention_can_be_chosen():
    ricci = display(r"[\nabla_c, \nabla_d] V^a = -R^a{}_{bcd} V^b")
    assert rules_in(VERIFY + ricci, ("preset gr: riemann -", "V_a tensor")) == []
    trace = display("R_{bd} = R^a{}_{bda}")
    assert rules_in(VERIFY + trace, ("preset gr: ricci -",)) == []
    assert rules_in(VERIFY + trace, ("preset gr",)) == ["false-identity"]


def test_verify_names_the_step_that_fails_and_its_remainder():
    chain = r"\nabla^a G_{ab} = \nabla^a R_{ab} - \frac12 \nabla_b R = 3 \nabla_b R + V_b"
    (finding,) = findings_in(VERIFY + display(chain), GR)
    assert finding.rule == "false-identity"
    assert finding.message.startswith("step 2 does not follow")
    assert finding.message.endswith(r"`-3 \nabla_{b} R - V_{b}`")


def test_verify_passes_over_prose_and_holds_for_one_equation():
    field_equation = display("G_{ab} = T_{ab}")
    text = f"{VERIFY}For $V^a$ and $x$,\n{field_equation}\n{field_equation}"
    (finding,) = findings_in(text, GR)
    assert finding.span.start < text.rindex(r"\[")


def test_verify_within_an_alignment_means_its_own_row():
    rows = "G_{ab} &= T_{ab} \\\\\n% tensor: verify\nF_{ab} &= -F_{ba} \\\\\nR &= 1"
    assert rules_in(f"\\begin{{align}}\n{rows}\n\\end{{align}}", GR) == []


def test_a_verify_with_nothing_after_it_is_reported():
    assert rules_in(VERIFY + "The end.", GR) == ["bad-declaration"]
