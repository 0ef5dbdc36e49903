"""Monomials as sparse vectors: the product of the coordinates of their connected parts."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product

from tensorideals.blocks.block import Block, reading_sign
from tensorideals.blocks.bundles import Placement
from tensorideals.blocks.graphs import Graph, GraphReader
from tensorideals.blocks.labelling import Labeller, Outline, Reading
from tensorideals.blocks.networks import with_networks
from tensorideals.blocks.shapes import Number, Shape, least_arrangement, sorting_sign, whole
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Polynomial
from tensorideals.scalars import Scalar, arithmetic_steps
from tensorideals.setting import Setting

# A product of connected basis terms, each known by the number of its block and its number there.
Axis = tuple[tuple[int, int], ...]
Vector = Mapping[Axis, Number]


class Space:
    """A sum of monomials vanishes in every dimension exactly when that of their vectors does.

    The axes depend on the order in which monomials are shown, so compare vectors of one space only.
    """

    block_type = Block

    def __init__(self, setting: Setting, budget: Budget) -> None:
        self.setting = setting
        self.reader = GraphReader(setting)
        self.labeller = Labeller(budget)
        self.budget = budget
        self.blocks: list[Block] = []
        self._by_outline: dict[Outline, Block] = {}
        self._placed: dict[tuple[Shape, tuple[int, ...]], tuple[int, bytes]] = {}
        self._vectors: dict[tuple[Factor, ...], Vector] = {}

    def vector(self, factors: tuple[Factor, ...]) -> Vector:
        vector = self._vectors.get(factors)
        if vector is None:
            vector = self._vectors[factors] = self._new_vector(factors)
        return vector

    def sum_vector(self, polynomial: Polynomial) -> Mapping[Axis, Scalar | int]:
        if len(polynomial) == 1 and polynomial[0].coefficient == 1:
            return self.vector(polynomial[0].factors)
        total: dict[Axis, Scalar | int] = {}
        for coefficient, factors in polynomial:
            scale = whole(coefficient) if isinstance(coefficient, Fraction) else coefficient
            for axis, value in self.vector(factors).items():
                before = total.get(axis, 0)
                self.budget.spend(1 + arithmetic_steps(before, scale))
                total[axis] = scale * value + before if before else scale * value
        return {axis: value for axis, value in total.items() if value}

    def graphs(self, factors: Sequence[Factor]) -> list[Graph] | None:
        """The connected parts of a monomial, or None if one of its tensors vanishes."""
        self.budget.spend(5 + sum([8 + 2 * len(factor.indices) for factor in factors]))
        graphs = self.reader.graphs(factors)
        return graphs and [with_networks(graph) for graph in graphs]

    def locate(self, graph: Graph) -> tuple[Block, Reading]:
        """The block of a connected graph, and the graph read in that block's order."""
        labelling = self.labeller.label(graph)
        block = self._by_outline.get(labelling.reading.outline)
        if block is None:
            self.budget.spend(5 + 2 * len(graph.vertices))
            block = self.block_type(graph, labelling, len(self.blocks), self.budget)
            self.blocks.append(block)
            self._by_outline[block.outline] = block
        return block, labelling.reading

    def _new_vector(self, factors: tuple[Factor, ...]) -> Vector:
        graphs = self.graphs(factors)
        if graphs is None:
            return {}
        sign = 1
        parts = []
        odd_factors: list[int] = []
        for graph in graphs:
            block, reading = self.locate(graph)
            part_sign, placement = self._placement(block, reading)
            coordinates = block.coordinates(placement)
            if not coordinates:
                return {}
            parts.append((block, coordinates))
            sign *= part_sign
            if block.has_signs:
                sign *= reading_sign(graph, reading)
                pairs = zip(graph.positions, graph.vertices, strict=True)
                odd_factors += sorted([at for at, vertex in pairs if vertex.odd])
        if odd_factors:
            sign *= sorting_sign(odd_factors)
        if len(parts) == 1:
            return {((block.number, at),): sign * value for at, value in coordinates.items()}
        return self._expanded(sign, parts)

    def _placement(self, block: Block, reading: Reading) -> tuple[int, Placement]:
        if block.is_line:
            return 1, ()
        sign = 1
        placement = []
        for vertex, slots in zip(block.vertices, reading.slots, strict=True):
            shape = vertex.shape
            if shape.weights is None:
                placement.append(b"")
                continue
            known = self._placed.get((shape, slots))
            if known is None:
                self.budget.spend(2 * len(slots) + len(shape.rearrangements))
                positions = sorted(range(len(slots)), key=slots.__getitem__)
                least_sign, least = least_arrangement(shape, positions)
                known = self._placed[shape, slots] = (least_sign, bytes(least))
            sign *= known[0]
            placement.append(known[1])
        return sign, tuple(placement)

    def _expanded(self, sign: int, parts: Sequence[tuple[Block, Mapping[int, Number]]]) -> Vector:
        """Multiply out. Odd parts anticommute, so the square of one is zero."""
        odd_blocks = {block.number for block, _ in parts if block.odd}
        vector: dict[Axis, Number] = {(): sign}
        for block, coordinates in parts:
            self.budget.spend(len(vector) * len(coordinates) * (3 + len(parts) // 50))
            longer: dict[Axis, Number] = {}
            for (axis, value), (at, factor) in product(vector.items(), coordinates.items()):
                element = (block.number, at)
                place = bisect(axis, element)
                if block.odd:
                    self.budget.spend(len(axis) // 8)
                    if element in axis:
                        continue
                    if sum([number in odd_blocks for number, _ in axis[place:]]) % 2:
                        factor = -factor
                key = (*axis[:place], element, *axis[place:])
                longer[key] = longer.get(key, 0) + value * factor
            vector = {axis: value for axis, value in longer.items() if value}
        return vector
