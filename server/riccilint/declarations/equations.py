"""Declarations that are equations: identities of one tensor, and definitions."""

from dataclasses import replace
from fractions import Fraction

from riccilint.declarations.facts import DeclarationError, Fact, TensorFact
from riccilint.declarations.reading import read_statement
from riccilint.declarations.scope import Scope
from riccilint.declarations.settings import default_frame, difference, equation_lowering
from riccilint.declarations.tensors import check_distinct_slots, tensor_fact
from riccilint.latex.macros import Macros
from riccilint.latex.parser import walk
from riccilint.latex.syntax import Derivative, Sum, Symbol
from riccilint.lowering.derivatives import operator_name
from riccilint.lowering.usage import usage_of
from riccilint.lowering.values import Mark
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import free_indices
from tensorideals.setting import Identity, Role, Setting

_DEFINES = (":=", r"\coloneqq", r"\equiv")


def parse_equation(text: str, scope: Scope, macros: Macros) -> list[Fact]:
    statement = read_statement(text, scope, macros)
    sides = statement.sides
    if len(sides) < 2 or not all(side.terms for side in sides):
        raise DeclarationError("an equation needs two sides")
    if statement.relations[0] in _DEFINES and len(sides) == 2:
        return _definition(sides[0], sides[1], scope)
    if set(statement.relations) != {"="}:
        raise DeclarationError("an identity is written with `=`, and a definition with one `:=`")
    return [_identity(sides[0], side, scope) for side in sides[1:]]


def _identity(left: Sum, right: Sum, scope: Scope) -> TensorFact:
    lowering = equation_lowering((left, right), scope, default_frame(scope))
    fact = tensor_fact(_subject(left, right, lowering.setting), scope)
    scope = scope.with_facts([fact])
    lowering = equation_lowering((left, right), scope, default_frame(scope))
    polynomial = difference(lowering, left, right)
    if len({frozenset(index.name for index in free_indices(term)) for term in polynomial}) > 1:
        raise DeclarationError("the terms of this identity differ in their free indices")
    for term in polynomial:
        if (
            sum((part.name, len(part.indices)) == (fact.name, fact.rank) for part in term.factors)
            != 1
        ):
            raise DeclarationError(
                f"an identity must be linear in `{fact.name}`: every term holds it exactly once"
            )
    if (identity := _slot_identity(polynomial)) is not None:
        if not identity:
            raise DeclarationError("this identity holds for every tensor, so it says nothing")
        return replace(fact, identities=(identity,))
    _check_derivatives_declared((left, right), lowering.setting)
    return replace(fact, condition=(left, right))


def _subject(left: Sum, right: Sum, setting: Setting) -> Symbol:
    """The one tensor that an identity speaks of."""
    symbols = [node for side in (left, right) for node in walk(side) if isinstance(node, Symbol)]
    indexed = [symbol for symbol in symbols if symbol.indices]
    plain = [symbol for symbol in indexed if _role(symbol, setting) is Role.PLAIN]
    differentiated = [
        node.operand
        for side in (left, right)
        for node in walk(side)
        if isinstance(node, Derivative) and isinstance(node.operand, Symbol)
    ]
    candidates = plain or differentiated or indexed
    kinds = list(dict.fromkeys((symbol.name, len(symbol.indices)) for symbol in candidates))
    if not kinds:
        raise DeclarationError("this identity holds no tensor")
    if len(kinds) > 1:
        raise DeclarationError(
            f"an identity may hold one tensor only, and this has `{kinds[0][0]}` and "
            f"`{kinds[1][0]}`; to define one by the other, write `:=`"
        )
    return candidates[0]


def _role(symbol: Symbol, setting: Setting) -> Role:
    tensor = setting.tensor(symbol.name, len(symbol.indices))
    return tensor.role if tensor else Role.PLAIN


def _slot_identity(polynomial: Polynomial) -> Identity | None:
    """None unless every term only permutes the indices of the first."""
    weights: dict[tuple[int, ...], Fraction] = {}
    slots = [index.name for index in polynomial[0].factors[0].indices] if polynomial else []
    for coefficient, factors in polynomial:
        names = [index.name for index in factors[0].indices]
        if len(factors) > 1 or factors[0].derivatives or len(set(names)) < len(names):
            return None
        if not isinstance(coefficient, Fraction):
            raise DeclarationError("the coefficients of a symmetry must be numbers")
        order = tuple(slots.index(name) for name in names)
        weights[order] = weights.get(order, Fraction(0)) + coefficient
    return tuple((order, weight) for order, weight in weights.items() if weight)


def _definition(left: Sum, right: Sum, scope: Scope) -> list[Fact]:
    factors = left.terms[0].factors
    head = factors[0] if len(left.terms) == len(factors) == left.terms[0].sign == 1 else None
    if not isinstance(head, Symbol) or any(index.brackets for index in head.indices):
        raise DeclarationError("the left side of a definition must be one tensor, like `R_{ab}`")
    check_distinct_slots(head)
    if (head.name, len(head.indices)) in _reached(right, scope):
        raise DeclarationError(f"`{head.name}` is defined in terms of itself")
    lowering = equation_lowering((left, right), scope, default_frame(scope))
    _check_derivatives_declared((right,), lowering.setting)
    value = lowering.whole_sum(right)
    if not value.polynomial:
        raise DeclarationError(f"this makes `{head.name}` vanish")
    slots = {index.name for index in head.indices}
    if value.free != slots:
        raise DeclarationError(
            f"the left side has {_listed(slots)}, but the right side has {_listed(value.free)}"
        )
    fact = replace(tensor_fact(head, scope), definition=(head, right))
    if Mark.UNDECLARED not in value.marks:
        return [fact]
    # What a declared tensor is made of is a commuting tensor too.
    parts = [
        tensor_fact(node, scope)
        for node in walk(right)
        if isinstance(node, Symbol) and node.indices
        if not scope.tensor(node.name, len(node.indices))
    ]
    return [*parts, fact]


def _reached(total: Sum, scope: Scope) -> set[tuple[str, int]]:
    reached: set[tuple[str, int]] = set()
    pending = [total]
    while pending:
        for key in usage_of([pending.pop()]).tensors - reached:
            reached.add(key)
            if (tensor := scope.tensors.get(key)) and tensor.definition:
                pending.append(tensor.definition[1])
    return reached


def _check_derivatives_declared(sides: tuple[Sum, ...], setting: Setting) -> None:
    for node in (node for side in sides for node in walk(side)):
        if (isinstance(node, Derivative) and node.index) and (
            not setting.operator(operator_name(node, setting))
        ):
            raise DeclarationError(
                f"the derivative `{node.operator}` is not declared; declare it first, as "
                "`partial`, `levi-civita(g, R)` or `derivative`"
            )


def _listed(names: frozenset[str] | set[str]) -> str:
    return f"the free indices {', '.join(sorted(names))}" if names else "no free index"
