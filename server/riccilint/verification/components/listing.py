"""The values of a metric's components, as LaTeX: all of them, or the one at a place."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from riccilint.declarations.scope import Scope
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.tokens import Span
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.notations.postfix import as_sum
from riccilint.semantics.traversal import walk
from riccilint.verdicts import Background, Written
from riccilint.verification.components import notes
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.metric import metric_of
from riccilint.verification.components.printing import Printer
from riccilint.verification.components.sides import Sides
from tensorideals.budget import Budget, LimitError
from tensorideals.components import UndecidedError
from tensorideals.expressions import Factor, Index
from tensorideals.setting import OperatorKind

_EINSTEIN = "G"


class Table(NamedTuple):
    """The components of one tensor, by their names. With a `fault` they were not worked out."""

    title: str
    components: tuple[tuple[str, str], ...]
    fault: str = ""


class Listing(NamedTuple):
    coordinates: tuple[str, ...]
    tables: tuple[Table, ...]
    notes: tuple[str, ...]


def listing_of(background: Background, scope: Scope, budget_of: Callable[[], Budget]) -> Listing:
    """Raises UnreadableError. Each tensor has a budget of its own."""
    metric, tables = metric_of(background.element, scope), []
    chart = metric.chart(budget_of())
    printer = Printer(metric, background.element, budget_of())
    bindings = Sides(None, (), metric, background, scope, (), Choices(), budget_of()).bindings
    names, light = metric.coordinates.names, metric.coordinates.light
    is_scaled = background.element.is_scaled
    if is_scaled or any("^" in name or "_" in name for name in names):
        first = background.first_numeral or int(not is_scaled and "0" not in names[0])
        names = tuple(str(first + place) for place in range(len(names)))
    for title, name, heights in _tensors(scope):
        indices = tuple(Index(f"#{slot}", up) for slot, up in enumerate(heights))
        try:
            values = chart.components(Factor(name, indices), bindings, budget_of())
        except (LimitError, UndecidedError) as error:
            tables.append(Table(title, (), str(error)))
            continue
        components = []
        for position, value in values.items():
            power = sum(1 if up else -1 for at, up in zip(position, heights, strict=True) if not at)
            text = printer.latex(value * light ** (power * is_scaled))
            components.append((_named(name, [names[at] for at in position], heights), text))
        tables.append(Table(title, tuple(components)))
    remarks = [
        f"`{name}` is taken to depend on `{' '.join(map(str, metric.values[name].args))}`"
        for name in sorted(metric.guessed | metric.open)
    ]
    return Listing(metric.coordinates.names, tuple(tables), tuple(remarks))


def _tensors(scope: Scope) -> Iterator[tuple[str, str, tuple[bool, ...]]]:
    nabla = next(it for it in scope.operators.values() if it.kind is OperatorKind.LEVI_CIVITA)
    if nabla.connection:
        yield "Christoffel symbols", nabla.connection, (True, False, False)
    if curvature := nabla.curvature:
        yield "Riemann tensor", curvature, (True, False, False, False)
        traces = (("Ricci tensor", curvature, 2), ("Ricci scalar", curvature, 0))
        for title, name, rank in (*traces, ("Einstein tensor", _EINSTEIN, 2)):
            if (tensor := scope.tensor(name, rank)) and tensor.definition:
                yield title, name, (False,) * rank


def _named(name: str, letters: Sequence[str], heights: Sequence[bool]) -> str:
    rows = [
        " ".join(letter for letter, up in zip(letters, heights, strict=True) if up == height)
        for height in (True, False)
    ]
    return name + f"^{{{rows[0]}}}{{}}" * bool(rows[0]) + f"_{{{rows[1]}}}" * bool(rows[1])


def value_at(
    formula: Written, offset: int, background: Background, scope: Scope, budget: Budget
) -> tuple[Span, str] | None:
    """That of the component under the offset, with the derivatives in its subscript."""
    with suppress(UnreadableError, UndecidedError, LimitError, ReadLimitError):
        metric = metric_of(background.element, scope)
        statements = notes.statements_of(formula, scope, metric.lexicon)
        for node in notes.nodes_in(side for it in statements for side in it.sides):
            is_leaf = isinstance(node, typed.Symbol) or getattr(node, "operator", "") in (",", ";")
            if isinstance(node, typed.Sum) or not is_leaf:
                continue
            if not node.span.start <= offset < node.span.end:
                continue
            total = as_sum(node)
            sides = Sides(None, [total], metric, background, scope, (), Choices(), budget)
            symbols = (it for it in walk(node) if isinstance(it, typed.Symbol))
            if not sides.is_of_metric(total) or not any(
                notes.is_geometric(it, scope) for it in symbols
            ):
                return None
            value = sides.chart.value(sides.polynomial(total), sides.bindings, budget)
            return node.span, Printer(metric, background.element, budget).latex(value)
    return None
