"""Reads what stands between brackets, bars or braces."""

from riccilint.latex.syntax.statements import Piece, split_statements
from riccilint.latex.syntax.stream import ROW
from riccilint.latex.syntax.vocabulary import (
    ANNOTATIONS,
    ANNOTATIONS_WITH_OPTION,
    ARROWS,
    BEGIN_CASES,
    CLOSERS,
    LETTERS,
    PRODUCTS,
    RELATIONS,
    SEPARATORS,
    SIGNS,
)
from riccilint.semantics.notations.cases import read_cases
from riccilint.semantics.notations.context import Context, as_kind
from riccilint.semantics.notations.fractions import read_fraction
from riccilint.semantics.notations.postfix import attach_scripts
from riccilint.semantics.traversal import is_numeric
from riccilint.semantics.typed import Average, Derivative, Group, Node, Sum, Term

_ROUND = ("(", "[", r"\{")
_BEFORE_TERM = RELATIONS | SEPARATORS | {"+", "{", "(", "[", r"\{"}
_AFTER_TERM = RELATIONS | SEPARATORS | SIGNS | {"."}


def read_bracket(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    close = stream.partners[start]
    opener, following = texts[start], close + 1
    if opener == BEGIN_CASES:
        return read_cases(context, start, close), following
    is_stack = ROW in stream.gaps.get(start + 1, "") and ROW in stream.gaps.get(close, "")
    pieces = split_statements(stream, start + 1, close, top=is_stack)
    node: Node
    if r"\rangle" in (texts[close], CLOSERS.get(opener)) and "|" in texts[start:following]:
        node = _bra_ket(context, start, close)
    elif texts[close] != CLOSERS.get(opener, opener) or not all(map(is_expression, pieces)):
        if is_stack:
            context.hoisted += [context.read_statement(p) for p in pieces if not p.unbalanced]
        if not ARROWS.isdisjoint(texts[start:close]):
            context.schematic = "has a term that refers to the others"
        node = context.opaque(start, following, wildcard=True, operator=True)
    elif len(pieces) != 1:
        node = _list(context, start, following, pieces)
    elif opener in _ROUND:
        node = Group(read_piece(context, pieces[0]), stream.span(start, following))
    elif opener == r"\langle":
        node = context.showing(start, following, [read_piece(context, pieces[0])])
        node = as_kind(Average, node, notation=r"\langle\rangle")
    else:
        node = context.opaque(start, following, inner=[read_piece(context, pieces[0])])
    return attach_scripts(context, start, node, following, end)


def _bra_ket(context: Context, start: int, close: int) -> Node:
    """The operator between two states has its indices. The labels of a state may be any."""
    texts, partners = context.texts, context.stream.partners
    bars, position = [], start + 1
    while position < close:
        if texts[position] == "|" and position not in partners:
            bars.append(position)
        position = partners.get(position, position) + 1
    if len(bars) == 2 and bars[0] + 1 < bars[1]:
        node = context.showing(start, close + 1, [context.read_content(bars[0] + 1, bars[1])])
        labels = texts[start : bars[0]] + texts[bars[1] : close]
    else:
        node, labels = context.opaque(start, close + 1), texts[start:close]
    node.operator = True
    node.mentions = tuple(text for text in labels if text in LETTERS)
    # A bra that was taken to reach past a sign has swallowed other terms.
    if not SIGNS.isdisjoint(labels) and len(bars) > 1:
        node.wildcard = True
    return node


def is_expression(piece: Piece) -> bool:
    return not piece.relations and not piece.unbalanced


def read_piece(context: Context, piece: Piece, start: int = -1, end: int = -1) -> Sum:
    """A piece without relations, or the side of one from `start` to `end`."""
    if start < 0:
        start, end = piece.start, piece.end
    infix = piece.infix
    if infix is None or not start <= infix < end:
        return context.read_sum(start, end)
    node: Node
    if context.texts[infix] == r"\over" and not piece.relations:
        node, _ = read_fraction(context, (start, end), (start, infix), (infix + 1, end), end)
    else:
        node = context.opaque(start, end, wildcard=True)
    return Sum((Term(1, (node,), node.span, None, context.frozen),), node.span)


def _list(context: Context, start: int, end: int, pieces: list[Piece]) -> Node:
    """A commutator has the indices of both entries. Any other list may be of components."""
    entries = [read_piece(context, piece) for piece in pieces]
    has_number = any(all(map(is_numeric, entry.terms[0].factors)) for entry in entries[:2])
    if len(entries) != 2 or context.texts[start] not in ("[", r"\{") or has_number:
        return context.opaque(start, end, wildcard=True, inner=entries)
    first, second = map(_bare_derivative, entries)
    is_commutator = context.texts[start] == "["
    if first is None or second is None or not (is_commutator or context.notation.calculus):
        node = context.showing(start, end, entries, operator=True)
        if not node.indices:
            # It may be a Christoffel symbol such as `[ab,c]`.
            node.mentions = tuple(text for text in context.texts[start:end] if text in LETTERS)
        return node
    span = context.stream.span(start, end)
    terms = tuple(
        Term(sign, (Derivative(outer.operator, outer.index, inner, span),), span, None, reason)
        for sign, outer, inner in ((1, first, second), (-1 if is_commutator else 1, second, first))
        for reason in ["is half of a commutator"]
    )
    return Group(Sum(terms, span), span)


def _bare_derivative(entry: Sum) -> Derivative | None:
    if len(entry.terms) != 1 or entry.terms[0].sign != 1 or len(entry.terms[0].factors) != 1:
        return None
    node = entry.terms[0].factors[0]
    is_bare = isinstance(node, Derivative) and node.operand is None and not node.variable
    return node if is_bare and isinstance(node, Derivative) else None


def begins_with_sign(context: Context, position: int, end: int) -> bool:
    r"""As `\cancel{-x}` does, which is a term of its own although no sign stands before it."""
    texts = context.texts
    while position + 2 < end:
        if texts[position] in ANNOTATIONS_WITH_OPTION:
            position = context.stream.argument(position + 1, end)[2]
        elif texts[position] in ANNOTATIONS:
            position += 1
        if position + 2 >= end or texts[position] != "{":
            break
        position += 1
        if texts[position] in SIGNS:
            return True
    return False


def invisible_group(context: Context, start: int, following: int, end: int, content: Sum) -> Node:
    """Braces do not print, so a sum in them is a bracket only where it is a whole term."""
    texts = context.texts
    is_sum = len(content.terms) > 1 or content.terms[0].sign_span is not None
    has_sign = content.terms[0].sign_span is not None and texts[start - 1] not in PRODUCTS
    starts_term = (
        start == 0
        or texts[start - 1] in _BEFORE_TERM
        or (has_sign and texts[start - 1] not in SIGNS and begins_with_sign(context, start, end))
    )
    ends_term = following == end or texts[following] in _AFTER_TERM
    if not is_sum or (starts_term and ends_term):
        return Group(content, context.stream.span(start, following))
    context.schematic = "has a sign inside braces"
    return context.opaque(start, following, wildcard=True, operator=True, inner=[content])
