"""The symmetry class of one tensor, from its linear identities.

Two-term identities only need their signed permutation group. Slots that longer identities link
get their ideal from algorithms (L) and (R). Sets of slots that no identity links are independent,
and the class is the product of theirs (Proposition 6.1).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from math import factorial, prod
from typing import TYPE_CHECKING, TypeVar

from tensorideals.algebra import characters
from tensorideals.algebra.group_ring import Element, collect
from tensorideals.algebra.littlewood_richardson import littlewood_richardson
from tensorideals.algebra.partitions import Partition, tensor_count
from tensorideals.algebra.permutations import (
    Permutation,
    check_permutation,
    compose,
    embed,
    identity,
    inverse,
    joined_sets,
    moved_points,
)
from tensorideals.algebra.slot_groups import Block, Signed, SlotGroup
from tensorideals.algebra.tableaux import garnir_relations, swap_relations
from tensorideals.budget import Budget, LimitError
from tensorideals.setting import Identity

if TYPE_CHECKING:
    from tensorideals.algebra.annihilators import AnnihilatedIdeal

MAX_RANK = 64
# The orders of the slots that multi-term identities link, not counting those that differ only
# within totally (anti)symmetric sets. Any 8 slots are within it.
MAX_SLOT_ORDERS = 100_000
# A class is computed once and shared, so it has its own budget rather than a formula's.
MAX_CLASS_STEPS = 5_000_000
MAX_PROJECTOR_TERMS = 500_000

_SMALL_PROJECTOR = 120

Value = TypeVar("Value")
Linked = tuple[tuple[int, ...], "AnnihilatedIdeal"]


class SymmetryClass:
    """All tensors of one rank that obey some linear identities. Get one from `symmetry_class`.

    `group` holds every signed slot symmetry, stated or implied. `linked` lists the sets of slots
    that obey more than that, each with its ideal.
    """

    def __init__(self, group: SlotGroup, linked: Sequence[Linked] = ()) -> None:
        self.group = group
        self.linked = tuple(linked)
        self.rank = group.rank
        self.vanishes = group.vanishes
        self.mono_term = not linked
        self.generators: tuple[Signed, ...] = group.generators
        self.blocks: tuple[Block, ...] = group.blocks

    @cached_property
    def dimension(self) -> int:
        """The number of independent orders of distinct indices: the dimension of the ideal."""
        if self.vanishes:
            return 0
        dimensions = prod(ideal.dimension for _, ideal in self.linked)
        return factorial(self.rank) * dimensions // self._largest_support

    @cached_property
    def projector(self) -> Mapping[Permutation, Fraction]:
        """The self-adjoint idempotent e: T[i_0, ...] is the sum of e(p) T[i_p(0), ...]."""
        if self.vanishes:
            return {}
        projector = _Projector(self.rank, self._unlinked, self.linked, self._largest_support)
        return dict(projector.terms()) if self._largest_support <= _SMALL_PROJECTOR else projector

    @cached_property
    def characteristic(self) -> characters.Characteristic:
        """The ideal as a representation of the symmetric group."""
        if self.vanishes:
            return {}
        budget = Budget(MAX_CLASS_STEPS)
        linked = [
            characters.characteristic(ideal.multiplicities, budget) for _, ideal in self.linked
        ]
        unlinked = self._unlinked[1].characteristic(budget)
        return characters.induced_product([unlinked, *linked], budget)

    @cached_property
    def multiplicities(self) -> Mapping[Partition, int]:
        """How often each irreducible occurs, widest shapes first."""
        if self.vanishes:
            return {}
        budget = Budget(MAX_CLASS_STEPS)
        found = self._unlinked[1].multiplicities(budget)
        for _, ideal in self.linked:
            found = littlewood_richardson(found, ideal.multiplicities, budget)
        return found

    def component_count(self, dimension: int) -> int:
        """The number of independent components when each index takes that many values."""
        if self.vanishes:
            return 0
        linked = prod(tensor_count(ideal.multiplicities, dimension) for _, ideal in self.linked)
        return linked * self._unlinked[1].component_count(dimension, Budget(MAX_CLASS_STEPS))

    @cached_property
    def _unlinked(self) -> tuple[tuple[int, ...], SlotGroup]:
        """The slots outside every linked set, and their group."""
        if not self.linked:
            return identity(self.rank), self.group
        taken = {slot for slots, _ in self.linked for slot in slots}
        slots = tuple(slot for slot in range(self.rank) if slot not in taken)
        return slots, SlotGroup(len(slots), _within(self.generators, slots), Budget())

    @cached_property
    def _largest_support(self) -> int:
        return self._unlinked[1].order * prod(factorial(len(slots)) for slots, _ in self.linked)


class _Projector(Mapping[Permutation, Fraction]):
    """The product of the idempotents of independent sets of slots, a coefficient at a time."""

    def __init__(
        self,
        rank: int,
        unlinked: tuple[tuple[int, ...], SlotGroup],
        linked: Sequence[Linked],
        largest_support: int,
    ) -> None:
        self._rank = rank
        self._slots, self._group = unlinked
        self._linked = linked
        self._largest_support = largest_support
        self._share = Fraction(1, self._group.order)

    def __getitem__(self, permutation: Permutation) -> Fraction:
        own = _restricted(permutation, self._slots)
        value = self._share * (0 if own is None else self._group.sign_of(own))
        for slots, ideal in self._linked:
            own = _restricted(permutation, slots)
            value *= 0 if own is None or not value else ideal.value(own)
        if not value:
            raise KeyError(permutation)
        return value

    def __iter__(self) -> Iterator[Permutation]:
        return (permutation for permutation, _ in self.terms())

    def __len__(self) -> int:
        return sum(1 for _ in self.terms())

    def __bool__(self) -> bool:
        return True

    def terms(self) -> Iterator[tuple[Permutation, Fraction]]:
        if self._largest_support > MAX_PROJECTOR_TERMS:
            raise LimitError(f"a symmetry projector has more than {MAX_PROJECTOR_TERMS:,} terms")
        own = ((permutation, sign * self._share) for permutation, sign in self._group.elements())
        parts = [(self._slots, own), *((slots, ideal.terms()) for slots, ideal in self._linked)]
        places = inverse(tuple(slot for slots, _ in parts for slot in slots))
        choices = (
            [(compose(slots, permutation), value) for permutation, value in terms]
            for slots, terms in parts
        )
        for (images, value), *others in product(*choices):
            for more_images, factor in others:
                images, value = images + more_images, value * factor
            yield compose(images, places), value


def symmetry_class(rank: int, identities: tuple[Identity, ...] = ()) -> SymmetryClass:
    """The class of the tensors that obey all these identities (Proposition 2.5)."""
    found = _class_or_limit(rank, identities)
    if isinstance(found, str):
        raise LimitError(found)
    return found


def symmetric_identities(rank: int, slots: Iterable[int]) -> tuple[Identity, ...]:
    return _as_identities(swap_relations(_checked_slots(rank, slots), 1, rank))


def antisymmetric_identities(rank: int, slots: Iterable[int]) -> tuple[Identity, ...]:
    return _as_identities(swap_relations(_checked_slots(rank, slots), -1, rank))


def young_identities(
    rows: Sequence[Sequence[int]], rank: int | None = None
) -> tuple[Identity, ...]:
    """The class of a Young tableau, antisymmetric in its columns. Other slots stay free."""
    slots = [slot for row in rows for slot in row]
    rank = len(slots) if rank is None else rank
    _checked_slots(rank, slots)
    return _as_identities(garnir_relations(rows, rank))


def _checked_slots(rank: int, slots: Iterable[int]) -> tuple[int, ...]:
    slots = tuple(slots)
    if len(set(slots)) < len(slots) or not all(0 <= slot < rank for slot in slots):
        raise ValueError(f"{slots} are not distinct slots of a tensor of rank {rank}")
    return slots


def _as_identities(elements: Iterable[Element]) -> tuple[Identity, ...]:
    return tuple(tuple(element.items()) for element in elements)


@lru_cache(maxsize=1024)
def _class_or_limit(rank: int, identities: tuple[Identity, ...]) -> SymmetryClass | str:
    """A limit is remembered too, or every formula with the tensor would run into it anew."""
    budget = Budget(MAX_CLASS_STEPS)
    try:
        return _build(rank, identities, budget)
    except LimitError as error:
        if budget.spent <= MAX_CLASS_STEPS:
            return str(error)
        return f"the symmetries of a tensor of rank {rank} need more than {MAX_CLASS_STEPS:,} steps"


def _build(rank: int, identities: Iterable[Identity], budget: Budget) -> SymmetryClass:
    if rank > MAX_RANK:
        raise LimitError(f"a tensor has more than {MAX_RANK} indices")
    zero: list[Signed] = [(identity(rank), -1)]
    generators, longer = [], []
    for element in filter(None, (_normalised(rank, one, budget) for one in identities)):
        if len(element) > 2:
            longer.append(element)
            continue
        permutation, value = list(element.items())[-1]
        generators += [(permutation, -int(value))] if abs(value) == 1 else zero
    group = SlotGroup(rank, generators, budget)
    if group.vanishes or not longer:
        return SymmetryClass(group)

    links = [moved_points(permutation) for permutation, _ in generators]
    moved = [{slot for one in element for slot in moved_points(one)} for element in longer]
    linked = []
    for slots in joined_sets(rank, [*links, *moved]):
        own = [element for element, on in zip(longer, moved, strict=True) if min(on) in slots]
        if not own:
            continue
        ideal = _ideal(slots, generators, own, budget)
        if not ideal.dimension:
            return SymmetryClass(SlotGroup(rank, zero, budget))
        implied = ideal.slot_group(budget)
        generators += [(embed(one, slots, rank), sign) for one, sign in implied.generators]
        if ideal.dimension * implied.order < factorial(len(slots)):
            linked.append((slots, ideal))
    return SymmetryClass(SlotGroup(rank, generators, budget), linked)


def _normalised(rank: int, terms: Identity, budget: Budget) -> Element:
    """The same identity with its indices renamed and scaled so that its first term is T itself."""
    budget.spend(rank * len(terms))
    for permutation, _ in terms:
        check_permutation(permutation, rank)
    element = collect((permutation, Fraction(value)) for permutation, value in terms)
    if not element:
        return element
    first, scale = next(iter(element.items()))
    renaming = inverse(first)
    return {compose(renaming, one): value / scale for one, value in element.items()}


def _ideal(
    slots: tuple[int, ...], known: Iterable[Signed], identities: Iterable[Element], budget: Budget
) -> AnnihilatedIdeal:
    from tensorideals.algebra.annihilators import AnnihilatedIdeal

    group = SlotGroup(len(slots), _within(known, slots), budget)
    if factorial(len(slots)) > MAX_SLOT_ORDERS * group.block_order:
        raise LimitError(
            f"multi-term identities link {len(slots)} slots of one tensor, which can stand in more"
            f" than {MAX_SLOT_ORDERS:,} different orders"
        )
    local = (dict(_within(element.items(), slots)) for element in identities)
    return AnnihilatedIdeal(group, local, budget)


def _within(
    terms: Iterable[tuple[Permutation, Value]], slots: Sequence[int]
) -> list[tuple[Permutation, Value]]:
    """The terms that move no other slots, with these slots numbered from 0."""
    place = {slot: number for number, slot in enumerate(slots)}
    return [
        (tuple(place[permutation[slot]] for slot in slots), value)
        for permutation, value in terms
        if all(slot in place for slot in moved_points(permutation))
    ]


def _restricted(permutation: Permutation, slots: Sequence[int]) -> Permutation | None:
    """What the permutation does to these slots, if it keeps them together."""
    if len(slots) == len(permutation):
        return permutation
    try:
        return tuple([slots.index(permutation[slot]) for slot in slots])
    except ValueError:
        return None
