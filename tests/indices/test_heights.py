"""The rule index-height."""

import pytest

from support.carets import Fixture, check

STAGGERED = r"\[ U^\mu = W^{\mu\nu} V_\nu \]" + "\n"


def test_a_free_index_at_the_other_height(tmp_path):
    check(
        tmp_path,
        r"""
        \[ U^\mu = V^\mu + X_\mu \]
        %                    ^^^ index-height: `\mu` is down here but up on the left side
        """,
    )


def test_a_pair_at_one_height_counts_only_where_heights_are_respected(tmp_path):
    slip = r"\[ s = U_\mu V_\mu \]"
    assert Fixture(tmp_path, slip).findings() == []
    ((_, finding),) = Fixture(tmp_path, STAGGERED + slip).findings()
    assert finding.message.startswith(r"`\mu` is down twice")


def test_a_document_that_often_ignores_heights_is_left_alone(tmp_path):
    level = "".join(rf"\[ {head}_\mu = W_{{\mu\nu}} V_\nu \]" for head in "XYZ")
    assert Fixture(tmp_path, STAGGERED + level).findings() == []


def test_each_range_of_letters_has_its_own_habit(tmp_path):
    check(
        tmp_path,
        r"""
        \[ L = W^a_{\mu\nu} W^{a\mu\nu} \]
        \[ J^a_\mu = f^{abc} U^b_{\mu\nu} V^{c\nu} \]
        \[ J^a_\mu = f^{abc} U^b_{\mu\nu} V^c_\nu \]
        %                                     ^^^ index-height: down twice
        """,
    )


def test_cartesian_derivatives_do_not_count_as_upper_indices(tmp_path):
    text = r"""
        \[ \frac{\partial s_{ij}}{\partial x_j} + f_i = 0 \]
        \[ e_{ij} = \frac{\partial u_i}{\partial x_j}, \quad t_i = s_{ij} n_j \]
    """
    assert Fixture(tmp_path, text).findings() == []


def test_a_cartesian_family_has_no_heights(tmp_path):
    text = r"\[ U^a = W^{ab} V_b + X_a \]"
    assert len(Fixture(tmp_path, text).findings()) == 1
    assert Fixture(tmp_path, text, ["indices a b: cartesian"]).findings() == []


@pytest.mark.parametrize(
    ("wrong", "mended"),
    [
        (r"X^\mu Y^\nu", r"X^\mu Y_{\nu}"),
        (r"X^{\mu\nu}", r"X^{\mu}{}_{\nu}"),
        (r"X_{\mu}{}^{\nu}", r"X^{\mu}{}_{\nu}"),
        (r"\delta_\mu^\nu", r"\delta^{\mu}_{\nu}"),
        (r"\tensor{X}{^\mu^\nu}", r"\tensor{X}{^{\mu}_{\nu}}"),
        (r"\frac{\partial X^\mu}{\partial x_\nu}", r"\frac{\partial X^\mu}{\partial x^{\nu}}"),
    ],
)
def test_the_fix_moves_the_index(tmp_path, wrong, mended):
    template = STAGGERED + r"\[ W^\mu{}_\nu = U^\mu V_\nu + TERM \]" + "\n"
    fixes = Fixture(tmp_path, template.replace("TERM", wrong)).fixes()
    assert list(fixes.values()) == [template.replace("TERM", mended)]


def test_scripts_with_more_than_indices_get_no_fix(tmp_path):
    fixture = Fixture(tmp_path, STAGGERED + r"\[ W^\mu{}_\nu = U^\mu V_\nu + X^{(1)\mu\nu} \]")
    assert len(fixture.findings()) == 1
    assert fixture.fixes() == {}


def test_gauge_indices_have_no_height_beside_frame_indices_that_do(tmp_path):
    check(
        tmp_path,
        r"""
        \[ U^a = W^{ab} V_b \] \[ P_a = W_{ab} Q^b \] \[ e^a_\mu = N^a{}_b E^b_\mu \]
        \[ G^a_{\mu\nu} = H^a_{\mu\nu} + f^{abc} B^b_\mu B^c_\nu \]
        \[ G^a_{\mu\nu} = H^a_{\mu\nu} + f_{abc} B^b_\mu B^c_\nu \]
        \[ B_\mu = B^a_\mu T^a + O(\partial^2) \]
        """,
    )
