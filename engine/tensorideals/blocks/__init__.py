"""Relations among monomials that hold in every dimension, one contraction graph at a time.

Slot symmetries never change which factors are contracted, so the space W of Fiedler's Theorem 7.1
is a direct sum over contraction graphs, and a product of its parts for a disconnected one.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.expressions import Factor
from tensorideals.setting import Setting


def coordinates(
    monomials: Sequence[tuple[Factor, ...]], setting: Setting, budget: Budget | None = None
) -> list[dict[int, Fraction]]:
    """Each derivative-free monomial over the earliest independent ones, known by position."""
    budget = budget or Budget()
    space = Space(setting, budget)
    found = dependences([space.vector(monomial) for monomial in monomials], budget)
    rational = cast("dict[int, dict[int, Fraction]]", found)
    return [rational.get(at, {at: Fraction(1)}) for at in range(len(monomials))]
