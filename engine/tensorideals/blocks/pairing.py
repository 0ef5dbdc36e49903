"""The inner product of two terms on one contraction graph.

It is a sum over the graph's automorphisms, taken on the ends of edges, of a product with one value
of the class's idempotent for each factor. The automorphisms are never listed. A map of a connected
graph to itself that is one-to-one around every vertex is an automorphism, so the sum can sweep over
the vertices and remember only where the edges on its frontier went. The sweep is worked out once
for a graph, as layers of arcs between such frontier states.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product
from math import factorial, prod
from typing import NamedTuple

from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, Vertex
from tensorideals.blocks.labelling import Outline
from tensorideals.blocks.shapes import Number, Weights, sorting_sign
from tensorideals.budget import Budget

_CACHED_TABLES = 4_096
_BUNDLE_URGENCY = 8

# Where the frontier's ends went, as (vertex, position), and the set of odd vertices used up.
_State = tuple[tuple[tuple[int, int], ...], int]
# From state, to state, the vertex's image, its positions' images as a table, and a sign.
_Arc = tuple[int, int, int, bytes, int]
# The positions of the parallel edges to one neighbour, by the marks at their two ends.
_Bundle = dict[tuple[int, int], list[int]]


class Layer(NamedTuple):
    vertex: int
    weights: Weights | None
    arcs: list[_Arc]
    width: int


class Arrangement(NamedTuple):
    """For each vertex, the position of each slot, and the inverse as a `bytes.translate` table."""

    positions: Sequence[bytes]
    slots: Sequence[bytes]


def arrangement(positions: Sequence[bytes]) -> Arrangement:
    return Arrangement(positions, [_inverse_table(each) for each in positions])


def inner_product(layers: Sequence[Layer], left: Arrangement, right: Arrangement) -> Number:
    values: list[Number] = [1]
    slots = right.slots
    for vertex, weights, arcs, width in layers:
        sums: list[Number] = [0] * width
        if weights is None:
            for source, target, _, _, sign in arcs:
                sums[target] += values[source] * sign
        else:
            move = left.positions[vertex].translate
            for source, target, image, table, sign in arcs:
                sums[target] += values[source] * sign * weights[move(table).translate(slots[image])]
        values = sums
    return sum(values)


def sweep(
    outline: Outline, vertices: Sequence[Vertex], orbit: Sequence[int], budget: Budget
) -> list[Layer]:
    """The layers for a graph. Vertices with one number in `orbit` may be exchanged."""
    graph = _Geometry(outline, vertices, orbit, budget)
    layers = []
    frontier: list[tuple[int, int]] = []
    states: dict[_State, int] = {((), 0): 0}
    for vertex in graph.sweep_order():
        arcs, frontier, states = graph.step(vertex, frontier, states)
        layers.append(Layer(vertex, vertices[vertex].shape.weights, arcs, len(states)))
    alive = set(states.values())
    for layer in reversed(layers):
        layer.arcs[:] = [arc for arc in layer.arcs if arc[1] in alive]
        alive = {arc[0] for arc in layer.arcs}
    return layers


def bundles_at(outline: Outline, vertex: int) -> dict[int, _Bundle]:
    _, marks, far_marks, neighbours = outline[vertex]
    bundles: dict[int, _Bundle] = {}
    for position, neighbour in enumerate(neighbours):
        ends = (marks[position], far_marks[position])
        bundles.setdefault(neighbour, {}).setdefault(ends, []).append(position)
    return bundles


def exchange_sign(
    vertices: Sequence[Vertex], vertex: int, neighbour: int, ends: tuple[int, int]
) -> int:
    """The sign from exchanging two such parallel edges, or 0 if more than a sign changes."""
    sign = vertices[vertex].shape.cell_signs[ends[0] & CELL_MASK]
    if neighbour == OUTSIDE or (neighbour == vertex and ends[0] == ends[1]):
        return sign
    return sign * vertices[neighbour].shape.cell_signs[ends[1] & CELL_MASK]


class _Geometry:
    def __init__(
        self, outline: Outline, vertices: Sequence[Vertex], orbit: Sequence[int], budget: Budget
    ) -> None:
        budget.spend(sum(4 + 2 * len(row[1]) for row in outline))
        self._outline = outline
        self._vertices = vertices
        self._orbit = orbit
        self._budget = budget
        self._bundles = [bundles_at(outline, vertex) for vertex in range(len(outline))]
        self._swept = {OUTSIDE}
        self._far_ends = [self._far_ends_at(vertex) for vertex in range(len(outline))]

    def sweep_order(self) -> Iterator[int]:
        """Close edges early, and bundles first, since each open one multiplies the states."""
        sizes = Counter(self._orbit)
        urgency = {min(range(len(self._orbit)), key=lambda at: sizes[self._orbit[at]]): 0}
        while urgency:
            vertex = max(reversed(urgency), key=urgency.__getitem__)
            del urgency[vertex]
            self._swept.add(vertex)
            yield vertex
            for neighbour, bundle in self._bundles[vertex].items():
                if neighbour not in self._swept:
                    edges = sum(map(len, bundle.values()))
                    gain = edges if edges == len(bundle) else edges * _BUNDLE_URGENCY
                    urgency[neighbour] = urgency.pop(neighbour, 0) + gain

    def step(
        self, vertex: int, frontier: list[tuple[int, int]], states: dict[_State, int]
    ) -> tuple[list[_Arc], list[tuple[int, int]], dict[_State, int]]:
        """Map one more vertex in every way that suits each state."""
        far_ends = self._far_ends[vertex]
        opened = [at for at, (there, _) in enumerate(far_ends) if there not in self._swept]
        closed = [(place, at) for place, (there, at) in enumerate(frontier) if there == vertex]
        kept = [place for place, (there, _) in enumerate(frontier) if there != vertex]
        ahead = {far_ends[at][0] for at in opened}
        pinned = {frontier[place][0]: place for place in kept if frontier[place][0] in ahead}
        starts = [image for image, each in enumerate(self._orbit) if each == self._orbit[vertex]]
        odd = self._vertices[vertex].odd
        arcs: list[_Arc] = []
        following: dict[_State, int] = {}
        self._budget.spend(8 + len(frontier) // 4 + len(self._orbit) // 16)
        for (images, used), source in states.items():
            given = {at: images[place][1] for place, at in closed}
            pins = {there: images[place][0] for there, place in pinned.items()}
            rest = tuple([images[place] for place in kept])
            for image in [images[closed[0][0]][0]] if closed else starts:
                passed = -1 if odd and (used >> image).bit_count() % 2 else 1
                for move in self._moves(vertex, image, given, pins):
                    self._budget.spend(3 + len(rest) // 8)
                    reached = rest + tuple([self._far_ends[image][move[at]] for at in opened])
                    state = (reached, used | odd << image)
                    target = following.setdefault(state, len(following))
                    sign = passed * self._sign(vertex, move)
                    arcs.append((source, target, image, _table(bytes(move)), sign))
        return (
            arcs,
            [frontier[place] for place in kept] + [far_ends[at] for at in opened],
            following,
        )

    def _moves(
        self, vertex: int, image: int, given: dict[int, int], pins: dict[int, int]
    ) -> Iterator[list[int]]:
        """Bijections of positions that extend `given` and take pinned neighbours to their pins."""
        rank = len(self._far_ends[vertex])
        taken = set(given.values())
        if len(taken) < len(given):
            return
        partial = [(given, {self._far_ends[image][at][0] for at in taken})]
        for neighbour in self._bundles[vertex]:
            if neighbour in self._swept and neighbour not in (vertex, OUTSIDE):
                continue
            options = self._bundle_images(vertex, image, neighbour, pins.get(neighbour))
            self._budget.spend(3 + len(partial) * len(options))
            partial = [
                (move | option, used | {target})
                for move, used in partial
                for target, option in options
                if target not in used
            ]
        for move, _ in partial:
            yield [move[at] for at in range(rank)]

    def _bundle_images(
        self, vertex: int, image: int, neighbour: int, pin: int | None
    ) -> list[tuple[int, dict[int, int]]]:
        bundle = self._bundles[vertex][neighbour]
        if neighbour in (vertex, OUTSIDE):
            targets = [image if neighbour == vertex else OUTSIDE]
        else:
            targets = [
                target
                for target, other in self._bundles[image].items()
                if target not in (image, OUTSIDE)
                and pin in (None, target)
                and self._orbit[target] == self._orbit[neighbour]
                and other.keys() == bundle.keys()
                and all(len(other[ends]) == len(run) for ends, run in bundle.items())
            ]
        images = []
        for target in targets:
            choices = [
                self._run_images(vertex, image, neighbour, ends, self._bundles[image][target][ends])
                for ends in bundle
                if neighbour != vertex or ends[0] <= ends[1]
            ]
            self._budget.spend(prod(map(len, choices)))
            for parts in product(*choices):
                images.append((target, dict(pair for part in parts for pair in part)))
        return images

    def _run_images(
        self, vertex: int, image: int, neighbour: int, ends: tuple[int, int], targets: list[int]
    ) -> list[list[tuple[int, int]]]:
        """The ways to map one run of equal edges. Exchanges that change nothing are left out."""
        run = self._bundles[vertex][neighbour][ends]
        turns = neighbour == vertex and ends[0] == ends[1]
        if turns:
            run, targets = run[::2], targets[::2]
        orders: list[Sequence[int]] = [targets]
        if not exchange_sign(self._vertices, vertex, neighbour, ends):
            self._budget.spend(factorial(len(run)) * (2 ** len(run) if turns else 1) * len(run))
            orders = list(permutations(targets))
            if turns:
                orders = [
                    turned
                    for order in orders
                    for turned in product(*[(at, at + 1) for at in order])
                ]
        maps = [list(zip(run, order, strict=True)) for order in orders]
        if neighbour != vertex:
            return maps
        here, there = self._far_ends[vertex], self._far_ends[image]
        return [pairs + [(here[at][1], there[to][1]) for at, to in pairs] for pairs in maps]

    def _far_ends_at(self, vertex: int) -> list[tuple[int, int]]:
        far_ends = [(OUTSIDE, 0)] * len(self._outline[vertex][1])
        for neighbour, bundle in self._bundles[vertex].items():
            if neighbour == OUTSIDE:
                continue
            for (mark, far), run in bundle.items():
                far_run = self._bundles[neighbour][vertex][far, mark]
                for number, at in enumerate(run):
                    far_ends[at] = (neighbour, far_run[number ^ (far_run is run)])
        return far_ends

    def _sign(self, vertex: int, move: list[int]) -> int:
        shape = self._vertices[vertex].shape
        if shape.weights is not None:
            return 1
        marks = self._outline[vertex][1]
        return sorting_sign(
            [to for at, to in enumerate(move) if shape.cell_signs[marks[at] & CELL_MASK] < 0]
        )


@lru_cache(_CACHED_TABLES)
def _table(images: bytes) -> bytes:
    return bytes.maketrans(bytes(range(len(images))), images)


@lru_cache(_CACHED_TABLES)
def _inverse_table(images: bytes) -> bytes:
    return bytes.maketrans(images, bytes(range(len(images))))
