"""Terms of an action that are redundant up to a boundary term."""

import pytest

from riccilint.findings import apply_edits
from support.formulas import display, document_of, fixed

FLAT = ("preset flat", "integrate by parts")
CURVED = ("preset gr", "integrate by parts")
VOLUME = r"\int d^4x \sqrt{-g}"
SQUARES = r"\alpha R^2 + \beta R_{ab} R^{ab} + \gamma R_{abcd} R^{abcd}"


def reported(action, declarations, thorough=False):
    findings = document_of(display(action), declarations).findings(thorough=thorough)
    return [it for it in findings if it.rule != "undeclared-symmetry"]


@pytest.mark.parametrize(
    ("action", "declarations", "message", "reduced"),
    [
        (
            r"S = \int d^4x (c_1 \phi\Box\phi + c_2 (\partial\phi)^2 - m^2 \phi^2)",
            FLAT,
            "term 2 is a multiple of term 1 up to a boundary term",
            r"S = \int d^4x ((c_1 - c_2) \phi\Box\phi - m^2 \phi^2)",
        ),
        (
            r"S = \int d^4x (\partial_a A_b \partial^b A^a + 2 \partial_a A^a \partial_b A^b)",
            FLAT,
            "term 2 is twice term 1 up to a boundary term",
            r"S = \int d^4x (3 \partial_a A_b \partial^b A^a)",
        ),
        (
            r"S = \int dt\, x \ddot x + 3 \int dt\, \dot x^2",
            FLAT,
            "term 2 is -3 times term 1 up to a boundary term",
            r"S = -2 \int dt\, x \ddot x",
        ),
        (
            rf"S = {VOLUME} (R^2 + \Box R + R)",
            CURVED,
            "term 2 is a divergence",
            rf"S = {VOLUME} (R^2 + R)",
        ),
        (
            rf"S = {VOLUME} ({SQUARES})",
            (*CURVED, "dimension 4"),
            "term 3 is a combination of terms 1 and 2 up to a boundary term, in this dimension",
            rf"S = {VOLUME} ((\alpha - \gamma) R^2 + (\beta + 4 \gamma) R_{{ab}} R^{{ab}})",
        ),
    ],
)
def test_the_reduced_action_is_offered_and_never_made_unattended(
    action, declarations, message, reduced
):
    (finding,) = reported(action, declarations)
    assert finding.rule == "dependent-terms"
    assert finding.message.startswith(message)
    assert "`integrate by parts`" in finding.message
    (fix,) = finding.fixes
    assert apply_edits(display(action), fix.edits) == display(reduced)
    assert not (fix.safe or fix.is_rewrite)
    assert fixed(display(action), declarations) == display(action)
    assert reported(reduced, declarations) == []
    assert reported(action, [it for it in declarations if it != "integrate by parts"]) == []


@pytest.mark.parametrize(
    ("action", "declarations"),
    [
        (r"S = \int d^4x (\phi\Box\phi + \phi^2 \Box\phi)", FLAT),
        (r"S = \int d^4x (\partial_a (\phi u^a) + u_a u^a)", FLAT),
        (r"S = \int d^4x (\chi \partial_a u^a + u_a u^a)", FLAT),
        (r"S = \int d^4x (\lambda \partial_a u^a + u_a u^a)", FLAT),
        (r"S = \int dt (a^3 \dot\phi^2 + a^3 \phi \ddot\phi)", FLAT),
        (r"E = \int d^3x (\dot\phi^2 + \phi \ddot\phi)", FLAT),
        (r"\int d^4x (\phi\Box\phi + (\partial\phi)^2) = 0", FLAT),
        (r"\int d^4x (\phi\Box\phi + 2 (\partial\phi)^2) = \int d^4x (\partial\phi)^2", FLAT),
        (r"L = \phi\Box\phi + (\partial\phi)^2", FLAT),
        (rf"S = {VOLUME} (f(\phi) \Box\phi + K(\phi) (\nabla\phi)^2)", CURVED),
        (rf"S = {VOLUME} ({SQUARES})", CURVED),
    ],
)
def test_it_is_silent_on_independent_terms_and_on_what_the_author_knows(action, declarations):
    assert reported(action, declarations) == []


def test_a_divergence_beside_an_undeclared_letter_is_only_a_hint():
    (hint,) = reported(r"S = \int d^4x (\lambda \partial_a u^a + u_a u^a)", FLAT, thorough=True)
    assert hint.is_tentative
