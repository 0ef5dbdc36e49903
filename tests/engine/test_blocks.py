from fractions import Fraction
from random import Random

import pytest

from support import explicit
from support.random_sums import (
    random_monomial,
    random_setting,
    random_sum,
    renamed_dummies,
    shuffled_slots,
)
from support.shorthand import RIEMANN, antisymmetric, identity, monomial, setting, symmetric
from tensorideals.blocks import coordinates, listing
from tensorideals.budget import Budget, CancelledError, LimitError
from tensorideals.expressions import Factor, Index, Term
from tensorideals.setting import Commutation, Family, Tensor

FORMULA_STEPS = 1_500_000

TENSORS = (
    RIEMANN,
    symmetric("S"),
    antisymmetric("A"),
    antisymmetric("F", 5),
    symmetric("H", 10),
    Tensor("T", 10),
    Tensor("u", 1),
    Tensor("psi", 1, commutation=Commutation.ANTICOMMUTING),
    Tensor("theta", 0, commutation=Commutation.ANTICOMMUTING),
    Tensor("gamma", 1, commutation=Commutation.ORDERED),
    Tensor("Z", 2, (identity("ab + ba"), identity("ab - ba"))),
)
SETTING = setting(*TENSORS, families=[Family("capital", spinor=True)])


def ratio(first, second, known=SETTING):
    """The second monomial as a multiple of the first, or None if it is independent."""
    before, after = coordinates([monomial(first), monomial(second)], known)
    assert before == {0: 1}
    return None if 1 in after else after.get(0, 0)


def assert_agrees_with_explicit_tensors(monomials, known, size=5):
    found = coordinates(monomials, known)
    terms = [Term(Fraction(1), factors) for factors in monomials]
    independent = [(terms[at],) for at, parts in enumerate(found) if at in parts]
    assert explicit.rank(independent, known, size) == len(independent)
    for at, parts in enumerate(found):
        assert all(other <= at for other in parts)
        combination = [Term(value, monomials[other]) for other, value in parts.items()]
        assert at in parts or explicit.are_equal([terms[at]], combination, known)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("R_abcd R^abcd", "R_abcd R^acbd", Fraction(1, 2)),
        ("R_abcd", "R_dcab", -1),
        ("R_abcd", "R_acbd", None),
        ("R_abcd", "R_abc^d", None),
        ("S_ab u^b", "u_c S^c_a", 1),
        ("S_ab u^b", "S_ab u_b", 1),
        ("u_a u^a", "u_A u^A", None),
        ("psi_a psi_b", "psi_b psi_a", -1),
        ("psi_a theta", "theta psi_a", -1),
        ("psi_a u_b", "u_b psi_a", 1),
        ("gamma_a gamma_b", "gamma_b gamma_a", None),
        ("psi_a gamma_b", "gamma_b psi_a", None),
        ("gamma_a psi_b psi_c", "gamma_a psi_c psi_b", -1),
        ("psi_a gamma_b psi_c", "psi_c gamma_b psi_a", None),
        ("S_AB u^B", "S_BA u^B", 1),
        ("S_AB u^B", "S_A^B u_B", None),
        ("A_01", "A_10", -1),
        ("A_01", "A^01", None),
        ("X_ab Y^b", "X_ac Y^c", 1),
        ("X_a Y_b", "Y_b X_a", None),
        ("X_a u_b", "u_b X_a", 1),
        ("X_a Y^a", "X^a Y_a", None),
        ("X_a u^a", "X^a u_a", None),
        ("X_a u^a", "X_a u_a", None),
        ("X_ab A^ab", "X_ba A^ab", -1),
    ],
)
def test_what_may_be_exchanged(first, second, expected):
    assert ratio(first, second) == expected


def test_heights_mean_nothing_in_a_cartesian_family():
    cartesian = setting(families=[Family("capital", cartesian=True)])
    assert ratio("X_AB Y^B", "X^A_C Y_C", cartesian) == 1


@pytest.mark.parametrize(
    "text",
    [
        "A_a^a",
        "A_00",
        "A_ab S^ab",
        "A_ab u^a u^b",
        "A_ab A^b_c A^ca",
        "S_ab psi^a psi^b",
        "psi_a psi^a",
        "theta theta",
        "psi_a u^a psi_b u^b",
        "R_abcd F^abc_ef",
        "R_abcd psi^a psi^b psi^c",
        "R_acef R^a_b^c_d R^b_ghi R^d_j^h_k R^eij_l R^fkgl",
        "Z_ab u_c",
    ],
)
def test_a_monomial_that_vanishes(text):
    assert coordinates([monomial(text)], SETTING) == [{}]


@pytest.mark.parametrize("text", ["A_A^A", "A_0^0", "A_ab psi^a psi^b", "psi_A psi^A", ""])
def test_a_monomial_that_only_seems_to_vanish(text):
    assert coordinates([monomial(text)], SETTING) == [{0: 1}]


def test_input_that_has_no_graph_is_refused():
    with pytest.raises(ValueError, match="index a stands three times"):
        coordinates([monomial("S_aa u^a")], SETTING)
    with pytest.raises(ValueError, match="index a stands in two families"):
        coordinates([(Factor("S", (Index("a"), Index("a", family="other"))),)], SETTING)


@pytest.mark.parametrize(
    "identities",
    [
        ["abcdefgh + bacdefgh", "abcdefgh + bcdaefgh", "abcdefgh - efghabcd"],
        ["abcdefgh + bacdefgh", "abcdefgh - cdabefgh", "abcdefgh - cdefghab"],
        ["abcdefgh + bcdefgha"],
        ["abcdefgh - bcdefgha", "abcdefgh - hgfedcba"],
    ],
    ids=["two forms", "four pairs", "cyclic", "dihedral"],
)
def test_mono_term_groups_of_high_rank_are_cheap(identities):
    random = Random(0)
    known = setting(Tensor("E", 8, tuple(map(identity, identities))))
    first, second = shuffled_slots(random, monomial("E_abcdefgh E^abcdefgh"), 1)
    sign, indices = 1, first.indices
    for text in random.choices(identities, k=9):
        _, (order, coefficient) = identity(text)
        sign, indices = -sign * coefficient, tuple(indices[slot] for slot in order)
    moved = renamed_dummies(random, (second, Factor("E", indices)))
    assert coordinates([(first, second), moved], known, Budget(100_000)) == [{0: 1}, {0: sign}]


@pytest.mark.parametrize("seed", range(10))
def test_random_sums_agree_with_explicit_tensors(seed):
    random = Random(seed)
    for _ in range(12):
        known = random_setting(random)
        monomials = [term.factors for term in random_sum(random, known, most_slots=10)]
        assert_agrees_with_explicit_tensors(monomials, known)


@pytest.mark.parametrize("seed", range(4))
def test_sweeping_over_automorphisms_agrees_with_listing_them(seed, monkeypatch):
    random = Random(seed)
    cases = []
    for _ in range(40):
        known = random_setting(random)
        monomials = [term.factors for term in random_sum(random, known, 8, most_slots=16)]
        cases.append((monomials, known, coordinates(monomials, known)))
    monkeypatch.setattr(listing, "MAX_LISTED", 0)
    for monomials, known, listed in cases:
        assert coordinates(monomials, known) == listed


def circulant(size, steps):
    """Each factor is contracted with those that many places further round a circle."""
    return tuple(
        Factor(
            "R",
            tuple(
                Index(f"{number} {(at - step * up) % size}", up)
                for up in (False, True)
                for number, step in enumerate(steps)
            ),
        )
        for at in range(size)
    )


@pytest.mark.parametrize(("size", "steps"), [(4, (1, 1)), (5, (1, 2)), (4, (1, 2)), (6, (1, 2))])
def test_graphs_with_many_automorphisms_agree_with_explicit_tensors(size, steps):
    random = Random(size)
    variants = [shuffled_slots(random, circulant(size, steps), 1) for _ in range(8)]
    monomials = [tuple(random.sample(factors, size)) for factors in variants]
    assert_agrees_with_explicit_tensors(monomials, SETTING, size=6)


def scrambled(random, factors):
    return renamed_dummies(random, tuple(random.sample(factors, len(factors))))


def hard_monomials(random):
    square = monomial("R_abcd R^acbd")
    return {
        "degree 50": random_monomial(random, [("R", 4)] * 50),
        "degree 100": random_monomial(random, [("R", 4)] * 100),
        "ring of 12": circulant(12, (1, 1)),
        "ring of 30": circulant(30, (1, 1)),
        "regular graph": circulant(50, (1, 7)),
        "power": tuple(
            Factor(name, tuple(each._replace(name=f"{each.name}{copy}") for each in indices))
            for copy in range(200)
            for name, indices, _ in square
        ),
        "forms": monomial("R_abcd F^abefg F^c_ehij F^d_f^hkl F_g^ij_kl"),
        "no symmetry": monomial("R_abcd T^abcdefghij T_jihgfeklmn"),
        "star": monomial("R^i_k^j_l H_abcdefghij u^a u^b u^c u^d u^e u^f u^g u^h u^k u^l"),
    }


@pytest.mark.parametrize("name", hard_monomials(Random(0)))
def test_a_cyclic_identity_is_found_in_a_hard_product_within_the_budget(name):
    random = Random(2)
    first, *others = hard_monomials(random)[name]
    a, b, c, d = first.indices
    cycle = [(Factor("R", order), *others) for order in [(a, b, c, d), (a, c, d, b), (a, d, b, c)]]
    found = coordinates([scrambled(random, each) for each in cycle], SETTING, Budget(FORMULA_STEPS))
    assert any(found)
    assert all(sum(parts.get(at, 0) for parts in found) == 0 for at in range(3))


def test_work_grows_linearly_with_the_number_of_terms():
    random = Random(0)
    monomials = [random_monomial(random, [("R", 4)] * 4) for _ in range(2_000)]
    few, many = Budget(), Budget()
    coordinates(monomials[:200], SETTING, few)
    found = coordinates(monomials, SETTING, many)
    assert sum(at in parts for at, parts in enumerate(found)) <= 26
    assert many.spent <= 12 * few.spent


def test_the_budget_stops_and_cancels_work():
    with pytest.raises(LimitError, match="1,000 steps"):
        coordinates([circulant(30, (1, 1))], SETTING, Budget(1_000))
    with pytest.raises(CancelledError):
        coordinates([circulant(4, (1, 1))], SETTING, Budget(cancelled=lambda: True))
