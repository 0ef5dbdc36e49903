"""Algorithms (L) and (R): ideals of a product of full matrix rings over Q (sections 4 and 5).

An element of the ring maps the name of each factor to a matrix; a missing name means zero. For
Q[S_r] the names are shapes and the element is a Fourier transform. Every product in a run has a
primitive idempotent as a factor, so each step stays in one matrix ring and costs a few products
of a matrix with a vector.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpq_mat

from tensorideals.budget import Budget

Name = TypeVar("Name", bound=Hashable)

_ENTRIES_PER_STEP = 8
_BITS_PER_WORD = 64


class Primitive(NamedTuple):
    """A primitive idempotent: a column times a row, where the row times the column is 1."""

    column: fmpq_mat
    row: fmpq_mat

    def matrix(self) -> fmpq_mat:
        return self.column * self.row

    def transpose(self) -> "Primitive":
        return Primitive(self.row.transpose(), self.column.transpose())


class Ideal(NamedTuple):
    """A one-sided ideal of one matrix ring.

    `idempotent` generates it, and is the sum of the pairwise orthogonal `primitives`.
    """

    idempotent: fmpq_mat
    primitives: tuple[Primitive, ...]

    def transpose(self) -> "Ideal":
        return Ideal(self.idempotent.transpose(), tuple(map(Primitive.transpose, self.primitives)))


def identity_matrix(size: int) -> fmpq_mat:
    matrix = fmpq_mat(size, size)
    for place in range(size):
        matrix[place, place] = 1
    return matrix


def length_penalty(numbers: Iterable[fmpq]) -> int:
    """About how many times more it costs to calculate with these numbers than with short ones."""
    words = max((number.height_bits() for number in numbers), default=0) // _BITS_PER_WORD
    return 1 + 3 * words + words * words // 16


def solve_sandwich(row: fmpq_mat) -> fmpq_mat:
    """Section 5's solution x of e a x e = e, given the non-zero row of e times a.

    x has a single entry, and only x e is ever needed: it is this column times the row of e.
    """
    place, entry = next((place, entry) for place, entry in enumerate(row.entries()) if entry)
    column = fmpq_mat(row.ncols(), 1)
    column[place, 0] = 1 / entry
    return column


def minimal_left_ideal(row: fmpq_mat) -> Primitive:
    """Proposition 4.1: the idempotent x e a that generates R e a, given the row of e times a."""
    return Primitive(solve_sandwich(row), row)


def orthogonalize(new: Primitive, known: Ideal) -> Ideal:
    """Theorem 4.2 and formula (4.9): the sum of a left ideal and a minimal one not inside it.

    Step (i) gives f. The same x solves the equation of step (ii), which makes the correction z
    equal to f, so each earlier idempotent is multiplied by 1 - f.
    """
    solution = solve_sandwich(new.row - new.row * known.idempotent)
    added = Primitive(solution - known.idempotent * solution, new.row)
    earlier = (
        Primitive(old.column - added.column * (added.row * old.column), old.row)
        for old in known.primitives
    )
    idempotent = known.idempotent + added.column * (added.row - added.row * known.idempotent)
    return Ideal(idempotent, (*earlier, added))


def algorithm_l(
    size: int, generators: Iterable[fmpq_mat], budget: Budget, multiplicity: int | None = None
) -> Ideal:
    """The sum of the left ideals that the generators give in one matrix ring.

    The known primitive idempotents are the diagonal matrix units, and multiplying a generator by
    one picks out a row, so a generator may have any number of rows. The run stops as soon as it
    has found `multiplicity` minimal ideals.
    """
    wanted = size if multiplicity is None else multiplicity
    ideal = Ideal(fmpq_mat(size, size), ())
    cost = base_cost = 1 + size * size // _ENTRIES_PER_STEP
    for generator in generators:
        for entries in generator.tolist():
            if len(ideal.primitives) == wanted:
                return ideal
            budget.spend(cost)
            row = fmpq_mat([entries])
            if row * ideal.idempotent != row:
                budget.spend(4 * cost)
                ideal = orthogonalize(minimal_left_ideal(row), ideal)
                cost = base_cost * length_penalty(ideal.primitives[-1].column.entries())
    return ideal


def algorithm_r(
    size: int, generators: Iterable[fmpq_mat], budget: Budget, multiplicity: int | None = None
) -> Ideal:
    """The sum of the right ideals that the generators give: the mirror image of (L)."""
    mirrored = (generator.transpose() for generator in generators)
    return algorithm_l(size, mirrored, budget, multiplicity).transpose()


def right_annihilator(size: int, elements: Iterable[fmpq_mat], budget: Budget) -> Ideal:
    """The right ideal of all x with a x = 0 for each of the elements a.

    If (L) finds that f generates the left ideal of the elements, then 1 - f generates this one.
    """
    annihilated = algorithm_l(size, elements, budget)
    complement = identity_matrix(size) - annihilated.idempotent
    return algorithm_r(size, [complement], budget, size - len(annihilated.primitives))


def left_ideal_sum(
    generators: Iterable[Mapping[Name, fmpq_mat]],
    multiplicities: Mapping[Name, int] | None = None,
    budget: Budget | None = None,
) -> dict[Name, Ideal]:
    """(L) on a product of matrix rings: the non-zero parts of the sum of the generated ideals."""
    by_name = defaultdict(list)
    for generator in generators:
        for name, block in generator.items():
            by_name[name].append(block)
    ideals = {
        name: algorithm_l(
            blocks[0].ncols(),
            blocks,
            budget or Budget(),
            None if multiplicities is None else multiplicities.get(name, 0),
        )
        for name, blocks in by_name.items()
    }
    return {name: ideal for name, ideal in ideals.items() if ideal.primitives}


def right_ideal_sum(
    generators: Iterable[Mapping[Name, fmpq_mat]],
    multiplicities: Mapping[Name, int] | None = None,
    budget: Budget | None = None,
) -> dict[Name, Ideal]:
    """(R) on a product of matrix rings."""
    ideals = left_ideal_sum(map(_transposed, generators), multiplicities, budget)
    return {name: ideal.transpose() for name, ideal in ideals.items()}


def right_ideal_intersection(
    generators: Sequence[Mapping[Name, fmpq_mat]], budget: Budget | None = None
) -> dict[Name, Ideal]:
    """The intersection of the right ideals that one or more elements generate.

    If e generates an ideal and is idempotent, the ideal is what 1 - e annihilates.
    """
    if not generators:
        raise ValueError("an intersection needs at least one ideal")
    sums = [right_ideal_sum([generator], budget=budget) for generator in generators]
    ideals = {}
    for name, first in sums[0].items():
        if all(name in other for other in sums):
            size = first.idempotent.nrows()
            complements = (identity_matrix(size) - other[name].idempotent for other in sums)
            ideals[name] = right_annihilator(size, complements, budget or Budget())
    return {name: ideal for name, ideal in ideals.items() if ideal.primitives}


def left_ideal_intersection(
    generators: Sequence[Mapping[Name, fmpq_mat]], budget: Budget | None = None
) -> dict[Name, Ideal]:
    """The intersection of the left ideals that one or more elements generate."""
    ideals = right_ideal_intersection(list(map(_transposed, generators)), budget)
    return {name: ideal.transpose() for name, ideal in ideals.items()}


def _transposed(element: Mapping[Name, fmpq_mat]) -> dict[Name, fmpq_mat]:
    return {name: block.transpose() for name, block in element.items()}
