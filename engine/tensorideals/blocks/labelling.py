"""Canonical labelling of a contraction graph, by individualising and refining.

The scheme is that of B. McKay's "Practical graph isomorphism". Hashes only steer the search:
graphs are equal when their exact outlines are, so a collision could cost time but never truth.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tensorideals.blocks.graphs import OUTSIDE, Graph
from tensorideals.blocks.shapes import orbits
from tensorideals.budget import Budget, LimitError

MAX_CONNECTED_FACTORS = 500

# For each vertex in order: its colour and, for its sorted ends, their marks, the marks at the far
# ends and the vertices there. The place of an end in this order is its "position".
Outline = tuple[tuple[int, tuple[int, ...], tuple[int, ...], tuple[int, ...]], ...]

_MODULUS = 2**61 - 1
_NO_ENDS = ((),) * 5


class Reading(NamedTuple):
    """A graph with its vertices taken in `order`. `slots` has the slot at each position."""

    outline: Outline
    order: Sequence[int]
    slots: Sequence[tuple[int, ...]]


class Labelling(NamedTuple):
    """The least reading, and permutations of its vertices that generate all automorphisms."""

    reading: Reading
    automorphisms: Sequence[Sequence[int]]


def read(graph: Graph, order: Sequence[int]) -> Reading:
    labels = [OUTSIDE] * (len(order) + 1)
    for label, vertex in enumerate(order):
        labels[vertex] = label
    rows, slots = [], []
    vertices, all_ends, _, _ = graph
    for vertex in order:
        # Parallel edges sort by their number, so they stand in one order at both ends.
        ends = [
            (mark, far, labels[to], edge, slot) for mark, far, to, edge, slot in all_ends[vertex]
        ]
        ends.sort()
        # Checking the lengths would make this, the innermost loop of labelling, a third slower.
        marks, far_marks, neighbours, _, own = zip(*ends) if ends else _NO_ENDS  # noqa: B905
        rows.append((vertices[vertex].colour, marks, far_marks, neighbours))
        slots.append(own)
    return Reading(tuple(rows), order, slots)


class Labeller:
    """Labels graphs, and searches only once for each graph up to isomorphism."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._searched: dict[Outline, tuple[list[int], Sequence[Sequence[int]]]] = {}

    def label(self, graph: Graph) -> Labelling:
        size = len(graph.vertices)
        if size == 1:
            return Labelling(read(graph, (0,)), ())
        if size > MAX_CONNECTED_FACTORS:
            raise LimitError(f"a term has more than {MAX_CONNECTED_FACTORS} connected factors")
        search = _Search(graph, self._budget)
        trail = search.first_trail()
        first = search.leaf(trail[-1].colours)
        if len(trail) == 1:
            return Labelling(first, ())
        if first.outline in self._searched:
            labels, automorphisms = self._searched[first.outline]
            order = [first.order[label] for label in labels]
            return Labelling(first if order == first.order else read(graph, order), automorphisms)
        search.explore(trail, first)
        least = search.leaves[min(search.leaves)][0]
        labels = _inverse(least.order)
        automorphisms = [[labels[move[vertex]] for vertex in least.order] for move in search.moves]
        for outline, (reading, _) in search.leaves.items():
            labels = _inverse(reading.order)
            self._searched[outline] = ([labels[vertex] for vertex in least.order], automorphisms)
        return Labelling(least, automorphisms)


class _Node(NamedTuple):
    """A colouring, the vertices singled out to reach it, and those that may come next."""

    colours: list[int]
    path: tuple[int, ...]
    choices: list[int]
    tried: list[int]


class _Search:
    def __init__(self, graph: Graph, budget: Budget) -> None:
        self._graph = graph
        self._budget = budget
        self._end_count = sum(map(len, graph.ends))
        self._links: list[list[tuple[int, int]]] = []
        self._colours = []
        self.leaves: dict[Outline, tuple[Reading, tuple[int, ...]]] = {}
        self.moves: list[list[int]] = []
        budget.spend(self._end_count)
        for here, ends in enumerate(graph.ends):
            bundles: dict[int, int] = {}
            for mark, far, there, _, _ in ends:
                bundles[there] = bundles.get(there, 0) + hash((mark, far))
            own = (graph.vertices[here].colour, bundles.pop(OUTSIDE, 0), bundles.pop(here, 0))
            self._colours.append(hash((*own, *sorted(bundles.values()))))
            self._links.append(list(bundles.items()))

    def first_trail(self) -> list[_Node]:
        trail = [self._node(self._colours, ())]
        while trail[-1].choices:
            trail.append(self._child(trail[-1], trail[-1].choices.pop()))
        return trail

    def leaf(self, colours: list[int]) -> Reading:
        self._budget.spend(self._end_count + 2 * len(colours))
        return read(self._graph, sorted(range(len(colours)), key=colours.__getitem__))

    def explore(self, trail: list[_Node], first: Reading) -> None:
        """Visit every leaf that no automorphism found so far makes equal to a visited one."""
        self.leaves[first.outline] = (first, trail.pop().path)
        while trail:
            choice = self._next_choice(trail[-1])
            if choice is None:
                trail.pop()
                continue
            node = self._child(trail[-1], choice)
            if node.choices:
                trail.append(node)
            else:
                del trail[self._record(node) :]

    def _next_choice(self, node: _Node) -> int | None:
        if not node.choices:
            return None
        if not node.tried or not self.moves:
            return node.choices.pop()
        self._budget.spend(len(self.moves) * (1 + len(node.colours) // 4))
        fixing = [move for move in self.moves if all(move[each] == each for each in node.path)]
        least = orbits(len(node.colours), fixing)
        covered = {least[vertex] for vertex in node.tried}
        node.choices[:] = [vertex for vertex in node.choices if least[vertex] not in covered]
        return node.choices.pop() if node.choices else None

    def _record(self, node: _Node) -> int:
        """Note a leaf, and return how many nodes above it are still worth exploring."""
        reading = self.leaf(node.colours)
        earlier, path = self.leaves.setdefault(reading.outline, (reading, node.path))
        if earlier is reading:
            return len(node.path)
        move = [reading.order[label] for label in _inverse(earlier.order)]
        self.moves.append(move)
        for depth, (before, now) in enumerate(zip(path, node.path, strict=False)):
            if move[before] != now:
                break
            if before != now:
                return depth + 1
        return len(node.path)

    def _child(self, node: _Node, vertex: int) -> _Node:
        node.tried.append(vertex)
        colours = node.colours.copy()
        colours[vertex] = hash((colours[vertex], len(node.path), 1))
        return self._node(colours, (*node.path, vertex))

    def _node(self, colours: list[int], path: tuple[int, ...]) -> _Node:
        """Split colours by the colours of the neighbours, until that tells nothing new."""
        before, count = 0, len(set(colours))
        while before < count < len(colours):
            self._budget.spend(2 + len(colours) + self._end_count // 8)
            colours = [
                hash((colour, sum([colours[there] * link for there, link in links]) % _MODULUS))
                for colour, links in zip(colours, self._links, strict=True)
            ]
            before, count = count, len(set(colours))
        if count == len(colours):
            return _Node(colours, path, [], [])
        self._budget.spend(3 + count * len(colours) // 40)
        shared = max(sorted(set(colours)), key=colours.count)
        return _Node(colours, path, [at for at, each in enumerate(colours) if each == shared], [])


def _inverse(permutation: Sequence[int]) -> list[int]:
    return sorted(range(len(permutation)), key=permutation.__getitem__)
