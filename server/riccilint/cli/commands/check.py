"""`riccilint check`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator

from riccilint.analysis import Statistics, Workspace
from riccilint.cli.formats.full import full
from riccilint.cli.formats.lines import concise, github
from riccilint.cli.locating import Locator
from riccilint.cli.memory import keep_until_exit
from riccilint.cli.reports import Report
from riccilint.cli.targets import Failures, documents_of, find_targets
from riccilint.cli.terminal import Status, counted, printable, tell
from riccilint.config import Config
from riccilint.findings import SEVERITIES, Severity

_STREAMED = {"full": full, "concise": concise, "github": github}


def run(options: Namespace) -> Status:
    workspace, failures, reports = Workspace(options.declare), Failures(), []
    keep_until_exit(workspace)
    statistics: list[Statistics] = []
    files = 0
    for found in _reports_by_file(workspace, options, failures, statistics):
        files += 1
        reports += found
        for report in found if options.format in _STREAMED else ():
            print(_STREAMED[options.format](report))
    if options.format not in _STREAMED:
        from riccilint.cli.formats.documents import as_json, as_sarif

        print(
            as_json(reports) if options.format == "json" else as_sarif(reports, failures.messages)
        )
    levels = Counter(report.finding.severity for report in reports)
    if options.format == "full" and files:
        tell(_summary(levels, files, reports))
    # Beside a format that programs read, statistics are a message.
    for line in _statistics_lines(statistics, reports) if options.statistics else ():
        print(printable(line)) if options.format in ("full", "concise") else tell(line)
    if failures.messages:
        return Status.FAILED
    return Status.FOUND if levels[Severity.ERROR] or levels[Severity.WARNING] else Status.CLEAN


def _reports_by_file(
    workspace: Workspace, options: Namespace, failures: Failures, statistics: list[Statistics]
) -> Iterator[list[Report]]:
    library = workspace.library
    targets = find_targets(options, library, failures)
    locator = Locator(workspace, targets)
    for target in documents_of(targets, library, failures, not options.no_includes):
        reports = None
        with failures.of(target.name):
            document = workspace.document(target.path)
            rules = _enabled_rules(options, document.config)
            found = locator.config_reports(document) if "bad-declaration" in rules else []
            findings = document.findings(rules, options.thorough)
            found += [locator.report(target, document, each) for each in findings]
            if options.statistics:
                statistics.append(document.statistics())
            reports = found
        if reports is not None:
            yield reports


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
