"""A metric in coordinates, and the questions that can be asked of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from threading import RLock
from typing import Any

import sympy
from sympy import Expr

from tensorideals.budget import Budget, LimitError
from tensorideals.components.bindings import Bindings, Vocabulary
from tensorideals.components.branches import Branch
from tensorideals.components.curvature import Geometry, Rows
from tensorideals.components.decisions import decided, ratio_of
from tensorideals.components.normalizing import as_expression, variable
from tensorideals.components.outcomes import Decision, MetricError, Outcome, UndecidedError
from tensorideals.components.printing import Printer, first_of_its_orbit
from tensorideals.components.questions import Case, Question, Side
from tensorideals.components.regions import Region, check_shape, regions_of
from tensorideals.components.sampling import Sampler
from tensorideals.components.tables import Position, Table
from tensorideals.expressions import Factor, Index, Term

_KEPT_CHARTS = 16
_NO_BINDINGS = Bindings()

_charts: "dict[tuple[tuple[Expr, ...], Rows, tuple[Expr, ...]], Chart]" = {}


def chart_of(
    coordinates: Sequence[Expr],
    metric: sympy.MatrixBase | Sequence[Sequence[Expr]],
    positive: Sequence[Expr] = (),
    budget: Budget | None = None,
) -> "Chart":
    """The chart, with all that was worked out for it before. Raises `MetricError`.

    `positive` lists expressions that are known to be positive, such as r and sin(theta).
    """
    entries = metric.tolist() if isinstance(metric, sympy.MatrixBase) else metric
    rows = tuple(tuple(map(as_expression, row)) for row in entries)
    key = (tuple(coordinates), rows, tuple(map(as_expression, positive)))
    chart = _charts.pop(key, None) or Chart(*key, budget or Budget())
    _charts[key] = chart
    for old in list(_charts)[:-_KEPT_CHARTS]:
        _charts.pop(old, None)
    return chart


class Chart:
    """Get one from `chart_of`.

    Past its budget each method raises `LimitError`. Those that give values raise `UndecidedError`
    where `compare` would say that it cannot decide. A position holds places of coordinates.
    """

    def __init__(
        self, coordinates: tuple[Expr, ...], rows: Rows, positive: Sequence[Expr], budget: Budget
    ) -> None:
        check_shape(coordinates, rows)
        self.coordinates = coordinates
        self._lock = RLock()
        whole = Branch({}, {})
        variables = [variable(each) for each in coordinates]
        self._sampler = Sampler(variables, whole.originals)
        self._printer = Printer(variables, whole.originals, self._sampler)
        self._determinants: dict[Rows, Expr] = {}
        try:
            self._regions = regions_of(whole, coordinates, rows, positive, self._sampler, budget)
        except RecursionError:
            raise MetricError("the metric is nested too deeply") from None

    @property
    def region(self) -> tuple[Expr, ...]:
        """Values are those where these are positive. Only roots and absolute values bring any."""
        return self._regions[0].branch.positives()

    def compare(
        self,
        left: Side,
        right: Side = (),
        bindings: Bindings = _NO_BINDINGS,
        budget: Budget | None = None,
    ) -> Decision:
        """Whether `left - right` vanishes. Each is a tensor polynomial or a SymPy expression."""
        try:
            with self._working(budget) as budget:
                question, cases = self._posed([left, right], bindings, budget)
                return decided(question, cases, self._sampler, budget)
        except UndecidedError as error:
            return Decision(Outcome.UNDECIDED, str(error))

    def ratio(
        self,
        left: Side,
        right: Side,
        bindings: Bindings = _NO_BINDINGS,
        budget: Budget | None = None,
    ) -> Fraction | None:
        """The number by which `right` must be multiplied to give `left`, if neither is zero."""
        try:
            with self._working(budget) as budget:
                question, cases = self._posed([left, right], bindings, budget)
                return ratio_of(question, cases, self._sampler, budget)
        except UndecidedError:
            return None

    def value(
        self, scalar: Side, bindings: Bindings = _NO_BINDINGS, budget: Budget | None = None
    ) -> Expr:
        """A side with no free index, in factored form."""
        with self._working(budget) as budget:
            question, (case, *_) = self._posed([scalar], bindings, budget)
            if question.free:
                raise UndecidedError(f"the index {question.free[0].name} is free")
            return self._values(question, case, budget).get((), sympy.S.Zero)

    def components(
        self, factor: Factor, bindings: Bindings = _NO_BINDINGS, budget: Budget | None = None
    ) -> dict[Position, Expr]:
        """By the values of its free indices, without zeros and those that follow by symmetry."""
        with self._working(budget) as budget:
            question, (case, *_) = self._posed([(Term(Fraction(1), (factor,)),)], bindings, budget)
            return self._values(question, case, budget, factor)

    def metric(self, up: bool = False, budget: Budget | None = None) -> dict[Position, Expr]:
        """The `components` of the metric, or with `up` of its inverse."""
        name = self._vocabulary(_NO_BINDINGS).survey.metric(_NO_BINDINGS.family).name
        return self._named(name, (up, up), _NO_BINDINGS, budget)

    def christoffel(self, budget: Budget | None = None) -> dict[Position, Expr]:
        """Its `components`, with the first index up."""
        name = self._vocabulary(_NO_BINDINGS).connection.christoffel
        return self._named(name, (True, False, False), _NO_BINDINGS, budget)

    def riemann(
        self, bindings: Bindings = _NO_BINDINGS, budget: Budget | None = None
    ) -> dict[Position, Expr]:
        """Its `components` in the setting's sign, with the first index up."""
        name = self._vocabulary(bindings).connection.curvature
        return self._named(name, (True, False, False, False), bindings, budget)

    def determinant(self, budget: Budget | None = None) -> Expr:
        with self._working(budget) as budget:
            return self._determinant(self._regions[0], budget)

    @contextmanager
    def _working(self, budget: Budget | None) -> Iterator[Budget]:
        # The caches hold the budget of the question at hand, so questions take turns.
        with self._lock:
            try:
                yield budget or Budget()
            except ZeroDivisionError:
                raise UndecidedError("it divides by zero") from None
            except RecursionError:
                raise LimitError("an expression is nested too deeply") from None

    def _vocabulary(self, bindings: Bindings) -> Vocabulary:
        return Vocabulary(bindings, [each.name for each in self.coordinates])

    def _posed(
        self, sides: Sequence[Side], bindings: Bindings, budget: Budget
    ) -> tuple[Question, list[Case]]:
        budget.spend(50)
        sides = [side if isinstance(side, tuple) else as_expression(side) for side in sides]
        question = Question(sides, self._vocabulary(bindings))
        cases = question.cases(self._regions, lambda it: self._determinant(it, budget), budget)
        return question, cases

    def _determinant(self, region: Region, budget: Budget) -> Expr:
        if region.rows not in self._determinants:
            values = self._printer.values(region.rows, (), lambda it: {(): it.determinant}, budget)
            self._determinants[region.rows] = values[()]
        return self._determinants[region.rows]

    def _named(
        self, name: str, heights: Sequence[bool], bindings: Bindings, budget: Budget | None
    ) -> dict[Position, Expr]:
        indices = [Index(f"#{slot}", up, bindings.family) for slot, up in enumerate(heights)]
        return self.components(Factor(name, tuple(indices)), bindings, budget)

    def _values(
        self, question: Question, case: Case, budget: Budget, factor: Factor | None = None
    ) -> dict[Position, Expr]:
        def table_in(geometry: Geometry[Any]) -> Table[Any]:
            return question.tables(case, geometry)[0]

        is_listed = first_of_its_orbit(factor, question.vocabulary, budget) if factor else None
        others = list(case.expressions())
        return self._printer.values(case.rows, others, table_in, budget, is_listed)
