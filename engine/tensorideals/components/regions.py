"""Checking a matrix, and finding the regions in which it is a real metric."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.branches import Branch
from tensorideals.components.curvature import DegenerateError, Rows
from tensorideals.components.normalizing import Normalizer
from tensorideals.components.outcomes import MetricError, UndecidedError
from tensorideals.components.sampling import Sampler

MAX_DIMENSION = 32


class Region(NamedTuple):
    """A branch, and the metric there in normal expressions."""

    branch: Branch
    rows: Rows


def check_shape(coordinates: Sequence[Expr], metric: Rows) -> None:
    size = len(coordinates)
    if not 0 < size <= MAX_DIMENSION:
        raise MetricError(f"a chart needs from 1 to {MAX_DIMENSION} coordinates")
    if not all(each.is_Symbol for each in coordinates):
        raise MetricError("each coordinate must be a symbol")
    if len({each.name for each in coordinates}) < size:
        raise MetricError("a coordinate stands twice")
    if {len(metric), *map(len, metric)} != {size}:
        raise MetricError(f"for {size} coordinates the metric must be a {size} by {size} matrix")


def regions_of(
    whole: Branch,
    coordinates: Sequence[Expr],
    metric: Rows,
    positive: Sequence[Expr],
    sampler: Sampler,
    budget: Budget,
) -> list[Region]:
    """The most customary region comes first."""

    def read(branch: Branch) -> Rows:
        normalizer = Normalizer(branch, budget)
        for coordinate in coordinates:
            normalizer.normal(coordinate)
        for expression in positive:
            normalizer.require_positive(expression)
        return tuple(tuple(map(normalizer.normal, row)) for row in metric)

    try:
        real = [Region(*each) for each in whole.explore(read)]
        if not real:
            raise MetricError("the metric is real nowhere: its roots or logarithms conflict")
        regions = [each for each in real if _is_metric(each.rows, coordinates, sampler, budget)]
    except ZeroDivisionError:
        raise MetricError("the metric divides by zero") from None
    except UndecidedError as error:
        raise MetricError(f"the metric cannot be evaluated: {error}") from None
    if not regions:
        raise DegenerateError
    return sorted(regions, key=lambda region: region.branch.oddity())


def _is_metric(rows: Rows, coordinates: Sequence[Expr], sampler: Sampler, budget: Budget) -> bool:
    for geometry in sampler.sample(rows, (), budget).geometries:
        for first, second in combinations(range(len(rows)), 2):
            if geometry.ring.read(rows[first][second] - rows[second][first]):
                one, other = coordinates[first].name, coordinates[second].name
                raise MetricError(
                    f"the metric is not symmetric: its ({one}, {other}) and ({other}, {one}) "
                    "components differ"
                )
        try:
            _ = geometry.inverse
        except DegenerateError:
            return False
    return True
