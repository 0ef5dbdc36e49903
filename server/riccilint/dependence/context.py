"""How the sums of one formula are to be read."""

from dataclasses import dataclass

from riccilint.declarations.frames import Frame, frame_of
from riccilint.declarations.settings import vocabulary_of
from riccilint.latex.syntax import Tree
from riccilint.lowering.terms import Lowering
from riccilint.lowering.usage import Usage, usage_of
from riccilint.snapshot import Snapshot
from tensorideals.budget import Budget


@dataclass(frozen=True, eq=False)
class Context:
    snapshot: Snapshot
    usage: Usage
    frame: Frame
    lowering: Lowering

    def of_edited(self, tree: Tree) -> "Context":
        """Reads an edited formula in this one's frame."""
        usage = _usage(tree)
        lowering = _lowering(self.snapshot, usage, self.frame, self.lowering.budget)
        return Context(self.snapshot, usage, self.frame, lowering)

    def with_upper_indices_last(self) -> "Context":
        lowering = _lowering(self.snapshot, self.usage, self.frame, self.lowering.budget, True)
        return Context(self.snapshot, self.usage, self.frame, lowering)


def context_of(snapshot: Snapshot, budget: Budget) -> Context:
    usage = _usage(snapshot.tree)
    frame = frame_of(usage, snapshot.scope, snapshot.habits.uses_greek)
    return Context(snapshot, usage, frame, _lowering(snapshot, usage, frame, budget))


def _usage(tree: Tree) -> Usage:
    return usage_of(side for statement in tree.statements for side in statement.sides)


def _lowering(
    snapshot: Snapshot, usage: Usage, frame: Frame, budget: Budget, upper_last: bool = False
) -> Lowering:
    vocabulary = vocabulary_of(snapshot.scope, frame)
    return Lowering(vocabulary, usage.brackets, budget, usage.bound, upper_last)
