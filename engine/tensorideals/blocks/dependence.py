"""Which of some sparse vectors are combinations of earlier ones.

Most sums in a paper are settled by looking at which entries the vectors share. Only what is left
goes to FLINT, or to SymPy if its entries hold symbols, as either is slow to import.
"""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, TypeVar

from tensorideals.blocks.symbolic import at_a_point, symbolic_dependences
from tensorideals.budget import Budget
from tensorideals.scalars import Scalar, arithmetic_steps

Key = TypeVar("Key", bound=Hashable)
Entry = Scalar | int
# Vector k is the sum of c times vector j over the items (j, c) of dependences[k].
Dependences = dict[int, dict[int, Scalar]]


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
            solved = _solve([vectors[at] for at in group], skipped, budget)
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


def _solve(vectors: Sequence[Mapping[Key, Entry]], zeros: int, budget: Budget) -> Dependences:
    numbers = at_a_point(vectors, budget)
    if numbers is None:
        return _rational_dependences(vectors, zeros, budget)
    # Vectors that are independent at one value of the symbols are independent. So if the relations
    # seen there can be solved for in general, there are no others.
    seen = _rational_dependences(numbers, 0, budget)
    involved = sorted({each for at, parts in seen.items() if at >= zeros for each in (at, *parts)})
    found = symbolic_dependences(vectors, involved, budget) if involved else {}
    if found.keys() != {at for at in seen if at >= zeros}:
        found = symbolic_dependences(vectors, range(len(vectors)), budget)
    return {
        at: {other: value for other, value in parts.items() if other >= zeros}
        for at, parts in found.items()
    }


def _rational_dependences(
    vectors: Sequence[Mapping[Key, Any]], zeros: int, budget: Budget
) -> Dependences:
    import flint

    rows = {key: row for row, key in enumerate({key: 0 for each in vectors for key in each})}
    size = len(rows) * len(vectors)
    budget.spend(30 + size // 20 + size * min(len(rows), len(vectors)) // 400)
    matrix = flint.fmpz_mat(len(rows), len(vectors))
    scales = [lcm(*[value.denominator for value in vector.values()]) for vector in vectors]
    for column, (vector, scale) in enumerate(zip(vectors, scales, strict=True)):
        for key, value in vector.items():
            matrix[rows[key], column] = value.numerator * (scale // value.denominator)
    reduced, denominator, rank = matrix.rref()
    pivots: list[int] = []
    first_row = 0
    found: Dependences = {}
    for column in range(len(vectors)):
        if len(pivots) < rank and reduced[len(pivots), column]:
            pivots.append(column)
            first_row += column < zeros
        elif column >= zeros:
            budget.spend(1 + len(pivots) - first_row)
            below = int(denominator) * scales[column]
            found[column] = {
                pivots[row]: Fraction(int(above) * scales[pivots[row]], below)
                for row in range(first_row, len(pivots))
                if (above := reduced[row, column])
            }
    return found
