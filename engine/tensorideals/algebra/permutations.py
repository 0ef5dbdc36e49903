"""Permutations of 0, ..., r-1, written as the tuple of their images."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

Permutation = tuple[int, ...]


def identity(rank: int) -> Permutation:
    return tuple(range(rank))


def check_permutation(permutation: Permutation, rank: int) -> None:
    if sorted(permutation) != list(range(rank)):
        raise ValueError(f"{permutation} is not a permutation of {rank} slots counted from 0")


def compose(outer: Permutation, inner: Permutation) -> Permutation:
    """The product of Lemma 2.2: `inner` acts first."""
    return tuple([outer[point] for point in inner])


def inverse(permutation: Permutation) -> Permutation:
    points = [0] * len(permutation)
    for point, image in enumerate(permutation):
        points[image] = point
    return tuple(points)


def moving(rank: int, points: Iterable[int], images: Iterable[int]) -> Permutation:
    """Sends `points` to `images`, the same points in another order, and fixes the rest."""
    result = list(range(rank))
    for point, image in zip(points, images, strict=True):
        result[point] = image
    return tuple(result)


def transposition(rank: int, first: int, second: int) -> Permutation:
    return moving(rank, (first, second), (second, first))


def embed(permutation: Permutation, points: Sequence[int], rank: int) -> Permutation:
    """The permutation of `rank` points that does to `points` what this one does to 0, 1, ..."""
    return moving(rank, points, [points[image] for image in permutation])


def permutations_of(points: Sequence[int], rank: int) -> Iterator[Permutation]:
    """All permutations that move nothing but `points`."""
    return (moving(rank, points, images) for images in permutations(points))


def moved_points(permutation: Permutation) -> list[int]:
    return [point for point, image in enumerate(permutation) if point != image]


def cycles(permutation: Sequence[int]) -> list[list[int]]:
    """All cycles, fixed points included."""
    seen = [False] * len(permutation)
    found = []
    for point in range(len(permutation)):
        cycle = []
        while not seen[point]:
            seen[point] = True
            cycle.append(point)
            point = permutation[point]
        if cycle:
            found.append(cycle)
    return found


def parity(values: Sequence[int]) -> int:
    """The sign of the permutation that sorts these distinct numbers."""
    order = sorted(range(len(values)), key=values.__getitem__)
    return -1 if (len(order) - len(cycles(order))) % 2 else 1


def adjacent_word(permutation: Permutation) -> tuple[int, ...]:
    """A shortest list of places i whose swaps (i, i+1) make up the permutation, innermost first."""
    images = list(permutation)
    word = []
    for end in range(1, len(images)):
        place = end - 1
        while place >= 0 and images[place] > images[place + 1]:
            images[place], images[place + 1] = images[place + 1], images[place]
            word.append(place)
            place -= 1
    return tuple(word)


def joined_sets(rank: int, links: Iterable[Iterable[int]]) -> list[tuple[int, ...]]:
    """The finest partition of the points in which each link lies within one set."""
    set_of = [frozenset([point]) for point in range(rank)]
    for link in links:
        joined = frozenset[int]().union(*(set_of[point] for point in link))
        for point in joined:
            set_of[point] = joined
    return sorted(tuple(sorted(points)) for points in set(set_of))
