"""Finds the few equations and sums of a formula that are worth comparing with the textbook."""

from collections.abc import Iterator
from contextlib import suppress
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
# Every textbook formula is written with so many indices, and none with a component value.
_FEWEST_INDICES = 3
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
    draft, scope = snapshot.reading.draft, snapshot.scope
    balances = balances_of(draft)
    unfit = {letter for balance in balances for letter in balance.unfit}
    for sides, monomials in _opened(draft, scope) if balances else ():
        if casts_of(monomials, scope, len(sides) == 1) or (
            unfit
            and casts_of([_with_labels(it, unfit) for it in monomials], scope, len(sides) == 1)
        ):
            return candidates_in(snapshot.tree, scope)
    return []


def candidates_in(tree: typed.Tree, scope: Scope) -> list[Candidate]:
    found = []
    for sides, monomials in _opened(tree, scope):
        if casts := casts_of(monomials, scope, len(sides) == 1):
            around = (it.span for it in tree.statements if sides[0].span.start < it.span.end)
            span = next(around, sides[0].span)
            found.append(Candidate(span, sides, monomials, casts, scope.notation.weights_brackets))
    return found


def _with_labels(monomial: Monomial, letters: set[str]) -> Monomial:
    """As it reads if these letters, which do not fit as indices, are parts of names."""
    atoms, scalars = [], list(monomial.scalars)
    for atom in monomial.atoms:
        label = "".join(it.name for it in atom.indices if it.name in letters)
        name = f"{atom.name}_{{{label}}}" if label else atom.name
        indices = tuple(it for it in atom.indices if it.name not in letters)
        if indices or atom.derivatives:
            atoms.append(atom._replace(name=name, indices=indices))
        else:
            scalars.append((name, 1))
    return monomial._replace(atoms=tuple(atoms), scalars=tuple(scalars))


def _opened(
    tree: typed.Tree, scope: Scope
) -> Iterator[tuple[tuple[typed.Sum, ...], list[Monomial]]]:
    known: dict[int, list[Monomial] | None] = {}
    for sides in _compared(tree):
        parts = []
        for side in sides:
            if id(side) not in known:
                known[id(side)] = None
                with suppress(UnfamiliarError):
                    known[id(side)] = expanded(side, scope.notation.weights_brackets)
            if (part := known[id(side)]) is None:
                break
            parts.append(part)
        else:
            if sum(map(len, parts)) > 1:
                yield sides, difference(*parts)


def _compared(tree: typed.Tree) -> Iterator[tuple[typed.Sum, ...]]:
    for statement in tree.statements:
        yield from _equated_sides(statement) if statement.relations else ()
    sums = (it.total for balance in balances_of(tree) for it in balance.sums)
    yield from ((it,) for it in sums if len(it.terms) > 2 and _size(it) in _sizes_of_sums())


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
    """Bare vectors do not count: no textbook formula is made of them alone."""
    count = 0
    for term in total.terms:
        for factor in term.factors:
            node: typed.Node | None = factor
            while isinstance(node, typed.Derivative):
                count, node = count + 1, node.operand
            if isinstance(node, typed.Symbol | typed.Opaque):
                if len(node.indices) > 1 or node is not factor:
                    for index in node.indices:
                        count += _MOST_INDICES + 1 if index.fixed else 1
            elif isinstance(node, typed.Group):
                count += _index_count(node.content)
            elif isinstance(node, typed.Quotient):
                count += _index_count(node.numerator)
    return count
