"""One try at a step: under one set of declarations, and in one reading."""

from collections import Counter
from dataclasses import replace

from riccilint.declarations.facts import ComponentsFact
from riccilint.latex.tokens import Span
from riccilint.lowering.exact.fields import with_actions
from riccilint.lowering.exact.glossary import Equation
from riccilint.lowering.exact.integrals import integrands, is_integrated
from riccilint.lowering.exact.model import Choice
from riccilint.lowering.exact.orders import Truncation
from riccilint.lowering.exact.ranges import ranges_of
from riccilint.lowering.keys import product_key
from riccilint.lowering.values import IndexSlipError, UnreadableError
from riccilint.semantics import typed
from riccilint.verification.granting import grant, lowering_of, model_of
from riccilint.verification.problem import Problem
from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.divergences import Divergences
from tensorideals.deduction import ContradictionError, Deduction, Premises
from tensorideals.deduction.writing_out import WritingOut
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import scale
from tensorideals.scalars import symbol


class Attempt:
    """Without a `deduction`, `obstacle` says what stood in the way."""

    def __init__(self, problem: Problem, choices: frozenset[Choice], budget: Budget) -> None:
        self.problem = problem
        self.model = model_of(problem, choices, budget)
        self.lowering = lowering_of(problem.goal, problem, self.model)
        self.sides = problem.goal.sides
        self.difference: Polynomial = ()
        self.deduction: Deduction | None = None
        self.obstacle, self.has_index_slip = "", False
        self._divergences: dict[str, Divergences] = {}
        self._writing: WritingOut | None = None
        try:
            self._run()
        except (UnreadableError, LimitError) as error:
            self.obstacle, self.has_index_slip = str(error), isinstance(error, IndexSlipError)
        except ZeroDivisionError:
            self.obstacle = "it divides by zero"
        except ContradictionError:
            self.obstacle = "its premises contradict each other"

    @property
    def holds(self) -> bool:
        return self.deduction is not None and self.deduction.holds and not self.obstacle

    @property
    def undeclared(self) -> list[tuple[str, int]]:
        expansion = self.model.expansion
        return [it for it in self.problem.undeclared if not (expansion and expansion.covers(*it))]

    @property
    def is_by_parts(self) -> bool:
        return bool(self._divergences)

    def compared(self, polynomial: Polynomial) -> Polynomial:
        """What counts of a part of the step: below its order terms, and up to divergences."""
        polynomial = self._truncation.of(polynomial)
        if self._divergences:
            parts = integrands(with_actions(polynomial, self.model)).items()
            polynomial = tuple(it for part in parts for it in self._without_divergences(*part))
        return self._writing.of(polynomial) if self._writing else polynomial

    def _run(self) -> None:
        model = self.model
        grant(self.problem, model)
        # Their spans count in other texts.
        foreign = {name: replace(node, span=Span(0, 0)) for name, node in model.nodes.items()}
        model.nodes.clear()
        self.sides = self._without_unread_pairs(self.sides)
        terms = [
            (sign, term)
            for side, sign in zip(self.sides, (1, -1), strict=True)
            for term in side.terms
        ]
        if schematic := self.sides[0].schematic or self.sides[1].schematic:
            raise UnreadableError(f"a side of it {schematic}")
        turned = tuple(replace(term, sign=sign * term.sign) for sign, term in terms)
        self.difference = self._lowered(replace(self.sides[0], terms=turned))
        model.nodes.update(foreign | model.nodes)
        self._truncation = Truncation(self.difference, model)
        parts = (
            integrands(with_actions(self._truncation.of(self.difference), model))
            if model.measures
            else {}
        )
        self._prepare_integrals(parts)
        self.deduction = Deduction(self.compared(self.difference), self._premises(), model.budget)
        if not self.deduction.holds:
            self._write_out()
        for name, divergences in self._divergences.items():
            if not divergences.is_complete:
                model.doubt("the fields in it are not free, so a divergence may have been missed")
            if self.deduction.holds and divergences.may_be_topological(parts[name]):
                self.obstacle = "the integrals differ by a topological term, which need not vanish"

    def _write_out(self) -> None:
        """A step that names components may spell out a sum."""
        scope, premises, budget = self.problem.scope, self.model.premises, self.model.budget
        goal = self.compared(self.difference)
        lists = [
            fact.letters for _, fact in reversed(scope.stated) if isinstance(fact, ComponentsFact)
        ]
        ranges = ranges_of(
            [goal, *premises.equations], premises.setting, lists, scope.space.signature
        )
        if ranges is not None:
            writing = WritingOut(premises, *ranges, budget)
            goal = writing.of(goal)
            self.deduction = Deduction(goal, writing.premises, budget)
            self.deduction.is_complete = writing.is_complete and self.deduction.is_exhaustive
            self._writing = writing

    def _premises(self) -> Premises:
        for divergences in self._divergences.values():
            for tensor in divergences.premises.setting.tensors:
                self.model.declare(tensor)
        return self.model.premises

    def _lowered(self, total: typed.Sum) -> Polynomial:
        try:
            return self.lowering.value(total).polynomial if total.terms else ()
        except IndexSlipError as error:
            raise IndexSlipError(
                str(error).replace("the terms in a bracket", "its terms")
            ) from None

    def _prepare_integrals(self, parts: dict[str, Polynomial]) -> None:
        model = self.model
        if len(parts) > 1:
            model.doubt("its terms do not all stand under one and the same integral")
        for name, integrand in parts.items():
            if name and model.rules.by_parts:
                self._divergences[name] = Divergences(
                    [integrand],
                    model.premises,
                    model.budget,
                    is_integrated(name, model),
                    model.variations,
                )
            elif name:
                model.doubt("two integrals may be equal although their integrands are not")

    def _without_divergences(self, name: str, integrand: Polynomial) -> Polynomial:
        if name not in self._divergences:
            return scale(integrand, symbol(name)) if name else integrand
        return scale(self._divergences[name].reduced(integrand), symbol(name))

    def _without_unread_pairs(self, sides: Equation) -> Equation:
        """A term that cannot be read still cancels its copy on the other side."""
        keys = [Counter((it.sign, product_key(it.factors)) for it in side.terms) for side in sides]
        shared = keys[0] & keys[1]
        if not shared or any(side.schematic for side in sides):
            return sides
        kept = []
        for side in sides:
            left = Counter(shared)
            terms = []
            for term in side.terms:
                key = (term.sign, product_key(term.factors))
                left[key] -= 1
                if left[key] < 0 or self.lowering.alone(term) is not None:
                    terms.append(term)
            kept.append(replace(side, terms=tuple(terms)))
        return kept[0], kept[1]
