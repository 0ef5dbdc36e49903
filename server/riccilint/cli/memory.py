"""Garbage collection in a process that does one job and ends."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS_BETWEEN_COLLECTIONS = 6_000_000


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """Modules, tokens and trees live to the end, so looking through them for garbage is waste."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, *thresholds[1:])
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*thresholds)


def keep_until_exit(value: object) -> None:
    """Ending the process frees a million objects much faster than counting references does."""
    cycle = [value]
    cycle.append(cycle)
