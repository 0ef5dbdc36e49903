"""Symmetry classes against the null space of their identities in the regular representation."""

import random
import subprocess
import sys
from fractions import Fraction
from itertools import permutations
from math import comb, factorial

import pytest
from flint import fmpz_mat

from support.group_ring import cyclic_identity, random_identities, riemann_identities
from tensorideals.algebra import annihilators
from tensorideals.algebra.characters import irreducibles
from tensorideals.algebra.group_ring import adjoint, collect, multiply
from tensorideals.algebra.partitions import irreducible_dimension, partitions
from tensorideals.algebra.permutations import compose, identity, parity, transposition
from tensorideals.algebra.slot_groups import SlotGroup
from tensorideals.algebra.tableaux import young_symmetrizer
from tensorideals.budget import Budget, LimitError
from tensorideals.symmetry import (
    antisymmetric_identities,
    symmetric_identities,
    symmetry_class,
    young_identities,
)


def solution_count(rank, identities):
    """The number of independent T[p], found from every renaming of every identity."""
    column = {permutation: place for place, permutation in enumerate(permutations(range(rank)))}
    rows = [[0] * len(column)]
    for terms in identities:
        for renaming in column:
            rows.append([0] * len(column))
            for permutation, value in terms:
                rows[-1][column[compose(renaming, permutation)]] += int(value)
    return len(column) - fmpz_mat(rows).rank()


def random_class(seed):
    generator = random.Random(seed)
    rank = generator.choice([2, 3, 4, 4, 4, 5])
    identities = random_identities(generator, rank)
    return rank, identities, symmetry_class(rank, identities)


@pytest.mark.parametrize("seed", range(80))
def test_the_projector_is_the_orthogonal_projection_onto_the_solutions(seed):
    rank, identities, found = random_class(seed)
    projector = dict(found.projector)
    assert found.dimension == solution_count(rank, identities)
    assert found.vanishes == (found.dimension == 0)
    assert projector.get(identity(rank), 0) * factorial(rank) == found.dimension
    assert adjoint(projector) == projector
    assert multiply(projector, projector) == projector
    assert not any(multiply(collect(terms), projector) for terms in identities)
    sizes = [irreducible_dimension(shape) * count for shape, count in found.multiplicities.items()]
    assert sum(sizes) == found.dimension
    assert found.multiplicities == irreducibles(found.characteristic, Budget())


@pytest.mark.parametrize("seed", range(80, 160))
def test_the_generators_give_every_signed_symmetry(seed):
    rank, _, found = random_class(seed)
    if found.vanishes:
        assert not found.projector
        return
    projector = dict(found.projector)
    expected = {
        (permutation, sign)
        for permutation, value in projector.items()
        for sign in (1, -1)
        if value == sign * projector[identity(rank)]
        and multiply({permutation: Fraction(sign)}, projector) == projector
    }
    assert set(SlotGroup(rank, found.generators, Budget()).elements()) == expected
    assert found.group.order == len(expected)
    assert found.mono_term == (len(expected) == len(projector) == factorial(rank) / found.dimension)


@pytest.mark.parametrize("seed", range(160, 190))
def test_single_coefficients_agree_with_the_inverse_transform(seed, monkeypatch):
    rank, identities, tabulated = random_class(seed)
    expected = dict(tabulated.projector)
    monkeypatch.setattr(annihilators, "_SMALL_RANK", 0)
    monkeypatch.setattr(annihilators, "_LARGEST_TRANSFORMED_RANK", 0)
    untabulated = symmetry_class(rank, (*identities, ()))
    assert dict(untabulated.projector) == expected
    assert untabulated.group.order == tabulated.group.order


def test_three_identities_give_the_curvature_class_and_imply_pair_exchange():
    riemann = symmetry_class(4, riemann_identities())
    assert riemann.multiplicities == {(2, 2): 1}
    assert not riemann.mono_term
    assert riemann.group.sign_of((2, 3, 0, 1)) == 1
    assert [riemann.component_count(dimension) for dimension in (2, 3, 4, 5)] == [1, 6, 20, 50]


@pytest.mark.parametrize("shape", [shape for size in range(1, 8) for shape in partitions(size)])
def test_young_identities_give_one_irreducible(shape):
    slots = random.Random(str(shape)).sample(range(sum(shape)), sum(shape))
    rows = [[slots.pop() for _ in range(length)] for length in shape]
    identities = young_identities(rows)
    assert symmetry_class(sum(shape), identities).multiplicities == {shape: 1}
    if sum(shape) <= 5:
        assert not any(multiply(dict(terms), young_symmetrizer(rows)) for terms in identities)


@pytest.mark.parametrize("order", [1, 2, 4, 6, 9])
def test_both_bianchi_identities_leave_one_shape_for_any_number_of_derivatives(order):
    rank = 4 + order
    identities = (
        *riemann_identities(rank),
        cyclic_identity(rank, 2, 3, 4),
        *symmetric_identities(rank, range(4, rank)),
    )
    found = symmetry_class(rank, identities)
    assert found.multiplicities == {(order + 2, 2): 1}
    assert found.group.order == 8 * factorial(order)
    assert found.projector[identity(rank)] == Fraction(found.dimension, factorial(rank))
    some = tuple(random.Random(order).sample(range(rank), rank))
    for terms in identities:
        assert not sum(c * found.projector.get(compose(some, p), 0) for p, c in terms)


def test_slots_that_no_identity_links_do_not_count_against_the_limit():
    identities = (cyclic_identity(14, 2, 7, 11), *antisymmetric_identities(14, [0, 1, 3, 4, 5, 6]))
    found = symmetry_class(14, identities)
    assert found.dimension == factorial(14) // 720 * 2 // 3
    assert found.projector[transposition(14, 0, 5)] == -Fraction(2, 3) / 720
    assert transposition(14, 0, 2) not in found.projector
    assert sum(value**2 for value in found.projector.values()) == found.projector[identity(14)]


def test_a_long_identity_that_says_only_what_swaps_say_is_mono_term():
    symmetrised = tuple((permutation, Fraction(1, 24)) for permutation in permutations(range(4)))
    found = symmetry_class(4, (((identity(4), Fraction(-1)), *symmetrised),))
    assert found.mono_term
    assert found.blocks == (((0, 1, 2, 3), 1),)


def test_large_mono_term_classes_are_never_tabulated():
    form = symmetry_class(20, antisymmetric_identities(20, range(20)))
    assert form.component_count(26) == comb(26, 20)
    assert form.projector[transposition(20, 3, 17)] == Fraction(-1, factorial(20))
    assert symmetry_class(10).component_count(3) == 3**10
    with pytest.raises(LimitError, match="more than 500,000 terms"):
        list(form.projector)


def test_mono_term_classes_load_no_heavy_library():
    script = (
        "import sys; from tensorideals.symmetry import *;"
        "form = symmetry_class(5, antisymmetric_identities(5, range(5)));"
        "form.projector, form.multiplicities;"
        "sys.exit(bool({'flint', 'sympy', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_limits_are_named():
    chain = tuple(cyclic_identity(9, slot, slot + 1, slot + 2) for slot in (0, 2, 4, 6))
    with pytest.raises(LimitError, match="link 9 slots"):
        symmetry_class(9, chain)
    wide = (cyclic_identity(12, *range(6, 12)), *antisymmetric_identities(12, range(7)))
    with pytest.raises(LimitError, match="tensor of rank 12 need more than 5,000,000 steps"):
        symmetry_class(12, wide)
    with pytest.raises(LimitError, match="more than 64 indices"):
        symmetry_class(65)


def test_a_vanishing_antisymmetrisation_removes_just_one_shape():
    alternating = tuple((one, Fraction(parity(one))) for one in permutations(range(7)))
    found = symmetry_class(7, (alternating,))
    assert found.dimension == factorial(7) - 1
    assert found.projector[transposition(7, 1, 4)] == Fraction(1, factorial(7))


def test_long_coefficients_are_charged_for():
    def steps(number):
        orders = [(0, 1, 2, 3, 4), (1, 2, 0, 4, 3), (4, 0, 2, 1, 3)]
        element = dict(zip(orders, map(Fraction, [number, 1, -number - 1]), strict=True))
        budget = Budget()
        annihilators.AnnihilatedIdeal(SlotGroup(5, [], budget), [element], budget)
        return budget.spent

    assert steps(10**60) > 2 * steps(2)


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match="not a permutation of 2 slots"):
        symmetry_class(2, ((((1, 2), Fraction(1)),),))
    with pytest.raises(ValueError, match="longer than the row above"):
        young_identities([[0], [1, 2]])
    with pytest.raises(ValueError, match="not distinct slots"):
        symmetric_identities(3, [0, 0])
