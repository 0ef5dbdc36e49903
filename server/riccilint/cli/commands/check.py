"""`riccilint check`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from riccilint.analysis import Document, Statistics, Workspace
from riccilint.cli.examining import Unsaid, examined
from riccilint.cli.formats.full import full
from riccilint.cli.formats.lines import concise, github
from riccilint.cli.locating import Locator
from riccilint.cli.reports import Report
from riccilint.cli.targets import Failures, Target
from riccilint.cli.terminal import Status, counted, printable, tell
from riccilint.config import Config
from riccilint.findings import SEVERITIES, Severity

if TYPE_CHECKING:
    from riccilint.cli.formats.html.coverage import Coverage

_STREAMED = {"full": full, "concise": concise, "github": github}


class _Checked(NamedTuple):
    """One file. `shared` are the faults in declarations that other files have too."""

    shared: list[Report]
    reports: list[Report]
    statistics: Statistics | None
    coverage: "Coverage | None"


def run(options: Namespace) -> Status:
    workspace, failures, unsaid = Workspace(options.declare), Failures(), Unsaid()
    files: list[_Checked] = []
    reports: list[Report] = []
    with closing(examined(workspace, options, _check, failures)) as results:
        for file in results:
            files.append(file)
            reports += (found := unsaid(file.shared) + file.reports)
            for report in found if options.format in _STREAMED else ():
                print(_STREAMED[options.format](report))
    if options.format not in _STREAMED:
        print(_document(workspace, options, reports, files, failures))
    levels = Counter(report.finding.severity for report in reports)
    if options.format in ("full", "html") and files:
        tell(_summary(levels, len(files), reports))
    statistics = [file.statistics for file in files if file.statistics]
    # Beside a format that programs read, statistics are a message.
    for line in _statistics_lines(statistics, reports) if options.statistics else ():
        print(printable(line)) if options.format in ("full", "concise") else tell(line)
    if failures.messages:
        return Status.FAILED
    return Status.FOUND if levels[Severity.ERROR] or levels[Severity.WARNING] else Status.CLEAN


def _check(options: Namespace, target: Target, document: Document, locator: Locator) -> _Checked:
    rules = _enabled_rules(options, document.config)
    thorough = bool(document.config.thorough if options.thorough is None else options.thorough)
    shared = locator.config_reports(document) if "bad-declaration" in rules else []
    findings = document.findings(rules, thorough)
    reports = [locator.report(target, document, finding) for finding in findings]
    statistics = document.statistics() if options.statistics else None
    if options.format != "html":
        return _Checked(shared, reports, statistics, None)
    from riccilint.cli.formats.html.coverage import coverage_of
    from riccilint.cli.formats.html.excerpts import Excerpts

    reports = list(map(Excerpts(document).added_to, reports, findings))
    coverage = coverage_of(locator.file(target.path), target.archive, document, rules, thorough)
    return _Checked(shared, reports, statistics, coverage)


def _document(
    workspace: Workspace,
    options: Namespace,
    reports: list[Report],
    files: list[_Checked],
    failures: Failures,
) -> str:
    if options.format == "html":
        from riccilint.cli.formats.html.coverage import members_left_out
        from riccilint.cli.formats.html.page import findings_page

        coverage = [file.coverage for file in files if file.coverage]
        unread = [*failures.messages, *members_left_out(coverage, workspace.library)]
        return findings_page(options.paths, reports, coverage, unread)
    from riccilint.cli.formats.documents import as_json, as_sarif

    return as_json(reports) if options.format == "json" else as_sarif(reports, failures.messages)


def _enabled_rules(options: Namespace, config: Config) -> frozenset[str]:
    """`--select` takes the place of the file's choice, and `--ignore` adds to it."""
    selected = options.select or filter(config.enables, SEVERITIES)
    return frozenset(selected).difference(options.ignore or ())


def _summary(levels: Counter[Severity], files: int, reports: list[Report]) -> str:
    counts = [counted(levels[level], level.value) for level in Severity if levels[level]]
    summary = f"{', '.join(counts) or 'No findings'} in {counted(files, 'file')}."
    offered = (report.finding.fixes for report in reports if not report.finding.is_tentative)
    rewrites = Counter(it.safe for fixes in offered for it in fixes if it.is_rewrite)
    if rewrites[True]:
        summary += f" `riccilint fix` mends {rewrites[True]:,}."
    if rewrites[False]:
        more = " more" * bool(rewrites[True])
        summary += f" `riccilint fix --unsafe-fixes` would rewrite {rewrites[False]:,}{more}."
    return summary


def _statistics_lines(statistics: list[Statistics], reports: list[Report]) -> Iterator[str]:
    skipped: Counter[str] = Counter()
    for each in statistics:
        skipped.update(each.skipped)
    yield f"{sum(each.read for each in statistics):>8} formulas read"
    yield f"{sum(each.without_indices for each in statistics):>8} without indices"
    yield f"{sum(each.checked for each in statistics):>8} checked"
    yield f"{skipped.total():>8} skipped"
    yield from (f"{count:>12} {reason}" for reason, count in skipped.most_common())
    if missing := sum(each.missing_files for each in statistics):
        yield f"{missing:>8} included files could not be read"
    rules = Counter(report.finding.rule for report in reports)
    yield f"{len(reports):>8} findings"
    yield from (f"{count:>12} {rule}" for rule, count in rules.most_common())
