import pytest

from riccilint.features.highlight import highlights_at
from riccilint.features.rename import RenameError, renamable_at, renaming_edits
from riccilint.findings import Edit, apply_edits
from support.cursor import at_cursor

MACROS = r"\def\m{\mu}\def\n{\nu}\def\sq#1{v_{#1}v^{#1}}\def\ua{u^a}" + "\n"


def renamed(marked, new):
    document, offset = at_cursor(marked)
    return apply_edits(document.text, renaming_edits(document, offset, new))


@pytest.mark.parametrize(
    ("before", "new", "after"),
    [
        (r"$A_{a‸b}B^b + C_{ab}D^b$", "c", r"$A_{ac}B^c + C_{ab}D^b$"),
        (r"$X_‸a = A_{ab}B^b + C_a$, $Y_a$", "c", r"$X_c = A_{cb}B^b + C_c$, $Y_a$"),
        (r"$u^‸a (A_a + B_a) + C_a C^a$", "c", r"$u^c (A_c + B_c) + C_a C^a$"),
        (r"$A_{‸b}B^b + C_c D^c$", "c", r"$A_{c}B^c + C_c D^c$"),
        (r"$A_{‸ab} B^aC^b$", r"\mu", r"$A_{\mu b} B^\mu C^b$"),
        (r"$A_{\mu‸\nu} B^\nu$", "b", r"$A_{\mu b} B^b$"),
        (r"$A_‸a B^a$", "a'", r"$A_{a'} B^{a'}$"),
        (r"$A_{‸a} B^a$", "a_1", r"$A_{a_1} B^{a_1}$"),
        (r"$A_{‸\m} B^\mu$", r"\n", r"$A_{\n} B^\n$"),
        (r"$\sq{‸a}$", "b", r"$\sq{b}$"),
        (r"$\nabla_‸a V^a + W^a{}_{;a}$", "b", r"$\nabla_b V^b + W^a{}_{;a}$"),
        (r"$F_{[‸ab]} = A_{a,b}$", "c", r"$F_{[cb]} = A_{c,b}$"),
        (r"$X_‸a = A_a + O(h^2) + \cdots$", "c", r"$X_c = A_c + O(h^2) + \cdots$"),
        (r"$A_a‸ B^a$", " c ", r"$A_c B^c$"),
    ],
)
def test_renaming(before, new, after):
    assert renamed(MACROS + before, new) == MACROS + after


@pytest.mark.parametrize(
    ("marked", "new", "reason"),
    [
        (r"$A_{a‸b}B^b$", "a", "already in use in this term"),
        (r"$X_‸a = Y_a + A_{ab}B^b$", "b", "already in use in this equation"),
        (r"$X_a (A_‸b B^b + 1)$", "a", "already in use"),
        (r"$A_{‸\mu\nu}$", r"\n", "already in use"),
        (r"$A_‸a \ua$", "b", "body of a macro"),
        (r"$A_‸b \ua B^b$", "a", "already in use"),
        (r"$A_‸a \unknown$", "b", "cannot be read"),
        (r"$X_‸a = A_a + O(h_a) + O(a)$", "b", "cannot be read"),
        (r"$X_‸a = A_a + O(h)$", "h", "already in use"),
        (r"$\sum_k A_‸k B_k$", "j", "cannot be read"),
        (r"$A_{‸0a}$", "b", "component"),
        ("% tensor: indices i j k: dimension 3\n$A_‸i B^i$", "a", "index family"),
        ("% tensor: components t\n$A_‸a B^a$", "t", "component"),
        *((r"$A_‸a B^a$", new, "not one index") for new in ("", "bc", "b%", "b}", "(b)", "+", "$")),
    ],
)
def test_refusals(marked, new, reason):
    with pytest.raises(RenameError, match=reason):
        renamed(MACROS + marked, new)


@pytest.mark.parametrize("marked", ["pro‸se $A_a$", "$‸A_a$", r"\label{e‸q}"])
def test_elsewhere_other_servers_have_their_turn(marked):
    document, offset = at_cursor(marked)
    assert renamable_at(document, offset) is None
    assert renaming_edits(document, offset, "b") is None
    assert highlights_at(document, offset) == []


@pytest.mark.parametrize(
    ("marked", "shown"),
    [
        (r"$A_{a‸b}B^b + C_{ab}D^b$", r"$A_{a#}B^# + C_{ab}D^b$"),
        (r"$X_‸a = A_a + B_a$", r"$X_# = A_# + B_#$"),
        (r"$A_‸a \ua$", r"$A_# #$"),
    ],
)
def test_highlights(marked, shown):
    document, offset = at_cursor(MACROS + marked)
    marks = [Edit(span, "#") for span in highlights_at(document, offset)]
    assert apply_edits(document.text, marks) == MACROS + shown
