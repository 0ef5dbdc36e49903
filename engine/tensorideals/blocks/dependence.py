"""Which of some sparse vectors are combinations of earlier ones.

Most sums in a paper are settled by looking at which entries the vectors share. Only what is left
goes to FLINT, which is slow to import.
"""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction

from tensorideals.blocks.rational import Dependences, Key, rational_dependences
from tensorideals.blocks.symbolic import has_symbols, symbolic_dependences
from tensorideals.budget import Budget
from tensorideals.scalars import Scalar, arithmetic_steps

Entry = Scalar | int


def dependences(
    vectors: Sequence[Mapping[Key, Entry]], budget: Budget, zeros: int = 0
) -> Dependences:
    """Express each vector that can be over the earliest independent ones.

    The first `zeros` vectors count as zero, and appear nowhere in the result. No entry may be 0.
    """
    budget.spend(len(vectors) + sum(map(len, vectors)))
    found: Dependences = {at: {} for at, vector in enumerate(vectors) if not vector}
    entangled = _entangled(vectors, [at for at, vector in enumerate(vectors) if vector])
    distinct, multiples = _up_to_scale(vectors, entangled, budget)
    for group in linked_groups(vectors, _entangled(vectors, distinct)):
        if group[-1] >= zeros:
            skipped = sum(at < zeros for at in group)
            members = [vectors[at] for at in group]
            solve = symbolic_dependences if has_symbols(members) else rational_dependences
            solved = solve(members, skipped, budget)
            for at, parts in solved.items():
                found[group[at]] = {group[other]: value for other, value in parts.items()}
    for at, (first, ratio) in multiples.items():
        parts = {} if first < zeros else found.get(first, {first: Fraction(1)})
        budget.spend(sum([arithmetic_steps(value, ratio) for value in parts.values()]))
        found[at] = {other: value * ratio for other, value in parts.items()}
    return {at: found[at] for at in sorted(found) if at >= zeros}


def _holders(vectors: Sequence[Mapping[Key, Entry]], among: list[int]) -> dict[Key, list[int]]:
    holders: dict[Key, list[int]] = {}
    for at in among:
        for key in vectors[at]:
            holders.setdefault(key, []).append(at)
    return holders


def _entangled(vectors: Sequence[Mapping[Key, Entry]], among: list[int]) -> list[int]:
    """A vector with an entry that no other has takes part in no relation."""
    holders = {key: set(members) for key, members in _holders(vectors, among).items()}
    lonely = [members for members in holders.values() if len(members) == 1]
    left = set(among)
    for members in lonely:
        if not members:
            continue
        (at,) = members
        left.remove(at)
        for key in vectors[at]:
            holders[key].remove(at)
            if len(holders[key]) == 1:
                lonely.append(holders[key])
    return sorted(left)


def _up_to_scale(
    vectors: Sequence[Mapping[Key, Entry]], among: list[int], budget: Budget
) -> tuple[list[int], dict[int, tuple[int, Scalar]]]:
    """The first vector in each direction, and each other one as a multiple of such a first."""
    numbers: dict[Key, int] = {}
    firsts: dict[Hashable, int] = {}
    multiples = {}
    for at in among:
        vector = vectors[at]
        lead = min(vector, key=lambda key: numbers.setdefault(key, len(numbers)))
        scale = _scalar(vector[lead])
        budget.spend(4 + sum([arithmetic_steps(value, scale) for value in vector.values()]))
        rest = frozenset([(key, value / scale) for key, value in vector.items() if key != lead])
        first = firsts.setdefault((lead, rest), at)
        if first != at:
            multiples[at] = (first, scale / vectors[first][lead])
    return list(firsts.values()), multiples


def _scalar(entry: Entry) -> Scalar:
    return Fraction(entry) if isinstance(entry, int) else entry


def linked_groups(vectors: Sequence[Mapping[Key, Entry]], among: list[int]) -> list[list[int]]:
    """Split the vectors into groups that share no entry."""
    holders = _holders(vectors, among)
    seen: set[int] = set()
    groups = []
    for start in among:
        if start in seen:
            continue
        seen.add(start)
        group = [start]
        for at in group:
            for key in vectors[at]:
                fresh = [other for other in holders.pop(key, ()) if other not in seen]
                seen.update(fresh)
                group += fresh
        groups.append(sorted(group))
    return groups
