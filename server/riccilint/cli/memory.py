"""Garbage collection during a batch run."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_BETWEEN_COLLECTIONS = 6_000_000


@contextmanager
def collecting_rarely(kept: object) -> Iterator[None]:
    """Tokens and trees live to the end and hold no cycles, so looking through them is waste.

    Nor is `kept` ever freed: the process is about to end, which is much quicker.
    """
    cycle = [kept]
    cycle.append(cycle)
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, *thresholds[1:])
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*thresholds)
