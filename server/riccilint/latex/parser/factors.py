"""Reads one factor, whatever token it starts with."""

from fractions import Fraction
from math import factorial

from riccilint.latex.parser.brackets import invisible_group, read_bracket
from riccilint.latex.parser.context import Context
from riccilint.latex.parser.exposure import exposed
from riccilint.latex.parser.fractions import read_fraction
from riccilint.latex.parser.heads import decorated_argument, is_prose, read_head, word_of
from riccilint.latex.parser.scripts import after_scripts, arrange, read_columns
from riccilint.latex.parser.symbols import as_sum, attach_scripts, read_symbol
from riccilint.latex.parser.vocabulary import (
    ACCENTS,
    ANNOTATIONS,
    ANNOTATIONS_WITH_OPTION,
    BINDERS,
    DIGITS,
    DOTS,
    FONT_SWITCHES,
    FONTS,
    FUNCTIONS,
    INDEX_LETTERS,
    INTEGRALS,
    LETTERS,
    LINEAR_FUNCTIONS,
    PRODUCTS,
    QUANTITIES,
    SCRIPTS,
    SIGNS,
    STACKERS,
    commands,
)
from riccilint.latex.syntax import Group, Node, Number, Opaque, Sum, Symbol

MAX_DIGITS = 200
MAX_FACTORIAL = 100

_JOINS = commands("oplus ominus cup cap setminus vee lor mid mod bmod pmod perp parallel")
_SLASHES = commands("slashed not fsl")


def read_factor(context: Context, position: int, end: int) -> tuple[Node, int]:
    stream = context.stream
    text = context.texts[position]
    if text in LETTERS:
        return read_symbol(context, position, text, position + 1, end)
    if text in DIGITS:
        return _number(context, position, end)
    if text == r"\frac":
        return _fraction(context, position, end)
    if text == "{" and stream.partners.get(position, end) < end:
        return _braces(context, position, end)
    if stream.partners.get(position, end) < end:
        return read_bracket(context, position, end)
    if text in FONTS or text in ACCENTS or text in STACKERS or text.isalpha():
        return _decorated(context, position, end)
    if text in SCRIPTS:
        return _prescripted(context, position, position, end)
    if text in PRODUCTS:
        return context.opaque(position, position + 1, operator=True), position + 1
    if text in INTEGRALS or text in BINDERS:
        return _large_operator(context, position, end)
    if text[1:] in FUNCTIONS or text[1:] in LINEAR_FUNCTIONS:
        return _function(context, position, text[1:], position + 1, end)
    if text == r"\sqrt":
        return _root(context, position, end)
    if text in ANNOTATIONS or text in ANNOTATIONS_WITH_OPTION:
        return _annotated(context, position, end)
    return _other(context, position, end)


def _number(context: Context, start: int, end: int) -> tuple[Node, int]:
    texts, stream = context.texts, context.stream
    position = start + 1
    while position < end and texts[position] in DIGITS and position not in stream.gaps:
        position += 1
    is_whole = not (position + 1 < end and texts[position] == "." and texts[position + 1] in DIGITS)
    if not is_whole:
        position += 1
        while position < end and texts[position] in DIGITS:
            position += 1
    node: Node
    if position - start > MAX_DIGITS or any(p in stream.pads for p in range(start + 1, position)):
        node = context.opaque(start, position)
    else:
        digits = "".join(texts[start:position])
        value = Fraction(int(digits) if is_whole else digits)
        marks = texts[position : min(position + 2, end)].count("!")
        if is_whole and marks == 1 and texts[position] == "!" and value <= MAX_FACTORIAL:
            value, position = Fraction(factorial(int(value))), position + 1
        node = Number(value, stream.span(start, position))
    return attach_scripts(context, start, node, position, end)


def _fraction(context: Context, start: int, end: int) -> tuple[Node, int]:
    top_start, top_end, middle = context.stream.argument(start + 1, end)
    bottom_start, bottom_end, following = context.stream.argument(middle, end)
    node, following = read_fraction(
        context, (start, following), (top_start, top_end), (bottom_start, bottom_end), end
    )
    return attach_scripts(context, start, node, following, end)


def _braces(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    close = stream.partners[start]
    following = close + 1
    if close == start + 1 or texts[start + 1] in SCRIPTS:
        return _prescripted(context, start, start + 1, end)
    if head := read_head(stream, start, end):
        return _named(context, start, head, end)
    may_have_scripts = following < end and texts[following] in (*SCRIPTS, "{")
    if may_have_scripts and (symbol := _braced_base(context, start, end)):
        return symbol
    content = context.read_content(start + 1, close)
    if following < end and texts[following] in SCRIPTS:
        group = Group(content, stream.span(start, following))
        context.doubtful_term |= len(content.terms) > 1
        return attach_scripts(context, start, group, following, end)
    term = content.terms[0]
    if len(content.terms) == 1 and term.sign_span is None and len(term.factors) == 1:
        # Braces around one factor say nothing. An operator in them still acts on what follows.
        context.schematic = context.schematic or content.schematic
        factor = term.factors[0]
        context.doubtful_term |= following < end and getattr(factor, "operand", True) is None
        factor.span = stream.span(start, following)
        return factor, following
    return invisible_group(context, start, following, end, content), following


def _braced_base(context: Context, start: int, end: int) -> tuple[Node, int] | None:
    """A tensor that is staggered with braces, as in `{{T^a}_b}^c`."""
    stream, texts = context.stream, context.texts
    position = start
    while texts[position] == "{" and read_head(stream, position, end) is None:
        position += 1
    head = read_head(stream, position, end)
    if head is None or any(opener not in stream.partners for opener in range(start, position)):
        return None
    closers = [stream.partners[opener] for opener in reversed(range(start, position))]
    following = head[1]
    for closer in closers:
        if after_scripts(stream, following, closer) != closer:
            return None
        following = closer + 1
    columns, following = [], head[1]
    for closer in closers:
        columns += read_columns(context, following, closer, head[0])[0]
        following = closer + 1
    return read_symbol(context, start, head[0], following, end, columns)


def _prescripted(context: Context, start: int, position: int, end: int) -> tuple[Node, int]:
    """Scripts without a base belong to the next symbol, and make it another one."""
    stream, texts = context.stream, context.texts
    if texts[start] == "{":
        position = stream.partners[start] + 1
    position = after_scripts(stream, position, end)
    if position == start + 2 and texts[start] == "{":
        return Number(Fraction(1), stream.span(start, position)), position
    head = read_head(stream, position, end)
    content = texts[start:position]
    if head is None or ("(" not in content and not INDEX_LETTERS.isdisjoint(content)):
        mentions = INDEX_LETTERS.intersection(content)
        context.doubtful_term = True
        return context.opaque(start, position, operator=True, mentions=sorted(mentions)), position
    label = "".join(part for part in stream.key(start, position) if part not in "{}")
    if label.count("^") + label.count("_") == 1 and "\\" not in label:
        prefix = f"{{}}{label[0]}{{{label[1:]}}}"
    else:
        prefix = "{}" + stream.key(start, position).removeprefix("{}") + " "
    return read_symbol(context, start, prefix + head[0], head[1], end)


def _named(context: Context, start: int, head: tuple[str, int], end: int) -> tuple[Node, int]:
    name, position = head
    word = word_of(name)
    has_indices = position < end and context.texts[position] in SCRIPTS
    if word and (word in FUNCTIONS or word in LINEAR_FUNCTIONS or not has_indices):
        return _function(context, start, word, position, end)
    return read_symbol(context, start, name, position, end)


def _decorated(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    position = start + 1
    if texts[start] in STACKERS:
        position = stream.argument(position, end)[2]
    first, last, following = decorated_argument(stream, position, end)
    if is_prose(stream, start, first, last, following):
        context.schematic = "has words for a term"
        return context.opaque(start, following, wildcard=True, operator=True), following
    if head := read_head(stream, start, end):
        return _named(context, start, head, end)
    node = context.showing(start, following, [context.read_content(first, last)], operator=True)
    return attach_scripts(context, start, node, following, end)


def _large_operator(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    position = start + 1
    letters: list[str] = []
    while position < end and texts[position] in SCRIPTS:
        is_lower = texts[position] == "_"
        first, last, position = decorated_argument(stream, position + 1, end)
        if is_lower:
            letters += [text for text in texts[first:last] if text in INDEX_LETTERS]
    node = context.opaque(start, position, operator=True)
    if texts[start] in INTEGRALS:
        node.mentions = tuple(letters)
    else:
        node.binds = tuple(dict.fromkeys(letters))
        # A sum that does not say what it runs over may bind any index.
        node.wildcard = (
            not letters or len(node.binds) < len(letters) or r"\text" in texts[start:position]
        )
    return node, position


def _function(context: Context, start: int, word: str, position: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    columns, position = read_columns(context, position, end)
    scripts = arrange(columns, digits_are_slots=False)
    mentions = scripts.mentions + [index.name for index in scripts.indices]
    is_known = word in FUNCTIONS or word in LINEAR_FUNCTIONS
    if position == end or texts[position] in SIGNS or texts[position] in PRODUCTS:
        context.schematic = "has words for a term"
        return context.opaque(start, position, wildcard=True), position
    is_bracketed = stream.partners.get(position, end) < end
    if not is_bracketed and word not in FUNCTIONS:
        node = context.opaque(start, position, operator=True, mentions=mentions)
        node.wildcard = not is_known or _is_last_symbol(context, position, end)
        return node, position
    argument, following = context.read_factor(position, end)
    inner = [as_sum(argument)]
    while not is_bracketed and following < end and texts[following] not in SIGNS:
        # `\sin\omega t` reaches over plain letters, and `\ln A_a A^a` over the whole term.
        is_plain = texts[following] in INDEX_LETTERS and texts[following] != "d"
        is_plain &= following + 1 == end or texts[following + 1] not in SCRIPTS
        if exposed(argument) and word.lower() != "det":
            context.doubtful_term = True
        if not is_plain or following in stream.pads:
            break
        following += 1
    if word in LINEAR_FUNCTIONS and not _is_one_symbol(argument):
        node = context.showing(start, following, inner)
    elif word.lower() == "det" and len(exposed(argument)) == 2 and _is_one_symbol(argument):
        node = context.opaque(start, following)
    else:
        node = context.opaque(start, following, wildcard=not is_known, inner=inner)
    node.mentions = tuple(mentions)
    may_reach_on = not is_bracketed and following < end and texts[following] not in SIGNS
    node.operator = word == "exp" or may_reach_on
    return node, following


def _is_last_symbol(context: Context, position: int, end: int) -> bool:
    r"""As in `\mathrm{tr}\,K_{ij}`, where the trace may be over the indices that are written."""
    head = read_head(context.stream, position, end)
    if head is None:
        return False
    position = after_scripts(context.stream, head[1], end)
    return position == end or context.texts[position] in SIGNS


def _is_one_symbol(argument: Node) -> bool:
    if not isinstance(argument, Group):
        return isinstance(argument, Symbol)
    return all(len(term.factors) == 1 for term in argument.content.terms)


def _root(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    position = start + 1
    if position < end and texts[position] == "[":
        position = min(stream.partners.get(position, end) + 1, end)
    first, last, following = decorated_argument(stream, position, end)
    inner: list[Sum] = []
    if any(text in ("_", "^") for text in texts[first:last]):
        inner.append(context.read_content(first, last))
    node = context.opaque(start, following, inner=inner)
    return attach_scripts(context, start, node, following, end)


def _annotated(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    command, position = texts[start], start + 1
    if position < end and texts[position] == "[" and position in stream.partners:
        position = stream.partners[position] + 1
    if command in ANNOTATIONS_WITH_OPTION:
        position = stream.argument(position, end)[2]
    first, last, following = stream.argument(position, end)
    context.frozen = f"carries {command}"
    content = context.read_content(first, last)
    if "brace" in command or "bracket" in command:
        following = after_scripts(stream, following, end)
    node = invisible_group(context, start, following, end, content)
    return attach_scripts(context, start, node, following, end)


def _other(context: Context, start: int, end: int) -> tuple[Node, int]:
    stream, texts = context.stream, context.texts
    text, position = texts[start], start + 1
    if text in _SLASHES:
        position = decorated_argument(stream, position, end)[2]
        slashed = context.opaque(start, position, operator=True)
        return attach_scripts(context, start, slashed, position, end)
    while position < end and texts[position] == "{" and text[0] == "\\":
        position = stream.argument(position, end)[2]
    is_bare = position == start + 1
    position = after_scripts(stream, position, end)
    node: Opaque = context.opaque(start, position, operator=True)
    if text == "|":
        context.schematic = "has an evaluation bar"
        context.doubtful_term = True
        node.mentions = tuple(text for text in texts[start:position] if text in INDEX_LETTERS)
    elif text in QUANTITIES and not is_bare:
        node.operator = False
    elif text == "!":
        context.doubtful_term = True
    elif text in FONT_SWITCHES:
        context.schematic = "has a font switch"
    else:
        node.wildcard = True
        if text in DOTS or text == ".":
            context.schematic = "has dots or an abbreviation"
        elif text in _JOINS or (is_bare and _is_between_factors(context, start, position, end)):
            context.schematic = f"has {text}, which may not be a factor"
    return node, position


def _is_between_factors(context: Context, start: int, following: int, end: int) -> bool:
    if start == 0 or following != start + 1 or following == end:
        return False
    before, after = context.texts[start - 1], context.texts[following]
    return (before in LETTERS or before in ("}", ")", "]")) and after not in SIGNS
