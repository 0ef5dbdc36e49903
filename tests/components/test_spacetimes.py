"""Well-known metrics, against plain SymPy at a rational point and against closed forms."""

from fractions import Fraction
from itertools import product

import pytest
from sympy import cos, diag, exp, sin, symbols

from support.spacetimes import (
    METRICS,
    L,
    M,
    Phi,
    Q,
    a,
    at_the_point,
    factor,
    gravity,
    k,
    mass,
    oracle,
    r,
    scale,
    t,
    term,
    theta,
    v,
)
from tensorideals.components import Bindings, Outcome, chart_of

GRAVITY = Bindings(gravity())
KRETSCHMANN = term("R_abcd R_ABCD")
_c = a * cos(theta)
_kerr = 48 * M**2 * (r**2 - _c**2) * ((r**2 + _c**2) ** 2 - 16 * r**2 * _c**2) / (r**2 + _c**2) ** 6


def nonzero(table, is_listed):
    return {at: value for at, value in table.items() if value != 0 and is_listed(*at)}


def evaluated(table):
    return {at: at_the_point(value) for at, value in table.items()}


@pytest.mark.parametrize("name", METRICS)
def test_listed_components_agree_with_the_oracle(name):
    chart = chart_of(*METRICS[name])
    metric, gamma, riemann = oracle(*METRICS[name])
    span = range(metric.rows)
    ricci = {(i, j): sum(riemann[e, i, e, j] for e in span) for i, j in product(span, span)}
    assert at_the_point(chart.determinant()) == metric.det()
    assert evaluated(chart.metric()) == nonzero(metric.todok(), lambda i, j: i <= j)
    assert evaluated(chart.metric(up=True)) == nonzero(metric.inv().todok(), lambda i, j: i <= j)
    assert evaluated(chart.christoffel()) == nonzero(gamma, lambda _, i, j: i <= j)
    assert evaluated(chart.riemann()) == nonzero(riemann, lambda *at: at[2] < at[3])
    assert evaluated(chart.components(factor("R_ab"), GRAVITY)) == nonzero(ricci, int.__le__)


@pytest.mark.parametrize("name", METRICS)
def test_each_listed_component_is_confirmed_and_its_double_is_not(name):
    chart = chart_of(*METRICS[name])
    for position, value in chart.riemann().items():
        component = term("R_^" + "".join(map(str, position)))
        assert chart.compare(component, value, GRAVITY).outcome is Outcome.ZERO
        assert chart.compare(component, 2 * value, GRAVITY).outcome is Outcome.NONZERO


@pytest.mark.parametrize("name", METRICS)
def test_just_the_vacuum_solutions_have_no_ricci_tensor(name):
    is_vacuum = name in ("schwarzschild", "eddington", "painleve", "isotropic", "kerr")
    decision = chart_of(*METRICS[name]).compare(term("R_ab"), bindings=GRAVITY)
    assert decision.outcome is (Outcome.ZERO if is_vacuum else Outcome.NONZERO)


@pytest.mark.parametrize("name", METRICS)
def test_identities_hold_on_every_metric(name):
    chart = chart_of(*METRICS[name])
    commutator = term("R_Ab;dc") + term("R_Ab;cd", -1)
    for left, right in [
        (term("G_ab;A"), ()),
        (term("g_AB;c"), ()),
        (term("R_abcd;e") + term("R_abde;c"), term("R_abec;d", -1)),
        (term("g_ab,c"), term("Gamma_abc") + term("Gamma_bac")),
        (commutator, term("R_Aecd R_Eb") + term("R_Ebcd R_Ae", -1)),
    ]:
        assert chart.compare(left, right, GRAVITY).outcome is Outcome.ZERO


@pytest.mark.parametrize(
    ("name", "polynomial", "value"),
    [
        ("schwarzschild", term("Gamma_^111"), -M / (r * (r - 2 * M))),
        ("schwarzschild", term("R_^1212"), -M / r),
        ("schwarzschild", KRETSCHMANN, 48 * M**2 / r**6),
        ("schwarzschild", term("R_abcd;e R_ABCD;E"), 720 * M**2 * (r - 2 * M) / r**9),
        ("eddington", KRETSCHMANN, 48 * M**2 / r**6),
        ("painleve", term("C_abcd C_ABCD"), 48 * M**2 / r**6),
        ("isotropic", KRETSCHMANN, 48 * M**2 / (r * (1 + M / (2 * r)) ** 2) ** 6),
        ("reissner", KRETSCHMANN, 8 * (6 * M**2 * r**2 - 12 * M * Q**2 * r + 7 * Q**4) / r**8),
        ("kerr", KRETSCHMANN, _kerr),
        ("kerr-newman", term("R_ab R_AB"), 4 * Q**4 / (r**2 + _c**2) ** 4),
        ("flrw", term("R"), 6 * (k + scale * scale.diff(t, 2) + scale.diff(t) ** 2) / scale**2),
        ("flrw", term("G_00"), 3 * (k + scale.diff(t) ** 2) / scale**2),
        ("vaidya", term("R_00"), 2 * mass(v).diff(v) / r**2),
        ("star", term("G_00"), 2 * exp(2 * Phi) * mass(r).diff(r) / r**2),
        ("anti-de-sitter", term("R"), -20 / L**2),
        ("sphere", term("Gamma_^011"), -sin(theta) * cos(theta)),
        ("sphere", term("R"), 2 / r**2),
    ],
)
def test_closed_forms(name, polynomial, value):
    chart = chart_of(*METRICS[name])
    assert chart.compare(polynomial, value, GRAVITY).outcome is Outcome.ZERO
    assert chart.compare(polynomial, value + 1, GRAVITY).outcome is Outcome.NONZERO
    assert chart.ratio(polynomial, -2 * value / 3, GRAVITY) == Fraction(-3, 2)
    assert chart.ratio(polynomial, r * value, GRAVITY) is None
    assert at_the_point(chart.value(polynomial, GRAVITY)) == at_the_point(value)


@pytest.mark.parametrize("name", ["flrw", "anti-de-sitter"])
def test_conformally_flat_metrics_have_no_weyl_tensor(name):
    chart = chart_of(*METRICS[name])
    assert chart.compare(term("C_Abcd"), bindings=GRAVITY).outcome is Outcome.ZERO
    assert chart.components(factor("C_abcd"), GRAVITY) == {}


def test_the_sphere_in_eleven_dimensions():
    angles = symbols("x0:11")
    entries = [L**2]
    for angle in angles[:-1]:
        entries.append(entries[-1] * sin(angle) ** 2)
    chart = chart_of(angles, diag(*entries))
    assert chart.value(term("R"), GRAVITY) == 110 / L**2
    assert chart.compare(term("C_abcd"), bindings=GRAVITY).outcome is Outcome.ZERO
