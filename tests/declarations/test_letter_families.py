"""Which family a letter is in, and what a message calls a dimension."""

import pytest

from support.formulas import display, findings_in, rules_in

VERIFY = "% tensor: verify\n"


def verdict(equation, declarations):
    return rules_in(VERIFY + display(equation), declarations)


@pytest.mark.parametrize("letters", ["a-l", "a b", "i j k"])
@pytest.mark.parametrize("first", [True, False])
def test_a_family_does_not_capture_the_letters_of_a_preset(letters, first):
    given = ["preset gr", "dimension 4", f"indices {letters}: dimension 3"][:: -1 if first else 1]
    assert verdict(r"g^{\kappa\lambda} R_{\kappa\lambda} = R", given) == []
    assert verdict(r"g^{\kappa\lambda} R_{\kappa\rho\lambda\tau} = R_{\rho\tau}", given) == []
    assert verdict(r"g^{\kappa\lambda} R_{\kappa\lambda} = -R", given) == ["false-identity"]


def test_an_earlier_assumption_keeps_its_space():
    given = ["dimension 4", "assume u_a u^a = -1", "indices a-l: dimension 3"]
    assert verdict(r"u_\mu u^\mu = -1", given) == []
    assert verdict("u_a u^a = -1", given) != []


def test_a_second_alphabet_may_be_named_later():
    given = [r"J_\mu := A_{\mu I} B^I", "indices I J K: dimension 8"]
    assert verdict(r"J_\nu = A_{\nu K} B^K", given) == []


@pytest.mark.parametrize(("coefficient", "letter"), [("a", "n"), ("n", "D")])
def test_an_unnamed_dimension_is_one_free_letter(coefficient, letter):
    text = f"L = {coefficient} R^2" + " + b R_{ab}R^{ab} + c R_{abcd}R^{abcd} + C_{abcd}C^{abcd}"
    (finding,) = findings_in(display(text), ["preset gr"])
    assert f"where `{letter}` is the dimension" in finding.message
    assert r"\delta" not in finding.message


FLAT = ["preset flat", "B_a tensor"]
PRIMED = r"\eta^{\alpha\alpha'} B_\alpha B_{\alpha'} = B_\alpha B^\alpha"


def test_a_primed_letter_on_the_metric_joins_the_plain_one():
    assert verdict(PRIMED, FLAT) == []
    assert verdict(r"B_{a'} B_a \eta^{a'a} = B_c B^c", FLAT) == []
    assert verdict(PRIMED.replace("=", "= -"), FLAT) == ["false-identity"]


def test_other_primed_letters_stay_apart():
    assert verdict(PRIMED, [*FLAT, r"indices \alpha' \beta': dimension 2"]) != []
    assert verdict(r"B_{\alpha'} B^{\alpha'} = B_\alpha B^\alpha", FLAT) != []
    assert verdict(r"\eta^{\alpha}{}_{\alpha'} B_\alpha = B_{\alpha'}", FLAT) != []
