"""Whether two sides agree on a metric, in each way that they can be read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.lowering.exact.model import Choice
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import is_numeric
from riccilint.verdicts import Background, Written
from riccilint.verification.components import notes
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.metric import Metric, metric_of
from riccilint.verification.components.sides import Sides
from tensorideals.budget import Budget, LimitError
from tensorideals.components import Decision, Outcome, UndecidedError
from tensorideals.expressions import Index, Polynomial
from tensorideals.polynomials import free_indices, substitute

MAX_OTHER_READINGS = 5
WITH_DEFINITIONS = Choice(
    "symbols are free", "symbols have the values that the text gave them last"
)


class Step(NamedTuple):
    """Two sides of one statement, by their numbers. `cited` equations give symbols values."""

    written: Written
    left: int
    right: int
    background: Background
    scope: Scope
    cited: tuple[Written, ...] = ()


class Comparison:
    """In one reading. Without a `decision`, `obstacle` says what stood in the way."""

    def __init__(self, step: Step, others: frozenset[Choice], budget: Budget) -> None:
        """Raises UnreadableError if the metric cannot be read, or the sides not be found."""
        self.step, self.budget, self.choices = step, budget, Choices(others)
        background, scope = step.background, step.scope
        more = step.cited + background.definitions * (WITH_DEFINITIONS in others)
        self.metric: Metric = metric_of(background.element, scope, more)
        self.metric.chart(budget)
        lexicon = self.metric.lexicon
        statements = notes.statements_of(step.written, scope, lexicon)
        if not statements or max(step.left, step.right) >= len(statements[0].sides):
            raise UnreadableError("it is not clear where its sides end")
        self.statement = statements[0]
        self.sums = (self.statement.sides[step.left], self.statement.sides[step.right])
        definitions = [
            it
            for each in more
            for it in notes.definitions_in(notes.statements_of(each, scope, lexicon))
            if each in step.cited or not _is_number(it.values[-1])
        ]
        self.sides = Sides(
            self.statement,
            self.sums,
            self.metric,
            background,
            scope,
            definitions,
            self.choices,
            budget,
        )
        self.decision, self.obstacle = Decision(Outcome.UNDECIDED), ""
        try:
            self.polynomials = self.scaled({})
            self.decision = self.compare(*self.polynomials)
            self.obstacle = self.decision.reason
        except (UnreadableError, UndecidedError) as error:
            self.obstacle = str(error)

    @property
    def holds(self) -> bool:
        """Under roots, where what is written without a minus sign is positive."""
        where = self.decision.holds_where
        is_usual = bool(where) and not any(it.is_Mul and it.args[0] == -1 for it in where)
        return self.decision.outcome is Outcome.ZERO or is_usual

    @property
    def differs(self) -> bool:
        return self.decision.outcome is Outcome.NONZERO

    @property
    def is_of_metric(self) -> bool:
        return any(map(self.sides.is_of_metric, self.statement.sides))

    def scaled(self, terms: Mapping[int, Fraction]) -> tuple[Polynomial, Polynomial]:
        """Both sides, with these terms multiplied by numbers."""
        self.sides.scalars.scaled = terms
        try:
            return self.sides.polynomial(self.sums[0]), self.sides.polynomial(self.sums[1])
        finally:
            self.sides.scalars.scaled = {}

    def compare(self, left: Polynomial, right: Polynomial) -> Decision:
        return self.sides.chart.compare(left, right, self.sides.bindings, self.budget)

    def ratio(self, left: Polynomial, right: Polynomial) -> Fraction | None:
        return self.sides.chart.ratio(left, right, self.sides.bindings, self.budget)

    @cached_property
    def values(self) -> tuple[Expr, Expr] | None:
        """Those of both sides, in the first component in which they differ."""
        places = dict(self.decision.component)
        with suppress(LimitError, UndecidedError):
            left, right = (
                self.sides.chart.value(_at(side, places), self.sides.bindings, self.budget)
                for side in self.polynomials
            )
            return left, right
        return None


def readings(step: Step, budget: Budget) -> Iterator[Comparison]:
    """The usual one first."""
    usual = Comparison(step, frozenset(), budget)
    yield usual
    others: list[Sequence[Choice]] = [[it] for it in list(usual.choices.met)[:MAX_OTHER_READINGS]]
    if step.background.definitions:
        others += [[WITH_DEFINITIONS], *([WITH_DEFINITIONS, *it] for it in others[:2])]
    for choices in others:
        with suppress(UnreadableError):
            yield Comparison(step, frozenset(choices), budget)


def in_text(step: Step, text: str) -> Step:
    return step._replace(written=step.written._replace(text=text))


def _at(side: Polynomial, places: Mapping[str, int]) -> Polynomial:
    free = free_indices(side[0]) if side else ()
    fixed = {it.name: Index(str(places[it.name]), it.up, fixed=True) for it in free}
    return substitute(side, fixed) if fixed else side


def _is_number(total: typed.Sum) -> bool:
    return all(is_numeric(factor) for term in total.terms for factor in term.factors)
