"""The shorthand for engine input, with derivatives and brackets: `D_a(2 P^b(V_b) u_c) - R_ac u^c`.

D is Levi-Civita, P partial, K a declared derivative of no known kind, and any other is undeclared.
"""

import re
from dataclasses import replace
from fractions import Fraction

from support import shorthand
from support.shorthand import CURVATURE, METRIC, RIEMANN, symmetric
from tensorideals.expressions import Derivative, Term
from tensorideals.geometry import differentiate
from tensorideals.polynomials import multiply
from tensorideals.scalars import dimension_symbol, symbol
from tensorideals.setting import Definition, Family, Operator, OperatorKind, Role, Setting, Tensor
from tensorideals.symmetry import symmetric_identities

_TOKEN = re.compile(r"[A-Za-z][_^]\w\(|[-+()]|\{[^}]*\}|[^-+()\s]+")


def read(text, setting):
    """`{n-2}` is the dimension less two, `{/n-2}` its inverse, and `{x}` a symbol."""
    tokens = [*_TOKEN.findall(text), ")"][::-1]
    return _sum(tokens, setting)


def _sum(tokens, setting):
    total, term = (), None
    while True:
        token = tokens.pop()
        if token in "+-)":
            total += term or ()
            if token == ")":
                return total
            term = (Term(Fraction(-1 if token == "-" else 1), ()),)
            continue
        value = _atom(token, tokens, setting)
        term = value if term is None else multiply(term, value)


def _atom(token, tokens, setting):
    if token == "(":
        return _sum(tokens, setting)
    if token.endswith("("):
        derivative = Derivative(token[0], shorthand.index(token[2], token[1] == "^"))
        return differentiate(_sum(tokens, setting), derivative, setting)
    if token[0].isdigit():
        return (Term(Fraction(token), ()),)
    if token[0] != "{":
        return (Term(Fraction(1), (shorthand.factor(token),)),)
    inverse, name, shift = re.fullmatch(r"\{(/?)(\w+)([-+]\d+)?\}", token).groups()
    dimension = setting.family("").dimension
    value = (
        (Fraction(dimension) if dimension else dimension_symbol(""))
        if name == "n"
        else symbol(name)
    )
    value += int(shift or 0)
    return (Term(1 / value if inverse else value, ()),)


def declare(setting, *tensors):
    keys = {(tensor.name, tensor.rank) for tensor in tensors}
    others = tuple(each for each in setting.tensors if (each.name, each.rank) not in keys)
    return replace(setting, tensors=others + tensors)


def define(setting, head, value, identities=(), conditions=()):
    factor = shorthand.factor(head)
    definition = Definition(factor.indices, read(value, setting))
    tensor = Tensor(factor.name, len(factor.indices), identities, definition=definition)
    return constrain(declare(setting, tensor), head, *conditions)


def constrain(setting, head, *conditions):
    factor = shorthand.factor(head)
    rank = len(factor.indices)
    tensor = setting.tensor(factor.name, rank) or Tensor(factor.name, rank)
    setting = declare(setting, tensor)
    stated = tuple(read(text, setting) for text in conditions)
    return declare(setting, replace(tensor, conditions=tensor.conditions + stated))


def space(*tensors, dimension=None, minus_signs=None, cartesian=False, sign=1):
    """A metric g, a delta, a curvature R, its Christoffel symbol Gamma, and the derivatives."""
    christoffel = Tensor("Gamma", 3, symmetric_identities(3, (1, 2)))
    return Setting(
        (METRIC, symmetric("delta", role=Role.KRONECKER), RIEMANN, christoffel, *tensors),
        (Family("", dimension, minus_signs, cartesian),),
        (
            Operator("D", OperatorKind.LEVI_CIVITA, "g", "R", sign, "Gamma"),
            Operator("P", OperatorKind.PARTIAL),
            Operator("K", OperatorKind.GENERAL),
        ),
    )


def relativity(*tensors, **options):
    """Also Ricci R and its trace, Einstein G, Schouten S, Weyl C, Cotton Y and Bach B."""
    setting = define(space(*tensors, **options), "R_ab", "R^c_acb", symmetric_identities(2, (0, 1)))
    setting = define(setting, "R", "R^a_a")
    setting = define(setting, "G_ab", "R_ab - 1/2 g_ab R")
    if options.get("dimension") == 2:
        return setting
    setting = define(setting, "S_ab", "{/n-2} (R_ab - 1/2 {/n-1} g_ab R)")
    weyl = "R_abcd - g_ac S_bd + g_ad S_bc + g_bc S_ad - g_bd S_ac"
    setting = define(setting, "C_abcd", weyl, CURVATURE, ["C^a_bad"])
    setting = define(setting, "Y_abc", "D_c(S_ab) - D_b(S_ac)")
    return define(setting, "B_ab", "D^c(Y_abc) + S^cd C_acbd")
