"""The rule undeclared-symmetry."""

import pytest

from support.carets import Fixture, check


@pytest.mark.parametrize(
    ("formula", "declaration"),
    [
        (r"W_{ab} = W_{ba}", r"W_{ab} symmetric"),
        (r"W^{\mu\nu} + W^{\nu\mu} = 0", r"W^{\mu\nu} antisymmetric"),
        (r"W_{ab} = W_{[ab]}", r"W_{ab} antisymmetric"),
        (r"W_{[ab]} = 0", r"W_{ab} symmetric"),
        (r"W^a{}_{bc} = -W^a{}_{cb}", r"W^{a}{}_{[bc]}"),
        (r"W_{abcd} = W_{cdab}", r"W_{abcd} = W_{cdab}"),
        (r"W_{abc} + W_{bca} + W_{cab} = 0", r"W_{abc} + W_{bca} + W_{cab} = 0"),
        (r"\bar W^{(1)}_{ab} = \bar W^{(1)}_{ba}", r"\bar{W}^{(1)}{}_{ab} symmetric"),
        (r"s = R_{abcd} X^{abcd}", r"R_{abcd} riemann"),
        (r"g_{\mu\nu} u^\mu u^\nu = 1", r"g_{\mu\nu} metric"),
        (r"w_i = \epsilon_{ijk} u_j v_k", r"\epsilon_{ijk} epsilon"),
    ],
)
def test_the_action_writes_a_declaration_that_ends_the_hint(tmp_path, formula, declaration):
    line = rf"  \[ {formula} \]" + "\n"
    fixes = Fixture(tmp_path, "Text.\n" + line).fixes(hints=True)
    assert fixes == {f"Declare {declaration}": f"Text.\n  % tensor: {declaration}\n{line}"}
    assert Fixture(tmp_path, *fixes.values()).findings(hints=True) == []


@pytest.mark.parametrize(
    "formula",
    [
        r"W_{ab} = X_{ba}",
        r"W_{ab}(x, y) = W_{ba}(y, x)",
        r"W_{ab} = W_{ba}^*",
        r"W_{ab} \neq W_{ba}",
        r"W_{ab} = 2 W_{ba}",
        r"W^a{}_b = W^b{}_a",
        r"W_{abc} = -W_{bca}",
        r"W_{xy} = W_{yx}",
        r"R_{ij} v_j",
        r"C_{ijkl} e_{kl}",
        r"\epsilon_{ion}",
    ],
)
def test_no_hint_where_no_symmetry_is_plain(tmp_path, formula):
    findings = Fixture(tmp_path, rf"\[ {formula} \]").findings(hints=True)
    assert "undeclared-symmetry" not in [finding.rule for _, finding in findings]


def test_one_hint_for_each_tensor_at_what_the_author_states(tmp_path):
    fixture = check(
        tmp_path,
        r"""
        $F_{\mu\nu}$ and $F_{\rho\sigma}$
        \[ F_{\mu\nu} = -F_{\nu\mu} \]
        %  ^^^^^^^^^^^^^^^^^^^^^^^^ undeclared-symmetry: states a symmetry of `F`
        \[ F_{\rho\nu} = -F_{\nu\rho} \]
        """,
    )
    (text,) = fixture.fixes(hints=True).values()
    assert text.startswith("% tensor: F_{\\mu\\nu} antisymmetric\n$F")


def test_the_declaration_takes_the_line_ends_of_the_file(tmp_path):
    fixture = Fixture(tmp_path, "Text.")
    fixture.workspace.set_text(tmp_path / "main.tex", "Text.\r\n$W_{ab} = W_{ba}$\r\n")
    (finding,) = fixture.document().findings()
    assert finding.fixes[0].edits == (((7, 7), "% tensor: W_{ab} symmetric\r\n"),)


def test_a_paper_that_declares_nothing_gets_one_hint_for_all(tmp_path):
    text = r"\[ W_{ab} = W_{ba} \] \[ V_{ab} = V_{ba} \] \[ s = R_{abcd} X^{abcd} \]"
    (hint,) = Fixture(tmp_path, text).document().findings()
    assert hint.message.endswith(
        "`riccilint init` declares what the paper shows of this tensor and 2 more"
    )
    assert len(Fixture(tmp_path, "% tensor: dimension 4\n" + text).document().findings()) == 3
