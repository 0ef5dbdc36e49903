"""A part of a budget, for work that may be given up without losing what was found before."""

from tensorideals.budget import Budget, LimitError


class Allowance(Budget):
    """Charges its parent, and stops while that still has a quarter of its remaining steps."""

    def __init__(self, parent: Budget, most: int | None = None) -> None:
        limits = [] if most is None else [most]
        if parent.limit is not None:
            limits.append((parent.limit - parent.spent) * 3 // 4)
        super().__init__(min(limits, default=None))
        self._parent = parent

    def spend(self, steps: int) -> None:
        if self.limit is not None and self.spent + steps > self.limit:
            raise LimitError(f"the search needs more than the {self.limit:,} steps left for it")
        self.spent += steps
        self._parent.spend(steps)
