"""Looks for a goal among the consequences of the premises, the cheapest way first."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from tensorideals.blocks.allowance import Allowance
from tensorideals.budget import Budget, LimitError
from tensorideals.deduction.elimination import Elimination, split
from tensorideals.deduction.equations import (
    are_algebraic,
    duals,
    is_linear,
    with_conditions,
    with_scalars_as_symbols,
)
from tensorideals.deduction.instances import instances_of
from tensorideals.deduction.linear import (
    ONE,
    at_a_random_point,
    multiples_of_first,
    translated,
    vanish_at_a_point,
    vanishes,
    vanishing_scalar,
    with_zeros,
)
from tensorideals.deduction.premises import Premises
from tensorideals.deduction.span import Span
from tensorideals.expressions import Polynomial
from tensorideals.geometry.dimensions import resolved
from tensorideals.geometry.preparation import Prepared, monomials_of, prepare
from tensorideals.geometry.templates import Monomial
from tensorideals.geometry.work import Work
from tensorideals.geometry.zeros import zeros_for
from tensorideals.relations import Relations, prepared_relations
from tensorideals.scalars import (
    Scalar,
)
from tensorideals.setting import Setting

MAX_SEARCH_STEPS = 1_200_000
MAX_ROUNDS = 6
_STEPS_FOR_ONE_TERM = 250_000
_STEPS_FOR_INSTANCES = 2_000_000


def follows(
    goal: Polynomial, premises: Sequence[Polynomial], setting: Setting, budget: Budget | None = None
) -> bool | None:
    """Whether the goal vanishes wherever the premises do. None if that could not be decided.

    Symbols are generic, so a proof may divide by one. Raises ContradictionError.
    """
    budget = budget or Budget()
    given = Premises(setting)
    for premise in premises:
        given = given.given(premise, budget)
    deduction = Deduction(goal, given, budget)
    return deduction.holds or (False if deduction.is_complete else None)


class Deduction:
    """If the goal does not hold, `is_complete` says that no proof can have been missed.

    `is_exhaustive` says the same of the premises and the functions alone.
    """

    def __init__(self, goal: Polynomial, premises: Premises, budget: Budget) -> None:
        self._budget = budget
        self.holds = self.is_complete = self.is_exhaustive = self.is_dimensional = False
        # Equations among tensors may imply one among scalars, which is then solved.
        while (scalar := self._decide(goal, premises)) is not None:
            solved = premises.given_scalar(scalar)
            if solved.setting == premises.setting:
                raise LimitError("the premises imply an equation among scalars that is not solved")
            premises = solved

    def relations(self, polynomials: Sequence[Polynomial], at_a_point: bool = False) -> Relations:
        """Those that hold by what the search has found. Meant for parts of the goal.

        With `at_a_point`, the symbols get random values, which is quick and only a forecast.
        """
        prepared = self._prepare(self.elimination.of(polynomials))
        return prepared_relations(
            at_a_random_point(prepared) if at_a_point else prepared, self._budget
        )

    def _decide(self, goal: Polynomial, premises: Premises) -> Scalar | None:
        budget = self._budget
        setting, _, implied = split(premises.setting)
        stated = (*premises.equations, *implied)
        self.elimination = Elimination((goal, *stated), premises.setting, budget)
        (goal,) = self.elimination.of([goal])
        equations = [self.elimination.of([each])[0] for each in stated]
        setting = with_scalars_as_symbols(setting, [goal, *equations])
        self._by_conditions(goal, setting, budget)
        is_exact = premises.are_all_used and self.elimination.is_exact
        is_decisive = self.is_complete = self.is_complete and is_exact
        work, plain = Work(resolved(setting), budget), setting
        near = [] if self.holds else self._near(work, goal, equations)
        if self.holds and len(equations) < 2:
            return None
        if not near:
            equations = [each for each in equations if not vanishes(each, setting, budget)]
        self.is_exhaustive = is_exact and not equations
        if (self.holds and not near) or not equations:
            return None
        if scalar := next((it for it in equations if not any(term.factors for term in it)), None):
            return sum((term.coefficient for term in scalar), Fraction(0))
        self.is_complete = False
        linear = [each for each in equations if is_linear(each, setting)]
        with suppress(LimitError):
            if linear and not self.holds:
                allowance = Allowance(budget, MAX_SEARCH_STEPS)
                constrained = with_conditions(setting, linear)
                self._by_conditions(goal, constrained, allowance)
                setting = constrained
                self.is_complete &= is_exact and linear == equations
        if len(equations) > 1 or not (self.holds or self.is_complete):
            is_algebraic = is_decisive and are_algebraic(equations, setting)
            if setting is not plain:
                work = Work(resolved(setting), budget)
                near = [] if self.holds or not near else self._near(work, goal, equations)
            return self._by_span(work, goal, equations, is_algebraic, near)
        return None

    def _near(self, work: Work, goal: Polynomial, equations: list[Polynomial]) -> list[Polynomial]:
        """Zeros by which the goal restates the equations, or would with one term rescaled."""
        instances = [it for each in equations for it in instances_of(each, goal, work.setting)]
        short = work.limited(_STEPS_FOR_INSTANCES)
        with suppress(LimitError):
            if not instances:
                return []
            parts = [translated(short, each) for each in (goal, *((term,) for term in goal))]
            own = [translated(short, each) for each in instances]
            declared = list(zeros_for(short, monomials_of([*parts, *own])).polynomials)
            given, plain = (with_zeros(short, parts, it) for it in (own + declared, declared))
            forecast = prepared_relations(at_a_random_point(given), short.budget)
            if 0 in forecast.dependent:
                exact = prepared_relations(given._replace(polynomials=parts[:1]), short.budget)
                self.holds, self.is_dimensional = bool(exact.dependent), bool(exact.dimensional)
                return own + declared
            if found := multiples_of_first(forecast):
                without = prepared_relations(at_a_random_point(plain), short.budget)
                return own + declared if found - multiples_of_first(without) else []
        return []

    def _by_conditions(self, goal: Polynomial, setting: Setting, budget: Budget) -> None:
        prepared = prepare([goal], setting, budget)
        relations = prepared_relations(prepared, budget)
        if relations.limit and not relations.dependent:
            raise LimitError(relations.limit)
        self.holds, self.is_complete = bool(relations.dependent), prepared.decisive
        self.is_dimensional = bool(relations.dimensional)
        self._prepare: Callable[[Sequence[Polynomial]], Prepared]
        self._prepare = lambda polynomials: prepare(polynomials, setting, self._budget)

    def _by_span(
        self,
        work: Work,
        goal: Polynomial,
        equations: list[Polynomial],
        is_algebraic: bool,
        near: list[Polynomial],
    ) -> Scalar | None:
        """With zeros that come `near`, only one term is in question, and the search is short."""
        is_settled = self.holds or self.is_complete
        target = translated(work, goal)
        search = work.limited(_STEPS_FOR_ONE_TERM if near else MAX_SEARCH_STEPS)
        span = Span(search, [*equations, *duals(equations, work.setting)], target)
        # The empty product is there to show whether the premises contradict each other.
        fresh: list[Monomial] = [(), *(() if is_settled else monomials_of([target]))]
        zeros = known = [] if is_settled else near
        with suppress(LimitError):
            for _ in range(MAX_ROUNDS):
                fresh = span.extend(fresh)
                declared = zeros_for(search, monomials_of([target, *span.zeros])).polynomials
                fresh = span.unseen([*fresh, *(() if is_settled else monomials_of(declared))])
                found = with_zeros(search, [ONE, target], [*known, *span.zeros, *declared])
                is_absurd, holds = vanish_at_a_point(found, search.budget)
                zeros = list(found.zeros)
                self.is_complete |= is_algebraic and not (fresh or self.holds)
                if is_absurd or holds or not fresh:
                    break
        found = with_zeros(work, [ONE, target], zeros)
        if vanish_at_a_point(found, self._budget)[0]:
            return vanishing_scalar(found, self._budget)
        if not is_settled:
            self._prepare = lambda some: with_zeros(
                work, [translated(work, each) for each in some], zeros
            )
            self.holds = bool(prepared_relations(self._prepare([goal]), self._budget).dependent)
        return None
