"""What a metric adds to the characters: invariants, and tensors with vanishing traces."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import comb

from tensorideals.algebra import characters
from tensorideals.algebra.characters import Characteristic, Multiplicities
from tensorideals.algebra.partitions import conjugate
from tensorideals.budget import Budget

# Terms (labels, c) that add up to zero. A label that stands twice in a term is summed over.
Constraint = Sequence[tuple[tuple[int, ...], Fraction]]

_MATRIX_OPERATIONS_PER_STEP = 200


def invariant_count(function: Characteristic, dimension: int | None, budget: Budget) -> int:
    """The corollary of Theorem 7.1: each shape with rows of even length has one invariant.

    In a fixed dimension, shapes with more rows than that hold no tensors.
    """
    shapes = characters.irreducibles(function, budget, dimension)
    return sum(count for shape, count in shapes.items() if not any(row % 2 for row in shape))


def traceless_part(
    multiplicities: Multiplicities, dimension: int | None, budget: Budget
) -> Characteristic:
    """The tensors of a class whose traces all vanish, as a signed sum of classes of lower ranks.

    A shape survives if its first two columns fit into the dimension. By Littlewood's formula its
    traces go by taking out each exterior power of the symmetric square, with alternating signs.
    """
    surviving = {
        shape: count
        for shape, count in multiplicities.items()
        if dimension is None or sum(conjugate(shape)[:2]) <= dimension
    }
    whole = characters.characteristic(surviving, budget)
    square = characters.one_dimensional(2, 1, budget)
    terms = []
    for pairs in range(max(map(sum, surviving), default=0) // 2 + 1):
        traces = characters.substituted(
            characters.one_dimensional(pairs, -1, budget), square, budget
        )
        for cycle_type, value in characters.skewed(whole, traces, budget).items():
            terms.append((cycle_type, -value if pairs % 2 else value))
    return characters.collect(terms)


def solution_count(
    rank: int, constraints: Iterable[Constraint], dimension: int, budget: Budget
) -> int:
    """The number of independent components under any linear constraints, from the components.

    No constraint changes which index values stand an odd number of times, and only the number of
    such values matters, so one small system is solved for each number.
    """
    from flint import fmpq, fmpq_mat

    constraints = list(constraints)
    total = 0
    for odd in range(rank % 2, min(rank, dimension) + 1, 2):
        components = _tuples(rank, odd, dimension, budget)
        column = {values: place for place, values in enumerate(components)}
        rows = [row for one in constraints for row in _equations(one, odd, dimension, budget)]
        size = len(rows) * len(column)
        budget.spend(size + size * len(column) // _MATRIX_OPERATIONS_PER_STEP)
        matrix = fmpq_mat(len(rows), len(column))
        for number, row in enumerate(rows):
            for values, value in row:
                matrix[number, column[values]] += fmpq(value.numerator, value.denominator)
        total += comb(dimension, odd) * (len(column) - matrix.rank())
    return total


def _equations(
    constraint: Constraint, odd: int, dimension: int, budget: Budget
) -> list[list[tuple[tuple[int, ...], Fraction]]]:
    free = [label for label, count in Counter(constraint[0][0]).items() if count == 1]
    equations = []
    for chosen in _tuples(len(free), odd, dimension, budget):
        equation = []
        for labels, coefficient in constraint:
            summed = sorted(set(labels).difference(free))
            budget.spend(len(labels) * dimension ** len(summed))
            for values in product(range(dimension), repeat=len(summed)):
                value_of = dict(zip(free + summed, chosen + values, strict=True))
                equation.append((tuple(value_of[label] for label in labels), coefficient))
        equations.append(equation)
    return equations


def _tuples(length: int, odd: int, dimension: int, budget: Budget) -> list[tuple[int, ...]]:
    """The tuples in which just the first `odd` values stand an odd number of times."""
    starts: list[tuple[tuple[int, ...], int]] = [((), (1 << odd) - 1)]
    for remaining in reversed(range(length)):
        budget.spend(len(starts) * dimension)
        starts = [
            ((*start, value), missing ^ (1 << value))
            for start, missing in starts
            for value in range(dimension)
            if (missing ^ (1 << value)).bit_count() <= remaining
        ]
    return [start for start, missing in starts if not missing]
