"""The inner product of two terms on a contraction graph with too many automorphisms to list.

A map of a connected graph to itself that is one-to-one around every vertex is an automorphism. So
the sum over automorphisms can sweep over the vertices, and remember only where the edges on its
frontier went. The sweep is worked out once for a graph, as layers of arcs between such states.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import permutations, product
from math import factorial, prod
from typing import NamedTuple

from tensorideals.blocks.bundles import Placement, bundles_at, exchange_sign, far_position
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
# The vertex's image, where the edges that it opens go, its positions' images, and a sign.
_Continuation = tuple[int, tuple[tuple[int, int], ...], bytes, int]


class _Layer(NamedTuple):
    vertex: int
    weights: Weights | None
    arcs: list[_Arc]
    width: int


class Sweep:
    """Vertices with one number in `orbit` are those that automorphisms exchange."""

    def __init__(
        self, outline: Outline, vertices: Sequence[Vertex], orbit: Sequence[int], budget: Budget
    ) -> None:
        planner = _Planner(outline, vertices, orbit, budget)
        self._layers = []
        frontier: list[tuple[int, int]] = []
        states: dict[_State, int] = {((), 0): 0}
        for vertex in planner.sweep_order():
            arcs, frontier, states = planner.step(vertex, frontier, states)
            self._layers.append(_Layer(vertex, vertices[vertex].shape.weights, arcs, len(states)))
        alive = set(states.values())
        for layer in reversed(self._layers):
            layer.arcs[:] = [arc for arc in layer.arcs if arc[1] in alive]
            alive = {arc[0] for arc in layer.arcs}
        self.steps = sum(
            2 + len(arcs) // 3 + (0 if weights is None else len(arcs) * weights.steps)
            for _, weights, arcs, _ in self._layers
        )

    def pair(self, left: Placement, right: Placement) -> Number:
        values: list[Number] = [1]
        slots = [_inverse_table(positions) for positions in right]
        for vertex, weights, arcs, width in self._layers:
            sums: list[Number] = [0] * width
            move = left[vertex].translate
            for source, target, image, table, sign in arcs:
                weight = 1 if weights is None else weights[move(table).translate(slots[image])]
                sums[target] += values[source] * (sign * weight)
            values = sums
        return sum(values)


class _Planner:
    def __init__(
        self, outline: Outline, vertices: Sequence[Vertex], orbit: Sequence[int], budget: Budget
    ) -> None:
        budget.spend(sum(4 + 4 * len(row[1]) for row in outline))
        self._outline = outline
        self._vertices = vertices
        self._orbit = orbit
        self._budget = budget
        self._bundles = [bundles_at(outline, vertex) for vertex in range(len(outline))]
        self._swept = {OUTSIDE}
        self._far_ends = [
            [
                (there, 0 if there == OUTSIDE else far_position(outline, vertex, at))
                for at, there in enumerate(row[3])
            ]
            for vertex, row in enumerate(outline)
        ]
        self._bundle_images = cache(self._all_bundle_images)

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
        watched = [place for place, _ in closed] + list(pinned.values())

        @cache
        def continuations(seen: tuple[tuple[int, int], ...]) -> list[_Continuation]:
            given = {at: image[1] for (_, at), image in zip(closed, seen, strict=False)}
            pins = {there: end[0] for there, end in zip(pinned, seen[len(closed) :], strict=True)}
            self._budget.spend(8)
            return [
                (
                    image,
                    tuple([self._far_ends[image][move[at]] for at in opened]),
                    _table(bytes(move)),
                    self._sign(vertex, move),
                )
                for image in ([seen[0][0]] if closed else starts)
                for move in self._moves(vertex, image, given, pins)
            ]

        arcs: list[_Arc] = []
        following: dict[_State, int] = {}
        self._budget.spend(15 + len(frontier) // 4 + len(self._orbit) // 16)
        for (images, used), source in states.items():
            options = continuations(tuple([images[place] for place in watched]))
            self._budget.spend((2 + len(options)) * (1 + len(kept) // 8))
            rest = tuple([images[place] for place in kept])
            for image, reached, table, sign in options:
                target = following.setdefault((rest + reached, used | odd << image), len(following))
                passes_odd = odd and (used >> image).bit_count() % 2
                arcs.append((source, target, image, table, -sign if passes_odd else sign))
        frontier = [frontier[place] for place in kept] + [far_ends[at] for at in opened]
        return arcs, frontier, following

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
            options = self._bundle_images(vertex, image, neighbour)
            self._budget.spend(3 + len(partial) * len(options))
            partial = [
                (move | option, used | {target})
                for move, used in partial
                for target, option in options
                if target not in used and target == pins.get(neighbour, target)
            ]
        self._budget.spend(len(partial) * (3 + rank // 2))
        for move, _ in partial:
            yield [move[at] for at in range(rank)]

    def _all_bundle_images(
        self, vertex: int, image: int, neighbour: int
    ) -> list[tuple[int, dict[int, int]]]:
        bundle = self._bundles[vertex][neighbour]
        if neighbour in (vertex, OUTSIDE):
            targets = [image if neighbour == vertex else OUTSIDE]
        else:
            targets = [
                target
                for target, other in self._bundles[image].items()
                if target not in (image, OUTSIDE)
                and self._orbit[target] == self._orbit[neighbour]
                and other.keys() == bundle.keys()
                and all(len(other[ends]) == len(run) for ends, run in bundle.items())
            ]
        images = []
        for target in targets:
            self._budget.spend(8)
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
        if not exchange_sign(self._outline, self._vertices, vertex, run[0]):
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
