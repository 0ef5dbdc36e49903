"""The comparison as Markdown tables and as a plot."""

import platform
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path

from peers_runs import Caps, Outcome

OURS = "riccilint"

# For each tool, its outcome at each degree that it was tried at.
Comparison = Mapping[str, Mapping[int, Outcome]]

_COLOURS = ("#0072b2", "#e69f00", "#d55e00", "#009e73")


def duration(outcome: Outcome | None) -> str:
    if outcome is None:
        return "not run"
    if outcome.failure:
        return outcome.failure
    if outcome.seconds < 1:
        return f"{1000 * outcome.seconds:.{1 if outcome.seconds < 0.01 else 0}f} ms"
    return f"{outcome.seconds:.1f} s"


def markdown(comparison: Comparison, own: Mapping[str, Outcome], caps: Caps, terms: int) -> str:
    compared = (
        [
            str(degree),
            *(duration(outcomes.get(degree)) for outcomes in comparison.values()),
            _speedup(comparison, degree),
        ]
        for degree in comparison[OURS]
    )
    alone = (
        [name, duration(outcome), "" if outcome.failure else f"{outcome.megabytes:.0f} MB"]
        for name, outcome in own.items()
    )
    return "\n\n".join(
        [
            f"Sums of {terms} Riemann monomials that hide {terms // 3} cyclic identities:",
            _table(["Degree", *comparison, "Best peer / riccilint"], compared),
            _table(["Work", "Time", "Peak memory"], alone),
            f"Processor time in a fresh process, capped at {caps.seconds} s and"
            f" {caps.megabytes:,} MB. A peer is not run past the degree at which it nears the cap."
            f" {_versions()}.",
        ]
    )


def plot(comparison: Comparison, caps: Caps, terms: int, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 4.4), dpi=130, layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlabel="Riemann tensors in each term")
    axes.set_title(f"Time to find that a sum of {terms} terms is zero", loc="left")
    for (tool, outcomes), colour in zip(comparison.items(), _COLOURS, strict=True):
        points = [(degree, one.seconds) for degree, one in outcomes.items() if not one.failure]
        if not points:
            continue
        stops = [f"{one.failure} at {degree}" for degree, one in outcomes.items() if one.failure]
        label = f"{tool} ({stops[0]})" if stops else tool
        axes.plot(*zip(*points, strict=True), marker="o", color=colour, label=label)
        for degree, outcome in outcomes.items():
            if outcome.failure == f"over {caps.seconds} s":
                beyond = zip(points[-1], (degree, caps.seconds), strict=True)
                axes.plot(*beyond, ":", marker="^", markevery=[1], color=colour)
    degrees = list(comparison[OURS])
    axes.axhline(caps.seconds, color="grey", linewidth=0.8, linestyle="--")
    axes.text(degrees[-1], caps.seconds * 1.15, "time cap", color="grey", ha="right")
    axes.set_xticks(degrees, list(map(str, degrees)))
    axes.set_yticks([0.01, 0.1, 1, 10, 100], ["10 ms", "100 ms", "1 s", "10 s", "100 s"])
    axes.minorticks_off()
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper right", bbox_to_anchor=(1, 0.88), frameon=False)
    figure.savefig(path)


def _speedup(comparison: Comparison, degree: int) -> str:
    ours = comparison[OURS][degree]
    peers = [outcomes.get(degree) for tool, outcomes in comparison.items() if tool != OURS]
    times = [outcome.seconds for outcome in peers if outcome and not outcome.failure]
    if ours.failure or not times:
        return ""
    ratio = min(times) / ours.seconds
    return f"{ratio:,.{1 if ratio < 10 else 0}f}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _versions() -> str:
    found = [f"Python {platform.python_version()} on {platform.machine()}"]
    for package in ("riccilint", "cadabra2", "sympy"):
        for distribution in metadata.distributions(name=package):
            found.append(f"{package} {distribution.version}")
    return ", ".join(dict.fromkeys(found))
