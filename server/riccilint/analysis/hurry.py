"""Lets the findings on a file go out without waiting for its long proofs."""

from collections.abc import Callable

from tensorideals.budget import Budget, CancelledError

STEPS_IN_A_HURRY = 250_000


class HurriedError(CancelledError):
    """The proof is left for later."""


class Hurry:
    """All new proofs in a file share these steps."""

    def __init__(self) -> None:
        self.left = STEPS_IN_A_HURRY

    @property
    def is_pending(self) -> bool:
        return self.left < 0

    def budget(self, steps: int, cancelled: Callable[[], bool] | None) -> Budget:
        return _HurriedBudget(self, steps, cancelled)


class _HurriedBudget(Budget):
    def __init__(self, hurry: Hurry, steps: int, cancelled: Callable[[], bool] | None) -> None:
        super().__init__(steps, cancelled)
        self._hurry = hurry

    def spend(self, steps: int) -> None:
        self._hurry.left -= steps
        if self._hurry.is_pending:
            raise HurriedError
        super().spend(steps)
