"""Opens the brackets of a typed sum, without the engine.

Unlike `lowering`, it needs no declarations, and keeps every coefficient in its written parts.
"""

from collections.abc import Sequence
from fractions import Fraction

from riccilint.lowering.operators import with_operators_applied
from riccilint.semantics import typed
from riccilint.semantics.traversal import walk
from riccilint.textbook.monomials import (
    COVARIANT,
    LIE,
    MAX_MONOMIALS,
    PARTIAL,
    Atom,
    Differentiation,
    Monomial,
    UnfamiliarError,
    without_index_brackets,
)
from riccilint.textbook.names import letter_of
from riccilint.textbook.notations import as_one_symbol, is_remainder, spelled_out

_ONE = Monomial(Fraction(1))
_HIGHEST_POWER = 4


def expanded(side: typed.Sum, is_weighted: bool = True) -> list[Monomial]:
    """Raises UnfamiliarError."""
    opened = [
        it
        for each in _sum(as_one_symbol(side), True)
        for it in without_index_brackets(each, is_weighted)
    ]
    if len(opened) > MAX_MONOMIALS:
        raise UnfamiliarError
    return [it for it in opened if it.number]


def _sum(total: typed.Sum, is_side: bool = False) -> list[Monomial]:
    terms = [term for term in total.terms if not is_remainder(term)]
    if (total.schematic and len(terms) == len(total.terms)) or not 0 < len(terms) <= MAX_MONOMIALS:
        raise UnfamiliarError
    monomials = []
    for term in terms:
        # A change to the only term of a bracket is a change to the term around it.
        is_own = is_side or len(total.terms) > 1 or term.sign < 0
        start = Monomial(Fraction(term.sign), written=(term,) if is_own else ())
        monomials += _product(start, with_operators_applied(term.factors))
    return monomials


def _product(start: Monomial, nodes: Sequence[typed.Node]) -> list[Monomial]:
    product = [start]
    for node in spelled_out(nodes):
        product = _times(product, _node(node))
    return product


def _times(left: list[Monomial], right: list[Monomial]) -> list[Monomial]:
    if len(left) * len(right) > MAX_MONOMIALS:
        raise UnfamiliarError
    return [first.times(second) for first in left for second in right]


def _node(node: typed.Node) -> list[Monomial]:
    if isinstance(node, typed.Symbol):
        if isinstance(node, typed.Variation) or (node.indices and type(node) is not typed.Symbol):
            raise UnfamiliarError
        if not node.indices:
            return _scalar(node.name + node.arguments)
        return _tensor(node.name, node.indices, not node.slots_clear)
    if isinstance(node, typed.Number):
        return [Monomial(node.value)]
    if isinstance(node, typed.Derivative):
        return _derivative(node)
    if isinstance(node, typed.Group):
        return _sum(node.content)
    if isinstance(node, typed.Quotient):
        return _times(_sum(node.numerator), _inverse(_sum(node.denominator)))
    if isinstance(node, typed.Power):
        return _power(node)
    return _scalar(node.key)


def _scalar(name: str) -> list[Monomial]:
    return [Monomial(_ONE.number, ((name, 1),))]


def _tensor(
    name: str, indices: tuple[typed.Index, ...], is_stacked: bool = False
) -> list[Monomial]:
    if any(index.fixed for index in indices):
        raise UnfamiliarError
    return [Monomial(_ONE.number, atoms=(Atom(name, indices, (), is_stacked),))]


def _inverse(monomials: list[Monomial]) -> list[Monomial]:
    match monomials:
        case [Monomial(number, scalars, (), (), ())] if number:
            return [Monomial(1 / number, tuple((name, -power) for name, power in scalars))]
    if any(it.atoms or it.divisors for it in monomials):
        raise UnfamiliarError
    return [_ONE._replace(divisors=(tuple(monomials),))]


def _power(node: typed.Power) -> list[Monomial]:
    is_nested = any(isinstance(it, typed.Power) for it in walk(node.base))
    if is_nested or not 0 < abs(node.exponent) <= _HIGHEST_POWER:
        raise UnfamiliarError
    result = base = _product(_ONE, [node.base])
    if any(it.atoms for it in base):
        raise UnfamiliarError
    match base:
        case [Monomial(1, ((name, 1),), (), (), ())]:
            return [Monomial(_ONE.number, ((name, node.exponent),))]
    for _ in range(abs(node.exponent) - 1):
        result = _times(result, base)
    return result if node.exponent > 0 else _inverse(result)


def _derivative(node: typed.Derivative) -> list[Monomial]:
    if node.operand is None or (node.index and node.index.fixed):
        raise UnfamiliarError
    letter, operand = letter_of(node.operator), _product(_ONE, [node.operand])
    if node.operator == LIE:
        return _applied(operand, Differentiation(LIE, node.variable))
    if node.index:
        kind = PARTIAL if letter in (r"\partial", ",") else COVARIANT
        return _applied(operand, Differentiation(kind, node.operator, node.index))
    if letter not in (r"\Box", r"\square"):
        raise UnfamiliarError
    dummy = typed.Index(f"#{node.span.start}", False, node.span, None)
    twice = [Differentiation(PARTIAL, node.operator, dummy)] * 2
    return _applied(operand, *twice)


def _applied(operand: list[Monomial], *derivatives: Differentiation) -> list[Monomial]:
    """Only linearity is used: no textbook formula here has the derivative of a product."""
    result = []
    for monomial in operand:
        atoms = (*monomial.atoms, *[Atom(name, ()) for name, _ in monomial.scalars])
        if len(atoms) != 1 or any(exponent != 1 for _, exponent in monomial.scalars):
            raise UnfamiliarError
        atom = atoms[0]._replace(derivatives=(*derivatives, *atoms[0].derivatives))
        result.append(monomial._replace(scalars=(), atoms=(atom,)))
    return result
