"""Arrays of residues. The first axis of each runs over independent samples."""

from collections.abc import Sequence
from math import prod

import numpy as np
from numpy.typing import NDArray

from tensorideals.budget import LimitError

Array = NDArray[np.int64]

PRIME_BITS = 25
MAX_SAMPLE_ENTRIES = 2**23
# How many entries of an array one step of the budget pays for, in one pass with its reduction.
ENTRIES_PER_STEP = 150

# So many products of two residues can be added up in 64 bits.
SAFE_TERMS = 2 ** (62 - 2 * PRIME_BITS)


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


def reduced(array: Array, prime: int) -> Array:
    """The residues, written over the array. NumPy divides much faster than it takes remainders."""
    quotients = array // prime
    quotients *= prime
    array -= quotients
    return array


def _as_matrices(array: Array, summed: Sequence[int]) -> tuple[Array, list[int]]:
    kept = [axis for axis in range(1, array.ndim) if axis - 1 not in summed]
    shape = [array.shape[axis] for axis in kept]
    moved = array.transpose(0, *kept, *[axis + 1 for axis in summed])
    return moved.reshape(len(array), prod(shape), -1), shape
