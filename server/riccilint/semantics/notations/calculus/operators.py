"""Reads powers of derivatives, derivatives without an index, Lie derivatives and variations."""

from dataclasses import replace

from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.heads import decorated_argument, read_head
from riccilint.latex.syntax.vocabulary import DERIVATIVES, INTEGRALS, SCRIPTS, SIGNS
from riccilint.semantics.customs import LIE_DERIVATIVES
from riccilint.semantics.notations.context import Context
from riccilint.semantics.notations.operators import ENDS_OF_OPERAND, read_operand
from riccilint.semantics.notations.scripts import read_columns
from riccilint.semantics.roles.numerals import interpret
from riccilint.semantics.typed import ALONG, LAPLACIAN, LIE, VARIATION, Derivative, Group, Node

MAX_OPERATOR_POWER = 8

Found = tuple[Node, int] | None


def applied(
    context: Context, start: int, operators: list[Derivative], position: int, end: int
) -> tuple[Node, int]:
    """The operators, outermost first, on the factor at `position` if there is one."""
    node: Node | None = None
    if position < end and context.texts[position] in ("[", r"\{"):
        node, position = context.read_factor(position, end)  # A commutator reaches no further.
    elif position < end and context.texts[position] not in ENDS_OF_OPERAND:
        node, position = read_operand(context, position, end)
    for operator in reversed(operators):
        node = replace(operator, operand=node, span=context.stream.span(start, position))
    assert node is not None
    return node, position


def read_derivative(context: Context, start: int, end: int) -> Found:
    stream, calculus = context.stream, context.notation.calculus
    head = read_head(stream, start, end)
    if calculus is None or head is None or core_of(head[0]) not in DERIVATIVES or "left" in head[0]:
        return None
    name, span = head[0], stream.span(start, head[1])
    if direction := _direction(context, head[1], end):
        operator = Derivative(ALONG + name, None, None, span, direction[0])
        return applied(context, start, [operator], direction[1], end)
    brackets = context.brackets
    columns, position = read_columns(context, head[1], end, name)
    scripts, exponent = interpret(context, name, columns)
    indices, power = scripts.indices, int(exponent) if exponent.isdecimal() else 1
    is_box = core_of(name) == r"\Box"
    is_plain = not (scripts.odd or scripts.wildcard or scripts.mentions or scripts.suffix)
    is_plain &= len(indices) == len(scripts.slots) and exponent in ("", str(power))
    if not is_plain or power > MAX_OPERATOR_POWER or (is_box and indices):
        operators = []
    elif indices:
        # In `\partial^2_{xy}` the power only counts the indices.
        row = indices * power if len(indices) == 1 else indices * (power in (1, len(indices)))
        operators = [Derivative(name, replace(index), None, span) for index in row]
    elif is_box or power == 1:
        operators = [Derivative(name, None, None, span)] * power
    else:
        operators = [Derivative(LAPLACIAN + name, None, None, span)] * (
            power // 2 * (1 - power % 2)
        )
    if not operators:
        context.brackets = brackets
        return None
    context.slot_lists += [("", (it.index,)) for it in operators if it.index]
    return applied(context, start, operators, position, end)


def read_lie_derivative(context: Context, start: int, end: int) -> Found:
    head = read_head(context.stream, start, end)
    if head is None or head[0] not in LIE_DERIVATIVES:
        return None
    vector = _direction(context, head[1], end)
    if vector is None or vector[1] == end or context.texts[vector[1]] in ENDS_OF_OPERAND:
        return None
    operator = Derivative(LIE, None, None, context.stream.span(start, vector[1]), vector[0])
    return applied(context, start, [operator], vector[1], end)


def read_variation(context: Context, start: int, end: int) -> Found:
    texts, calculus, position = context.texts, context.notation.calculus, start + 1
    if texts[start] != VARIATION or not (calculus and calculus.varies) or position == end:
        return None
    if texts[position] in SCRIPTS or texts[position : position + 2] == ["{", "}"]:
        return None
    operator = Derivative(VARIATION, None, None, context.stream.span(start, position))
    if texts[position] not in INTEGRALS:
        return applied(context, start, [operator], position, end)
    following = position
    while following < end and (texts[following] not in SIGNS or texts[following - 1] in SCRIPTS):
        following = context.stream.partners.get(following, following) + 1
    following = min(following, end)
    integral = Group(
        context.read_sum(position, following), context.stream.span(position, following)
    )
    return replace(
        operator, operand=integral, span=context.stream.span(start, following)
    ), following


def _direction(context: Context, position: int, end: int) -> tuple[str, int] | None:
    """The vector that a subscript names."""
    calculus = context.notation.calculus
    if calculus is None or position >= end or context.texts[position] != "_":
        return None
    first, last, following = decorated_argument(context.stream, position + 1, end)
    head = read_head(context.stream, first, last)
    if head is None or head[1] != last or head[0] in calculus.letters:
        return None
    names = [it for it in (head[0], core_of(head[0])) if it in calculus.vectors]
    return (names[0], following) if names else None
