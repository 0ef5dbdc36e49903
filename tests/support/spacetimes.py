"""Well-known metrics, a setting for gravity, and an oracle in plain SymPy."""

from fractions import Fraction
from itertools import product

import sympy
from sympy import Function, Matrix, Rational, cos, diag, exp, sin, sqrt

from tensorideals import (
    Definition,
    Derivative,
    Factor,
    Family,
    Index,
    Operator,
    OperatorKind,
    Role,
    Setting,
    Tensor,
    Term,
    antisymmetric_identities,
    dimension_symbol,
    symbol,
    symmetric_identities,
)
from tensorideals.geometry.survey import curvature_identities

t, r, theta, phi, v, x, y, z = sympy.symbols("t r theta phi v x y z")
M, Q, a, k, L = sympy.symbols("M Q a k L")
scale, mass, Phi = Function("s")(t), Function("m"), Function("Phi")(r)

_OPERATORS = {",": "partial", ";": "nabla"}


def factor(text):
    """`R_Abc0;d`: a capital is an upper index, a numeral fixed, and `^0` fixed and up."""
    name, _, scripts = text.partition("_")
    indices, derivatives, operator, up = [], [], None, False
    for letter in scripts:
        if letter in _OPERATORS:
            operator = _OPERATORS[letter]
        elif letter != "^":
            family = "space" if letter in "ijIJ" else ""
            index = Index(letter.lower(), up or letter.isupper(), family, letter.isdigit())
            if operator:
                derivatives.insert(0, Derivative(operator, index))
            else:
                indices.append(index)
        up = letter == "^"
    return Factor(name, tuple(indices), tuple(derivatives))


def term(text, coefficient=1):
    return (Term(Fraction(1) * coefficient, tuple(map(factor, text.split()))),)


def gravity(sign=1, minus_signs=1, rank=4):
    def defined(head, value, identities=()):
        name, slots, _ = factor(head)
        return Tensor(name, len(slots), identities, definition=Definition(slots, value))

    n, pair = dimension_symbol(""), symmetric_identities(2, (0, 1))
    weyl = term("R_abcd")
    for text, weight in {"g_ac P_bd": -1, "g_ad P_bc": 1, "g_bc P_ad": 1, "g_bd P_ac": -1}.items():
        weyl += term(text, weight)
    tensors = (
        Tensor("g", 2, pair, role=Role.METRIC),
        Tensor("delta", 2, pair, role=Role.KRONECKER),
        Tensor("eps", rank, antisymmetric_identities(rank, range(rank)), role=Role.EPSILON),
        defined("R_ab", term("R_Cacb"), pair),
        defined("R", term("R_Aa")),
        defined("G_ab", term("R_ab") + term("g_ab", -symbol("R") / 2), pair),
        defined("P_ab", term("R_ab", 1 / (n - 2)) + term("R g_ab", -1 / (n - 2) / (n - 1) / 2)),
        defined("C_abcd", weyl, curvature_identities(0)),
    )
    operators = (
        Operator("partial", OperatorKind.PARTIAL),
        Operator("nabla", OperatorKind.LEVI_CIVITA, "g", "R", sign, "Gamma"),
    )
    return Setting(tensors, (Family(minus_signs=minus_signs),), operators)


def spherical(time, radial, cross=0, radius=r, first=t):
    metric = diag(time, radial, radius**2, radius**2 * sin(theta) ** 2)
    metric[0, 1] = metric[1, 0] = cross
    return (first, r, theta, phi), metric


def rotating(charge):
    sigma, delta = r**2 + a**2 * cos(theta) ** 2, r**2 - 2 * M * r + a**2 + charge**2
    time, angle = Matrix([1, 0, 0, -a * sin(theta) ** 2]), Matrix([-a, 0, 0, r**2 + a**2])
    metric = (sin(theta) ** 2 * angle * angle.T - delta * time * time.T) / sigma
    return (t, r, theta, phi), metric + diag(0, sigma / delta, sigma, 0)


_f, _charged, _half = 1 - 2 * M / r, 1 - 2 * M / r + Q**2 / r**2, M / (2 * r)
METRICS = {
    "schwarzschild": spherical(-_f, 1 / _f),
    "eddington": spherical(-_f, 0, 1, first=v),
    "painleve": spherical(-_f, 1, sqrt(2 * M / r)),
    "isotropic": spherical(
        -(((1 - _half) / (1 + _half)) ** 2), (1 + _half) ** 4, radius=r * (1 + _half) ** 2
    ),
    "reissner": spherical(-_charged, 1 / _charged),
    "kerr": rotating(0),
    "kerr-newman": rotating(Q),
    "flrw": spherical(-1, scale**2 / (1 - k * r**2), radius=scale * r),
    "vaidya": spherical(-1 + 2 * mass(v) / r, 0, 1, first=v),
    "star": spherical(-exp(2 * Phi), 1 / (1 - 2 * mass(r) / r)),
    "anti-de-sitter": ((t, x, y, v, z), diag(-1, 1, 1, 1, 1) * L**2 / z**2),
    "sphere": ((theta, phi), diag(r**2, r**2 * sin(theta) ** 2)),
}

_NUMBERS = {r: 18, M: 4, Q: 3, a: 5, k: Rational(1, 7), L: 11, z: 13, t: 2, v: 17}
_FUNCTIONS = {sin(theta): Rational(3, 5), cos(theta): Rational(4, 5), exp(Phi): Rational(7, 3)}
for _number, _function in enumerate([scale, mass(v), mass(r), Phi]):
    for _order in range(3):
        _FUNCTIONS[_function.diff(_function.args[0], _order)] = Rational(
            23 + _order**2, 3 + _number
        )


def at_the_point(expression):
    """A rational number. Each free function and derivative has a value of its own."""
    return expression.subs(exp(Phi), _FUNCTIONS[exp(Phi)]).xreplace(_FUNCTIONS).xreplace(_NUMBERS)


def oracle(coordinates, metric):
    """The metric, Christoffel symbols and Riemann tensor at the point, by the textbook formulas."""
    span = range(len(coordinates))
    first = [metric.diff(each) for each in coordinates]
    second = [[at_the_point(each.diff(by)) for by in coordinates] for each in first]
    first, metric = [at_the_point(each) for each in first], at_the_point(metric)
    inverse = metric.inv()
    inverse_slopes = [-inverse * each * inverse for each in first]

    def symbol_from(inverse, slopes, i, j, m):
        terms = (
            inverse[i, e] * (slopes[j][e, m] + slopes[m][e, j] - slopes[e][j, m]) for e in span
        )
        return sum(terms) / 2

    gamma = {at: symbol_from(inverse, first, *at) for at in product(span, repeat=3)}
    halves = {
        (i, j, m, n): symbol_from(inverse_slopes[m], first, i, j, n)
        + symbol_from(inverse, second[m], i, j, n)
        + sum(gamma[i, m, e] * gamma[e, j, n] for e in span)
        for i, j, m, n in product(span, repeat=4)
    }
    riemann = {(i, j, m, n): halves[i, j, m, n] - halves[i, j, n, m] for i, j, m, n in halves}
    return metric, gamma, riemann
