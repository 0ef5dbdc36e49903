"""The group ring Q[S_r]. An element maps permutations to their non-zero coefficients."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from tensorideals.algebra.permutations import Permutation, compose, embed, identity, inverse

Element = Mapping[Permutation, Fraction]


def collect(terms: Iterable[tuple[Permutation, Fraction]]) -> Element:
    """The sum of these terms."""
    totals: dict[Permutation, Fraction] = {}
    for permutation, coefficient in terms:
        earlier = totals.get(permutation)
        totals[permutation] = coefficient if earlier is None else earlier + coefficient
    return {permutation: total for permutation, total in totals.items() if total}


def one(rank: int) -> Element:
    return {identity(rank): Fraction(1)}


def scale(element: Element, factor: Fraction) -> Element:
    return collect((permutation, factor * value) for permutation, value in element.items())


def multiply(left: Element, right: Element) -> Element:
    return collect(
        (compose(outer, inner), outer_value * inner_value)
        for outer, outer_value in left.items()
        for inner, inner_value in right.items()
    )


def adjoint(element: Element) -> Element:
    """The star of section 2, which inverts every permutation."""
    return {inverse(permutation): value for permutation, value in element.items()}


def embed_element(element: Element, points: Sequence[int], rank: int) -> Element:
    """The same element, acting on these points of a larger set."""
    return {embed(permutation, points, rank): value for permutation, value in element.items()}
