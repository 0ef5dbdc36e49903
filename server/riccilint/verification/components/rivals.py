"""Whether a formula may speak of another metric than the marked one."""

from riccilint.declarations.scope import Scope
from riccilint.lowering.values import UnreadableError
from riccilint.verdicts import Background, Written
from riccilint.verification.components.metric import metric_of
from riccilint.verification.components.notes import notes_of
from tensorideals.budget import Budget
from tensorideals.components import Outcome


def has_rival(formula: Written, background: Background, scope: Scope, budget: Budget) -> bool:
    """Authors often repeat a line element, or write down that of a slice.

    A slice is no rival where the formula names a component that it lacks.
    """
    element, names = background.element, background.element.coordinates
    metric = metric_of(element, scope)
    components = notes_of(formula._replace(statement=None), scope, names).components
    first = background.first_numeral
    named = [
        at
        for at, name in enumerate(names)
        if name in components or (first is not None and str(at + first) in components)
    ]
    for rival in background.rivals:
        beside = (element.own, *element.beside)
        try:
            other = metric_of(element._replace(own=rival, offset=0, beside=beside), scope).matrix
        except UnreadableError:
            return True
        if any(not any(other.row(at)) for at in named):
            continue
        chart = metric.chart(budget)
        pairs = (it for it in zip(metric.matrix, other, strict=True) if it[0] != it[1])
        if any(chart.compare(*it, budget=budget).outcome is not Outcome.ZERO for it in pairs):
            return True
    return False
