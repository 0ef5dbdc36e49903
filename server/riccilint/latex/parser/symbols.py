"""Reads a named symbol with its scripts and arguments, and the derivatives that look like one."""

from riccilint.latex.parser.alphabets import alphabet_of, core_of
from riccilint.latex.parser.arguments import read_arguments
from riccilint.latex.parser.context import Context
from riccilint.latex.parser.exposure import exposed, hides_indices, is_numeric, unpaired
from riccilint.latex.parser.heads import decorated_argument, read_head
from riccilint.latex.parser.rows import Row
from riccilint.latex.parser.scripts import Column, Scripts, after_scripts, arrange, read_columns
from riccilint.latex.parser.vocabulary import (
    DIGITS,
    INDEX_LETTERS,
    LETTERS,
    PRODUCTS,
    SCRIPTS,
    SIGNS,
    commands,
)
from riccilint.latex.syntax import Derivative, Index, Node, Number, Opaque, Power, Sum, Symbol, Term

MAX_EXPONENT_DIGITS = 6
MAX_SUBSCRIPT_DERIVATIVES = 24

DIFFERENTIALS = frozenset(("d", r"\mathrm{d}", r"\delta", r"\Delta", "D", r"\mathrm{D}"))
PREFIXES = DIFFERENTIALS | {r"\mathcal{D}"}
DERIVATIVES = commands("partial nabla Box")
_LIE = frozenset((r"\mathcal{L}", r"\mathscr{L}", r"\pounds", r"\delta", r"\iota", r"\Delta"))
_DIRECTIONS = frozenset("XYZUVWTuvw") | commands("xi zeta")
_EXPONENTIALS = frozenset(("e", r"\mathrm{e}"))
_ENDS_OF_OPERAND = SIGNS | PRODUCTS | {"|", "."}
# Heads that can be more than a plain symbol even without a script.
SPECIAL_HEADS = PREFIXES | DERIVATIVES | {r"\pounds"}


def read_symbol(
    context: Context,
    start: int,
    name: str,
    position: int,
    end: int,
    columns: list[Column] | None = None,
) -> tuple[Node, int]:
    """The symbol `name`, written from `start` up to `position`, where `columns` were already."""
    if (
        name in _EXPONENTIALS
        and not columns
        and (power := _exponential(context, start, position, end))
    ):
        return power
    more, position = read_columns(context, position, end, name)
    columns = columns + more if columns else more
    if name in PREFIXES and (prefixed := _prefixed(context, start, name, columns, position, end)):
        return prefixed
    scripts, exponent = _interpret(context, name, columns)
    if _is_operator(context, name, scripts):
        return _operator(context, start, name, scripts, exponent, position, end)
    if name == r"\gamma" and "5" in (exponent, scripts.suffix[2:-1]):
        return context.opaque(start, position, operator=True), position
    node = _tensor(context, start, position, name, scripts)
    if exponent:
        node = raise_to_power(context, start, position, node, exponent)
    if position < end and context.texts[position] in ("(", "["):
        return _with_arguments(context, start, node, name, position, end)
    return node, position


def _interpret(context: Context, name: str, columns: list[Column]) -> tuple[Scripts, str]:
    """The scripts, and the number among them that may be a power."""
    if not columns:
        return Scripts(), ""
    rows = [row for column in columns for row in column]
    if len(rows) == 1 and rows[0].is_plain:
        return Scripts(rows[0].runs[0]), ""
    tensors = context.notation.tensors
    if not any(row.digits for row in rows):
        exponent = next((row for row in rows if row.up and _is_negative(row.label)), None)
    else:
        scripts = arrange(columns, digits_are_slots=True)
        marks = [place for place, slot in enumerate(scripts.slots) if isinstance(slot, str)]
        rank = marks[0] if marks else len(scripts.slots)
        is_square = len(rows) == 1 and rows[0].up and rows[0].digits == "2"
        is_declared = (name + scripts.suffix, rank) in tensors
        if (is_declared and not is_square) or (marks and marks[-1] == len(scripts.slots) - 1):
            return scripts, ""
        is_component = name in DERIVATIVES or name in context.notation.operators or marks
        is_order = len(rows) == 1 and rows[0].up and _may_be_power(rows[0].digits)
        if is_component and not is_order and len(scripts.slots) == 1 + len(marks):
            return scripts, ""
        if is_declared:
            scripts.odd, scripts.slots = True, []
            return scripts, ""
        exponent = next((row for row in columns[-1] if row.up and _may_be_power(row.digits)), None)
        filled = [column for column in columns if any(row.runs[0] for row in column)]
        is_staggered = len(filled) > 1 or any(row.padding > 0 for row in rows)
        is_power = exponent and not exponent.padding and all(len(row.digits) < 2 for row in rows)
        if (is_staggered or exponent) and not is_power:
            # The place of a number among the slots would be lost if it were read as a label.
            return scripts, ""
    if exponent is None:
        return arrange(columns, digits_are_slots=False), ""
    rest = Row(True, [[]], label=exponent.label * bool(exponent.digits), primes=exponent.primes)
    others = [[rest if row is exponent else row for row in column] for column in columns]
    return arrange(others, digits_are_slots=False), exponent.digits or exponent.label


def _is_negative(label: str) -> bool:
    return label[:1] == "-" and label[1:].isdecimal()


def _may_be_power(digits: str) -> bool:
    return len(digits) == 1 and digits not in "01"


def raise_to_power(context: Context, start: int, end: int, base: Node, exponent: str) -> Node:
    """Free indices in a square may be contracted or not, so such a power is opaque."""
    is_scalar = not unpaired(exposed(base)) and not hides_indices(base)
    if is_scalar and len(exponent) <= MAX_EXPONENT_DIGITS:
        return Power(base, int(exponent), context.stream.span(start, end))
    return context.opaque(start, end, inner=[as_sum(base)])


def as_sum(node: Node) -> Sum:
    return Sum((Term(1, (node,), node.span, None, "is part of a factor"),), node.span)


def _tensor(context: Context, start: int, end: int, name: str, scripts: Scripts) -> Node:
    slots, indices = scripts.slots, scripts.indices
    name += scripts.suffix
    span = context.stream.span(start, end)
    notation = context.notation
    if indices:
        context.slot_lists.append((name, tuple(indices)))
    if len(indices) == 1 and indices[0].up and (name, 1) not in notation.tensors:
        letter = indices[0].name
        is_label = letter == "T" or name.startswith(r"\mathbb")
        if is_label and letter not in notation.indices:
            return Symbol(f"{{{name}}}^{{{letter}}}", (), span, mentions=(letter,))
    rank = len(slots)
    if len(indices) < rank:
        rank = next(place for place, slot in enumerate(slots) if isinstance(slot, str))
        scripts.odd |= not _are_derivatives(context, name, scripts, rank)
    if scripts.odd or scripts.wildcard:
        return context.opaque(
            start, end, indices=indices, wildcard=scripts.wildcard, mentions=scripts.mentions
        )
    own, mentions = tuple(indices[:rank]), tuple(scripts.mentions)
    node: Node = Symbol(name, own, span, scripts.clear, mentions=mentions)
    operator = ""
    for slot in slots[rank:]:
        if isinstance(slot, str):
            operator = slot
        else:
            node = Derivative(operator, slot, node, span)
    return node


def _are_derivatives(context: Context, name: str, scripts: Scripts, rank: int) -> bool:
    """Whether the commas in a script are derivatives, rather than mere separators."""
    slots = scripts.slots
    if isinstance(slots[-1], str) or len(slots) - rank > MAX_SUBSCRIPT_DERIVATIVES:
        return False
    if ";" in slots or rank == 0:
        return True
    tensors, count = context.notation.tensors, len(scripts.indices)
    if (name, rank) in tensors:
        return count == rank + 1 or (name, count) not in tensors
    # `S_{ab,cd}` may well be two pairs.
    return (name, count) not in tensors and min(rank, count - rank) < 2


def _with_arguments(
    context: Context, start: int, node: Node, name: str, position: int, end: int
) -> tuple[Node, int]:
    arguments = read_arguments(context, node, name, position, end)
    if arguments is None:
        return node, position
    inner, following = arguments
    if following < end and context.texts[following] in SCRIPTS:
        # As in `f(x)^2` or `\Lambda(v)^a{}_b`: the scripts are those of the value.
        value = context.fused(start, following, [node])
        value.inner, value.operator = value.inner + inner, False
        return attach_scripts(context, start, value, following, end)
    if isinstance(node, Symbol):
        node.arguments = context.stream.key(position, following)
        node.inner, node.span = inner, context.stream.span(start, following)
        if name in ("O", "o", r"\mathcal{O}", r"\mathrm{O}", r"\mathscr{O}") and not node.indices:
            context.schematic = "has an order term"
            return context.opaque(start, following, wildcard=True), following
        return node, following
    value = context.fused(start, following, [node])
    value.inner, value.operator = value.inner + inner, False
    return value, following


def attach_scripts(
    context: Context, start: int, base: Node, position: int, end: int
) -> tuple[Node, int]:
    """Any scripts on a factor that is not a plain symbol, such as a bracket."""
    if position >= end or (
        context.texts[position] not in SCRIPTS and context.texts[position] != "{"
    ):
        return base, position
    columns, following = read_columns(context, position, end)
    if not columns:
        return base, position
    scripts, exponent = _interpret(context, "", columns)
    rows = [row for column in columns for row in column]
    if len(rows) == 1 and rows[0].up and isinstance(base, Number) and rows[0].digits:
        exponent, scripts = rows[0].digits, Scripts()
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
    if isinstance(base, Number) or _is_exponent_or_point(context, indices):
        node.mentions += tuple(index.name for index in indices)
        indices = []
    if exponent or node.mentions or "dagger" in scripts.suffix or "*" in scripts.suffix:
        # Powers may contract the indices inside, and conjugation may dot them or move them.
        node.mentions += tuple(index.name for index in (*node.indices, *indices))
        node.indices = ()
    elif len(node.indices) == len(indices) == 1 and _are_alike(node.indices[0], indices[0]):
        # In `(e_k)^i` the inner letter only tells one vector from another.
        node.indices = tuple(indices)
    else:
        node.indices += tuple(indices)
    return node, following


def _are_alike(one: Index, other: Index) -> bool:
    return one.name != other.name and alphabet_of(one.name) == alphabet_of(other.name)


def _is_exponent_or_point(context: Context, indices: list[Index]) -> bool:
    if len(indices) != 1 or indices[0].name in context.notation.indices:
        return False
    name = indices[0].name
    return (
        name.isupper() or name in ("n", "m", "p", "q", "s", "d") or (indices[0].up and name == "k")
    )


def _exponential(context: Context, start: int, position: int, end: int) -> tuple[Node, int] | None:
    """`e` with a superscript alone may be an exponential or a frame, unless it is declared."""
    texts = context.texts
    if position >= end or texts[position] != "^":
        return None
    first, last, following = decorated_argument(context.stream, position + 1, end)
    after = "".join(texts[following : min(following + 3, end)])
    content = texts[first:last]
    if after.startswith(("_", "{}_", "{}^")) or DIGITS.issuperset(content):
        return None
    if INDEX_LETTERS.issuperset(content):
        if (texts[start], len(content)) in context.notation.tensors:
            return None
        return context.opaque(start, following, mentions=content), following
    mentions = [text for text in content if text in INDEX_LETTERS and len(content) <= 4]
    if not {"^", "_"} & set(content):
        return context.opaque(start, following, mentions=mentions), following
    return context.opaque(start, following, inner=[context.read_content(first, last)]), following


def _prefixed(
    context: Context, start: int, name: str, columns: list[Column], position: int, end: int
) -> tuple[Node, int] | None:
    r"""A differential or variation, such as `dx^a`, `d^4x` or `\delta g_{ab}`, is one symbol."""
    notation, texts = context.notation, context.texts
    if position >= end or name in notation.scalars or (name, 0) in notation.tensors:
        return None
    if columns:
        row = columns[0][0]
        slots = row.runs[0]
        is_order = len(slots) <= 1 and all(
            isinstance(slot, Index) and (slot.fixed or slot.name in "ndDNpkm") for slot in slots
        )
        if len(columns) > 1 or len(columns[0]) > 1 or not row.up or not is_order:
            return None
        if name == "D" and slots and not row.digits:
            return None
        name = context.stream.key(start, position)
    head = read_head(context.stream, position, end)
    if head is None and (braced := _braced_operand(context, start, name, position, end)):
        return braced
    if head is None or core_of(head[0]) in DERIVATIVES or head[0] in PREFIXES:
        if texts[position] in _ENDS_OF_OPERAND or _may_be_arguments(context, name, position):
            return None
        return context.opaque(start, position, operator=True), position
    return read_symbol(context, start, _joined(name, head[0]), head[1], end)


def _may_be_arguments(context: Context, prefix: str, position: int) -> bool:
    r"""As in `d(d-1)` or `\delta(x^a - y^a)`, but not in `d(A_a B^a)`."""
    if context.texts[position] not in ("(", "["):
        return False
    content = context.texts[position : context.stream.partners.get(position, position)]
    return prefix.startswith(r"\delta") or "_" not in content


def _joined(prefix: str, name: str) -> str:
    return prefix + " " * (prefix[0] == "\\" and prefix[-1].isalpha() and name[0].isalpha()) + name


def _braced_operand(
    context: Context, start: int, prefix: str, position: int, end: int
) -> tuple[Node, int] | None:
    """As in `d{x^a}`, which macros leave behind."""
    stream = context.stream
    first, last, following = stream.argument(position, end)
    head = read_head(stream, first, last)
    if first == position or head is None or head[0] in SPECIAL_HEADS:
        return None
    if after_scripts(stream, head[1], last) != last:
        return None
    columns, _ = read_columns(context, head[1], last, head[0])
    return read_symbol(context, start, _joined(prefix, head[0]), following, end, columns)


def _is_operator(context: Context, name: str, scripts: Scripts) -> bool:
    notation = context.notation
    if name in DERIVATIVES or name + scripts.suffix in notation.operators:
        return True
    count = len(scripts.slots)
    if (name + scripts.suffix, count) in notation.tensors:
        return False
    if name in _LIE:
        is_lower = count == 1 and not any(index.up for index in scripts.indices)
        return is_lower or (count == 0 and scripts.suffix[:1] == "_") or name == r"\pounds"
    core = name if name in LETTERS else core_of(name)
    return (core in DERIVATIVES and " " not in name) or (core == "D" and count == 1)


def _operator(
    context: Context,
    start: int,
    name: str,
    scripts: Scripts,
    exponent: str,
    position: int,
    end: int,
) -> tuple[Node, int]:
    texts, indices = context.texts, scripts.indices
    context.slot_lists.append(("", tuple(indices)))
    context.doubtful_term |= "left" in name
    is_box = core_of(name) == r"\Box"
    is_directed = (
        len(indices) == 1
        and indices[0].name not in context.notation.indices
        and (name in _LIE or core_of(indices[0].name) in _DIRECTIONS)
    )
    is_plain = not (exponent or scripts.odd or scripts.wildcard or scripts.mentions)
    has_operand = position < end and texts[position] not in _ENDS_OF_OPERAND
    is_unclear = has_operand and (texts[position] in DIGITS or texts[position] == r"\sqrt")
    if is_directed or is_unclear or not is_plain or len(scripts.slots) != (0 if is_box else 1):
        if is_directed or exponent:
            scripts.mentions += [index.name for index in indices]
            indices = []
        node = context.opaque(
            start,
            position,
            indices=indices,
            wildcard=scripts.wildcard,
            operator=True,
            mentions=scripts.mentions,
        )
        return node, position
    operand = None
    if has_operand:
        operand, position = read_operand(context, position, end)
    index = indices[0] if indices else None
    span = context.stream.span(start, position)
    return Derivative(name + scripts.suffix, index, operand, span), position


def read_operand(context: Context, position: int, end: int) -> tuple[Node, int]:
    """What a derivative acts on. If that is an operator or a number, its reach is not known."""
    operand, following = context.read_factor(position, end)
    if (isinstance(operand, Opaque) and operand.operator) or is_numeric(operand):
        context.doubtful_term = True
    return operand, following
