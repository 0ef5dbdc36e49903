"""Coordinates that do not depend on the input: each block takes its first basis in fixed order."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple, cast

from tensorideals.algebra.permutations import Permutation, compose, inverse
from tensorideals.blocks.block import Block
from tensorideals.blocks.bundles import Placement, far_position
from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, Graph
from tensorideals.blocks.labelling import Labelling
from tensorideals.blocks.orders import basis_orders
from tensorideals.blocks.shapes import (
    Number,
    Shape,
    least_arrangement,
)
from tensorideals.blocks.space import Axis, Space
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index
from tensorideals.polynomials import fresh_names

MAX_BLOCK_DIMENSION = 300
MAX_BLOCK_CANDIDATES = 20_000


class Spelled(NamedTuple):
    """A canonical monomial. Earlier ones are preferred in a basis: those with more traces."""

    minus_parts: int
    minus_traces: int
    factors: tuple[Factor, ...]


class CanonicalBlock(Block):
    """Finds only as much of its basis as the terms that it is shown need."""

    def __init__(self, graph: Graph, labelling: Labelling, number: int, budget: Budget) -> None:
        super().__init__(graph, labelling, number, budget)
        reading = labelling.reading
        self.names = [graph.factors[vertex].name for vertex in reading.order]
        self.indices = [
            [graph.factors[vertex].indices[slot] for slot in slots]
            for vertex, slots in zip(reading.order, reading.slots, strict=True)
        ]
        self._first_positions = [
            _positions_by_cell(vertex.shape, row[1])
            for vertex, row in zip(self.vertices, self.outline, strict=True)
        ]
        self._candidates = self._all_placements()

    def dimension(self) -> int:
        """Complete the basis, and return its size."""
        if self.vanishes or self.is_line:
            return int(not self.vanishes)
        while self._extend():
            pass
        return len(self._span.basis)

    def positions(self, number: int) -> list[Sequence[int]]:
        """For that basis term, the position of each slot of each vertex."""
        if self.is_line:
            return list(self._first_positions)
        placement = self._span.basis[number].vector
        return [own or first for own, first in zip(placement, self._first_positions, strict=True)]

    def _project(self, placement: Placement) -> Mapping[int, Number]:
        probe = self._span.probe(placement)
        while (coordinates := self._span.express(probe)) is None:
            if not self._extend():
                raise AssertionError("the placements of a block span it")
        return coordinates

    def _extend(self) -> bool:
        size = len(self._span.basis)
        for number, placement in self._candidates:
            if size >= MAX_BLOCK_DIMENSION or number >= MAX_BLOCK_CANDIDATES:
                raise LimitError(
                    f"a canonical basis needs more than {MAX_BLOCK_DIMENSION} terms, or "
                    f"{MAX_BLOCK_CANDIDATES:,} candidates, on one pattern of contractions"
                )
            self._span.insert(placement)
            if len(self._span.basis) > size:
                return True
        return False

    def _all_placements(self) -> Iterator[tuple[int, Placement]]:
        bases = cache(partial(basis_orders, budget=self._budget))
        choices = []
        for at, (vertex, first) in enumerate(
            zip(self.vertices, self._first_positions, strict=True)
        ):
            if vertex.shape.weights is None:
                choices.append([b""])
                continue
            traces = tuple(
                (slot, first.index(far))
                for slot, position in enumerate(first)
                if self.outline[at][3][position] == at
                and (far := far_position(self.outline, at, position)) > position
            )
            choices.append([bytes(compose(first, order)) for order in bases(vertex.shape, traces)])
        yield from enumerate(product(*choices))


class CanonicalSpace(Space):
    """A space in which each axis is the same monomial, whatever it has been shown."""

    block_type = CanonicalBlock

    def axes_on(self, factors: tuple[Factor, ...]) -> Iterator[Axis]:
        """A basis of all terms with the contraction graph of this monomial."""
        graphs = self.reader.graphs(factors)
        if graphs is None:
            return
        blocks = [cast(CanonicalBlock, self.locate(graph)[0]) for graph in graphs]
        axes: dict[Axis, None] = {(): None}
        for block in blocks:
            elements = [(block.number, at) for at in range(block.dimension())]
            self.budget.spend(len(axes) * len(elements) * (2 + len(blocks) // 8))
            axes = {
                tuple(sorted((*axis, element))): None
                for axis, element in product(axes, elements)
                if not (block.odd and element in axis)
            }
        yield from axes

    def spell(self, axis: Axis) -> Spelled:
        """A monomial whose vector is this axis or its negative."""
        parts = sorted(
            ((cast(CanonicalBlock, self.blocks[number]), at) for number, at in axis),
            key=lambda part: (len(part[0].outline), part[0].outline, part[1]),
        )
        self.budget.spend(sum(15 + 5 * len(row[1]) for block, _ in parts for row in block.outline))
        positions = [block.positions(at) for block, at in parts]
        order = [
            (part, at) for part, (block, _) in enumerate(parts) for at in _reading_order(block)
        ]
        vertices = {(part, at): parts[part][0].vertices[at] for part, at in order}
        order.sort(key=lambda each: (vertices[each].place, vertices[each].odd))
        names = fresh_names({i.name for block, _ in parts for i in _outer_indices(block)})
        dummies: dict[tuple[int, str], tuple[int, str]] = {}
        factors = [
            self._factor(parts[part][0], part, at, positions[part][at], dummies, names)
            for part, at in order
        ]
        traces = sum(row[3].count(at) for block, _ in parts for at, row in enumerate(block.outline))
        return Spelled(-len(parts), -traces, tuple(factors))

    def _factor(
        self,
        block: CanonicalBlock,
        part: int,
        vertex: int,
        positions: Sequence[int],
        dummies: dict[tuple[int, str], tuple[int, str]],
        names: Iterator[str],
    ) -> Factor:
        """Of the slot orders that differ by a sign, take the one that reads most alphabetically."""
        neighbours, indices = block.outline[vertex][3], block.indices[vertex]

        def rank(at: int) -> tuple[int, str, int, int]:
            if neighbours[at] == OUTSIDE:
                return (0, indices[at].name, 0, at)
            return (1, "", dummies.get((part, indices[at].name), (len(dummies), ""))[0], at)

        _, ranks = least_arrangement(block.vertices[vertex].shape, [rank(at) for at in positions])
        slots = []
        for *_, at in ranks:
            index, key = indices[at], (part, indices[at].name)
            if neighbours[at] == OUTSIDE:
                slots.append(index._replace(up=self.reader.outer_height(index)))
                continue
            declared = block.vertices[vertex].declared and block.vertices[neighbours[at]].declared
            if not self.reader.height_matters(index.family, declared):
                index = index._replace(
                    up=self.reader.outer_height(index._replace(up=key in dummies))
                )
            if key not in dummies:
                dummies[key] = (len(dummies), next(names))
            slots.append(index._replace(name=dummies[key][1]))
        return Factor(block.names[vertex], tuple(slots))


def _outer_indices(block: CanonicalBlock, vertex: int | None = None) -> list[Index]:
    return [
        index
        for at in (range(len(block.outline)) if vertex is None else [vertex])
        for index, neighbour in zip(block.indices[at], block.outline[at][3], strict=True)
        if neighbour == OUTSIDE
    ]


def _reading_order(block: CanonicalBlock) -> list[int]:
    """Start at the first free index, or else at the largest tensor, and follow the contractions."""

    def merit(vertex: int) -> tuple[bool, list[str], int, str]:
        outer = sorted(index.name for index in _outer_indices(block, vertex))
        return (not outer, outer, -len(block.indices[vertex]), block.names[vertex])

    order = [min(range(len(block.outline)), key=merit)]
    seen = {OUTSIDE, *order}
    for vertex in order:
        fresh = sorted(set(block.outline[vertex][3]) - seen, key=lambda at: (block.names[at], at))
        seen.update(fresh)
        order += fresh
    return order


def _positions_by_cell(shape: Shape, marks: Sequence[int]) -> Permutation:
    """The placement that fills each cell's slots with its positions, in order."""
    slots = sorted(range(len(marks)), key=shape.cells.__getitem__)
    positions = sorted(range(len(marks)), key=lambda at: marks[at] & CELL_MASK)
    return compose(tuple(positions), inverse(tuple(slots)))
