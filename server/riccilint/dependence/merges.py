r"""Which linear relations in a sum are worth a remark.

Over the field of coefficients, `p g_{ab} + \Lambda g_{ab}` has dependent terms. Its author knows.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from riccilint.dependence.coordinates import Coordinates, Vector, combination
from riccilint.dependence.leaves import Leaf
from riccilint.latex import syntax
from riccilint.lowering.keys import node_key
from riccilint.lowering.values import Mark
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import scale
from tensorideals.scalars import Scalar


class Merge(NamedTuple):
    """Leaf `leaf` is the sum of the earlier leaves in `parts`, each times its value there."""

    leaf: int
    parts: Vector
    dimensional: bool = False

    @property
    def members(self) -> tuple[int, ...]:
        return (*self.parts, self.leaf)

    @property
    def is_numeric(self) -> bool:
        return all(isinstance(value, Fraction) for value in self.parts.values())

    def polynomial(self, leaves: Sequence[Leaf]) -> Polynomial:
        """What the relation says is zero."""
        return leaves[self.leaf].polynomial + scale(combination(self.parts, leaves), -1)


def all_merges(coordinates: Coordinates) -> list[Merge]:
    return [
        Merge(leaf, parts, leaf in coordinates.dimensional)
        for leaf, parts in coordinates.dependent.items()
    ]


def notable_merges(leaves: Sequence[Leaf], coordinates: Coordinates) -> list[Merge]:
    notable = []
    kept: dict[int, list[Merge]] = {}  # Multiples of a leaf that stay as terms of their own.
    for merge in all_merges(coordinates):
        if not leaves[merge.leaf].has_tensor:
            continue
        candidates = (*_towards_kept(merge, kept), merge)
        if chosen := next((each for each in candidates if _is_notable(each, leaves)), None):
            notable.append(chosen)
        elif len(merge.parts) == 1:
            kept.setdefault(next(iter(merge.parts)), []).append(merge)
    return notable


def ratios_after(merges: Sequence[Merge]) -> dict[int, Scalar]:
    """What each leaf that changes is multiplied by."""
    ratios: dict[int, Scalar] = {merge.leaf: Fraction(0) for merge in merges}
    for merge in merges:
        for at, value in merge.parts.items():
            ratios[at] = ratios.get(at, Fraction(1)) + value
    return ratios


def clusters_of(merges: Sequence[Merge]) -> list[list[Merge]]:
    """Merges that share no term can be made one without the other."""
    leader: dict[int, int] = {}

    def find(at: int) -> int:
        while leader.setdefault(at, at) != at:
            leader[at] = leader[leader[at]]
            at = leader[at]
        return at

    for merge in merges:
        for at in merge.parts:
            own, other = find(merge.leaf), find(at)
            leader[own] = other
    clusters: dict[int, list[Merge]] = {}
    for merge in merges:
        clusters.setdefault(find(merge.leaf), []).append(merge)
    return list(clusters.values())


def scalar_order(term: syntax.Term) -> list[str]:
    """The scalar symbols of a product, as they are written."""
    return [name for node in term.factors for name in _scalar_names(node)]


def _towards_kept(merge: Merge, kept: dict[int, list[Merge]]) -> Iterator[Merge]:
    if len(merge.parts) != 1:
        return
    ((target, value),) = merge.parts.items()
    for other in kept.get(target, ()):
        if isinstance(ratio := value / other.parts[target], Fraction):
            yield Merge(merge.leaf, {other.leaf: ratio}, merge.dimensional or other.dimensional)


def _is_notable(merge: Merge, leaves: Sequence[Leaf]) -> bool:
    members = [leaves[at] for at in merge.members]
    if not merge.parts:
        return Mark.DECLARED in members[0].marks
    share_a_sum = len({id(leaf.path[-1].total) for leaf in members}) == 1
    undeclared = any(Mark.UNDECLARED in leaf.marks for leaf in members)
    if not merge.is_numeric:
        alike = len({leaf.spelling for leaf in members}) == 1
        if alike or undeclared or not share_a_sum or members[0].under_derivative:
            return False
    return not orders_conflict(members)


def orders_conflict(leaves: Sequence[Leaf]) -> bool:
    """Symbols written in both orders may well be matrices."""
    pairs = {pair for leaf in leaves for pair in combinations(scalar_order(leaf.whole), 2)}
    return any(first != second and (second, first) in pairs for first, second in pairs)


def _scalar_names(node: syntax.Node) -> list[str]:
    if isinstance(node, syntax.Symbol | syntax.Opaque):
        return [] if node.indices else [node_key(node)]
    if isinstance(node, syntax.Power):
        return _scalar_names(node.base)
    if isinstance(node, syntax.Group | syntax.Quotient):
        total = node.content if isinstance(node, syntax.Group) else node.numerator
        return scalar_order(total.terms[0]) if len(total.terms) == 1 else []
    return []
