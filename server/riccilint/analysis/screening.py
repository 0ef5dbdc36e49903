"""Tells cheaply that most statements need no algebra, so that the engine is not even loaded."""

from riccilint.declarations.calculus import rules_of
from riccilint.semantics.likeness import LONG_SUM, has_like_terms
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Derivative, Integral, Statement, Symbol
from riccilint.snapshot import Snapshot


def worth_studying(snapshot: Snapshot) -> list[Statement]:
    """Most formulas are ruled out by their draft, and never need the roles of their letters.

    A marked equation gets a verdict instead.
    """
    drafts = snapshot.reading.draft.statements
    likely = {it.span.start for it in drafts if _may_be_related(it, snapshot)}
    if not likely:
        return []
    return [
        statement
        for statement in snapshot.tree.statements
        if not snapshot.must_verify(statement)
        and (
            (statement.span.start in likely and _is_long(statement))
            or _may_be_related(statement, snapshot)
        )
    ]


def may_hold_divergence(statement: Statement, snapshot: Snapshot) -> bool:
    factors = (it for side in statement.sides for term in side.terms for it in term.factors)
    return rules_of(snapshot.scope).by_parts and any(isinstance(it, Integral) for it in factors)


def _is_long(statement: Statement) -> bool:
    return any(len(side.terms) >= LONG_SUM for side in statement.sides)


def _may_be_related(statement: Statement, snapshot: Snapshot) -> bool:
    scope = snapshot.scope
    if may_hold_divergence(statement, snapshot):
        return True
    if (scope.tensors or scope.operators) and _uses_declarations(statement, snapshot):
        return True
    return len(statement.sides) <= 2 and any(map(has_like_terms, statement.sides))


def _uses_declarations(statement: Statement, snapshot: Snapshot) -> bool:
    tensors, operators = snapshot.scope.tensors, snapshot.scope.operators
    for node in (node for side in statement.sides for node in walk(side)):
        if isinstance(node, Symbol):
            if (node.name, len(node.indices)) in tensors:
                return True
        elif operators and isinstance(node, Derivative):
            return True
    return False
