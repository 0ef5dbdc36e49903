"""Arrays of residues. The first axis of each runs over independent samples."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from math import prod

import numpy as np
from numpy.typing import NDArray

from tensorideals.algebra.permutations import compose, parity
from tensorideals.budget import LimitError
from tensorideals.sampling.steps import Wedge

Array = NDArray[np.int64]

PRIME_BITS = 25
MAX_SAMPLE_ENTRIES = 2**23
# How many entries of an array one step of the budget pays for, in one pass with its reduction.
ENTRIES_PER_STEP = 150

# So many products of two residues can be added up in 64 bits.
SAFE_TERMS = 2 ** (62 - 2 * PRIME_BITS)

_CACHED_SPLITS = 32


def check_entries(entries: int) -> None:
    if entries > MAX_SAMPLE_ENTRIES:
        raise LimitError(
            f"the search for identities of this dimension needs more than "
            f"{MAX_SAMPLE_ENTRIES:,} components at once"
        )


def contract(
    left: Array, right: Array, left_axes: Sequence[int], right_axes: Sequence[int], prime: int
) -> Array:
    """Sum over the given axes, which are counted without the first."""
    rows, left_shape = _as_matrices(left, left_axes)
    columns, right_shape = _as_matrices(right, right_axes)
    # Integer products run fastest when both operands are read along their last axis.
    columns = columns.transpose(0, 2, 1)
    total = rows[:, :, :SAFE_TERMS] @ columns[:, :SAFE_TERMS]
    for start in range(SAFE_TERMS, rows.shape[2], SAFE_TERMS):
        part = slice(start, start + SAFE_TERMS)
        total = total % prime + rows[:, :, part] @ columns[:, part] % prime
    return reduced(total, prime).reshape(len(left), *left_shape, *right_shape)


def wedge(array: Array, step: Wedge, prime: int) -> Array:
    firsts, seconds, signs = _splits(step.size, *step.degrees)
    moved = np.moveaxis(array, [axis + 1 for axis in step.axes], (-2, -1))
    total = reduced(moved[..., firsts, seconds] @ signs, prime)
    return total[..., 0] if sum(step.degrees) == step.size else total


def reduced(array: Array, prime: int) -> Array:
    """The residues, written over the array. NumPy divides much faster than it takes remainders."""
    quotients = array // prime
    quotients *= prime
    array -= quotients
    return array


@lru_cache(_CACHED_SPLITS)
def _splits(size: int, first: int, second: int) -> tuple[Array, Array, Array]:
    """The numbers of the two parts for each set and way to split it, and the sign of each way."""
    places = range(first + second)
    ways = [
        (part, tuple(at for at in places if at not in part)) for part in combinations(places, first)
    ]
    wholes = list(combinations(range(size), first + second))
    tables = []
    for side, degree in enumerate((first, second)):
        numbers = {part: at for at, part in enumerate(combinations(range(size), degree))}
        tables.append(
            np.array([[numbers[compose(whole, way[side])] for way in ways] for whole in wholes])
        )
    return tables[0], tables[1], np.array([parity(one + other) for one, other in ways])


def _as_matrices(array: Array, summed: Sequence[int]) -> tuple[Array, list[int]]:
    kept = [axis for axis in range(1, array.ndim) if axis - 1 not in summed]
    shape = [array.shape[axis] for axis in kept]
    moved = array.transpose(0, *kept, *[axis + 1 for axis in summed])
    return moved.reshape(len(array), prod(shape), -1), shape
