"""The rewrites of the sum under the cursor, or of the first one in a selection."""

from collections.abc import Iterator
from itertools import islice

from riccilint.analysis import Document
from riccilint.findings import Fix
from riccilint.latex.tokens import Span

MAX_SIDES_TRIED = 4


def rewrites_in(document: Document, selection: Span) -> list[Fix]:
    """A selection often starts before its sum: at the line's start, or on the other side."""
    for offset in islice(_starts(document, selection), 1 + MAX_SIDES_TRIED):
        if fixes := document.rewrites(Span(offset, selection.end)):
            return fixes
    return []


def _starts(document: Document, selection: Span) -> Iterator[int]:
    yield selection.start
    if selection.start == selection.end:
        return
    for formula, snapshot in document.formulas():
        if selection.start < formula.span.end and formula.span.start < selection.end:
            sides = (side for statement in snapshot.tree.statements for side in statement.sides)
            starts = (formula.span.start + side.span.start for side in sides)
            yield from (start for start in starts if selection.start < start < selection.end)
