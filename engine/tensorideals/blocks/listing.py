"""The inner product of two terms on a contraction graph with few automorphisms.

It is a sum over the automorphisms, taken on the ends of edges, of a product with one value of the
class's idempotent for each factor. Only what they do to the ends at factors with weights matters,
and their sign. Permutations are byte strings here, which Python composes at the speed of C.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import prod
from operator import getitem, mul
from struct import Struct
from typing import NamedTuple

from tensorideals.blocks.bundles import Placement, exchange_sign, far_position, repeated_ends
from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, Vertex
from tensorideals.blocks.labelling import Outline
from tensorideals.blocks.shapes import Number
from tensorideals.budget import Budget

MAX_LISTED = 1_000

# Points 0 and 1 are exchanged by an automorphism of sign -1. The ends come after them.
_SIGN_POINTS = 2
_IDENTITY = bytes(range(256))
_SHIFTS = [_IDENTITY[offset:] + _IDENTITY[:offset] for offset in range(256)]


class Automorphism(NamedTuple):
    """The image of each vertex, that of each of its positions, and the sign."""

    vertices: Sequence[int]
    positions: Sequence[Sequence[int]]
    sign: int


class Listing:
    def __init__(self, vertices: Sequence[Vertex], starts: list[int], group: list[bytes]) -> None:
        shapes = [vertex.shape for vertex in vertices if vertex.shape.weights is not None]
        self._weights = [shape.weights for shape in shapes if shape.weights is not None]
        self.steps = 2 + len(group) * (3 + len(shapes)) // 7
        self.steps += len(group) * sum([weights.steps for weights in self._weights])
        self._split = Struct("".join([f"{len(shape.cells)}s" for shape in shapes])).iter_unpack
        self._slots = b"".join([_IDENTITY[: len(shape.cells)] for shape in shapes])
        self._shifts = [_SHIFTS[start] for start in starts[:-1]]
        self._group = group
        self._signs = [-1 if element[0] else 1 for element in group]
        self._tables: dict[Placement, bytes] = {}
        self._moved: tuple[Placement, bytes] = ((), b"")

    def pair(self, left: Placement, right: Placement) -> Number:
        if left is not self._moved[0]:
            self._moved = (left, b"".join(map(self._ends(left).translate, self._group)))
        if right not in self._tables:
            self._tables[right] = bytes.maketrans(self._ends(right), self._slots)
        moves = self._split(self._moved[1].translate(self._tables[right]))
        products = [prod(map(getitem, self._weights, move)) for move in moves]
        total: Number = sum(map(mul, self._signs, products))
        return total

    def _ends(self, placement: Placement) -> bytes:
        return b"".join(map(bytes.translate, placement, self._shifts))


def listing(
    outline: Outline, vertices: Sequence[Vertex], moves: Iterable[Automorphism], budget: Budget
) -> Listing | None:
    """None if the graph or its group is too large. `moves` generate the group on the vertices."""
    ranks = [0 if each.shape.weights is None else len(each.shape.cells) for each in vertices]
    starts = list(accumulate(ranks, initial=_SIGN_POINTS))
    if starts[-1] >= len(_IDENTITY):
        return None
    budget.spend(15 + len(vertices))
    generators = {*_exchanges(outline, vertices, starts, budget)}
    for move in moves:
        images = [0, 1][:: move.sign]
        for image, positions, rank in zip(move.vertices, move.positions, ranks, strict=True):
            images += [starts[image] + at for at in positions[:rank]]
        generators.add(bytes(images) + _IDENTITY[len(images) :])
    group = {_IDENTITY}
    fresh = group
    while fresh:
        budget.spend(len(fresh) * len(generators) // 2)
        fresh = {element.translate(each) for element in fresh for each in generators} - group
        group = group | fresh
        if len(group) > MAX_LISTED:
            return None
    return Listing(vertices, starts, list(group))


def _exchanges(
    outline: Outline, vertices: Sequence[Vertex], starts: Sequence[int], budget: Budget
) -> Iterator[bytes]:
    """Swaps of neighbouring parallel edges, and turns of loops, that change more than a sign."""
    for vertex, at in repeated_ends(outline):
        _, marks, far_marks, neighbours = outline[vertex]
        there = neighbours[at]
        if vertices[vertex].shape.weights is None or exchange_sign(outline, vertices, vertex, at):
            continue
        budget.spend(6)
        start = starts[vertex]
        swaps = [(start + at - 1, start + at)]
        if there != OUTSIDE and vertices[there].shape.weights is None:
            swaps += [(0, 1)] * (vertices[there].shape.cell_signs[far_marks[at] & CELL_MASK] < 0)
        elif there != OUTSIDE:
            far = far_position(outline, vertex, at)
            if there != vertex or marks[at] != far_marks[at]:
                swaps.append((starts[there] + far - 1, starts[there] + far))
            elif far > at:
                swaps = [(start + at - 2, start + at), (start + at - 1, start + far)]
        images = bytearray(_IDENTITY)
        for first, second in swaps:
            images[first], images[second] = second, first
        yield bytes(images)
