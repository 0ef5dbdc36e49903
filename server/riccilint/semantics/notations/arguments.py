"""Tells the arguments of a function from a bracket that it is multiplied by."""

import re

from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.statements import split_statements
from riccilint.latex.syntax.vocabulary import (
    CLOSERS,
    DERIVATIVES,
    DIGITS,
    INDEX_LETTERS,
    KNOWN_IN_SCRIPTS,
    LETTERS,
    SIGNS,
)
from riccilint.semantics.customs import FUNCTION_LETTERS, POINTS
from riccilint.semantics.notations.context import Context
from riccilint.semantics.typed import Node, Sum, Symbol

_MEASURE = re.compile(r"(?:d|\\mathrm\{d\})[\^\\A-Za-z]")


def read_arguments(
    context: Context, node: Node, name: str, position: int, end: int
) -> tuple[tuple[Sum, ...], int] | None:
    """The sums in the argument list at `position`, and the position after it.

    Reading a product as a function only claims less, so that is the choice in doubt.
    """
    stream, texts = context.stream, context.texts
    close = stream.partners.get(position, end)
    if close >= end or texts[close] != CLOSERS[texts[position]] or position in stream.gaps:
        return None
    if name in context.notation.scalars or (context.has_integral and _MEASURE.match(name)):
        return None
    if texts[position + 1].startswith(r"\begin") or _is_unknown_macro(texts, position + 1):
        return None  # A matrix, or what may be any sum.
    pieces = split_statements(stream, position + 1, close, top=False)
    is_list = len(pieces) > 1 or any(piece.relations or piece.unbalanced for piece in pieces)
    has_indices = isinstance(node, Symbol) and bool(node.indices)
    is_function = not has_indices and core_of(name) in FUNCTION_LETTERS
    is_function &= (name, 0) not in context.notation.tensors
    if is_list and texts[position] == "[" and len(pieces) == 2 and not is_function:
        return None
    if not is_list and _is_factor(context, node, is_function, position, close):
        return None
    inner = [context.read_content(piece.start, piece.end) for piece in pieces]
    return tuple(inner), close + 1


def _is_unknown_macro(texts: list[str], position: int) -> bool:
    text = texts[position]
    return text[0] == "\\" and texts[position + 1] == "{" and text not in KNOWN_IN_SCRIPTS


def _has_words(context: Context, position: int, close: int) -> bool:
    return any(text.startswith((r"\text", r"\mbox")) for text in context.texts[position:close])


def _is_factor(context: Context, node: Node, is_function: bool, position: int, close: int) -> bool:
    stream, tensors = context.stream, context.notation.tensors
    heads, indexed, has_sign = _survey(context, position + 1, close)
    if stream.pads.get(position, 0) > 0 and (indexed or has_sign):
        return True
    if is_function:
        return False
    if (
        has_sign
        and isinstance(node, Symbol)
        and node.indices
        and _has_words(context, position, close)
    ):
        return True  # The words may stand for terms with any indices.
    if not DERIVATIVES.isdisjoint(heads):
        return True
    if indexed and context.texts[close + 1 : close + 2] in (["_"], ["^"]):
        return True
    if indexed:
        is_point = POINTS.intersection(indexed) and (has_sign or len(indexed) == 1)
        if is_point and len(heads) <= 2 * len(indexed) and len(indexed) <= 2:
            return False
        # Nobody needs brackets around one product, unless a function takes it.
        is_scalar = isinstance(node, Symbol) and not node.indices
        is_one_of_several = context.texts[close + 1 : close + 2] == ["("]
        return has_sign or (len(indexed) > 1 and (is_one_of_several or not is_scalar))
    if not has_sign:
        return False
    is_declared = isinstance(node, Symbol) and (node.name, len(node.indices)) in tensors
    has_number = context.texts[position + 1] in DIGITS or context.texts[close - 1] in DIGITS
    if is_declared and has_number and POINTS.isdisjoint(heads):
        return True
    return any((head, 0) in tensors or head in context.notation.scalars for head in heads)


def _survey(context: Context, start: int, end: int) -> tuple[list[str], list[str], bool]:
    """The letters outside scripts, those that have a lettered script, and if a sign is there."""
    texts, stream = context.texts, context.stream
    heads: list[str] = []
    indexed: list[str] = []
    has_sign = False
    counted = True
    position = start
    while position < end:
        text = texts[position]
        position += 1
        if text in ("_", "^"):
            first, last, position = stream.argument(position, end)
            if not counted and not INDEX_LETTERS.isdisjoint(texts[first:last]):
                indexed.append(heads[-1])
                counted = True
        elif text in LETTERS:
            heads.append(text)
            counted = False
        elif text in SIGNS and position > start + 1:
            has_sign = True
    return heads, indexed, has_sign
