"""Times verdicts: textbook steps, field equations from their actions, and two beside Cadabra.

    python benchmarks/proofs.py [--tools cadabra2]

Each field equation is a fresh process, timed from the text of a document to its verdict. A first,
trivial step comes before the clock starts, and so do the imports. A tool that is not installed is
skipped, so Cadabra may have an environment of its own.
"""

import argparse
import re
import time
import tomllib
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from peers_runs import Caps, Check, Job, Work, measure

CASES = Path(__file__).parents[1] / "tests" / "verification"
CAPS = Caps(seconds=60, megabytes=4_000, repeats=3)
_CHOICE = re.compile(r"<<(.*?)\|(.*?)>>")
_VERSIONS = {"verified": r"\1", "false": r"\2"}


def outcome_of(step: str, premises: list[str], declarations: list[str]) -> str:
    from riccilint.analysis import Workspace

    labels = [f"p{at}" for at in range(len(premises))]
    text = "".join(
        f"\\begin{{equation}} {premise} \\label{{{label}}} \\end{{equation}}\n"
        for label, premise in zip(labels, premises, strict=True)
    )
    workspace, path = Workspace(declarations), Path("unsaved.tex").absolute()
    workspace.set_text(path, f"{text}% tensor: verify using {', '.join(labels)}\n\\[ {step} \\]")
    (verdict,) = workspace.document(path).verdicts()
    return verdict.outcome.value


def warm_up() -> None:
    outcome_of(r"R_{ab} = \sqrt{x} R_{ba}", ["x = 1"], ["preset gr"])


def our_work(theory: dict[str, Any], shared: list[str], expected: str) -> Work:
    warm_up()
    step = _CHOICE.sub(_VERSIONS[expected], theory["step"])

    def work() -> Check:
        premises = [*theory["premises"], r"\delta S = 0"]
        outcome = outcome_of(step, premises, [*shared, *theory["declare"]])
        return lambda: outcome == expected

    return work


def cadabra_work(
    action: str, definitions: str, variations: str, fields: list[str], result: str
) -> Work:
    """Cadabra is told the variation of each part. `w` is the root of the determinant."""
    import cadabra2
    from cadabra2 import Ex

    globals()["__cdbkernel__"] = cadabra2.create_scope()
    cadabra2.Indices(Ex("{a, b, c, d, e, f}"))
    cadabra2.Derivative(Ex(r"\nabla{#}"))
    cadabra2.Depends(Ex(r"{A_{a}, B_{a}, h_{a b}, \phi, R, R_{a b}}"), Ex(r"\nabla{#}"))
    cadabra2.Symmetric(Ex("{h_{a b}, R_{a b}}"))

    def work() -> Check:
        integral = Ex(rf"\int{{ {action} }}{{x}}")
        cadabra2.substitute(integral, Ex(definitions))
        cadabra2.distribute(integral)
        cadabra2.vary(integral, Ex(variations))
        for field in fields:
            cadabra2.distribute(integral)
            cadabra2.integrate_by_parts(integral, Ex(field))
            cadabra2.product_rule(integral)
            cadabra2.distribute(integral)
            cadabra2.unwrap(integral)
        difference = Ex(f"{integral[0].input_form()} - ({result})")
        for step in ("distribute", "sort_product", "canonicalise", "rename_dummies"):
            getattr(cadabra2, step)(difference)
        cadabra2.collect_terms(difference)
        return lambda: str(difference) == "0"

    return work


CADABRA: dict[str, Job] = {
    "Proca": partial(
        cadabra_work,
        "-1/4 F_{a b} F_{a b} - 1/2 m**2 A_{a} A_{a}",
        r"F_{a b} -> \nabla_{a}{A_{b}} - \nabla_{b}{A_{a}}",
        "A_{a} -> B_{a}",
        ["B_{a}"],
        r"B_{b} \nabla_{a}{\nabla_{a}{A_{b}}} - B_{b} \nabla_{a}{\nabla_{b}{A_{a}}}"
        " - m**2 A_{b} B_{b}",
    ),
    "Einstein-Hilbert": partial(
        cadabra_work,
        "w L",
        r"L -> R - 2 \Lambda",
        r"w -> 1/2 w h_{a a}, R -> - R_{a b} h_{a b} + \nabla_{a}{\nabla_{b}{h_{a b}}}"
        r" - \nabla_{a}{\nabla_{a}{h_{b b}}}",
        [r"\nabla_{b}{h_{a b}}", r"\nabla_{a}{h_{b b}}"],
        r"w (- R_{a b} h_{a b} + 1/2 R h_{a a} - \Lambda h_{a a})",
    ),
}


def shown(job: Job) -> str:
    outcome = measure(job, CAPS)
    return outcome.failure or f"{outcome.seconds * 1000:,.0f} ms"


def time_textbook() -> None:
    book = tomllib.loads((CASES / "textbook.toml").read_text(encoding="utf-8"))
    warm_up()
    for expected, version in _VERSIONS.items():
        seconds = []
        for subject, shared in book["subjects"].items():
            for case in book[subject]:
                step, start = _CHOICE.sub(version, case["step"]), time.process_time()
                declarations = [*shared["declare"], *case.get("declare", ())]
                if outcome_of(step, case["premises"], declarations) == expected:
                    seconds.append(time.process_time() - start)
        print(f"{len(seconds)} textbook steps are {expected}, the slowest in {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tools = ["riccilint", "cadabra2"]
    parser.add_argument("--tools", nargs="+", choices=tools, default=tools)
    chosen = [tool for tool in parser.parse_args().tools if find_spec(tool)]
    if "riccilint" in chosen:
        time_textbook()
        actions = tomllib.loads((CASES / "actions.toml").read_text(encoding="utf-8"))
        print("\n| Action | Verified | Refuted |\n|---|---|---|")
        for theory in actions["theories"]:
            times = (shown(partial(our_work, theory, actions["declare"], it)) for it in _VERSIONS)
            print(f"| {theory['name']} | {' | '.join(times)} |", flush=True)
    if "cadabra2" in chosen:
        print("\n| Action | Cadabra |\n|---|---|")
        for name, job in CADABRA.items():
            print(f"| {name} | {shown(job)} |", flush=True)


if __name__ == "__main__":
    main()
