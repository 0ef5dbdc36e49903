"""Bases and canonical forms of products with derivatives and traces."""

import pytest

from support import jets
from support.calculus import constrain, read, relativity
from support.shorthand import antisymmetric, monomial
from tensorideals.bases import basis
from tensorideals.expressions import Derivative, Factor, Index
from tensorideals.forms import canonical_form
from tensorideals.geometry import leading_identities
from tensorideals.polynomials import scale
from tensorideals.setting import Tensor
from tensorideals.symmetry import symmetry_class

CURVED = relativity(Tensor("V", 1), antisymmetric("F"))


def derived(name, rank, order, operator="D"):
    return Factor(name, (Index(""),) * rank, (Derivative(operator, Index("")),) * order)


@pytest.mark.parametrize(
    ("orders", "count"),
    [
        *[((2,), 1), ((4,), 1), ((0, 2), 4), ((1, 1), 4), ((6,), 1), ((0, 4), 4), ((1, 3), 5)],
        *[((2, 2), 8), ((0, 0, 2), 21), ((0, 1, 1), 27)],
    ],
)
def test_scalars_with_derivatives_of_the_curvature(orders, count):
    assert len(basis([derived("R", 4, order) for order in orders], CURVED)) == count


def test_scalars_in_the_slope_of_the_metric():
    terms = [(term,) for term in basis([derived("g", 2, 1, "P")] * 2, CURVED)]
    assert len(terms) == jets.rank(terms, [jets.Jet(CURVED, 4, 1, seed) for seed in range(6)]) == 5


@pytest.mark.parametrize(("dimension", "counts"), [(None, [0, 1, 2, 7, 19]), (4, [0, 1, 1, 2, 2])])
def test_scalars_of_the_weyl_tensor(dimension, counts):
    setting = relativity(dimension=dimension)
    assert [len(basis(monomial("C_abcd") * degree, setting)) for degree in range(1, 6)] == counts


@pytest.mark.parametrize(
    ("setting", "factor", "shapes"),
    [
        (CURVED, derived("R", 4, 1), {(3, 2): 1}),
        (CURVED, derived("R", 4, 3), {(5, 2): 1}),
        (CURVED, derived("g", 2, 1), {}),
        (CURVED, derived("V", 1, 2, "P"), {(3,): 1, (2, 1): 1}),
        (CURVED, derived("f", 0, 2, "K"), {(2,): 1, (1, 1): 1}),
        (constrain(CURVED, "V_a", "D_a(V_b) + D_b(V_a)"), derived("V", 1, 1), {(1, 1): 1}),
        (
            constrain(CURVED, "F_ab", "D_a(F_bc) + D_b(F_ca) + D_c(F_ab)"),
            derived("F", 2, 2),
            {(3, 1): 1},
        ),
    ],
)
def test_the_class_of_a_derivative(setting, factor, shapes):
    rank = len(factor.indices) + len(factor.derivatives)
    assert symmetry_class(rank, leading_identities(factor, setting)).multiplicities == shapes


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("R^c_acb", "R_ba"),
        ("D_c(D_a(R^c_b))", "1/2 D_b(D_a(R)) + R_ac R^c_b - R_acbd R^cd"),
        ("D_b(D_a(V_c))", "D_a(D_b(V_c)) - R_cdab V^d"),
        ("P_a(g_bc)", "Gamma^d_ab g_dc + Gamma^d_ac g_db"),
        ("K_a(F^b_c)", "- K_a(F_c^b)"),
        ("g^ab X_a X_b", "X_d X_c g^cd"),
    ],
)
def test_equal_sums_have_one_canonical_form_in_the_declared_tensors(first, second):
    polynomial = read(first, CURVED)
    form = canonical_form(polynomial, CURVED)
    assert form == canonical_form(read(second, CURVED), CURVED)
    assert not any(factor.name.startswith("#") for term in form for factor in term.factors)
    assert jets.vanishes(polynomial + scale(form, -1), jets.Jet(CURVED, 3, 4, seed=0))


def test_a_trace_with_a_name_keeps_it():
    (term,) = canonical_form(read("D_e(R^c_acb) g^ab", CURVED), CURVED)
    assert [(factor.name, factor.indices) for factor in term.factors] == [("R", ())]
