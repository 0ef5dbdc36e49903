"""The span of the terms on one connected contraction graph."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from tensorideals.blocks.dependence import from_flint, rational_matrix
from tensorideals.blocks.graphs import Graph
from tensorideals.blocks.labelling import Labelling, Reading, read
from tensorideals.blocks.pairing import (
    Arrangement,
    Layer,
    arrangement,
    exchange_sign,
    inner_product,
    sweep,
)
from tensorideals.blocks.shapes import Number, orbits, sorting_sign, whole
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
        self._basis: list[Arrangement] = []
        self._gram: list[list[Number]] = []
        self._inverse: Any = None

    def coordinates(self, placement: Placement) -> Mapping[int, Number]:
        if self.vanishes:
            return {}
        if self.is_line:
            return _FIRST
        if placement not in self._known:
            self._known[placement] = self._project(arrangement(placement))
        return self._known[placement]

    def _project(self, term: Arrangement) -> Mapping[int, Number]:
        """The form is positive, so a term is in the span if its projection keeps its length."""
        self._budget.spend(self._pairing_steps * (1 + len(self._basis)))
        norm = inner_product(self._layers, term, term)
        if not norm:
            return {}
        overlaps = [inner_product(self._layers, term, other) for other in self._basis]
        if any(overlaps):
            solution = self._solve(overlaps)
            if sum([value * overlaps[at] for at, value in solution.items()]) == norm:
                return solution
        for row, overlap in zip(self._gram, overlaps, strict=True):
            row.append(overlap)
        self._gram.append([*overlaps, norm])
        self._basis.append(term)
        self._inverse = None
        return {len(self._basis) - 1: 1}

    def _solve(self, overlaps: Sequence[Number]) -> dict[int, Number]:
        size = len(overlaps)
        if size == 1:
            return {0: whole(Fraction(overlaps[0], self._gram[0][0]))}
        if self._inverse is None:
            self._budget.spend(20 + size**2 + size**4 // 500)
            self._inverse = rational_matrix(self._gram).inv()
        self._budget.spend(10 + 5 * size + size**3 // 200)
        solution = self._inverse * rational_matrix([[overlap] for overlap in overlaps])
        return {at: from_flint(value) for at, value in enumerate(solution.entries()) if value}

    @cached_property
    def _layers(self) -> list[Layer]:
        orbit = orbits(len(self.vertices), self._automorphisms)
        return sweep(self.outline, self.vertices, orbit, self._budget)

    @cached_property
    def _pairing_steps(self) -> int:
        return sum(1 + len(layer.arcs) // 3 for layer in self._layers)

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
            odd.append(graph.factors[vertex])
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
