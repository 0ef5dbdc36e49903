"""Finding a product of tensors inside a monomial, whatever slots its contractions join."""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from tensorideals.expressions import Index
from tensorideals.geometry.survey import Key, key_of
from tensorideals.geometry.templates import Monomial
from tensorideals.geometry.work import Work
from tensorideals.setting import Commutation

# What no metric can change about an index: its family, and its height if that is a spinor family.
Sort = tuple[str, bool]
# One end of a contraction, as the place of its factor and its sort.
_End = tuple[int, Sort]


class Outline(NamedTuple):
    """Some tensors, which of them are contracted, and which hold fixed components."""

    keys: tuple[Key, ...]
    edges: tuple[tuple[_End, _End], ...]
    components: tuple[tuple[int, Index], ...]


class Match(NamedTuple):
    """What is left of a monomial without the match, and the indices that led into it, by sort."""

    before: Monomial
    after: Monomial
    indices: tuple[Index, ...]


def sort_of(work: Work, index: Index) -> Sort:
    return (index.family, index.up and index.family in work.survey.spinor)


def outline_of(work: Work, monomial: Monomial) -> Outline:
    factors = tuple(sorted(monomial, key=key_of))
    components = [
        (at, _component(work, index))
        for at, factor in enumerate(factors)
        for index in factor.indices
        if index.fixed
    ]
    edges = sorted(ends for ends, _ in _edges(work, factors))
    return Outline(tuple(map(key_of, factors)), tuple(edges), tuple(sorted(components)))


def matches(work: Work, outline: Outline, monomial: Monomial) -> Iterator[Match]:
    choices = [
        [at for at, each in enumerate(monomial) if key_of(each) == key] for key in outline.keys
    ]
    work.budget.spend(len(choices) * len(monomial) + 8 * len(choices) * prod(map(len, choices)))
    for places in product(*choices):
        if len(set(places)) < len(places):
            continue
        factors = tuple(monomial[at] for at in places)
        ordered = [
            at
            for at in places
            if work.entry(monomial[at]).tensor.commutation is not Commutation.COMMUTING
        ]
        if len(ordered) > 1:
            continue
        indices = _leading_out(work, outline, factors)
        if indices is not None:
            rest = tuple(each for at, each in enumerate(monomial) if at not in places)
            anchor = min(ordered or places)
            cut = anchor - sum(at < anchor for at in places)
            yield Match(rest[:cut], rest[cut:], indices)


def _leading_out(work: Work, outline: Outline, factors: Monomial) -> tuple[Index, ...] | None:
    wanted = list(outline.edges)
    used = set()
    for ends, name in _edges(work, factors):
        if ends in wanted:
            wanted.remove(ends)
            used.add(name)
    components = list(outline.components)
    indices = []
    for at, factor in enumerate(factors):
        for index in factor.indices:
            if index.fixed and (at, _component(work, index)) in components:
                components.remove((at, _component(work, index)))
            elif index.fixed or index.name not in used:
                indices.append(index)
    if wanted or components:
        return None
    return tuple(sorted(indices, key=lambda index: sort_of(work, index)))


def _component(work: Work, index: Index) -> Index:
    return index._replace(up=False) if index.family in work.survey.cartesian else index


def _edges(work: Work, factors: Monomial) -> Iterator[tuple[tuple[_End, _End], str]]:
    first_ends: dict[str, _End] = {}
    for at, factor in enumerate(factors):
        for index in factor.indices:
            if index.fixed:
                continue
            end = (at, sort_of(work, index))
            if index.name in first_ends:
                first = first_ends[index.name]
                yield (min(first, end), max(first, end)), index.name
            first_ends[index.name] = end
