"""The Fourier transform of Q[S_r] in Young's seminormal form, and its inverse (section 5).

Both go down the chain S_r > S_(r-1) > ..., as Clausen's algorithm does. An element is a sum, over
the image j of the last point, of a coset representative times an element of S_(r-1), whose
transform fills the diagonal blocks. Cosets and blocks that are zero are skipped, which keeps
sparse elements within reach beyond S_8.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import permutations

from flint import fmpq, fmpq_mat

from tensorideals.algebra.group_ring import Element
from tensorideals.algebra.partitions import (
    Partition,
    check_partition,
    irreducible_dimension,
    partitions,
    smaller_shapes,
)
from tensorideals.algebra.permutations import Permutation, check_permutation, moving
from tensorideals.algebra.seminormal import (
    act,
    as_columns,
    from_fraction,
    standard_tableaux,
    to_fraction,
)
from tensorideals.budget import Budget, LimitError

# One square matrix for each shape. A shape that is missing has the zero matrix.
Spectrum = Mapping[Partition, fmpq_mat]

# Every block of S_10 is within these.
MAX_BLOCK_SIZE = 1_000
MAX_INVERSE_RANK = 10

# Up to here one product with the whole table of the transform beats further splitting.
_TABLE_RANK = 4


def represent(element: Element, shape: Partition, budget: Budget | None = None) -> fmpq_mat:
    """One block of the transform, term by term: the better way for a few terms."""
    tableaux = standard_tableaux(shape)
    basis = ({tableau: fmpq(1)} for tableau in tableaux)
    return as_columns(act(element, basis, budget or Budget()), tableaux)


def fourier_transform(
    element: Element, shapes: Collection[Partition] | None = None
) -> dict[Partition, fmpq_mat]:
    """The non-zero blocks of the element's image, or those among `shapes`."""
    if not element:
        return {}
    rank = len(next(iter(element)))
    for permutation in element:
        check_permutation(permutation, rank)
    wanted = frozenset(
        _checked(shape, rank) for shape in (partitions(rank) if shapes is None else shapes)
    )
    terms = {permutation: from_fraction(value) for permutation, value in element.items()}
    return _transform(terms, rank, wanted)


def inverse_fourier_transform(spectrum: Spectrum) -> dict[Permutation, Fraction]:
    """The element with these blocks."""
    blocks = {shape: block for shape, block in spectrum.items() if block}
    if not blocks:
        return {}
    rank = sum(next(iter(blocks)))
    if rank > MAX_INVERSE_RANK:
        raise LimitError(f"an inverse transform has more than {MAX_INVERSE_RANK} points")
    for shape, block in blocks.items():
        size = irreducible_dimension(_checked(shape, rank))
        if (block.nrows(), block.ncols()) != (size, size):
            raise ValueError(f"the block of shape {shape} must have {size} rows and columns")
    return dict(_inverse(blocks, tuple(range(rank)), ()))


def _checked(shape: Partition, rank: int) -> Partition:
    check_partition(shape)
    if sum(shape) != rank:
        raise ValueError(f"the shape {shape} does not have {rank} boxes")
    if irreducible_dimension(shape) > MAX_BLOCK_SIZE:
        raise LimitError(f"the block of shape {shape} has more than {MAX_BLOCK_SIZE:,} rows")
    return shape


def _transform(
    terms: Mapping[Permutation, fmpq], rank: int, shapes: frozenset[Partition]
) -> dict[Partition, fmpq_mat]:
    if rank <= _TABLE_RANK:
        return _transform_by_table(terms, rank, shapes)
    cosets: defaultdict[int, dict[Permutation, fmpq]] = defaultdict(dict)
    for permutation, value in terms.items():
        last = permutation[-1]
        cosets[last][tuple([image - (image > last) for image in permutation[:-1]])] = value
    below = frozenset(smaller for shape in shapes for smaller in _inclusions(shape))
    parts = {last: _transform(rest, rank - 1, below) for last, rest in cosets.items()}
    spectrum = {}
    for shape in shapes:
        block = _zero(shape, shape)
        for smaller, inclusion in _inclusions(shape).items():
            columns = _zero(shape, smaller)
            for last, part in parts.items():
                if smaller in part:
                    columns += _coset_columns(shape, last)[smaller] * part[smaller]
            block += columns * inclusion.transpose()
        if block:
            spectrum[shape] = block
    return spectrum


def _inverse(
    spectrum: Spectrum, images: tuple[int, ...], tail: tuple[int, ...]
) -> Iterator[tuple[Permutation, Fraction]]:
    """The terms that end in `tail`, their other points going to `images` in some order."""
    rank = len(images)
    if rank <= _TABLE_RANK:
        for start, value in zip(permutations(images), _values(spectrum), strict=True):
            if value:
                yield start + tail, to_fraction(value)
        return
    columns = [
        (shape, smaller, block * inclusion)
        for shape, block in spectrum.items()
        for smaller, inclusion in _inclusions(shape).items()
    ]
    for last in range(rank):
        part: dict[Partition, fmpq_mat] = {}
        for shape, smaller, block in columns:
            summand = _coset_rows(shape, last)[smaller] * block
            part[smaller] = part[smaller] + summand if smaller in part else summand
        part = {shape: block for shape, block in part.items() if block}
        if part:
            yield from _inverse(part, images[:last] + images[last + 1 :], (images[last], *tail))


def _zero(rows: Partition, columns: Partition) -> fmpq_mat:
    return fmpq_mat(irreducible_dimension(rows), irreducible_dimension(columns))


@lru_cache(maxsize=128)
def _inclusions(shape: Partition) -> dict[Partition, fmpq_mat]:
    """How the irreducibles of S_(r-1) lie in this one."""
    return {
        smaller: as_columns(
            [{(*rest, content): fmpq(1)} for rest in standard_tableaux(smaller)],
            standard_tableaux(shape),
        )
        for smaller, content in smaller_shapes(shape)
    }


@lru_cache(maxsize=512)
def _coset_columns(shape: Partition, last: int) -> dict[Partition, fmpq_mat]:
    """The representative that sends the last point to `last`, on each irreducible of S_(r-1)."""
    rank = sum(shape)
    matrix = represent(
        {moving(rank, range(last, rank), [*range(last + 1, rank), last]): Fraction(1)}, shape
    )
    return {smaller: matrix * inclusion for smaller, inclusion in _inclusions(shape).items()}


@lru_cache(maxsize=512)
def _coset_rows(shape: Partition, last: int) -> dict[Partition, fmpq_mat]:
    """The matching rows of that representative's inverse, times the Plancherel factor."""
    rank = sum(shape)
    matrix = represent(
        {moving(rank, [*range(last + 1, rank), last], range(last, rank)): Fraction(1)}, shape
    )
    factor = fmpq(irreducible_dimension(shape), rank)
    return {
        smaller: inclusion.transpose() * matrix * (factor / irreducible_dimension(smaller))
        for smaller, inclusion in _inclusions(shape).items()
    }


def _transform_by_table(
    terms: Mapping[Permutation, fmpq], rank: int, shapes: frozenset[Partition]
) -> dict[Partition, fmpq_mat]:
    values = fmpq_mat([[terms.get(permutation, 0) for permutation in permutations(range(rank))]])
    spectrum = {}
    for shape in shapes:
        size = irreducible_dimension(shape)
        if entries := values * _table(shape):
            spectrum[shape] = fmpq_mat(size, size, entries.entries())
    return spectrum


def _values(spectrum: Spectrum) -> list[fmpq]:
    rows = [
        fmpq_mat([block.entries()]) * _inverse_table(shape) for shape, block in spectrum.items()
    ]
    return sum(rows[1:], rows[0]).entries()


@cache
def _table(shape: Partition) -> fmpq_mat:
    """A row for each permutation, holding the entries of its matrix."""
    return fmpq_mat(
        [
            represent({permutation: Fraction(1)}, shape).entries()
            for permutation in permutations(range(sum(shape)))
        ]
    )


@cache
def _inverse_table(shape: Partition) -> fmpq_mat:
    """By Schur's orthogonality relations the columns of the table are orthogonal."""
    table = _table(shape).transpose()
    return (table * table.transpose()).solve(table)
