"""Characters of the symmetric groups, products and plethysms (sections 5 and 6).

A representation is held as its Frobenius characteristic: the coefficients of a symmetric function
in the power sums. Induced products and plethysms are plain polynomial arithmetic in that basis,
and the Murnaghan-Nakayama rule leads from it to the irreducibles and back.

For that rule a shape is a set of beads, the bits of an integer: one for each row, at its length
plus the number of rows below it. A border strip moves one bead to a free place.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import factorial, lcm, prod

from tensorideals.algebra.partitions import Partition, check_partition, partitions
from tensorideals.budget import Budget

Characteristic = Mapping[Partition, Fraction]
Multiplicities = Mapping[Partition, int]

UNIT: Characteristic = {(): Fraction(1)}

_STEPS_PER_TERM = 5


def character(shape: Partition, cycle_type: Partition) -> int:
    """The irreducible character at a permutation with cycles of these lengths."""
    check_partition(shape)
    if sum(shape) != sum(cycle_type) or min(cycle_type, default=1) < 1:
        raise ValueError(f"{cycle_type} are not the cycle lengths of {sum(shape)} points")
    beads = sum(1 << length + below for below, length in enumerate(reversed(shape)))
    return _murnaghan_nakayama(beads, tuple(cycle_type))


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
    terms = {}
    for cycle_type in partitions(size):
        budget.spend(2 * _STEPS_PER_TERM + size)
        terms[cycle_type] = Fraction(
            sign ** (size - len(cycle_type)), centralizer_order(cycle_type)
        )
    return terms


def irreducibles(
    function: Characteristic, budget: Budget, max_rows: int | None = None
) -> Multiplicities:
    """The multiplicity of each irreducible with at most `max_rows` rows, widest shapes first."""
    denominator = lcm(*(value.denominator for value in function.values()))
    whole = {cycle_type: int(value * denominator) for cycle_type, value in function.items()}
    size = max(map(sum, function), default=0)
    rows = size if max_rows is None else min(size, max_rows)
    counts = {
        _shape(beads): count for beads, count in _schur_expansion(whole, rows, budget).items()
    }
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


def plethysm(
    outer: Multiplicities, inner: Multiplicities, budget: Budget | None = None
) -> Multiplicities:
    """Copies of `inner`, permuted as `outer` says. One row gives the symmetric power of (6.8)."""
    budget = budget or Budget()
    function = substituted(characteristic(outer, budget), characteristic(inner, budget), budget)
    max_rows = max(map(sum, outer), default=0) * max(map(len, inner), default=0)
    return irreducibles(function, budget, max_rows)


def substituted(outer: Characteristic, inner: Characteristic, budget: Budget) -> Characteristic:
    """The plethysm of two characteristics."""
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


@lru_cache(maxsize=1 << 16)
def _murnaghan_nakayama(beads: int, cycle_type: Partition) -> int:
    if not cycle_type:
        return 1
    length = cycle_type[0]
    return sum(
        sign * _murnaghan_nakayama(smaller, cycle_type[1:])
        for smaller, sign in _bead_moves(beads, ~beads & beads >> length, length)
    )


def _schur_expansion(
    function: Mapping[Partition, int], rows: int, budget: Budget
) -> dict[int, int]:
    """Horner's scheme on the longest cycle, so that few steps are taken at the full size."""
    by_longest: defaultdict[int, dict[Partition, int]] = defaultdict(dict)
    totals: defaultdict[int, int] = defaultdict(int)
    for cycle_type, value in function.items():
        if cycle_type:
            by_longest[cycle_type[0]][cycle_type[1:]] = value
        else:
            totals[(1 << rows) - 1] = value
    for length, rest in by_longest.items():
        smaller = _schur_expansion(rest, rows, budget)
        budget.spend((length + _STEPS_PER_TERM) * (1 + len(smaller)) // 2)
        for beads, value in smaller.items():
            for larger, sign in _bead_moves(beads, beads & ~(beads >> length), length):
                totals[larger] += sign * value
    return {beads: total for beads, total in totals.items() if total}


def _bead_moves(beads: int, lower_ends: int, length: int) -> Iterator[tuple[int, int]]:
    """Move a bead between each lower end and the place `length` above it, with the strip's sign."""
    while lower_ends:
        lower = lower_ends & -lower_ends
        lower_ends ^= lower
        upper = lower << length
        passed = beads & (upper - 2 * lower)
        yield beads ^ lower ^ upper, -1 if passed.bit_count() & 1 else 1


def _shape(beads: int) -> Partition:
    places = [place for place in range(beads.bit_length()) if beads >> place & 1]
    return tuple(place - below for below, place in enumerate(places) if place > below)[::-1]
