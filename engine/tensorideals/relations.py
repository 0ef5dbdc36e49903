"""Linear relations among tensor polynomials."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.expressions import Polynomial
from tensorideals.geometry import prepare
from tensorideals.scalars import Scalar
from tensorideals.setting import Setting


class Relations(NamedTuple):
    """Polynomials are known by their positions, and the earliest independent ones are kept.

    Polynomial k is the sum of c times polynomial j over the pairs (j, c) in `dependent[k]`, and
    vanishes if there are none. For k in `dimensional` that holds only in the fixed dimension.
    `exact` is false if a relation rests on sampling.
    """

    independent: tuple[int, ...]
    dependent: Mapping[int, tuple[tuple[int, Scalar], ...]]
    dimensional: frozenset[int] = frozenset()
    exact: bool = True


def find_relations(
    polynomials: Sequence[Polynomial], setting: Setting, budget: Budget | None = None
) -> Relations:
    """All linear relations that follow from the setting, over the rational functions of symbols."""
    budget = budget or Budget()
    prepared = prepare(polynomials, setting, budget)
    space = Space(prepared.setting, budget)
    vectors = [space.sum_vector(each) for each in prepared.polynomials]
    zeros = [space.sum_vector(each) for each in prepared.zeros]
    found = dependences(zeros + vectors, budget, len(zeros))
    dependent = {
        at - len(zeros): tuple(
            (other - len(zeros), value) for other, value in sorted(parts.items())
        )
        for at, parts in found.items()
    }
    return Relations(tuple(at for at in range(len(vectors)) if at not in dependent), dependent)


def is_zero(polynomial: Polynomial, setting: Setting, budget: Budget | None = None) -> bool:
    """Whether the setting makes the polynomial vanish."""
    return bool(find_relations([polynomial], setting, budget).dependent)
