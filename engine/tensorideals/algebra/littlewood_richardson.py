"""The Littlewood-Richardson rule: the irreducibles in a product of different tensors (6.7)."""

from collections import Counter
from collections.abc import Iterator

from tensorideals.algebra.characters import Multiplicities
from tensorideals.algebra.partitions import Partition, check_partition
from tensorideals.budget import Budget

_STEPS_PER_ROW = 3


def littlewood_richardson(
    left: Multiplicities, right: Multiplicities, budget: Budget | None = None
) -> Multiplicities:
    """The product of two sums of irreducibles, widest shapes first."""
    budget = budget or Budget()
    for shape in (*left, *right):
        check_partition(shape)
    totals: Counter[Partition] = Counter()
    for filling, copies in right.items():
        # A state is a shape, and how many boxes with the latest number each row holds.
        states = {(shape, (0,) * len(shape)): count for shape, count in left.items()}
        for number, boxes in enumerate(filling):
            grown: Counter[tuple[Partition, tuple[int, ...]]] = Counter()
            for (shape, previous), count in states.items():
                rows = (*shape, 0)
                for added in _strips(rows, (*previous, 0), boxes, 0 if number else boxes, boxes):
                    budget.spend(_STEPS_PER_ROW * len(rows))
                    larger = tuple(filter(None, map(sum, zip(rows, added, strict=True))))
                    grown[larger, added[: len(larger)]] += count
            states = grown
        for (shape, _), count in states.items():
            totals[shape] += copies * count
    return {shape: totals[shape] for shape in sorted(totals, reverse=True)}


def _strips(
    rows: tuple[int, ...], previous: tuple[int, ...], boxes: int, lead: int, room: int
) -> Iterator[tuple[int, ...]]:
    """The ways to share boxes among the rows, no two in a column, that keep a lattice word.

    The first row has `room` for so many, and the previous number is ahead by `lead` above it.
    """
    if not boxes:
        yield (0,) * len(rows)
        return
    if len(rows) == 1:
        if boxes <= min(lead, room):
            yield (boxes,)
        return
    for taken in range(min(boxes, lead, room) + 1):
        ahead = lead + previous[0] - taken
        for rest in _strips(rows[1:], previous[1:], boxes - taken, ahead, rows[0] - rows[1]):
            yield (taken, *rest)
