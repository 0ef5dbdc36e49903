"""Spells the notations that the reader leaves opaque as the symbols that they usually mean.

That is a guess, which no rewrite could rest on. Here a wrong guess only resembles no formula.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from riccilint.latex.syntax.vocabulary import SIGNS
from riccilint.semantics.traversal import exposed
from riccilint.semantics.typed import (
    Cases,
    Derivative,
    Function,
    Group,
    Integral,
    Node,
    Opaque,
    Sum,
    Symbol,
    Term,
)
from riccilint.textbook.monomials import LIE, UnfamiliarError
from riccilint.textbook.names import (
    BRACKETED,
    COMMUTATOR,
    DIVERGENCE,
    differentiated,
    label_of,
    letter_of,
)

_D = r"\{\{?(?:\\[a-z]+[{ ])?([dD])"
_RATE = re.compile(rf"\\[dt]?frac{_D}\}}?(\^\{{?2\}}?)?.{{0,80}}\}}{_D}")
_TWO_COMMA_DERIVATIVES = re.compile(r"([^_^]+)[_^][^,;]*,[^,;]*,?[^,;]*\}")
_POWER_BEFORE_BRACKET = re.compile(r"\\?[A-Za-z]+\^\{?[2-9]\}?(?=\()")
_TRACE = re.compile(r"\\[a-z]+\{[tT]r\}|\\[tT]r")
_LIE_LETTERS = ("L", r"\pounds", r"\mathsterling")
_STARS = (r"\star", r"\ast", "*")


def spelled_out(factors: Sequence[Node]) -> Iterator[Node]:
    """The factors of a term. Those that stay opaque are scalars. Raises UnfamiliarError."""
    rest = list(factors)
    while rest:
        node = rest.pop(0)
        if rest and (vector := _lie_vector(node)):
            yield Derivative(LIE, None, rest.pop(0), node.span, vector)
        elif not isinstance(node, Opaque):
            yield node
        elif node.wildcard or node.key in SIGNS or isinstance(node, Cases):
            raise UnfamiliarError
        elif node.indices:
            yield _tensor(node)
        elif node.operator:
            yield from _applied(node, rest)
        else:
            yield from _scalar(node)


def as_one_symbol(side: Sum) -> Sum:
    """`T_{(ab)}` alone on a side is being defined, so its bracket is a part of its name."""
    symbol = _lone_symbol(side)
    if symbol is None or len({index.brackets for index in symbol.indices}) != 1:
        return side
    if len(brackets := symbol.indices[0].brackets) != 1:
        return side
    name = f"{BRACKETED[brackets[0].antisymmetric]}{{{symbol.name}}}"
    indices = tuple(replace(index, brackets=()) for index in symbol.indices)
    factors = (replace(symbol, name=name, indices=indices),)
    return replace(side, terms=(replace(side.terms[0], factors=factors),))


def is_remainder(term: Term) -> bool:
    """Such as `O(h^2)`."""
    match term.factors:
        case (Opaque(key=key, wildcard=True),):
            return letter_of(key) in ("O", "o")
    return False


def _lie_vector(node: Node) -> str:
    name = node.key if isinstance(node, Opaque) and node.operator else ""
    if isinstance(node, Symbol) and not node.indices:
        name = node.name
    return letter_of(label_of(name)) if "_" in name and letter_of(name) in _LIE_LETTERS else ""


def _applied(operator: Opaque, rest: list[Node]) -> Iterator[Node]:
    """Takes the operand out of the `rest` of the term. A sum or an integral is only linear."""
    if rest and (operator.key.startswith(r"\sum") or isinstance(operator, Integral)):
        yield from [operator] if isinstance(operator, Integral) else []
        return
    is_divergence = r"\nabla" in operator.key and rest and getattr(rest[0], "key", "") == r"\cdot"
    del rest[: bool(is_divergence)]
    operand = rest.pop(0) if rest else None
    if not isinstance(operand, Symbol):
        raise UnfamiliarError
    if not operand.indices and (is_divergence or _TRACE.fullmatch(operator.key)):
        yield replace(operand, name=DIVERGENCE) if is_divergence else operand
    elif operand.indices and operator.key in _STARS:
        yield replace(operand, name="{}^{*}" + operand.name)
    elif operand.indices and (rate := _RATE.match(operator.key)):
        yield _rate(rate, operand)
    else:
        raise UnfamiliarError


def _scalar(node: Opaque) -> Iterator[Node]:
    if isinstance(node, Function) and node.function.lower() == "tr" and len(node.inner) == 1:
        symbol = _lone_symbol(node.inner[0])
        yield symbol if symbol and not symbol.indices else node
    elif not any(map(exposed, node.inner)):
        yield node
    elif (power := _POWER_BEFORE_BRACKET.match(node.key)) and len(node.inner) == 1:
        yield from (Opaque(power[0], node.span), Group(node.inner[0], node.span))
    else:
        raise UnfamiliarError


def _tensor(node: Opaque) -> Node:
    inner = [_lone_symbol(each) for each in node.inner]
    if not inner:
        if len(node.indices) == 4 and (written := _TWO_COMMA_DERIVATIVES.fullmatch(node.key)):
            *own, first, second = sorted(node.indices, key=lambda index: index.span)
            once = Derivative(",", first, Symbol(written[1], tuple(own), node.span), node.span)
            return Derivative(",", second, once, node.span)
    elif inner[0] and (rate := _RATE.match(node.key)):
        if len(inner[0].indices) == len(node.indices):
            return _rate(rate, inner[0])
    elif node.key.startswith("[") and len(inner) == len(node.indices) == 2 and all(inner):
        return Symbol(COMMUTATOR, node.indices, node.span)
    elif node.key.startswith("(") and len(inner) == 1:
        match node.inner[0].terms:
            case (Term(1, (lie, Symbol(name, ()))),) if vector := _lie_vector(lie):
                operand = Symbol(name, node.indices, node.span)
                return Derivative(LIE, None, operand, node.span, vector)
    raise UnfamiliarError


def _rate(written: re.Match[str], operand: Symbol) -> Symbol:
    name = differentiated(operand.name, 2 if written[2] else 1, written[1] == "D")
    return replace(operand, name=name)


def _lone_symbol(total: Sum) -> Symbol | None:
    match total.terms:
        case (Term(1, (Symbol() as symbol,)),):
            return symbol
        case (Term(1, (Group(content),)),):
            return _lone_symbol(content)
    return None
