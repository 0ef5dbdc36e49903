"""Bounds on work, counted in steps so that results do not depend on the machine."""

from collections.abc import Callable


class LimitError(Exception):
    """A stated limit was reached. The message names the limit and its value."""


class CancelledError(Exception):
    """The caller no longer wants the result."""


class Budget:
    """Work that one question may cost. A step is about a microsecond of plain Python."""

    def __init__(
        self, steps: int | None = None, cancelled: Callable[[], bool] | None = None
    ) -> None:
        self.limit = steps
        self.spent = 0
        self._cancelled = cancelled

    def spend(self, steps: int) -> None:
        """Charge for work before doing it."""
        self.spent += steps
        if self.limit is not None and self.spent > self.limit:
            raise LimitError(f"the algebra needs more than {self.limit:,} steps")
        if self._cancelled is not None and self._cancelled():
            raise CancelledError
