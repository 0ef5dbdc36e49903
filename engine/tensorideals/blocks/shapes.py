"""What the block method needs to know of one tensor's symmetry class."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import factorial, lcm
from random import Random
from typing import Any

from tensorideals.algebra.permutations import Permutation, moving
from tensorideals.budget import LimitError
from tensorideals.setting import Identity
from tensorideals.symmetry import symmetry_class

MAX_REARRANGEMENTS = 5_040

Number = int | Fraction
SlotSets = tuple[tuple[tuple[int, ...], int], ...]

_CACHED_SHAPES = 512
_CACHED_WEIGHTS = 50_000
_STEPS_PER_MISS = 3
_VALUES_PER_SLOT = 6


class Weights(dict[bytes, Number]):
    """A multiple of a class's idempotent, filled on demand.

    A few values give away the common denominator. Any that it misses stay fractions, and are
    merely slower. `steps` is the cost of a look-up: many miss if the table is too large to fill.
    """

    def __init__(self, cells: Sequence[int], projector: Mapping[Permutation, Fraction]) -> None:
        self._projector = projector
        rank = len(cells)
        self.steps = _STEPS_PER_MISS if factorial(rank) > _CACHED_WEIGHTS // 2 else 0
        random = Random(0)
        orders = (_shuffled_within(cells, random) for _ in range(_VALUES_PER_SLOT * rank))
        known = (projector.get(order, 0) for order in orders)
        self._scale = lcm(factorial(rank), *(value.denominator for value in known))

    def __missing__(self, permutation: bytes) -> Number:
        if len(self) >= _CACHED_WEIGHTS:
            self.clear()
        weight = self[permutation] = whole(self._projector.get(tuple(permutation), 0) * self._scale)
        return weight


@dataclass(frozen=True, eq=False, slots=True)
class Shape:
    """No identity moves an index out of its cell, which is named by its first slot.

    `cell_signs` has, for each slot, 1 or -1 if its cell is totally symmetric or antisymmetric, and
    0 otherwise. If there is no 0, the class is a line and needs no `weights`. The signed slot group
    is made of the permutations within `slot_sets`, followed by one of `rearrangements`.
    """

    cells: tuple[int, ...]
    cell_signs: tuple[int, ...]
    slot_sets: SlotSets
    rearrangements: tuple[tuple[Permutation, int], ...]
    weights: Weights | None
    multi_term: bool


@lru_cache(_CACHED_SHAPES)
def shape_of(rank: int, identities: tuple[Identity, ...]) -> Shape | None:
    """None stands for a class that holds only the zero tensor."""
    symmetry = symmetry_class(rank, identities)
    if symmetry.vanishes:
        return None
    slot_sets = tuple(
        (tuple(sorted(slots)), sign) for slots, sign in symmetry.blocks if len(slots) > 1
    )
    cells = _cells(rank, identities)
    signs = dict(slot_sets)
    members = [tuple(slot for slot in range(rank) if cells[slot] == cell) for cell in cells]
    cell_signs = tuple(1 if len(slots) == 1 else signs.get(slots, 0) for slots in members)
    rearrangements = _rearrangements(rank, symmetry.generators, slot_sets)
    weights = None if all(cell_signs) else Weights(cells, symmetry.projector)
    return Shape(cells, cell_signs, slot_sets, rearrangements, weights, not symmetry.mono_term)


def least_arrangement(shape: Shape, values: Sequence[Any]) -> tuple[int, tuple[Any, ...]]:
    """The first tuple that the signed slot group makes of distinct values, and the sign taken."""
    sign, arranged = _sorted_within(shape.slot_sets, values)
    if len(shape.rearrangements) == 1:
        return sign, arranged
    least, other_sign = min(
        (tuple([arranged[slot] for slot in permutation]), other_sign)
        for permutation, other_sign in shape.rearrangements
    )
    return sign * other_sign, least


def sorting_sign(values: Sequence[Any]) -> int:
    """The sign of the permutation that sorts distinct values."""
    if len(values) == 2:
        return 1 if values[0] < values[1] else -1
    order = sorted(range(len(values)), key=values.__getitem__)
    sign = 1
    for place in range(len(order)):
        while (target := order[place]) != place:
            order[place], order[target] = order[target], target
            sign = -sign
    return sign


def orbits(size: int, permutations: Iterable[Sequence[int]]) -> list[int]:
    """For each point, the least point that the permutations can carry it to."""
    least = list(range(size))
    for permutation in permutations:
        for point, image in enumerate(permutation):
            while least[point] != point:
                point = least[point]
            while least[image] != image:
                image = least[image]
            least[point] = least[image] = min(point, image)
    for point in range(size):
        least[point] = least[least[point]]
    return least


def whole(number: Number) -> Number:
    """Integers are many times faster than fractions."""
    return number.numerator if number.denominator == 1 else number


def _cells(rank: int, identities: tuple[Identity, ...]) -> tuple[int, ...]:
    # An identity says the same under any renaming, so its terms count relative to the first.
    moves = (
        [identity[0][0].index(slot) for slot in permutation]
        for identity in identities
        for permutation, _ in identity[1:]
    )
    return tuple(orbits(rank, moves))


def _shuffled_within(cells: Sequence[int], random: Random) -> Permutation:
    slots = sorted(range(len(cells)), key=cells.__getitem__)
    return moving(len(cells), slots, sorted(slots, key=lambda slot: (cells[slot], random.random())))


def _sorted_within(slot_sets: SlotSets, values: Sequence[Any]) -> tuple[int, tuple[Any, ...]]:
    sign, arranged = 1, list(values)
    for slots, set_sign in slot_sets:
        inside = [values[slot] for slot in slots]
        if set_sign < 0:
            sign *= sorting_sign(inside)
        for slot, value in zip(slots, sorted(inside), strict=True):
            arranged[slot] = value
    return sign, tuple(arranged)


def _rearrangements(
    rank: int, generators: Sequence[tuple[Permutation, int]], slot_sets: SlotSets
) -> tuple[tuple[Permutation, int], ...]:
    """The symmetries that keep the order within each slot set."""
    signs = {tuple(range(rank)): 1}
    found = list(signs)
    for permutation in found:
        for generator, generator_sign in generators:
            sign, product = _sorted_within(slot_sets, [permutation[slot] for slot in generator])
            if product not in signs:
                signs[product] = sign * generator_sign * signs[permutation]
                found.append(product)
        if len(found) > MAX_REARRANGEMENTS:
            raise LimitError(
                f"a tensor's groups of slots can be exchanged in more than "
                f"{MAX_REARRANGEMENTS:,} ways"
            )
    return tuple(signs.items())
