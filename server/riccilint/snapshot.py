"""One formula with all that a rule may know of its surroundings."""

from dataclasses import dataclass

from riccilint.declarations.scope import Scope
from riccilint.indices.habits import Habits
from riccilint.latex.macros import Macros
from riccilint.latex.syntax import Tree
from riccilint.latex.tokens import Token


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Spans count from the start of `text`. With `verify`, its equations must be identities."""

    text: str
    tokens: tuple[Token, ...]
    tree: Tree
    macros: Macros
    scope: Scope
    habits: Habits
    verify: bool = False
    inline: bool = False
