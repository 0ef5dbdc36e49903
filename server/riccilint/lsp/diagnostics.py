"""Findings as the protocol's diagnostics."""

import logging
from dataclasses import dataclass, field
from pathlib import Path

from lsprotocol import types

from riccilint.config import ConfigError
from riccilint.findings import Finding, Severity
from riccilint.latex.files import FileError
from riccilint.lsp.view import View
from tensorideals.budget import CancelledError

SOURCE = "riccilint"
logger = logging.getLogger(__name__)

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFO: types.DiagnosticSeverity.Information,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}


@dataclass(frozen=True)
class Report:
    """A buffer's diagnostics, those of its riccilint.toml by URI, and the files that it read."""

    own: list[types.Diagnostic]
    configs: dict[str, list[types.Diagnostic]] = field(default_factory=dict)
    paths: frozenset[Path] = frozenset()


def report_of(view: View) -> Report:
    try:
        return _report_findings(view)
    except CancelledError:
        raise
    except ConfigError as error:
        return _report_unusable_config(view, error)
    except FileError as error:
        return Report([_at_top(view, f"This file is not checked: {error}")])
    except Exception as error:
        # Old diagnostics must not stay on as if they were current.
        logger.exception("Checking %s failed", view.buffer.path)
        return Report([_at_top(view, f"riccilint failed on this file: {error!r}. See its log.")])


def diagnostic_of(view: View, finding: Finding) -> types.Diagnostic:
    lines = [finding.message, *finding.notes]
    related = [
        types.DiagnosticRelatedInformation(
            types.Location(view.buffer.uri, view.text.range(label.span)), label.text
        )
        for label in finding.labels
    ]
    for origin in finding.origins:
        # In the message as well, for Neovim and Emacs do not show related information.
        if origin.text not in finding.message:
            lines.append(f"given `{origin.text}` ({view.place(origin)})")
        if location := view.location(origin):
            related.append(types.DiagnosticRelatedInformation(location, f"declared: {origin.text}"))
    return types.Diagnostic(
        range=view.text.range(finding.span),
        message="\n".join(lines),
        severity=_SEVERITIES[finding.severity],
        code=finding.rule,
        source=SOURCE,
        related_information=related or None,
    )


def _report_findings(view: View) -> Report:
    own = [diagnostic_of(view, finding) for finding in view.document.findings()]
    configs: dict[str, list[types.Diagnostic]] = {}
    for origin, finding in view.document.config_findings():
        location = view.location(origin)
        if location is None:
            message = f"`{origin.text}` in the setting riccilint.declare: {finding.message}"
            own.append(_at_top(view, message, finding.rule))
            continue
        configs.setdefault(location.uri, []).append(
            types.Diagnostic(
                range=location.range,
                message="\n".join([finding.message, *finding.notes]),
                severity=_SEVERITIES[finding.severity],
                code=finding.rule,
                source=SOURCE,
            )
        )
    return Report(own, configs, frozenset(view.document.paths))


def _report_unusable_config(view: View, error: ConfigError) -> Report:
    own = [_at_top(view, f"This file is not checked: {error}")]
    if error.span is None:
        return Report(own)
    uri, text = view.file(error.path)
    severity = types.DiagnosticSeverity.Error
    fault = types.Diagnostic(text.range(error.span), error.reason, severity, source=SOURCE)
    return Report(own, {uri: [fault]})


def _at_top(view: View, message: str, rule: str | None = None) -> types.Diagnostic:
    end = view.text.position(len(view.text.lines[0].rstrip("\r\n")))
    return types.Diagnostic(
        range=types.Range(types.Position(0, 0), end),
        message=message,
        severity=types.DiagnosticSeverity.Error,
        code=rule,
        source=SOURCE,
    )
