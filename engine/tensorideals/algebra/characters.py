"""Characters of the symmetric groups, products and plethysms (sections 5 and 6).

A representation is held as its Frobenius characteristic: the coefficients of a symmetric function
in the power sums. Induced products and plethysms are plain polynomial arithmetic in that basis,
and the Murnaghan-Nakayama rule leads from it to the irreducibles and back.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import factorial, lcm, prod

from tensorideals.algebra.partitions import Partition, partitions
from tensorideals.budget import Budget

Characteristic = Mapping[Partition, Fraction]
Multiplicities = Mapping[Partition, int]

UNIT: Characteristic = {(): Fraction(1)}

_STEPS_PER_TERM = 5


@lru_cache(maxsize=1 << 16)
def character(shape: Partition, cycle_type: Partition) -> int:
    """The irreducible character, by the Murnaghan-Nakayama rule."""
    if not cycle_type:
        return int(not shape)
    return sum(
        sign * character(smaller, cycle_type[1:])
        for smaller, sign in _border_strips(shape, -cycle_type[0])
    )


def centralizer_order(cycle_type: Partition) -> int:
    return prod(length**count * factorial(count) for length, count in Counter(cycle_type).items())


def characteristic(multiplicities: Multiplicities, budget: Budget) -> Characteristic:
    """The characteristic of a sum of irreducibles."""
    terms = []
    for shape, multiplicity in multiplicities.items():
        for cycle_type in partitions(sum(shape)):
            budget.spend(_STEPS_PER_TERM * len(cycle_type))
            value = multiplicity * character(shape, cycle_type)
            terms.append((cycle_type, Fraction(value, centralizer_order(cycle_type))))
    return collect(terms)


def one_dimensional(size: int, sign: int, budget: Budget) -> Characteristic:
    """The trivial representation of S_size, or for a negative sign the alternating one."""
    return characteristic({(size,) if sign > 0 and size else (1,) * size: 1}, budget)


def irreducibles(
    function: Characteristic, budget: Budget, max_rows: int | None = None
) -> Multiplicities:
    """The multiplicity of each irreducible with at most `max_rows` rows, widest shapes first."""
    denominator = lcm(*(value.denominator for value in function.values()))
    whole = {cycle_type: int(value * denominator) for cycle_type, value in function.items()}
    counts = _schur_expansion(whole, max_rows, budget)
    return {shape: counts[shape] // denominator for shape in sorted(counts, reverse=True)}


def collect(terms: Iterable[tuple[Partition, Fraction]]) -> Characteristic:
    """The sum of these terms."""
    totals: defaultdict[Partition, Fraction] = defaultdict(Fraction)
    for cycle_type, value in terms:
        totals[cycle_type] += value
    return {cycle_type: total for cycle_type, total in totals.items() if total}


def induced_product(factors: Iterable[Characteristic], budget: Budget) -> Characteristic:
    """The representation induced from the product of the factors' groups, as in (6.7)."""
    product = UNIT
    for factor in factors:
        budget.spend(_STEPS_PER_TERM * len(product) * len(factor))
        product = collect(
            (tuple(sorted(first + second, reverse=True)), first_value * second_value)
            for first, first_value in product.items()
            for second, second_value in factor.items()
        )
    return product


def stretched(function: Characteristic, length: int) -> Characteristic:
    """The plethysm into one power sum: every cycle grows by this factor."""
    return {
        tuple(length * part for part in cycle_type): value for cycle_type, value in function.items()
    }


def plethysm(outer: Characteristic, inner: Characteristic, budget: Budget) -> Characteristic:
    """Copies of `inner`, permuted as `outer` says. One row gives the symmetric power of (6.8)."""
    return collect(
        (cycle_type, weight * value)
        for lengths, weight in outer.items()
        for cycle_type, value in induced_product(
            (stretched(inner, length) for length in lengths), budget
        ).items()
    )


def skewed(function: Characteristic, removed: Characteristic, budget: Budget) -> Characteristic:
    """The adjoint of the induced product with `removed`, which restricts to a smaller group."""
    budget.spend(_STEPS_PER_TERM * len(function) * len(removed))
    terms = []
    for cycle_type, value in function.items():
        for taken, weight in removed.items():
            rest = tuple((Counter(cycle_type) - Counter(taken)).elements())
            if len(rest) + len(taken) == len(cycle_type):
                ratio = centralizer_order(cycle_type) // centralizer_order(rest)
                terms.append((rest, value * weight * ratio))
    return collect(terms)


def component_count(function: Characteristic, dimension: int) -> int:
    """The dimension of the space of tensors of this symmetry over a space of that dimension."""
    return int(sum(value * dimension ** len(cycle_type) for cycle_type, value in function.items()))


def _schur_expansion(
    function: Mapping[Partition, int], max_rows: int | None, budget: Budget
) -> dict[Partition, int]:
    """Horner's scheme on the longest cycle, so that few steps are taken at the full size."""
    by_longest: defaultdict[int, dict[Partition, int]] = defaultdict(dict)
    totals: defaultdict[Partition, int] = defaultdict(int)
    for cycle_type, value in function.items():
        if cycle_type:
            by_longest[cycle_type[0]][cycle_type[1:]] = value
        else:
            totals[()] = value
    for length, rest in by_longest.items():
        smaller = _schur_expansion(rest, max_rows, budget)
        budget.spend(_STEPS_PER_TERM * length * len(smaller))
        for shape, value in smaller.items():
            for larger, sign in _border_strips(shape, length):
                if max_rows is None or len(larger) <= max_rows:
                    totals[larger] += sign * value
    return {shape: total for shape, total in totals.items() if total}


@lru_cache(maxsize=1 << 15)
def _border_strips(shape: Partition, change: int) -> tuple[tuple[Partition, int], ...]:
    """The shapes that a border strip makes larger or smaller by `change`, each with its sign.

    With a bead at each row's length minus its number, a strip moves one bead to a free place.
    """
    rows = [*shape, *[0] * max(change, 0)]
    beads = [length - row for row, length in enumerate(rows)]
    found = []
    for row, bead in enumerate(beads):
        target = bead + change
        if target in beads or target <= -len(rows):
            continue
        moved = sorted([*beads[:row], target, *beads[row + 1 :]], reverse=True)
        lengths = tuple(place + number for number, place in enumerate(moved) if place + number)
        found.append((lengths, -1 if (moved.index(target) - row) % 2 else 1))
    return tuple(found)
