"""The speed of a cold `riccilint check`, how it scales, and the cost of a keystroke to the reader.

python benchmarks/reading.py [FOLDER]

FOLDER holds real documents. Without it, only generated text is measured. Times are CPU seconds of
the whole process, and the least of several runs.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.project import Library

PREAMBLE = r"""\documentclass{article}
\usepackage{physics,tensor}
\newcommand{\be}{\begin{equation}}
\newcommand{\ee}{\end{equation}}
\newcommand{\chr}[3]{\Gamma^{#1}_{#2 #3}}
\begin{document}
"""
PROSE = "the field of a distant source falls off so quickly that only the first term remains"
INLINE = ("$x = N$", "$u^{A} v_{N}$", r"$\phi_{N}$", "$r > N M$")
DISPLAYS = (
    r"\be \nabla_{A} V^{B} = N \partial_{A} V^{B} + \chr{B}{A}{C} V^{C} \ee",
    r"\[ \tensor{T}{^{A}_{B}} = \qty(\rho + N p) u^{A} u_{B} + p \delta^{A}_{B} \]",
    "\\begin{align}\n  L &= -\\frac{1}{N} F_{A B} F^{A B} \\\\\n  & + J^{C} V_{C}\n\\end{align}",
    r"\be \int_0^{N} \dd{x} f(x) = \frac{\pi}{2} \left( 1 + e^{-N x} \right) \ee",
)
GREEK = (r"\mu", r"\nu", r"\rho", r"\sigma", r"\alpha", r"\beta", r"\lambda")
SAMPLES = Path(__file__).parent.parent / "samples"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    output: str


def run_check(*arguments: str | Path, seconds: int = 3600, megabytes: int = 0) -> Run:
    """One process, under caps on CPU time and, if given, on address space."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        if megabytes:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    # An installed package has its bytecode, so let this one keep it too.
    environment = {key: it for key, it in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-m", "riccilint", "check", "--format=concise", *arguments]
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=environment, preexec_fn=cap
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode("utf-8", "replace")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(usage.ru_utime + usage.ru_stime, peak, process.returncode, text)


def best_run(path: Path, runs: int) -> Run:
    best = min(run_check(path) for _ in range(runs))
    if best.status not in (0, 1):
        sys.exit(f"the check of {path} failed:\n{best.output[-2000:]}")
    return best


def make_document(kilobytes: int) -> str:
    """Nearly every formula differs from the others, so that no cache flatters the result."""
    generator = random.Random(1)

    def varied(template: str) -> str:
        for letter, index in zip("ABC", generator.sample(GREEK, 3), strict=True):
            template = template.replace(letter, index)
        return template.replace("N", str(generator.randrange(2, 100_000)))

    paragraphs, size = [PREAMBLE], 0
    while size < 1000 * kilobytes:
        sentences = [f"{PROSE} {varied(generator.choice(INLINE))}." for _ in range(3)]
        paragraphs.append("\n".join([*sentences, varied(generator.choice(DISPLAYS)), "\n"]))
        size += len(paragraphs[-1])
    return "".join(paragraphs) + "\\end{document}\n"


def keystroke_milliseconds(path: Path) -> float:
    """Typing near the start, which moves every later formula."""
    library = Library()
    text = library.text(path)
    place = text.index(PROSE)
    times = []
    for count in range(21):
        library.set_text(path, text[:place] + "x" * count + text[place:])
        start = time.process_time()
        library.read(path)
        times.append(time.process_time() - start)
    return 1000 * sorted(times)[len(times) // 2]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = {size: Path(folder, f"{size}.tex") for size in (3, 800, 8000)}
        for size, path in paths.items():
            path.write_text(make_document(size))
        print(f"one page, no declarations: {best_run(paths[3], 7).seconds:.2f} s")
        for sample in sorted(SAMPLES.glob("*.tex")):
            print(f"samples/{sample.name}: {best_run(sample, 5).seconds:.2f} s")
        print(
            f"reading 800 kB again after a keystroke: {keystroke_milliseconds(paths[800]):.0f} ms"
        )
        small, large = best_run(paths[800], 2), best_run(paths[8000], 1)
    for megabytes, run in ((0.8, small), (8, large)):
        print(f"{megabytes} MB, generated: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    print(
        f"ten times the text: {large.seconds / small.seconds:.1f} times the time, "
        f"{large.megabytes / small.megabytes:.1f} times the memory"
    )
    for documents in map(Path, sys.argv[1:]):
        total = sum(path.stat().st_size for path in documents.rglob("*.tex")) / 1e6
        run = best_run(documents, 2)
        print(
            f"{total:.1f} MB of real documents: {run.seconds:.1f} s, "
            f"{total / run.seconds:.2f} MB/s, {run.megabytes:.0f} MB"
        )


if __name__ == "__main__":
    main()
