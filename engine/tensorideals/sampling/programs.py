"""Plans the contraction of many monomials as one list of steps, sharing what they have in common.

The tensors that the steps start from are at least as general as the setting allows. A factor that
does not commute is a different tensor at each place, an undeclared one also at each choice of
heights, and free and fixed indices are contracted with unrelated test vectors.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import permutations, product
from math import factorial, prod
from typing import NamedTuple

from tensorideals.blocks.shapes import sorting_sign
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index
from tensorideals.sampling.grades import Monomial, is_metric

_LARGEST_SHARED = 4_096

# The values of a slot: a family, and for spinors a height, since the two heights are unrelated.
Range = tuple[str, bool]


class Load(NamedTuple):
    """A part of one copy of a tensor. Copies without a name have no symmetry."""

    name: str | None
    copy: Hashable
    ranges: tuple[Range, ...]


class Unit(NamedTuple):
    size: int


class Trace(NamedTuple):
    operand: int
    first_axis: int
    second_axis: int


class Contract(NamedTuple):
    """The result has the other axes of the left operand, then those of the right."""

    left: int
    right: int
    left_axes: tuple[int, ...]
    right_axes: tuple[int, ...]


Step = Load | Unit | Trace | Contract


class _Operand(NamedTuple):
    step: int
    sizes: dict[Hashable, int]


class Program:
    """Steps that refer to earlier ones by position. Each monomial is a signed sum of results."""

    def __init__(self, space: Space, sizes: Mapping[str, int], budget: Budget) -> None:
        self.space = space
        self.sizes = sizes
        self.steps: list[Step] = []
        self.entries: list[int] = []
        self.multiplications = 0
        self._budget = budget
        self._shared: dict[Step, int] = {}

    def add(self, factors: Monomial) -> list[tuple[int, int]]:
        """Plan a monomial, and return its (sign, step) pairs."""
        return [(sign, self._contracted(factors, copies)) for sign, copies in self._copies(factors)]

    def _copies(self, factors: Monomial) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        """Polarise: n equal anticommuting factors are the alternating sum over n different ones."""
        places = self.space.reader.places(factors)
        equal: dict[tuple[int, str, int], list[int]] = {}
        for at, factor in enumerate(factors):
            vertex = self.space.reader.vertex(factor)
            if vertex and vertex.odd:
                equal.setdefault((places[at], factor.name, len(factor.indices)), []).append(at)
        groups = [equal[key] for key in sorted(equal)]
        slots = sum([2 + len(factor.indices) for factor in factors])
        self._budget.spend(prod(factorial(len(group)) for group in groups) * 6 * slots)
        for orders in product(*map(permutations, groups)):
            numbers = {at: number for order in orders for number, at in enumerate(order)}
            copies = [(place, numbers.get(at, 0)) for at, place in enumerate(places)]
            yield sorting_sign([at for order in orders for at in order]), copies

    def _contracted(self, factors: Monomial, copies: Sequence[Hashable]) -> int:
        heights: dict[str, list[bool]] = {}
        for factor in factors:
            for index in factor.indices:
                if not index.fixed:
                    heights.setdefault(index.name, []).append(self.space.reader.outer_height(index))
        operands = [
            self._operand(factor, copy, heights)
            for factor, copy in zip(factors, copies, strict=True)
        ]
        while pair := self._cheapest_pair(operands):
            right = operands.pop(pair[1])
            operands[pair[0]] = self._contract(operands[pair[0]], right)
        # Only numbers are left. Sorting lets equal products share their steps.
        result, *others = sorted(operands, key=lambda operand: operand.step)
        for other in others:
            result = self._contract(result, other)
        return result.step

    def _operand(
        self, factor: Factor, copy: Hashable, heights: Mapping[str, list[bool]]
    ) -> _Operand:
        """The factor with its traces taken and its outer indices on test vectors."""
        indices = factor.indices
        sizes = [self.sizes[index.family] for index in indices]
        step = self._step(self._source(factor, copy, heights), prod(sizes))
        axes: dict[Hashable, int] = {}
        outer = []
        for slot, (index, size) in enumerate(zip(indices, sizes, strict=True)):
            if index.fixed or len(heights[index.name]) == 1:
                axes[slot] = size
                outer.append(_Operand(self._test_vector(index), {slot: size}))
            elif index.name in axes:
                trace = Trace(step, list(axes).index(index.name), len(axes))
                step = self._step(trace, self.entries[step] // size**2)
                del axes[index.name]
            else:
                axes[index.name] = size
        operand = _Operand(step, axes)
        for vector in outer:
            operand = self._contract(operand, vector)
        return operand

    def _source(
        self, factor: Factor, copy: Hashable, heights: Mapping[str, list[bool]]
    ) -> Load | Unit:
        setting, indices = self.space.setting, factor.indices
        if is_metric(factor, setting):
            return Unit(self.sizes[indices[0].family])
        ranges = tuple([(i.family, i.up and setting.family(i.family).spinor) for i in indices])
        if setting.tensor(factor.name, len(indices)) is not None:
            return Load(factor.name, copy, ranges)
        reader = self.space.reader
        pattern = [
            (
                reader.outer_height(index),
                reader.height_matters(index.family, both_declared=False)
                and heights.get(index.name) == [index.up, index.up],
            )
            for index in indices
        ]
        return Load(None, (factor.name, copy, *pattern), ranges)

    def _test_vector(self, index: Index) -> int:
        copy = (index.name, index.fixed, self.space.reader.outer_height(index))
        return self._step(Load(None, copy, ((index.family, False),)), self.sizes[index.family])

    def _cheapest_pair(self, operands: Sequence[_Operand]) -> tuple[int, int] | None:
        """The joined pair whose contraction shrinks the arrays most."""
        holders: dict[Hashable, int] = {}
        shared: dict[tuple[int, int], int] = {}
        for at, operand in enumerate(operands):
            for name, size in operand.sizes.items():
                other = holders.setdefault(name, at)
                if other != at:
                    shared[other, at] = shared.get((other, at), 1) * size
        self._budget.spend(len(holders))
        entries = [self.entries[operand.step] for operand in operands]

        def growth(pair: tuple[int, int]) -> int:
            left, right = entries[pair[0]], entries[pair[1]]
            return left * right // shared[pair] ** 2 - left - right

        return min(shared, key=growth, default=None)

    def _contract(self, left: _Operand, right: _Operand) -> _Operand:
        left_names, right_names = list(left.sizes), list(right.sizes)
        summed = [name for name in left_names if name in right.sizes]
        sizes = {
            name: size for name, size in (left.sizes | right.sizes).items() if name not in summed
        }
        step = Contract(
            left.step,
            right.step,
            tuple(map(left_names.index, summed)),
            tuple(map(right_names.index, summed)),
        )
        terms = prod([left.sizes[name] for name in summed])
        return _Operand(self._step(step, prod(sizes.values()), terms), sizes)

    def _step(self, step: Step, entries: int, terms: int = 1) -> int:
        if step in self._shared:
            return self._shared[step]
        if entries <= _LARGEST_SHARED or isinstance(step, Load):
            self._shared[step] = len(self.steps)
        self.steps.append(step)
        self.entries.append(entries)
        self.multiplications += entries * terms
        return len(self.steps) - 1
