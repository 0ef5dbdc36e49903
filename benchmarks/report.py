"""Measures how much of real documents the HTML report typesets, in Chromium.

    python benchmarks/report.py FOLDER... [--declared] [--thorough] [--all-formulas]

FOLDER is laid out as `papers.py` says. Each paper's page is made by the command and opened in the
browser. With `--all-formulas`, every formula with indices is given to the page's KaTeX too, which
shows what later findings would meet. What was not typeset in full is listed.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from papers import Paper, papers_in
from playwright.sync_api import Page, sync_playwright

from riccilint.cli.formats.html.assets import assets
from riccilint.cli.formats.html.formulas import typeset

OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
WITHOUT_FORMULA = ("missing-include", "bad-declaration")
READ_FINDINGS = """() => [...document.querySelectorAll(".finding")].map((finding) => ({
    rule: finding.dataset.kind,
    place: finding.querySelector(".place").textContent,
    typeset: !!finding.querySelector(":scope > .formula.typeset"),
    marked: !!finding.querySelector(":scope > .formula .katex-html .mark-fault"),
    named: finding.textContent.includes("this page cannot typeset"),
    mended: !!finding.querySelector(".mend .formula.typeset"),
    refused: !!finding.querySelector("[data-tex]:not(.typeset)"),
}))"""
TRY_FORMULAS = """(formulas) => formulas.map((tex) => {
    try { katex.__parse(tex, {strict: "ignore", maxExpand: 100000}); return ""; }
    catch (error) { return error.rawMessage ?? String(error); }
})"""


def findings_of(paper: Paper, page: Page, thorough: bool) -> Counter[str]:
    command = [sys.executable, "-m", "riccilint", "check", "--format=html", *map(str, paper.roots)]
    command += [f"--declare={text}" for text in paper.declarations] + ["--thorough"] * thorough
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report.html")
        file.write_bytes(subprocess.run(command, capture_output=True).stdout)
        started = time.perf_counter()
        page.goto(file.as_uri())
        page.wait_for_selector("body.ready", state="attached")
        seconds, size = time.perf_counter() - started, file.stat().st_size
    findings = [it for it in page.evaluate(READ_FINDINGS) if it["rule"] not in WITHOUT_FORMULA]
    print(f"{paper.name}: {len(findings)} findings, {size // 1000} kB, ready in {seconds:.1f} s")
    counts: Counter[str] = Counter()
    for finding in findings:
        outcome = "typeset and marked"
        if not finding["marked"]:
            outcome = "typeset without a mark" if finding["typeset"] else "source only"
        elif finding["named"]:
            outcome += ", with a command shown by name"
        counts.update(["findings in formulas", f"  {outcome}"])
        counts["  with a typeset mend"] += finding["mended"]
        counts["  with a part that KaTeX refused"] += finding["refused"]
        if outcome != "typeset and marked" or finding["refused"]:
            print(f"    {finding['place']}: {finding['rule']}: {outcome}")
    return counts


def formulas_of(paper: Paper, page: Page, obstacles: Counter[str]) -> Counter[str]:
    formulas = [it.formula for document in paper.documents() for it in document.formulas()]
    results = [typeset(it.text, it.macros, (), it.environment) for it in formulas]
    translated = list(filter(None, results))
    page.goto("about:blank")
    page.add_script_tag(content=assets(has_formulas=True).script)
    errors = page.evaluate(TRY_FORMULAS, [it.tex for it in translated])
    counts = Counter({"formulas": len(formulas), "  not typeset": results.count(None)})
    for result, error in zip(translated, errors, strict=True):
        obstacles.update([error] if error else result.unknown)
        outcome = "typeset, with a command shown by name" if result.unknown else "typeset in full"
        counts["  not typeset" if error else f"  {outcome}"] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    for flag in ("--declared", "--thorough", "--all-formulas"):
        parser.add_argument(flag, action="store_true")
    options = parser.parse_args()
    findings, formulas, obstacles = Counter[str](), Counter[str](), Counter[str]()
    with sync_playwright() as playwright:
        program = os.environ.get("CHROMIUM") or shutil.which("chromium")
        page = playwright.chromium.launch(executable_path=program, args=OFFLINE).new_page()
        for paper in (
            it for folder in options.folders for it in papers_in(folder, options.declared)
        ):
            findings.update(findings_of(paper, page, options.thorough))
            if options.all_formulas:
                formulas.update(formulas_of(paper, page, obstacles))
    for name, count in [*findings.items(), *formulas.items(), *obstacles.most_common(60)]:
        print(f"{count:>8,} {name}")


if __name__ == "__main__":
    main()
