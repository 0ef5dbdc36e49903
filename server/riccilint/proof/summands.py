"""The terms of a sum, with brackets opened wherever a term can still be edited in place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from riccilint.lowering.operators import is_operator
from riccilint.lowering.terms import Lowering
from riccilint.lowering.usage import Usage, usage_of
from riccilint.lowering.values import IndexSlipError, Mark, UnreadableError, Value
from riccilint.semantics import typed
from riccilint.semantics.customs import COEFFICIENTS
from riccilint.semantics.traversal import exposed, walk
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.polynomials import scale, slots_of
from tensorideals.scalars import Scalar

_ONE = Fraction(1)


class Place(NamedTuple):
    """A term in its sum."""

    total: typed.Sum
    position: int

    @property
    def term(self) -> typed.Term:
        return self.total.terms[self.position]


@dataclass(eq=False)
class Summand:
    """In `A (B + C)` the summands are `A (B)` and `A (C)`: that is `whole`.

    `path` leads from the outermost term to the innermost. Without a `value`, `reason` says why.
    """

    path: tuple[Place, ...]
    whole: typed.Term
    value: Value | None
    reason: str = ""
    under_derivative: bool = False
    is_malformed: bool = False

    def __post_init__(self) -> None:
        self.term = self.path[-1].term
        self.polynomial = self.value.polynomial if self.value else ()
        self.marks = self.value.marks if self.value else Mark.OPAQUE
        self.weight = self.polynomial[0].coefficient if self.polynomial else _ONE

    @cached_property
    def dummies(self) -> list[tuple[str, bool]]:
        """The written dummy pairs, each with whether it stands at one height."""
        pairs = []
        for term in self.polynomial:
            heights: dict[str, bool] = {}
            for factor in term.factors:
                for name, up, _, fixed in slots_of(factor):
                    if name in heights and not fixed and name[0] != "#":
                        pairs.append((name, heights[name] == up))
                    heights[name] = up
        return pairs

    @cached_property
    def body(self) -> Polynomial:
        """Without its weight, so that the engine meets symbols only where it must."""
        if len(self.polynomial) == 1:
            return (Term(_ONE, self.polynomial[0].factors),)
        return scale(self.polynomial, 1 / self.weight)

    @cached_property
    def spelling(self) -> frozenset[tuple[Scalar | int, tuple[Factor, ...]]]:
        """Equal for summands that differ only in their weights and in the order of factors."""
        if len(self.polynomial) == 1:
            return frozenset({(1, tuple(sorted(self.polynomial[0].factors)))})
        return frozenset((term.coefficient, tuple(sorted(term.factors))) for term in self.body)

    def weighs_as(self, other: "Summand") -> bool:
        """Whether the two have the same coefficient, but for its sign."""
        return self.weight in (other.weight, -other.weight)

    @property
    def has_tensor(self) -> bool:
        if not self.polynomial:
            return Mark.DECLARED in self.marks and Mark.ZERO_FACTOR not in self.marks
        if Mark.DECLARED in self.marks:
            return any(term.factors for term in self.polynomial)
        return Mark.UNDECLARED in self.marks and any(
            factor.indices or factor.derivatives
            for term in self.polynomial
            for factor in term.factors
        )


def summands_of(total: typed.Sum, lowering: Lowering) -> list[Summand]:
    summands = []
    for position, term in enumerate(total.terms):
        place = Place(total, position)
        opened = [
            _leaf((place, *path), whole, under_derivative, lowering)
            for path, whole, under_derivative in _opened(term, lowering)
        ]
        if len(opened) > 1 and not all(summand.value for summand in opened):
            opened = [_leaf((place,), term, False, lowering)]
        summands += opened
    return summands


def usage_of_summands(summands: Iterable[Summand]) -> Usage:
    return usage_of(typed.Sum((summand.whole,), summand.whole.span) for summand in summands)


def why_frozen(term: typed.Term) -> str:
    """Why nothing within a term may be edited, or nothing."""
    return "" if term.frozen == typed.PART_OF_A_FACTOR else term.frozen


def may_be_function_value(term: typed.Term) -> bool:
    """In `f(A_a A^a + m)` the bracket is read as a factor, but may well be an argument."""
    return any(
        isinstance(head, typed.Symbol)
        and isinstance(bracket, typed.Group)
        and not head.indices
        and not head.arguments
        and head.name.partition("_")[0].rstrip("'") not in COEFFICIENTS
        and not exposed(bracket)
        and any(isinstance(node, typed.Symbol) and node.indices for node in walk(bracket))
        for head, bracket in pairwise(term.factors)
    )


def mix_heights(summands: Sequence[Summand]) -> bool:
    """Beside staggered pairs, one at a single height is a component or carries a metric's sign."""
    return len({is_level for summand in summands for _, is_level in summand.dummies}) > 1


_Opened = tuple[tuple[Place, ...], typed.Term, bool]


def _leaf(
    path: tuple[Place, ...], whole: typed.Term, under_derivative: bool, lowering: Lowering
) -> Summand:
    try:
        return Summand(path, whole, lowering.whole_term(whole), "", under_derivative)
    except UnreadableError as error:
        return Summand(
            path, whole, None, str(error), is_malformed=isinstance(error, IndexSlipError)
        )


def _opened(term: typed.Term, lowering: Lowering) -> list[_Opened]:
    """A product of two sums stays closed: no one place in it holds a summand's coefficient."""
    if not lowering.opens_brackets:
        return [((), term, False)]
    holders = [
        (at, total)
        for at, node in enumerate(term.factors)
        if not isinstance(node, typed.Symbol) and (total := _held_sum(node, lowering))
    ]
    if len(holders) != 1 or may_be_function_value(lowering.without_measure(term)):
        return [((), term, False)]
    at, total = holders[0]
    holder = term.factors[at]
    return [
        (
            (Place(total, position), *path),
            replace(
                term,
                factors=(
                    *term.factors[:at],
                    _narrowed(holder, replace(total, terms=(whole,))),
                    *term.factors[at + 1 :],
                ),
            ),
            under_derivative or isinstance(holder, typed.Derivative),
        )
        for position, inner in enumerate(total.terms)
        for path, whole, under_derivative in _opened(inner, lowering)
    ]


def _held_sum(node: typed.Node, lowering: Lowering) -> typed.Sum | None:
    """The sum of tensors in which `node` is linear."""
    if isinstance(node, typed.Derivative):
        return _held_sum(node.operand, lowering) if node.operand and not is_operator(node) else None
    if not isinstance(node, typed.Group | typed.Quotient):
        return None
    total = node.content if isinstance(node, typed.Group) else node.numerator
    if total.schematic or not total.terms:
        return None
    if len(total.terms) == 1:
        nested = any(_held_sum(inner, lowering) for inner in total.terms[0].factors)
        return total if nested else None
    is_scalar = all(lowering.scalar(term.factors) is not None for term in total.terms)
    return None if is_scalar else total


def _narrowed(holder: typed.Node, total: typed.Sum) -> typed.Node:
    if isinstance(holder, typed.Derivative) and holder.operand:
        return replace(holder, operand=_narrowed(holder.operand, total))
    if isinstance(holder, typed.Quotient):
        return replace(holder, numerator=total)
    return typed.Group(total, holder.span)
