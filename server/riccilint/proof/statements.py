"""The algebra of one statement: which sides are equal, and which terms are related."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations

from riccilint.latex.syntax.statements import is_equality
from riccilint.lowering.keys import product_key
from riccilint.lowering.operators import is_of_high_order
from riccilint.lowering.terms import Lowering
from riccilint.lowering.values import Mark
from riccilint.proof.context import Context
from riccilint.proof.linear_relations import LinearRelations, Vector, linear_relations_of
from riccilint.proof.merges import Merge, notable_merges
from riccilint.proof.summands import Summand, summands_of
from riccilint.semantics import typed
from riccilint.semantics.traversal import walk
from tensorideals.setting import OperatorKind

_MAX_SIDES_COMPARED_IN_PAIRS = 30


@dataclass(frozen=True, eq=False)
class Unit:
    """A sum that is studied on its own: a side, or one that lies too deep to be opened with it.

    `doubt` says why its author may mean the `merges`, or is empty.
    """

    statement: typed.Statement
    side: int
    total: typed.Sum
    summands: Sequence[Summand]
    merges: Sequence[Merge] = ()
    doubt: str = ""
    is_sealed: bool = False  # Its summands were read by the context's `sealed` lowering.

    @property
    def is_side(self) -> bool:
        return self.total is self.statement.sides[self.side]


@dataclass(frozen=True, eq=False)
class Step:
    """The equation between side `side` and the next. `members` are its summands with their signs.

    They and `remainder` count in `summands`, which are those of the whole statement.
    """

    statement: typed.Statement
    side: int
    summands: Sequence[Summand]
    relations: LinearRelations
    members: Sequence[tuple[int, int]]
    remainder: Vector

    @property
    def sides(self) -> tuple[typed.Sum, ...]:
        return self.statement.sides[self.side : self.side + 2]

    @property
    def holds(self) -> bool:
        return not self.remainder

    @property
    def is_exact_equation(self) -> bool:
        return self.statement.relations[self.side] in ("=", r"\equiv")


@dataclass(frozen=True, eq=False)
class StatementStudy:
    """`settled` are the sides that an identity ties to another: they are as their author wants."""

    statement: typed.Statement
    units: Sequence[Unit]
    steps: Sequence[Step]
    settled: frozenset[int]
    limit: str | None


def study_statement(statement: typed.Statement, context: Context) -> StatementStudy:
    kinds = (operator.kind for operator in context.lowering.setting.operators)
    is_curved = OperatorKind.LEVI_CIVITA in kinds
    if is_of_high_order(statement, is_curved):
        return StatementStudy(statement, (), (), frozenset(), None)
    study = _study(statement, context.lowering)
    if not any(
        Mark.UNCLEAR_SLOTS in summand.marks for unit in study.units for summand in unit.summands
    ):
        return study
    # Stacked indices may be meant upper first or upper last. Only what holds both ways is said.
    other = _study(statement, context.with_upper_indices_last().lowering)
    agreed = {id(unit.total): unit.merges for unit in other.units}
    units = [
        replace(
            unit, merges=[each for each in unit.merges if each in agreed.get(id(unit.total), ())]
        )
        for unit in study.units
    ]
    steps = [
        second if second.holds else first
        for first, second in zip(study.steps, other.steps, strict=True)
    ]
    return StatementStudy(statement, units, steps, study.settled | other.settled, study.limit)


def _study(statement: typed.Statement, lowering: Lowering) -> StatementStudy:
    by_side = [summands_of(side, lowering) for side in statement.sides]
    summands = [summand for side in by_side for summand in side]
    starts = [0, *accumulate(len(side) for side in by_side)]
    relations = linear_relations_of(summands, lowering)

    def step(left: int, right: int) -> Step:
        members = [(at, 1) for at in range(starts[left], starts[left + 1])]
        members += [(at, -1) for at in range(starts[right], starts[right + 1])]
        remainder = _without_unread_pairs(relations.total(members), summands)
        return Step(statement, left, summands, relations, members, remainder)

    equal = [at for at, relation in enumerate(statement.relations) if is_equality(relation)]
    steps = [step(at, at + 1) for at in equal if by_side[at] and by_side[at + 1]]
    settled = {at for each in steps if each.holds for at in (each.side, each.side + 1)}
    if relations.dependent and len(by_side) <= _MAX_SIDES_COMPARED_IN_PAIRS:
        for left, right in combinations(range(len(by_side)), 2):
            if by_side[left] and by_side[right] and step(left, right).holds:
                settled |= {left, right}
    units = []
    for at, side in enumerate(statement.sides):
        merges = []
        if at not in settled:
            own = _within(relations, starts[at], starts[at + 1])
            merges = notable_merges(by_side[at], own or linear_relations_of(by_side[at], lowering))
        units.append(Unit(statement, at, side, by_side[at], merges))
        if at not in settled:
            units += _inner_units(units[-1], lowering)
    return StatementStudy(statement, units, steps, frozenset(settled), relations.limit)


def _without_unread_pairs(remainder: Vector, summands: Sequence[Summand]) -> Vector:
    """A term that was not read still cancels its copy on the other side."""
    unread = {
        at: product_key(summands[at].whole.factors) for at in remainder if not summands[at].value
    }
    balance: Counter[str] = Counter()
    for at, key in unread.items():
        balance[key] += summands[at].whole.sign * (1 if remainder[at] == 1 else -1)
    return {at: value for at, value in remainder.items() if at not in unread or balance[unread[at]]}


def _within(relations: LinearRelations, start: int, end: int) -> LinearRelations | None:
    """The relations among some summands, unless they are given through summands before them."""
    dependent = {at: parts for at, parts in relations.dependent.items() if start <= at < end}
    if any(other < start for parts in dependent.values() for other in parts):
        return None
    return LinearRelations(
        {
            at - start: {other - start: value for other, value in parts.items()}
            for at, parts in dependent.items()
        },
        frozenset(at - start for at in relations.dimensional if start <= at < end),
    )


def _inner_units(side: Unit, lowering: Lowering) -> Iterator[Unit]:
    done: set[int] = set()
    unit: Unit | None = side
    for total in walk(side.total):
        if unit:
            # No symbol leaves an integral, so couplings are compared in its bracket alone.
            done.update(
                id(place.total)
                for summand in unit.summands
                for place in (summand.path if unit.merges or not _is_integral(summand) else ())
            )
            done.add(id(unit.total))
            # What lies in a term that is reported needs no remark of its own.
            done.update(
                id(node)
                for merge in unit.merges
                for factor in unit.summands[merge.summand].term.factors
                for node in walk(factor)
            )
            unit = None
        if not isinstance(total, typed.Sum) or id(total) in done or not _has_tensors(total):
            continue
        summands = summands_of(total, lowering)
        if any(summand.has_tensor for summand in summands):
            merges = notable_merges(summands, linear_relations_of(summands, lowering))
            unit = Unit(side.statement, side.side, total, summands, merges)
            yield unit


def _is_integral(summand: Summand) -> bool:
    return any(isinstance(node, typed.Integral) for node in summand.whole.factors)


def _has_tensors(total: typed.Sum) -> bool:
    return any(not isinstance(node, typed.Number) for term in total.terms for node in term.factors)
