"""Findings as the protocol's diagnostics."""

import logging
from dataclasses import dataclass
from pathlib import Path

from lsprotocol import types

from riccilint.analysis.hurry import Hurry
from riccilint.config import ConfigError, find_config
from riccilint.features.verdicts import lenses_of
from riccilint.findings import Finding, Severity
from riccilint.fixes.transcribed import finding_in_source
from riccilint.latex.files import FileError
from riccilint.lsp.rule_links import link_to
from riccilint.lsp.typed import Typed, typed_in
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
class ConfigReport:
    """What checking one file shows of its riccilint.toml."""

    path: Path
    uri: str
    text: str
    diagnostics: list[types.Diagnostic]


@dataclass(frozen=True)
class Report:
    """`paths` are the files that were read for it. `typed` is given after a keystroke.

    If it `is_pending`, a long proof was left for later.
    """

    own: list[types.Diagnostic]
    config: ConfigReport | None = None
    paths: frozenset[Path] = frozenset()
    typed: Typed | None = None
    is_pending: bool = False
    verdicts: tuple[str, ...] = ()


def report_of(view: View, hurries: bool = False) -> Report:
    try:
        if not view.buffer.is_latex:
            find_config(view.buffer.path, view.workspace.library)
            return Report([], _config_report(view, view.buffer.path, []))
        return _report_findings(view, hurries)
    except CancelledError:
        raise
    except ConfigError as error:
        return _report_unusable_config(view, error)
    except FileError as error:
        return Report(_notice(view, f"This file is not checked: {error}"))
    except Exception as error:
        # Old diagnostics must not stay on as if they were current.
        logger.exception("Checking %s failed", view.buffer.path)
        return Report([_at_top(view, f"riccilint failed on this file: {error!r}. See its log.")])


def diagnostic_of(view: View, finding: Finding) -> types.Diagnostic:
    lines = [finding.message, *finding_in_source(finding, view.transcript).notes]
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
        code_description=_page(finding.rule),
        source=SOURCE,
        related_information=related or None,
    )


def _report_findings(view: View, hurries: bool) -> Report:
    document = view.document
    hurry = Hurry() if hurries else None
    own = [diagnostic_of(view, finding) for finding in document.findings(hurry=hurry)]
    faults = []
    for origin, finding in document.config_findings():
        location = view.location(origin)
        if location is None:
            message = f"`{origin.text}` in the setting riccilint.declare: {finding.message}"
            own += _notice(view, message, finding.rule)
            continue
        faults.append(
            types.Diagnostic(
                range=location.range,
                message="\n".join([finding.message, *finding.notes]),
                severity=_SEVERITIES[finding.severity],
                code=finding.rule,
                code_description=_page(finding.rule),
                source=SOURCE,
            )
        )
    path = document.config.path
    config = None if path is None else _config_report(view, path, faults)
    is_pending = hurry is not None and hurry.is_pending
    verdicts = () if is_pending else tuple(lens.title for lens in lenses_of(document))
    return Report(own, config, document.paths, typed_in(view), is_pending, verdicts)


def _report_unusable_config(view: View, error: ConfigError) -> Report:
    own = _notice(view, f"This file is not checked: {error}")
    if error.span is None:
        return Report(own)
    extent = view.file(error.path)[1].range(error.span)
    fault = types.Diagnostic(extent, error.reason, types.DiagnosticSeverity.Error, source=SOURCE)
    return Report(own, _config_report(view, error.path, [fault]))


def _config_report(view: View, path: Path, faults: list[types.Diagnostic]) -> ConfigReport:
    uri, text = view.file(path)
    return ConfigReport(path, uri, text.string, faults)


def _page(rule: str | None) -> types.CodeDescription | None:
    link = rule and link_to(rule)
    return types.CodeDescription(link) if link else None


def _notice(view: View, message: str, rule: str | None = None) -> list[types.Diagnostic]:
    """What holds for all files alike is said only in those that are open."""
    return [_at_top(view, message, rule)] if view.is_open else []


def _at_top(view: View, message: str, rule: str | None = None) -> types.Diagnostic:
    end = view.text.position(len(view.text.lines[0].rstrip("\r\n")))
    return types.Diagnostic(
        range=types.Range(types.Position(0, 0), end),
        message=message,
        severity=types.DiagnosticSeverity.Error,
        code=rule,
        code_description=_page(rule),
        source=SOURCE,
    )
