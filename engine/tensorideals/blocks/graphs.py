"""A monomial as a graph: a vertex for each factor and an edge for each contraction.

Colours and marks are whole numbers that spell out what they stand for. So they are exact, they
sort, and they are the same in every process, which a canonical form needs.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tensorideals.blocks.shapes import Shape, shape_of
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index
from tensorideals.setting import Commutation, Setting

OUTSIDE = -1
CELL_MASK = 0xFF

_PLACE_BITS = 32
_CACHED_CODES = 8_192

# One slot: its mark, the mark at the far end, the vertex there (or OUTSIDE), the edge, the slot.
# A mark holds the slot's cell, and all of its index that no symmetry or renaming can change.
End = tuple[int, int, int, int, int]


class Vertex(NamedTuple):
    colour: int
    shape: Shape
    odd: bool
    declared: bool
    ordered: bool

    @property
    def place(self) -> int:
        return self.colour & (1 << _PLACE_BITS) - 1


class Graph(NamedTuple):
    """A connected part of a monomial. `positions` says where its factors stand in that."""

    vertices: Sequence[Vertex]
    ends: Sequence[Sequence[End]]
    factors: Sequence[Factor]
    positions: Sequence[int]


class GraphReader:
    """Turns monomials into graphs under one setting."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._vertices: dict[tuple[str, int], Vertex | None] = {}
        self._cartesian = {family.name for family in setting.families if family.cartesian}
        self._spinor = {family.name for family in setting.families if family.spinor}

    def vertex(self, factor: Factor) -> Vertex | None:
        """None if the tensor vanishes."""
        key = (factor.name, len(factor.indices))
        if key not in self._vertices:
            self._vertices[key] = _vertex(self._setting, *key)
        return self._vertices[key]

    def places(self, factors: Sequence[Factor]) -> list[int]:
        """For each factor that does not commute, the number of ordered factors up to it.

        Nothing that fails to commute may pass an ordered factor, whose parity is unknown.
        """
        places = []
        place = 0
        for vertex in map(self.vertex, factors):
            place += vertex is not None and vertex.ordered
            places.append(place if vertex and (vertex.ordered or vertex.odd) else 0)
        return places

    def outer_height(self, index: Index) -> bool:
        return index.up and index.family not in self._cartesian

    def height_matters(self, family: str, both_declared: bool) -> bool:
        """Whether the heights of a contracted pair are part of its meaning."""
        return family not in self._cartesian and (not both_declared or family in self._spinor)

    def graphs(self, factors: Sequence[Factor]) -> list[Graph] | None:
        """The connected parts of a monomial, or None if one of its tensors vanishes."""
        vertices = []
        for factor in factors:
            if factor.derivatives:
                raise ValueError(f"{factor.name} still stands under a derivative")
            vertex = self.vertex(factor)
            if vertex is None:
                return None
            vertices.append(vertex)
        if any(vertex.ordered for vertex in vertices):
            vertices = [
                vertex._replace(colour=vertex.colour + place)
                for vertex, place in zip(vertices, self.places(factors), strict=True)
            ]
        return _connected_parts(
            Graph(vertices, self._ends(factors, vertices), factors, range(len(factors)))
        )

    def _ends(self, factors: Sequence[Factor], vertices: Sequence[Vertex]) -> list[list[End]]:
        ends: list[list[End]] = [[] for _ in factors]
        waiting: dict[str, tuple[int, int, Index]] = {}
        contracted: set[str] = set()
        plain = DEFAULT_FAMILY not in self._spinor
        for here, factor in enumerate(factors):
            vertex = vertices[here]
            for slot, index in enumerate(factor.indices):
                name, _, family, fixed = index
                if fixed:
                    ends[here].append(self._outer_end(vertex, slot, index))
                    continue
                if name not in waiting:
                    if name in contracted:
                        raise ValueError(f"the index {name} stands three times in one term")
                    waiting[name] = (here, slot, index)
                    continue
                there, far_slot, far_index = waiting.pop(name)
                contracted.add(name)
                far = vertices[there]
                mark, far_mark = vertex.shape.cells[slot], far.shape.cells[far_slot]
                declared = vertex.declared and far.declared
                if family != far_index.family:
                    raise ValueError(f"the index {name} stands in two families in one term")
                if family or not (plain and declared):
                    mark += self._inner_mark(index, declared)
                    far_mark += self._inner_mark(far_index, declared)
                edge = len(contracted)
                ends[here].append((mark, far_mark, there, edge, slot))
                ends[there].append((far_mark, mark, here, edge, far_slot))
        for here, slot, index in waiting.values():
            ends[here].append(self._outer_end(vertices[here], slot, index))
        return ends

    def _inner_mark(self, index: Index, both_declared: bool) -> int:
        if self.height_matters(index.family, both_declared):
            return _code("kept", index.family, index.up)
        return _code("moves", index.family) if index.family else 0

    def _outer_end(self, vertex: Vertex, slot: int, index: Index) -> End:
        mark = _code("outer", index.name, index.family, self.outer_height(index), index.fixed)
        return (mark + vertex.shape.cells[slot], 0, OUTSIDE, 0, slot)


def _vertex(setting: Setting, name: str, rank: int) -> Vertex | None:
    tensor = setting.tensor(name, rank)
    shape = shape_of(rank, tensor.identities if tensor else ())
    if shape is None:
        return None
    commutation = tensor.commutation if tensor else Commutation.ORDERED
    return Vertex(
        _code(name, rank) << _PLACE_BITS,
        shape,
        odd=commutation is Commutation.ANTICOMMUTING,
        declared=tensor is not None,
        ordered=commutation is Commutation.ORDERED,
    )


@lru_cache(_CACHED_CODES, typed=True)
def _code(*parts: str | int) -> int:
    """A number that spells the parts, with its lowest byte left for a cell."""
    return int.from_bytes(ascii(parts).encode() + b"\0")


def _connected_parts(whole: Graph) -> list[Graph]:
    vertices, ends, factors, _ = whole
    numbers = {OUTSIDE: OUTSIDE}
    graphs = []
    for start in range(len(vertices)):
        if start in numbers:
            continue
        members = [start]
        numbers[start] = 0
        for member in members:
            for end in ends[member]:
                if end[2] not in numbers:
                    numbers[end[2]] = len(members)
                    members.append(end[2])
        if len(members) == len(vertices):
            return [whole]
        renumbered = [
            [(mark, far, numbers[there], edge, slot) for mark, far, there, edge, slot in ends[each]]
            for each in members
        ]
        own = [vertices[member] for member in members]
        graphs.append(Graph(own, renumbered, [factors[member] for member in members], members))
    return graphs
