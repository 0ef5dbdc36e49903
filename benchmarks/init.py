"""Measures what `riccilint init` changes in the results of `check` and `fix` on real documents.

    python benchmarks/init.py FOLDER... [--only NAME] [--keep FOLDER]

Each FOLDER is laid out as `papers.py` says. The command runs on a copy of each paper. Warnings
are judged by `verdicts.tsv`, `init_verdicts.tsv` and the folder's own `FINDINGS.tsv`. Those that
`init` adds or takes away, and all edits are printed for a reader.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from corpus import TRUE, in_context, share, verdict_on
from papers import OWN_VERDICTS, Paper, Verdicts, papers_in

from riccilint.config import FILE_NAME
from riccilint.findings import Finding, Severity

INIT_VERDICTS = Path(__file__).with_name("init_verdicts.tsv")

# A file, and the start of a formula.
Key = tuple[str, int]


@dataclass
class Results:
    """A formula's warnings count once. Each has its verdict and its context."""

    warnings: dict[Key, tuple[str, str]] = field(default_factory=dict)
    edits: set[str] = field(default_factory=set)


def results_of(paper: Paper, verdicts: Verdicts) -> Results:
    results = Results()
    for document in paper.documents():
        faults = [finding for _, finding in document.config_findings()]
        if faults:
            raise SystemExit(f"{document.config.path}: {faults[0].message}")
        for finding in document.findings():
            if finding.severity in (Severity.WARNING, Severity.ERROR):
                placed = document.formula_at(finding.span.start)
                start = (placed.formula.span if placed else finding.span).start
                results.warnings.setdefault(
                    (paper.file_of(document), start),
                    (verdict_on(paper, document, finding, verdicts), in_context(document, finding)),
                )
        for span, text in document.safe_edits():
            results.edits.add(in_context(document, Finding("edit", span, f"becomes `{text}`")))
    return results


def copy_of(paper: Paper, folder: Path) -> Paper:
    home = folder / paper.name
    shutil.copytree(paper.folder, home, ignore=shutil.ignore_patterns(FILE_NAME, ".git"))
    for path in (home, *home.rglob("*")):
        path.chmod(path.stat().st_mode | 0o200)
    roots = tuple(home / root.relative_to(paper.folder) for root in paper.roots)
    return replace(paper, folder=home, roots=roots)


def measure(paper: Paper, verdicts: Verdicts) -> tuple[Results, Results]:
    before, started = results_of(paper, verdicts), time.monotonic()
    command = [sys.executable, "-m", "riccilint", "init", str(paper.folder)]
    finished = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    seconds = time.monotonic() - started
    after = results_of(paper, verdicts)
    added = [it for key, it in after.warnings.items() if key not in before.warnings]
    lost = [it for key, it in before.warnings.items() if key not in after.warnings]
    print(f"{paper.name}: {seconds:.1f} s; {len(added)} warnings added, {len(lost)} taken away")
    if finished.returncode:
        print(f"init failed: {finished.stderr}")
    texts = [f"added ({verdict}): {text}" for verdict, text in added]
    texts += [f"taken away ({verdict}): {text}" for verdict, text in lost]
    texts += [f"{'old' if it in before.edits else 'new'} edit: {it}" for it in sorted(after.edits)]
    print(*texts, sep="\n", end="\n" * bool(texts), flush=True)
    return before, after


def print_totals(pairs: list[tuple[Results, Results]]) -> None:
    for title, each in zip(("check alone", "after init"), zip(*pairs, strict=True), strict=True):
        said = [verdict for results in each for verdict, _ in results.warnings.values()]
        edits = sum(len(results.edits) for results in each)
        true = share(it in TRUE for it in said)
        print(f"{title}: true {true}; {dict(Counter(said))}; {edits} edits")
    added = [
        verdict
        for before, after in pairs
        for key, (verdict, _) in after.warnings.items()
        if key not in before.warnings
    ]
    print(f"added by init: true {share(it in TRUE for it in added)}; {dict(Counter(added))}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--only", action="append", metavar="NAME", help="this paper; may repeat")
    parser.add_argument("--keep", type=Path, help="a new folder for the copies and their settings")
    arguments = parser.parse_args()
    pairs = []
    with tempfile.TemporaryDirectory() as scratch:
        for folder in map(Path.resolve, arguments.folders):
            verdicts = Verdicts([folder / "FINDINGS.tsv", OWN_VERDICTS, INIT_VERDICTS])
            for paper in papers_in(folder):
                if paper.name in (arguments.only or [paper.name]):
                    copy = copy_of(paper, (arguments.keep or Path(scratch)).resolve())
                    pairs.append(measure(copy, verdicts))
    if not pairs:
        parser.error("no such paper")
    print_totals(pairs)


if __name__ == "__main__":
    main()
