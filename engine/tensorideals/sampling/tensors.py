"""Random tensors modulo a prime that obey their identities and trace conditions."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple, cast

import flint
import numpy as np

from tensorideals.algebra.permutations import Permutation, inverse
from tensorideals.blocks.orders import slot_orders
from tensorideals.blocks.shapes import Shape, shape_of
from tensorideals.budget import Budget
from tensorideals.expressions import Polynomial, Term
from tensorideals.polynomials import free_indices
from tensorideals.sampling.arrays import (
    ENTRIES_PER_STEP,
    SAFE_TERMS,
    Array,
    check_entries,
    contract,
    reduced,
)
from tensorideals.sampling.grades import is_metric
from tensorideals.sampling.steps import Range
from tensorideals.setting import Setting, Tensor

_STEPS_PER_PASS = 4


class _ConditionTerm(NamedTuple):
    """A whole multiple of the tensor's `part`, with these labels on its slots, times metrics."""

    multiple: int
    part: tuple[slice, ...]
    slots: list[int]
    metrics: list[tuple[Array, list[int]]]
    free: list[int]


class TensorSampler:
    """Draws one tensor, each slot on the direct sum of the ranges that its cell is used with."""

    def __init__(
        self,
        tensor: Tensor,
        uses: Collection[Sequence[Range]],
        setting: Setting,
        sizes: Mapping[str, int],
        budget: Budget,
    ) -> None:
        self._shape = cast(Shape, shape_of(tensor.rank, tensor.identities))
        self._sizes = sizes
        self._budget = budget
        conditions = [
            each for each in tensor.conditions if _can_impose(each, tensor, setting, sizes)
        ]
        uses = [*uses, *(_own_ranges(term, tensor) for each in conditions for term in each)]
        cells = self._shape.cells
        self._ranges = [
            sorted({use[other] for use in uses for other, each in enumerate(cells) if each == cell})
            for cell in cells
        ]
        self._axes = [sum(sizes[family] for family, _ in ranges) for ranges in self._ranges]
        self.entries = prod(self._axes)
        check_entries(self.entries)
        self._cosets = self._coset_weights() if self._shape.multi_term else []
        self._conditions = [self._condition_terms(each, tensor) for each in conditions]

    def part(self, ranges: Sequence[Range]) -> tuple[slice, ...]:
        """Where the components with these ranges are."""
        slices = [slice(None)]
        for known, wanted in zip(self._ranges, ranges, strict=True):
            start = sum(self._sizes[family] for family, _ in known[: known.index(wanted)])
            slices.append(slice(start, start + self._sizes[wanted[0]]))
        return tuple(slices)

    def draw(self, count: int, prime: int, random: np.random.Generator) -> Array:
        self._pay(2, count)
        sample = self._projected(random.integers(0, prime, (count, *self._axes)), prime)
        return self._within_conditions(sample, prime) if self._conditions else sample

    def _projected(self, array: Array, prime: int) -> Array:
        """A multiple of the idempotent's image: the slot group's sum, then one over its cosets."""
        for slots, sign in self._shape.slot_sets:
            for last in range(1, len(slots)):
                self._pay(last + 1, len(array))
                swaps = sum(array.swapaxes(slot + 1, slots[last] + 1) for slot in slots[:last])
                array = reduced(array + sign * swaps, prime)
        for terms in (self._shape.rearrangements, self._cosets):
            if len(terms) > 1:
                self._pay(len(terms) + 1, len(array))
                total = np.zeros_like(array)
                for number, (order, weight) in enumerate(terms, 1):
                    axes = [axis + 1 for axis in inverse(order)]
                    total += weight % prime * array.transpose(0, *axes)
                    if number % SAFE_TERMS == 0:
                        reduced(total, prime)
                array = reduced(total, prime)
        return array

    def _coset_weights(self) -> list[tuple[Permutation, int]]:
        weights = self._shape.weights
        assert weights is not None
        terms = [(order, weights[bytes(order)]) for order in slot_orders(self._shape, self._budget)]
        scale = lcm(*(weight.denominator for _, weight in terms))
        return [(order, int(weight * scale)) for order, weight in terms if weight]

    def _within_conditions(self, sample: Array, prime: int) -> Array:
        """Project onto the kernel of the conditions L.

        L*L commutes with rotations, so it has few eigenvalues, and the projection is its minimal
        polynomial with the root 0 divided out. That shows in the first relation among its powers.
        """
        powers = [sample]
        while True:
            powers.append(self._projected(self._squared_conditions(powers[-1], prime), prime))
            check_entries(len(powers) * self.entries)
            self._pay(len(powers) ** 2, len(sample))
            rows = np.stack(powers).reshape(1, len(powers), -1)
            gram = contract(rows, rows, [1], [1], prime)[0]
            kernel, nullity = flint.nmod_mat(gram.tolist(), prime).nullspace()
            if nullity:
                break
        coefficients = [int(kernel[row, 0]) for row in range(len(powers))]
        if coefficients[0]:
            return np.zeros_like(sample)
        total = np.zeros_like(sample)
        for coefficient, power in zip(coefficients[1:], powers, strict=False):
            total = reduced(total + coefficient * power, prime)
        return total

    def _squared_conditions(self, array: Array, prime: int) -> Array:
        result = np.zeros_like(array)
        for terms in self._conditions:
            self._pay(6 * len(terms), len(array))
            values = [
                term.multiple % prime * _applied(array[term.part], term) % prime for term in terms
            ]
            value = reduced(cast(Array, sum(values)), prime)
            for term in terms:
                result[term.part] += _adjoint(term.multiple % prime * value % prime, term)
        return reduced(result, prime)

    def _condition_terms(self, condition: Polynomial, tensor: Tensor) -> list[_ConditionTerm]:
        coefficients = [cast(Fraction, term.coefficient) for term in condition]
        scale = lcm(*(coefficient.denominator for coefficient in coefficients))
        free = sorted(index.name for index in free_indices(condition[0]))
        terms = []
        for coefficient, term in zip(coefficients, condition, strict=True):
            labels = {name: label for label, name in enumerate(free, 1)}
            slots: list[int] = []
            metrics = []
            for factor in term.factors:
                for index in factor.indices:
                    labels.setdefault(index.name, len(labels) + 1)
                own = [labels[index.name] for index in factor.indices]
                if _is_tensor(factor.name, len(own), tensor):
                    slots = own
                else:
                    size = self._sizes[factor.indices[0].family]
                    metrics.append((np.eye(size, dtype=np.int64), own))
            part = self.part(_own_ranges(term, tensor))
            terms.append(
                _ConditionTerm(
                    int(coefficient * scale), part, slots, metrics, list(range(1, len(free) + 1))
                )
            )
        return terms

    def _pay(self, passes: int, count: int) -> None:
        self._budget.spend(passes * (_STEPS_PER_PASS + count * self.entries // ENTRIES_PER_STEP))


def _applied(array: Array, term: _ConditionTerm) -> Array:
    metrics = [each for pair in term.metrics for each in pair]
    return cast(Array, np.einsum(array, [0, *term.slots], *metrics, [0, *term.free]))


def _adjoint(value: Array, term: _ConditionTerm) -> Array:
    """The adjoint of a trace is a product with the metric."""
    operands = list(term.metrics)
    slots = list(term.slots)
    for slot, label in enumerate(term.slots):
        if label in term.slots[:slot]:
            slots[slot] = max(slots + term.free) + 1
            size = term.part[slot + 1].stop - term.part[slot + 1].start
            operands.append((np.eye(size, dtype=np.int64), [label, slots[slot]]))
    others = [each for pair in operands for each in pair]
    return cast(Array, np.einsum(value, [0, *term.free], *others, [0, *slots]))


def _is_tensor(name: str, rank: int, tensor: Tensor) -> bool:
    return (name, rank) == (tensor.name, tensor.rank)


def _own_ranges(term: Term, tensor: Tensor) -> list[Range]:
    own = next(each for each in term.factors if _is_tensor(each.name, len(each.indices), tensor))
    return [(index.family, False) for index in own.indices]


def _can_impose(
    condition: Polynomial, tensor: Tensor, setting: Setting, sizes: Mapping[str, int]
) -> bool:
    """Leaving a condition out only makes the samples more general, which is safe."""
    if len({frozenset(free_indices(term)) for term in condition}) != 1:
        return False
    for term in condition:
        others = [f for f in term.factors if not _is_tensor(f.name, len(f.indices), tensor)]
        if not isinstance(term.coefficient, Fraction) or len(others) != len(term.factors) - 1:
            return False
        if any(factor.derivatives for factor in term.factors):
            return False
        free = {index.name for index in free_indices(term)}
        if not all(
            is_metric(other, setting) and all(index.name in free for index in other.indices)
            for other in others
        ):
            return False
        for index in (index for factor in term.factors for index in factor.indices):
            family = setting.family(index.family)
            if index.fixed or family.spinor or index.family not in sizes:
                return False
            # A condition with a metric is tuned to one dimension, and means more in any other.
            if others and sizes[index.family] != family.dimension:
                return False
    return True
