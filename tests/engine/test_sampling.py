from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import flint
import pytest

from support import explicit
from support.random_sums import random_monomial, random_setting, random_sum
from support.shorthand import (
    METRIC,
    RIEMANN,
    WEYL,
    antisymmetric,
    epsilon,
    polynomial,
    setting,
    symmetric,
    terms_of,
)
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index, Term
from tensorideals.polynomials import scale
from tensorideals.relations import find_relations, is_zero
from tensorideals.sampling import lifting, programs
from tensorideals.scalars import symbol
from tensorideals.setting import Commutation, Family, Tensor

FORMULA_STEPS = 1_500_000

TENSORS = (
    RIEMANN,
    WEYL,
    METRIC,
    Tensor("M", 2),
    Tensor("u", 1),
    symmetric("h", conditions=(polynomial("h_a^a"),)),
    antisymmetric("F"),
    Tensor("psi", 1, commutation=Commutation.ANTICOMMUTING),
)
GAUSS_BONNET = "R_abcd R^abcd - 4 R^c_acb R_d^adb + R^ab_ab R^cd_cd"

# Each sum, with the highest dimension in which it vanishes.
IDENTITIES = [
    (GAUSS_BONNET, 3),
    ("R^c_acb - 1/2 g_ab R^cd_cd", 2),
    ("C_abcd", 3),
    ("4 C_acde C_b^cde - g_ab C_cdef C^cdef", 4),
    ("C_pqrs C^pq_tu C^r_v^t_w C^svuw", 4),
    (
        "4 C_pqrs C^p_t^r_u C^t_v^q_w C^uvsw + C_pqrs C^pqrs C_tuvw C^tuvw"
        " - 6 C_pqrs C^pqr_t C_uvw^s C^uvwt + C_pqrs C^pq_tu C^tu_vw C^rsvw",
        5,
    ),
    (
        "6 C_acbd C^c_efg C^defg - 6 C_acde C_b^c_fg C^defg + 12 C_acde C_bf^d_g C^cfeg"
        " + g_ab C_cdef C^ef_gh C^ghcd - 2 g_ab C_cedf C^e_g^f_h C^gchd",
        6,
    ),
    ("2 M_ac M^c_b - 2 M_c^c M_ab + g_ab M_c^c M_d^d - g_ab M_cd M^dc", 2),
    ("2 h_ab h^bc h_cd h^da - h_ab h^ab h_cd h^cd", 3),
    ("F_ab F_cd + F_ac F_db + F_ad F_bc", 3),
    ("psi_a psi_b psi_c", 2),
    ("X_a Y_b - X_b Y_a", 1),
    ("F_01 u_2 + F_12 u_0 + F_20 u_1", 2),
]


@pytest.mark.parametrize(("text", "highest"), IDENTITIES)
def test_an_identity_holds_up_to_its_dimension(text, highest):
    for dimension in (highest, highest + 1, None):
        known = setting(*TENSORS, dimension=dimension)
        assert is_zero(polynomial(text), known, Budget(FORMULA_STEPS)) == (dimension == highest)


def test_a_sampled_relation_says_so():
    terms = terms_of(f"{GAUSS_BONNET} + R_abcd R^acbd")
    found = find_relations(terms, setting(RIEMANN, dimension=3))
    assert found.dependent == {2: ((0, -1), (1, -1)), 3: ((0, Fraction(1, 2)),)}
    assert (found.dimensional, found.exact) == ({2}, False)
    assert find_relations(terms, setting(RIEMANN, dimension=4)).exact


def test_the_trace_of_the_metric_is_dimensional_but_exact():
    terms = terms_of("u_c + g_ab g^ab u_c - g_cb u^b")
    found = find_relations([terms[0] + terms[1], terms[2]], setting(*TENSORS, dimension=4))
    assert found.dependent == {1: ((0, Fraction(-1, 5)),)}
    assert (found.dimensional, found.exact) == ({1}, True)


def test_symbolic_coefficients():
    terms = terms_of("{x} R_abcd R^abcd + R^c_acb R_d^adb + {y} R^ab_ab R^cd_cd")
    found = find_relations([terms[0] + terms[1], terms[1], terms[2]], setting(RIEMANN, dimension=3))
    x, y = symbol("x"), symbol("y")
    assert found.dependent == {2: ((0, -y / x), (1, 4 * y + y / x))}


@pytest.mark.parametrize("minus_signs", [0, 1])
def test_epsilon_agrees_with_explicit_tensors(minus_signs):
    known = setting(*TENSORS, epsilon(3), dimension=3, minus_signs=minus_signs)
    random = Random(minus_signs)
    free = [Index("a")]
    monomials = [random_monomial(random, [("eps", 3), ("M", 2), ("M", 2)], free) for _ in range(25)]
    monomials += [
        random_monomial(random, [("eps", 3)] * 2 + [("u", 1), ("M", 2)], free) for _ in range(9)
    ]
    assert_relations_hold([(Term(Fraction(1), factors),) for factors in monomials], known)


@pytest.mark.parametrize(
    "conditions",
    [["K_a^a_b"], ["K_a^a_b", "K_ab^a"], ["K_a^a_b - 2 K_ba^a"]],
    ids=["one trace", "two traces", "traces in proportion"],
)
def test_trace_conditions_agree_with_explicit_tensors(conditions):
    known = setting(Tensor("K", 3, conditions=tuple(map(polynomial, conditions))), dimension=2)
    random = Random(0)
    monomials = [random_monomial(random, [("K", 3)] * 2) for _ in range(25)]
    assert_relations_hold([(Term(Fraction(1), factors),) for factors in monomials], known)


def test_each_family_has_its_own_dimension():
    text = "F_AB F_CD + F_AC F_DB + F_AD F_BC"
    known = setting(*TENSORS, dimension=4, families=[Family("capital", 3)])
    assert is_zero(polynomial(text), known)
    assert not is_zero(polynomial(text.replace("D", "d")), known)
    assert not is_zero(polynomial("F_ab F_cd + F_ac F_db + F_ad F_bc"), known)


def test_spinor_heights_stay_unrelated():
    known = setting(*TENSORS, families=[Family("capital", 2, spinor=True)])
    assert is_zero(polynomial("F_AB u_C + F_BC u_A + F_CA u_B"), known)
    assert not is_zero(polynomial("psi_A psi_B psi^C"), known)


def assert_relations_hold(polynomials, known):
    found = find_relations(polynomials, known)
    kept = [polynomials[at] for at in found.independent]
    assert explicit.rank(kept, known) == len(kept)
    for at, parts in found.dependent.items():
        combination = [term for other, value in parts for term in scale(polynomials[other], value)]
        assert explicit.are_equal(polynomials[at], combination, known)


@pytest.mark.parametrize("seed", range(8))
def test_random_sums_agree_with_explicit_tensors(seed):
    random = Random(seed)
    for _ in range(8):
        known = random_setting(random, dimension=random.choice([1, 2, 2, 3]))
        assert_relations_hold([(term,) for term in random_sum(random, known, length=9)], known)


@pytest.mark.parametrize("size", [2, 3])
def test_the_standard_identity_of_matrices(size):
    standard = tuple(
        Term(
            Fraction(explicit.parity(order)),
            tuple(
                Factor(f"M{k}", (Index(str(at)), Index(str(at + 1), True)))
                for at, k in enumerate(order)
            ),
        )
        for order in permutations(range(2 * size))
    )
    matrices = [Tensor(f"M{k}", 2) for k in range(2 * size)]
    assert is_zero(standard, setting(*matrices, dimension=size), Budget(FORMULA_STEPS))
    assert not is_zero(standard, setting(*matrices, dimension=size + 1), Budget(FORMULA_STEPS))


def test_long_coefficients_are_lifted_through_several_primes():
    first, second, third = terms_of(GAUSS_BONNET)
    large = Fraction(3**70 + 1, 7**30)
    sums = [first + scale(second, large), second, third]
    found = find_relations(sums, setting(RIEMANN, dimension=3))
    assert found.dependent == {2: ((0, -1), (1, large - 1))}


def test_an_unlucky_first_prime_gives_no_false_relation(monkeypatch):
    unlucky = next(each for each in range(2**24, 2**25) if flint.fmpz(each).is_prime())
    primes, fair = [unlucky, unlucky], lifting._random_prime
    monkeypatch.setattr(
        lifting, "_random_prime", lambda random: primes.pop() if primes else fair(random)
    )
    almost = polynomial(GAUSS_BONNET) + polynomial(f"{unlucky} R_abcd R^abcd")
    assert not is_zero(almost, setting(RIEMANN, dimension=3))
    assert not primes


@pytest.mark.parametrize("dimension", [10, 11])
def test_high_dimensions_are_settled_in_lower_ones(dimension):
    random = Random(0)
    terms = [(Term(Fraction(1), random_monomial(random, [("R", 4)] * 6)),) for _ in range(20)]
    found = find_relations(terms, setting(RIEMANN, dimension=dimension), Budget(FORMULA_STEPS))
    assert found == find_relations(terms, setting(RIEMANN))


@pytest.mark.parametrize("dimension", [3, 4])
def test_wedging_agrees_with_a_stored_epsilon(dimension, monkeypatch):
    random = Random(dimension)
    known = setting(*TENSORS, antisymmetric("E", dimension), dimension=dimension)
    kinds = [("E", dimension), ("M", 2), ("F", 2), ("u", 1)]
    free = [Index("a"), Index("0", fixed=True), Index("b")][: dimension - 1]
    terms = [(Term(Fraction(1), random_monomial(random, kinds, free)),) for _ in range(150)]
    stored = find_relations(terms, known)
    monkeypatch.setattr(programs, "_LEAST_WEDGED_RANK", 2)
    assert stored.dimensional
    assert find_relations(terms, known) == stored


def test_two_volume_forms_may_stand_in_either_order():
    known = setting(antisymmetric("A", 6), antisymmetric("B", 6), dimension=6)
    assert is_zero(polynomial("A_abcdef B_ghijkl - B_abcdef A_ghijkl"), known)


def test_a_schouten_identity_in_eleven_dimensions():
    tensors = [antisymmetric("A", 3), antisymmetric("G", 4), epsilon(11), Tensor("M", 2)]
    known = setting(*tensors, dimension=11, minus_signs=1)
    turned = (
        "3 eps^abcdefghijk M_a^z A_zbc G_defg G_hijk + 8 eps^abcdefghijk M_d^z A_abc G_zefg G_hijk"
    )
    trace = "eps^abcdefghijk M_z^z A_abc G_defg G_hijk"
    assert is_zero(polynomial(f"{turned} - {trace}"), known, Budget(FORMULA_STEPS))
    assert not is_zero(polynomial(f"{turned} + {trace}"), known, Budget(FORMULA_STEPS))


def test_a_search_that_is_too_large_keeps_the_relations_of_every_dimension():
    term = Term(Fraction(1), random_monomial(Random(2), [("R", 4)] * 50))
    known = setting(RIEMANN, dimension=4)
    found = find_relations([(term,), (term,)], known, Budget(FORMULA_STEPS))
    assert found.dependent == {1: ((0, 1),)}
    assert "components at once" in found.limit
    with pytest.raises(LimitError, match="components at once"):
        is_zero((term,), known)


def test_a_condition_with_a_metric_is_imposed_on_the_samples():
    einstein = replace(RIEMANN, conditions=(polynomial("R^c_acb - 1/4 g_ab R^cd_cd"),))
    claim = polynomial("4 R_acde R_b^cde - g_ab R_cdef R^cdef")
    assert is_zero(claim, setting(einstein, METRIC, dimension=4))
    assert not is_zero(claim, setting(RIEMANN, METRIC, dimension=4))
