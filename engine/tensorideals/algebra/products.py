"""The ideals of tensor products and powers (section 6), and their primitive idempotents."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial

from tensorideals.algebra.characters import Multiplicities
from tensorideals.algebra.fourier import fourier_transform, inverse_fourier_transform
from tensorideals.algebra.group_ring import Element, collect, embed_element, multiply, one
from tensorideals.algebra.ideals import left_ideal_sum
from tensorideals.algebra.partitions import Partition
from tensorideals.algebra.permutations import moving, parity
from tensorideals.budget import Budget


def product_idempotent(
    factors: Iterable[tuple[Element, Sequence[int]]], rank: int, budget: Budget | None = None
) -> Element:
    """Proposition 6.1: the product of the factors' idempotents, each on its own slots."""
    budget = budget or Budget()
    product = one(rank)
    for idempotent, slots in factors:
        budget.spend(rank * len(product) * len(idempotent))
        product = multiply(product, embed_element(idempotent, slots, rank))
    return product


def power_idempotent(
    idempotent: Element, rank: int, copies: int, sign: int = 1, budget: Budget | None = None
) -> Element:
    """Proposition 6.2 for a tensor of that rank. The sign is -1 if its copies anticommute."""
    budget = budget or Budget()
    total = rank * copies
    places = [range(start * rank, (start + 1) * rank) for start in range(copies)]
    product = product_idempotent(((idempotent, slots) for slots in places), total, budget)
    budget.spend((1 + total) * len(product) * factorial(copies))
    exchanges = collect(
        (
            moving(total, range(total), [slot for copy in order for slot in places[copy]]),
            Fraction(parity(order) if sign < 0 else 1, factorial(copies)),
        )
        for order in permutations(range(copies))
    )
    return multiply(product, exchanges)


def primitive_idempotents(
    idempotent: Element, multiplicities: Multiplicities | None = None, budget: Budget | None = None
) -> list[tuple[Partition, Element]]:
    """Orthogonal primitive idempotents that add up to this one, each with its shape.

    Known multiplicities spare the transform its zero blocks and stop (L) early. (L) splits some
    generator of the left ideal, and multiplying the parts by the given one makes them split that.
    """
    budget = budget or Budget()
    spectrum = fourier_transform(idempotent, multiplicities)
    if any(block * block != block for block in spectrum.values()):
        raise ValueError("the element to split is not idempotent")
    ideals = left_ideal_sum([spectrum], multiplicities, budget)
    found: list[tuple[Partition, Element]] = []
    for shape in sorted(ideals, reverse=True):
        for primitive in ideals[shape].primitives:
            budget.spend(sum(shape) * factorial(sum(shape)))
            block = spectrum[shape] * primitive.column * primitive.row
            found.append((shape, inverse_fourier_transform({shape: block})))
    return found
