"""Looks for a goal among the consequences of the premises, the cheapest way first."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random

from tensorideals.blocks.allowance import Allowance
from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget, LimitError
from tensorideals.deduction.elimination import Elimination, split
from tensorideals.deduction.premises import ContradictionError, Premises
from tensorideals.deduction.span import Span
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.dimensions import resolved
from tensorideals.geometry.preparation import Prepared, extended_setting, prepare
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.geometry.spinors import with_free_indices_at
from tensorideals.geometry.survey import key_of, survey_of
from tensorideals.geometry.templates import Monomial
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.geometry.zeros import zeros_for
from tensorideals.polynomials import free_indices, fresh_names, multiply
from tensorideals.relations import Relations, prepared_relations
from tensorideals.scalars import (
    Scalar,
    denominator_terms,
    evaluate,
    from_terms,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Role, Setting, Tensor

MAX_SEARCH_STEPS = 1_200_000
MAX_ROUNDS = 6
_POINT_RANGE = (2**20, 2**30)
_ONE = (Term(Fraction(1), ()),)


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
        return prepared_relations(_numeric(prepared) if at_a_point else prepared, self._budget)

    def _decide(self, goal: Polynomial, premises: Premises) -> Scalar | None:
        budget = self._budget
        setting, _, implied = split(premises.setting)
        stated = (*premises.equations, *implied)
        self.elimination = Elimination((goal, *stated), premises.setting, budget)
        (goal,) = self.elimination.of([goal])
        equations = [self.elimination.of([each])[0] for each in stated]
        setting = _with_scalars_as_symbols(setting, [goal, *equations])
        self._by_conditions(goal, setting, budget)
        is_exact = premises.are_all_used and self.elimination.is_exact
        is_decisive = self.is_complete = self.is_complete and is_exact
        equations = [each for each in equations if not _vanishes(each, setting, budget)]
        self.is_exhaustive = is_exact and not equations
        if self.holds or not equations:
            return None
        if scalar := next((it for it in equations if not any(term.factors for term in it)), None):
            return sum((term.coefficient for term in scalar), Fraction(0))
        self.is_complete = False
        linear = [each for each in equations if _is_linear(each, setting)]
        with suppress(LimitError):
            if linear:
                allowance = Allowance(budget, MAX_SEARCH_STEPS)
                constrained = _with_conditions(setting, linear)
                self._by_conditions(goal, constrained, allowance)
                setting = constrained
                self.is_complete &= is_exact and linear == equations
        if len(equations) > 1 or not (self.holds or self.is_complete):
            is_algebraic = is_decisive and _are_algebraic(equations, setting)
            return self._by_span(goal, setting, equations, is_algebraic)
        return None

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
        self, goal: Polynomial, setting: Setting, equations: list[Polynomial], is_algebraic: bool
    ) -> Scalar | None:
        is_settled = self.holds or self.is_complete
        work = Work(resolved(setting), self._budget)
        target = _translated(work, goal)
        search = work.limited(MAX_SEARCH_STEPS)
        span = Span(search, [*equations, *_duals(equations, setting)], target)
        # The empty product is there to show whether the premises contradict each other.
        fresh: list[Monomial] = [(), *(() if is_settled else _monomials([target]))]
        zeros: list[Polynomial] = []
        with suppress(LimitError):
            for _ in range(MAX_ROUNDS):
                fresh = span.extend(fresh)
                declared = zeros_for(search, _monomials([target, *span.zeros])).polynomials
                fresh = span.unseen([*fresh, *(() if is_settled else _monomials(declared))])
                found = _prepared(search, [_ONE, target], [*span.zeros, *declared])
                is_absurd, holds = _vanish_at_a_point(found, search.budget)
                zeros = list(found.zeros)
                self.is_complete |= is_algebraic and not (fresh or self.holds)
                if is_absurd or holds or not fresh:
                    break
        found = _prepared(work, [_ONE, target], zeros)
        if _vanish_at_a_point(found, self._budget)[0]:
            return _vanishing_scalar(found, self._budget)
        if not is_settled:
            self._prepare = lambda some: _prepared(
                work, [_translated(work, each) for each in some], zeros
            )
            self.holds = bool(prepared_relations(self._prepare([goal]), self._budget).dependent)
        return None


def _vanishes(polynomial: Polynomial, setting: Setting, budget: Budget) -> bool:
    return bool(prepared_relations(prepare([polynomial], setting, budget), budget).dependent)


def _translated(work: Work, polynomial: Polynomial) -> Polynomial:
    return Translator(work).polynomial(with_free_indices_at(work.survey, polynomial, up=True))


def _monomials(polynomials: Iterable[Polynomial]) -> list[Monomial]:
    return list({term.factors: None for polynomial in polynomials for term in polynomial})


def _prepared(work: Work, polynomials: list[Polynomial], zeros: list[Polynomial]) -> Prepared:
    extended = extended_setting(work, _monomials([*polynomials, *zeros]))
    return Prepared(polynomials, tuple(zeros), extended, False, work.setting)


def _numeric(prepared: Prepared) -> Prepared:
    polynomials = (*prepared.polynomials, *prepared.zeros)
    scalars = {term.coefficient for each in polynomials for term in each}
    random = Random(0)
    names = sorted({name for each in scalars for name in symbols_of(each)})
    point = {name: random.randrange(*_POINT_RANGE) for name in names}
    values = {each: evaluate(each, point) for each in scalars}
    numeric = [tuple(Term(values[it], factors) for it, factors in each) for each in polynomials]
    count = len(prepared.polynomials)
    return prepared._replace(polynomials=numeric[:count], zeros=tuple(numeric[count:]))


def _vanish_at_a_point(prepared: Prepared, budget: Budget) -> list[bool]:
    """A quick forecast, which leaves the dimension aside."""
    numeric, space = _numeric(prepared), Space(prepared.setting, budget)
    vectors = [space.sum_vector(each) for each in (*numeric.zeros, *numeric.polynomials)]
    first = len(prepared.zeros)
    found = dependences(vectors, budget, first)
    return [found.get(at) == {} for at in range(first, len(vectors))]


def _vanishing_scalar(prepared: Prepared, budget: Budget) -> Scalar:
    """What had to be divided by to make 1 vanish. Raises ContradictionError if nothing had."""
    space = Space(prepared.setting, budget)
    vectors = [space.sum_vector(each) for each in prepared.zeros]
    weights = dependences([*vectors, space.sum_vector(_ONE)], budget).get(len(vectors), {})
    common: Scalar = Fraction(1)
    for weight in weights.values():
        common *= from_terms(denominator_terms(common * weight))
    if isinstance(common, Fraction):
        raise ContradictionError
    return common


def _fields(term: Term, setting: Setting) -> list[Factor]:
    tensors = (setting.tensor(*key_of(factor)) for factor in term.factors)
    pairs = zip(term.factors, tensors, strict=True)
    return [it for it, tensor in pairs if not tensor or tensor.role is Role.PLAIN or it.derivatives]


def _is_linear(equation: Polynomial, setting: Setting) -> bool:
    """Such equations are best left to the geometry, which knows when it has found everything."""
    survey = survey_of(setting)
    return all(
        len(fields := _fields(term, setting)) <= 1
        and all(setting.tensor(*key_of(factor)) for factor in fields)
        and all(map(survey.is_constant_symbol, variables_of(term.coefficient)))
        for term in equation
    ) and any(_fields(term, setting) for term in equation)


def _are_algebraic(equations: Sequence[Polynomial], setting: Setting) -> bool:
    """Whether the span misses nothing: they are linear, or each fixes the square of one tensor."""
    if any(it.derivatives for each in equations for term in each for it in term.factors):
        return False
    keys = [{key_of(it) for term in each for it in _fields(term, setting)} for each in equations]
    for equation, own in zip(equations, keys, strict=True):
        degrees = sorted(len(_fields(term, setting)) for term in equation)
        is_apart = sum(not own.isdisjoint(other) for other in keys) == 1
        if degrees[-1] > 1 and not (degrees == [0, 2] and len(own) == 1 and is_apart):
            return False
    return True


def _with_scalars_as_symbols(setting: Setting, polynomials: list[Polynomial]) -> Setting:
    """The geometry would suspect a declared scalar in a coefficient of being a factor elsewhere."""
    values = [it.definition.value for it in setting.tensors if it.definition]
    conditions = [each for it in setting.tensors for each in it.conditions]
    terms = (term for each in (*polynomials, *values, *conditions) for term in each)
    factors = {factor for term in terms for factor in term.factors}
    symbols = {
        Tensor(it.name, 0, family=it.family)
        for it in setting.tensors
        if not it.rank and Factor(it.name) not in factors and not it.name.startswith("#")
    }
    tensors = tuple(tensor for tensor in setting.tensors if tensor.rank or tensor not in symbols)
    return setting if len(tensors) == len(setting.tensors) else replace(setting, tensors=tensors)


def _with_conditions(setting: Setting, equations: Iterable[Polynomial]) -> Setting:
    for equation in equations:
        subject = next(factor for term in equation for factor in _fields(term, setting))
        tensor = setting.tensor(*key_of(subject))
        assert tensor is not None
        setting = with_tensor(setting, replace(tensor, conditions=(*tensor.conditions, equation)))
    return setting


def _duals(equations: Iterable[Polynomial], setting: Setting) -> Iterator[Polynomial]:
    """No term of the goal shows where a volume form must be multiplied by another."""
    survey = survey_of(setting)
    for equation in equations:
        forms = (
            it for term in equation for it in term.factors if survey.volume_family(it) is not None
        )
        form, free = next(forms, None), free_indices(equation[0])
        if form is None or len(free) >= len(form.indices):
            continue
        family = form.indices[0].family
        if all(index.family == family for index in free):
            names = fresh_names({index.name for index in free})
            more = (Index(next(names), False, family) for _ in form.indices[len(free) :])
            indices = (*(index._replace(up=not index.up) for index in free), *more)
            yield multiply((Term(Fraction(1), (Factor(form.name, indices),)),), equation)
