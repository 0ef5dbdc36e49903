from fractions import Fraction
from random import Random

import pytest

from support import explicit
from support.calculus import relativity
from support.random_sums import random_monomial, random_setting
from support.shorthand import RIEMANN, WEYL, antisymmetric, factor, index, monomial, setting, spell
from tensorideals.bases import basis
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Derivative, Factor, Index, Term
from tensorideals.setting import Commutation, Tensor


@pytest.mark.parametrize(
    ("name", "dimension", "free", "counts"),
    [
        ("R", None, "", [1, 3, 8, 26, 90]),
        ("R", 3, "", [1, 2, 3, 4, 5]),
        ("R", 4, "", [1, 3, 6, 13, 24]),
        ("C", None, "", [0, 1, 2, 7, 19]),
        ("C", 4, "", [0, 1, 1, 2, 2]),
        ("R", None, "ab", [1, 4, 18, 94]),
        ("R", None, "abcd", [2, 19, 143]),
    ],
)
def test_the_known_numbers_of_curvature_monomials(name, dimension, free, counts):
    known = setting(RIEMANN, WEYL, dimension=dimension)
    outer = [index(letter) for letter in free]
    for degree, count in enumerate(counts, 1):
        assert len(basis([factor(f"{name}_abcd")] * degree, known, outer)) == count


@pytest.mark.parametrize(
    ("orders", "count"),
    [((2,), 1), ((4,), 1), ((0, 2), 4), ((1, 1), 4), ((0, 4), 4), ((1, 3), 5), ((0, 1, 1), 27)],
)
def test_the_known_numbers_of_scalars_with_derivatives(orders, count):
    derivative = Derivative("D", index("e"))
    factors = [factor("R_abcd")._replace(derivatives=(derivative,) * order) for order in orders]
    assert len(basis(factors, relativity())) == count


def test_traces_come_first_and_have_their_names():
    found = basis(monomial("R_abcd R_efgh"), relativity())
    assert spell(found) == "R R + R_pq R^pq + R_pqrs R^pqrs"


@pytest.mark.parametrize(
    ("text", "free", "expected"),
    [
        ("F_ab u_c", "", "0"),
        ("F_ab", "abcd", "0"),
        ("F_ab F_cd", "aA", "0"),
        ("F_aA F_bB", "ab", "F_ap F_b^p"),
        ("psi_a psi_b", "", "0"),
        ("psi_a psi_b", "ab", "psi_a psi_b"),
        ("X_a u_b", "", "u^p X_p"),
        ("", "", ""),
    ],
)
def test_families_parity_and_heights(text, free, expected):
    odd = Tensor("psi", 1, commutation=Commutation.ANTICOMMUTING)
    known = setting(antisymmetric("F"), Tensor("u", 1), odd)
    found = basis(monomial(text), known, [index(letter) for letter in free])
    assert (spell(found) if text else len(found)) == (expected or 1)


@pytest.mark.parametrize("dimension", [None, 2])
@pytest.mark.parametrize("seed", range(12))
def test_a_basis_is_independent_and_spans_random_contractions(seed, dimension):
    random = Random(seed)
    known = random_setting(random, dimension)
    kinds = [(each.name, each.rank) for each in random.choices(known.tensors, k=3)]
    while sum(rank for _, rank in kinds) > 7:
        kinds.pop()
    free = [Index("a")] * (sum(rank for _, rank in kinds) % 2)
    found = basis([Factor(name, (Index("i"),) * rank) for name, rank in kinds], known, free)
    others = [Term(Fraction(1), random_monomial(random, kinds, free)) for _ in range(5)]
    assert explicit.rank([(term,) for term in found], known, 4) == len(found)
    assert explicit.rank([(term,) for term in (*found, *others)], known, 4) == len(found)


def test_progress_rises_to_its_total():
    calls = []
    basis(monomial("R_abcd R_efgh"), setting(RIEMANN), progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[0][0] == 0 and calls[-1][0] == calls[-1][1] > 1


def test_bad_requests_name_their_cause():
    with pytest.raises(ValueError, match="must differ"):
        basis(monomial("R_abcd"), setting(RIEMANN), [index("a"), index("a")])
    with pytest.raises(LimitError, match="100,000 steps"):
        basis([factor("R_abcd")] * 20, setting(RIEMANN), budget=Budget(100_000))
