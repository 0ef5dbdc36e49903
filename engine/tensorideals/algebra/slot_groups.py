"""Groups of signed slot permutations: all there is to a class with only two-term identities.

Sets of totally symmetric or antisymmetric slots are taken out first, so that a 10-form costs no
more than a 2-form. What is left only carries such blocks to each other, keeping the order within
each, and is held as a stabiliser chain (Knuth's version of the Schreier-Sims algorithm).
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise, permutations, product
from math import comb, factorial, prod
from typing import NamedTuple

from tensorideals.algebra import characters
from tensorideals.algebra.littlewood_richardson import littlewood_richardson
from tensorideals.algebra.partitions import line_shape
from tensorideals.algebra.permutations import (
    Permutation,
    compose,
    cycles,
    identity,
    inverse,
    joined_sets,
    moved_points,
    parity,
    transposition,
)
from tensorideals.budget import Budget

# The pair (p, s) says that T[i_p(0), i_p(1), ...] = s * T[i_0, i_1, ...].
Signed = tuple[Permutation, int]
# For each cycle of blocks, their size and sign and the cycle's length.
_Pattern = tuple[tuple[tuple[int, int], int], ...]


class Block(NamedTuple):
    """Slots in which the tensor is totally symmetric (sign 1) or antisymmetric (sign -1)."""

    slots: tuple[int, ...]
    sign: int


class SlotGroup:
    """The group that some signed permutations generate.

    It `vanishes` if it holds some permutation with both signs, as only the zero tensor allows.
    Every slot is in one of the `blocks`, which stand in the order of their first slots.
    """

    def __init__(self, rank: int, generators: Iterable[Signed], budget: Budget) -> None:
        generators = tuple(generators)
        self.rank = rank
        self.blocks, self.vanishes = _blocks(rank, generators, budget)
        self._unit: Signed = (identity(rank), 1)
        self._transversals: list[dict[int, Signed]] = [{slot: self._unit} for slot in range(rank)]
        self._strong_generators: list[list[Signed]] = [[] for _ in range(rank)]
        for permutation, sign in generators:
            ordered, sorting_sign = sort_within_blocks(permutation, self.blocks)
            self._add(0, (ordered, sign * sorting_sign), budget)

    @property
    def generators(self) -> tuple[Signed, ...]:
        swaps = [
            (transposition(self.rank, first, second), block.sign)
            for block in self.blocks
            for first, second in pairwise(block.slots)
        ]
        return (*swaps, *(self._strong_generators[0] if self.rank else ()))

    @property
    def block_order(self) -> int:
        """The number of elements that keep every block in its place."""
        return prod(factorial(len(block.slots)) for block in self.blocks)

    @property
    def order(self) -> int:
        return self.block_order * prod(map(len, self._transversals))

    def sign_of(self, permutation: Permutation) -> int:
        """The sign that goes with the permutation, or 0 if it is not in the group."""
        residue = self._sift(0, sort_within_blocks(permutation, self.blocks))
        return 0 if residue is None else residue

    def elements(self) -> Iterator[Signed]:
        slots = [slot for block in self.blocks for slot in block.slots]
        places = inverse(tuple(slots))
        moves = list(self._block_moves())
        for orders in product(*(permutations(block.slots) for block in self.blocks)):
            within = compose(tuple(slot for order in orders for slot in order), places)
            sign = sort_within_blocks(within, self.blocks)[1]
            for move in moves:
                yield _times(move, (within, sign))

    def characteristic(self, budget: Budget) -> characters.Characteristic:
        """That of the representation of S_rank which the signs induce."""
        kinds = {(len(block.slots), block.sign) for block in self.blocks}
        single = {kind: characters.one_dimensional(*kind, budget) for kind in kinds}
        return characters.collect(
            (cycle_type, value * weight)
            for pattern, weight in self._cycle_index(budget).items()
            for cycle_type, value in characters.induced_product(
                (characters.stretched(single[kind], length) for kind, length in pattern), budget
            ).items()
        )

    def multiplicities(self, budget: Budget) -> characters.Multiplicities:
        """The irreducibles of that representation. Blocks that never move are a plain product."""
        if self.order > self.block_order:
            return characters.irreducibles(self.characteristic(budget), budget)
        found: characters.Multiplicities = {(): 1}
        for slots, sign in self.blocks:
            found = littlewood_richardson(found, {line_shape(len(slots), sign): 1}, budget)
        return found

    def component_count(self, dimension: int, budget: Budget) -> int:
        """The number of independent components of a tensor with just these symmetries."""
        total = Fraction(0)
        for pattern, weight in self._cycle_index(budget).items():
            total += weight * prod(power_size(dimension, *kind) for kind, _ in pattern)
        return int(total)

    def _cycle_index(self, budget: Budget) -> dict[_Pattern, Fraction]:
        """The signed share of the elements that move the blocks in each pattern of cycles."""
        count = self.order // self.block_order
        budget.spend(count * 3 * self.rank)
        number = {block.slots[0]: place for place, block in enumerate(self.blocks)}
        kinds = [(len(block.slots), block.sign) for block in self.blocks]
        signs: Counter[_Pattern] = Counter()
        for permutation, sign in self._block_moves():
            moved = cycles([number[permutation[block.slots[0]]] for block in self.blocks])
            signs[tuple(sorted((kinds[cycle[0]], len(cycle)) for cycle in moved))] += sign
        return {pattern: Fraction(total, count) for pattern, total in signs.items()}

    def _block_moves(self) -> Iterator[Signed]:
        levels = [level.values() for level in self._transversals if len(level) > 1]
        return (reduce(_times, choice, self._unit) for choice in product(*levels))

    def _sift(self, level: int, element: Signed) -> int | None:
        """The sign left after dividing by the chain's elements, or None if that cannot be done."""
        for slot in range(level, self.rank):
            if element[0][slot] == slot:
                continue
            step = self._transversals[slot].get(element[0][slot])
            if step is None:
                return None
            element = _times((inverse(step[0]), step[1]), element)
        return element[1]

    def _add(self, level: int, element: Signed, budget: Budget) -> None:
        budget.spend(self.rank * (self.rank - level) // 8)
        residue = self._sift(level, element)
        if residue is not None:
            self.vanishes |= residue < 0
            return
        generators, transversal = self._strong_generators[level], self._transversals[level]
        generators.append(element)
        pending = [_times(element, step) for step in transversal.values()]
        while pending:
            found = pending.pop()
            step = transversal.get(found[0][level])
            if step is None:
                transversal[found[0][level]] = found
                pending.extend(_times(generator, found) for generator in generators)
            else:
                self._add(level + 1, _times((inverse(step[0]), step[1]), found), budget)


def sort_within_blocks(permutation: Permutation, blocks: Iterable[Block]) -> Signed:
    """The permutation with each block's images in rising order, and the sign that this costs."""
    result = list(permutation)
    sign = 1
    for block in blocks:
        if len(block.slots) == 1:
            continue
        images = [permutation[slot] for slot in block.slots]
        ordered = sorted(images)
        if ordered == images:
            continue
        if block.sign < 0:
            sign *= parity(images)
        for slot, image in zip(block.slots, ordered, strict=True):
            result[slot] = image
    return tuple(result), sign


def power_size(dimension: int, copies: int, sign: int) -> int:
    """The dimension of a symmetric power of a space, or for a negative sign an exterior one."""
    return comb(dimension + copies - 1 if sign > 0 else dimension, copies)


def _times(outer: Signed, inner: Signed) -> Signed:
    return compose(outer[0], inner[0]), outer[1] * inner[1]


def _blocks(
    rank: int, generators: Sequence[Signed], budget: Budget
) -> tuple[tuple[Block, ...], bool]:
    """The blocks that the swaps among the generators and their conjugates link, and any clash."""
    swaps, others = set(), []
    for permutation, sign in generators:
        moved = moved_points(permutation)
        if len(moved) == 2:
            swaps.add((moved[0], moved[1], sign))
        else:
            others.append(permutation)
    pending = list(swaps)
    while pending:
        first, second, sign = pending.pop()
        budget.spend(len(others))
        for permutation in others:
            low, high = sorted((permutation[first], permutation[second]))
            if (low, high, sign) not in swaps:
                swaps.add((low, high, sign))
                pending.append((low, high, sign))
    blocks, clash = [], False
    for slots in joined_sets(rank, (swap[:2] for swap in swaps)):
        signs = {sign for first, _, sign in swaps if first in slots}
        clash |= len(signs) > 1
        blocks.append(Block(slots, min(signs, default=1)))
    return tuple(blocks), clash
