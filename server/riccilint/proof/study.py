"""All the algebra of one formula, done once for all the rules that need it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from riccilint.proof.context import Context, context_of
from riccilint.proof.exemptions import unintended
from riccilint.proof.intent import why_maybe_meant
from riccilint.proof.mends import Mend, depends_on_order, find_mends
from riccilint.proof.merges import Merge
from riccilint.proof.statements import StatementStudy, Step, Unit, study_statement
from riccilint.proof.twins import twin_units
from riccilint.semantics import typed
from riccilint.snapshot import Snapshot
from tensorideals.budget import Budget, LimitError


@dataclass(frozen=True, eq=False)
class Study:
    """`open_units` are the sums in no identity, near or true. `exceeded` names limits reached."""

    context: Context
    statements: list[StatementStudy] = field(default_factory=list)
    open_units: list[Unit] = field(default_factory=list)
    near_misses: list[tuple[Step, Sequence[Mend]]] = field(default_factory=list)
    exceeded: list[tuple[typed.Statement, str]] = field(default_factory=list)
    cancelled: Callable[[], bool] | None = None

    def context_of(self, unit: Unit) -> Context:
        return self.context.sealed if unit.is_sealed else self.context


def study_formula(
    snapshot: Snapshot, statements: Sequence[typed.Statement], budget: Budget
) -> Study:
    study = Study(context_of(snapshot, budget))
    for statement in statements:
        try:
            _add(study, study_statement(statement, study.context))
        except LimitError as error:
            study.exceeded.append((statement, str(error)))
            if budget.limit is not None and budget.spent > budget.limit:
                break
    return study


def _add(study: Study, studied: StatementStudy) -> None:
    context = study.context
    if studied.limit:
        study.exceeded.append((studied.statement, studied.limit))
    quiet, unsure = set(studied.settled), set[int]()
    for step in studied.steps:
        if mends := find_mends(step, context.lowering):
            study.near_misses.append((step, mends))
            is_sure = not depends_on_order(step, context.lowering)
            (quiet if is_sure else unsure).update((step.side, step.side + 1))
    units = [
        it
        for unit in studied.units
        if unit.side not in quiet | unsure
        for it in _by_doubt(unit, context)
    ]
    reported = [unit for unit in units if not unit.doubt]
    twins = [it for it in twin_units(studied.statement, reported, context) if it.side not in quiet]
    sealed = [it for unit in twins for it in _by_doubt(unit, context.sealed) if it.merges]
    # Where terms are twins, that says more than what their brackets give when they are opened.
    plainer = {id(unit.total) for unit in sealed}
    study.open_units.extend(it for it in units if not (it.doubt and id(it.total) in plainer))
    study.open_units.extend(sealed)
    study.statements.append(replace(studied, units=(*twins, *studied.units)))


def _by_doubt(unit: Unit, context: Context) -> list[Unit]:
    """The sum with its likely slips, and once more for each reason to doubt some others."""
    merges: dict[str, list[Merge]] = {"": []}
    for merge in unintended(unit, context):
        merges.setdefault(why_maybe_meant(merge, unit, context), []).append(merge)
    return [replace(unit, merges=each, doubt=doubt) for doubt, each in merges.items()]
