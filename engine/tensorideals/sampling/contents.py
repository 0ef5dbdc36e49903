"""The contraction graphs that the identities of a fixed dimension can link with a monomial."""

from collections.abc import Hashable, Iterator, Sequence

from tensorideals.blocks.enumeration import contraction_graphs
from tensorideals.blocks.shapes import least_arrangement
from tensorideals.blocks.space import Space
from tensorideals.budget import LimitError
from tensorideals.expressions import Factor, Index
from tensorideals.polynomials import index_counts
from tensorideals.sampling.grades import (
    Monomial,
    content,
    generic_dimensions,
    is_metric,
    is_small,
    may_be_small,
)
from tensorideals.setting import Role

MAX_OUTER_INDICES = 32


def is_small_monomial(factors: Monomial, space: Space) -> bool:
    """Whether a fixed dimension is low enough to matter to the monomial."""
    if not may_be_small(factors, space.setting):
        return False
    space.budget.spend(sum([5 + 3 * len(factor.indices) for factor in factors]))
    return is_small(generic_dimensions(factors, space), space.setting)


def slot_kinds(factors: Monomial, space: Space) -> Hashable:
    """All that the graphs of equal content depend on."""
    kinds = []
    for factor, place in zip(factors, space.reader.places(factors), strict=True):
        vertex = space.reader.vertex(factor)
        if vertex and not is_metric(factor, space.setting):
            slots = [
                (
                    cell,
                    index.family,
                    index.up and space.reader.height_matters(index.family, vertex.declared),
                )
                for cell, index in zip(vertex.shape.cells, factor.indices, strict=True)
            ]
            kinds.append((factor.name, place, least_arrangement(vertex.shape, slots)[1]))
    return content(factors, space), tuple(sorted(kinds))


def graphs_of_equal_content(factors: Monomial, space: Space) -> Iterator[Monomial]:
    """The identities of a dimension may contract the tensors anew, and put metrics before them."""
    counts = index_counts(factors)
    outer = [i for factor in factors for i in factor.indices if i.fixed or counts[i.name] == 1]
    if len(outer) > MAX_OUTER_INDICES:
        raise LimitError(
            f"a term in a fixed dimension has more than {MAX_OUTER_INDICES} free indices"
        )
    tensors = [factor for factor in factors if not is_metric(factor, space.setting)]
    names = {
        each.family: each.name
        for each in space.setting.tensors
        if each.role is Role.METRIC and not space.setting.family(each.family).spinor_metric
    }
    for metrics, rest in _partial_pairings(outer, names):
        space.budget.spend(10 + 2 * len(outer))
        for graph in contraction_graphs(tensors, rest, space):
            yield (*metrics, *graph)


def _partial_pairings(
    indices: Sequence[Index], metric_names: dict[str, str]
) -> Iterator[tuple[Monomial, list[Index]]]:
    """Each way to put some of the indices on metrics, with the indices left over."""
    if not indices:
        yield (), []
        return
    first, *others = indices
    for metrics, rest in _partial_pairings(others, metric_names):
        yield metrics, [first, *rest]
    for at, second in enumerate(others if first.family in metric_names else ()):
        if second.family == first.family:
            metric = Factor(metric_names[first.family], (first, second))
            for metrics, rest in _partial_pairings(others[:at] + others[at + 1 :], metric_names):
                yield (metric, *metrics), rest
