"""Indices, derivatives, given fields, bad input and the budget."""

import subprocess
import sys
from dataclasses import replace

import pytest
import sympy
from sympy import Abs, Function, Matrix, Rational, cos, diag, exp, sin, sinh, sqrt

from support.spacetimes import (
    METRICS,
    M,
    Q,
    a,
    factor,
    gravity,
    phi,
    r,
    rotating,
    scale,
    t,
    term,
    theta,
    x,
    y,
    z,
)
from tensorideals import (
    Budget,
    CancelledError,
    Definition,
    Factor,
    Family,
    Index,
    LimitError,
    Tensor,
    Term,
    symbol,
)
from tensorideals.components import Bindings, Given, MetricError, Outcome, UndecidedError, chart_of

GRAVITY = Bindings(gravity())
HOLE = chart_of(*METRICS["schwarzschild"])


def outcome(chart, left, right=(), **bindings):
    return chart.compare(left, right, replace(GRAVITY, **bindings)).outcome


def test_fixed_indices_are_names_or_numerals_from_either_start():
    def component(*names):
        indices = tuple(Index(name, fixed=True) for name in names)
        return (Term(term("g")[0].coefficient, (Factor("g", indices),)),)

    assert outcome(HOLE, component("theta", "2"), r**2) is Outcome.ZERO
    assert outcome(HOLE, component("3", "3"), r**2, first_numeral=1) is Outcome.ZERO
    assert outcome(HOLE, component("0", "0"), first_numeral=1) is Outcome.UNDECIDED
    assert outcome(HOLE, component("H", "H"), r**2, coordinate_names="TRHP") is Outcome.ZERO


def test_the_curvature_follows_the_declared_sign():
    opposite = Bindings(gravity(sign=-1))
    assert HOLE.value(term("R_^1212"), opposite) == M / r
    assert HOLE.riemann(opposite)[1, 2, 1, 2] == -HOLE.riemann()[1, 2, 1, 2]


def test_a_pair_at_one_height_is_traced_with_the_metric():
    assert outcome(HOLE, term("R_abcd R_abcd"), 48 * M**2 / r**6) is Outcome.ZERO
    assert outcome(HOLE, term("g_aa"), 4) is Outcome.ZERO


def test_box_of_a_function():
    field = Function("F")(t, r)
    lapse = 1 - 2 * M / r
    box = -field.diff(t, 2) / lapse + (r**2 * lapse * field.diff(r)).diff(r) / r**2
    assert outcome(HOLE, term("F_;aA"), box, scalars={"F": field}) is Outcome.ZERO
    assert outcome(HOLE, term("F_,a;A"), box, scalars={"F": field}) is Outcome.ZERO
    assert outcome(HOLE, term("F_,aA"), box, scalars={"F": field}) is Outcome.NONZERO
    assert outcome(HOLE, term("F_;aA"), box, scalars={"F": 2 * field}) is Outcome.NONZERO


def test_the_root_of_the_determinant():
    chart = chart_of(*METRICS["kerr"])
    root = sqrt(-chart.determinant())
    contracted = term("Gamma_Aab", symbol("root"))
    assert outcome(chart, contracted, term("root_,b"), scalars={"root": root}) is Outcome.ZERO
    written = (r**2 + a**2 * cos(theta) ** 2) * sin(theta)
    assert chart.compare(root, written).holds_where == (sin(theta),)


def test_the_volume_form():
    assert outcome(HOLE, term("eps_abcd eps_ABCD"), -24) is Outcome.ZERO
    assert outcome(HOLE, term("eps_abcd;e")) is Outcome.ZERO
    assert outcome(HOLE, term("eps_0123"), r * sin(theta)) is Outcome.NONZERO
    assert "orientation" in HOLE.compare(term("eps_0123"), r**2 * sin(theta), GRAVITY).reason
    pontryagin = term("eps_abcd R_CDef R_ABEF")
    assert outcome(HOLE, pontryagin) is Outcome.ZERO
    assert outcome(chart_of(*METRICS["kerr"]), pontryagin) is Outcome.NONZERO
    sphere, unsigned = chart_of(*METRICS["sphere"]), gravity(minus_signs=None, rank=2)
    assert outcome(sphere, term("eps_ab eps_AB"), 2, setting=unsigned) is Outcome.ZERO


def test_tensors_given_by_components():
    killing = term("V_a;b") + term("V_b;a")
    rotation = Given((True,), {(2,): sin(phi), (3,): cos(phi) * sympy.cot(theta)})
    assert outcome(HOLE, killing, tensors={("V", 1): rotation}) is Outcome.ZERO
    assert outcome(HOLE, killing, tensors={("V", 1): Given((True,), {(0,): 1})}) is Outcome.ZERO
    assert outcome(HOLE, killing, tensors={("V", 1): Given((True,), {(1,): r})}) is Outcome.NONZERO
    field = {("F", 2): Given((False, False), {(0, 1): Q / r**2, (1, 0): -Q / r**2})}
    stress = term("F_ac F_bC", 2) + term("g_ab F_cd F_CD", -term("g")[0].coefficient / 2)
    charged = chart_of(*METRICS["reissner"])
    assert outcome(charged, term("G_ab"), stress, tensors=field) is Outcome.ZERO


def test_spatial_indices_run_over_their_range():
    chart = chart_of((t, x, y, z), diag(-1, scale**2, scale**2, scale**2))
    known = {"ranges": {"space": [1, 2, 3]}, "scalars": {"H": scale.diff(t) / scale}}
    assert outcome(chart, term("Gamma_I0j"), term("H delta_Ij"), **known) is Outcome.ZERO
    assert outcome(chart, term("Gamma_I0i"), term("H", 3), **known) is Outcome.ZERO
    assert outcome(chart, term("Gamma_A0b"), term("H delta_Ab"), **known) is Outcome.NONZERO


def test_a_difference_names_a_component():
    decision = chart_of(*METRICS["vaidya"]).compare(term("R_Ab"), bindings=GRAVITY)
    assert decision.component == (("a", 1), ("b", 0))


@pytest.mark.parametrize(
    ("left", "right", "reason"),
    [
        (term("T_ab"), (), "does not determine T"),
        (term("g_ab", symbol("c")), (), "does not determine c"),
        (term("g_ab"), term("g_aB"), "free indices"),
        (term("g_ab"), r, "free indices"),
        (term("g_ij"), (), "does not run over"),
        (term("g_44"), (), "names no coordinate"),
        (term("Gamma_Abc;d"), (), "not a tensor"),
        (term("R_ab,c;d"), (), "not a tensor"),
        (term("g_aa,b"), (), "one height"),
        (term("g_aa g_Ab"), (), "more than twice"),
    ],
)
def test_what_the_metric_does_not_settle_is_undecided(left, right, reason):
    decision = HOLE.compare(left, right, GRAVITY)
    assert decision.outcome is Outcome.UNDECIDED
    assert reason in decision.reason


def test_a_setting_that_does_not_fit_is_undecided():
    setting = GRAVITY.setting
    circular = Tensor("X", 0, definition=Definition((), term("X", 2)))
    assert outcome(HOLE, term("X"), setting=replace(setting, tensors=(circular,))) is (
        Outcome.UNDECIDED
    )
    five = replace(setting, families=(Family(dimension=5),))
    with pytest.raises(UndecidedError, match="4 coordinates"):
        HOLE.value(term("R"), Bindings(five))
    named = Bindings(replace(setting, families=(Family(dimension="n+1"),)))
    assert HOLE.value(term("", symbol("n")), named) == 3


@pytest.mark.parametrize(
    ("metric", "message"),
    [
        (Matrix([[1, x], [x, x**2]]), "degenerate"),
        (diag(1, sin(2 * x) - 2 * sin(x) * cos(x)), "degenerate"),
        (Matrix([[1, x], [0, 1]]), r"not symmetric: its \(x, y\)"),
        (diag(1, 1, 1), "2 by 2"),
        (diag(1, 1 / (sin(x) ** 2 + cos(x) ** 2 - 1)), "divides by zero"),
        (diag(sqrt(x), sqrt(-x)), "real nowhere"),
        (diag(1, sympy.gamma(x)), "gamma is not known"),
    ],
)
def test_a_matrix_that_is_no_metric_says_why(metric, message):
    with pytest.raises(MetricError, match=message):
        chart_of((x, y), metric)


def test_text_is_never_evaluated():
    with pytest.raises(TypeError):
        chart_of((x,), [["x"]])
    with pytest.raises(TypeError):
        HOLE.compare("r")


def test_values_are_factored_in_the_metrics_own_functions():
    assert HOLE.christoffel()[1, 0, 0] == M * (r - 2 * M) / r**3
    assert HOLE.christoffel()[1, 3, 3] == -((r - 2 * M) * sin(theta) ** 2)
    torus = chart_of((x, y), diag(a**2, (M + a * sin(x)) ** 2))
    assert torus.value(term("R"), GRAVITY) == 2 * sin(x) / (a * (M + a * sin(x)))
    for entry, lowered in [
        (sinh(x) ** 2, sinh(x) * sympy.cosh(x)),
        (exp(2 * a * x), a * exp(2 * a * x)),
        (x ** (2 * a), a * x ** (2 * a) / x),
        (x ** Rational(4, 3), 2 * x ** Rational(1, 3) / 3),
    ]:
        assert chart_of((x, y), diag(1, entry)).christoffel()[0, 1, 1] == -lowered


def test_components_that_follow_by_symmetry_are_not_listed():
    assert len(HOLE.components(factor("R_abcd"), GRAVITY)) == 6
    assert list(HOLE.components(factor("R_0a0b"), GRAVITY)) == [(1, 1), (2, 2), (3, 3)]
    assert list(HOLE.components(factor("eps_abcd"), GRAVITY)) == [(0, 1, 2, 3)]


def test_an_absolute_value_in_the_metric_is_decided_on_both_sides():
    chart = chart_of((x, y), diag(exp(-2 * a * Abs(y)), 1))
    assert chart.region == (y,)
    assert outcome(chart, term("R"), -2 * a**2) is Outcome.ZERO
    assert outcome(chart, term("Gamma_^001"), -a * sympy.sign(y)) is Outcome.ZERO
    assert chart.compare(term("Gamma_^001"), a, GRAVITY).holds_where == (-y,)


def test_work_ends_at_the_budget_and_can_be_taken_up_again():
    chart = chart_of(*rotating(3 * Q))
    with pytest.raises(CancelledError):
        chart.christoffel(Budget(cancelled=lambda: True))
    with pytest.raises(LimitError):
        chart.compare(term("R"), bindings=GRAVITY, budget=Budget(1_000))
    with pytest.raises(LimitError):
        chart.riemann(budget=Budget(50_000))
    assert outcome(chart, term("R")) is Outcome.ZERO
    assert (
        chart.value(term("R_ab R_AB"), GRAVITY) == 324 * Q**4 / (r**2 + (a * cos(theta)) ** 2) ** 4
    )


def test_later_questions_reuse_the_curvature():
    first, later = Budget(), Budget()
    chart_of(*rotating(5 * Q), budget=first).compare(term("R_00"), r, GRAVITY, first)
    chart_of(*rotating(5 * Q), budget=later).compare(term("R_11"), r**2, GRAVITY, later)
    assert later.spent * 20 < first.spent


def test_the_engine_alone_loads_no_sympy():
    code = "import sys, tensorideals.geometry; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
