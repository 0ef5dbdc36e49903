"""`riccilint verify`."""

import json
from argparse import Namespace
from collections import Counter

from riccilint.analysis import Workspace
from riccilint.cli.formats.full import full
from riccilint.cli.formats.lines import concise, github, plain
from riccilint.cli.locating import Locator
from riccilint.cli.memory import keep_until_exit
from riccilint.cli.reports import Report
from riccilint.cli.targets import Failures, documents_of, find_targets
from riccilint.cli.terminal import Status, complain, counted, paint, printable, tell
from riccilint.rules.false_identity import finding_of
from riccilint.verdicts import Outcome, Verdict


def run(options: Namespace) -> Status:
    workspace, failures = Workspace(options.declare), Failures()
    keep_until_exit(workspace)
    targets = find_targets(options, workspace.library, failures)
    locator = Locator(workspace, targets)
    records, outcomes = [], Counter[Outcome]()
    for target in documents_of(targets, workspace.library, failures, not options.no_includes):
        with failures.of(target.name):
            document = workspace.document(target.path)
            faults = [locator.report(target, document, it) for it in document.declaration_errors()]
            for report in locator.config_reports(document) + faults:
                complain(plain(report))
            for verdict in document.verdicts(unmarked=options.all):
                report = locator.report(target, document, finding_of(verdict))
                outcomes[verdict.outcome] += 1
                records.append(_record(verdict, report))
                if text := _shown(verdict, report, options.format):
                    print(text)
    if options.format == "json":
        print(json.dumps(records, indent=2, ensure_ascii=False))
    elif options.format == "full" and not (failures.messages and not outcomes):
        tell(_summary(outcomes, options.all))
    if failures.messages:
        return Status.FAILED
    return Status.CLEAN if outcomes.keys() <= {Outcome.VERIFIED} else Status.FOUND


def _record(verdict: Verdict, report: Report) -> dict[str, object]:
    return {
        "file": report.file.name,
        "line": report.start[0],
        "outcome": verdict.outcome.value,
        "message": verdict.message,
        "premises": list(verdict.premises),
        "declarations": list(verdict.declarations),
    }


def _shown(verdict: Verdict, report: Report, form: str) -> str:
    if verdict.outcome is not Outcome.VERIFIED and form != "json":
        return {"full": full, "concise": concise, "github": github}[form](report)
    if form not in ("full", "concise"):
        return ""
    place = paint(f"{printable(report.file.name)}:{report.start[0]}:{report.start[1]}:", "bold")
    remarks = "".join(f"; {note}" for note in verdict.notes)
    return f"{place} verified: {printable(verdict.message + remarks)}"


def _summary(outcomes: Counter[Outcome], tries_all: bool) -> str:
    if not outcomes and tries_all:
        return "No step could be proved or mended."
    if not outcomes:
        return "No step is marked. Write `% tensor: verify` before an equation, or try `--all`."
    counts = ", ".join(f"{outcomes[it]:,} {it.value}" for it in Outcome if outcomes[it])
    return f"{counted(outcomes.total(), 'step')}: {counts}."
