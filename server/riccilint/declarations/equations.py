"""Declarations that are equations: identities of one tensor, and definitions."""

from dataclasses import replace
from fractions import Fraction

from riccilint.declarations.facts import DeclarationError, Fact, OperatorFact, TensorFact
from riccilint.declarations.reading import read_statement
from riccilint.declarations.scope import Scope
from riccilint.declarations.settings import (
    difference,
    equation_lowering,
    letter_families,
    plain_vocabulary,
    usual_space,
)
from riccilint.declarations.tensors import check_distinct_slots, tensor_fact
from riccilint.latex.macros import Macros
from riccilint.lowering.derivatives import operator_name
from riccilint.lowering.usage import usage_of
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Derivative, Sum, Symbol
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import free_indices
from tensorideals.setting import Identity, OperatorKind, Role, Setting

_DEFINES = (":=", r"\coloneqq", r"\equiv")


def parse_equation(text: str, scope: Scope, macros: Macros) -> list[Fact]:
    statement = read_statement(text, scope, macros)
    sides = statement.sides
    if len(sides) < 2 or not all(side.terms for side in sides):
        raise DeclarationError("an equation needs two sides")
    derivatives = _undeclared_derivatives(sides, scope)
    scope = scope.with_facts(derivatives)
    if statement.relations[0] in _DEFINES and len(sides) == 2:
        return [*derivatives, *_definition(sides[0], sides[1], scope)]
    if set(statement.relations) != {"="}:
        raise DeclarationError("an identity is written with `=`, and a definition with one `:=`")
    return [*derivatives, *(_identity(sides[0], side, scope) for side in sides[1:])]


def parse_assumption(text: str, scope: Scope, macros: Macros) -> list[Fact]:
    statement = read_statement(text, scope, macros, keeps_components=True)
    if statement.relations != ("=",) or not all(side.terms for side in statement.sides):
        raise DeclarationError("`assume` takes one equation, as in `assume u_a u^a = -1`")
    left, right = statement.sides
    setting = equation_lowering((left, right), scope, usual_space(scope)).setting
    subject = tensor_fact(_subjects(left, right, setting)[0], scope)
    sides = statement.sides
    implied: list[Fact] = [*_undeclared_derivatives(sides, scope), *_undeclared_parts(sides, scope)]
    _difference(left, right, scope.with_facts([*implied, subject]))
    letters = letter_families(sides, scope)
    return [*implied, replace(subject, condition=(left, right), assumed=True, letters=letters)]


def _difference(left: Sum, right: Sum, scope: Scope) -> Polynomial:
    lowering = equation_lowering((left, right), scope, usual_space(scope))
    polynomial = difference(lowering, left, right)
    if len({frozenset(index.name for index in free_indices(term)) for term in polynomial}) > 1:
        raise DeclarationError("the terms of this equation differ in their free indices")
    return polynomial


def _undeclared_parts(sides: tuple[Sum, ...], scope: Scope) -> list[TensorFact]:
    """What stands in a declared equation is a commuting tensor too."""
    symbols = (node for side in sides for node in walk(side) if isinstance(node, Symbol))
    return [
        tensor_fact(symbol, scope)
        for symbol in symbols
        if symbol.indices and not scope.tensor(symbol.name, len(symbol.indices))
    ]


def _identity(left: Sum, right: Sum, scope: Scope) -> TensorFact:
    lowering = equation_lowering((left, right), scope, usual_space(scope))
    subject, *others = _subjects(left, right, lowering.setting)
    if others:
        raise DeclarationError(
            f"an identity may hold one tensor only, and this has `{subject.name}` and "
            f"`{others[0].name}`; define one with `:=`, or write `assume` before the equation"
        )
    fact = tensor_fact(subject, scope)
    polynomial = _difference(left, right, scope.with_facts([fact]))
    for term in polynomial:
        if (
            sum((part.name, len(part.indices)) == (fact.name, fact.rank) for part in term.factors)
            != 1
        ):
            raise DeclarationError(
                f"an identity must be linear in `{fact.name}`; for any other equation, write "
                "`assume` before it"
            )
    if (identity := _slot_identity(polynomial)) is not None:
        if not identity:
            raise DeclarationError("this identity holds for every tensor, so it says nothing")
        return replace(fact, identities=(identity,))
    return replace(fact, condition=(left, right), letters=letter_families((left, right), scope))


def _subjects(left: Sum, right: Sum, setting: Setting) -> list[Symbol]:
    """The tensors that an equation speaks of, each once."""
    symbols = [node for side in (left, right) for node in walk(side) if isinstance(node, Symbol)]
    indexed = [symbol for symbol in symbols if symbol.indices]
    plain = [symbol for symbol in indexed if _role(symbol, setting) is Role.PLAIN]
    differentiated = [
        node.operand
        for side in (left, right)
        for node in walk(side)
        if isinstance(node, Derivative) and isinstance(node.operand, Symbol)
    ]
    scalars = [symbol for symbol in symbols if setting.tensor(symbol.name, 0)]
    subjects: dict[tuple[str, int], Symbol] = {}
    for symbol in plain or differentiated or indexed or scalars:
        subjects.setdefault((symbol.name, len(symbol.indices)), symbol)
    if not subjects:
        raise DeclarationError("this equation holds no tensor")
    return list(subjects.values())


def _role(symbol: Symbol, setting: Setting) -> Role:
    tensor = setting.tensor(symbol.name, len(symbol.indices))
    if tensor and tensor.rank == 2:
        metric = setting.family(tensor.family).spinor_metric
        if metric and metric.name == tensor.name:
            return Role.METRIC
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
    lowering = equation_lowering((left, right), scope, usual_space(scope))
    value = lowering.whole_sum(right)
    if not value.polynomial:
        raise DeclarationError(f"this makes `{head.name}` vanish")
    slots = {index.name for index in head.indices}
    if value.free != slots:
        raise DeclarationError(
            f"the left side has {_listed(slots)}, but the right side has {_listed(value.free)}"
        )
    letters = letter_families((left, right), scope)
    fact = replace(tensor_fact(head, scope), definition=(head, right), letters=letters)
    return [*_undeclared_parts((right,), scope), fact]


def _reached(total: Sum, scope: Scope) -> set[tuple[str, int]]:
    reached: set[tuple[str, int]] = set()
    pending = [total]
    while pending:
        for key in usage_of([pending.pop()]).tensors - reached:
            reached.add(key)
            if (tensor := scope.tensors.get(key)) and tensor.definition:
                pending.append(tensor.definition[1])
    return reached


def _undeclared_derivatives(sides: tuple[Sum, ...], scope: Scope) -> list[OperatorFact]:
    """One that stands in a declared equation is a derivative, and nothing more is assumed."""
    setting = plain_vocabulary(scope, usual_space(scope)).setting
    nodes = (node for side in sides for node in walk(side) if isinstance(node, Derivative))
    names = dict.fromkeys(operator_name(node, setting) for node in nodes if node.index)
    if any("/" in name for name in names):
        raise DeclarationError("a derivative in a declaration must be by the coordinates")
    return [
        OperatorFact(name, OperatorKind.GENERAL) for name in names if not setting.operator(name)
    ]


def _listed(names: frozenset[str] | set[str]) -> str:
    return f"the free indices {', '.join(sorted(names))}" if names else "no free index"
