"""Linear algebra on sparse vectors with rational entries, by FLINT."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, TypeVar

from tensorideals.budget import Budget, LimitError
from tensorideals.scalars import Scalar

MAX_MATRIX_ENTRIES = 50_000_000

Key = TypeVar("Key", bound=Hashable)
# Vector k is the sum of c times vector j over the items (j, c) of dependences[k].
Dependences = dict[int, dict[int, Scalar]]


def rational_dependences(
    vectors: Sequence[Mapping[Key, Any]], zeros: int, budget: Budget
) -> Dependences:
    """Each dependent vector over the earliest independent ones, leaving out the first `zeros`."""
    import flint

    rows = {key: row for row, key in enumerate({key: 0 for each in vectors for key in each})}
    size = len(rows) * len(vectors)
    if size > MAX_MATRIX_ENTRIES:
        raise LimitError(f"a system of relations has more than {MAX_MATRIX_ENTRIES:,} entries")
    budget.spend(
        30 + sum(map(len, vectors)) + size // 20 + size * min(len(rows), len(vectors)) // 400
    )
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
            budget.spend(1 + (len(pivots) - first_row) * (1 + denominator.bit_length() // 200))
            below = int(denominator) * scales[column]
            found[column] = {
                pivots[row]: Fraction(int(above) * scales[pivots[row]], below)
                for row in range(first_row, len(pivots))
                if (above := reduced[row, column])
            }
    return found
