import random
from fractions import Fraction
from itertools import permutations

import pytest
from flint import fmpq, fmpq_mat

from support.group_ring import random_element, random_permutation
from tensorideals.algebra.characters import character
from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform, represent
from tensorideals.algebra.group_ring import adjoint, multiply
from tensorideals.algebra.partitions import partitions
from tensorideals.algebra.permutations import cycles
from tensorideals.algebra.seminormal import as_columns, standard_tableaux, weight
from tensorideals.budget import LimitError


@pytest.mark.parametrize("rank", range(8))
def test_the_transform_is_a_ring_isomorphism(rank):
    generator = random.Random(rank)
    left, right = random_element(generator, rank, 9), random_element(generator, rank, 9)
    first, second = fourier_transform(left), fourier_transform(right)
    products = {shape: first[shape] * second[shape] for shape in first.keys() & second.keys()}
    assert inverse_fourier_transform(products) == multiply(left, right)
    assert inverse_fourier_transform(first) == left


@pytest.mark.parametrize("shape", list(partitions(6)))
def test_the_fast_transform_agrees_with_the_sum_term_by_term(shape):
    element = random_element(random.Random(5), 6, 40)
    assert fourier_transform(element, [shape]) == {shape: represent(element, shape)}


@pytest.mark.parametrize("shape", list(partitions(6)))
def test_the_adjoint_is_the_transpose_for_the_invariant_form(shape):
    tableaux = standard_tableaux(shape)
    form = as_columns([{tableau: weight(tableau)} for tableau in tableaux], tableaux)
    element = random_element(random.Random(2), 6, 4)
    assert form * represent(adjoint(element), shape) == represent(element, shape).transpose() * form


def test_traces_are_the_murnaghan_nakayama_characters():
    generator = random.Random(7)
    for _ in range(12):
        permutation = random_permutation(generator, 7)
        for shape, block in fourier_transform({permutation: Fraction(1)}).items():
            trace = sum((block[place, place] for place in range(block.nrows())), fmpq())
            assert trace == character(shape, tuple(map(len, cycles(permutation))))


def test_a_dense_element_of_s8_comes_back():
    generator = random.Random(8)
    element = {p: Fraction(generator.randint(1, 9)) for p in permutations(range(8))}
    assert inverse_fourier_transform(fourier_transform(element)) == element


def test_a_sparse_element_of_s9_comes_back():
    element = {(1, 0, 2, 3, 5, 4, 6, 8, 7): Fraction(2), (4, 1, 2, 0, 3, 6, 5, 8, 7): Fraction(-3)}
    assert inverse_fourier_transform(fourier_transform(element)) == element


def test_single_blocks_are_within_reach_in_s12():
    generator = random.Random(12)
    left, right = random_element(generator, 12, 3), random_element(generator, 12, 3)
    blocks = [fourier_transform(one, [(10, 2)]) for one in (left, right, multiply(left, right))]
    assert blocks[0][10, 2] * blocks[1][10, 2] == blocks[2][10, 2]


def test_bad_input_and_limits_are_named():
    with pytest.raises(ValueError, match="not a permutation of 2 slots"):
        fourier_transform({(0, 1): 1, (0, 1, 2): 1})
    with pytest.raises(ValueError, match="does not have 2 boxes"):
        fourier_transform({(0, 1): 1}, [(2, 1)])
    with pytest.raises(ValueError, match="must have 2 rows"):
        inverse_fourier_transform({(2, 1): fmpq_mat([[1]])})
    with pytest.raises(LimitError, match="more than 1,000 rows"):
        fourier_transform({tuple(range(30)): 1})
    with pytest.raises(LimitError, match="more than 10 points"):
        inverse_fourier_transform({(11,): fmpq_mat([[1]])})
