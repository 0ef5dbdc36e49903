"""Notation that only a proof takes apart. Elsewhere it is opaque, and so never rewritten."""

from riccilint.semantics.notations.calculus.fractions import read_leibniz_fraction
from riccilint.semantics.notations.calculus.functions import (
    read_elementary,
    read_order,
    read_partial_in_script,
    read_symbolic_power,
)
from riccilint.semantics.notations.calculus.operators import (
    read_derivative,
    read_lie_derivative,
    read_variation,
)
from riccilint.semantics.notations.context import Context
from riccilint.semantics.typed import Node

_READERS = (
    read_leibniz_fraction,
    read_elementary,
    read_order,
    read_variation,
    read_lie_derivative,
    read_derivative,
    read_partial_in_script,
    read_symbolic_power,
)


def read_calculus(context: Context, position: int, end: int) -> tuple[Node, int] | None:
    return next(filter(None, (reader(context, position, end) for reader in _READERS)), None)
