"""Identities from the textbooks. Each must vanish, and must stop doing so when a term is spoilt."""

from dataclasses import replace

import pytest

from support.calculus import constrain, declare, define, read, relativity
from support.shorthand import METRIC, antisymmetric, epsilon, symmetric
from tensorideals.budget import Budget
from tensorideals.geometry import is_decisive
from tensorideals.relations import is_zero
from tensorideals.setting import Tensor

FORMULA_STEPS = 1_500_000
FIELDS = (
    Tensor("V", 1),
    Tensor("W", 1),
    Tensor("T", 2),
    symmetric("h"),
    antisymmetric("F"),
    Tensor("m", 0, constant=True),
)
CURVED = relativity(*FIELDS)
FOUR = relativity(*FIELDS, epsilon(4), dimension=4, minus_signs=1)
THREE = relativity(*FIELDS, epsilon(3), dimension=3, minus_signs=1)
CARTESIAN = relativity(*FIELDS, epsilon(3), dimension=3, cartesian=True)
FLAT = define(declare(FOUR, replace(METRIC, constant=True)), "E_ab", "P_a(V_b) - P_b(V_a)")
KILLING = constrain(CURVED, "V_a", "D_a(V_b) + D_b(V_a)")
MAXWELL = constrain(CURVED, "F_ab", "D_a(F_bc) + D_b(F_ca) + D_c(F_ab)", "D^a(F_ab)")
VACUUM = constrain(FOUR, "R_ab", "R_ab")
UNIT = constrain(CURVED, "V_a", "V_a V^a + 1")


def check(setting, equation, decisive=True):
    left, right = equation.split("=")
    true, spoilt = (read(f"{left} - {factor} ({right})", setting) for factor in (1, 2))
    assert is_zero(true, setting, Budget(FORMULA_STEPS))
    if right.strip() != "0":
        assert not is_zero(spoilt, setting, Budget(FORMULA_STEPS))
        assert is_decisive([spoilt], setting) == decisive


@pytest.mark.parametrize(
    "equation",
    [
        "g^ab g_bc = delta^a_c",
        "g^ab g_ab = {n}",
        "g^ac C_abcd = 0",
        "G^a_a = R - 1/2 {n} R",
        "D_c(D_d(V_a)) - D_d(D_c(V_a)) = R_abcd V^b",
        "D_a(D_b({f})) = D_b(D_a({f}))",
        "D_a(D_b(F^ab)) = 0",
        "D_a(G^ab) = 0",
        "D^a(R_abcd) = D_c(R_bd) - D_d(R_bc)",
        "D^d(C_dacb) = {n-3} Y_abc",
        "D^a(Y_abc) = 0",
        "B_ab = B_ba",
        "D^b(B_ab) = {n-4} S^bc Y_bca",
        "D_a(D^a(D_b({f}))) = D_b(D_a(D^a({f}))) + R_ab D^a({f})",
        "D_a(D_b(D^a(D^b(R)))) = D_a(D^a(D_b(D^b(R)))) + D_a(R^ab D_b(R))",
        "D^a(R R_ab - 2 R_ac R_b^c - 2 R^cd R_acbd + R_acde R_b^cde)"
        " = 1/4 D_b(R R - 4 R_cd R^cd + R_cdef R^cdef)",
        "D^a(D_c(D^c(R_ab)) + 1/2 g_ab D_c(D^c(R)) - D_a(D_b(R)) + 2 R_acbd R^cd)"
        " = 1/2 D_b(R_cd R^cd)",
        "D_c(D^c(D_d(D^d(D^a(R_ab))))) = 1/2 D_c(D^c(D_d(D^d(D_b(R)))))",
        "D_a({/x}) = - {/x} {/x} D_a({x})",
    ],
)
def test_curvature(equation):
    check(CURVED, equation)


@pytest.mark.parametrize(
    "equation",
    [
        "Gamma^a_bc = 1/2 g^ad (P_b(g_dc) + P_c(g_db) - P_d(g_bc))",
        "R^a_bcd = P_c(Gamma^a_db) - P_d(Gamma^a_cb) + Gamma^a_ce Gamma^e_db"
        " - Gamma^a_de Gamma^e_cb",
        "D_a(T^b_c) = P_a(T^b_c) + Gamma^b_ad T^d_c - Gamma^d_ac T^b_d",
        "P_a(g^bc) = - g^bd g^ce P_a(g_de)",
        "P_a(Gamma^c_cb) = P_b(Gamma^c_ca)",
        "P_e(P_a(P_b(g_cd))) = P_b(P_a(P_e(g_cd)))",
        "V^c P_c(g_ab) + g_cb P_a(V^c) + g_ac P_b(V^c) = D_a(V_b) + D_b(V_a)",
        "P_a(P_b(V^c W_c)) = P_b(P_a(V_c W^c))",
    ],
)
def test_coordinates(equation):
    check(CURVED, equation)


@pytest.mark.parametrize(
    ("setting", "equation"),
    [
        (FOUR, "D^b(B_ab) = 0"),
        (FOUR, "C_abcd C^abcd = R_abcd R^abcd - 2 R_ab R^ab + 1/3 R R"),
        (FOUR, "D^a(C_acde C_b^cde) = 1/4 D_b(C_cdef C^cdef)"),
        (FOUR, "R^ab C_acde C_b^cde = 1/4 R C_cdef C^cdef"),
        (FOUR, "eps_abcd eps^abce = - 6 delta_d^e"),
        (FOUR, "eps_ab^ef C_efcd = eps_cd^ef C_abef"),
        (FOUR, "1/4 eps^acef eps^b_c^gh R_efgh = G^ab"),
        (FOUR, "eps^abcd D_b(R_cdef) = 0"),
        (THREE, "R_abcd = eps_abe eps_cdf G^ef"),
        (THREE, "eps_a^cd D_c(S_db) = eps_b^cd D_c(S_da)"),
        (THREE, "D_e(D^e(C_abcd)) = 0"),
        (relativity(dimension=2), "D_c(D^c(R_ab)) = 1/2 g_ab D_c(D^c(R))"),
        (CARTESIAN, "eps_ijk eps_ilm = delta_jl delta_km - delta_jm delta_kl"),
        (CARTESIAN, "eps_ijk P_j(eps_klm P_l(V_m)) = P_i(P_j(V_j)) - P_j(P_j(V_i))"),
        (CARTESIAN, "P_i(eps_ijk V_j W_k) = W_i eps_ijk P_j(V_k) - V_i eps_ijk P_j(W_k)"),
        (FLAT, "P_a(V^a) = P^a(V_a)"),
        (FLAT, "eps^abcd E_ab E_cd = 2 P_a(eps^abcd V_b E_cd)"),
    ],
)
def test_fixed_dimensions(setting, equation):
    check(setting, equation)


@pytest.mark.parametrize(
    ("setting", "equation"),
    [
        (KILLING, "D_a(D_b(V_c)) = R_cbad V^d"),
        (KILLING, "D_a(D^a(V_b)) = - R_ab V^a"),
        (KILLING, "V^a D_a(R) = 0"),
        (KILLING, "V^e D_e(R_ab) = - R_eb D_a(V^e) - R_ae D_b(V^e)"),
        (MAXWELL, "D^a(F_ac F_b^c) = 1/4 D_b(F_cd F^cd)"),
        (MAXWELL, "D_c(D^c(F_ab)) = R_a^c F_cb - R_b^c F_ca - R_abcd F^cd"),
        (VACUUM, "C_abcd = R_abcd"),
        (VACUUM, "D^a(R_aecf R_b^e_d^f + R_aedf R_b^e_c^f) = 1/8 g_cd D_b(R_efgh R^efgh)"),
        (VACUUM, "R^abcd D_e(D^e(R_abcd)) = - 3 R_ab^cd R_cd^ef R_ef^ab"),
        (
            constrain(THREE, "h_ab", "h^a_a", "D^a(h_ab)"),
            "eps_acd D_e(D^c(h^d_b)) = eps_bcd D_e(D^c(h^d_a))",
        ),
        (constrain(CURVED, "V_a", "D_a(V_b)"), "R_abcd V^d = 0"),
        (constrain(CURVED, "R_ab", "R_ab - {L} g_ab"), "D_a({L}) = 0"),
        (constrain(CURVED, "F_ab", "D_b(F^ab) - W^a"), "D_a(W^a) = 0"),
        (constrain(CURVED, "V_a", "D^a(D_a(V_b) - D_b(V_a)) - {m} V_b"), "D_a(V^a) = 0"),
        (constrain(FLAT, "V_a", "P_a(V^a)"), "P_a(E^ab) = P_a(P^a(V^b))"),
        (
            constrain(CURVED, "f", "D_a(D^a(f)) - {m} f"),
            "D^a(D_a(f) D_b(f)) = 1/2 D_b(D_c(f) D^c(f) + {m} f f)",
        ),
    ],
)
def test_consequences_of_conditions(setting, equation):
    check(setting, equation)


@pytest.mark.parametrize(
    ("setting", "equation"),
    [
        (
            constrain(
                relativity(*FIELDS, epsilon(4), dimension=4, minus_signs=0),
                "F_ab",
                "2 F_ab - eps_abcd F^cd",
            ),
            "F_ac F_b^c = 1/4 g_ab F_cd F^cd",
        ),
        (UNIT, "V^a D_b(V_a) = 0"),
        (UNIT, "(g_ab + V_a V_b) (g^ab + V^a V^b) = {n-1}"),
        (constrain(FLAT, "V_a", "V_0"), "E_0a = P_0(V_a)"),
        (CURVED, "g_0a g^a0 V_1 + delta^0_1 W_1 = V_1"),
    ],
)
def test_found_although_not_all_relations_are_known(setting, equation):
    check(setting, equation, decisive=False)


@pytest.mark.parametrize("minus_signs", range(5))
def test_the_square_of_the_volume_form_has_the_sign_of_the_determinant(minus_signs):
    setting = relativity(epsilon(4), dimension=4, minus_signs=minus_signs)
    check(setting, f"eps_abcd eps^abcd = {'-' * (minus_signs % 2)} 24")


def test_the_other_sign_of_the_curvature():
    check(relativity(*FIELDS, sign=-1), "D_d(D_c(V_a)) - D_c(D_d(V_a)) = R_abcd V^b")
