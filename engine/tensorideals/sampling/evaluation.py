"""The values of sums of monomials on random tensors modulo a prime."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.sampling.arrays import (
    ENTRIES_PER_STEP,
    Array,
    check_entries,
    contract,
    reduced,
    wedge,
)
from tensorideals.sampling.grades import Monomial
from tensorideals.sampling.programs import Program
from tensorideals.sampling.steps import Contract, Load, Range, Trace, Unit, Wedge, operands_of
from tensorideals.sampling.tensors import TensorSampler

_BATCH_ENTRIES = 2**21
_MULTIPLICATIONS_PER_STEP = 900
_STEPS_PER_CALL = 14


class Evaluator:
    """Evaluates sums with whole coefficients, with each family in a dimension from `sizes`."""

    def __init__(
        self,
        sums: Sequence[Mapping[Monomial, int]],
        space: Space,
        sizes: Mapping[str, int],
        budget: Budget,
    ) -> None:
        self._budget = budget
        self._program = program = Program(space, sizes, budget)
        planned: dict[Monomial, list[tuple[int, int]]] = {}
        self._sums: list[list[tuple[int, int]]] = []
        for terms in sums:
            for factors in terms:
                if factors not in planned:
                    planned[factors] = program.add(factors)
            self._sums.append(
                [
                    (sign * multiple, step)
                    for factors, multiple in terms.items()
                    for sign, step in planned[factors]
                ]
            )
        self._samplers = self._tensor_samplers()
        self._expiring, peak = self._lifetimes()
        check_entries(peak)
        self._batch = max(1, _BATCH_ENTRIES // peak)

    def rows(self, count: int, prime: int, seed: int) -> list[list[int]]:
        """For each of `count` samples, the value of every sum."""
        program = self._program
        batches = range(0, count, self._batch)
        terms = sum(map(len, self._sums))
        self._budget.spend(
            len(batches) * (_STEPS_PER_CALL * len(program.steps) + 3 * terms)
            + count * (program.multiplications // _MULTIPLICATIONS_PER_STEP + terms // 4)
            + count * 2 * sum(program.entries) // ENTRIES_PER_STEP
        )
        random = np.random.default_rng(seed)
        rows: list[list[int]] = []
        for start in batches:
            self._budget.spend(0)
            size = min(self._batch, count - start)
            results = self._run(size, prime, random)
            columns = np.zeros((len(self._sums), size), dtype=np.int64)
            for column, parts in zip(columns, self._sums, strict=True):
                for multiple, step in parts:
                    column += multiple % prime * results[step] % prime
            rows += reduced(columns, prime).T.tolist()
        return rows

    def _run(self, count: int, prime: int, random: np.random.Generator) -> dict[int, Array]:
        results: dict[int, Array] = {}
        drawn: dict[Hashable, Array] = {}
        for number, step in enumerate(self._program.steps):
            if isinstance(step, Contract):
                left, right = results[step.left], results[step.right]
                results[number] = contract(left, right, step.left_axes, step.right_axes, prime)
            elif isinstance(step, Trace):
                axes = (step.first_axis + 1, step.second_axis + 1)
                results[number] = reduced(results[step.operand].trace(0, *axes), prime)
            elif isinstance(step, Wedge):
                results[number] = wedge(results[step.operand], step, prime)
            elif isinstance(step, Unit):
                results[number] = np.tile(np.eye(step.size, dtype=np.int64), (count, 1, 1))
            elif step.name is None:
                shape = [self._program.sizes[family] for family, _ in step.ranges]
                results[number] = random.integers(0, prime, (count, *shape))
            else:
                sampler = self._samplers[step.name, len(step.ranges)]
                key = (step.name, len(step.ranges), step.copy)
                if key not in drawn:
                    drawn[key] = sampler.draw(count, prime, random)
                results[number] = drawn[key][sampler.part(step.ranges)]
            for expired in self._expiring[number]:
                del results[expired]
        return results

    def _tensor_samplers(self) -> dict[tuple[str, int], TensorSampler]:
        uses: dict[tuple[str, int], set[tuple[Range, ...]]] = {}
        for step in self._program.steps:
            if isinstance(step, Load) and step.name is not None:
                uses.setdefault((step.name, len(step.ranges)), set()).add(step.ranges)
        setting, sizes = self._program.space.setting, self._program.sizes
        return {
            key: TensorSampler(tensor, ranges, setting, sizes, self._budget)
            for key, ranges in uses.items()
            if (tensor := setting.tensor(*key))
        }

    def _lifetimes(self) -> tuple[list[list[int]], int]:
        """The results that each step is the last to need, and the most entries alive at once."""
        steps, entries = self._program.steps, self._program.entries
        last_use = {used: number for number, step in enumerate(steps) for used in operands_of(step)}
        kept = {step for parts in self._sums for _, step in parts}
        expiring: list[list[int]] = [[] for _ in steps]
        for used, number in last_use.items():
            if used not in kept:
                expiring[number].append(used)
        alive = peak = 1 + sum(sampler.entries for sampler in self._samplers.values())
        for size, expired in zip(entries, expiring, strict=True):
            peak = max(peak, alive + size)
            alive += size - sum(entries[used] for used in expired)
        return expiring, peak
