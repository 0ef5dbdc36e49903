"""Components of tensors on a metric in coordinates. `chart_of` is the way in.

An expression becomes arithmetic on `atoms` (`normalizing`), once for each choice of the signs under
its roots (`branches`). `curvature` and `evaluation` then work in either of two rings: `jets` at a
random point, to decide, and `factored` rational functions, to print.
"""

from tensorideals.components.bindings import Bindings, Given
from tensorideals.components.chart import Chart, chart_of
from tensorideals.components.outcomes import Decision, MetricError, Outcome, UndecidedError

__all__ = [
    "Bindings",
    "Chart",
    "Decision",
    "Given",
    "MetricError",
    "Outcome",
    "UndecidedError",
    "chart_of",
]
