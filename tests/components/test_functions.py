"""Relations among functions, and the branches of roots."""

from random import Random

import pytest
import sympy
from sympy import Abs, Derivative, E, I, Rational, cos, cosh, diag, exp, log, pi, sin, sinh, sqrt

from support.spacetimes import M, gravity, r, t, term, x, y
from tensorideals.components import Bindings, Outcome, chart_of

p, w = sympy.symbols("p w")
f = sympy.Function("f")
GRAVITY = Bindings(gravity())
PLANE = chart_of((x, y), diag(1, 1))

EQUAL = [
    (sin(2 * x), 2 * sin(x) * cos(x)),
    (cos(x), 1 - 2 * sin(x / 2) ** 2),
    (sin(x + y), sin(x) * cos(y) + cos(x) * sin(y)),
    (sin(w * (x - y)), sin(w * x) * cos(w * y) - cos(w * x) * sin(w * y)),
    (sin(x + pi / 4), (sin(x) + cos(x)) / sqrt(2)),
    (cos(x + pi / 6), (sqrt(3) * cos(x) - sin(x)) / 2),
    (sympy.sec(x) ** 2, 1 + sympy.tan(x) ** 2),
    (sympy.csc(x) ** 2, 1 + sympy.cot(x) ** 2),
    (sympy.sech(x) ** 2, 1 - sympy.tanh(x) ** 2),
    (sympy.coth(x) + sympy.csch(x), sympy.coth(x / 2)),
    (cosh(2 * x) - 1, (exp(x) - exp(-x)) ** 2 / 2),
    ((exp(x / 2) + 1) * (exp(x / 2) - 1), exp(x) - 1),
    (exp(x + 1), E * exp(x)),
    (exp(I * x), cos(x) + I * sin(x)),
    (sin(x + I * y), sin(x) * cosh(y) + I * cos(x) * sinh(y)),
    (exp(x / sqrt(y)), exp(x * sqrt(y) * (y + 1) / (y**2 + y))),
    (log(6 * x**2 * y), log(2 * y) + log(3) + 2 * log(x)),
    (log(exp(x) * sqrt(y)), x + log(y) / 2),
    (sinh(log(x)), (x - 1 / x) / 2),
    (sympy.asinh(x), log(x + sqrt(x**2 + 1))),
    (t ** (2 * p) - 1, (t**p - 1) * (t**p + 1)),
    (r ** (p - 3), exp(p * log(r)) / r**3),
    (t ** (w / (w + 1)), t / t ** (1 / (w + 1))),
    ((4 * x) ** p, 2 ** (2 * p) * x**p),
    (sqrt(1 - 2 * M / r), sqrt(r - 2 * M) / sqrt(r)),
    (sqrt(r**4 * sin(x) ** 2), r**2 * Abs(sin(x))),
    (sqrt(1 - cos(x) ** 2), Abs(sin(x))),
    (sqrt(1 + sinh(x) ** 2), cosh(x)),
    (sqrt(x**2 + 2 * x + 1), Abs(x + 1)),
    (Abs(x * exp(y)), Abs(x) * exp(y)),
    (1 / (sqrt(x) + 1), (sqrt(x) - 1) / (x - 1)),
    ((x ** Rational(1, 6) + 1) ** 3, sqrt(x) + 3 * x ** Rational(1, 3) + 3 * sympy.root(x, 6) + 1),
    (Abs(x * y), sympy.sign(x) * x * Abs(y)),
    (f((x**2 - 1) / (x - 1)), f(x + 1)),
    (Derivative(f(x * y), x) * x, f(x * y).diff(y) * y),
    (Derivative(x * f(x), x), f(x) + x * f(x).diff(x)),
]


@pytest.mark.parametrize(("left", "right"), EQUAL, ids=str)
def test_equal_functions_are_equal_and_no_others(left, right):
    assert PLANE.compare(left, right).outcome is Outcome.ZERO
    assert PLANE.compare(left, -right).outcome is not Outcome.ZERO
    assert PLANE.value(left - right) == 0


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sin(2 * x), 2 * sin(x)),
        (sin(x), sinh(x)),
        (exp(x * y), exp(x + y)),
        (t ** (2 * p), t**p),
        (t ** (w / (w + 1)), t ** (1 / (w + 1))),
        (log(x + y), log(x) + log(y)),
        (sqrt(x), -sqrt(x)),
        (sqrt(x + y), sqrt(x) + sqrt(y)),
        (sqrt(r**4 * sin(x) ** 2), r * sin(x)),
        (sqrt(r**2 + cos(x) ** 2), r),
        (sinh(t) ** Rational(2, 3), cosh(t) ** Rational(2, 3)),
        (log(sin(x)), log(cos(x))),
        (sqrt(1 - cos(x)), sin(x / 2)),
        (sqrt(x + sqrt(y)), sqrt(x) + sympy.root(y, 4)),
        (f(x), f(y)),
        (f(x).diff(x), f(x).diff(x, 2)),
        (pi, Rational(355, 113)),
    ],
    ids=str,
)
def test_different_functions_differ(left, right):
    assert PLANE.compare(left, right).outcome is Outcome.NONZERO


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sqrt(1 - cos(x)), sqrt(2) * Abs(sin(x / 2))),
        (sqrt(1 - cos(x)), sqrt(2) * sin(x / 2)),
        (sqrt(1 - cos(x)), -sqrt(2) * sin(x / 2)),
        (sqrt(sin(x)) * sqrt(2 * cos(x)), sqrt(sin(2 * x))),
        (sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)),
        (sqrt(3 + 2 * sqrt(2)), -1 - sqrt(2)),
        (log(1 + cos(x)), log(2) + 2 * log(cos(x / 2))),
        (log(sqrt(x**2 + 1) + x), -log(sqrt(x**2 + 1) - x)),
        (log(exp(2 * x) - 1), log(exp(x) - 1) + log(exp(x) + 1)),
        (exp(1 / x - 1 / (x + 1)), exp(1 / x) / exp(1 / (x + 1))),
        (exp(x * sqrt(3 + 2 * sqrt(2))), exp(x + x * sqrt(2))),
        (exp(sin(2 * x)), exp(2 * sin(x) * cos(x))),
        (f(sin(2 * x)), f(2 * sin(x) * cos(x))),
        (sympy.atan(x) + sympy.atan(1 / x), pi / 2),
        (sqrt(-x), I * sqrt(x)),
        (Abs(x + I * y), sqrt(x**2 + y**2)),
        (sympy.gamma(x + 1), x * sympy.gamma(x)),
        (f(x), sympy.Symbol("f")),
        (sympy.Float(0.5) * x, x / 2),
        (1 / (sin(x) ** 2 + cos(x) ** 2 - 1), 0),
    ],
    ids=str,
)
def test_what_may_hold_by_an_unknown_relation_is_left_open(left, right):
    decision = PLANE.compare(left, right)
    assert decision.outcome is Outcome.UNDECIDED
    assert decision.reason


def test_a_root_says_where_it_is_as_written():
    decision = PLANE.compare(sqrt(r**4 * sin(x) ** 2), r**2 * sin(x))
    assert (decision.outcome, decision.holds_where) == (Outcome.UNDECIDED, (sin(x),))
    assert PLANE.compare(Abs(x - y), x - y).holds_where == (x - y,)
    assert PLANE.compare(Abs(x - y), y - x).holds_where == (y - x,)


def test_known_signs_settle_a_root():
    chart = chart_of((x, y), diag(1, 1), positive=[sin(x)])
    assert chart.compare(sqrt(r**4 * sin(x) ** 2), r**2 * sin(x)).outcome is Outcome.ZERO
    assert chart.compare(sqrt(r**4 * sin(x) ** 2), -(r**2) * sin(x)).outcome is Outcome.NONZERO


def test_a_question_may_bring_finer_exponents_and_new_roots():
    chart = chart_of((t, x), diag(-1, exp(4 * t) * sqrt(x)))
    right = (exp(t / 2) + 1) * (exp(t / 2) - 1) + 1
    assert chart.compare(term("g_11"), right**4 * sqrt(x), GRAVITY).outcome is Outcome.ZERO
    root = (sympy.root(x, 4) + 1) * (sympy.root(x, 4) - 1) + 1
    assert chart.compare(term("g_11"), exp(4 * t) * root, GRAVITY).outcome is Outcome.ZERO


def random_function(random, depth):
    if not depth:
        return random.choice([x, y, p, x + y, 2 * x, x / 2, x * y, f(x), f(x - y)])
    inner, other = random_function(random, depth - 1), random_function(random, depth // 2)
    function = random.choice([sin, cos, sympy.tan, sinh, cosh, exp, log, sqrt, sympy.atan])
    power = inner ** random.choice([p, Rational(2, 3), -1])
    return random.choice([function(inner), function(inner) * other, inner + other, power])


@pytest.mark.parametrize("seed", range(40))
def test_derivatives_agree_with_sympy(seed):
    function = random_function(Random(seed), 2)
    bindings = Bindings(gravity(), scalars={"h": function})
    expected = function.diff(x, y)
    assert PLANE.compare(term("h_,01"), expected, bindings).outcome is Outcome.ZERO
    assert PLANE.compare(term("h_,01"), expected + 1, bindings).outcome is not Outcome.ZERO
    assert PLANE.compare(PLANE.value(term("h_,01"), bindings), expected).outcome is Outcome.ZERO
