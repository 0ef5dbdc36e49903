"""What a question about components can end in."""

from dataclasses import dataclass
from enum import Enum

from sympy import Expr


class MetricError(ValueError):
    """The matrix is no metric in these coordinates. The message says why."""


class UndecidedError(Exception):
    """Something in the question has no known value. The message says what."""


class Outcome(Enum):
    ZERO = "zero"
    NONZERO = "non-zero"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Decision:
    """Whether a difference vanishes for all values of the parameters and free functions.

    An undecided one has a `reason`. If it depends on signs, the difference vanishes where all of
    `holds_where` are positive. For a non-zero one, `component` gives each free index the place of
    a coordinate at which the two sides differ.
    """

    outcome: Outcome
    reason: str = ""
    holds_where: tuple[Expr, ...] = ()
    component: tuple[tuple[str, int], ...] = ()
