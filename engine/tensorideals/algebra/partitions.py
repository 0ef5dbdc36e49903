"""Partitions and their Young diagrams."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import factorial, perm, prod

Partition = tuple[int, ...]


def check_partition(shape: Partition) -> None:
    if min(shape, default=1) < 1 or list(shape) != sorted(shape, reverse=True):
        raise ValueError(f"{shape} is not a partition: its rows must be positive and never grow")


def line_shape(size: int, sign: int) -> Partition:
    """One row, or for a negative sign one column."""
    return (size,) if sign > 0 and size else (1,) * size


def partitions(size: int, largest: int | None = None) -> Iterator[Partition]:
    """The partitions of `size` with no part above `largest`, from one row to one column."""
    if size == 0:
        yield ()
    for first in range(size if largest is None else min(size, largest), 0, -1):
        for rest in partitions(size - first, first):
            yield (first, *rest)


def conjugate(shape: Partition) -> Partition:
    """The lengths of the columns."""
    return tuple(sum(length > column for length in shape) for column in range(max(shape or (0,))))


def larger_shapes(shape: Partition) -> Iterator[tuple[Partition, int]]:
    """Each diagram with one more box, and that box's content: its column minus its row."""
    for row, length in enumerate((*shape, 0)):
        if row == 0 or shape[row - 1] > length:
            yield (*shape[:row], length + 1, *shape[row + 1 :]), length - row


def smaller_shapes(shape: Partition) -> Iterator[tuple[Partition, int]]:
    """Each diagram with one box fewer, and that box's content."""
    for row, length in reversed(list(enumerate(shape))):
        if length > (*shape, 0)[row + 1]:
            shortened = (length - 1,) if length > 1 else ()
            yield (*shape[:row], *shortened, *shape[row + 1 :]), length - 1 - row


@lru_cache(maxsize=8192)
def irreducible_dimension(shape: Partition) -> int:
    """The number of standard tableaux, by the hook length formula."""
    heights = conjugate(shape)
    hooks = prod(
        length - column + heights[column] - row - 1
        for row, length in enumerate(shape)
        for column in range(length)
    )
    return factorial(sum(shape)) // hooks


def total_dimension(multiplicities: Mapping[Partition, int]) -> int:
    """The dimension of a sum of irreducibles."""
    return sum(irreducible_dimension(shape) * count for shape, count in multiplicities.items())


def tensor_count(multiplicities: Mapping[Partition, int], dimension: int) -> int:
    """The number of independent components of tensors of these shapes: the hook content formula."""
    return sum(
        count
        * irreducible_dimension(shape)
        * prod(perm(dimension - row + length - 1, length) for row, length in enumerate(shape))
        // factorial(sum(shape))
        for shape, count in multiplicities.items()
        if len(shape) <= dimension
    )
