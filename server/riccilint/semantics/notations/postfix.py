"""Reads the powers and indices on a factor that is not a plain symbol."""

from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.latex.syntax.vocabulary import (
    SCRIPTS,
)
from riccilint.semantics.customs import REAL_INDICES
from riccilint.semantics.notations.context import Context
from riccilint.semantics.notations.exponents import read_exponent
from riccilint.semantics.notations.scripts import Scripts, read_columns
from riccilint.semantics.roles.form import is_power_or_point
from riccilint.semantics.roles.numerals import interpret
from riccilint.semantics.roles.script import Role
from riccilint.semantics.traversal import exposed, hides_indices, unpaired
from riccilint.semantics.typed import (
    PART_OF_A_FACTOR,
    Derivative,
    Index,
    Node,
    Number,
    Opaque,
    Power,
    Sum,
    Term,
)

MAX_EXPONENT_DIGITS = 6
MAX_SUBSCRIPT_DERIVATIVES = 24


def raise_to_power(context: Context, start: int, end: int, base: Node, exponent: str) -> Node:
    """Free indices in a square may be contracted or not, so such a power is opaque."""
    is_scalar = not unpaired(exposed(base)) and not hides_indices(base)
    if (is_scalar or context.notation.calculus) and len(exponent) <= MAX_EXPONENT_DIGITS:
        return Power(base, int(exponent), context.stream.span(start, end))
    return context.opaque(start, end, inner=[as_sum(base)])


def as_sum(node: Node) -> Sum:
    return Sum((Term(1, (node,), node.span, None, PART_OF_A_FACTOR),), node.span)


def attach_scripts(
    context: Context, start: int, base: Node, position: int, end: int
) -> tuple[Node, int]:
    """Any scripts on a factor that is not a plain symbol, such as a bracket."""
    if position >= end or (
        context.texts[position] not in SCRIPTS and context.texts[position] != "{"
    ):
        return base, position
    if power := read_exponent(context, start, base, position, end):
        return power
    columns, following = read_columns(context, position, end)
    if not columns:
        return base, position
    scripts, exponent = interpret(context, "", columns)
    rows = [row for column in columns for row in column]
    digits = rows[0].digits if len(rows) == 1 and rows[0].up and rows[0].is_number else ""
    if digits and (isinstance(base, Number) or (len(digits) > 1 and digits[0] != "0")):
        exponent, scripts = digits, Scripts()
    if exponent and not scripts.slots and not scripts.suffix:
        return raise_to_power(context, start, following, base, exponent), following
    slots, indices = scripts.slots, scripts.indices
    context.slot_lists.append(("", tuple(indices)))
    is_plain = not (scripts.suffix or scripts.odd or scripts.wildcard or exponent)
    if is_plain and 1 < len(slots) == len(indices) + 1 and isinstance(slots[0], str):
        for index in indices[:MAX_SUBSCRIPT_DERIVATIVES]:
            base = Derivative(slots[0], index, base, context.stream.span(start, following))
        if len(indices) <= MAX_SUBSCRIPT_DERIVATIVES:
            return base, following
    node = context.fused(start, following, [base])
    node.operator = isinstance(base, Opaque) and base.operator
    node.wildcard |= scripts.wildcard
    node.mentions += tuple(scripts.mentions)
    if isinstance(base, Number) or is_power_or_point(context.notation, indices):
        context.note_guess(indices, Role.UNKNOWN, "it may be a power, or name a point")
        node.mentions += tuple(index.name for index in indices)
        indices = []
    if exponent or node.mentions or "dagger" in scripts.suffix or "*" in scripts.suffix:
        # Powers may contract the indices inside. Conjugation may dot them, unless they are real.
        is_conjugate = not (exponent or node.mentions or indices)
        real = [index for index in node.indices if is_conjugate and index.name in REAL_INDICES]
        node.mentions += tuple(i.name for i in (*node.indices, *indices) if i not in real)
        node.indices = tuple(real)
    elif len(node.indices) == len(indices) == 1 and _are_alike(node.indices[0], indices[0]):
        # In `(e_k)^i` the inner letter only tells one vector from another.
        node.indices = tuple(indices)
    else:
        node.indices += tuple(indices)
    return node, following


def _are_alike(one: Index, other: Index) -> bool:
    return one.name != other.name and alphabet_of(one.name) == alphabet_of(other.name)
