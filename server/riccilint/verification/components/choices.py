"""The ways in which one step can be read."""

from riccilint.lowering.exact.model import Choice


class Choices:
    """Each of `others` is made the other way. `met` lists all that came up, and `doubts` say why a
    difference between the sides would not refute the step."""

    def __init__(self, others: frozenset[Choice] = frozenset()) -> None:
        self.others = others
        self.met: dict[Choice, None] = {}
        self.doubts: dict[str, None] = {}

    def is_usual(self, usual: str, other: str) -> bool:
        choice = Choice(usual, other)
        self.met[choice] = None
        return choice not in self.others

    def doubt(self, reason: str) -> None:
        self.doubts[reason] = None
