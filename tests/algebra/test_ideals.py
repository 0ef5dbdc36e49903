"""(L) and (R) on products of matrix rings and on the group ring, checked by ranks."""

import random
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq_mat

from support.group_ring import random_element, riemann_identities
from tensorideals.algebra import ideals
from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform
from tensorideals.algebra.group_ring import collect, multiply
from tensorideals.algebra.ideals import (
    algorithm_l,
    left_ideal_intersection,
    left_ideal_sum,
    minimal_left_ideal,
    right_ideal_intersection,
    right_ideal_sum,
    solve_sandwich,
)
from tensorideals.algebra.products import primitive_idempotents
from tensorideals.algebra.tableaux import set_sum
from tensorideals.budget import Budget
from tensorideals.symmetry import symmetry_class

SIZES = {"first": 1, "second": 4, "third": 6}


def random_matrix(generator, size, rank):
    def entries():
        return [generator.choice([0, 0, 1, -1, 2]) for _ in range(size * rank)]

    return fmpq_mat(size, rank, entries()) * fmpq_mat(rank, size, entries())


def random_generators(seed, low, high):
    generator = random.Random(seed)
    return [
        {
            name: random_matrix(generator, size, max(1, round(size * generator.uniform(low, high))))
            for name, size in SIZES.items()
        }
        for _ in range(2)
    ]


def joint_rank(*matrices):
    return fmpq_mat([row for matrix in matrices for row in matrix.tolist()]).rank()


def assert_split_into_orthogonal_primitives(ideal):
    parts = [primitive.matrix() for primitive in ideal.primitives]
    assert sum(parts[1:], parts[0]) == ideal.idempotent
    assert all(part.rank() == 1 for part in parts)
    for (i, left), (j, right) in product(enumerate(parts), repeat=2):
        assert left * right == (left if i == j else 0 * left)


def mirrored(generators):
    return [{name: block.transpose() for name, block in one.items()} for one in generators]


@pytest.mark.parametrize("seed", range(25))
def test_sums_of_ideals(seed):
    generators = random_generators(seed, 0.1, 0.6)
    left, right = left_ideal_sum(generators), right_ideal_sum(mirrored(generators))
    for name in SIZES:
        blocks = [generator[name] for generator in generators]
        if not joint_rank(*blocks):
            assert name not in left
            continue
        assert_split_into_orthogonal_primitives(left[name])
        assert_split_into_orthogonal_primitives(right[name])
        assert len(left[name].primitives) == len(right[name].primitives) == joint_rank(*blocks)
        for block in blocks:
            assert block * left[name].idempotent == block
            assert right[name].idempotent * block.transpose() == block.transpose()


@pytest.mark.parametrize("seed", range(25))
def test_intersections_of_ideals(seed):
    generators = random_generators(seed, 0.5, 1)
    left = left_ideal_intersection(generators)
    right = right_ideal_intersection(mirrored(generators))
    for name in SIZES:
        first, second = (generator[name] for generator in generators)
        expected = first.rank() + second.rank() - joint_rank(first, second)
        if not expected:
            assert name not in left
            continue
        for ideal in (left[name], right[name].transpose()):
            assert_split_into_orthogonal_primitives(ideal)
            assert len(ideal.primitives) == expected
            assert joint_rank(first, ideal.idempotent) == first.rank()
            assert joint_rank(second, ideal.idempotent) == second.rank()


def test_proposition_4_1_and_the_fast_solution():
    column, row = fmpq_mat([[0], [2], [1]]), fmpq_mat([[3, 1, -1]])
    e, a = column * row, fmpq_mat([[0, 1, 2], [0, 4, 1], [0, 5, 5]])
    x = solve_sandwich(row * a) * fmpq_mat([[0, 0, 1]])
    assert e * a * x * e == e
    generator = minimal_left_ideal(row * a).matrix()
    assert generator == x * e * a == generator * generator
    assert e * a * generator == e * a


def test_a_known_multiplicity_stops_the_run_early():
    matrix = random_matrix(random.Random(3), 12, 2)
    blind, informed = Budget(), Budget()
    assert algorithm_l(12, [matrix], blind) == algorithm_l(12, [matrix], informed, 2)
    assert informed.spent < blind.spent


def test_a_left_ideal_of_the_group_ring_is_split_in_the_group_ring():
    element = multiply(random_element(random.Random(4), 4, 3), set_sum([[0, 2]], 4))
    parts = [
        inverse_fourier_transform({shape: primitive.matrix()})
        for shape, ideal in left_ideal_sum([fourier_transform(element)]).items()
        for primitive in ideal.primitives
    ]
    assert len(parts) > 2
    for (i, left), (j, right) in product(enumerate(parts), repeat=2):
        assert multiply(left, right) == (left if i == j else {})
    total = collect(term for part in parts for term in part.items())
    assert multiply(element, total) == element
    assert multiply(total, set_sum([[0, 2]], 4)) == {p: Fraction(2) * c for p, c in total.items()}


def test_a_multi_term_class_comes_from_the_algorithms(monkeypatch):
    calls = []
    original = ideals.orthogonalize
    monkeypatch.setattr(ideals, "orthogonalize", lambda *both: calls.append(1) or original(*both))
    not_yet_cached = (*riemann_identities(), (), (), ())
    assert symmetry_class(4, not_yet_cached).dimension == 2
    assert calls


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match="not idempotent"):
        primitive_idempotents(set_sum([[0, 1]], 2))
    with pytest.raises(ValueError, match="at least one ideal"):
        left_ideal_intersection([])
