"""The formats that are one JSON document."""

import json
import os
from collections.abc import Collection, Sequence
from pathlib import Path
from textwrap import shorten
from urllib.parse import quote

from riccilint.cli.reports import NamedText, Report
from riccilint.findings import SEVERITIES, Fix, Severity
from riccilint.latex.tokens import Span
from riccilint.rules.pages import page_of, summary_of
from riccilint.version import __version__

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_SARIF_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
# GitHub takes 1,000 characters, and braces count twice.
_LONGEST_DESCRIPTION = 900

Json = dict[str, object]


def as_json(reports: Sequence[Report]) -> str:
    entries = [
        {
            "file": report.file.name,
            **report.cell_field,
            "line": report.start[0],
            "column": report.start[1],
            "end_line": report.end[0],
            "end_column": report.end[1],
            "rule": report.finding.rule,
            "severity": report.finding.severity.value,
            "message": report.finding.message,
        }
        for report in reports
    ]
    return json.dumps(entries, indent=2)


def as_sarif(reports: Sequence[Report], failures: Collection[str]) -> str:
    rules = [
        {
            "id": rule,
            "shortDescription": _message(summary_of(rule)),
            "fullDescription": _message(_description(rule)),
            "help": dict.fromkeys(("text", "markdown"), _without_placeholders(page_of(rule))),
            "defaultConfiguration": {"level": _SARIF_LEVELS.get(severity, "note")},
        }
        for rule, severity in SEVERITIES.items()
    ]
    notifications = [{"level": "error", "message": _message(text)} for text in sorted(failures)]
    run = {
        "tool": {"driver": {"name": "riccilint", "version": __version__, "rules": rules}},
        "invocations": [
            {"executionSuccessful": not failures, "toolExecutionNotifications": notifications}
        ],
        "columnKind": "unicodeCodePoints",
        "results": [_result(report) for report in reports],
    }
    return json.dumps({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _result(report: Report) -> Json:
    file, finding = report.file, report.finding
    related = [(file, label.span, label.text) for label in finding.labels]
    related += [
        (cited.file, Span(cited.offset, cited.offset), f"declared: {cited.text}")
        for cited in report.cited
        if cited.file
    ]
    # An edit of a cell is not one of its JSON.
    fixes = () if report.cell_field else finding.fixes
    return {
        "ruleId": finding.rule,
        "ruleIndex": list(SEVERITIES).index(finding.rule),
        "level": _SARIF_LEVELS.get(finding.severity, "note"),
        "message": _message("\n".join([finding.message, *report.remarks])),
        "locations": [_location(file, finding.span)],
        "relatedLocations": [
            {"id": number, **_location(place, span), "message": _message(text)}
            for number, (place, span, text) in enumerate(related)
        ],
        "fixes": [_fix(file, fix) for fix in dict.fromkeys(fixes) if fix.edits],
    }


def _fix(file: NamedText, fix: Fix) -> Json:
    replacements = [
        {"deletedRegion": _region(file, span), "insertedContent": {"text": text}}
        for span, text in fix.edits
    ]
    change = {"artifactLocation": _artifact(file), "replacements": replacements}
    return {"description": _message(fix.title), "artifactChanges": [change]}


def _message(text: str) -> Json:
    # In SARIF, `[text](target)` is a link, which a document must not be able to write.
    return {"text": _without_placeholders(text.replace("](", "] ("))}


def _without_placeholders(text: str) -> str:
    """A single brace would open one, as in `{0}` (SARIF 2.1.0, 3.11.5)."""
    return text.replace("{", "{{").replace("}", "}}")


def _description(rule: str) -> str:
    return shorten(page_of(rule).partition("\n## ")[0], _LONGEST_DESCRIPTION, placeholder=" ...")


def _location(file: NamedText, span: Span) -> Json:
    return {
        "physicalLocation": {"artifactLocation": _artifact(file), "region": _region(file, span)}
    }


def _artifact(file: NamedText) -> Json:
    path = Path(file.name)
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}


def _region(file: NamedText, span: Span) -> Json:
    keys = ("startLine", "startColumn", "endLine", "endColumn")
    return dict(zip(keys, file.saved_place(span.start) + file.saved_place(span.end), strict=True))
