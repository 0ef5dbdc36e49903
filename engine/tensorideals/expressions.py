"""Tensor polynomials in index notation, as immutable data."""

from typing import NamedTuple

from tensorideals.scalars import Scalar

DEFAULT_FAMILY = ""


class Index(NamedTuple):
    """A name that stands twice in a term is contracted, at whatever heights.

    A `fixed` index is one component value, such as 0 or t: it may repeat and is never summed.
    """

    name: str
    up: bool = False
    family: str = DEFAULT_FAMILY
    fixed: bool = False


class Derivative(NamedTuple):
    operator: str
    along: Index


class Factor(NamedTuple):
    """One tensor, known by its name and rank, under derivatives listed outermost first."""

    name: str
    indices: tuple[Index, ...] = ()
    derivatives: tuple[Derivative, ...] = ()


class Term(NamedTuple):
    coefficient: Scalar
    factors: tuple[Factor, ...]


Polynomial = tuple[Term, ...]
