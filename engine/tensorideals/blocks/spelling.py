"""Writes canonically labelled graphs as a monomial that reads well and depends on nothing else."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from tensorideals.blocks.graphs import GraphReader, Vertex
from tensorideals.blocks.shapes import least_arrangement
from tensorideals.expressions import Factor, Index
from tensorideals.polynomials import fresh_names


class Placed(NamedTuple):
    """A factor with its indices in the graph's order, and for each slot the index that it takes."""

    name: str
    place: int
    indices: Sequence[Index]
    positions: Sequence[int]


class Spelled(NamedTuple):
    """A canonical monomial. Earlier ones are preferred in a basis: those with more traces."""

    minus_parts: int
    minus_traces: int
    factors: tuple[Factor, ...]


def spelled(parts: Sequence[Sequence[Placed]], reader: GraphReader) -> Spelled:
    """Each part is connected, has its factors in the graph's order, and has dummies of its own."""
    writer = _Writer(parts, reader)
    order = [(number, each) for number, part in enumerate(parts) for each in _reading_order(part)]
    order.sort(key=lambda pair: (pair[1].place, _vertex(pair[1], reader).odd))
    traces = sum(len(_dummies([each])) for _, each in order)
    return Spelled(-len(parts), -traces, tuple(writer.factor(*pair) for pair in order))


class _Writer:
    def __init__(self, parts: Sequence[Sequence[Placed]], reader: GraphReader) -> None:
        self._reader = reader
        self._dummies = [_dummies(part) for part in parts]
        self._on_undeclared = [
            {i.name for each in part if not _vertex(each, reader).declared for i in each.indices}
            for part in parts
        ]
        self._names: Iterator[str] = fresh_names(
            {
                index.name
                for part, dummies in zip(parts, self._dummies, strict=True)
                for each in part
                for index in each.indices
                if index.name not in dummies
            }
        )
        self._opened: dict[tuple[int, str], tuple[int, str]] = {}

    def factor(self, part: int, placed: Placed) -> Factor:
        """Of the slot orders that differ by a sign, take the one that reads most alphabetically."""

        def rank(at: int) -> tuple[int, str, int, int]:
            index = placed.indices[at]
            if index.fixed or index.name not in self._dummies[part]:
                return (0, index.name, 0, at)
            return (1, "", self._opened.get((part, index.name), (len(self._opened), ""))[0], at)

        shape = _vertex(placed, self._reader).shape
        _, ranks = least_arrangement(shape, [rank(at) for at in placed.positions])
        return Factor(placed.name, tuple(self._index(part, placed.indices[at]) for *_, at in ranks))

    def _index(self, part: int, index: Index) -> Index:
        if not index.fixed and index.name in self._dummies[part]:
            key = (part, index.name)
            declared = index.name not in self._on_undeclared[part]
            is_rigid = self._reader.height_matters(index.family, declared)
            up = index.up if is_rigid else key in self._opened
            if key not in self._opened:
                self._opened[key] = (len(self._opened), next(self._names))
            index = Index(self._opened[key][1], up, index.family)
        return Index(index.name, self._reader.outer_height(index), index.family, index.fixed)


def _vertex(placed: Placed, reader: GraphReader) -> Vertex:
    return cast(Vertex, reader.vertex(Factor(placed.name, tuple(placed.indices))))


def _dummies(part: Sequence[Placed]) -> set[str]:
    counts = Counter([index.name for each in part for index in each.indices if not index.fixed])
    return {name for name, times in counts.items() if times == 2}


def _reading_order(part: Sequence[Placed]) -> list[Placed]:
    """Start at the first free index, or else at the largest tensor, and follow the contractions."""
    if len(part) == 1:
        return list(part)
    dummies = _dummies(part)
    holders: dict[str, list[int]] = {name: [] for name in dummies}
    outer: list[list[str]] = [[] for _ in part]
    for at, each in enumerate(part):
        for index in each.indices:
            if index.fixed or index.name not in dummies:
                outer[at].append(index.name)
            else:
                holders[index.name].append(at)

    def merit(at: int) -> tuple[bool, list[str], int, str]:
        return (not outer[at], sorted(outer[at]), -len(part[at].indices), part[at].name)

    order = [min(range(len(part)), key=merit)]
    seen = set(order)
    for at in order:
        near = {other for i in part[at].indices if not i.fixed for other in holders.get(i.name, ())}
        order += sorted(near - seen, key=lambda other: (part[other].name, other))
        seen |= near
    return [part[at] for at in order]
