"""All that the conditions imply for one tensor up to some order of derivatives.

A rule is a polynomial that vanishes, with labels for its free indices. Its leading terms say where
it applies. Where those of several rules cancel, what is left is a rule of a lower order: the
conservation of a current, or that a Killing vector keeps the curvature.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.expressions import Index, Polynomial, Term
from tensorideals.geometry.conditions import Condition, Word, prolonged, weight_and_degree
from tensorideals.geometry.metrics import absorbed, is_metric
from tensorideals.geometry.outlines import Outline, Sort, outline_of, sort_of
from tensorideals.geometry.templates import Monomial, collected, label, merged, place, scaled
from tensorideals.geometry.work import Work
from tensorideals.scalars import Scalar

Layer = tuple[int, int, int, int]


class Rules(NamedTuple):
    """Rules with a leading term of this outline. Label k has the sort at place k."""

    outline: Outline
    sorts: tuple[Sort, ...]
    rows: tuple[Polynomial, ...]


def rules_from(work: Work, sources: Sequence[tuple[Condition, Word]]) -> tuple[Rules, ...]:
    """The rules that follow from these conditions, each under these derivatives."""

    def compute() -> tuple[Rules, ...]:
        waiting: dict[tuple[Sort, ...], list[Polynomial]] = {}
        for condition, word in sources:
            sorts, rows = _arrangements(work, condition, word)
            waiting.setdefault(sorts, []).extend(rows)
        found: list[Rules] = []
        while waiting:
            sorts = max(waiting, key=len)
            rows = _settled(work, waiting.pop(sorts))
            found += _by_outline(work, sorts, rows)
            for fewer, traces in _traces(work, sorts, rows):
                waiting.setdefault(fewer, []).extend(traces)
        return tuple(found)

    return work.recall(("rules", *[(each.number, word) for each, word in sources]), compute)


def _labels(sorts: Sequence[Sort]) -> list[Index]:
    return [label(at, Index("", up, family)) for at, (family, up) in enumerate(sorts)]


def _arrangements(
    work: Work, condition: Condition, word: Word
) -> tuple[tuple[Sort, ...], list[Polynomial]]:
    """The derivative of a condition with its free indices in enough orders to span them all."""
    template, slots = prolonged(work, condition, word)
    slot_sorts = [sort_of(work, index) for index in slots]
    sorts = tuple(sorted(slot_sorts))
    labels, own = _labels(sorts), len(condition.labels)
    # Other orders of these derivatives add only the curvature times rules of a lower order.
    commute = len(set(word)) <= 1 and all(
        work.survey.is_partial(each) or work.survey.is_levi_civita(each, each.along.family)
        for each in word
    )
    rows = []
    for chosen in (combinations if commute else permutations)(range(len(sorts)), len(word)):
        work.budget.spend(3 + len(sorts))
        if [sorts[at] for at in chosen] != slot_sorts[own:]:
            continue
        others = [labels[at] for at in range(len(sorts)) if at not in chosen]
        for order in _independent_orders(work, condition):
            indices = [others[at] for at in order] + [labels[at] for at in chosen]
            filling = {slot.name: index for slot, index in zip(slots, indices, strict=True)}
            rows.append(merged(work, place(work, template, filling)))
    return sorts, rows


def _independent_orders(work: Work, condition: Condition) -> list[tuple[int, ...]]:
    """Ways to give sorted labels to the condition's free indices, until nothing new comes of it."""

    def compute() -> list[tuple[int, ...]]:
        template, slots = prolonged(work, condition, ())
        sorts = sorted(sort_of(work, index) for index in slots)
        labels = _labels(sorts)
        ranking = sorted(range(len(slots)), key=lambda at: sort_of(work, slots[at]))
        swaps = [
            {at: at + 1, at + 1: at} for at in range(len(sorts) - 1) if sorts[at] == sorts[at + 1]
        ]
        orders: list[tuple[int, ...]] = []
        rows: list[Polynomial] = []
        fresh = [tuple(map(ranking.index, range(len(slots))))]
        seen = set(fresh)
        while fresh:
            known = len(orders)
            for order in fresh:
                filling = {slot.name: labels[at] for slot, at in zip(slots, order, strict=True)}
                rows.append(merged(work, place(work, template, filling)))
            dependent = _relations_among(work, rows)
            orders = [each for at, each in enumerate(orders + fresh) if at not in dependent]
            rows = [row for at, row in enumerate(rows) if at not in dependent]
            moved = {
                tuple(swap.get(at, at) for at in each) for each in orders[known:] for swap in swaps
            }
            fresh = sorted(moved - seen)
            seen |= moved
        return orders

    return work.recall(("orders", condition.number), compute)


def _relations_among(work: Work, rows: Sequence[Polynomial]) -> dict[int, dict[int, Scalar]]:
    space = Space(work.setting_of(term.factors for row in rows for term in row), work.budget)
    return dependences([space.sum_vector(row) for row in rows], work.budget)


def _layer(work: Work, monomial: Monomial) -> Layer:
    """Terms lead by having fewer metrics, more derivatives, more fields, and fewer curvatures."""
    metrics = sum(map(is_metric, monomial))
    return (-metrics, *weight_and_degree(work, monomial), -len(monomial))


def _lead(work: Work, row: Polynomial) -> tuple[Layer, Polynomial]:
    work.budget.spend(6 * len(row))
    layers = [_layer(work, term.factors) for term in row]
    top = max(layers)
    return top, tuple(term for term, layer in zip(row, layers, strict=True) if layer == top)


def _settled(work: Work, rows: Sequence[Polynomial]) -> list[Polynomial]:
    """Rows with the same span, whose leading parts are independent."""
    waiting: dict[Layer, list[tuple[Polynomial, Polynomial]]] = {}

    def file(row: Polynomial) -> None:
        if row:
            layer, lead = _lead(work, row)
            waiting.setdefault(layer, []).append((row, lead))

    for row in rows:
        file(row)
    settled = []
    while waiting:
        current = waiting.pop(max(waiting))
        dependent = _relations_among(work, [lead for _, lead in current])
        settled += [row for at, (row, _) in enumerate(current) if at not in dependent]
        for at, parts in dependent.items():
            terms: list[Term] = []
            for other, value in ((at, -1), *parts.items()):
                row, lead = current[other]
                leading = {term.factors for term in lead}
                terms += scaled(work, (term for term in row if term.factors not in leading), value)
            file(collected(work, terms))
    return settled


def _by_outline(work: Work, sorts: tuple[Sort, ...], rows: Sequence[Polynomial]) -> Iterator[Rules]:
    groups: dict[Outline, dict[Polynomial, None]] = {}
    for row in rows:
        for term in _lead(work, row)[1]:
            # A row with a metric in every term follows from its traces.
            if term.factors and not any(map(is_metric, term.factors)):
                groups.setdefault(outline_of(work, term.factors), {})[row] = None
    return (Rules(outline, sorts, tuple(group)) for outline, group in groups.items())


def _traces(
    work: Work, sorts: tuple[Sort, ...], rows: Sequence[Polynomial]
) -> Iterator[tuple[tuple[Sort, ...], list[Polynomial]]]:
    """One pair of labels of each sort is enough, as the rows stand in every order."""
    for sort, count in Counter(sorts).items():
        if count < 2 or sort[0] in work.survey.spinor or not rows:
            continue
        at = sorts.index(sort)
        fewer = sorts[:at] + sorts[at + 2 :]
        indices = _labels(fewer)
        indices[at:at] = [work.dummy(sort[0])] * 2
        filling = {old.name: new for old, new in zip(_labels(sorts), indices, strict=True)}
        yield fewer, [collected(work, absorbed(work, place(work, row, filling))) for row in rows]
