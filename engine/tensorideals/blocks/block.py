"""The span of the terms on one connected contraction graph."""

from collections.abc import Mapping
from functools import cached_property, partial

from tensorideals.blocks.graphs import Graph
from tensorideals.blocks.labelling import Labelling, Reading, read
from tensorideals.blocks.pairing import (
    Arrangement,
    arrangement,
    exchange_sign,
    inner_product,
    sweep,
)
from tensorideals.blocks.shapes import Number, orbits, sorting_sign
from tensorideals.blocks.span import Span
from tensorideals.budget import Budget

# For each vertex with weights, the position of each slot; empty for the other vertices.
Placement = tuple[bytes, ...]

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
        self.vanishes = self._exchange_flips_sign() or (
            self.is_line and _automorphism_flips_sign(graph, labelling, budget)
        )
        self._automorphisms = labelling.automorphisms
        self._budget = budget
        self._known: dict[Placement, Mapping[int, Number]] = {}

    def coordinates(self, placement: Placement) -> Mapping[int, Number]:
        if self.vanishes:
            return {}
        if self.is_line:
            return _FIRST
        if placement not in self._known:
            self._known[placement] = self._project(placement)
        return self._known[placement]

    def _project(self, placement: Placement) -> Mapping[int, Number]:
        return self._span.insert(arrangement(placement))

    @cached_property
    def _span(self) -> Span[Arrangement]:
        orbit = orbits(len(self.vertices), self._automorphisms)
        layers = sweep(self.outline, self.vertices, orbit, self._budget)
        steps = sum(1 + len(layer.arcs) // 3 for layer in layers)
        return Span(partial(inner_product, layers), steps, self._budget)

    def _exchange_flips_sign(self) -> bool:
        for vertex, (_, marks, far_marks, neighbours) in enumerate(self.outline):
            if -1 not in self.vertices[vertex].shape.cell_signs:
                continue
            for at in range(1, len(marks)):
                ends = (marks[at], far_marks[at])
                if (
                    neighbours[at] == neighbours[at - 1]
                    and ends == (marks[at - 1], far_marks[at - 1])
                    and exchange_sign(self.vertices, vertex, neighbours[at], ends) < 0
                ):
                    return True
        return False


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


def _automorphism_flips_sign(graph: Graph, labelling: Labelling, budget: Budget) -> bool:
    if not labelling.automorphisms:
        return False
    order = labelling.reading.order
    budget.spend(2 * len(labelling.automorphisms) * sum(map(len, graph.ends)))
    sign = reading_sign(graph, labelling.reading)
    return any(
        reading_sign(graph, read(graph, [order[label] for label in move])) != sign
        for move in labelling.automorphisms
    )
