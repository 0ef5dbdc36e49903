"""The conventions of Lemma 2.2 on explicit tensors, and Young symmetrizers."""

import random
from fractions import Fraction
from functools import reduce
from itertools import permutations, product

import pytest

from support.group_ring import random_element, random_permutation
from tensorideals.algebra.fourier import fourier_transform
from tensorideals.algebra.group_ring import adjoint, collect, multiply
from tensorideals.algebra.partitions import partitions
from tensorideals.algebra.permutations import (
    adjacent_word,
    compose,
    identity,
    parity,
    transposition,
)
from tensorideals.algebra.tableaux import young_symmetrizer

RANK = 4


def permuted(permutation, values):
    return tuple(values[point] for point in permutation)


def applied(element, tensor):
    return {
        values: sum(c * tensor[permuted(p, values)] for p, c in element.items())
        for values in tensor
    }


def as_element(tensor, values):
    return collect((p, Fraction(tensor[permuted(p, values)])) for p in permutations(range(RANK)))


@pytest.mark.parametrize("seed", range(8))
def test_lemma_2_2(seed):
    generator = random.Random(seed)
    tensor = {values: generator.randint(1, 999) for values in product(range(4), repeat=RANK)}
    values = random_permutation(generator, RANK) if seed % 2 else generator.choice(list(tensor))
    p, q = random_permutation(generator, RANK), random_permutation(generator, RANK)
    element = random_element(generator, RANK, 5)
    whole = as_element(tensor, values)

    assert whole[compose(p, q)] == as_element(applied({q: 1}, tensor), values)[p]
    assert whole[compose(p, q)] == as_element(tensor, permuted(p, values))[q]
    assert permuted(q, permuted(p, values)) == permuted(compose(p, q), values)
    assert as_element(applied(element, tensor), values) == multiply(whole, adjoint(element))
    assert whole == multiply({p: Fraction(1)}, as_element(tensor, permuted(p, values)))


def test_adjacent_words_spell_their_permutation():
    for permutation in permutations(range(5)):
        word = adjacent_word(permutation)
        swaps = [transposition(5, place, place + 1) for place in reversed(word)]
        assert reduce(compose, swaps, identity(5)) == permutation
        assert (-1) ** len(word) == parity(permutation)


@pytest.mark.parametrize("shape", list(partitions(5)))
def test_a_young_symmetrizer_is_a_primitive_idempotent_of_its_shape(shape):
    slots = iter(random_permutation(random.Random(1), 5))
    symmetrizer = young_symmetrizer([[next(slots) for _ in range(length)] for length in shape])
    assert multiply(symmetrizer, symmetrizer) == symmetrizer
    spectrum = fourier_transform(symmetrizer)
    assert {found: block.rank() for found, block in spectrum.items()} == {shape: 1}
