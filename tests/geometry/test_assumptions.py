"""What must not be concluded, and what the geometry says of its own limits."""

from dataclasses import replace
from fractions import Fraction

import pytest

from support.calculus import constrain, declare, define, read, relativity, space
from support.shorthand import METRIC, RIEMANN, antisymmetric, epsilon, symmetric
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index, Term
from tensorideals.geometry import check_condition, is_decisive, prepare
from tensorideals.relations import is_zero
from tensorideals.setting import Commutation, Family, Role, Setting, Tensor

CURVED = relativity(
    Tensor("V", 1),
    Tensor("A", 2),
    antisymmetric("F"),
    Tensor("gamma", 1, commutation=Commutation.ORDERED),
    Tensor("psi", 0, commutation=Commutation.ANTICOMMUTING),
)
SPINORS = replace(CURVED, families=(Family("capital", 2, spinor=True),))
DELTA = symmetric("delta", role=Role.KRONECKER)


def vanishes(text, setting=CURVED):
    return is_zero(read(text, setting), setting)


def decides(text, setting=CURVED):
    return is_decisive([read(text, setting)], setting)


@pytest.mark.parametrize(
    "text",
    [
        # Heights do not move through a partial or general derivative.
        "P_a(V^a) - P^a(V_a)",
        "P_a(P^a({f})) - P^a(P_a({f}))",
        "K_a(V^a) - K^a(V_a)",
        "K_a(g_bc)",
        # A general or undeclared derivative may have torsion, or act on the order of factors.
        "K_a(K_b({f})) - K_b(K_a({f}))",
        "U_a(U_b({f})) - U_b(U_a({f}))",
        "U_a(V_b) U_c(V_d) - U_c(V_d) U_a(V_b)",
        "U_a(delta^b_c)",
        # An undeclared tensor may be a matrix, or no tensor at all.
        "D_c(D_d(X_a)) - D_d(D_c(X_a)) - R_abcd X^b",
        "P_a(X_b) X_c - X_c P_a(X_b)",
        "g^ab X_b - X^a",
        "P_a(chi) chi - chi P_a(chi)",
        # Spinors and gauge fields feel other connections.
        "D_a(D_b(psi)) - D_b(D_a(psi))",
        "D_c(D_d(gamma_a)) - D_d(D_c(gamma_a)) - R_abcd gamma^b",
        "D_c(D_d(V_I)) - D_d(D_c(V_I))",
        # Only the metric itself moves indices, and only those of its own family.
        "delta_ab - g_ab",
        "delta_ab V^b - V_a",
        "g_IJ V^J - V_I",
        "P_c(A_bb) - P_c(A^b_b) + D_c(A^b_b) - D_c(A_b^b)",
        # A scalar symbol is a field.
        "D_a({L} g^ab)",
    ],
)
def test_is_not_concluded(text):
    assert not vanishes(text)


@pytest.mark.parametrize(
    "text",
    [
        "K_a(F^b_c) + K_a(F_c^b)",
        "U_a(F_bc) + U_a(F_cb)",
        "K_e(R^a_bcd) + K_e(R^a_cdb) + K_e(R^a_dbc)",
        "K_e(R^a_bcd) - K_e(R_cd^a_b)",
        "K_a(delta^b_c)",
        "P_a(P_b(X_c)) - P_b(P_a(X_c))",
        "delta^a_b X^b - X^a",
        "g^ab X_a V_b - X_a V^a",
        "D_a(psi) D^a(psi)",
        "D_a(A^b_I) V_b - D_a(A_bI) V^b",
    ],
)
def test_is_concluded_all_the_same(text):
    assert vanishes(text)


def test_only_named_components_are_known_to_differ():
    indices = (Index("t", up=True, fixed=True), Index("r", fixed=True))
    delta = (Term(Fraction(1), (Factor("delta", indices),)),)
    assert not is_zero(delta, CURVED)
    assert is_zero(delta, replace(CURVED, components=frozenset("tr")))


def test_a_delta_keeps_spinor_heights():
    assert vanishes("delta^A_B V^B - V^A", SPINORS)
    assert vanishes("delta^A_A - 2", SPINORS)
    assert not vanishes("delta^A_B V_B - V^A", SPINORS)
    assert not vanishes("delta_AB V^B - V_A", SPINORS)


def test_a_level_delta_is_the_metric_unless_something_says_otherwise():
    tensors, text = (DELTA, Tensor("V", 1)), "delta_ab V^b - V_a"
    assert vanishes(text, Setting(tensors))
    assert not vanishes(text, Setting(tensors, (Family("", 4, 1),)))


def test_of_two_metrics_neither_is_preferred():
    setting = Setting((METRIC, replace(METRIC, name="eta"), Tensor("V", 1)))
    assert not vanishes("g_ab V^b - eta_ab V^b", setting)
    assert not decides("g_ab V^b", setting)


def test_without_a_signature_the_sign_of_two_volume_forms_stays_open():
    setting = space(epsilon(3), dimension=3)
    assert not vanishes("eps_abc eps^abc - 6", setting)
    assert not vanishes("eps_abc eps^abc + 6", setting)
    assert not decides("eps_abc eps^abc", setting)
    assert vanishes("3 eps_abc eps^abd - delta_c^d eps_abe eps^abe", setting)


def test_a_condition_written_for_one_dimension_waits_for_that_dimension():
    setting = constrain(CURVED, "V_a", "D_a(V_b) + D_b(V_a) - 1/2 g_ab D_c(V^c)")
    assert not vanishes("D_a(V^a)", setting)
    assert not decides("D_a(V^a)", setting)
    four = replace(setting, families=(Family("", 4),))
    assert not vanishes("D_a(V^a)", four)
    assert vanishes("2 D^a(D_a(V_b)) + D_b(D_a(V^a)) + 2 R_ab V^a", four)


def test_einsteins_equation_needs_no_dimension():
    assert vanishes("R_ab", constrain(CURVED, "G_ab", "G_ab"))


def test_a_slip_in_a_traceless_definition_makes_nothing_else_vanish():
    setting = define(CURVED, "R_ab", "R^c_abc")
    assert vanishes("C^a_bad", setting)
    assert not vanishes("R_ab", setting)
    assert not decides("R_ab", setting)


def test_a_definition_gets_the_dimension_that_was_fixed_after_it():
    def fixed(dimension):
        return replace(CURVED, families=(Family("", dimension),))

    assert vanishes("C_abcd", fixed(3))
    assert vanishes("S^a_a - 1/6 R", fixed(4))
    assert not vanishes("S^a_a", fixed(2))


def test_a_gauge_for_one_component_is_not_differentiated_covariantly():
    setting = constrain(CURVED, "V_a", "V_0")
    assert vanishes("V_0", setting)
    assert not vanishes("V^0", setting)
    assert not vanishes("D_a(V_0)", setting)


@pytest.mark.parametrize(
    "text", ["V_0 V_1", "delta_ab V^b", "K_a(V^b V_b)", "D_a(D_b(V_I))", "P_a(P_b(A^c_c + A_c^c))"]
)
def test_admits_that_it_may_miss_a_relation(text):
    assert not decides(text)


def test_without_geometry_nothing_is_touched():
    polynomials = [read("R_abcd V^a V^c", CURVED)]
    prepared = prepare(polynomials, CURVED)
    assert prepared.polynomials is polynomials
    assert prepared.setting is CURVED


def test_a_remembered_result_costs_what_it_did_at_first():
    setting = declare(CURVED, Tensor("unused", 1))
    polynomial = read("D_a(D_b(G_cd))", setting)
    budgets = [Budget(), Budget()]
    for budget in budgets:
        prepare([polynomial], setting, budget)
    assert budgets[0].spent == budgets[1].spent


@pytest.mark.parametrize(
    ("setting", "text", "message"),
    [
        (define(CURVED, "Z_a", "Z_a + V_a"), "Z_a", "refers to itself"),
        (CURVED, "D_0(" * 21 + "V_a" + ")" * 21, "more than 20 derivatives"),
        (CURVED, "P_a(P_b(P_c(P_d(P_e(P_f(g_hi))))))", "steps"),
        (
            space(epsilon(11), dimension=11, minus_signs=1),
            "eps_abcdefghijk eps_lmnopqrstuv",
            "steps",
        ),
    ],
)
def test_limits(setting, text, message):
    with pytest.raises(LimitError, match=message):
        prepare([read(text, setting)], setting, Budget(100_000))


def test_unsupported_conditions_are_named():
    gamma = CURVED.tensor("gamma", 1)
    assert check_condition(read("R^a_bad", CURVED), RIEMANN, CURVED) == ""
    assert "free indices" in check_condition(read("R^a_bad - R^a_ba^d", CURVED), RIEMANN, CURVED)
    assert "commute" in check_condition(read("gamma_a gamma^a - 4", CURVED), gamma, CURVED)
