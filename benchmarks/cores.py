"""Times the command in one process and with all cores, and compares the output.

    python benchmarks/cores.py PATH... [--command verify] [--runs 3] [--method spawn] [-- FLAG...]

Each PATH is a run of its own. The two kinds of run take turns, and the shortest of each counts.
The machine should be idle.
"""

import argparse
import multiprocessing
import subprocess
import sys
import time

from riccilint.cli.sharing import cores

LAUNCHER = """
import sys
from riccilint.cli import main
if method := sys.argv.pop(1):
    import multiprocessing
    multiprocessing.set_start_method(method)
sys.exit(main())
"""


def timed(method: str, arguments: list[str]) -> tuple[float, tuple[int, bytes]]:
    command = [sys.executable, "-c", LAUNCHER, method, *arguments]
    started = time.perf_counter()
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return time.perf_counter() - started, (run.returncode, run.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+")
    parser.add_argument("--command", choices=("check", "verify"), default="check")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--method", choices=multiprocessing.get_all_start_methods(), default="")
    end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options, flags = parser.parse_args(sys.argv[1:end]), sys.argv[end + 1 :]
    print(f"| Path | One process | {cores()} cores | Gain | Output |\n|---|---|---|---|---|")
    for path in options.paths:
        arguments = [options.command, path, *flags]
        alone, shared = [], []
        for _ in range(options.runs):
            alone.append(timed(options.method, [*arguments, "--jobs=1"]))
            shared.append(timed(options.method, arguments))
        slow, quick = min(alone)[0], min(shared)[0]
        same = "same" if len({output for _, output in alone + shared}) == 1 else "DIFFERENT"
        print(
            f"| {path} | {slow:.2f} s | {quick:.2f} s | {slow / quick:.2f} | {same} |", flush=True
        )


if __name__ == "__main__":
    main()
