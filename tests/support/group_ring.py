"""Identities and group ring elements for the tests of the algebra."""

from fractions import Fraction

from tensorideals.algebra.group_ring import collect
from tensorideals.algebra.permutations import identity, moving, parity, permutations_of
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities


def cyclic_identity(rank, *slots):
    turns = (slots[turn:] + slots[:turn] for turn in range(len(slots)))
    return tuple((moving(rank, slots, turn), Fraction(1)) for turn in turns)


def riemann_identities(rank=4):
    return (
        *antisymmetric_identities(rank, [0, 1]),
        *antisymmetric_identities(rank, [2, 3]),
        cyclic_identity(rank, 1, 2, 3),
    )


def random_permutation(generator, rank):
    return tuple(generator.sample(range(rank), rank))


def random_element(generator, rank, terms):
    return collect(
        (random_permutation(generator, rank), Fraction(generator.randint(-5, 5), 3))
        for _ in range(terms)
    )


def random_identities(generator, rank):
    """One to three identities with whole coefficients, of kinds that often leave some tensors."""
    found = []
    for _ in range(generator.randint(1, 3)):
        slots = generator.sample(range(rank), min(rank, generator.choice([3, 3, 4])))
        kind = generator.randrange(6)
        if kind == 0:
            swaps = generator.choice([symmetric_identities, antisymmetric_identities])
            found += swaps(rank, slots[:2])
        elif kind == 1:
            other = random_permutation(generator, rank), Fraction(generator.choice([1, -1, -1]))
            found.append(((identity(rank), Fraction(1)), other))
        elif kind == 2:
            found.append(tuple((p, Fraction(parity(p))) for p in permutations_of(slots, rank)))
        elif kind == 3:
            values = generator.choice([(1, 1, -2), (1, -1, 1, -1), (1, 1, 1)])
            found.append(tuple((random_permutation(generator, rank), Fraction(v)) for v in values))
        else:
            found.append(cyclic_identity(rank, *slots))
    return tuple(found)
