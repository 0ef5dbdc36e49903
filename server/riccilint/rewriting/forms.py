"""Rewrites that write a whole sum anew: canonical, shortest, or with index brackets expanded."""

from collections.abc import Iterator

from riccilint.dependence.context import Context
from riccilint.dependence.leaves import leaves_of
from riccilint.dependence.statements import Unit
from riccilint.findings import Edit
from riccilint.latex import syntax
from riccilint.latex.parser import walk
from riccilint.latex.tokens import Span
from riccilint.lowering.usage import usage_of
from riccilint.lowering.values import Mark
from riccilint.rewriting.cutting import cuts
from riccilint.rewriting.normal import Rewritten
from riccilint.rewriting.readback import confirm, edited_text
from riccilint.rewriting.scalars import UnwritableError
from riccilint.rewriting.sums import extent_of
from riccilint.rewriting.writer import Writer
from tensorideals.expressions import Polynomial
from tensorideals.forms import canonical_form, normal_form, shortest_form

EXPANDED = "expanded"


def in_form(unit: Unit, form: str, context: Context) -> Rewritten | None:
    """None if the form is no shorter where it should be. Raises UnwritableError."""
    if unread := next((leaf for leaf in unit.leaves if not leaf.value), None):
        raise UnwritableError(unread.reason)
    if any(Mark.UNCLEAR_SLOTS in leaf.marks for leaf in unit.leaves):
        raise UnwritableError("stacked indices leave their order open")
    setting, budget = context.lowering.setting, context.lowering.budget
    value = value_of(unit)
    result = value
    if form == "canonical":
        result = canonical_form(value, setting, budget)
    elif form == "shortest":
        result = shortest_form(value, setting, budget)
        if len(result) >= min(len(unit.leaves), len(normal_form(value, setting, budget))):
            return None
    writer = Writer(context, _letters_around(unit), rename_all=form == "canonical")
    text = edited_text(_replacement(unit.total, writer.polynomial(result), context), context)
    start, end = confirm(text, unit, value, context).span
    return Rewritten(text, text[start:end], len(result))


def value_of(unit: Unit) -> Polynomial:
    return tuple(term for leaf in unit.leaves for term in leaf.polynomial)


def whole_sums(unit: Unit, context: Context) -> Iterator[Unit]:
    """The unit, or if it holds an integral or the like, the bracketed sums in it."""
    if all(leaf.value and Mark.OPAQUE not in leaf.marks for leaf in unit.leaves):
        yield unit
        return
    inner = {id(leaf.path[1].total): leaf.path[1].total for leaf in unit.leaves if leaf.path[1:]}
    for total in inner.values():
        leaves = leaves_of(total, context.lowering)
        yield from whole_sums(Unit(unit.statement, unit.side, total, leaves), context)


def _letters_around(unit: Unit) -> set[str]:
    """The index letters that a new dummy must not take."""
    side = unit.statement.sides[unit.side]
    inside = {id(node) for node in walk(unit.total)}
    letters = usage_of([side]).bound
    for node in walk(side):
        if isinstance(node, syntax.Symbol | syntax.Opaque):
            letters.update(node.mentions)
            if id(node) not in inside:
                letters.update(index.name for index in node.indices)
        elif isinstance(node, syntax.Derivative) and node.index and id(node) not in inside:
            letters.add(node.index.name)
    return letters


def _replacement(total: syntax.Sum, written: str, context: Context) -> list[Edit]:
    text = context.snapshot.text
    spans: list[Span] = [span for term in total.terms for span in extent_of(term, text)]
    return [Edit(spans[0], written), *cuts(text, spans[1:])]
