"""Each marked step is verified, false, or undecided for a true reason."""

import pytest

from riccilint.findings import apply_edits
from support.formulas import display, findings_in, rules_in
from support.proofs import VERIFY, assert_decides, outcome_of, outcomes_in, verdict_on, verdicts_in

GR = ("preset gr", "T_{ab} symmetric", "F_{ab} antisymmetric", "u_a, v_a tensor", r"\phi scalar")
SPINORS = (r"indices \alpha \beta: spinor", r"\psi_\alpha, \chi_\alpha anticommuting")


def align(*rows):
    return "\\begin{align}\n" + " \\\\\n".join(rows) + "\n\\end{align}\n"


@pytest.mark.parametrize(
    "step",
    [
        r"\partial_a(\phi^n) = <<n|(n + 1)>> \phi^{n-1} \partial_a \phi",
        r"\phi^n \phi = \phi^{n <<+|->> 1}",
        r"\frac{R^2}{R} = <<|2>> R",
        r"\frac{1}{\phi} \nabla_a (\phi^2) = <<2|3>> \nabla_a \phi",
        r"\frac{u_a}{u_b u^b} u^a = <<|->>1",
        r"\nabla^2 \phi = <<|5>> \nabla_\mu \nabla^\mu \phi",
        r"\partial_c g_{ab} = \Gamma_{abc} <<+|->> \Gamma_{bac}",
        r"\partial_c g_{ab} = \Gamma_{acb} <<+|->> \Gamma_{bca}",
        r"R_{ab} \overset{(3)}{=} <<|2>> R_{ba}",
        r"R_{ab} \stackrel{!}{=} <<|->> R_{ba}",
        r"R_{ab} := <<|->> R^c{}_{acb}",
        r"\delta^{ab}_{cd} u^c v^d = u^a v^b <<-|+>> u^b v^a",
        r"x + x = <<2|3>> x",
    ],
)
def test_a_true_step_is_verified_and_a_false_one_refuted(step):
    assert_decides(step, GR)


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (r"R_{ab} = \mystery R_{ba}", r"`\mystery` is not understood"),
        (r"R_{ab} \cong R g_{ab}", r"`\cong` is not an equality"),
        (r"R_{ab} \approx 2 R_{ba}", "not an exact equality"),
        (r"R_{ab} = R_{ba} + \dots", "has dots"),
        (r"R_{ab} = (2 T_{ab}", "unbalanced brackets"),
        (r"R_{ab} + T_{ab}", "holds no equation"),
        (r"|u_a u^a| = 2 u_a u^a", "nothing is known of"),
        (r"\phi^* \phi = \phi^2", "nothing is known of"),
        (r"\arctan\phi + \arctan(1/\phi) = \pi/2", "among its functions"),
        (r"P_{ab} Q^{ab} = 0", "nothing is declared of `P` and `Q`"),
        (r"\frac{R}{0} = R", "divides by zero"),
        (r"\int d^4x \, u_a u^a = \int d^4x \, v_a v^a", "their integrands"),
        (r"R_{ab} = 0 \quad \text{for } r > 2M", "a condition that is no equation"),
        (r"T_{ab} = R_{ab} = R_{ba}", "write `:=`"),
    ],
)
def test_what_is_not_understood_is_neither_false_nor_passed(step, reason):
    first = verdicts_in(VERIFY + display(step), GR)[0]
    assert first.outcome.value == "undecided"
    assert reason in first.message
    assert "not-verified" in rules_in(VERIFY + display(step), GR)


@pytest.mark.parametrize(
    ("step", "declarations", "advice"),
    [
        (r"\nabla_a B^b = \partial_a B^b + \Gamma^b_{ac} B^c", GR, "B_{a} tensor"),
        (r"\nabla^a (G_{ab} + \Lambda g_{ab}) = 0", GR, r"\Lambda constant"),
        (r"g^{ab} g_{ab} = 4", GR, "dimension 4"),
        (r"P_{ab} = P_{ba}", GR, "P_{ab} symmetric"),
        (r"R_{abcd} = R_{cdab}", (), "preset gr"),
        (r"\epsilon^{abcd} \epsilon_{abcd} = -24", ("preset flat",), "signature -+++"),
        (
            r"D_\alpha (\psi_\beta \chi^\beta)"
            r" = D_\alpha \psi_\beta \, \chi^\beta - \psi_\beta D_\alpha \chi^\beta",
            (*SPINORS, "D derivative"),
            "D derivative anticommuting",
        ),
    ],
)
def test_the_declaration_that_would_decide_it_is_named_and_offered(step, declarations, advice):
    text = VERIFY + display(step)
    (finding,) = findings_in(text, declarations)
    assert finding.rule == "not-verified"
    assert f"`{advice}`" in finding.message
    assert outcomes_in(apply_edits(text, finding.fixes[0].edits), declarations) == ["verified"]


def test_nothing_is_false_after_a_refused_declaration():
    text = "% tensor: T_{ab} symetric\n" + VERIFY + display("R_{ab} = 2 R_{ba}")
    (verdict,) = verdicts_in(text, GR)
    assert verdict.message == "not verified: a declaration before it was refused"


def test_an_identity_of_an_unusual_dimension_is_false_with_a_remark():
    verdict = verdict_on("C_{abcd} = 0", GR)
    assert (verdict.outcome.value, verdict.notes) == ("false", ("it holds with `dimension 3`",))


@pytest.mark.parametrize("relation", ["=", ":=", r"\equiv", r"\overset{\text{def}}{=}"])
def test_a_chain_may_open_with_a_name(relation):
    chain = rf"X_a {relation} \nabla_a (u^b v_b) = \nabla_a u^b v_b + u^b \nabla_a v_b"
    first, second = verdicts_in(VERIFY + display(chain), GR)
    assert (first.message, second.message) == ("step 1 defines `X`", "step 2 holds")


def test_a_name_that_a_marked_step_gave_is_known_to_later_ones():
    text = VERIFY + display(r"X_{ab} := u_a v_b - u_b v_a")
    text += (
        VERIFY + display("X_{ab} = -X_{ba}") + VERIFY + display("X_{ab} = 2 u_{[a} v_{b]} + T_{ab}")
    )
    assert outcomes_in(text, GR) == ["verified", "verified", "false"]


def test_a_name_that_the_paper_has_defined_is_not_defined_again_in_silence():
    text = display(r"X_{ab} = u_a v_b + u_b v_a") + VERIFY + display("X_{ab} = T_{ab}")
    assert outcomes_in(text, GR) == ["undecided"]


@pytest.mark.parametrize(
    "note",
    [
        "&& (1)",
        r"&& \text{by symmetry}",
        r"& \text{(as before)}",
        r"\qquad (\text{by symmetry})",
        r"\quad \mbox{[Lemma 2]}",
        r"\tag{3}",
        r"&& \text{(first)} \nonumber",
        r"\why{by symmetry}",
    ],
)
def test_a_side_note_is_no_term(note):
    start = "\\newcommand{\\why}[1]{&& \\text{#1}}\n" + VERIFY
    for last, outcomes in (
        ("&= R^c{}_{acb}", ["verified", "verified"]),
        ("&= 2 R^c{}_{acb}", ["verified", "false"]),
        (r"&\quad + T_{ab}", ["false"]),
    ):
        assert outcomes_in(start + align(f"R_{{ab}} &= R_{{ba}} {note}", last), GR) == outcomes


def test_a_step_that_rests_on_a_formula_in_its_note_is_not_false():
    rows = (r"G_{ab} &= R_{ab} && \text{since } R = 0", "&= R_{ba}")
    assert outcomes_in(VERIFY + align(*rows), GR) == ["undecided", "verified"]


def test_a_mend_leaves_the_side_notes_alone():
    text = VERIFY + align(r"G_{ab} &= R_{ab} && \text{(first)}", r"&\quad + \frac12 g_{ab} R")
    (finding,) = findings_in(text, GR)
    assert apply_edits(text, finding.fixes[0].edits) == text.replace("+", "-")


@pytest.mark.parametrize("between", ["\n", "\nwhich is\n", "% a remark\n"])
def test_a_display_that_carries_the_chain_on_is_part_of_it(between):
    text = VERIFY + display("R_{ab} = R_{ba}") + between + display("= 3 T_{ab}")
    first, second = verdicts_in(text, GR)
    assert (first.outcome.value, second.outcome.value) == ("verified", "false")
    assert text[slice(*second.span)] == "3 T_{ab}"


def test_each_equation_of_an_alignment_gets_its_verdict():
    rows = ("R_{ab} &= R_{ba}, \\quad n = 3", r"\phi \phi &= \phi^3", "F_{ab} &= -F_{ba}")
    assert outcomes_in(VERIFY + align(*rows), GR) == ["verified", "false", "verified"]


def test_what_a_formula_itself_supposes_is_a_premise():
    assert_decides(r"R_{ab} = 0 \implies G_{ab} = <<0|g_{ab}>>", GR)
    assert outcome_of(r"u^b \nabla_a u_b = 0 \quad \text{if} \quad u_a u^a = -1", GR) == "verified"


@pytest.mark.parametrize(
    "marked",
    [
        r"\[ R_{ab} \cong R g_{ab} \]",
        r"\[ I \begin{cases} & T_{ab} = -T_{ba}, \\ & T_{ab} T^{ab} = 0 \end{cases} \]",
        r"\[ \text{to do} \]",
        "\\[ R_{ab} = 2 R_{ba}\n\n",
        r"\begin{myequation} R_{ab} = 2 R_{ba} \end{myequation}",
        r"\section{Next}",
    ],
)
def test_a_mark_never_slides_to_a_later_equation(marked):
    for later in ("R_{ab} = R_{ba}", "G_{ab} = T_{ab}"):
        assert {*outcomes_in(f"{VERIFY}{marked}\nLater\n{display(later)}", GR)} == {"undecided"}


def test_a_mark_means_the_display_that_ends_its_sentence():
    text = f"{VERIFY}Since $u_a u^a = -1$,\n{display('R_{ab} = R_{ba}')}"
    assert outcomes_in(text, GR) == ["verified"]
    assert outcomes_in(f"{VERIFY}$R_{{ab}} = 2 R_{{ba}}$, so\n{display('R = R')}", GR) == ["false"]


@pytest.mark.parametrize("mark", ["verfy", "verify eq:a", "verify using"])
def test_a_misspelt_mark_is_not_passed(mark):
    text = f"% tensor: {mark}\n{display('R_{ab} = R_{ba}')}"
    assert outcomes_in(text, GR) == ["undecided"]
    assert rules_in(text, GR) == ["bad-declaration"]


def test_messages_quote_the_authors_symbols():
    text = (
        "\\newcommand{\\Ric}{R}\n" + VERIFY + display(r"\Ric_{ab} u^a = \Ric_{ba} u^a + T F^2 u_b")
    )
    (verdict,) = verdicts_in(text, GR)
    assert verdict.message.endswith(r"`-T F_{ac} F^{ac} u_{b}`")


@pytest.mark.parametrize(
    ("step", "declarations"),
    [
        (r"\epsilon_{132} = <<-|>>1", ("preset continuum",)),
        (r"\delta_{12} \delta_{12} - \delta_{11} \delta_{22} = <<-|>>1", ("preset continuum",)),
        (
            r"D_{mn} D_{mn} = D_{xx}^2 + D_{yy}^2 + D_{zz}^2"
            r" + <<2|>> (D_{xy}^2 + D_{xz}^2 + D_{yz}^2)",
            ("preset continuum", "D_{ij} symmetric"),
        ),
        (
            r"F_{\mu\nu} F^{\mu\nu} = <<-|>>2 F_{0i} F_{0i} + F_{ij} F_{ij}",
            ("preset flat", "dimension 4", "signature -+++", "F_{ab} antisymmetric"),
        ),
    ],
)
def test_a_sum_may_be_written_in_components(step, declarations):
    assert_decides(step, declarations)


def test_too_large_still_covers_what_is_not_verified():
    step = display(r"R_{ab} = \mystery R_{ba}")
    assert rules_in(f"% tensor: ignore too-large\n{VERIFY}{step}", GR) == []
    assert outcomes_in(f"% tensor: ignore\n{VERIFY}{step}", GR) == ["undecided"]
