"""Reads a matrix of scalars."""

import re

import sympy
from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.latex.macros import NO_MACROS
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.verification.components.names import Lexicon
from riccilint.verification.components.nodes import MATRIX, Table
from riccilint.verification.components.parser import tree_of
from riccilint.verification.components.symbols import Evaluate

_COLUMNS = re.compile(r"^\s*(?:\[ \w \] )?\{[^{}]*\}")
_ROW_END = re.compile(r"\\\\(?: \[[^]]*\])?|\\cr\b")


def cells_of(node: typed.Opaque, scope: Scope, lexicon: Lexicon) -> list[list[typed.Sum | None]]:
    """An empty cell is None, and zero."""
    if isinstance(node, Table):
        span = range(len(node.inner))
        return [[node.inner[row] if row == column else None for column in span] for row in span]
    found = MATRIX.fullmatch(node.key)
    assert found is not None
    text = _COLUMNS.sub("", found["cells"]) if found["name"] == "array" else found["cells"]
    rows = [row for row in _ROW_END.split(text.replace(r"\hline", "")) if row.strip()]
    return [[_cell(cell, scope, lexicon) for cell in row.split("&")] for row in rows]


def matrix_of(cells: list[list[typed.Sum | None]], size: int, evaluate: Evaluate) -> Expr:
    if len(cells) != size or any(len(row) > size for row in cells):
        raise UnreadableError(f"for {size} coordinates the matrix must be {size} by {size}")
    rows = [[*row, *[None] * (size - len(row))] for row in cells]
    return sympy.ImmutableMatrix([[evaluate(it) if it else 0 for it in row] for row in rows])


def _cell(text: str, scope: Scope, lexicon: Lexicon) -> typed.Sum | None:
    # The tokens were joined by spaces, which would part the digits of a number.
    text = re.sub(r"(?<=[\d.]) (?=[\d.])", "", text)
    tree = tree_of(text, NO_MACROS, scope.notation, lexicon)
    if tree.skipped or len(tree.statements) > 1 or any(it.relations for it in tree.statements):
        raise UnreadableError(f"the entry `{text.strip()}` is not understood")
    return tree.statements[0].sides[0] if tree.statements else None
