import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from support import explicit
from support.random_sums import random_setting, random_sum
from support.shorthand import METRIC, RIEMANN, WEYL, polynomial, setting, terms_of
from tensorideals.blocks import symbolic
from tensorideals.expressions import Term
from tensorideals.polynomials import scale
from tensorideals.relations import Relations, find_relations, is_zero
from tensorideals.scalars import symbol

SETTING = setting(RIEMANN, WEYL, METRIC)
X, Y = symbol("x"), symbol("y")


def test_the_earliest_terms_are_kept():
    found = find_relations(terms_of("R_abcd + 2 R_acdb + R_aabc + R_adbc - R_bacd"), SETTING)
    dependent = {2: (), 3: ((0, -1), (1, Fraction(-1, 2))), 4: ((0, 1),)}
    assert found == Relations((0, 1), dependent)


def test_no_polynomials_and_empty_ones():
    assert find_relations([], SETTING) == Relations((), {})
    assert is_zero((), SETTING)
    assert not is_zero(polynomial("2"), SETTING)


def test_symbols_divide():
    found = find_relations(terms_of("{x} R_abcd R^abcd + {y} R_abcd R^acbd"), SETTING)
    assert found.dependent == {1: ((0, Y / (2 * X)),)}


def test_sums_that_differ_by_a_symbol_are_independent():
    sums = [polynomial("R_abcd + {x} R_acbd"), polynomial("R_abcd + {y} R_acbd")]
    assert find_relations(sums, SETTING).independent == (0, 1)
    found = find_relations([*sums, polynomial("R_acbd")], SETTING)
    assert found.dependent == {2: ((0, 1 / (X - Y)), (1, 1 / (Y - X)))}


def test_trace_conditions_link_graphs():
    assert is_zero(polynomial("g^ac C_abcd"), SETTING)
    assert not is_zero(polynomial("g^ac R_abcd"), SETTING)


@pytest.mark.parametrize("most_unknowns", [0, symbolic._MOST_UNKNOWNS])
@pytest.mark.parametrize("seed", range(6))
def test_relations_among_symbolic_sums_hold(seed, most_unknowns, monkeypatch):
    monkeypatch.setattr(symbolic, "_MOST_UNKNOWNS", most_unknowns)
    random = Random(seed)
    known = random_setting(random)
    terms = random_sum(random, known, length=4)
    scalars = [Fraction(1), Fraction(-2), X, Y, X + 1, 1 / (X - 2)]
    sums = [
        tuple(Term(random.choice(scalars), term.factors) for term in random.sample(terms, 2))
        for _ in range(5)
    ]
    found = find_relations(sums, known)
    assert explicit.rank([sums[at] for at in found.independent], known) == len(found.independent)
    assert found.dependent
    for at, parts in found.dependent.items():
        combination = [term for other, value in parts for term in scale(sums[other], value)]
        assert explicit.are_equal(sums[at], combination, known)


@pytest.mark.parametrize(
    ("question", "allowed"),
    [
        ("terms_of('{x} A_ab u^b + {y} A_ba u^b + X_a'), setting(*plain, dimension=4)", []),
        ("terms_of('R_abcd + R_acdb + R_adbc'), setting(RIEMANN, dimension=4)", ["flint"]),
        ("[read(each, relativity()) for each in squares], relativity()", ["flint"]),
    ],
)
def test_small_sums_import_only_what_they_need(question, allowed):
    script = f"""
import sys
from support.calculus import read, relativity
from support.shorthand import *
from tensorideals.relations import find_relations
plain = antisymmetric("A"), Tensor("u", 1)
squares = "C_abcd C^abcd", "R_abcd R^abcd", "R_ab R^ab", "R R"
assert find_relations({question}).dependent
print(*[name for name in ("flint", "numpy", "sympy") if name in sys.modules])
"""
    tests = Path(__file__).parent.parent
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tests, capture_output=True, text=True, check=True
    )
    assert result.stdout.split() == allowed
