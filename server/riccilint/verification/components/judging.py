"""The verdict on a step for which a line element is in force."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.lowering.values import UnreadableError
from riccilint.verdicts import Background, Outcome, Verdict, Written, undecided
from riccilint.verification.claims import Claim
from riccilint.verification.components import customs, notes
from riccilint.verification.components.comparison import (
    WITH_DEFINITIONS,
    Comparison,
    Step,
    readings,
)
from riccilint.verification.components.mends import Mend, fixes_for, mend_of, written
from riccilint.verification.components.metric import metric_of
from riccilint.verification.components.printing import Printer
from riccilint.verification.components.rivals import has_rival
from riccilint.verification.premises import is_exact
from riccilint.verification.texts import listed
from tensorideals.budget import Budget, LimitError
from tensorideals.components import Outcome as Answer
from tensorideals.components import UndecidedError

OTHER_SIGNS = ("preset gr: ricci -", "preset gr: riemann -", "preset gr: riemann -, ricci -")
LONGEST_VALUE = 300


class Inquiry:
    """One step in all its readings. `best` is one in which it holds, or else the likeliest."""

    def __init__(self, step: Step, budget: Budget) -> None:
        self.step, self._budget = step, budget
        self.readings: list[Comparison] = []
        for reading in readings(step, budget):
            self.readings.append(reading)
            if reading.holds:
                break
        known = (it for it in self.readings if it.differs and not _unknown(it))
        self.holds = self.readings[-1].holds
        self.best = self.readings[-1] if self.holds else next(known, self.readings[0])

    @cached_property
    def mend(self) -> Mend | None:
        """Settles `best` too, if only another reading has one."""
        for reading in (it for it in self.readings if it.differs and not _unknown(it)):
            is_stale = WITH_DEFINITIONS in reading.choices.others and reading is not self.best
            if not is_stale and (mend := mend_of(reading)):
                self.best = reading
                return mend
        return None

    @property
    def doubt(self) -> str:
        """Why the difference between the sides does not show a slip."""
        mend, best = self.mend, self.best
        if not best.differs:
            return best.obstacle
        if unknown := _unknown(best):
            return f"the line element does not determine {listed(unknown)}"
        if best.choices.doubts:
            return next(iter(best.choices.doubts))
        if mend:
            return ""
        if WITH_DEFINITIONS in best.choices.others:
            return "it does not hold with the values that the text gave its symbols last"
        if unsure := sorted(best.metric.open):
            example = f"`line element: {unsure[0]}({best.metric.coordinates.radius})`"
            return (
                f"nothing says what {listed(unsure)} may depend on; "
                f"write {example}, or declare `{unsure[0]} constant`"
            )
        if best.metric.is_constrained:
            return "it may need the equation among the constants that stands beside the metric"
        return self._condition() or self._units()

    def _units(self) -> str:
        left, right = (it.free_symbols for it in self.best.values or (sympy.S.One,) * 2)
        dropped = sorted({str(it) for it in left ^ right} & customs.UNITS)
        if not dropped or not self.best.values:
            return ""
        ones = {sympy.Symbol(name): sympy.S.One for name in dropped}
        left, right = (value.xreplace(ones) for value in self.best.values)
        decision = self.best.sides.chart.compare(left, right, budget=self._budget)
        holds = decision.outcome is Answer.ZERO
        return f"it holds only in units where `{' = '.join(dropped)} = 1`" if holds else ""

    def _condition(self) -> str:
        """A field equation holds for some functions, and is not claimed for all."""
        best = self.best
        foreign = set(best.sides.symbols.foreign)
        own = _functions([best.metric.matrix])
        if not own and not foreign:
            return ""
        if best.values is None:
            return "it may be a condition on its free functions"
        left, right = (_functions([value]) for value in best.values)
        is_one_sided = bool(left & own) != bool(right & own) or (left ^ right) & foreign
        is_relation = all(map(best.sides.is_of_metric, best.sums)) and (left | right) & own
        if is_one_sided or is_relation:
            return f"it is a condition on {listed(sorted(left | right))}, and no identity"
        return ""

    def value(self, side: int) -> str:
        """As LaTeX, or nothing if it is too long."""
        best = self.best
        with suppress(LimitError, UndecidedError):
            if best.differs and best.values:
                printer = Printer(best.metric, self.step.background.element, self._budget)
                text = printer.latex(best.values[side])
                return text if len(text) <= LONGEST_VALUE else ""
        return ""

    def statement_of_value(self) -> str:
        """Such as "`R` is `0`"."""
        best = self.best
        side = int(best.sides.is_of_metric(best.sums[1]) > best.sides.is_of_metric(best.sums[0]))
        names = best.metric.coordinates.names
        at = ", ".join(f"{index} = {names[place]}" for index, place in best.decision.component)
        if not (value := self.value(side)):
            return f"the sides differ for `{at}`" if at else ""
        name = written(best.sums[side], self.step.written.text)
        subject = f"`{name}`" if len(name) < 60 else f"the {('left', 'right')[side]} side"
        return f"for `{at}`, " * bool(at) + f"{subject} is `{value}`"

    def holds_under(self, declaration: str) -> bool:
        scope = declare(self.step.scope, declaration).scope
        with suppress(UnreadableError, LimitError):
            step = self.step._replace(scope=scope)
            return Comparison(step, self.best.choices.others, self._budget).holds
        return False


def verdict_on(
    claim: Claim, background: Background, scope: Scope, budget: Budget
) -> Verdict | None:
    """None for a step that says nothing of the metric."""
    geometry, place = notes.with_geometry(scope), claim.place
    cited = tuple(Written(*it.place.text, it.place.statement) for it in claim.premises)
    own = Written(*place.text, place.statement)
    step = Step(own, place.left, place.right, background, geometry, cited)
    try:
        inquiry = Inquiry(step, budget)
    except UnreadableError as error:
        return undecided(claim.right, f"the line element cannot be used: {error}")
    best = inquiry.best
    if not best.is_of_metric and not (inquiry.holds and not best.sides.symbols.foreign):
        return None
    verdict = _verified(inquiry, claim) if inquiry.holds else _failed(inquiry, claim, scope, budget)
    return verdict and replace(verdict, left=claim.left, rests_on=(background.number,))


def _verified(inquiry: Inquiry, claim: Claim) -> Verdict:
    best = inquiry.best
    if narrow := sorted(best.sides.symbols.guessed):
        reason = f"it holds if {listed(narrow)} depends on no other coordinate; write its arguments"
        return undecided(claim.right, reason)
    others = sorted(best.choices.others - {WITH_DEFINITIONS})
    remarks = [f"read so that {choice.other}" for choice in others]
    plain = metric_of(best.step.background.element, best.step.scope).abbreviations
    if defined := sorted(
        {*best.metric.abbreviations, *best.sides.symbols.abbreviations} - {*plain}
    ):
        remarks.append(f"with the text's equation for {listed(defined)}")
    remarks += [
        f"read so that `{name}` depends on `{' '.join(map(str, best.metric.values[name].args))}`"
        for name in sorted(best.metric.guessed)
    ]
    printer = Printer(
        best.metric._replace(abbreviations={}), best.step.background.element, Budget()
    )
    remarks += [f"where `{printer.latex(it)} > 0`" for it in best.decision.holds_where]
    message = f"{_subject(claim)} holds for the line element"
    return Verdict(Outcome.VERIFIED, claim.right, message, notes=tuple(remarks))


def _failed(inquiry: Inquiry, claim: Claim, scope: Scope, budget: Budget) -> Verdict | None:
    doubt, best = inquiry.doubt, inquiry.best
    is_general = not any(index.fixed for index in best.sides.indices.written)
    if is_general and best.obstacle and "does not determine" in best.obstacle:
        return None
    is_supposed = best.differs and inquiry.step.scope is not scope
    if is_supposed and (signs := next(filter(inquiry.holds_under, OTHER_SIGNS), None)):
        return undecided(claim.right, f"it holds if you declare `{signs}`", (signs,))
    doubt = doubt or next(iter(claim.doubts), "") or _unused_premise(inquiry)
    if not doubt and not is_exact(claim.relation):
        doubt = f"`{claim.relation}` is not an exact equality"
    if not doubt and has_rival(
        inquiry.step.written, inquiry.step.background, inquiry.step.scope, budget
    ):
        doubt = "another metric stands after the marked one; write `line element` before it"
    value = inquiry.statement_of_value()
    if doubt:
        return replace(undecided(claim.right, doubt), notes=(value,) * bool(value))
    mend = inquiry.mend
    message = f"{_subject(claim)} does not hold for the line element" + f": {value}" * bool(value)
    remarks = [mend.in_words(inquiry.step.written.text)] if mend else []
    if mend and mend.factor == -1 and not mend.term:
        signs = next(filter(inquiry.holds_under, (notes.USUAL_GEOMETRY, *OTHER_SIGNS)), None)
        remarks += [f"it holds with `{signs}`"] * bool(signs)
    is_value = not best.sides.is_of_metric(best.sums[1])
    fixes = fixes_for(best, mend, inquiry.value(0) if is_value else "")
    return Verdict(Outcome.FALSE, claim.right, message, notes=tuple(remarks), fixes=fixes)


def _unused_premise(inquiry: Inquiry) -> str:
    best, coordinates = inquiry.best, inquiry.step.background.element.coordinates
    used = {*best.metric.abbreviations, *best.sides.symbols.abbreviations}
    defined = (
        notes.notes_of(it, inquiry.step.scope, coordinates).defines for it in inquiry.step.cited
    )
    if any(used.isdisjoint(names) for names in defined):
        return "it does not hold for the line element alone, and a premise could not be put in"
    return ""


def _unknown(reading: Comparison) -> list[str]:
    """The symbols that neither the metric has, nor a derivative acts on."""
    symbols = reading.sides.symbols
    return [name for name in symbols.foreign if name not in symbols.operands]


def _functions(values: Iterable[Expr]) -> set[str]:
    return {it.func.__name__ for it in sympy.Tuple(*values).atoms(AppliedUndef)}


def _subject(claim: Claim) -> str:
    return f"step {claim.number}" if claim.number else "this equation"
