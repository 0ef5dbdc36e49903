"""A terse way to write the engine's input in tests: `2 R_ab^cd u^a u_c - 1/2 {x} T_0b`.

Lower-case letters are indices of the default family, capitals of the family "capital", and digits
are fixed. `{x}` is a scalar symbol.
"""

import re
from fractions import Fraction
from itertools import groupby

from tensorideals.expressions import Factor, Index, Term
from tensorideals.scalars import symbol
from tensorideals.setting import Family, Role, Setting, Tensor
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities


def index(letter, up=False):
    return Index(letter, up, "capital" if letter.isupper() else "", letter.isdigit())


def factor(word):
    name, *scripts = re.split(r"(?=[_^])", word)
    return Factor(name, tuple(index(c, script[0] == "^") for script in scripts for c in script[1:]))


def monomial(text):
    return tuple(factor(word) for word in text.split())


def polynomial(text):
    terms = []
    for sign, body in re.findall(r"([+-]?)([^+-]+)", text.strip()):
        coefficient, factors = Fraction(-1 if sign == "-" else 1), []
        for word in body.split():
            if word[0].isdigit():
                coefficient *= Fraction(word)
            elif word[0] == "{":
                coefficient *= symbol(word[1:-1])
            else:
                factors.append(factor(word))
        terms.append(Term(coefficient, tuple(factors)))
    return tuple(terms)


def terms_of(text):
    """Each term as a polynomial of its own."""
    return [(term,) for term in polynomial(text)]


def identity(text):
    """`abc + bca + cab` is the cyclic identity."""
    return tuple(
        (tuple(ord(letter) - ord("a") for letter in factors[0].name), coefficient)
        for coefficient, factors in polynomial(text)
    )


CURVATURE = tuple(map(identity, ["abcd + bacd", "abcd + abdc", "abcd + acdb + adbc"]))


def symmetric(name, rank=2, **more):
    return Tensor(name, rank, symmetric_identities(rank, range(rank)), **more)


def antisymmetric(name, rank=2, **more):
    return Tensor(name, rank, antisymmetric_identities(rank, range(rank)), **more)


def epsilon(rank):
    return antisymmetric("eps", rank, role=Role.EPSILON)


RIEMANN = Tensor("R", 4, CURVATURE)
WEYL = Tensor("C", 4, CURVATURE, conditions=(polynomial("C^a_bad"),))
METRIC = symmetric("g", role=Role.METRIC)


def setting(*tensors, dimension=None, minus_signs=None, families=()):
    return Setting(tensors, (Family("", dimension, minus_signs), *families))


def spell(polynomial):
    """The shorthand for a result, with its made-up dummy names as p, q, r and so on."""

    def letter(index):
        return chr(ord("p") + int(index.name[1:])) if index.name[0] == "#" else index.name

    def word(factor):
        runs = groupby(factor.indices, key=lambda index: "^" if index.up else "_")
        text = factor.name + "".join(mark + "".join(map(letter, run)) for mark, run in runs)
        for operator, along in reversed(factor.derivatives):
            text = f"{operator}{'^' if along.up else '_'}{letter(along)}({text})"
        return text

    terms = [
        " ".join([str(coefficient)] * (coefficient != 1) + [word(each) for each in factors])
        for coefficient, factors in polynomial
    ]
    return " + ".join(terms).replace("+ -", "- ").replace("- 1 ", "- ") or "0"
