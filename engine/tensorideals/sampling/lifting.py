"""From values modulo primes to relations over the rationals.

Independence modulo one prime is a proof. A relation is lifted by the Chinese remainder theorem and
rational reconstruction, then tried on fresh samples, each modulo a fresh prime. A false one passes
a try only if the prime divides its value at some small integer point, or if the sample is a root
(the Schwartz-Zippel lemma). Tries go on until the chance of that is below 2^-60.
"""

from collections.abc import Callable
from fractions import Fraction
from math import gcd, isqrt, lcm
from random import Random
from typing import NamedTuple

import flint

from tensorideals.budget import Budget, LimitError
from tensorideals.sampling.arrays import PRIME_BITS

ERROR_BITS = 60
MAX_PRIMES = 64

# Fewer than the primes with exactly PRIME_BITS binary digits.
_PRIME_COUNT = 2 ** (PRIME_BITS - 1) // PRIME_BITS
_FIRST_SAMPLES = 12

# Column k is the sum of c times column j over the items (j, c) of lifted[k].
Lifted = dict[int, dict[int, Fraction]]


class Columns(NamedTuple):
    """Polynomial functions, of at most that degree and with small values of at most those bits.

    `rows(count, prime, seed)` evaluates them all on that many random points.
    """

    width: int
    rows: Callable[[int, int, int], list[list[int]]]
    degree: int
    bits: int


class _Image(NamedTuple):
    """The relations modulo `modulus`: for each dependent column, a residue for each pivot."""

    pivots: list[int]
    residues: dict[int, list[int]]
    modulus: int


def are_independent(columns: Columns, random: Random, budget: Budget) -> bool:
    return not _image(columns, _FIRST_SAMPLES, random, budget).residues


def lifted_relations(columns: Columns, random: Random, budget: Budget) -> Lifted:
    image = _image(columns, _FIRST_SAMPLES, random, budget)
    for _ in range(MAX_PRIMES):
        if not image.residues:
            return {}
        relations = _reconstructed(image, budget)
        if relations is not None and _confirmed(relations, columns, random, budget):
            return relations
        image = _merged(image, _image(columns, len(image.pivots) + 1, random, budget), budget)
    raise LimitError(f"an identity of this dimension needs more than {MAX_PRIMES} primes")


def _random_prime(random: Random) -> int:
    while True:
        number = random.randrange(2 ** (PRIME_BITS - 1), 2**PRIME_BITS) | 1
        if flint.fmpz(number).is_prime():
            return number


def _image(columns: Columns, samples: int, random: Random, budget: Budget) -> _Image:
    """Sample until a sample tells nothing new."""
    prime = _random_prime(random)
    rows: list[list[int]] = []
    while True:
        rows += columns.rows(min(samples, columns.width - len(rows)), prime, random.getrandbits(64))
        budget.spend(len(rows) * columns.width * (400 + len(rows)) // 2_000)
        reduced, rank = flint.nmod_mat(rows, prime).rref()
        if rank < len(rows) or rank == columns.width:
            break
        samples = 1 + len(rows) // 2
    pivots: list[int] = []
    residues = {}
    budget.spend(columns.width + rank * (columns.width - rank) // 2)
    for column in range(columns.width):
        if len(pivots) < rank and int(reduced[len(pivots), column]):
            pivots.append(column)
        else:
            residues[column] = [int(reduced[row, column]) for row in range(len(pivots))]
    return _Image(pivots, residues, prime)


def _merged(old: _Image, new: _Image, budget: Budget) -> _Image:
    # Bad luck can only lose pivots or put them off.
    if old.pivots != new.pivots or old.modulus % new.modulus == 0:
        return min(old, new, key=lambda image: (-len(image.pivots), image.pivots))
    budget.spend(sum(map(len, old.residues.values())) // 2)
    inverse = pow(old.modulus, -1, new.modulus)
    residues = {
        column: [
            first + (second - first) * inverse % new.modulus * old.modulus
            for first, second in zip(values, new.residues[column], strict=True)
        ]
        for column, values in old.residues.items()
    }
    return _Image(old.pivots, residues, old.modulus * new.modulus)


def _reconstructed(image: _Image, budget: Budget) -> Lifted | None:
    relations: Lifted = {}
    for column, residues in reversed(image.residues.items()):
        budget.spend(len(residues) * (2 + image.modulus.bit_length() // 12))
        relations[column] = {}
        for pivot, residue in zip(image.pivots, residues, strict=False):
            if not residue:
                continue
            number = _smallest_fraction(residue, image.modulus)
            if number is None:
                return None
            relations[column][pivot] = number
    return relations


def _smallest_fraction(residue: int, modulus: int) -> Fraction | None:
    """The fraction with this residue whose parts are below the root of half the modulus."""
    bound = isqrt(modulus // 2)
    (above, below), (next_above, next_below) = (modulus, 0), (residue, 1)
    while next_above > bound:
        quotient = above // next_above
        above, next_above = next_above, above - quotient * next_above
        below, next_below = next_below, below - quotient * next_below
    if abs(next_below) > bound or gcd(next_above, next_below) != 1:
        return None
    return Fraction(next_above, next_below)


def _confirmed(relations: Lifted, columns: Columns, random: Random, budget: Budget) -> bool:
    sums = []
    for column, parts in relations.items():
        scale = lcm(*(number.denominator for number in parts.values()))
        sums.append([(column, -scale), *((at, int(each * scale)) for at, each in parts.items())])
    bits = columns.bits + max(sum(abs(each) for _, each in terms) for terms in sums).bit_length()
    # Roots are rarer than unlucky primes by the ratio of primes to numbers.
    unlucky = 1 + bits // (PRIME_BITS - 1) + columns.degree
    if unlucky > _PRIME_COUNT // 2:
        raise LimitError("an identity of this dimension has coefficients too long to confirm")
    odds = 1
    while odds < MAX_PRIMES << ERROR_BITS:
        budget.spend(sum(map(len, sums)) // 4)
        prime = _random_prime(random)
        (row,) = columns.rows(1, prime, random.getrandbits(64))
        if any(sum([row[at] * multiple for at, multiple in terms]) % prime for terms in sums):
            return False
        odds *= _PRIME_COUNT // unlucky
    return True
