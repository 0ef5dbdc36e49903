"""Plans the contraction of many monomials as one list of steps, sharing what they have in common.

The tensors that the steps start from are at least as general as the setting allows. A factor that
does not commute is a different tensor at each place, an undeclared one also at each choice of
heights, and free and fixed indices are contracted with unrelated test vectors.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import permutations, product
from math import comb, factorial, prod
from typing import NamedTuple

from tensorideals.blocks.shapes import sorting_sign
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index
from tensorideals.sampling.arrays import check_entries
from tensorideals.sampling.grades import Monomial, is_metric
from tensorideals.sampling.steps import Contract, Load, Step, Trace, Unit, Wedge

_LARGEST_SHARED = 4_096

# A volume form of this rank or more is never stored. It wedges its partners together instead.
_LEAST_WEDGED_RANK = 6
# Fetching an entry by its index takes as long as this many multiplications.
_GATHER_COST = 6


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
        planned = [(sign, self._contracted(factors, each)) for sign, each in self._copies(factors)]
        return [(sign * other_sign, step) for sign, (other_sign, step) in planned]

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

    def _contracted(self, factors: Monomial, copies: Sequence[Hashable]) -> tuple[int, int]:
        heights: dict[str, list[bool]] = {}
        for factor in factors:
            for index in factor.indices:
                if not index.fixed:
                    heights.setdefault(index.name, []).append(self.space.reader.outer_height(index))
        # All monomials must choose alike, or one tensor would have two values.
        volumes = [at for at in range(len(factors)) if self._is_volume(factors, at)]
        volume = min(
            volumes, key=lambda at: (factors[at].name, len(factors[at].indices)), default=None
        )
        operands = [
            self._operand(factor, copies[at], heights)
            for at, factor in enumerate(factors)
            if at != volume
        ]
        sign = 1
        if volume is not None:
            self._contract_pairs(operands, only_shrinking=True)
            sign = self._wedge_into(factors[volume], heights, operands)
        self._contract_pairs(operands, only_shrinking=False)
        # Only numbers are left. Sorting lets equal products share their steps.
        result, *others = sorted(operands, key=lambda operand: operand.step)
        for other in others:
            result = self._contract(result, other)
        return sign, result.step

    def _is_volume(self, factors: Monomial, at: int) -> bool:
        """Whether the factor is the only copy of a tensor that is a multiple of epsilon."""
        name, indices, _ = factors[at]
        tensor = self.space.setting.tensor(name, len(indices))
        if len(indices) < _LEAST_WEDGED_RANK or tensor is None or tensor.conditions:
            return False
        vertex = self.space.reader.vertex(factors[at])
        family, *others = {index.family for index in indices}
        return (
            vertex is not None
            and vertex.shape.slot_sets == ((tuple(range(tensor.rank)), -1),)
            and not (others or self.space.setting.family(family).spinor)
            and self.sizes[family] == tensor.rank
            and sum((each.name, len(each.indices)) == (name, tensor.rank) for each in factors) == 1
        )

    def _wedge_into(
        self, volume: Factor, heights: Mapping[str, list[bool]], operands: list[_Operand]
    ) -> int:
        """Contract operands with the volume form, in place. Return the sign of the order taken."""
        size = len(volume.indices)
        slots: dict[Hashable, int] = {}
        for slot, index in enumerate(volume.indices):
            is_outer = index.fixed or len(heights[index.name]) == 1
            slots[slot if is_outer else index.name] = slot
            if is_outer:
                operands.append(_Operand(self._test_vector(index), {slot: size}))
        form = _Operand(self._step(Load(None, volume.name, ()), 1), {})
        taken: list[Hashable] = []
        while len(taken) < size:
            self._budget.spend(5 * len(operands))
            growths = [
                (prod(each.sizes.values()) // prod(each.sizes[n] for n in shared) ** 2, at)
                for at, each in enumerate(operands)
                for shared in [each.sizes.keys() & form.sizes.keys()]
                if shared or each.sizes.keys() & slots.keys()
            ]
            operand = operands.pop(min(growths)[1])
            legs = [name for name in operand.sizes if name in slots]
            # Antisymmetrising an operand first makes it far smaller.
            for count, name in enumerate(legs[1:], 1):
                operand = self._wedged(operand, (legs[0], name), (count, 1), size)
            form = self._contract(form, operand)
            if legs and taken:
                form = self._wedged(form, (taken[0], legs[0]), (len(taken), len(legs)), size)
            taken += legs
        operands.append(form)
        return sorting_sign([slots[name] for name in taken])

    def _wedged(
        self, form: _Operand, names: tuple[Hashable, Hashable], degrees: tuple[int, int], size: int
    ) -> _Operand:
        """The product's axis takes the first of the two names."""
        axes = list(form.sizes)
        sizes = {each: form.sizes[each] for each in axes if each not in names}
        if sum(degrees) < size:
            sizes[names[0]] = comb(size, sum(degrees))
        splits = comb(sum(degrees), degrees[0])
        self._budget.spend(splits * comb(size, sum(degrees)) // 4)
        check_entries(splits * prod(sizes.values()))
        step = Wedge(form.step, (axes.index(names[0]), axes.index(names[1])), degrees, size)
        return _Operand(self._step(step, prod(sizes.values()), _GATHER_COST * splits), sizes)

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

    def _contract_pairs(self, operands: list[_Operand], only_shrinking: bool) -> None:
        while cheapest := self._cheapest_pair(operands):
            growth, first, second = cheapest
            if only_shrinking and growth > 0:
                return
            operands[first] = self._contract(operands[first], operands.pop(second))

    def _cheapest_pair(self, operands: Sequence[_Operand]) -> tuple[int, int, int] | None:
        """The joined pair whose contraction makes the arrays grow least, after that growth."""
        holders: dict[Hashable, int] = {}
        shared: dict[tuple[int, int], int] = {}
        for at, operand in enumerate(operands):
            for name, size in operand.sizes.items():
                other = holders.setdefault(name, at)
                if other != at:
                    shared[other, at] = shared.get((other, at), 1) * size
        self._budget.spend(len(holders))
        entries = [self.entries[operand.step] for operand in operands]
        growths = [
            (entries[one] * entries[other] // size**2 - entries[one] - entries[other], one, other)
            for (one, other), size in shared.items()
        ]
        return min(growths, default=None)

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
