"""Decides whether letters that do not balance are indices at all."""

from riccilint.indices.balance import Balance, HeightClash, Mismatch, Repetition
from riccilint.indices.families import range_of
from riccilint.indices.structure import Use
from riccilint.snapshot import Snapshot


class Trust:
    def __init__(self, snapshot: Snapshot, balance: Balance) -> None:
        self.habits = snapshot.habits

    def _is_index(self, use: Use) -> bool:
        name = use.index.name
        return name in self.habits.summed and name not in self.habits.labels

    def is_mismatch(self, mismatch: Mismatch) -> bool:
        return any(map(self._is_index, mismatch.extra + mismatch.missing))

    def is_repetition(self, repetition: Repetition) -> bool:
        return self._is_index(repetition.uses[0])

    def wrong_heights(self, clash: HeightClash) -> list[tuple[Use, Use]]:
        return [p for p in clash.pairs if range_of(p[0].index.name) in self.habits.staggered]
