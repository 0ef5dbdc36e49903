"""The paper's direct method, its two trials, and its agreement with the blocks and the sampler."""

import random
from fractions import Fraction
from itertools import permutations

import pytest

from support.group_ring import random_identities, random_permutation, riemann_identities
from tensorideals.algebra.contractions import (
    ContractionSpace,
    contraction_ideal,
    contraction_ideal_in_dimension,
)
from tensorideals.algebra.group_ring import one
from tensorideals.algebra.permutations import compose, identity, parity
from tensorideals.algebra.products import power_idempotent, product_idempotent
from tensorideals.bases import basis
from tensorideals.budget import Budget
from tensorideals.decomposition import count_invariants
from tensorideals.expressions import Factor, Index, Term
from tensorideals.relations import find_relations
from tensorideals.setting import Commutation, Family, Setting, Tensor
from tensorideals.symmetry import symmetry_class


def random_product(generator, rank):
    """Tensors with their numbers of copies, of that rank in all."""
    powers = []
    while left := rank - sum(tensor.rank * copies for tensor, copies in powers):
        own = min(left, generator.choice([1, 2, 3, 3, 4, 4, 5]))
        identities = random_identities(generator, own) if own > 1 else ()
        if symmetry_class(own, identities).vanishes:
            continue
        commutation = generator.choice([Commutation.COMMUTING] * 2 + [Commutation.ANTICOMMUTING])
        tensor = Tensor(f"T{len(powers)}", own, identities, commutation)
        powers.append((tensor, generator.randint(1, left // own)))
    return powers


def idempotent_of(powers):
    parts, rank = [], 0
    for tensor, copies in powers:
        projector = dict(symmetry_class(tensor.rank, tensor.identities).projector)
        sign = -1 if tensor.commutation is Commutation.ANTICOMMUTING else 1
        raised = power_idempotent(projector, tensor.rank, copies, sign, Budget())
        parts.append((raised, range(rank, rank + tensor.rank * copies)))
        rank += tensor.rank * copies
    return product_idempotent(parts, rank, Budget())


def engine_identities(powers, pairs, terms, dimension=None):
    def index(place):
        return Index(f"d{place // 2}", bool(place % 2)) if place < 2 * pairs else Index(f"f{place}")

    def monomial(permutation):
        indices = map(index, permutation)
        return tuple(
            Factor(tensor.name, tuple(next(indices) for _ in range(tensor.rank)))
            for tensor, copies in powers
            for _ in range(copies)
        )

    setting = Setting(tuple(tensor for tensor, _ in powers), (Family(dimension=dimension),))
    found = find_relations([(Term(Fraction(1), monomial(term)),) for term in terms], setting)
    return {place: dict(combination) for place, combination in found.dependent.items()}


def related_terms(generator, idempotent, rank, count):
    """Terms of which many differ by a symmetry, so that there are identities to find."""
    starts = [random_permutation(generator, rank) for _ in range(count // 4)]
    moves = list(idempotent)
    return [compose(generator.choice(starts), generator.choice(moves)) for _ in range(count)]


@pytest.mark.parametrize(
    ("seed", "rank"), list(enumerate([3, 4, 4, *[5, 6, 6] * 8, 7, 7, 8, 8, 8]))
)
def test_the_block_method_finds_the_same_identities(seed, rank):
    generator = random.Random(seed)
    powers = random_product(generator, rank)
    pairs = generator.randint(max(0, rank - 5), rank // 2)
    idempotent = idempotent_of(powers)
    terms = related_terms(generator, idempotent, rank, 20)
    expected = ContractionSpace(idempotent, pairs).identities(terms)
    assert engine_identities(powers, pairs, terms) == expected


@pytest.mark.parametrize(("seed", "rank"), list(enumerate([3, 4, *[5, 6, 6] * 6, 7, 7])))
def test_the_sampler_finds_the_identities_of_theorem_7_4(seed, rank):
    generator = random.Random(seed)
    powers = random_product(generator, rank)
    pairs = generator.randint(max(0, rank - 5), rank // 2)
    dimension = generator.randint(2, max(2, rank - pairs - 2))
    terms = [random_permutation(generator, rank) for _ in range(40)]
    expected = ContractionSpace(idempotent_of(powers), pairs, dimension).identities(terms)
    assert engine_identities(powers, pairs, terms, dimension) == expected


@pytest.mark.parametrize(("rank", "pairs"), [(3, 0), (4, 1), (4, 2), (5, 2), (6, 2), (6, 3)])
def test_theorem_7_4_meets_theorem_7_1_at_the_stated_dimension(rank, pairs):
    def sizes(ideals):
        return {shape: len(ideal.primitives) for shape, ideal in ideals.items()}

    general = contraction_ideal(rank, pairs, Budget())
    large = contraction_ideal_in_dimension(rank, pairs, rank - pairs, Budget())
    small = contraction_ideal_in_dimension(rank, pairs, rank - pairs - 1, Budget())
    assert sizes(small) != sizes(large) == sizes(general)
    for shape, ideal in large.items():
        assert general[shape].idempotent * ideal.idempotent == ideal.idempotent


@pytest.mark.parametrize("seed", range(25))
def test_a_constructed_basis_is_as_large_as_the_characters_say(seed):
    generator = random.Random(seed)
    powers = random_product(generator, generator.choice([4, 6, 6, 8]))
    dimension = generator.choice([None, 2, 3])
    setting = Setting(tuple(tensor for tensor, _ in powers), (Family(dimension=dimension),))
    indices = map(Index, "abcdefgh")
    factors = [
        Factor(tensor.name, tuple(next(indices) for _ in range(tensor.rank)))
        for tensor, copies in powers
        for _ in range(copies)
    ]
    assert len(basis(factors, setting)) == count_invariants(factors, setting, dimension)


def test_first_trial_quadratic_curvature_monomials():
    idempotent = idempotent_of([(Tensor("R", 4, riemann_identities()), 2)])
    scalars = ContractionSpace(idempotent, pairs=4)
    square, crossed, ricci = (
        (0, 2, 4, 6, 1, 3, 5, 7),
        (0, 2, 4, 6, 1, 5, 3, 7),
        (0, 2, 1, 4, 6, 3, 7, 5),
    )
    assert scalars.identities([square, ricci, crossed]) == {2: {0: Fraction(1, 2)}}
    assert scalars.dimension == 3
    assert ContractionSpace(idempotent, pairs=3).dimension == 4
    assert ContractionSpace(idempotent, pairs=2).dimension == 19


def test_the_gauss_bonnet_combination_vanishes_in_three_dimensions():
    idempotent = idempotent_of([(Tensor("R", 4, riemann_identities()), 2)])
    scalar, ricci, square = (
        (0, 2, 1, 3, 4, 6, 5, 7),
        (0, 2, 1, 4, 6, 3, 7, 5),
        (0, 2, 4, 6, 1, 3, 5, 7),
    )
    space = ContractionSpace(idempotent, pairs=4, dimension=3)
    assert space.identities([scalar, ricci, square]) == {2: {0: -1, 1: 4}}


def test_second_trial_the_standard_identity_for_two_by_two_matrices():
    orders = list(permutations(range(4)))
    # Along a product the indices are free, three contracted pairs, and free again.
    ends = [(6, 0), (1, 2), (3, 4), (5, 7)]
    terms = [tuple(i for matrix in range(4) for i in ends[order.index(matrix)]) for order in orders]
    alternating = {
        place: -parity(order) * parity(orders[-1]) for place, order in enumerate(orders[:-1])
    }
    assert ContractionSpace(one(8), pairs=3, dimension=2).identities(terms) == {23: alternating}
    assert ContractionSpace(one(8), pairs=3, dimension=3).identities(terms) == {}


def test_every_term_of_an_empty_class_vanishes():
    assert ContractionSpace({}, pairs=1).identities([identity(3)]) == {0: {}}


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match="not a permutation of 3 slots"):
        ContractionSpace(one(3), pairs=1).identities([(1, 2, 3)])
    with pytest.raises(ValueError, match="must be positive"):
        ContractionSpace(one(3), pairs=1, dimension=0)
    with pytest.raises(ValueError, match="cannot have 2 contracted pairs"):
        ContractionSpace(one(3), pairs=2)
