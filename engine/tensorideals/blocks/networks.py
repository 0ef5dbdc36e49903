"""Builds a tensor's signed slot group into the graph, where the group is all its symmetry.

A tensor such as the elasticity tensor may exchange whole sets of slots. Each set becomes a vertex,
and these are wired up so that the wiring has just the tensor's symmetries, signs included. Then
labelling the graph settles the term, and its block is a line.
"""

from functools import lru_cache
from math import factorial, prod
from typing import NamedTuple

from tensorideals.algebra.permutations import joined_sets, transposition
from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, End, Graph, Vertex
from tensorideals.blocks.shapes import Shape

_MOST_WIRED_SYMMETRIES = 64
_CACHED_NETWORKS = 128
_HELPER_COLOUR = -1


class _Wire(NamedTuple):
    """Wires of one kind at their first node may be exchanged, at the cost of `sign`."""

    first: int
    second: int
    kind: int
    sign: int


class _Network(NamedTuple):
    """Node 0 stands for the tensor. Wires take slot numbers after the tensor's own."""

    node_of_slot: list[int]
    shapes: list[Shape]
    ends: list[list[End]]


def with_networks(graph: Graph) -> Graph:
    """The graph with networks in place of all factors with weights, if each of them has one."""
    networks = {}
    for at, vertex in enumerate(graph.vertices):
        if vertex.shape.weights is not None:
            network = None if vertex.shape.multi_term else _network(vertex.shape)
            if network is None:
                return graph
            networks[at] = network
    if not networks:
        return graph
    vertices, owners = list(graph.vertices), list(range(len(graph.vertices)))
    nodes = {}
    for at, (_, (centre, *others), _) in networks.items():
        nodes[at] = [at, *range(len(vertices), len(vertices) + len(others))]
        vertices[at] = vertices[at]._replace(shape=centre)
        vertices += [Vertex(_HELPER_COLOUR, shape, False, True, False) for shape in others]
        owners += [at] * len(others)
    moved = [
        (nodes[at][networks[at].node_of_slot[end[4]]] if at in networks else at, end)
        for at, own in enumerate(graph.ends)
        for end in own
    ]
    # The sum of the two vertices of an edge gives the far one from either end.
    sums: dict[int, int] = {}
    for here, end in moved:
        sums[end[3]] = sums.get(end[3], 0) + here
    ends: list[list[End]] = [[] for _ in vertices]
    for here, (mark, far, there, edge, slot) in moved:
        ends[here].append((mark, far, there if there == OUTSIDE else sums[edge] - here, edge, slot))
    for at, network in networks.items():
        for here, wires in zip(nodes[at], network.ends, strict=True):
            ends[here] += [(mark, far, nodes[at][to], 0, slot) for mark, far, to, _, slot in wires]
    factors = [graph.factors[owner] for owner in owners]
    return Graph(vertices, ends, factors, [graph.positions[owner] for owner in owners])


@lru_cache(_CACHED_NETWORKS)
def _network(shape: Shape) -> _Network | None:
    rank = len(shape.cells)
    sets = dict(shape.slot_sets)
    sets |= {(slot,): 1 for slot in range(rank) if not any(slot in each for each in sets)}
    node_of = {slot: node for node, slots in enumerate(sets, 1) for slot in slots}
    # What each symmetry does to the nodes, of which the centre stays.
    moves = {
        (0, *(node_of[order[slots[0]]] for slots in sets)): sign
        for order, sign in shape.rearrangements
    }
    wires = _wires(moves)
    if wires is None:
        return None
    size = 1 + max(wire.second for wire in wires)
    ends: list[list[End]] = [[] for _ in range(size)]
    for slot, (first, second, kind, sign) in enumerate(wires, rank):
        # Wires have two cells of their own, after the tensor's: symmetric and antisymmetric.
        near = (2 * kind) * (CELL_MASK + 1) + rank + (sign < 0)
        far = (2 * kind + 1) * (CELL_MASK + 1) + rank
        ends[first].append((near, far, second, 0, slot))
        ends[second].append((far, near, first, 0, slot))
    turning: dict[int, list[int]] = {}
    for slot, wire in enumerate(wires, rank):
        if wire.sign < 0:
            turning.setdefault(wire.kind, []).append(slot)
    shapes = [_plain_shape(rank, 1, [(tuple(slots), -1) for slots in turning.values()])]
    shapes += [_plain_shape(rank, sign, [(slots, sign)]) for slots, sign in sets.items()]
    shapes += [_plain_shape(rank, 1, [])] * (size - len(shapes))
    return _Network([node_of[slot] for slot in range(rank)], shapes, ends)


def _wires(moves: dict[tuple[int, ...], int]) -> list[_Wire] | None:
    """Only wires at the centre have signs."""
    size = len(next(iter(moves)))
    _, *orbits = joined_sets(size, (pair for move in moves for pair in enumerate(move)))
    if len(moves) == prod(factorial(len(orbit)) for orbit in orbits):
        # The sets in an orbit can stand in any order, so they just hang on the centre.
        wires = []
        for kind, orbit in enumerate(orbits):
            sign = moves[transposition(size, orbit[0], orbit[-1])]
            wires += [_Wire(0, node, kind, sign) for node in orbit]
        return wires
    if len(moves) > _MOST_WIRED_SYMMETRIES:
        return None
    # Each symmetry is a node that lists the sets in its order, and hangs on a hub for its sign.
    hubs = {sign: size + number for number, sign in enumerate(sorted(set(moves.values())))}
    wires = [_Wire(0, hub, 0, -1) for hub in hubs.values()]
    for node, (move, sign) in enumerate(moves.items(), size + len(hubs)):
        wires.append(_Wire(hubs[sign], node, 1, 1))
        wires += [_Wire(node, move[place], 1 + place, 1) for place in range(1, size)]
    return wires


def _plain_shape(rank: int, sign: int, slot_sets: list[tuple[tuple[int, ...], int]]) -> Shape:
    return Shape((), (*[sign] * rank, 1, -1), tuple(slot_sets), (), None, multi_term=False)
