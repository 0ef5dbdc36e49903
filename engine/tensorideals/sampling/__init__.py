"""Relations that hold only in a fixed dimension, found on random tensors modulo primes.

Below the bound of Theorem 7.1, Fiedler's space W is spanned by the contractions of the tensors in
the class (Theorem 7.4). Here it is sampled rather than built.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from tensorideals.blocks.allowance import Allowance
from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial, Term
from tensorideals.sampling.grades import Grade, Monomial, Piece, may_be_small, small_grades

if TYPE_CHECKING:
    from tensorideals.sampling.lifting import Columns

# What is independent in a dimension is so in all higher ones, and these are cheap to try first.
_TRIAL_DIMENSIONS = (4, 6)
# More than an entry of a small integer tensor of a class, and its share of the summation, can take.
_BITS_PER_SLOT = 64


class Sampled(NamedTuple):
    """Sums that vanish in the fixed dimensions. If there may be more, `limit` says why."""

    zeros: list[Polynomial]
    limit: str | None


def dimensional_zeros(polynomials: Sequence[Polynomial], space: Space, budget: Budget) -> Sampled:
    """Enough zeros to give all relations among the polynomials in the fixed dimensions.

    The polynomials hold no derivatives, and metrics only with free or fixed indices.
    """
    if not any(may_be_small(term.factors, space.setting) for each in polynomials for term in each):
        return Sampled([], None)
    zeros: list[Polynomial] = []
    limit = None
    grades = small_grades(polynomials, space, budget)
    allowance = Allowance(budget)
    # The cheapest come first, so that one that is too large does not use up their steps.
    for grade in sorted(grades, key=lambda grade: sum(grade.generic.values())):
        try:
            zeros += _zeros_of(grade, space, allowance)
        except LimitError as error:
            limit = str(error)
    return Sampled(zeros, limit)


def _zeros_of(grade: Grade, space: Space, budget: Budget) -> list[Polynomial]:
    sums = _independent_sums(grade.pieces, space, budget)
    zeros = []
    for column, parts in _relations(sums, grade, space, budget).items():
        budget.spend(8 * sum(len(sums[at]) for at in (column, *parts)))
        zeros.append(
            tuple(
                Term(number * multiple, factors)
                for at, number in [(column, Fraction(-1)), *parts.items()]
                for factors, multiple in sums[at].items()
            )
        )
    return zeros


def _independent_sums(
    pieces: Sequence[Piece], space: Space, budget: Budget
) -> list[dict[Monomial, int]]:
    """Sums of independent monomials with whole coefficients that span what the pieces do."""
    monomials = list({factors: None for piece in pieces for factors in piece})
    found = dependences([space.vector(factors) for factors in monomials], budget)
    numbers = {factors: at for at, factors in enumerate(monomials)}
    vectors = []
    for piece in pieces:
        vector: dict[int, Fraction] = {}
        for factors, coefficient in piece.items():
            parts = found.get(numbers[factors], {numbers[factors]: 1})
            budget.spend(4 * len(parts))
            for at, value in parts.items():
                assert isinstance(value, Fraction | int)
                vector[at] = vector.get(at, 0) + coefficient * value
        vectors.append({at: value for at, value in vector.items() if value})
    dependent = dependences(vectors, budget)
    sums = []
    for number, vector in enumerate(vectors):
        if number not in dependent:
            scale = lcm(*(value.denominator for value in vector.values()))
            sums.append({monomials[at]: int(value * scale) for at, value in vector.items()})
    return sums


def _relations(
    sums: Sequence[Mapping[Monomial, int]], grade: Grade, space: Space, budget: Budget
) -> Mapping[int, Mapping[int, Fraction]]:
    if not sums:
        return {}
    from tensorideals.sampling.lifting import are_independent, lifted_relations

    # Seeded by the input: the output repeats, and no input is tied to unlucky primes for good.
    random = Random(hash(tuple(multiple for each in sums for multiple in each.values())))
    needs_its_dimension = any(
        len(term.factors) > 1
        for tensor in space.setting.tensors
        for condition in tensor.conditions
        for term in condition
    )
    sizes = {}
    for name, generic in grade.generic.items():
        dimension = space.setting.family(name).dimension
        sizes[name] = generic
        if isinstance(dimension, int) and (dimension < generic or needs_its_dimension):
            sizes[name] = dimension
    for trial in () if needs_its_dimension else _TRIAL_DIMENSIONS:
        if max(sizes.values()) > trial + 1 and _longest_form(sums, space) <= trial:
            smaller = {name: min(size, trial) for name, size in sizes.items()}
            if are_independent(_columns(sums, space, smaller, budget), random, budget):
                return {}
    return lifted_relations(_columns(sums, space, sizes, budget), random, budget)


def _longest_form(sums: Sequence[Mapping[Monomial, int]], space: Space) -> int:
    """In a dimension below this the sums, which all hold the same tensors, vanish."""
    vertices = map(space.reader.vertex, next(iter(sums[0])))
    sets = [each for vertex in vertices if vertex for each in vertex.shape.slot_sets]
    return max([len(slots) for slots, sign in sets if sign < 0], default=0)


def _columns(
    sums: Sequence[Mapping[Monomial, int]], space: Space, sizes: Mapping[str, int], budget: Budget
) -> "Columns":
    from tensorideals.sampling.evaluation import Evaluator
    from tensorideals.sampling.lifting import Columns

    degree = max(
        sum(1 + len(factor.indices) for factor in factors) for each in sums for factors in each
    )
    bits = max(sum(map(abs, each.values())) for each in sums).bit_length()
    rows = Evaluator(sums, space, sizes, budget).rows
    return Columns(len(sums), rows, degree, bits + degree * _BITS_PER_SLOT)
