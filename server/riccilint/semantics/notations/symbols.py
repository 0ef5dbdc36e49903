"""Reads a named symbol with its scripts and arguments."""

from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.heads import decorated_argument, read_head
from riccilint.latex.syntax.vocabulary import (
    DERIVATIVES,
    DIGITS,
    INDEX_LETTERS,
    SCRIPTS,
    commands,
)
from riccilint.semantics.notations.arguments import read_arguments
from riccilint.semantics.notations.context import Context, as_kind
from riccilint.semantics.notations.operators import ENDS_OF_OPERAND, is_operator, read_operator
from riccilint.semantics.notations.postfix import (
    MAX_SUBSCRIPT_DERIVATIVES,
    attach_scripts,
    raise_to_power,
)
from riccilint.semantics.notations.scripts import Column, Scripts, after_scripts, read_columns
from riccilint.semantics.roles.form import is_transpose_or_power, possible_indices
from riccilint.semantics.roles.numerals import interpret
from riccilint.semantics.roles.script import Basis, Role
from riccilint.semantics.typed import (
    Derivative,
    Differential,
    Function,
    Index,
    Node,
    Symbol,
    Variation,
)

DIFFERENTIALS = frozenset(("d", r"\mathrm{d}", r"\delta", r"\Delta", "D", r"\mathrm{D}"))
PREFIXES = DIFFERENTIALS | {r"\mathcal{D}"}
_ACCENTED_PREFIXES = tuple(
    f"{accent}{{{letter}}}"
    for accent in commands("bar overline hat widehat tilde widetilde")
    for letter in (r"\delta", r"\Delta", "D", "d")
)
# As in `\delta_1 g_{ab}`. A plain `d_1` is more often a coefficient.
_NUMBERED_PREFIXES = (r"\mathrm{d}", r"\delta")
_EXPONENTIALS = frozenset(("e", r"\mathrm{e}"))
# Heads that can be more than a plain symbol even without a script.
SPECIAL_HEADS = PREFIXES | DERIVATIVES | {r"\pounds"}
ORDER_SYMBOLS = ("O", "o", r"\mathcal{O}", r"\mathrm{O}", r"\mathscr{O}")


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
    if _is_prefix(name) and (prefixed := _prefixed(context, start, name, columns, position, end)):
        return prefixed
    scripts, exponent = interpret(context, name, columns)
    if is_operator(context, name, scripts):
        return read_operator(context, start, name, scripts, exponent, position, end)
    if name == r"\gamma" and "5" in (exponent, scripts.suffix[2:-1]):
        return context.opaque(start, position, operator=True), position
    node = _tensor(context, start, position, name, scripts)
    if exponent:
        node = raise_to_power(context, start, position, node, exponent)
    if position < end and context.texts[position] in ("(", "["):
        return _with_arguments(context, start, node, name, position, end)
    return node, position


def _tensor(context: Context, start: int, end: int, name: str, scripts: Scripts) -> Node:
    slots, indices = scripts.slots, scripts.indices
    name += scripts.suffix
    span = context.stream.span(start, end)
    notation = context.notation
    if indices:
        context.slot_lists.append((name, tuple(indices)))
    if is_transpose_or_power(notation, name, indices):
        letter = indices[0].name
        context.note_guess(indices, Role.LABEL, "it marks a transpose, or the size of a space")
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
    if rank == 0 and scripts.suffix and (name, 0) not in context.notation.tensors:
        # In `M^{(2),ab}` the comma parts the label from what follows.
        return not any(index.up for index in scripts.indices)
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
        if context.notation.calculus and isinstance(node, Symbol) and not node.indices:
            node.arguments, node.inner = context.stream.key(position, following), inner
            return attach_scripts(context, start, node, following, end)
        # As in `f(x)^2` or `\Lambda(v)^a{}_b`: the scripts are those of the value.
        value = context.fused(start, following, [node])
        value.inner += inner
        value.operator = context.has_bare_derivative(position, following)
        return attach_scripts(context, start, value, following, end)
    if name in ORDER_SYMBOLS and isinstance(node, Symbol) and not node.indices:
        context.schematic = "has an order term"
        return context.opaque(start, following, wildcard=True), following
    acts_on = context.has_bare_derivative(position, following)
    if isinstance(node, Symbol) and not acts_on:
        node.arguments = context.stream.key(position, following)
        node.inner, node.span = inner, context.stream.span(start, following)
        return node, following
    value = context.fused(start, following, [node])
    value.inner, value.operator = value.inner + inner, acts_on
    return value, following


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
    if letters := possible_indices(content):
        if (texts[start], len(letters)) in context.notation.tensors:
            return None
        context.note_role(first, last, Role.UNKNOWN, "`e` may be a frame", Basis.GUESSED)
        return context.opaque(start, following, mentions=letters), following
    context.note_role(first, last, Role.EXPONENT, "it is a formula on `e`")
    mentions = [text for text in content if text in INDEX_LETTERS and len(content) <= 4]
    power = context.opaque(
        start, following, inner=[context.read_content(first, last)], mentions=mentions
    )
    return as_kind(Function, power, function="exp"), following


def _is_prefix(name: str) -> bool:
    return name in PREFIXES or (name[-1] == "}" and name.startswith(_ACCENTED_PREFIXES))


def _prefixed(
    context: Context, start: int, name: str, columns: list[Column], position: int, end: int
) -> tuple[Node, int] | None:
    r"""A differential or variation, such as `dx^a`, `d^4x` or `\delta g_{ab}`, has one name."""
    notation, texts = context.notation, context.texts
    if position >= end or name in notation.scalars or (name, 0) in notation.tensors:
        return None
    order: list[str] = []  # It may be the index of a vector after all.
    if columns:
        row = columns[0][0]
        slots = row.runs[0]
        order = [slot.name for slot in slots if isinstance(slot, Index) and not slot.fixed]
        is_order = len(slots) <= 1 and all(
            isinstance(slot, Index) and (slot.fixed or slot.name in "ndDNpkm") for slot in slots
        )
        is_numbered = bool(row.digits) and name in _NUMBERED_PREFIXES
        is_numbered &= (name, len(row.digits)) not in notation.tensors
        if len(columns) > 1 or len(columns[0]) > 1 or not ((row.up and is_order) or is_numbered):
            return None
        if name == "D" and slots and not row.digits:
            return None
        name = context.stream.key(start, position)
    head = read_head(context.stream, position, end)
    if head is None and (braced := _braced_operand(context, start, name, position, end)):
        return braced
    if head is None or core_of(head[0]) in DERIVATIVES or head[0] in PREFIXES:
        if texts[position] in ENDS_OF_OPERAND or _may_be_arguments(context, name, position):
            return None
        return context.opaque(start, position, operator=True, mentions=order), position
    return _read_differential(context, start, name, head, end)


def _read_differential(
    context: Context,
    start: int,
    prefix: str,
    head: tuple[str, int],
    end: int,
    columns: list[Column] | None = None,
) -> tuple[Node, int]:
    node, following = read_symbol(context, start, _joined(prefix, head[0]), head[1], end, columns)
    if isinstance(node, Symbol):
        kind = Variation if core_of(prefix).lower() == r"\delta" else Differential
        operand = node.name.removeprefix(prefix).lstrip()
        shown = (node.indices, node.span, node.slots_clear, node.arguments, node.inner)
        node = kind(node.name, *shown, node.mentions, prefix, operand)
    return node, following


def _may_be_arguments(context: Context, prefix: str, position: int) -> bool:
    r"""As in `d(d-1)`, `D(k_a)` or `\delta(x^a - y^a)`, but not in `d(A_a B^a)`."""
    if context.texts[position] not in ("(", "["):
        return False
    content = context.texts[position : context.stream.partners.get(position, position)]
    is_one_vector = content.count("_") + content.count("^") == 1 and prefix != "d"
    return prefix.startswith(r"\delta") or "_" not in content or is_one_vector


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
    return _read_differential(context, start, prefix, (head[0], following), end, columns)
