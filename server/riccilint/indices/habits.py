"""What a document's own formulas show about how its author uses indices."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from riccilint.indices.families import alphabet_of
from riccilint.indices.structure import structure_of
from riccilint.latex.syntax import Tree

Evidence = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Habits:
    uses_greek: bool = False


def evidence_of(tree: Tree) -> Evidence:
    sums = structure_of(tree).sums
    return tuple({("alphabet", alphabet_of(n)) for s in sums for t in s.terms for n in t.uses})


def learn(evidences: Iterable[Evidence]) -> Habits:
    counts = Counter(chain.from_iterable(evidences))
    return Habits(counts["alphabet", "greek"] * 4 > counts["alphabet", "latin"])
