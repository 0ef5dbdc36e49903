"""Reads functions of scalars, their derivatives in a subscript, powers and order terms."""

from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.heads import decorated_argument, read_head, word_of
from riccilint.latex.syntax.vocabulary import DIGITS, INDEX_LETTERS, SCRIPTS, SIGNS
from riccilint.semantics import customs
from riccilint.semantics.notations.context import Context, as_kind
from riccilint.semantics.notations.exponents import read_exponent
from riccilint.semantics.notations.postfix import attach_scripts
from riccilint.semantics.notations.symbols import ORDER_SYMBOLS, SPECIAL_HEADS, read_symbol
from riccilint.semantics.traversal import exposed, is_numeric
from riccilint.semantics.typed import Derivative, Function, Node, Order, Power, Sum, Symbol, Term

Found = tuple[Node, int] | None


def read_elementary(context: Context, start: int, end: int) -> Found:
    r"""As in `\sin^2 2x`, `\cos\omega t` and `e^{2\phi}`."""
    stream, texts = context.stream, context.texts
    head = read_head(stream, start, end)
    if head and head[0] in ("e", r"\mathrm{e}"):
        return _exponential(context, start, head[1], end)
    word, position = (word_of(head[0]), head[1]) if head else (texts[start][1:], start + 1)
    if word not in customs.ELEMENTARY_FUNCTIONS:
        return None
    exponent = "1"
    if position < end and texts[position] == "^":
        first, last, position = stream.argument(position + 1, end)
        exponent = "".join(texts[first:last])
    if not exponent.isdecimal() or position >= end or texts[position] in SCRIPTS | SIGNS:
        return None
    argument, following = _argument(context, position, end)
    opaque = context.opaque(start, following, inner=[argument])
    node: Node = as_kind(Function, opaque, function=customs.ELEMENTARY_FUNCTIONS[word])
    return node if exponent == "1" else Power(node, int(exponent[:6]), node.span), following


def _exponential(context: Context, start: int, position: int, end: int) -> Found:
    texts, calculus = context.texts, context.notation.calculus
    if position >= end or texts[position] != "^" or calculus is None:
        return None
    first, last, following = decorated_argument(context.stream, position + 1, end)
    content = texts[first:last]
    after = "".join(texts[following : min(following + 2, end)])
    is_frame = calculus.letters.issuperset(content) or after.startswith(("_", "{}"))
    if is_frame or (DIGITS.issuperset(content) and texts[start] == "e"):
        return None
    node = context.opaque(start, following, inner=[context.read_content(first, last)])
    return as_kind(Function, node, function="exp"), following


def _argument(context: Context, start: int, end: int) -> tuple[Sum, int]:
    """Without brackets it takes in numbers, one symbol, and a coordinate after a constant."""
    stream, texts = context.stream, context.texts
    factors: list[Node] = []
    position = start
    while True:
        is_letter = texts[position] in INDEX_LETTERS
        if is_letter and texts[position + 1 : position + 2] == ["("] and texts[position] != "f":
            node, position = read_symbol(
                context, position, texts[position], position + 1, position + 1
            )
        else:
            node, position = context.read_factor(position, end)
        factors.append(node)
        if position == end or position in stream.pads or position in stream.gaps:
            break
        is_constant = is_letter and texts[position - 1] not in customs.COORDINATES
        if is_numeric(node) and texts[start] not in "([" and texts[position] in INDEX_LETTERS:
            continue
        if not (is_constant and texts[position] in customs.COORDINATES - {"r"} | {r"\tau"}):
            break
    span = stream.span(start, position)
    return Sum((Term(1, tuple(factors), span),), span), position


def read_order(context: Context, start: int, end: int) -> Found:
    head = read_head(context.stream, start, end)
    if head is None or head[0] not in ORDER_SYMBOLS or head[0] == "o" or head[1] >= end:
        return None
    close = context.stream.partners.get(head[1], end)
    if context.texts[head[1]] not in "([" or close >= end:
        return None
    node = context.opaque(start, close + 1, inner=[context.read_content(head[1] + 1, close)])
    return as_kind(Order, node), close + 1


def read_partial_in_script(context: Context, start: int, end: int) -> Found:
    r"""As in `f_{RR}` and `V_{,\phi}(\phi)`."""
    texts, calculus = context.texts, context.notation.calculus
    head = read_head(context.stream, start, end)
    if calculus is None or head is None or head[1] >= end or texts[head[1]] != "_":
        return None
    first, last, following = decorated_argument(context.stream, head[1] + 1, end)
    name, letters = head[0], [text for text in texts[first:last] if text != ","]
    known = {variable for function, variable in calculus.arguments if function == name}
    if "," in texts[first : first + 1] or core_of(name) in customs.POTENTIALS:
        known |= {it for it, rank in context.notation.tensors if not rank}
    if not letters or not known.issuperset(letters) or name in SPECIAL_HEADS:
        return None
    node: Node = Symbol(name, (), context.stream.span(start, following))
    close = context.stream.partners.get(following, end)
    if close < end and texts[following] == "(" and known >= {*texts[following + 1 : close]} - {","}:
        node, following = read_symbol(context, start, name, following, close + 1)
    for letter in letters:
        node = Derivative(r"\partial", None, node, node.span, letter)
    return attach_scripts(context, start, node, following, end)


def read_symbolic_power(context: Context, start: int, end: int) -> Found:
    r"""As in `\phi^{n-1}` and `\rho_0^\gamma`."""
    stream, texts, notation = context.stream, context.texts, context.notation
    head = read_head(stream, start, end)
    if head is None or head[0] in SPECIAL_HEADS or notation.calculus is None:
        return None
    name, position = head
    if position < end and texts[position] == "_":
        first, last, position = decorated_argument(stream, position + 1, end)
        if not notation.calculus.letters.isdisjoint(texts[first:last]):
            return None
    if position >= end or texts[position] != "^":
        return None
    base, following = read_symbol(context, start, name, head[1], position)
    if following != position or not isinstance(base, Symbol) or base.indices or exposed(base):
        return None
    is_vector = (base.name, 1) in notation.tensors
    if texts[position + 1 : position + 2] == ["2"] or texts[position + 1 : position + 4] == [
        *"{2}"
    ]:
        if is_vector and not notation.calculus.has_components:
            following = stream.argument(position + 1, end)[2]
            return Power(base, 2, stream.span(start, following)), following
        return None
    is_scalar = (base.name, 0) in notation.tensors and not is_vector
    return read_exponent(context, start, base, position, end, is_scalar)
