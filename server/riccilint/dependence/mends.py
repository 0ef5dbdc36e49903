"""The one change that would make a miswritten equation an identity."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from fractions import Fraction
from itertools import combinations, permutations
from typing import NamedTuple

from riccilint.dependence.coordinates import Coordinates, coordinates_of, ratio_of
from riccilint.dependence.leaves import Leaf, Place, mix_heights
from riccilint.dependence.merges import all_merges, clusters_of
from riccilint.dependence.statements import Step
from riccilint.latex import syntax
from riccilint.latex.parser import walk
from riccilint.lowering.terms import Lowering
from riccilint.lowering.values import Mark, UnreadableError
from tensorideals.polynomials import index_counts
from tensorideals.setting import Role

MAX_TERMS_FOR_REORDERING = 12
MAX_INDICES_FOR_REORDERING = 12
_MAX_SLOTS_PERMUTED_FREELY = 4


class Mend(NamedTuple):
    """The term at `place` is multiplied by `factor`, or its indices get other `names`.

    `leaves` are the step's leaves that lie in it.
    """

    place: Place
    leaves: tuple[int, ...]
    factor: Fraction = Fraction(1)
    names: tuple[tuple[syntax.Index, syntax.Index], ...] = ()


def find_mends(step: Step, lowering: Lowering) -> list[Mend]:
    """The likeliest first. None where the terms are independent, as in a field equation."""
    if step.holds or not step.is_exact_equation or any(side.schematic for side in step.sides):
        return []
    if step.coordinates.limit:
        return []
    members = [(at, sign) for at, sign in step.members if step.leaves[at].has_tensor]
    leaves = [step.leaves[at] for at, _ in members]
    if not step.remainder.keys() <= {at for at, leaf in enumerate(step.leaves) if leaf.has_tensor}:
        return []
    if any(Mark.DECLARED not in leaf.marks for leaf in leaves):
        return []
    distinct = list({leaf.spelling: leaf for leaf in leaves}.values())
    if len(distinct) < 2 or not any(at in step.coordinates.dependent for at, _ in members):
        return []  # X = -X is the way to say that X vanishes.
    if len({leaf.value.free for leaf in leaves if leaf.value}) > 1 or mix_heights(leaves):
        return []
    coordinates = coordinates_of(leaves, lowering)
    tied = _tied_across_sides([sign for _, sign in members], coordinates)
    tied_leaves = {members[own][0] for own in tied}
    mends = [mend for mend in _rescalings(step, members) if tied_leaves.intersection(mend.leaves)]
    if _is_trace_of_condition(step, lowering):
        mends = [mend for mend in mends if mend.factor == -1]
    if mends or not coordinates.dependent or not coordinates_of(distinct, lowering).dependent:
        return sorted(mends, key=lambda mend: mend.factor != -1)
    return _reorderings(step, members, lowering)


def written_indices(term: syntax.Term) -> list[list[syntax.Index]]:
    """The indices of each tensor in a term, with those of the derivatives on it."""
    rows: list[list[syntax.Index]] = [[]]
    for node in (node for factor in term.factors for node in walk(factor)):
        if isinstance(node, syntax.Derivative) and node.index:
            rows[-1].append(node.index)
        elif isinstance(node, syntax.Symbol):
            rows[-1] += node.indices
            rows.append([])
    return rows


def _rescalings(step: Step, members: Sequence[tuple[int, int]]) -> Iterator[Mend]:
    """Later terms first: an author has the first one right."""
    under: dict[tuple[int, int], tuple[Place, list[tuple[int, int]]]] = {}
    for at, sign in members:
        for place in step.leaves[at].path:
            under.setdefault((id(place.total), place.position), (place, []))[1].append((at, sign))
    seen = set()
    for place, inside in reversed(under.values()):
        excess = ratio_of(step.remainder, step.coordinates.total(inside))
        leaves = tuple(at for at, _ in inside)
        if excess is not None and excess != 1 and leaves not in seen:
            seen.add(leaves)
            yield Mend(place, leaves, 1 - excess)


def _tied_across_sides(signs: Sequence[int], coordinates: Coordinates) -> set[int]:
    """Terms with no kin on the other side were left out by some assumption, not miswritten."""
    clusters = (
        {at for merge in cluster for at in merge.members}
        for cluster in clusters_of(all_merges(coordinates))
    )
    return {at for each in clusters if {signs[at] for at in each} == set(signs) for at in each}


def _is_trace_of_condition(step: Step, lowering: Lowering) -> bool:
    """`g^{ab} R_{ab} - 2R = 0` is on its way to `R = 0`, and no identity gone wrong."""
    if all(step.leaves[at].has_tensor for at, _ in step.members):
        return False
    for term in (term for at, _ in step.members for term in step.leaves[at].polynomial):
        counts = index_counts(term.factors)
        for factor in term.factors:
            tensor = lowering.setting.tensor(factor.name, len(factor.indices))
            is_metric = tensor is not None and tensor.role in (Role.METRIC, Role.KRONECKER)
            if is_metric and all(counts[index.name] == 2 for index in factor.indices):
                return True
    return False


def _reorderings(step: Step, members: Sequence[tuple[int, int]], lowering: Lowering) -> list[Mend]:
    if len(members) > MAX_TERMS_FOR_REORDERING:
        return []
    leaves = [step.leaves[at] for at, _ in members]
    signs = [sign for _, sign in members]
    trials = [
        (own, trial, names)
        for own in reversed(range(len(leaves)))
        for trial, names in _trials(leaves[own], lowering)
    ]
    coordinates = coordinates_of(leaves + [trial for _, trial, _ in trials], lowering)
    mends: dict[int, Mend] = {}
    for number, (own, trial, names) in enumerate(trials, len(leaves)):
        total = coordinates.total(
            (number if at == own else at, sign) for at, sign in enumerate(signs)
        )
        if own in mends or total or not coordinates.vector(number):
            continue
        mended = coordinates_of([*leaves[:own], trial, *leaves[own + 1 :]], lowering)
        if own in _tied_across_sides(signs, mended):
            mends[own] = Mend(leaves[own].path[-1], (members[own][0],), names=names)
    return sorted(mends.values(), key=lambda mend: len(mend.names))


def _trials(
    leaf: Leaf, lowering: Lowering
) -> Iterator[tuple[Leaf, tuple[tuple[syntax.Index, syntax.Index], ...]]]:
    written = [index for row in written_indices(leaf.whole) for index in row]
    if len(written) > MAX_INDICES_FOR_REORDERING or not leaf.value:
        return
    position = {id(index): at for at, index in enumerate(written)}
    rows = [[index for index in row if index.own] for row in written_indices(leaf.term)]
    for names in _moves(rows):
        whole = deepcopy(leaf.whole)
        copies = [index for row in written_indices(whole) for index in row]
        for index, source in names:
            copy = copies[position[id(index)]]
            copy.name, copy.fixed = source.name, source.fixed
        try:
            yield Leaf(leaf.path, whole, lowering.whole_term(whole)), names
        except UnreadableError:
            continue


def _moves(
    rows: list[list[syntax.Index]],
) -> Iterator[tuple[tuple[syntax.Index, syntax.Index], ...]]:
    """Swaps anywhere in the term, then longer cycles within one tensor. Heights stay."""
    for first, second in reversed(list(combinations([each for row in rows for each in row], 2))):
        if first.up == second.up and first.name != second.name:
            yield ((first, second), (second, first))
    for row in rows:
        for up in (False, True):
            slots = [index for index in row if index.up == up]
            if len(slots) > _MAX_SLOTS_PERMUTED_FREELY:
                continue
            for order in permutations(slots):
                moved = tuple(
                    pair for pair in zip(slots, order, strict=True) if pair[0] is not pair[1]
                )
                if len(moved) > 2:
                    yield moved
