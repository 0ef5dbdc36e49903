"""Young tableaux, their symmetrizers, and the identities of their symmetry classes."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from math import factorial

from tensorideals.algebra.group_ring import Element, multiply, one, scale
from tensorideals.algebra.partitions import irreducible_dimension
from tensorideals.algebra.permutations import identity, parity, permutations_of, transposition

# The rows, each a list of slots.
Tableau = Sequence[Sequence[int]]


def columns_of(tableau: Tableau) -> list[list[int]]:
    lengths = [len(row) for row in tableau]
    if not all(lengths) or lengths != sorted(lengths, reverse=True):
        raise ValueError("a row of a Young tableau is empty or longer than the row above it")
    return [
        [row[column] for row in tableau if column < len(row)]
        for column in range(max(lengths, default=0))
    ]


def set_sum(sets: Tableau, rank: int, signed: bool = False) -> Element:
    """The sum of all permutations that keep each of these disjoint sets, with signs if asked."""
    sums = (
        {
            permutation: Fraction(parity(permutation) if signed else 1)
            for permutation in permutations_of(points, rank)
        }
        for points in sets
    )
    return reduce(multiply, sums, one(rank))


def young_symmetrizer(tableau: Tableau) -> Element:
    """The primitive idempotent that symmetrises the rows and then antisymmetrises the columns."""
    shape = tuple(len(row) for row in tableau)
    rank = sum(shape)
    product = multiply(set_sum(columns_of(tableau), rank, signed=True), set_sum(tableau, rank))
    return scale(product, Fraction(irreducible_dimension(shape), factorial(rank)))


def swap_relations(slots: Sequence[int], sign: int, rank: int) -> Iterator[Element]:
    """They annihilate the tensors that any swap of two of these slots multiplies by `sign`."""
    for first, second in pairwise(slots):
        yield {identity(rank): Fraction(1), transposition(rank, first, second): Fraction(-sign)}


def garnir_relations(tableau: Tableau, rank: int) -> Iterator[Element]:
    """A few short elements that annihilate just the image of the Young symmetrizer.

    Each column is antisymmetric, and cannot be antisymmetrised with a slot of the next column.
    """
    columns = columns_of(tableau)
    for column in columns:
        yield from swap_relations(column, -1, rank)
    for column, following in pairwise(columns):
        swaps = {transposition(rank, slot, following[0]): Fraction(-1) for slot in column}
        yield {identity(rank): Fraction(1), **swaps}
