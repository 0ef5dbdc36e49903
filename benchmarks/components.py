"""Times the decision that a black hole's Ricci tensor vanishes, beside Cadabra and EinsteinPy.

    python benchmarks/components.py [--metric schwarzschild] [--tools cadabra2 einsteinpy]

Each run is a fresh process, capped at 60 s of processor time. Imports and writing down the metric
come before the clock starts, but `riccilint` is timed from the text of a paper. A tool that is
not installed is skipped, so the peers may have an environment of their own.
"""

import argparse
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from typing import Any

from peers_runs import Caps, Check, Work, measure

CAPS = Caps(seconds=60, megabytes=4_000, repeats=5)
# The spin stands in for `@`, and the equation for `?`.
PAPER = r"""
% tensor: preset gr
% tensor: coordinates t r \theta \phi
% tensor: line element
\[ ds^2 = -dt^2 + \Sigma \left( \frac{dr^2}{\Delta} + d\theta^2 \right)
  + (r^2 + @^2) \sin^2\theta \, d\phi^2 + \frac{2Mr}{\Sigma} (dt - @ \sin^2\theta \, d\phi)^2 \]
where $\Sigma = r^2 + @^2 \cos^2\theta$ and $\Delta = r^2 - 2Mr + @^2$.
% tensor: verify
\[ ? \]
"""


def black_hole(rotates: bool) -> tuple[list[Any], Any]:
    """In Boyer-Lindquist coordinates."""
    import sympy

    t, r, theta, phi, mass, spin = sympy.symbols("t r theta phi M a")
    spin *= int(rotates)
    sine_square = sympy.sin(theta) ** 2
    sigma, delta = r**2 + spin**2 * sympy.cos(theta) ** 2, r**2 - 2 * mass * r + spin**2
    pull = 2 * mass * r / sigma
    axial = (r**2 + spin**2 + pull * spin**2 * sine_square) * sine_square
    metric = sympy.diag(pull - 1, sigma / delta, sigma, axial)
    metric[0, 3] = metric[3, 0] = -pull * spin * sine_square
    return [t, r, theta, phi], metric


def our_work(rotates: bool) -> Work:
    from tensorideals import Factor, Index, Operator, OperatorKind, Setting, Term
    from tensorideals.components import Bindings, Outcome, chart_of

    coordinates, metric = black_hole(rotates)
    nabla = Operator("nabla", OperatorKind.LEVI_CIVITA, curvature="R")
    bindings = Bindings(Setting(operators=(nabla,)))

    def outcome(names: str) -> Outcome:
        indices = tuple(Index(name, up=not slot) for slot, name in enumerate(names))
        curvature = (Term(Fraction(1), (Factor("R", indices),)),)
        return chart_of(coordinates, metric).compare(curvature, (), bindings).outcome

    def work() -> Check:
        ricci = outcome("cacb")
        return lambda: ricci is Outcome.ZERO and outcome("abcd") is Outcome.NONZERO

    return work


def document_work(rotates: bool) -> Work:
    """From the text of a paper to the verdict."""
    from pathlib import Path

    import riccilint.analysis.components
    import riccilint.verification.formula  # noqa: F401
    from riccilint.analysis import Workspace
    from riccilint.verdicts import Outcome

    def outcomes(equation: str) -> list[Outcome]:
        workspace, path = Workspace(), Path("/nowhere/paper.tex")
        workspace.set_text(path, PAPER.replace("@", "a" if rotates else "0").replace("?", equation))
        return [verdict.outcome for verdict in workspace.document(path).verdicts()]

    def work() -> Check:
        ricci = outcomes(r"R_{\mu\nu} = 0")
        return lambda: ricci + outcomes("R_{abcd} = 0") == [Outcome.VERIFIED, Outcome.FALSE]

    return work


def cadabra_work(rotates: bool) -> Work:
    """The Christoffel symbols are evaluated and simplified first, and then the Ricci tensor."""
    import cadabra2
    from cadabra2 import Ex

    globals()["__cdbkernel__"] = cadabra2.create_scope()
    names = ["t", "r", r"\theta", r"\phi"]
    listed = "{" + ", ".join(names) + "}"
    cadabra2.Coordinate(Ex(listed))
    cadabra2.Indices(Ex("{i, j, k, l, m, n}"), Ex(f"values={listed}, position=fixed"))
    cadabra2.PartialDerivative(Ex(r"\partial{#}"))
    cadabra2.Metric(Ex("g_{i j}"))
    cadabra2.InverseMetric(Ex("g^{i j}"))

    def spelled(entry: object) -> str:
        text = str(entry).replace("**", "^").replace("*", " ").replace("^", "**")
        for name in ("theta", "sin", "cos"):
            text = text.replace(name, "\\" + name)
        return text

    entries = black_hole(rotates)[1].todok().items()
    rules = [f"g_{{{names[i]} {names[j]}}} = {spelled(entry)}" for (i, j), entry in entries]
    metric = Ex("{" + ", ".join(rules) + "}")
    christoffel = Ex(
        r"\Gamma^{i}_{j k} = 1/2 g^{i l}"
        r" (\partial_{k}{g_{l j}} + \partial_{j}{g_{l k}} - \partial_{l}{g_{j k}})"
    )
    ricci = Ex(
        r"R_{i j} = \partial_{m}{\Gamma^{m}_{i j}} - \partial_{j}{\Gamma^{m}_{i m}}"
        r" + \Gamma^{m}_{m n} \Gamma^{n}_{i j} - \Gamma^{m}_{j n} \Gamma^{n}_{i m}"
    )

    def work() -> Check:
        cadabra2.complete(metric, Ex("g^{i j}"))
        cadabra2.evaluate(christoffel, metric, rhsonly=True)
        cadabra2.substitute(ricci, christoffel)
        cadabra2.evaluate(ricci, metric, rhsonly=True)
        return lambda: str(ricci).endswith("= 0") and not str(christoffel).endswith("= 0")

    return work


def einsteinpy_work(rotates: bool) -> Work:
    from einsteinpy.symbolic import MetricTensor, RicciTensor

    coordinates, metric = black_hole(rotates)

    def work() -> Check:
        ricci = RicciTensor.from_metric(MetricTensor(metric.tolist(), coordinates))
        return lambda: all(entry == 0 for row in ricci.tensor().tolist() for entry in row)

    return work


TOOLS = {
    "riccilint": document_work,
    "tensorideals": our_work,
    "cadabra2": cadabra_work,
    "einsteinpy": einsteinpy_work,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--metric", choices=["kerr", "schwarzschild"], default="kerr")
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    arguments = parser.parse_args()
    print("| Tool | Time |\n|---|---|")
    for tool in arguments.tools:
        if find_spec(tool) is None:
            print(f"| {tool} | not installed |")
            continue
        outcome = measure(partial(TOOLS[tool], arguments.metric == "kerr"), CAPS)
        print(f"| {tool} | {outcome.failure or f'{outcome.seconds * 1000:,.1f} ms'} |", flush=True)


if __name__ == "__main__":
    main()
