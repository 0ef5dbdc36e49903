"""Work for the engine alone, which no peer is asked to do."""

import random
from fractions import Fraction
from itertools import permutations

import peers_sums
from peers_runs import Check, Work

from tensorideals.algebra.permutations import parity
from tensorideals.bases import basis
from tensorideals.decomposition import count_invariants
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.forms import normal_form
from tensorideals.relations import is_zero
from tensorideals.setting import Family, Setting, Tensor
from tensorideals.symmetry import young_identities

_CURVATURE = Setting((Tensor("R", 4, young_identities([[0, 2], [1, 3]])),))


def long_sum_work(term_count: int, seed: int) -> Work:
    """The normal form of cyclic identities of degree 5 and one more term, which must remain."""
    _load_libraries()
    problem = peers_sums.cyclic_sum(5, term_count - 1, seed)
    polynomial = _polynomial((problem.control, *problem.terms))

    def work() -> Check:
        found = normal_form(polynomial, _CURVATURE)
        return lambda: found == polynomial[:1]

    return work


def basis_work(degree: int) -> Work:
    """A basis of curvature scalars, whose size the characters must confirm."""
    _load_libraries()
    factors = [
        Factor("R", tuple(Index(f"i{4 * place + slot}") for slot in range(4)))
        for place in range(degree)
    ]

    def work() -> Check:
        found = basis(factors, _CURVATURE)
        return lambda: len(found) == count_invariants(factors, _CURVATURE)

    return work


def standard_identity_work(size: int) -> Work:
    """The alternating product of 2n matrices is zero for n by n matrices, and not for larger."""
    _load_libraries()
    tensors = tuple(Tensor(f"A{number}", 2) for number in range(2 * size))
    polynomial = tuple(
        Term(
            Fraction(parity(order)),
            tuple(
                Factor(f"A{number}", (Index(f"i{place}", up=True), Index(f"i{place + 1}")))
                for place, number in enumerate(order)
            ),
        )
        for order in permutations(range(2 * size))
    )

    def vanishes(dimension: int) -> bool:
        return is_zero(polynomial, Setting(tensors, (Family(dimension=dimension),)))

    def work() -> Check:
        found_zero = vanishes(size)
        return lambda: found_zero and not vanishes(size + 1)

    return work


def fourier_work(rank: int, seed: int) -> Work:
    """The transform of an element with every permutation in it, and the way back."""
    from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform

    generator = random.Random(seed)
    element = {one: Fraction(generator.randint(1, 9)) for one in permutations(range(rank))}

    def work() -> Check:
        found = inverse_fourier_transform(fourier_transform(element))
        return lambda: found == element

    return work


def _load_libraries() -> None:
    """The engine imports these on first use, which is no part of the work."""
    import flint  # noqa: F401
    import numpy  # noqa: F401


def _polynomial(terms: tuple[peers_sums.Term, ...]) -> Polynomial:
    converted = []
    for coefficient, tensors in terms:
        seen: set[int] = set()
        factors = []
        for name, indices in tensors:
            factors.append(Factor(name, tuple(Index(f"i{one}", one in seen) for one in indices)))
            seen.update(indices)
        converted.append(Term(Fraction(coefficient), tuple(factors)))
    return tuple(converted)
