import os
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

from support import explicit
from support.calculus import read, relativity
from support.random_sums import (
    random_monomial,
    random_setting,
    random_sum,
    renamed_dummies,
    shuffled_slots,
)
from support.shorthand import METRIC, RIEMANN, WEYL, factor, index, polynomial, setting, spell
from tensorideals.bases import basis
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Index, Term
from tensorideals.forms import canonical_form, normal_form, shortest_form
from tensorideals.polynomials import scale
from tensorideals.relations import find_relations, is_zero
from tensorideals.setting import Tensor

SETTING = setting(RIEMANN, WEYL, METRIC, Tensor("u", 1))
GAMMA_SQUARES = "Gamma^a_ce Gamma^e_bd - Gamma^a_de Gamma^e_bc"
FORMS = [normal_form, canonical_form, shortest_form]


@pytest.mark.parametrize(
    ("form", "text", "expected"),
    [
        (normal_form, "R_abcd R^acbd + R_efgh R^efgh", "3 R_abcd R^acbd"),
        (normal_form, "R_abcd + R_adbc", "R_abcd + R_adbc"),
        (normal_form, "R_abcd + R_acdb + R_adbc", "0"),
        (normal_form, "0 R_abcd + R_bacd", "R_bacd"),
        (normal_form, "{x} u_a + {y} g_ab u^b", "x + y u_a"),
        (canonical_form, "R_abcd R^acbd", "1/2 R_pqrs R^pqrs"),
        (canonical_form, "R_dacb", "-1 R_abcd + R_acbd"),
        (canonical_form, "X_b u^b Y_a + C^b_abc u^c", "u^p X_p Y_a"),
        (shortest_form, "R_abcd + R_adbc", "R_acbd"),
        (shortest_form, "R_abcd + 2 R_adbc", "R_abcd + 2 R_adbc"),
        (shortest_form, "{x} R_abcd + {x} R_adbc + u_a u_b g_cd", "u_a u_b g_cd + x R_acbd"),
    ],
)
def test_examples(form, text, expected):
    assert spell(form(polynomial(text), SETTING)) == expected


def disguised(random, terms, known):
    """The same sum in another order, with other dummies, and with a zero mixed in."""
    variants = [Term(Fraction(2), shuffled_slots(random, term.factors)) for term in terms]
    zero = [*variants, *scale(normal_form(tuple(reversed(variants)), known), -1)]
    mixed = [Term(value, renamed_dummies(random, factors)) for value, factors in [*terms, *zero]]
    return tuple(random.sample(mixed, len(mixed)))


def assert_forms_are_sound(terms, known):
    for form in FORMS:
        result = form(terms, known)
        assert explicit.are_equal(terms, result, known)
        assert explicit.rank([(term,) for term in result], known) == len(result)
        assert form(result, known) == result
    assert len(shortest_form(terms, known)) <= len(normal_form(terms, known))


@pytest.mark.parametrize("dimension", [None, 2])
@pytest.mark.parametrize("seed", range(6))
def test_random_sums_keep_their_value_and_have_one_canonical_form(seed, dimension):
    random = Random(seed)
    for _ in range(4 if dimension else 8):
        known = random_setting(random, dimension)
        terms = random_sum(random, known, length=5, most_slots=6 if dimension else 10)
        assert_forms_are_sound(terms, known)
        assert canonical_form(disguised(random, terms, known), known) == canonical_form(
            terms, known
        )


def test_the_canonical_form_ignores_the_order_of_commuting_factors():
    random = Random(0)
    for _ in range(10):
        factors = random_monomial(random, [("R", 4)] * 5 + [("u", 1)] * 3, [Index("a")])
        other = renamed_dummies(random, tuple(random.sample(factors, len(factors))))
        first, second = ((Term(Fraction(1), each),) for each in (factors, other))
        assert canonical_form(first, SETTING) == canonical_form(second, SETTING)


def test_the_canonical_form_is_the_same_in_every_process():
    script = (
        "from support.shorthand import *; from tensorideals.forms import canonical_form;"
        "terms = polynomial('R_aefg R^e_hij R^fh_kl R^gik_m X^jlm');"
        "print(canonical_form(terms, setting(RIEMANN)))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parent.parent,
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("dimension", "texts"),
    [
        (None, ["G_ab", "R_ba - 1/2 g_ab R", "R^c_acb - 1/2 g_ab g^cd R_cd"]),
        (None, ["R_ab", "R^c_bca", "g^cd R_cadb"]),
        (None, ["D^a(R_ab)", "1/2 D_b(R)", "1/2 D_b(R) + D^c(G_cb)"]),
        (None, ["D_c(D_d(V_a))", "D_d(D_c(V_a)) + R_abcd V^b"]),
        (None, ["D_c(D_a(R_b^c))", "1/2 D_b(D_a(R)) + R_ac R_b^c - R_acbd R^cd"]),
        (None, ["R^a_bcd", "P_c(Gamma^a_bd) - P_d(Gamma^a_bc) + " + GAMMA_SQUARES]),
        (None, ["C_acbd V^c V^d", "C_acbd V^c V^d + G_ab - R_ab + 1/2 g_ab R"]),
        (None, ["V_a V^a V_b V^b + V_a V^a + 2", "2 + g^ab V_a V_b + V_a V^a V_b V^b"]),
        (None, ["R_abcd V^b R^acd_e + V_e", "g_ea V^a + R_abcd V^b R^acd_e"]),
        (2, ["R_ab", "1/2 g_ab R"]),
        (3, ["R_abcd R^abcd", "4 R_ab R^ab - R R"]),
        (3, ["R_abcd", "g_ac S_bd - g_ad S_bc - g_bc S_ad + g_bd S_ac"]),
        (4, ["C_abcd C^abcd", "R_abcd R^abcd - 2 R_ab R^ab + 1/3 R R"]),
        (4, ["C_acde C_b^cde", "1/4 g_ab C_cdef C^cdef"]),
    ],
)
def test_equal_sums_with_geometry_have_one_canonical_form(dimension, texts):
    known = relativity(Tensor("V", 1), dimension=dimension)
    sums = [read(text, known) for text in texts]
    (canonical,) = {canonical_form(each, known) for each in sums}
    assert is_zero(canonical + scale(sums[0], -1), known)
    assert canonical_form(canonical, known) == canonical


@pytest.mark.parametrize(
    ("form", "dimension", "text", "expected"),
    [
        (canonical_form, None, "R^c_bca", "R_ab"),
        (canonical_form, None, "D^b(R_ab)", "1/2 D_a(R)"),
        (canonical_form, None, "C_abcd C^acbd", "1/2 C_pqrs C^pqrs"),
        (canonical_form, 4, "R_abcd R^abcd - 2 R_ab R^ab + 1/3 R R", "C_pqrs C^pqrs"),
        (canonical_form, 3, "R_abcd R^abcd", "-1 R R + 4 R_pq R^pq"),
        (shortest_form, None, "D_a(R_bcde) + D_b(R_cade)", "-1 D_c(R_abde)"),
        (shortest_form, None, "D_c(D_d(V_a)) - D_d(D_c(V_a))", "R_apcd V^p"),
        (shortest_form, None, "2 R_ab - g_ab R", "2 G_ab"),
        (shortest_form, 3, "R_abcd R^abcd - 4 R_ab R^ab", "-1 R R"),
    ],
)
def test_results_stay_in_the_declared_tensors(form, dimension, text, expected):
    known = relativity(Tensor("V", 1), dimension=dimension)
    assert spell(form(read(text, known), known)) == expected


@pytest.mark.parametrize(
    ("name", "dimension", "free"), [("R", None, "ab"), ("R", 4, ""), ("C", None, ""), ("C", 5, "")]
)
def test_the_canonical_form_uses_the_terms_of_the_basis(name, dimension, free):
    known = setting(RIEMANN, WEYL, dimension=dimension)
    outer = [index(letter) for letter in free]
    listed = {term.factors for term in basis([factor(f"{name}_abcd")] * 3, known, outer)}
    random = Random(0)
    terms = tuple(
        Term(Fraction(at), random_monomial(random, [(name, 4)] * 3, outer)) for at in range(1, 60)
    )
    used = {term.factors for term in canonical_form(terms, known)}
    assert used and used <= listed


def test_the_shortest_form_is_as_short_as_an_exhaustive_search_finds():
    random = Random(1)
    for _ in range(3):
        monomials = [
            (factor(f"R_{first}"), factor(f"R^{second}"))
            for first in ("abce", "aceb", "aebc")
            for second in ("edfg", "efgd", "egdf")
        ]
        terms = tuple(
            Term(Fraction(random.choice([1, -1])), each) for each in random.sample(monomials, 5)
        )
        fewest = min(
            count
            for count in range(5)
            for chosen in combinations(monomials, count)
            if count
            in find_relations(
                [*((Term(Fraction(1), each),) for each in chosen), terms], SETTING
            ).dependent
        )
        assert len(shortest_form(terms, SETTING)) == fewest


def test_terms_that_cancel_need_no_basis():
    factors = random_monomial(Random(2), [("R", 4)] * 50)
    terms = (Term(Fraction(1), factors), Term(Fraction(-1), factors[::-1]))
    assert canonical_form(terms, SETTING, Budget(100_000)) == ()


def test_a_canonical_form_of_high_degree_needs_only_small_clusters():
    random = Random(4)
    terms = (Term(Fraction(1), random_monomial(random, [("R", 4)] * 14, [Index("a"), Index("b")])),)
    canonical = canonical_form(terms, SETTING, Budget(1_500_000))
    assert len(canonical) > 1
    assert is_zero(canonical + scale(terms, -1), SETTING)


def test_a_canonical_form_that_is_too_large_names_the_limit():
    terms = (Term(Fraction(1), random_monomial(Random(2), [("R", 4)] * 9)),)
    with pytest.raises(LimitError, match="200,000 steps"):
        canonical_form(terms, setting(RIEMANN, dimension=3), Budget(200_000))
