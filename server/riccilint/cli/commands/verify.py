"""`riccilint verify`."""

import json
from argparse import Namespace
from collections import Counter
from contextlib import closing
from typing import NamedTuple

from riccilint.analysis import Document, Workspace
from riccilint.cli.examining import Unsaid, examined
from riccilint.cli.formats.full import full
from riccilint.cli.formats.lines import concise, github, plain
from riccilint.cli.locating import Locator
from riccilint.cli.reports import Report
from riccilint.cli.targets import Failures, Target
from riccilint.cli.terminal import Status, complain, counted, paint, printable, tell
from riccilint.rules.false_identity import finding_of
from riccilint.verdicts import Outcome, Verdict


class _Verified(NamedTuple):
    """One file. `shared` are the faults in declarations that other files have too."""

    shared: list[Report]
    faults: list[Report]
    steps: list[tuple[Verdict, Report]]


def run(options: Namespace) -> Status:
    workspace, failures, unsaid = Workspace(options.declare), Failures(), Unsaid()
    files: list[_Verified] = []
    with closing(examined(workspace, options, _verify, failures)) as results:
        for file in results:
            files.append(_Verified([], unsaid(file.shared) + file.faults, file.steps))
            for report in files[-1].faults:
                complain(plain(report))
            for verdict, report in file.steps:
                if text := _shown(verdict, report, options.format):
                    print(text)
    steps = [step for file in files for step in file.steps]
    outcomes = Counter(verdict.outcome for verdict, _ in steps)
    if options.format == "json":
        print(json.dumps([_record(*step) for step in steps], indent=2, ensure_ascii=False))
    elif options.format == "html":
        print(_page(options, files, failures))
    if options.format in ("full", "html") and not (failures.messages and not outcomes):
        tell(_summary(outcomes, options.all))
    if failures.messages:
        return Status.FAILED
    return Status.CLEAN if outcomes.keys() <= {Outcome.VERIFIED} else Status.FOUND


def _verify(options: Namespace, target: Target, document: Document, locator: Locator) -> _Verified:
    faults = [locator.report(target, document, it) for it in document.declaration_errors()]
    steps = [
        (verdict, locator.report(target, document, finding_of(verdict)))
        for verdict in document.verdicts(unmarked=options.all)
    ]
    if options.format == "html":
        from riccilint.cli.formats.html.excerpts import Excerpts

        excerpts = Excerpts(document)
        steps = [(it, excerpts.added_to(report, finding_of(it))) for it, report in steps]
    return _Verified(locator.config_reports(document), faults, steps)


def _page(options: Namespace, files: list[_Verified], failures: Failures) -> str:
    from riccilint.cli.formats.html.page import verdicts_page

    reports: list[tuple[Report, Outcome | None]] = []
    for file in files:
        reports += [(report, None) for report in file.faults]
        reports += [(report, verdict.outcome) for verdict, report in file.steps]
    return verdicts_page(options.paths, reports, len(files), failures.messages)


def _record(verdict: Verdict, report: Report) -> dict[str, object]:
    return {
        "file": report.file.name,
        **report.cell_field,
        "line": report.start[0],
        "outcome": verdict.outcome.value,
        "message": verdict.message,
        "premises": list(verdict.premises),
        "declarations": list(verdict.declarations),
    }


def _shown(verdict: Verdict, report: Report, form: str) -> str:
    if verdict.outcome is not Outcome.VERIFIED and form not in ("json", "html"):
        return {"full": full, "concise": concise, "github": github}[form](report)
    if form not in ("full", "concise"):
        return ""
    place = paint(f"{printable(report.place_name)}:", "bold")
    remarks = "".join(f"; {note}" for note in verdict.notes)
    return f"{place} verified: {printable(verdict.message + remarks)}"


def _summary(outcomes: Counter[Outcome], tries_all: bool) -> str:
    if not outcomes and tries_all:
        return "No step could be proved or mended."
    if not outcomes:
        return "No step is marked. Write `% tensor: verify` before an equation, or try `--all`."
    counts = ", ".join(f"{outcomes[it]:,} {it.value}" for it in Outcome if outcomes[it])
    return f"{counted(outcomes.total(), 'step')}: {counts}."
