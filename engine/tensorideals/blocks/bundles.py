"""The parallel edges of a labelled graph, which automorphisms may exchange."""

from collections.abc import Sequence

from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, Vertex
from tensorideals.blocks.labelling import Outline

# The positions of the edges to one neighbour, in runs with equal marks at their two ends.
Bundle = dict[tuple[int, int], list[int]]
# For each vertex with weights, the position of each slot; empty for the other vertices.
Placement = tuple[bytes, ...]


def bundles_at(outline: Outline, vertex: int) -> dict[int, Bundle]:
    _, marks, far_marks, neighbours = outline[vertex]
    bundles: dict[int, Bundle] = {}
    for position, neighbour in enumerate(neighbours):
        ends = (marks[position], far_marks[position])
        bundles.setdefault(neighbour, {}).setdefault(ends, []).append(position)
    return bundles


def far_position(outline: Outline, vertex: int, position: int) -> int:
    """The other end of an edge. Runs stand in one order at both ends, and loops lie in pairs."""
    _, marks, far_marks, neighbours = outline[vertex]
    mark, far_mark, neighbour = marks[position], far_marks[position], neighbours[position]
    number = position - _run_start(outline, vertex, mark, far_mark, neighbour)
    if neighbour == vertex and mark == far_mark:
        return position + (-1 if number % 2 else 1)
    return _run_start(outline, neighbour, far_mark, mark, vertex) + number


def repeated_ends(outline: Outline) -> list[tuple[int, int]]:
    """Each (vertex, position) that is just like the position before it."""
    return [
        (vertex, at)
        for vertex, (_, marks, far_marks, neighbours) in enumerate(outline)
        for at in range(1, len(marks))
        if neighbours[at] == neighbours[at - 1]
        and marks[at] == marks[at - 1]
        and far_marks[at] == far_marks[at - 1]
    ]


def exchange_sign(outline: Outline, vertices: Sequence[Vertex], vertex: int, position: int) -> int:
    """The sign from exchanging two edges of this run, or 0 if more than a sign changes."""
    _, marks, far_marks, neighbours = outline[vertex]
    mark, far_mark, neighbour = marks[position], far_marks[position], neighbours[position]
    sign = vertices[vertex].shape.cell_signs[mark & CELL_MASK]
    if neighbour == OUTSIDE or (neighbour == vertex and mark == far_mark):
        return sign
    return sign * vertices[neighbour].shape.cell_signs[far_mark & CELL_MASK]


def _run_start(outline: Outline, vertex: int, mark: int, far_mark: int, neighbour: int) -> int:
    # The ends are sorted by these three, in this order.
    _, marks, far_marks, neighbours = outline[vertex]
    return neighbours.index(neighbour, far_marks.index(far_mark, marks.index(mark)))
