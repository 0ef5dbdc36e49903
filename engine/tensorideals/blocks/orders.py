"""The orders of one tensor's slots that differ by more than a sign."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import cast

from tensorideals.algebra.permutations import Permutation, compose, inverse
from tensorideals.blocks.shapes import Shape, Weights, least_arrangement
from tensorideals.blocks.span import Span
from tensorideals.budget import Budget, LimitError

MAX_INDEPENDENT_ORDERS = 300

_MOST_COMPARED = 1_000


def _neighbouring_orders(shape: Shape, order: Permutation, budget: Budget) -> Iterator[Permutation]:
    """The least arrangements of a slot order after swapping two successive numbers of a cell."""
    last: dict[int, int] = {}
    for number, cell in enumerate(shape.cells):
        if cell in last and not shape.cell_signs[number]:
            budget.spend(5 + len(order) + len(shape.rearrangements))
            swap = {last[cell]: number, number: last[cell]}
            yield least_arrangement(shape, [swap.get(each, each) for each in order])[1]
        last[cell] = number


def slot_orders(shape: Shape, budget: Budget) -> Iterator[Permutation]:
    """One order of the slots within their cells for each coset of the signed slot group."""
    found = [tuple(range(len(shape.cells)))]
    seen = set(found)
    for order in found:
        yield order
        for other in _neighbouring_orders(shape, order, budget):
            if other not in seen:
                seen.add(other)
                found.append(other)


def basis_orders(
    shape: Shape, traces: Sequence[tuple[int, int]], budget: Budget
) -> list[Permutation]:
    """A basis of the slot orders within the cells, of which pairs in `traces` are contracted.

    Traces go as far to the right as they can. Derivative indices come first, so this prefers the
    derivative of a trace to a divergence.
    """
    span = _span_of_orders(shape, budget)
    seen = {tuple(range(len(shape.cells)))}
    span.insert(*seen)
    for known in span.basis:
        for order in _neighbouring_orders(shape, known.vector, budget):
            if order not in seen:
                seen.add(order)
                span.insert(order)
        if len(span.basis) > MAX_INDEPENDENT_ORDERS:
            raise LimitError(
                f"a tensor has more than {MAX_INDEPENDENT_ORDERS} independent slot orders"
            )
    orders = [known.vector for known in span.basis]
    if not traces:
        return orders

    def starts(order: Permutation) -> list[int]:
        return sorted(-min(map(order.index, trace)) for trace in traces)

    span = _span_of_orders(shape, budget)
    for order in chain(
        sorted(islice(slot_orders(shape, budget), _MOST_COMPARED), key=starts), orders
    ):
        if len(span.basis) == len(orders):
            break
        span.insert(order)
    return [known.vector for known in span.basis]


def _span_of_orders(shape: Shape, budget: Budget) -> Span[Permutation]:
    weights = cast(Weights, shape.weights)
    return Span(lambda left, right: weights[bytes(compose(inverse(left), right))], 3, budget)
