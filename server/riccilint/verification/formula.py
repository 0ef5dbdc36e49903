"""The verdicts on all the marked steps of one formula."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from riccilint.declarations.calculus import is_free
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.syntax.statements import is_equality
from riccilint.lowering.limits import STEPS_PER_PROOF
from riccilint.lowering.values import UnreadableError
from riccilint.semantics.definitions import DEFINING, Key, defined_by, symbols_in
from riccilint.semantics.symbol_table import Elsewhere
from riccilint.semantics.typed import Statement, Sum
from riccilint.verdicts import Nearby, Obligation, Outcome, Verdict, undecided
from riccilint.verification.claims import Claim, Claims
from riccilint.verification.components.notes import with_geometry
from riccilint.verification.judging import Trial
from riccilint.verification.premises import is_exact, premises_of
from riccilint.verification.texts import Premise, Texts, listed
from riccilint.verification.unmarked import (
    geometries_for,
    is_plain,
    is_worth_trying,
    may_be_meant,
)
from tensorideals.budget import Budget, LimitError

_STEPS_UNMARKED = 300_000


class Verification:
    def __init__(
        self,
        obligation: Obligation,
        scope: Scope,
        elsewhere: Elsewhere,
        nearby: Nearby,
        budget_of: Callable[[int], Budget],
    ) -> None:
        self._obligation, self._scope, self._nearby = obligation, scope, nearby
        self._budget_of = budget_of
        self._texts = Texts(elsewhere)
        # The definitions that earlier steps gave, by what they define.
        self._named: dict[Key, list[Premise]] = {
            source.defines: premises_of([source], self._texts, scope.notation)
            for source in obligation.named
            if source.defines
        }

    def verdicts(self) -> Iterator[Verdict]:
        is_marked = self._obligation.is_marked
        for claim in Claims(self._obligation, self._texts, self._scope.notation):
            if isinstance(claim, Verdict):
                yield from [claim] * is_marked
                continue
            try:
                verdict = self._marked(claim) if is_marked else self._unmarked(claim)
            except (LimitError, ReadLimitError, UnreadableError) as error:
                verdict = undecided(claim.right, str(error)) if is_marked else None
            yield from filter(None, [verdict])

    def _marked(self, claim: Claim) -> Verdict:
        if not is_equality(claim.relation):
            return undecided(claim.right, f"`{claim.relation}` is not an equality")
        name = self._name_in(claim)
        is_geometric = bool(
            name and self._obligation.background and not is_free(with_geometry(self._scope), *name)
        )
        if name and not is_geometric and (claim.relation in DEFINING or claim.number):
            return self._defined(claim, name)
        on_metric = self._on_metric(claim, name, STEPS_PER_PROOF)
        if on_metric and on_metric.outcome is not Outcome.UNDECIDED:
            return on_metric
        trial = Trial(
            claim._replace(premises=(*claim.premises, *self._definitions(claim))),
            self._texts,
            self._scope,
            self._budget_of(STEPS_PER_PROOF),
        )
        if trial.attempt.holds:
            return trial.unless_undeclared() or trial.verified()
        if on_metric:
            return on_metric
        if (
            name
            and name not in self._named
            and not claim.cited
            and not self._is_defined_nearby(name)
        ):
            return self._defined(claim, name)
        if self._obligation.follows_fault:
            return undecided(claim.right, "a declaration before it was refused")
        trial.find_misses()
        if not trial.mends and (advice := self._by_nearby(trial)):
            return advice
        verdict = trial.failed()
        if verdict.outcome is Outcome.FALSE and not trial.mends and self._may_name(claim):
            reason = "it opens with a declared tensor; if it defines that, write `:=`"
            return undecided(claim.right, reason)
        return verdict

    def _unmarked(self, claim: Claim) -> Verdict | None:
        if self._obligation.follows_fault or not is_exact(claim.relation):
            return None
        name = self._name_in(claim)
        if on_metric := self._on_metric(claim, name, _STEPS_UNMARKED):
            return on_metric if on_metric.outcome is Outcome.VERIFIED else None
        if name and (claim.relation in DEFINING or not self._is_defined_nearby(name)):
            self._defined(claim, name)
            return None
        optional = (*self._definitions(claim), *self._nearby_for(claim))
        readable = [it for it in optional if is_plain(self._sides(it))]
        sides, suspects, text = self._sides(claim), [], claim.place.text.text
        for premises in dict.fromkeys((claim.premises, (*claim.premises, *readable))):
            given = [side for premise in premises for side in self._sides(premise)]
            if not is_worth_trying(sides, given, self._scope):
                continue
            tried = claim._replace(premises=premises, cited=())
            first, *others = geometries_for([*sides, *given], self._scope) or [""]
            trial = self._supposing(tried, first)
            if trial.attempt.holds:
                return self._supposed(trial.verified(), first)
            trial.find_misses()
            if trial.mends and not (trial.doubt or may_be_meant(sides, trial.mends, text)):
                if trial.has_excuse() or any(
                    self._supposing(tried, it).attempt.holds for it in others
                ):
                    return None
                suspects.append(self._supposed(trial.refuted(()), first))
        return next(iter(suspects), None)

    def _on_metric(self, claim: Claim, name: Key | None, steps: int) -> Verdict | None:
        """None where no line element is in force, or the step says nothing of it."""
        background = self._obligation.background
        if background is None:
            return None
        from riccilint.verification.components.judging import verdict_on  # It loads SymPy.

        verdict = verdict_on(claim, background, self._scope, self._budget_of(steps))
        if verdict and verdict.outcome is Outcome.FALSE and self._obligation.follows_fault:
            return undecided(claim.right, "a declaration before it was refused")
        is_new = name and not with_geometry(self._scope).tensor(*name) and name not in self._named
        return None if verdict and verdict.outcome is Outcome.UNDECIDED and is_new else verdict

    def _supposed(self, verdict: Verdict, preset: str) -> Verdict:
        if not preset:
            return verdict
        declared = tuple(number for number in verdict.rests_on if number < self._scope.count)
        return replace(
            verdict, message=f"{verdict.message}, supposing `{preset}`", rests_on=declared
        )

    def _supposing(self, claim: Claim, declaration: str) -> Trial:
        scope = declare(self._scope, declaration).scope if declaration else self._scope
        return Trial(claim, self._texts, scope, self._budget_of(_STEPS_UNMARKED))

    def _sides(self, premise: Premise | Claim) -> tuple[Sum, Sum]:
        return premise.place.sides_in(
            self._texts.reading(premise.place.text, self._scope.notation).tree
        )

    def _statement(self, claim: Claim) -> Statement:
        tree = self._texts.reading(claim.place.text, self._scope.notation).tree
        return tree.statements[claim.place.statement]

    def _heads(self, claim: Claim) -> Iterator[tuple[Key, int]]:
        sides = (claim.place.left, claim.place.right)
        heads = defined_by(self._statement(claim))
        return (it for it in heads if it[1] in sides and (it[1] == 0) == (it[1] == sides[0]))

    def _name_in(self, claim: Claim) -> Key | None:
        """The symbol that the step introduces, if nothing else gives it a meaning."""
        cited = {key for premise in claim.premises for key in self._symbols(premise)}
        for key, _ in self._heads(claim):
            tensor, scope = self._scope.tensor(*key), self._scope
            is_shorthand = not key[1] and (
                scope.tensor(key[0], 2) or key[0] in scope.dimension_symbols
            )
            is_new = not (tensor or is_shorthand or key[0].startswith(r"\delta"))
            is_redefined = claim.relation in DEFINING and is_free(scope, *key)
            if (is_new or is_redefined) and key not in cited:
                return key
        return None

    def _may_name(self, claim: Claim) -> bool:
        return claim.number == 1 and any(
            is_free(self._scope, *key) for key, _ in self._heads(claim)
        )

    def _defined(self, claim: Claim, name: Key) -> Verdict:
        side = dict(self._heads(claim))[name]
        other = claim.place.left + claim.place.right - side
        place = claim.place._replace(left=side, right=other)
        self._named[name] = [Premise(f"the definition of `{name[0]}`", place)]
        subject = f"step {claim.number}" if claim.number else "this equation"
        return Verdict(Outcome.VERIFIED, claim.right, f"{subject} defines `{name[0]}`", claim.left)

    def _symbols(self, premise: Premise | Claim) -> set[Key]:
        return {key for side in self._sides(premise) for key in symbols_in(side)}

    def _definitions(
        self, claim: Claim, among: dict[Key, list[Premise]] | None = None
    ) -> list[Premise]:
        """Those that the step needs, and those that they need."""
        among = self._named if among is None else among
        pending: list[Premise | Claim] = [claim, *claim.premises]
        found: list[Premise] = []
        for each in pending:
            new = [it for key in sorted(self._symbols(each)) for it in among.get(key, ())]
            new = [it for it in new if it not in found and it.place != claim.place]
            found += new
            pending += new
        return found

    def _is_defined_nearby(self, name: Key) -> bool:
        return any(source.defines == name for source in self._nearby())

    def _nearby_for(self, claim: Claim) -> list[Premise]:
        notation, sources = self._scope.notation, self._nearby()
        cited = premises_of((it for it in sources if not it.defines), self._texts, notation)
        definitions = {
            source.defines: premises_of([source], self._texts, notation)
            for source in sources
            if source.defines and source.defines not in self._named
        }
        wider = claim._replace(premises=(*claim.premises, *cited))
        return [*cited, *self._definitions(wider, definitions)]

    def _by_nearby(self, trial: Trial) -> Verdict | None:
        claim = trial.claim
        more = [it for it in self._nearby_for(claim) if it not in claim.premises]
        better = trial.holds_with((*claim.premises, *more)) if more else None
        if better is None:
            return None
        names = [it for it in better.verified().premises if it in {each.name for each in more}]
        labels = [name for name in names if not name.startswith("the ")]
        advice = (f"verify using {', '.join(labels)}",) if names and labels == names else ()
        reason = f"it follows from {listed(names or [more[0].name])}, which it does not cite"
        return replace(undecided(claim.right, reason, advice), left=claim.left)
