"""From an analysis's findings to reports with names, lines and columns."""

from collections.abc import Iterable
from pathlib import Path

from riccilint.analysis import Document, Workspace
from riccilint.cli.reports import Cited, NamedText, Report
from riccilint.cli.targets import Target
from riccilint.cli.terminal import display_path
from riccilint.findings import Finding, Origin


class Locator:
    """Calls each file what the command line called it."""

    def __init__(self, workspace: Workspace, targets: Iterable[Target]) -> None:
        self._workspace = workspace
        self._names = {target.path: target.name for target in targets}
        self._files: dict[Path, NamedText] = {}
        self._reported: set[Origin] = set()

    def report(self, target: Target, document: Document, finding: Finding) -> Report:
        self._names[target.path] = target.name
        if transcript := self._workspace.transcript_of(target.path):
            from riccilint.fixes.transcribed import finding_in_source

            finding = finding_in_source(finding, transcript)
        return Report(self.file(target.path), finding, tuple(map(self._cited, finding.origins)))

    def config_reports(self, document: Document) -> list[Report]:
        """Faults in declarations that many files share, each only the first time."""
        faults = [pair for pair in document.config_findings() if pair[0] not in self._reported]
        self._reported.update(origin for origin, _ in faults)
        return [
            Report(self.file(origin.path) if origin.path else NamedText("-d", origin.text), finding)
            for origin, finding in faults
        ]

    def _cited(self, origin: Origin) -> Cited:
        file = self.file(origin.path) if origin.path else None
        return Cited(origin.text, file, origin.span.start)

    def file(self, path: Path) -> NamedText:
        """The text as the author sees it."""
        name = self._names.get(path) or display_path(path)
        if path not in self._files or self._files[path].name != name:
            text = self._workspace.library.find(path) or ""
            self._files[path] = NamedText(name, text)
            if (transcript := text and self._workspace.transcript_of(path)) and transcript.cells:
                from riccilint.cli.notebook_text import NotebookText

                self._files[path] = NotebookText(name, transcript.source, transcript.cells, text)
        return self._files[path]
