r"""`\delta variation` and `integrate by parts`."""

import pytest

from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import NOTHING_DECLARED
from support.proofs import outcome_of

FIELDS = ("preset flat", r"\phi, \chi scalar")
LEIBNIZ = r"\delta (\phi \chi) = \chi \delta\phi + \phi \delta\chi"
PARTS = r"\int d^4x \, \phi \Box \chi = \int d^4x \, \chi \Box \phi"


@pytest.mark.parametrize(
    ("declarations", "step", "outcome"),
    [
        ([], LEIBNIZ, "undecided"),
        ([r"\delta variation"], LEIBNIZ, "verified"),
        ([r"\delta variation: \phi, \chi"], LEIBNIZ, "verified"),
        ([r"\delta variation: \phi"], r"\delta (\phi \chi) = \chi \delta\phi", "verified"),
        ([r"\delta variation"], r"\delta (\phi \chi) = \chi \delta\phi", "undecided"),
        ([r"\delta variation"], LEIBNIZ.replace("+", "-"), "false"),
        ([], PARTS, "undecided"),
        (["integrate by parts"], PARTS, "verified"),
        (["integrate by parts", "integrate by parts off"], PARTS, "undecided"),
    ],
)
def test_each_holds_from_its_place_on(declarations, step, outcome):
    assert outcome_of(step, [*FIELDS, *declarations]) == outcome


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\Delta variation", r"said of `\delta`"),
        ("variation", r"said of `\delta`"),
        (r"\delta variation: \phi + \chi", "not one tensor"),
        ("integrate", "write `integrate by parts`"),
        ("integrate by part", "write `integrate by parts`"),
    ],
)
def test_a_faulty_one_says_why(text, cause):
    assert cause in str(declare(NOTHING_DECLARED, text).error)
