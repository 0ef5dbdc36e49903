"""From the attempts at one step to its verdict."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from riccilint.declarations.calculus import is_free
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.lowering.exact.model import Choice
from riccilint.lowering.values import UnreadableError
from riccilint.proof.justification import speaking_of
from riccilint.verdicts import Outcome, Verdict, undecided
from riccilint.verification import wording
from riccilint.verification.advice import (
    Advice,
    advice_for,
    head,
    odd_derivatives,
    other_variations,
)
from riccilint.verification.attempt import Attempt
from riccilint.verification.claims import Claim
from riccilint.verification.near_misses import NearMiss, is_small, near_misses, remainder_of
from riccilint.verification.premises import is_exact
from riccilint.verification.problem import Problem
from riccilint.verification.reorderings import reorderings
from riccilint.verification.texts import Premise, Texts, listed
from tensorideals.blocks.allowance import Allowance
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import scale

MAX_OTHER_READINGS = 4
MAX_ADVICE = 12
_MOST_PREMISES_NAMED = 4
# A second attempt at a step may cost this much more than twice the first.
_SPARE_STEPS = 30_000
_STEPS_PER_ADVICE = 250_000


class Trial:
    """One step, with the premises that it may use."""

    def __init__(self, claim: Claim, texts: Texts, scope: Scope, budget: Budget) -> None:
        self.claim, self._texts, self._scope, self._budget = claim, texts, scope, budget
        self._first = budget.spent
        self.attempt = self._attempt(claim.premises, scope, frozenset(), None)
        self._cost = budget.spent - self._first
        self.misses: list[NearMiss] = []
        others = [] if self.attempt.holds else list(self.attempt.model.met)[:MAX_OTHER_READINGS]
        readings = (self._again(claim.premises, scope, frozenset([it])) for it in others)
        self.attempt = next((it for it in readings if it and it.holds), self.attempt)

    def verified(self) -> Verdict:
        claim, attempt = self.claim, self.attempt
        needed = self._needed()
        message = f"{self._subject} holds"
        message += f", by {listed(needed)}" if needed else ""
        spare = [label for label in claim.cited if label not in needed]
        if spare:
            message += f"; {listed(spare)} {'are' if spare[1:] else 'is'} not needed"
        readings = (
            it.other if it in attempt.model.choices else it.usual for it in attempt.model.met
        )
        notes = tuple(f"read so that {it}" for it in readings if "of its own" not in it)
        return self._verdict(Outcome.VERIFIED, message, notes=notes, premises=tuple(needed))

    def unless_undeclared(self) -> Verdict | None:
        """An undeclared tensor is not known to commute, nor what a derivative does to it."""
        problem, choices = self.attempt.problem, self.attempt.model.choices
        if not problem.undeclared:
            return None
        strict = self._again(self.claim.premises, self._scope, choices, assumes=False)
        if strict and strict.holds:
            return None
        return self._advised(Advice(tuple(f"{head(key)} tensor" for key in problem.undeclared)))

    def find_misses(self) -> None:
        with suppress(LimitError, UnreadableError, ZeroDivisionError):
            if self.attempt.deduction and not self.attempt.obstacle:
                self.misses = near_misses(self.attempt)

    @property
    def mends(self) -> list[NearMiss]:
        return [miss for miss in self.misses if is_small(miss.factor)]

    @property
    def doubt(self) -> str:
        """Why no remainder would refute the step."""
        claim, attempt = self.claim, self.attempt
        inexact = "" if is_exact(claim.relation) else f"`{claim.relation}` is not an exact equality"
        return next(
            filter(None, (attempt.obstacle, *claim.doubts, inexact, *attempt.model.doubts)), ""
        )

    def failed(self) -> Verdict:
        """For a step that does not hold."""
        attempt = self.attempt
        doubt = self.doubt
        if attempt.has_index_slip and self._has_sure_slip():
            return self._verdict(Outcome.FALSE, f"{self._subject} does not follow: {doubt}")
        for other in (odd_derivatives(attempt), *other_variations(attempt)):
            if other.declarations and self._holds_under(other.declarations):
                return self._advised(other)
        undeclared = attempt.undeclared
        if self.mends and not doubt and not (undeclared and self._has_spinors()):
            return self.refuted(())
        remainder = self._remainder()
        advice = self._advice(remainder) if is_exact(self.claim.relation) else None
        if advice and (advice.excuses or doubt):
            return self._advised(advice)
        if not doubt and undeclared:
            names = dict.fromkeys(name for name, _ in undeclared)
            doubt = f"nothing is declared of {listed(names)}"
        elif not doubt and not self.misses and self._may_be_of_one_metric():
            doubt = "it may be meant for one particular metric, which `line element` can give"
        elif (
            not doubt
            and attempt.deduction
            and not (attempt.deduction.is_complete or self._is_one_term_off())
        ):
            doubt = self._incompleteness()
        if not doubt:
            return self.refuted((f"it holds with {listed(advice.declarations)}",) if advice else ())
        left = wording.remainder_in_words(remainder, attempt)
        notes = [f"what is left of left minus right is {left}"] * bool(left)
        notes += [f"it holds if {wording.mend_in_words(it, attempt)}" for it in self.mends[:1]]
        return replace(undecided(self.claim.right, doubt), left=self.claim.left, notes=tuple(notes))

    def has_excuse(self) -> bool:
        """Whether one more declaration would make it hold."""
        return self._advice(self._remainder()) is not None

    def refuted(self, notes: tuple[str, ...]) -> Verdict:
        claim, attempt = self.claim, self.attempt
        names = list(dict.fromkeys(premise.name for premise in claim.premises))
        names[_MOST_PREMISES_NAMED:] = ["the rest"] * (len(names) > _MOST_PREMISES_NAMED)
        message = f"{self._subject} does not follow" + (f" from {listed(names)}" if names else "")
        if left := wording.remainder_in_words(self._remainder(), attempt):
            subject = "up to a divergence, " * attempt.is_by_parts + "left minus right"
            message += f": {subject} is {left}"
        mends = [f"it holds if {wording.mend_in_words(it, attempt)}" for it in self.mends[:1]]
        fixes = wording.mend_fixes(self.mends, attempt)
        if not mends and not claim.premises:
            mends, fixes = reorderings(claim, attempt)
        return self._verdict(Outcome.FALSE, message, notes=(*mends, *notes), fixes=fixes)

    def holds_with(self, premises: Sequence[Premise]) -> "Trial | None":
        claim = self.claim._replace(premises=tuple(premises), cited=())
        with suppress(LimitError, UnreadableError):
            budget = Allowance(self._budget, 2 * _STEPS_PER_ADVICE)
            trial = Trial(claim, self._texts, self._scope, budget)
            return trial if trial.attempt.holds else None
        return None

    @property
    def _subject(self) -> str:
        return f"step {self.claim.number}" if self.claim.number else "this equation"

    def _verdict(self, outcome: Outcome, message: str, **more: tuple) -> Verdict:  # type: ignore[type-arg]
        problem, deduction = self.attempt.problem, self.attempt.deduction
        sums = [side for given in (problem.goal, *problem.givens) for side in given.sides]
        rests_on = speaking_of(sums, self._scope, bool(deduction and deduction.is_dimensional))
        return Verdict(
            outcome, self.claim.right, message, self.claim.left, rests_on=rests_on, **more
        )

    def _advised(self, advice: Advice) -> Verdict:
        reason = f"it holds if you declare {listed(advice.declarations)}"
        return replace(
            undecided(self.claim.right, reason, advice.declarations), left=self.claim.left
        )

    def _incompleteness(self) -> str:
        if self.attempt.model.premises.equations:
            return "it was not found to follow, but not every consequence of the premises is known"
        if not self.attempt.deduction or not self.attempt.deduction.elimination.is_exact:
            return "not every relation among its functions is known"
        if self.attempt.problem.goal.usage.has_components:
            return "not every relation among its components is known"
        return "not every consequence of the declarations is known for such terms"

    def _is_one_term_off(self) -> bool:
        """Then the step holds only if a tensor in it vanishes, which its author does not expect."""
        deduction, premises = self.attempt.deduction, self.attempt.model.premises
        has_tensor = any(term.factors for miss in self.misses for term in miss.value)
        return (
            has_tensor
            and premises.are_all_used
            and bool(deduction and deduction.elimination.is_exact)
        )

    def _has_spinors(self) -> bool:
        """Among them, an undeclared tensor may well anticommute."""
        scope = self._scope
        return any(it.anticommuting for it in scope.operators.values()) or any(
            it.spinor for it in scope.families.values()
        )

    def _may_be_of_one_metric(self) -> bool:
        scope, usage = self._scope, self.attempt.problem.goal.usage
        has_fields = any(rank and is_free(scope, name, rank) for name, rank in usage.tensors)
        is_curved = any(operator.curvature for operator in scope.operators.values())
        return is_curved and len(scope.notation.components) > 1 and not has_fields

    def _has_sure_slip(self) -> bool:
        problem, claim = self.attempt.problem, self.claim
        is_known = not (problem.undeclared or self.attempt.model.doubts or claim.doubts)
        return (
            is_known
            and is_exact(claim.relation)
            and any(it.is_very_likely for it in problem.reading.slips)
        )

    def _remainder(self) -> Polynomial:
        attempt = self.attempt
        if attempt.deduction is None or attempt.obstacle:
            return ()
        with suppress(LimitError):
            if self.mends:
                miss = min(self.mends, key=lambda each: len(each.value))
                return remainder_of(scale(miss.value, 1 - miss.factor), attempt)
            return remainder_of(attempt.difference, attempt)
        return ()

    def _needed(self) -> list[str]:
        premises = self.claim.premises
        for name in reversed(list(dict.fromkeys(premise.name for premise in premises))):
            fewer = tuple(premise for premise in premises if premise.name != name)
            attempt = self._again(fewer, self._scope, self.attempt.model.choices)
            premises = fewer if attempt and attempt.holds else premises
        return list(dict.fromkeys(premise.name for premise in premises))

    def _advice(self, remainder: Polynomial) -> Advice | None:
        for advice in list(advice_for(self.attempt, remainder))[:MAX_ADVICE]:
            if self._holds_under(advice.declarations):
                kept = advice.declarations
                for each in reversed(kept) if len(kept) > 1 else ():
                    fewer = tuple(it for it in kept if it != each)
                    is_spare = not each.endswith(" tensor") and fewer and self._holds_under(fewer)
                    kept = fewer if is_spare else kept
                return advice._replace(declarations=kept)
        return None

    def _holds_under(self, declarations: Sequence[str]) -> bool:
        scope = self._scope
        for text in declarations:
            scope, _, error = declare(scope, text, self.claim.place.text.macros)
            if error:
                return False
        attempt = self._again(self.claim.premises, scope, frozenset(), steps=_STEPS_PER_ADVICE)
        return bool(attempt and attempt.holds)

    def _again(
        self,
        premises: Sequence[Premise],
        scope: Scope,
        choices: frozenset[Choice],
        assumes: bool = True,
        steps: int = _SPARE_STEPS,
    ) -> Attempt | None:
        with suppress(LimitError, UnreadableError, IndexError):
            return self._attempt(premises, scope, choices, steps + 2 * self._cost, assumes)
        return None

    def _attempt(
        self,
        premises: Sequence[Premise],
        scope: Scope,
        choices: frozenset[Choice],
        steps: int | None,
        assumes: bool = True,
    ) -> Attempt:
        problem = Problem(self.claim.place, premises, self._texts, scope, assumes)
        return Attempt(
            problem, choices, self._budget if steps is None else Allowance(self._budget, steps)
        )
