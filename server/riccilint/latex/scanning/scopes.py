"""How far a definition reaches: to the end of its group, or of its branch of a conditional."""

from dataclasses import dataclass, field
from typing import NamedTuple

from riccilint.latex.macros import UNKNOWN, Macro, Macros, MacroTable


class _Saved(NamedTuple):
    depth: int
    name: str
    previous: Macro | None
    serial: int


@dataclass
class Conditional:
    """An open conditional. If it is `decided`, only the branch that holds is being read."""

    decided: bool
    before: dict[str, Macro | None] = field(default_factory=dict)
    first_branch: dict[str, Macro | None] = field(default_factory=dict)
    replaced: set[str] = field(default_factory=set)  # Names that LaTeX or a package had defined.


class Scopes:
    """The definitions in force during one reading of a project."""

    def __init__(self, earlier: dict[Macros, Macros]) -> None:
        self.depth = 0
        self.lowest = 0  # The least depth since the scanner last set this.
        self.conditionals: list[Conditional] = []
        self.snapshots: dict[Macros, Macros] = {}
        self._earlier = earlier
        self._table = MacroTable()
        self.get = self._table.get
        self._macros: Macros | None = None
        self._saved: list[_Saved] = []
        self._serial = 0
        self._made_global: dict[str, int] = {}

    @property
    def macros(self) -> Macros:
        """The very object of the earlier reading if it is equal, so that its caches stay warm."""
        if self._macros is None:
            frozen = self._table.freeze()
            self._macros = self.snapshots.setdefault(frozen, self._earlier.get(frozen, frozen))
        return self._macros

    @property
    def floor(self) -> int:
        """Groups can close down to this depth without any effect."""
        return self._saved[-1].depth if self._saved else 0

    def define(
        self, name: str, macro: Macro | None, is_global: bool = False, replaces: bool = False
    ) -> None:
        previous = self.get(name)
        self._serial += 1
        if is_global:
            self._made_global[name] = self._serial
        elif self.depth:
            self._saved.append(_Saved(self.depth, name, previous, self._serial))
        if self.conditionals:
            self.conditionals[-1].before.setdefault(name, previous)
            if replaces:
                self.conditionals[-1].replaced.add(name)
        self._set(name, macro)

    def close_group(self) -> None:
        self.depth -= 1
        self.lowest = min(self.lowest, self.depth)
        self.depth = max(self.depth, 0)
        while self._saved and self._saved[-1].depth > self.depth:
            saved = self._saved.pop()
            if saved.serial > self._made_global.get(saved.name, 0):
                self._set(saved.name, saved.previous)

    def abandon_groups(self, depth: int) -> None:
        """Leave groups that only seem open, through tricks with braces. Their definitions stay."""
        self.depth = depth
        moved = []
        while self._saved and self._saved[-1].depth > depth:
            moved.append(self._saved.pop()._replace(depth=depth))
        if depth:
            self._saved += reversed(moved)

    def begin_other_branch(self) -> None:
        conditional = self.conditionals[-1]
        for name, previous in conditional.before.items():
            current = self.get(name)
            # A third branch, of \ifcase, must not hide what the first two disagree on.
            first = conditional.first_branch.get(name, current)
            conditional.first_branch[name] = current if first == current else UNKNOWN
            self._set(name, previous)

    def end_conditional(self) -> None:
        """A name stays known only if all branches that give it a meaning agree."""
        conditional = self.conditionals.pop()
        for name, previous in conditional.before.items():
            if self.conditionals:
                self.conditionals[-1].before.setdefault(name, previous)
            if conditional.decided:
                continue
            meanings = {conditional.first_branch.get(name, previous), self.get(name)}
            if name not in conditional.replaced and len(meanings) > 1:
                meanings.discard(None)
            self._set(name, meanings.pop() if len(meanings) == 1 else UNKNOWN)

    def _set(self, name: str, macro: Macro | None) -> None:
        self._table.set(name, macro)
        self._macros = None
