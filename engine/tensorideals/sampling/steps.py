"""The steps of a planned contraction. Each refers to earlier ones by their positions."""

from collections.abc import Hashable
from typing import NamedTuple

# The values of a slot: a family, and for spinors a height, since the two heights are unrelated.
Range = tuple[str, bool]


class Load(NamedTuple):
    """A part of one copy of a tensor. Copies without a name have no symmetry."""

    name: str | None
    copy: Hashable
    ranges: tuple[Range, ...]


class Unit(NamedTuple):
    size: int


class Trace(NamedTuple):
    operand: int
    first_axis: int
    second_axis: int


class Contract(NamedTuple):
    """The result has the other axes of the left operand, then those of the right."""

    left: int
    right: int
    left_axes: tuple[int, ...]
    right_axes: tuple[int, ...]


class Wedge(NamedTuple):
    """The exterior product of two axes, each over the sets of as many values as its degree.

    The new axis comes last. The set of all `size` values is unique, and gets no axis.
    """

    operand: int
    axes: tuple[int, int]
    degrees: tuple[int, int]
    size: int


Step = Load | Unit | Trace | Contract | Wedge


def operands_of(step: Step) -> tuple[int, ...]:
    if isinstance(step, Contract):
        return (step.left, step.right)
    return (step.operand,) if isinstance(step, Trace | Wedge) else ()
