"""The formats with one line a finding."""

from riccilint.cli.reports import Report
from riccilint.cli.terminal import paint, printable
from riccilint.findings import Severity

_GITHUB_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}


def plain(report: Report) -> str:
    """For a message, which has no colour."""
    return f"{report.place_name}: {report.finding.rule}: {report.finding.message}"


def concise(report: Report) -> str:
    finding = report.finding
    place = paint(f"{printable(report.place_name)}:", "bold")
    rule = paint(f"{finding.rule}:", finding.severity.value)
    return f"{place} {rule} {printable(finding.message)}"


def github(report: Report) -> str:
    """A workflow command, which GitHub Actions shows beside the line."""
    (line, column), (end_line, end_column) = map(report.file.saved_place, report.finding.span)
    properties = {"file": report.file.name, "line": line, "endLine": end_line}
    # GitHub rejects columns in an annotation of several lines.
    if line == end_line:
        properties |= {"col": column, "endColumn": end_column}
    properties["title"] = f"riccilint ({report.finding.rule})"
    listed = ",".join(
        f"{key}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    message = "%0A".join(map(_escaped, [report.finding.message, *report.remarks]))
    return f"::{_GITHUB_LEVELS.get(report.finding.severity, 'notice')} {listed}::{message}"


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25")
