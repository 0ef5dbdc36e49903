"""What the tree of a formula holds where it is parsed for a metric, beyond the usual nodes."""

import re
from dataclasses import dataclass

from riccilint.latex.tokens import Span
from riccilint.semantics import typed
from riccilint.semantics.notations.postfix import as_sum

# The operators of derivatives that do not say what they are taken by.
DOT, PRIME = "dot", "prime"
MATRIX = re.compile(
    r"\\begin\{(?P<name>array|(?:small)?[pbB]?matrix)\*?\}(?P<cells>.*)\\end\{[a-zB*]+\}"
)


@dataclass(slots=True)
class Slash(typed.Number):
    """It divides by the next factor, and maybe by more. As a 1 it is left in its place."""


@dataclass(slots=True)
class Table(typed.Opaque):
    """A diagonal matrix, with its entries in `inner`."""


def differential(operand: typed.Node, span: Span) -> typed.Node:
    r"""Of a symbol it has a name such as `d\Omega`, since that may be defined as a whole."""
    if isinstance(operand, typed.Symbol):
        return typed.Differential(f"d{operand.name}", (), span, operator="d", operand=operand.name)
    return typed.Differential("d", (), span, inner=(as_sum(operand),), operator="d")


def is_matrix(node: typed.Sum | typed.Node) -> bool:
    return isinstance(node, Table) or (
        isinstance(node, typed.Opaque) and bool(MATRIX.fullmatch(node.key))
    )
