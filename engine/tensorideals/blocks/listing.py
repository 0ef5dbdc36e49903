"""The inner product of two terms on a contraction graph with few automorphisms.

It is a sum over the automorphisms, taken on the ends of edges, of a product with one value of the
class's idempotent for each factor. Only what they do to the ends at factors with weights matters,
and their sign. Permutations are byte strings here, which Python composes at the speed of C.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import prod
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
_SIGNS: dict[bytes, Number] = {b"\0": 1, b"\1": -1}
_IDENTITY = bytes(range(256))
_SHIFTS = [_IDENTITY[offset:] + _IDENTITY[:offset] for offset in range(256)]


class Automorphism(NamedTuple):
    """The image of each vertex, that of each of its positions, and the sign."""

    vertices: Sequence[int]
    positions: Sequence[Sequence[int]]
    sign: int


class Listing:
    """Each automorphism is one product of a permutation from each of the `transversals`."""

    def __init__(
        self, vertices: Sequence[Vertex], starts: list[int], transversals: list[list[bytes]]
    ) -> None:
        shapes = [vertex.shape for vertex in vertices if vertex.shape.weights is not None]
        weights = [shape.weights for shape in shapes if shape.weights is not None]
        order = prod(map(len, transversals))
        self.steps = 4 + order * (2 + len(shapes)) // 10 + order * sum([w.steps for w in weights])
        self._look_ups = [_SIGNS.__getitem__, *[each.__getitem__ for each in weights]]
        self._split = Struct("c" + "".join([f"{len(each.cells)}s" for each in shapes])).iter_unpack
        self._slots = b"\0" + b"".join([_IDENTITY[: len(shape.cells)] for shape in shapes])
        self._shifts = [_SHIFTS[start] for start in starts[:-1]]
        self._transversals = transversals
        self._tables: dict[Placement, bytes] = {}
        self._moved: tuple[Placement, bytes] = ((), b"")

    def pair(self, left: Placement, right: Placement) -> Number:
        if left is not self._moved[0]:
            moved = self._ends(left)
            for transversal in self._transversals:
                moved = b"".join(map(moved.translate, transversal))
            self._moved = (left, moved)
        if right not in self._tables:
            self._tables[right] = bytes.maketrans(self._ends(right), self._slots)
        columns = zip(*self._split(self._moved[1].translate(self._tables[right])), strict=True)
        return sum(map(prod, zip(*map(map, self._look_ups, columns), strict=True)))

    def _ends(self, placement: Placement) -> bytes:
        return b"\0" + b"".join(map(bytes.translate, placement, self._shifts))


def listing(
    outline: Outline, vertices: Sequence[Vertex], moves: Iterable[Automorphism], budget: Budget
) -> Listing | None:
    """None if the graph or its group is too large. `moves` generate the group on the vertices."""
    ranks = [0 if each.shape.weights is None else len(each.shape.cells) for each in vertices]
    starts = list(accumulate(ranks, initial=_SIGN_POINTS))
    if starts[-1] >= len(_IDENTITY):
        return None
    budget.spend(15 + len(vertices))
    generators = list(_exchanges(outline, vertices, starts, budget))
    for move in moves:
        images = [0, 1][:: move.sign]
        for image, positions, rank in zip(move.vertices, move.positions, ranks, strict=True):
            images += [starts[image] + at for at in positions[:rank]]
        generators.append(bytes(images) + _IDENTITY[len(images) :])
    transversals = _transversals(generators, starts[-1], budget)
    return None if transversals is None else Listing(vertices, starts, transversals)


def _transversals(generators: list[bytes], size: int, budget: Budget) -> list[list[bytes]] | None:
    """Dimino's algorithm: each generator in turn adds cosets of the group that the earlier make."""
    split = Struct(f"{size}s").iter_unpack
    group = {(_IDENTITY[:size],)}
    transversals = []
    for count, generator in enumerate(generators, 1):
        if (generator[:size],) in group:
            continue
        subgroup = b"".join([element for (element,) in group])
        transversal = [_IDENTITY]
        for known in transversal:
            budget.spend(2 + count // 2 + len(subgroup) // size // 4)
            for element in map(known.translate, generators[:count]):
                if (element[:size],) not in group:
                    transversal.append(element)
                    group.update(split(subgroup.translate(element)))
            if len(group) > MAX_LISTED:
                return None
        transversals.append(transversal)
    return transversals


def _exchanges(
    outline: Outline, vertices: Sequence[Vertex], starts: Sequence[int], budget: Budget
) -> Iterator[bytes]:
    """Swaps of neighbouring parallel edges, and turns of loops, that change more than a sign."""
    for vertex, at in repeated_ends(outline):
        _, marks, far_marks, neighbours = outline[vertex]
        there = neighbours[at]
        if vertices[vertex].shape.weights is None or exchange_sign(outline, vertices, vertex, at):
            continue
        if OUTSIDE < there < vertex and vertices[there].shape.weights is not None:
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
