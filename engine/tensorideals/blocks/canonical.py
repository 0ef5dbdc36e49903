"""Coordinates that do not depend on the input: each block takes its first basis in fixed order."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import product
from math import prod
from typing import cast

from tensorideals.algebra.permutations import Permutation, compose, inverse, joined_sets
from tensorideals.blocks.block import Block
from tensorideals.blocks.bundles import Placement, exchange_sign, far_position, repeated_ends
from tensorideals.blocks.graphs import CELL_MASK, OUTSIDE, Graph
from tensorideals.blocks.labelling import Labelling
from tensorideals.blocks.orders import basis_orders
from tensorideals.blocks.shapes import Number, Shape
from tensorideals.blocks.space import Axis, Space
from tensorideals.blocks.span import Span
from tensorideals.blocks.spelling import Placed, Spelled, spelled
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor

MAX_CLUSTER_DIMENSION = 400
MAX_BLOCK_TERMS = 20_000


class _Cluster:
    """Vertices that automorphisms link. A block is the tensor product of its clusters' spaces.

    The inner product is a product over the clusters too. So a cluster's own is the block's, with
    the other vertices held as in any term that does not vanish.
    """

    def __init__(
        self,
        members: Sequence[int],
        choices: Sequence[Sequence[bytes]],
        reference: Placement,
        span: Span[Placement],
    ) -> None:
        self.members = members
        self.span = span
        self._reference = reference
        self._candidates = _counted(product(*[choices[at] for at in members]))
        self._known: dict[tuple[bytes, ...], dict[int, Number]] = {}

    def coordinates(self, placement: Placement) -> dict[int, Number]:
        """Finds only as much of the basis as the terms need."""
        own = tuple([placement[at] for at in self.members])
        if own not in self._known:
            probe = self.span.probe(self._whole(own))
            while (coordinates := self.span.express(probe)) is None:
                if not self.extend():
                    raise AssertionError("the placements of a cluster span it")
            self._known[own] = coordinates
        return self._known[own]

    def extend(self) -> bool:
        """Add the next basis term, if there is one."""
        size = len(self.span.basis)
        if size > MAX_CLUSTER_DIMENSION:
            raise LimitError(
                f"a canonical basis has more than {MAX_CLUSTER_DIMENSION} terms on one symmetric "
                "pattern of contractions"
            )
        return any(size in self.span.insert(self._whole(own)) for own in self._candidates)

    def _whole(self, own: Sequence[bytes]) -> Placement:
        placed = dict(zip(self.members, own, strict=True))
        return tuple([placed.get(at, other) for at, other in enumerate(self._reference)])


class CanonicalBlock(Block):
    def __init__(self, graph: Graph, labelling: Labelling, number: int, budget: Budget) -> None:
        super().__init__(graph, labelling, number, budget)
        self._clusters: list[_Cluster] = []
        # A basis term is a choice of one from each cluster. They are numbered as they turn up.
        self._numbers: dict[tuple[int, ...], int] = {}
        self._terms: list[tuple[int, ...]] = []

    def basis(self) -> list[int]:
        """The numbers of all basis terms."""
        if self.vanishes or self.is_line:
            return [] if self.vanishes else [0]
        if not any(map(self.coordinates, _counted(product(*self._choices)))):
            return []
        for cluster in self._clusters:
            while cluster.extend():
                pass
        return list(
            self._multiplied(
                [dict.fromkeys(range(len(each.span.basis)), 1) for each in self._clusters]
            )
        )

    def placement(self, number: int) -> Placement:
        placement = [b""] * len(self.vertices)
        for cluster, at in zip(
            self._clusters, () if self.is_line else self._terms[number], strict=True
        ):
            for member in cluster.members:
                placement[member] = cluster.span.basis[at].vector[member]
        return tuple(placement)

    def placed(self, placement: Placement) -> list[Placed]:
        """The factors in the graph's order. The vertices of a network add up to one."""
        graph, reading = self._graph, self._labelling.reading
        slots: dict[int, list[int]] = {}
        for vertex, own in zip(reading.order, reading.slots, strict=True):
            rank = len(graph.factors[vertex].indices)
            slots.setdefault(graph.positions[vertex], []).extend(at for at in own if at < rank)
        return [
            Placed(
                graph.factors[vertex].name,
                graph.vertices[vertex].place,
                [graph.factors[vertex].indices[slot] for slot in slots[graph.positions[vertex]]],
                positions or inverse(tuple(slots[graph.positions[vertex]])),
            )
            for vertex, positions in zip(reading.order, placement, strict=True)
            if vertex < len(slots)
        ]

    def _project(self, placement: Placement) -> Mapping[int, Number]:
        if not self._span.probe(placement).norm:
            return {}
        if not self._clusters:
            self._clusters = [
                _Cluster(members, self._choices, placement, self._span.emptied())
                for members in self._linked_vertices()
            ]
        return self._multiplied([cluster.coordinates(placement) for cluster in self._clusters])

    def _multiplied(self, factors: Sequence[Mapping[int, Number]]) -> dict[int, Number]:
        count = prod(map(len, factors))
        _check_terms(count)
        self._budget.spend(count * (2 + len(factors)))
        coordinates = {}
        for choice in product(*[each.items() for each in factors]):
            term, values = zip(*choice, strict=True)
            if term not in self._numbers:
                self._numbers[term] = len(self._terms)
                self._terms.append(term)
            coordinates[self._numbers[term]] = prod(values)
        return coordinates

    def _linked_vertices(self) -> list[tuple[int, ...]]:
        weighted = [vertex.shape.weights is not None for vertex in self.vertices]
        links = [
            [vertex, self.outline[vertex][3][at]]
            for vertex, at in repeated_ends(self.outline)
            if not exchange_sign(self.outline, self.vertices, vertex, at)
        ]
        links += [
            [
                at
                for at, positions in enumerate(move.positions)
                if move.vertices[at] != at or list(positions) != sorted(positions)
            ]
            for move in self._automorphisms()
        ]
        moved = ([at for at in link if at != OUTSIDE and weighted[at]] for link in links)
        return [each for each in joined_sets(len(weighted), moved) if weighted[each[0]]]

    @cached_property
    def _choices(self) -> list[list[bytes]]:
        """For each vertex, placements that span all others."""
        bases = cache(partial(basis_orders, budget=self._budget))
        choices = []
        for at, (vertex, row) in enumerate(zip(self.vertices, self.outline, strict=True)):
            if vertex.shape.weights is None:
                choices.append([b""])
                continue
            first = _positions_by_cell(vertex.shape, row[1])
            traces = tuple(
                (slot, first.index(far))
                for slot, position in enumerate(first)
                if row[3][position] == at
                and (far := far_position(self.outline, at, position)) > position
            )
            choices.append([bytes(compose(first, order)) for order in bases(vertex.shape, traces)])
        return choices


class CanonicalSpace(Space):
    """A space in which each axis is the same monomial, whatever it has been shown."""

    block_type = CanonicalBlock

    def axes_on(self, factors: tuple[Factor, ...]) -> list[Axis]:
        """A basis of all terms with the contraction graph of this monomial."""
        graphs = self.graphs(factors)
        axes: dict[Axis, None] = {} if graphs is None else {(): None}
        for graph in graphs or ():
            block = cast(CanonicalBlock, self.locate(graph)[0])
            elements = [(block.number, at) for at in block.basis()]
            _check_terms(len(axes) * len(elements))
            self.budget.spend(len(axes) * len(elements) * (2 + len(factors) // 8))
            axes = {
                tuple(sorted((*axis, element))): None
                for axis, element in product(axes, elements)
                if not (block.odd and element in axis)
            }
        return list(axes)

    def spell(self, axis: Axis) -> Spelled:
        """A monomial whose vector is this axis or its negative."""
        blocks = [cast(CanonicalBlock, self.blocks[number]) for number, _ in axis]
        self.budget.spend(sum(25 + 6 * len(row[1]) for block in blocks for row in block.outline))
        parts = [(block, block.placement(at)) for block, (_, at) in zip(blocks, axis, strict=True)]
        parts.sort(key=lambda part: (len(part[0].outline), part[0].outline, part[1]))
        return spelled([block.placed(placement) for block, placement in parts], self.reader)


def _counted(placements: Iterator[Placement]) -> Iterator[Placement]:
    for number, placement in enumerate(placements):
        _check_terms(number)
        yield placement


def _check_terms(count: int) -> None:
    if count > MAX_BLOCK_TERMS:
        raise LimitError(
            f"a canonical basis needs more than {MAX_BLOCK_TERMS:,} terms on one pattern of "
            "contractions"
        )


def _positions_by_cell(shape: Shape, marks: Sequence[int]) -> Permutation:
    """The placement that fills each cell's slots with its positions, in order."""
    slots = sorted(range(len(marks)), key=shape.cells.__getitem__)
    positions = sorted(range(len(marks)), key=lambda at: marks[at] & CELL_MASK)
    return compose(tuple(positions), inverse(tuple(slots)))
