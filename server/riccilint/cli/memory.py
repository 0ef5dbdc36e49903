"""Garbage collection during a batch run."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000_000


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """Tokens and trees live to the end and hold no cycles, so looking through them is waste."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, *thresholds[1:])
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*thresholds)
