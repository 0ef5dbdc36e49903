"""The paper's direct method: all identities among contractions of one class (sections 3 and 7).

The permutation p stands for the term T[i_p(0), ..., i_p(r-1)] in which i_0 is contracted with i_1,
i_2 with i_3, and so on for some pairs. The values that the terms can take together fill a subspace
W of the group ring, and the identities are its annihilator. W is a right ideal, which depends on
the contractions and the dimension, times the left ideal of the class. The cost grows like r!, so
this is the reference that the block method and the sampler are checked against.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import permutations, product

from flint import fmpq, fmpq_mat

from tensorideals.algebra.fourier import fourier_transform, represent
from tensorideals.algebra.group_ring import Element, adjoint, collect
from tensorideals.algebra.ideals import Ideal, algorithm_r, left_ideal_sum
from tensorideals.algebra.partitions import Partition, irreducible_dimension
from tensorideals.algebra.permutations import Permutation, check_permutation, inverse
from tensorideals.algebra.seminormal import (
    act,
    as_columns,
    block_fixed_vectors,
    standard_tableaux,
    to_fraction,
)
from tensorideals.budget import Budget, LimitError

MAX_DIRECT_RANK = 10


class ContractionSpace:
    """The space W for the tensors T with e T = T, when `pairs` pairs of indices are contracted.

    Without a `dimension` it is that of Theorem 7.1, which holds in all large dimensions, and with
    one that of Theorem 7.4.
    """

    def __init__(
        self,
        idempotent: Element,
        pairs: int,
        dimension: int | None = None,
        budget: Budget | None = None,
    ) -> None:
        budget = budget or Budget()
        rank = len(next(iter(idempotent), range(2 * pairs)))
        if rank > MAX_DIRECT_RANK:
            raise LimitError(f"the direct method takes at most {MAX_DIRECT_RANK} indices")
        if not 0 <= 2 * pairs <= rank:
            raise ValueError(f"a tensor of rank {rank} cannot have {pairs} contracted pairs")
        if dimension is not None and dimension < 1:
            raise ValueError(f"a dimension must be positive, not {dimension}")
        if dimension is None or dimension >= rank - pairs:
            right = contraction_ideal(rank, pairs, budget)
        else:
            right = contraction_ideal_in_dimension(rank, pairs, dimension, budget)
        left = left_ideal_sum([fourier_transform(adjoint(idempotent), right)], budget=budget)
        self._budget = budget
        self._rank = rank if idempotent else None
        self._bases = {
            shape: subspace_basis(right[shape].idempotent, ideal) for shape, ideal in left.items()
        }
        self.dimension = sum(
            columns.ncols() * rows.nrows() for columns, rows in self._bases.values()
        )

    def identities(self, terms: Sequence[Permutation]) -> dict[int, dict[int, Fraction]]:
        """Each dependent term as a combination of the earliest independent ones, by position.

        This solves system (3.4) for just the terms that are present.
        """
        values = fmpq_mat([self._values(term) for term in terms]).transpose()
        reduced, rank = values.rref()
        rows = reduced.tolist()[:rank]
        pivots = _pivots(rows)
        return {
            place: {
                pivot: to_fraction(row[place])
                for pivot, row in zip(pivots, rows, strict=True)
                if row[place]
            }
            for place in range(len(terms))
            if place not in pivots
        }

    def _values(self, term: Permutation) -> list[fmpq]:
        """The term's coefficient in each basis element of W, up to a factor for each shape."""
        check_permutation(term, self._rank or len(term))
        values = []
        for shape, (columns, rows) in self._bases.items():
            matrix = represent({inverse(term): Fraction(1)}, shape, self._budget)
            values += (rows * matrix * columns).entries()
        return values


def subspace_basis(factor: fmpq_mat, left_ideal: Ideal) -> tuple[fmpq_mat, fmpq_mat]:
    """Proposition 5.1 for each minimal part: a basis of a matrix times a left ideal.

    It consists of each column of the first result times each row of the second.
    """
    reduced, rank = factor.rref()
    columns = factor.transpose().tolist()
    independent = [columns[pivot] for pivot in _pivots(reduced.tolist()[:rank])]
    rows = [primitive.row.entries() for primitive in left_ideal.primitives]
    return fmpq_mat(independent).transpose(), fmpq_mat(rows)


def contraction_ideal(rank: int, pairs: int, budget: Budget) -> dict[Partition, Ideal]:
    """Theorem 7.1: the right ideal of the sum over the group that permutes and flips the pairs."""
    free = range(2 * pairs, rank)
    exchanges = {
        (*(2 * pair + end for pair in order for end in (0, 1)), *free): Fraction(1)
        for order in permutations(range(pairs))
    }
    return _right_ideal({(2,) * pairs + (1,) * len(free): [exchanges]}, budget)


def contraction_ideal_in_dimension(
    rank: int, pairs: int, dimension: int, budget: Budget
) -> dict[Partition, Ideal]:
    """Theorem 7.4: the right ideal for a fixed dimension, summed over the free indices' values.

    The metric is taken as positive. Another signature only rescales components over the complex
    numbers, and so has the same identities.
    """
    generators: defaultdict[Partition, list[Element]] = defaultdict(list)
    for free in _value_patterns(rank - 2 * pairs, dimension):
        budget.spend(rank * dimension**pairs)
        by_grouping: defaultdict[tuple[int, ...], list[Permutation]] = defaultdict(list)
        for summed in product(range(dimension), repeat=pairs):
            values = [*(value for value in summed for _ in (0, 1)), *free]
            counts = Counter(values)
            # Sorting gives the smallest grouping, and the inverse of the paper's p(b).
            keys = [(-counts[value], value) for value in values]
            order = tuple(sorted(range(rank), key=keys.__getitem__))
            by_grouping[tuple(values[slot] for slot in order)].append(order)
        for grouping, orders in by_grouping.items():
            element = collect((order, Fraction(1)) for order in orders)
            generators[tuple(Counter(grouping).values())].append(element)
    return _right_ideal(generators, budget)


def _right_ideal(
    generators: Mapping[Partition, Iterable[Element]], budget: Budget
) -> dict[Partition, Ideal]:
    """(R) on elements, each times the sum over the row group of the partition it is filed under.

    The vectors that the row group fixes span the columns of that sum, and stand in for it.
    """
    blocks: defaultdict[Partition, list[fmpq_mat]] = defaultdict(list)
    for rows, elements in generators.items():
        for shape, fixed in block_fixed_vectors([(length, 1) for length in rows], budget).items():
            tableaux = standard_tableaux(shape)
            blocks[shape] += [as_columns(act(one, fixed, budget), tableaux) for one in elements]
    ideals = {
        shape: algorithm_r(irreducible_dimension(shape), matrices, budget)
        for shape, matrices in blocks.items()
    }
    return {shape: ideal for shape, ideal in ideals.items() if ideal.primitives}


def _value_patterns(length: int, dimension: int) -> Iterator[tuple[int, ...]]:
    """Tuples of index values, one for each way in which some of them can be equal."""
    if not length:
        yield ()
        return
    for start in _value_patterns(length - 1, dimension):
        for value in range(min(dimension, len(set(start)) + 1)):
            yield (*start, value)


def _pivots(reduced_rows: Iterable[Sequence[fmpq]]) -> list[int]:
    return [next(place for place, entry in enumerate(row) if entry) for row in reduced_rows]
