"""What `riccilint init` makes of a line element."""

import tomllib

import pytest

from riccilint.cli import main
from support.line_elements import KERR, SCHWARZSCHILD, STAR

RIGHT = r"\[ \Gamma^\theta_{r\theta} = 1/r, \quad \Gamma^\phi_{\theta\phi} = \cot\theta \]"


def settings_for(text, folder):
    (folder / "paper.tex").write_text(text)
    main(["init", str(folder)])
    written = (folder / "riccilint.toml").read_text()
    return written, tomllib.loads(written)["declare"]


@pytest.mark.parametrize(
    ("line_element", "components"),
    [
        (STAR, RIGHT + r"\[ \Gamma^r_{tt} = -A'/2B \]"),
        (KERR, r"\[ g^{rr} = \Delta/\Sigma, \quad g_{22} = \Sigma, \quad g^{22} = 2/\Sigma \]"),
    ],
)
def test_both_declarations_are_proposed_and_find_the_slip(
    line_element, components, tmp_path, capsys
):
    _, lines = settings_for(rf"$T_{{ab}}$ \[ {line_element} \] {components}", tmp_path)
    assert r"coordinates t r \theta \phi" in lines
    assert main(["check", "--format", "concise", str(tmp_path)]) == 1
    assert capsys.readouterr().out.count("wrong-component") == 1


def test_with_two_metrics_in_a_file_they_are_commented_out(tmp_path):
    written, lines = settings_for(
        rf"\[ {STAR} \] {RIGHT} \[ {SCHWARZSCHILD} \] $T_{{ab}}$", tmp_path
    )
    assert "# 'coordinates" in written
    assert not any(line.startswith(("coordinates", "line")) for line in lines)


def test_a_metric_without_components_needs_none(tmp_path):
    written, _ = settings_for(rf"\[ {STAR} \] $T_{{ab}}$", tmp_path)
    assert "coordinates" not in written


def test_a_file_without_a_line_element_beside_one_with_it_is_passed_over(tmp_path):
    (tmp_path / "more.tex").write_text(rf"\[ T_{{ab}} = T_{{ba}} \] {RIGHT} $ds^2$")
    written, _ = settings_for(rf"$T_{{ab}}$ \[ {STAR} \] {RIGHT} \input{{more}}", tmp_path)
    assert r"coordinates t r \theta \phi" in written
