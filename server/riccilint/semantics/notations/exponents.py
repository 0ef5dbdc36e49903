"""Tells a symbolic exponent from an index or a label, for a proof."""

from riccilint.latex.syntax.heads import decorated_argument
from riccilint.latex.syntax.vocabulary import DIGITS, INDEX_LETTERS
from riccilint.semantics.customs import EXPONENTS
from riccilint.semantics.notations.context import Context, as_kind
from riccilint.semantics.traversal import exposed
from riccilint.semantics.typed import PART_OF_A_FACTOR, Node, Raised, Sum, Term

_ARITHMETIC = DIGITS | set("+-/.(){}_^") | {r"\frac", r"\sqrt"}


def read_exponent(
    context: Context, start: int, base: Node, position: int, end: int, is_scalar: bool = False
) -> tuple[Node, int] | None:
    """`base` to the power at `position`. With `is_scalar` it is known to take no index."""
    calculus, texts = context.notation.calculus, context.texts
    if calculus is None or position >= end or texts[position] != "^" or exposed(base):
        return None
    first, last, following = decorated_argument(context.stream, position + 1, end)
    content = texts[first:last]
    letters = [text for text in content if text not in _ARITHMETIC]
    if DIGITS.issuperset(content[content[:1] == ["-"] :]) or not INDEX_LETTERS.issuperset(letters):
        return None
    after = "".join(texts[following : min(following + 2, end)])
    is_order = context.stream.partners.get(first) == last - 1 and last - first <= 3
    if is_order or content[-1] in "+-" or after.startswith(("_", "{}")):
        return None
    if letters == content and not (
        ((is_scalar and len(letters) == 1) or calculus.letters.isdisjoint(letters))
        and all(it in EXPONENTS or it in context.notation.scalars for it in letters)
        and context.notation.labels.isdisjoint(letters)
    ):
        return None
    whole = Sum((Term(1, (base,), base.span, None, PART_OF_A_FACTOR),), base.span)
    node = context.opaque(start, following, inner=[whole, context.read_content(first, last)])
    return as_kind(Raised, node), following
