"""From the papers of one folder to the text of their `riccilint.toml`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from riccilint.analysis import Document, Workspace
from riccilint.analysis.results import Cancelled
from riccilint.declarations.grammar import declare
from riccilint.inference.alarms import Alarm, Key, traced, warnings_of
from riccilint.inference.homes import Home
from riccilint.inference.paper import Paper
from riccilint.inference.proposers import PROPOSERS
from riccilint.inference.scopes import scope_of
from riccilint.inference.suggestions import Suggestion
from riccilint.inference.trial import false_alarms, taken_back
from riccilint.inference.writing import Writer
from riccilint.latex.project import Formula
from riccilint.rules import undeclared_symmetry
from tensorideals.budget import CancelledError


@dataclass(frozen=True)
class Settings:
    """`newly_warned` counts the formulas that have a warning only with these lines."""

    text: str
    suggestions: Sequence[Suggestion]
    newly_warned: int
    has_indices: bool

    @property
    def summary(self) -> str:
        sure = sum(not it.doubt for it in self.suggestions)
        said = f"It has {sure or 'no'} declaration{'s' * (sure != 1)}"
        if doubtful := len(self.suggestions) - sure:
            return f"{said}, and {doubtful} commented out as uncertain."
        return f"{said}." if sure else f"{said}: the paper shows nothing to declare."


class Inference:
    """Works as if the folder had no settings yet, and tries its own in the `workspace`.

    After a CancelledError, it goes on from where it was.
    """

    def __init__(self, home: Home, workspace: Workspace) -> None:
        self._home = home
        self._workspace = workspace
        self._cancelled: Cancelled = None
        self._suggestions: list[Suggestion] | None = None

    def settings(self, cancelled: Cancelled = None) -> Settings:
        """Nothing is written. Each round takes back the lines with false alarms."""
        self._cancelled = cancelled
        try:
            return self._settings()
        finally:
            self._workspace.close(self._home.settings)

    def _settings(self) -> Settings:
        before = self._warned_before
        files = list(dict.fromkeys(it.path for paper in self._papers for it in paper.readings))
        writer = Writer(self._home.folder, {it.path: it.text for it in self._bare}, files)
        if self._suggestions is None:
            self._suggestions = _usable(_together(self._papers), files)
        while True:
            revised = lines = self._suggestions
            tried = list(self._documents(writer.text_of(lines), files))
            alarms = list(self._alarms(tried, lines, before))
            for culprit, reasons in false_alarms(alarms).items():
                revised = taken_back(revised, culprit, reasons, files)
            self._suggestions = _usable(revised, files)
            if self._suggestions == lines:
                has_hints = any(it.findings([undeclared_symmetry.RULE]) for it in tried)
                warned = {key[:2] for it in tried for key in warnings_of(it)}
                added = len(warned - {key[:2] for key in before})
                return Settings(writer.text_of(lines, has_hints), lines, added, bool(files))

    @cached_property
    def _bare(self) -> list[Document]:
        return list(self._documents("", self._home.files))

    @cached_property
    def _warned_before(self) -> set[Key]:
        return {key for document in self._bare for key in warnings_of(document)}

    @cached_property
    def _papers(self) -> list[Paper]:
        documents = {it.path: it for it in self._bare}
        papers = (
            self._paper([documents[it] for it in files if it in documents])
            for files in self._home.papers
        )
        return [it for it in papers if it.readings]

    def _is_cancelled(self) -> bool:
        return bool(self._cancelled and self._cancelled())

    def _documents(self, text: str, files: Sequence[Path]) -> Iterator[Document]:
        """Under these settings. A file with nearer ones of its own is left to them."""
        self._workspace.set_text(self._home.settings, text)
        for path in files:
            document = self._workspace.document(path, self._is_cancelled)
            if document.config.path == self._home.settings:
                yield document

    def _paper(self, documents: list[Document]) -> Paper:
        paths = {it.path for it in documents}
        projects = dict.fromkeys(self._workspace.library.read(it.path) for it in documents)
        items = (item for project in projects for item in project.items if item.path in paths)
        formulas = {(it.path, it.span): it for it in items if isinstance(it, Formula)}
        return Paper(documents, list(formulas.values()), self._pause)

    def _pause(self) -> None:
        if self._is_cancelled():
            raise CancelledError

    def _alarms(
        self, documents: Sequence[Document], suggestions: Sequence[Suggestion], before: set[Key]
    ) -> Iterator[Alarm]:
        warned = {key[:2] for key in before}
        for document in documents:
            for key, finding in warnings_of(document).items():
                if key not in before and (finding.origins or key[:2] not in warned):
                    yield traced(document, finding, suggestions, self._cancelled)


def _together(papers: Sequence[Paper]) -> list[Suggestion]:
    """What only some of the papers show is limited to their files."""
    proposed = []
    for paper in papers:
        own: list[Suggestion] = []
        for proposer in PROPOSERS:
            own += proposer(paper, tuple(own))
        proposed.append(own)
    # A poster or a letter beside a thesis is no reason to repeat its lines for each chapter.
    declared = {
        it for own in proposed for line in own for it in scope_of([line.declaration]).tensors
    }
    concerned = [
        (paper, own)
        for paper, own in zip(papers, proposed, strict=True)
        if own or declared & paper.mentions.keys()
    ]
    proposed = [own for _, own in concerned]
    if len(concerned) < 2:
        return proposed[0] if proposed else []
    common = set.intersection(
        *({it.declaration for it in own if it.files is None and not it.doubt} for own in proposed)
    )
    common = {it for it in common if not it.startswith("forget ")}
    together = [it for it in proposed[0] if it.declaration in common]
    for paper, own in concerned:
        together += [
            replace(it, files=it.files or _files_for(it, paper))
            for it in own
            if it.declaration not in common
        ]
    return together


def _files_for(suggestion: Suggestion, paper: Paper) -> frozenset[Path]:
    """A line about one tensor need not be repeated for the files that never use it."""
    tensors = scope_of([suggestion.declaration]).tensors
    readings = paper.readings
    if len(tensors) == 1:
        readings = [it for it in readings if it.tensors & tensors.keys()]
    return frozenset(it.path for it in readings)


def _usable(suggestions: Sequence[Suggestion], files: Sequence[Path]) -> list[Suggestion]:
    """Without the lines that would be refused after those before them, in any of their files."""
    lines = [it for it in dict.fromkeys(suggestions) if it.declaration.isprintable()]
    lines = [
        replace(it, files=None if it.files >= {*files} else it.files & {*files}) if it.files else it
        for it in lines
    ]
    lines.sort(key=lambda it: it.files is not None)
    refused = {it for it in lines if it.files is not None and not it.files}
    for in_force in {tuple(it for it in lines if it.holds_in(path)) for path in files}:
        scope = scope_of(())
        for line in in_force:
            scope, directive, error = declare(scope, line.declaration)
            if error or directive:
                refused.add(line)
    return [it for it in lines if it not in refused]
