"""The normal form of a written sum: the earliest terms stay, with other coefficients."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from riccilint.dependence.context import Context
from riccilint.dependence.coordinates import combination
from riccilint.dependence.intent import vanishes
from riccilint.dependence.merges import Merge, clusters_of, ratios_after, scalar_order
from riccilint.dependence.statements import Unit
from riccilint.rewriting.readback import confirm, edited_text
from riccilint.rewriting.safety import terms_caution, unit_caution
from riccilint.rewriting.scalars import ScalarWriter, UnwritableError
from riccilint.rewriting.sums import reweight


class Rewritten(NamedTuple):
    """The whole formula afterwards, and the new sum in it with the number of its terms."""

    formula: str
    total: str
    terms: int


def normalised(unit: Unit, merges: Sequence[Merge], context: Context) -> Rewritten:
    """Raises UnwritableError, with the reason, if the text cannot be edited so."""
    ratios = ratios_after(merges)
    orders = [scalar_order(unit.leaves[at].whole) for at in sorted(ratios)]
    order = [name for names in sorted(orders, key=len, reverse=True) for name in names]
    writer = ScalarWriter(context, [*order, *context.lowering.names.nodes])
    expected = combination(
        {at: ratios.get(at, Fraction(1)) for at in range(len(unit.leaves))}, unit.leaves
    )

    def attempt(drop_brackets: bool) -> Rewritten:
        text = edited_text(reweight(unit.leaves, ratios, context, writer, drop_brackets), context)
        total = confirm(text, unit, expected, context)
        return Rewritten(text, text[total.span.start : total.span.end], len(total.terms))

    try:
        return attempt(drop_brackets=True)
    except UnwritableError:
        return attempt(drop_brackets=False)  # They may keep two pairs of dummies apart.


def sort_by_safety(unit: Unit, context: Context) -> tuple[list[Merge], str]:
    """The merges that may be made unattended, and a reason if those are not all."""
    if reason := unit_caution(unit, vanishes(unit), context):
        return [], reason
    safe: list[Merge] = []
    for cluster in clusters_of(unit.merges):
        members = sorted({at for merge in cluster for at in merge.members})
        zeros = (merge.polynomial(unit.leaves) for merge in cluster)
        if caution := terms_caution([unit.leaves[at] for at in members], zeros, context):
            reason = reason or caution
        else:
            safe += cluster
    return safe, reason
