"""The ideal of the tensors that obey some multi-term identities (Proposition 2.5).

A tensor obeys a T = 0 when its class lies in the right ideal that a annihilates, which (L) and (R)
find shape by shape. If y averages over the totally (anti)symmetric blocks of slots, the answer
lies in y Q[S_r] y. That is again a product of full matrix rings, with fewer and far smaller
factors, so the algorithms run there: the sixth derivative of a curvature tensor needs matrices
of size 2, where S_10 has some of size 768.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product
from math import factorial

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from tensorideals.algebra import seminormal
from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform
from tensorideals.algebra.group_ring import Element, collect
from tensorideals.algebra.ideals import length_penalty, right_annihilator
from tensorideals.algebra.partitions import Partition, irreducible_dimension, total_dimension
from tensorideals.algebra.permutations import (
    Permutation,
    compose,
    identity,
    inverse,
    moving,
    transposition,
)
from tensorideals.algebra.seminormal import Vector, act, as_columns, combine, weight
from tensorideals.algebra.slot_groups import Block, Signed, SlotGroup, sort_within_blocks
from tensorideals.budget import Budget

# Whole transforms are always quick up to the first rank, and within reach up to the second.
_SMALL_RANK = 5
_LARGEST_TRANSFORMED_RANK = 8
_STEPS_PER_TRANSFORMED_TERM = 20
_TERMS_WORTH_A_TRANSFORM = 10
_SMALL_MATRIX = 16
_PRIME = 2**61 - 1


class AnnihilatedIdeal:
    """The right ideal of the tensors that have the symmetries of `group` and obey `identities`.

    It is known by `bases`: for each shape, the vectors of that irreducible which all identities
    annihilate. They are written for the slots in an order that keeps each block together.
    """

    def __init__(self, group: SlotGroup, identities: Iterable[Element], budget: Budget) -> None:
        self.rank = group.rank
        self._known = group
        self._slot_at = tuple(slot for block in group.blocks for slot in block.slots)
        self._place_of = inverse(self._slot_at)
        self._placed_blocks = [
            Block(tuple(self._place_of[slot] for slot in slots), sign)
            for slots, sign in group.blocks
        ]
        self._values: dict[Permutation, Fraction] = {}
        unit = identity(self.rank)
        two_term = (
            collect([(unit, Fraction(1)), (permutation, Fraction(-sign))])
            for permutation, sign in group.generators
        )
        relations = [found for one in (*two_term, *identities) if (found := self._reduced(one))]
        sizes = [(len(block.slots), block.sign) for block in group.blocks]
        fixed = seminormal.block_fixed_vectors(sizes, budget)
        images = [_images(relation, fixed, group.block_order, budget) for relation in relations]
        self.bases = {
            shape: basis
            for shape, vectors in fixed.items()
            if (basis := _annihilated_vectors(vectors, [one[shape] for one in images], budget))
        }
        self.multiplicities = {shape: len(basis) for shape, basis in self.bases.items()}
        self.dimension = total_dimension(self.multiplicities)
        self._tabulated = self._choose_table(fixed, budget)

    def value(self, permutation: Permutation) -> Fraction:
        """One coefficient of the self-adjoint generating idempotent."""
        if self._tabulated:
            return self._table.get(permutation, Fraction(0))
        # It is the same for the inverse, and up to sign all over a double coset of the blocks.
        right, right_sign = sort_within_blocks(self._relabelled(permutation), self._placed_blocks)
        both, left_sign = sort_within_blocks(inverse(right), self._placed_blocks)
        if both not in self._values:
            self._values[both] = self._inversion_formula(both)
        return self._values[both] if left_sign == right_sign else -self._values[both]

    def terms(self) -> Iterator[tuple[Permutation, Fraction]]:
        """All terms of that idempotent."""
        if self._tabulated:
            return iter(self._table.items())
        everything = permutations(range(self.rank))
        return ((one, value) for one in everything if (value := self.value(one)))

    def slot_group(self, budget: Budget) -> SlotGroup:
        """All signed slot symmetries, also those that only follow from the multi-term identities.

        Once all swaps are known, the other elements can only exchange blocks of one kind.
        """
        swaps = (
            transposition(self.rank, first.slots[0], second.slots[0])
            for first, second in combinations(self._known.blocks, 2)
        )
        group = self._extended(self._known, swaps, budget)
        every_swap = (transposition(self.rank, *pair) for pair in combinations(range(self.rank), 2))
        explicit = [(swap, sign) for swap in every_swap if (sign := group.sign_of(swap))]
        group = SlotGroup(self.rank, [*explicit, *group.generators], budget)
        return self._extended(group, _block_exchanges(group.blocks, self.rank), budget)

    def _choose_table(self, fixed: Mapping[Partition, Sequence[Vector]], budget: Budget) -> bool:
        """Whether one inverse transform beats finding each different value by itself.

        Values are found when they are asked for, so all that they may cost is charged now.
        """
        double_cosets = sum(len(vectors) ** 2 for vectors in fixed.values())
        one_by_one = double_cosets * self.dimension * self.rank // 2
        at_once = _transform_cost(self.rank)
        tabulated = self.rank <= _SMALL_RANK or (
            self.rank <= _LARGEST_TRANSFORMED_RANK and at_once < one_by_one
        )
        entries = (
            value for basis in self.bases.values() for one in basis for value in one.values()
        )
        budget.spend((at_once if tabulated else one_by_one) * length_penalty(entries))
        return tabulated

    def _extended(
        self, group: SlotGroup, candidates: Iterable[Permutation], budget: Budget
    ) -> SlotGroup:
        for candidate in candidates:
            budget.spend(self.rank)
            if (found := self._symmetry(candidate, budget)) and not group.sign_of(candidate):
                group = SlotGroup(self.rank, [*group.generators, found], budget)
        return group

    def _symmetry(self, permutation: Permutation, budget: Budget) -> Signed | None:
        """The permutation with its sign, if it multiplies the whole ideal by one."""
        if self._tabulated:
            # The value is the inner product of e with p e, so Cauchy-Schwarz decides.
            value, largest = self.value(permutation), self.value(identity(self.rank))
            return (permutation, int(value / largest)) if abs(value) == largest else None
        element = {self._relabelled(permutation): Fraction(1)}
        signs = {1, -1}
        for vector in (vector for basis in self.bases.values() for vector in basis):
            (image,) = act(element, [vector], budget)
            signs = {sign for sign in signs if image == combine([(fmpq(sign), vector)])}
            if not signs:
                return None
        return permutation, signs.pop()

    def _relabelled(self, permutation: Permutation) -> Permutation:
        return compose(self._place_of, compose(permutation, self._slot_at))

    def _reduced(self, element: Element) -> Element:
        """A shorter element that does the same to vectors which the blocks fix."""
        terms = []
        for permutation, value in element.items():
            ordered, sign = sort_within_blocks(permutation, self._known.blocks)
            terms.append((self._relabelled(ordered), sign * value))
        return collect(terms)

    @cached_property
    def _duals(self) -> dict[Partition, list[Vector]]:
        return {shape: _dual_rows(basis) for shape, basis in self.bases.items()}

    @cached_property
    def _table(self) -> dict[Permutation, Fraction]:
        spectrum = {}
        for shape, basis in self.bases.items():
            tableaux = seminormal.standard_tableaux(shape)
            rows = as_columns(self._duals[shape], tableaux).transpose()
            spectrum[shape] = as_columns(basis, tableaux) * rows
        return {
            compose(self._slot_at, compose(permutation, self._place_of)): value
            for permutation, value in inverse_fourier_transform(spectrum).items()
        }

    def _inversion_formula(self, relabelled: Permutation) -> Fraction:
        element = {relabelled: Fraction(1)}
        total = fmpq()
        for shape, basis in self.bases.items():
            trace = fmpq()
            for image, dual in zip(act(element, basis, Budget()), self._duals[shape], strict=True):
                for tableau in image.keys() & dual.keys():
                    trace += image[tableau] * dual[tableau]
            total += irreducible_dimension(shape) * trace
        return seminormal.to_fraction(total / factorial(self.rank))


def _transform_cost(rank: int) -> int:
    return _STEPS_PER_TRANSFORMED_TERM * factorial(rank)


def _images(
    relation: Element, fixed: Mapping[Partition, Sequence[Vector]], block_order: int, budget: Budget
) -> dict[Partition, fmpq_mat]:
    """For each shape, the images of the vectors as columns. Rows of zeros may be left out."""
    rank = len(next(iter(relation)))
    if len(relation) <= _TERMS_WORTH_A_TRANSFORM * block_order or rank > _LARGEST_TRANSFORMED_RANK:
        images = {shape: act(relation, vectors, budget) for shape, vectors in fixed.items()}
        return {shape: as_columns(found, _support(found)) for shape, found in images.items()}
    coefficients = map(seminormal.from_fraction, relation.values())
    budget.spend(_transform_cost(rank) * length_penalty(coefficients))
    spectrum = fourier_transform(relation, fixed)
    return {
        shape: spectrum[shape] * as_columns(vectors, seminormal.standard_tableaux(shape))
        if shape in spectrum
        else fmpq_mat(0, len(vectors))
        for shape, vectors in fixed.items()
    }


def _annihilated_vectors(
    fixed: Sequence[Vector], images: Sequence[fmpq_mat], budget: Budget
) -> list[Vector]:
    """A basis of the combinations of `fixed` that all relations send to zero."""
    if len(fixed) > _SMALL_MATRIX and _has_full_rank(images, budget):
        return []
    ideal = right_annihilator(len(fixed), images, budget)
    return [
        combine(zip(primitive.column.entries(), fixed, strict=True))
        for primitive in ideal.primitives
    ]


def _has_full_rank(images: Iterable[fmpq_mat], budget: Budget) -> bool:
    """Whether a quick look modulo a prime proves the multiplicity zero, which spares (L) a run."""
    rows = [row for matrix in images for row in matrix.numer_denom()[0].tolist()]
    budget.spend(sum(map(len, rows)))
    return bool(rows) and nmod_mat(fmpz_mat(rows), _PRIME).rank() == len(rows[0])


def _support(vectors: Iterable[Vector]) -> list[seminormal.Contents]:
    return sorted({tableau for vector in vectors for tableau in vector})


def _dual_rows(basis: Sequence[Vector]) -> list[Vector]:
    """Rows such that the sum of each vector times its row is the orthogonal projection."""
    tableaux = _support(basis)
    weighted = [
        {tableau: value * weight(tableau) for tableau, value in vector.items()} for vector in basis
    ]
    rows = as_columns(weighted, tableaux).transpose()
    duals = (rows * as_columns(basis, tableaux)).solve(rows)
    return [dict(zip(tableaux, row, strict=True)) for row in duals.tolist()]


def _block_exchanges(blocks: Sequence[Block], rank: int) -> Iterator[Permutation]:
    """The permutations that carry blocks to blocks of the same size and sign, in order."""
    kinds: dict[tuple[int, int], list[tuple[int, ...]]] = {}
    for block in blocks:
        kinds.setdefault((len(block.slots), block.sign), []).append(block.slots)
    slots = [slot for kind in kinds.values() for block in kind for slot in block]
    for choice in product(*map(permutations, kinds.values())):
        yield moving(rank, slots, [slot for kind in choice for block in kind for slot in block])
