"""Finds the few equations and sums of a formula that are worth comparing with the textbook."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.vocabulary import EQUALITIES
from riccilint.latex.tokens import Span
from riccilint.semantics import typed
from riccilint.semantics.balance import balances_of
from riccilint.snapshot import Snapshot
from riccilint.textbook.casting import Cast, casts_of
from riccilint.textbook.catalogue import difference, entries
from riccilint.textbook.expansion import expanded
from riccilint.textbook.monomials import Monomial, UnfamiliarError

_LONGEST_CHAIN = 8
# Every textbook formula is written with at least so many indices, and at most so many.
_FEWEST_INDICES = 4
_MOST_INDICES = 60


@dataclass(frozen=True, eq=False)
class Candidate:
    """Two `sides` of a chain of equations, or one sum wherever it stands.

    `span` is that of the whole statement.
    """

    span: Span
    sides: tuple[typed.Sum, ...]
    monomials: list[Monomial]
    casts: list[Cast]
    is_weighted: bool

    def is_whole_side(self, term: typed.Term) -> bool:
        return any(len(it.terms) == 1 and it.terms[0].span == term.span for it in self.sides)

    def with_other_weights(self) -> Iterator[list[Monomial]]:
        if any(it.brackets for each in self.monomials for atom in each.atoms for it in atom.slots):
            yield difference(*(expanded(side, not self.is_weighted) for side in self.sides))


def candidates(snapshot: Snapshot) -> list[Candidate]:
    """Most formulas are ruled out by their draft, and never need the roles of their letters."""
    draft = snapshot.reading.draft
    balances = balances_of(draft)
    if not balances or not _compared(draft):
        return []
    if not any(balance.is_in_question for balance in balances):
        found = candidates_in(draft, snapshot.scope)
        if not found or snapshot.tree is draft:
            return found
    return candidates_in(snapshot.tree, snapshot.scope)


def candidates_in(tree: typed.Tree, scope: Scope) -> list[Candidate]:
    is_weighted = scope.notation.weights_brackets
    found = []
    for sides in _compared(tree):
        try:
            monomials = difference(*(expanded(side, is_weighted) for side in sides))
        except UnfamiliarError:
            continue
        if len(monomials) > 1 and (casts := casts_of(monomials, scope, len(sides) == 1)):
            around = (it.span for it in tree.statements if sides[0].span.start < it.span.end)
            found.append(
                Candidate(next(around, sides[0].span), sides, monomials, casts, is_weighted)
            )
    return found


def _compared(tree: typed.Tree) -> list[tuple[typed.Sum, ...]]:
    found: list[tuple[typed.Sum, ...]] | None = tree.memo.get("textbook")
    if found is None:
        found = tree.memo["textbook"] = [
            sides for each in tree.statements if each.relations for sides in _equated_sides(each)
        ]
        sums = (it.total for balance in balances_of(tree) for it in balance.sums)
        found += [(it,) for it in sums if len(it.terms) > 2 and _size(it) in _sizes_of_sums()]
    return found


def _size(total: typed.Sum) -> tuple[int, int]:
    return len(total.terms), _index_count(total)


@cache
def _sizes_of_sums() -> set[tuple[int, int]]:
    forms = (form for entry in entries() if entry.is_sum for form in entry.equations)
    return {(len(it), sum(len(atom.slots) for each in it for atom in each.atoms)) for it in forms}


def _equated_sides(statement: typed.Statement) -> Iterator[tuple[typed.Sum, ...]]:
    """Each side with the one before it, and with the first."""
    sides = statement.sides[:_LONGEST_CHAIN]
    counts = [_index_count(side) for side in sides]
    first = 0
    for at in range(1, len(sides)):
        if statement.relations[at - 1] not in EQUALITIES:
            first = at
            continue
        for other in sorted({first, at - 1}):
            if _FEWEST_INDICES <= counts[other] + counts[at] <= _MOST_INDICES:
                yield sides[other], sides[at]


def _index_count(total: typed.Sum) -> int:
    count = 0
    for term in total.terms:
        for factor in term.factors:
            node: typed.Node | None = factor
            while isinstance(node, typed.Derivative):
                count, node = count + 1, node.operand
            if isinstance(node, typed.Symbol | typed.Opaque):
                count += len(node.indices)
            elif isinstance(node, typed.Group):
                count += _index_count(node.content)
            elif isinstance(node, typed.Quotient):
                count += _index_count(node.numerator)
    return count
