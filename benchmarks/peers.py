"""Times riccilint beside Cadabra and SymPy on the same seeded sums, and checks every answer.

    pip install '.[bench]'
    python benchmarks/peers.py [--quick] [--plot docs/images/peers.png] > table.md

Times are processor time. The exit status is 1 if riccilint fails on any row.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import peers_engine
import peers_report
import peers_sums
from peers_report import OURS, Comparison
from peers_runs import Caps, Job, Outcome, Work, measure
from peers_tools import cadabra_work, riccilint_work, sympy_work

TERMS = 30
MEGABYTES = 4_000
FULL_CAPS = Caps(seconds=60, megabytes=MEGABYTES, repeats=5)
QUICK_CAPS = Caps(seconds=5, megabytes=MEGABYTES, repeats=1)
FULL_DEGREES = (2, 3, 4, 5, 6, 12, 25, 50)
QUICK_DEGREES = (2, 3, 6)
# Each degree costs every peer more than three times the last, so a run past this share of the cap
# is its final one.
FINAL_SHARE_OF_CAP = 1 / 3

TOOLS: dict[str, tuple[str, Callable[[peers_sums.Problem], Work]]] = {
    OURS: ("riccilint", riccilint_work),
    "Cadabra meld": ("cadabra2", partial(cadabra_work, "meld")),
    "Cadabra young_project_product": ("cadabra2", partial(cadabra_work, "young_project_product")),
    "SymPy riemann_cyclic": ("sympy", sympy_work),
}


def compare(degrees: tuple[int, ...], seed: int, caps: Caps) -> Comparison:
    comparison: dict[str, dict[int, Outcome]] = {}
    for tool, (package, work) in TOOLS.items():
        comparison[tool] = outcomes = {}
        if find_spec(package) is None:
            outcomes[degrees[0]] = Outcome(failure="not installed")
            continue
        for degree in degrees:
            job = partial(work, peers_sums.cyclic_sum(degree, TERMS, seed))
            outcomes[degree] = outcome = _measured(f"{tool}, degree {degree}", job, caps)
            final = outcome.failure or outcome.seconds > FINAL_SHARE_OF_CAP * caps.seconds
            if final and tool != OURS:
                break
    return comparison


def own_jobs(seed: int, quick: bool) -> Iterator[tuple[str, Job]]:
    problems = {
        "Rings of 12 Riemann tensors": peers_sums.ring_sum(12, seed),
        "Four 5-forms": peers_sums.form_sum(seed),
        "Four tensors of rank 10 without symmetry": peers_sums.plain_sum(seed),
    }
    for name, problem in problems.items():
        yield f"{name}, 10 terms, LaTeX to edit", partial(riccilint_work, problem)
    for count in (1_000,) if quick else (1_000, 10_000):
        job = partial(peers_engine.long_sum_work, count, seed)
        yield f"Normal form of {count:,} terms of degree 5", job
    for degree in (5,) if quick else (5, 6, 7):
        yield (
            f"Basis of Riemann scalars of degree {degree}",
            partial(peers_engine.basis_work, degree),
        )
    identity = partial(peers_engine.standard_identity_work, 3)
    yield "Standard identity of 3 by 3 matrices, 720 terms", identity
    transform = partial(peers_engine.fourier_work, 8, seed)
    yield "Fourier transform of a dense element of S_8, and back", transform


def _measured(name: str, job: Job, caps: Caps) -> Outcome:
    outcome = measure(job, caps)
    print(f"{name}: {peers_report.duration(outcome)}", file=sys.stderr)
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--quick", action="store_true", help="few rows and low caps")
    parser.add_argument("--seed", type=int, default=0, help="picks the sums")
    parser.add_argument("--plot", type=Path, metavar="IMAGE", help="also draw the comparison")
    options = parser.parse_args()
    if options.plot and find_spec("matplotlib") is None:
        parser.error("--plot needs matplotlib: pip install '.[bench]'")
    if options.plot and not options.plot.parent.is_dir():
        parser.error(f"there is no directory {options.plot.parent}")

    caps = QUICK_CAPS if options.quick else FULL_CAPS
    comparison = compare(QUICK_DEGREES if options.quick else FULL_DEGREES, options.seed, caps)
    own = {name: _measured(name, job, caps) for name, job in own_jobs(options.seed, options.quick)}
    print(peers_report.markdown(comparison, own, caps, TERMS))
    if options.plot:
        peers_report.plot(comparison, caps, TERMS, options.plot)
    return int(any(outcome.failure for outcome in (*comparison[OURS].values(), *own.values())))


if __name__ == "__main__":
    sys.exit(main())
