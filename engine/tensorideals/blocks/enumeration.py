"""All contraction graphs on some factors, each once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import cast

from tensorideals.blocks.graphs import Vertex
from tensorideals.blocks.labelling import Outline
from tensorideals.blocks.space import Space
from tensorideals.budget import LimitError
from tensorideals.expressions import Factor, Index
from tensorideals.polynomials import fresh_names

MAX_GRAPHS = 50_000

Monomial = tuple[Factor, ...]

_OPEN = "#open"


def contraction_graphs(
    factors: Sequence[Factor], outer: Sequence[Index], space: Space
) -> list[Monomial]:
    """A monomial for each way to put the outer indices on the slots and to contract the rest.

    The given indices only tell each slot's family, and its height where that cannot move.
    """
    inner = Counter(index.family for factor in factors for index in factor.indices)
    inner.subtract(index.family for index in outer)
    if any(count < 0 or count % 2 for count in inner.values()):
        return []
    if not all(map(space.reader.vertex, factors)):
        return []
    # An open slot carries a fixed index, so that a half-built graph can be labelled like any other.
    partial = [
        tuple(
            Factor(
                factor.name,
                tuple(
                    Index(_OPEN, index.up and _is_rigid(factor, index, space), index.family, True)
                    for index in factor.indices
                ),
            )
            for factor in factors
        )
    ]
    for index in outer:
        partial = _distinct((new for old in partial for new in _placed(old, index, space)), space)
    names = fresh_names({index.name for index in outer})
    for _ in range(inner.total() // 2):
        name = next(names)
        partial = _distinct((new for old in partial for new in _joined(old, name, space)), space)
    return partial


def _is_rigid(factor: Factor, index: Index, space: Space) -> bool:
    declared = space.setting.tensor(factor.name, len(factor.indices)) is not None
    return space.reader.height_matters(index.family, declared)


def _has_form(index: Index, space: Space) -> bool:
    """Whether heights move only with an antisymmetric metric, which is a factor of its own."""
    return space.setting.family(index.family).spinor_metric is not None


def _open_slots(factors: Monomial, space: Space) -> Iterator[tuple[int, int, Index]]:
    """Open slots that stand for all that give one graph, as (factor, slot, placeholder)."""
    for at, factor in enumerate(factors):
        shape = cast(Vertex, space.reader.vertex(factor)).shape
        firsts = {slot: slots[0] for slots, _ in shape.slot_sets for slot in slots}
        classes = [
            cell if shape.multi_term else firsts.get(slot, slot)
            for slot, cell in enumerate(shape.cells)
        ]
        seen = set()
        for slot, index in enumerate(factor.indices):
            if index.name == _OPEN and (classes[slot], index) not in seen:
                seen.add((classes[slot], index))
                yield at, slot, index


def _filled(factors: Monomial, at: int, slot: int, index: Index) -> Monomial:
    name, indices, _ = factors[at]
    factor = Factor(name, (*indices[:slot], index, *indices[slot + 1 :]))
    return (*factors[:at], factor, *factors[at + 1 :])


def _placed(factors: Monomial, index: Index, space: Space) -> Iterator[Monomial]:
    for at, slot, kind in _open_slots(factors, space):
        if kind.family == index.family and (kind.up == index.up or not _has_form(index, space)):
            yield _filled(factors, at, slot, index)


def _joined(factors: Monomial, name: str, space: Space) -> Iterator[Monomial]:
    """Every complete graph contracts the chosen slot, so any one choice reaches them all."""

    def open_count(choice: tuple[int, int, Index]) -> int:
        return sum([index.name == _OPEN for index in factors[choice[0]].indices])

    # Finishing one factor after another leaves the fewest different half-built graphs.
    here, slot, kind = min(_open_slots(factors, space), key=open_count)
    first = Index(name, kind.up, kind.family)
    begun = _filled(factors, here, slot, first)
    for there, far_slot, far_kind in _open_slots(begun, space):
        if far_kind.family != kind.family or (far_kind.up == kind.up and _has_form(kind, space)):
            continue
        far_is_rigid = _is_rigid(factors[there], kind, space)
        second = first._replace(up=far_kind.up if far_is_rigid else not kind.up)
        joined = _filled(begun, there, far_slot, second)
        if far_is_rigid and not _is_rigid(factors[here], kind, space):
            joined = _filled(joined, here, slot, first._replace(up=not second.up))
        yield joined


def _distinct(monomials: Iterable[Monomial], space: Space) -> list[Monomial]:
    found: dict[tuple[Outline, ...], Monomial] = {}
    for factors in monomials:
        graphs = space.graphs(factors) or ()
        outlines = [space.labeller.label(graph).reading.outline for graph in graphs]
        found.setdefault(tuple(sorted(outlines)), factors)
        if len(found) > MAX_GRAPHS:
            raise LimitError(f"the factors can be contracted in more than {MAX_GRAPHS:,} patterns")
    return list(found.values())
