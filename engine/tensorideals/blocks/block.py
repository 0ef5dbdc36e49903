"""The span of the terms on one connected contraction graph."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from tensorideals.blocks.bundles import Placement, exchange_sign, repeated_ends
from tensorideals.blocks.graphs import Graph
from tensorideals.blocks.labelling import Labelling, Reading, read
from tensorideals.blocks.listing import Automorphism, listing
from tensorideals.blocks.shapes import Number, orbits, sorting_sign
from tensorideals.blocks.span import Span
from tensorideals.blocks.sweep import Sweep
from tensorideals.budget import Budget

_FIRST: Mapping[int, Number] = {0: 1}


class Block:
    """Gives terms coordinates over the earliest independent ones that it has been shown."""

    def __init__(self, graph: Graph, labelling: Labelling, number: int, budget: Budget) -> None:
        reading = labelling.reading
        self.number = number
        self.outline = reading.outline
        self.vertices = [graph.vertices[vertex] for vertex in reading.order]
        self.odd = sum([vertex.odd for vertex in self.vertices]) % 2 == 1
        self.is_line = all(vertex.shape.weights is None for vertex in self.vertices)
        self.has_signs = any(each.odd or -1 in each.shape.cell_signs for each in self.vertices)
        self._graph = graph
        self._labelling = labelling
        self._budget = budget
        self._known: dict[Placement, Mapping[int, Number]] = {}
        self.vanishes = self.has_signs and self._is_own_negative()

    def coordinates(self, placement: Placement) -> Mapping[int, Number]:
        if self.vanishes:
            return {}
        if self.is_line:
            return _FIRST
        if placement not in self._known:
            self._known[placement] = self._project(placement)
        return self._known[placement]

    def _project(self, placement: Placement) -> Mapping[int, Number]:
        return self._span.insert(placement)

    @cached_property
    def _span(self) -> Span[Placement]:
        pairing = listing(self.outline, self.vertices, self._automorphisms(), self._budget)
        if pairing is not None:
            return Span(pairing.pair, pairing.steps, self._budget)
        orbit = orbits(len(self.vertices), self._labelling.automorphisms)
        sweep = Sweep(self.outline, self.vertices, orbit, self._budget)
        return Span(sweep.pair, sweep.steps, self._budget)

    def _is_own_negative(self) -> bool:
        """Whether every term here is. With weights, the inner product finds further zeros."""
        ends = repeated_ends(self.outline)
        if any(exchange_sign(self.outline, self.vertices, *end) < 0 for end in ends):
            return True
        return self.is_line and any(move.sign < 0 for move in self._automorphisms())

    def _automorphisms(self) -> Iterator[Automorphism]:
        """Reading the graph in a permuted order shows what a permutation does to the ends."""
        graph, (reading, moves) = self._graph, self._labelling
        for move in moves:
            self._budget.spend(2 * sum(map(len, graph.ends)))
            moved = read(graph, [reading.order[label] for label in move])
            positions = [
                list(map(reading.slots[image].index, slots))
                for image, slots in zip(move, moved.slots, strict=True)
            ]
            yield Automorphism(
                move, positions, reading_sign(graph, reading) * reading_sign(graph, moved)
            )


def reading_sign(graph: Graph, reading: Reading) -> int:
    """The sign from putting odd factors, and the slots of those without weights, in order."""
    sign = 1
    odd = []
    for vertex, slots in zip(reading.order, reading.slots, strict=True):
        _, shape, is_odd, _, _ = graph.vertices[vertex]
        if is_odd:
            odd.append(graph.positions[vertex])
        if shape.weights is None:
            for members, set_sign in shape.slot_sets:
                if set_sign < 0:
                    sign *= sorting_sign([slot for slot in slots if slot in members])
    return sign * sorting_sign(odd) if odd else sign
