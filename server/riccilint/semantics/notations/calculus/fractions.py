"""Reads a derivative that is written as a fraction, whatever it is taken by."""

from dataclasses import replace

from riccilint.latex.syntax.heads import read_head
from riccilint.semantics.notations.calculus.operators import MAX_OPERATOR_POWER, applied
from riccilint.semantics.notations.context import Context, as_kind
from riccilint.semantics.notations.fractions import differential_at, flip_heights
from riccilint.semantics.notations.operators import ENDS_OF_OPERAND, read_operand
from riccilint.semantics.notations.postfix import as_sum, attach_scripts
from riccilint.semantics.notations.symbols import read_symbol
from riccilint.semantics.traversal import exposed
from riccilint.semantics.typed import VARIATION, ByField, Derivative, Group, Node, Symbol

Found = tuple[Node, int] | None
Range = tuple[int, int]

_COORDINATE = "x"


def read_leibniz_fraction(context: Context, start: int, end: int) -> Found:
    parts = _fraction(context, start, end) or _slash(context, start, end)
    if parts is None:
        return None
    top, bottom, following = _bare(context, parts[0]), _bare(context, parts[1]), parts[2]
    above, below = differential_at(context, *top), differential_at(context, *bottom)
    if above is None or below is None or below[1] >= bottom[1] or above[0] == r"\Delta":
        return None
    variables = _variables(context, *bottom)
    order = "".join(context.texts[top[0] : above[1]]).partition("^")[2].strip("{}") or "1"
    if not variables or order != str(len(variables)):
        return None
    sign = above[0].removeprefix(r"\mathrm{").removesuffix("}")
    operators = [_operator(context, sign, variable) for variable in variables]
    operand: Node | None = None
    if above[1] < top[1]:
        operand = Group(context.read_content(above[1], top[1]), context.stream.span(*top))
    if None in operators:
        return _by_field(context, (start, following), sign, operand, variables, end)
    known = [operator for operator in operators if operator]
    if operand is None:
        return applied(context, start, known, following, end)
    for operator in reversed(known):
        operand = replace(operator, operand=operand, span=context.stream.span(start, following))
    return attach_scripts(context, start, operand, following, end)


def _fraction(context: Context, start: int, end: int) -> tuple[Range, Range, int] | None:
    if context.texts[start] != r"\frac":
        return None
    *top, middle = context.stream.argument(start + 1, end)
    *bottom, following = context.stream.argument(middle, end)
    return (top[0], top[1]), (bottom[0], bottom[1]), following


def _slash(context: Context, start: int, end: int) -> tuple[Range, Range, int] | None:
    r"""As in `dV/d\phi`."""
    above = differential_at(context, start, end)
    slash = above and _after_symbol(context, above[1], end)
    if not slash or slash >= end or context.texts[slash] != "/":
        return None
    below = differential_at(context, slash + 1, end)
    following = below and _after_symbol(context, below[1], end)
    return ((start, slash), (slash + 1, following), following) if following else None


def _after_symbol(context: Context, position: int, end: int) -> int | None:
    head = read_head(context.stream, position, end)
    position = head[1] if head else end
    while position < end and context.texts[position] in "^_":
        position = context.stream.argument(position + 1, end)[2]
    return position if head else None


def _bare(context: Context, part: Range) -> Range:
    start, end = part
    while (
        start < end
        and context.texts[start] == "{"
        and context.stream.partners.get(start) == end - 1
    ):
        start, end = start + 1, end - 1
    return start, end


def _variables(context: Context, position: int, end: int) -> list[Node]:
    """Each as often as it is differentiated by. Empty if they cannot be told."""
    stream, texts = context.stream, context.texts
    variables: list[Node] = []
    while position < end:
        differential = differential_at(context, position, end)
        if differential is None or differential[1] >= end:
            return []
        first = differential[1]
        last = _after_symbol(context, first, end) or stream.partners.get(first, end - 1) + 1
        if texts[first] in (r"\partial", r"\nabla"):
            last = end
        power = "".join(texts[first:last]).rpartition("^")[2].strip("{}")
        count = int(power) if power in [*map(str, range(2, MAX_OPERATOR_POWER + 1))] else 1
        stop = last if count == 1 else last - (4 if texts[last - 1] == "}" else 2)
        variables += [_variable(context, first, stop) for _ in range(count)]
        position = last
    return variables


def _variable(context: Context, start: int, end: int) -> Node:
    head = read_head(context.stream, start, end)
    node: Node
    if head and head[0] not in (r"\partial", r"\nabla"):
        node = read_symbol(context, start, head[0], head[1], end)[0]
    else:
        node = Group(context.read_content(start, end), context.stream.span(start, end))
    while isinstance(node, Group) and [len(it.factors) for it in node.content.terms] == [1]:
        node = node.content.terms[0].factors[0]
    flip_heights(node)
    return node


def _operator(context: Context, sign: str, variable: Node) -> Derivative | None:
    """None unless the variable is a coordinate or a scalar."""
    if not isinstance(variable, Symbol) or sign == VARIATION or variable.arguments:
        return None
    if not variable.indices:
        return Derivative(sign, None, None, variable.span, variable.name)
    if len(variable.indices) == 1 and variable.name == _COORDINATE and sign == r"\partial":
        return Derivative(sign, variable.indices[0], None, variable.span)
    return None


def _by_field(
    context: Context, whole: Range, sign: str, operand: Node | None, variables: list[Node], end: int
) -> Found:
    start, following = whole
    if operand is None and following < end and context.texts[following] not in ENDS_OF_OPERAND:
        operand, following = read_operand(context, following, end)
    if operand is None or sign not in (r"\partial", VARIATION):
        return None
    for variable in reversed(variables):
        indices = [*exposed(operand), *exposed(variable)]
        inner = [as_sum(operand), as_sum(variable)]
        node = context.opaque(start, following, indices=indices, inner=inner)
        operand = as_kind(ByField, node, is_functional=sign == VARIATION)
    return operand, following
