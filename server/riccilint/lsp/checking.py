"""When files are checked."""

import asyncio
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from riccilint.lsp.board import Board
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.calm import Calm
from riccilint.lsp.config_faults import ConfigFaults
from riccilint.lsp.diagnostics import Report, report_of
from riccilint.lsp.progress import progress_if_slow
from riccilint.lsp.saving import prepare_for_save
from riccilint.lsp.session import Session, StaleError
from riccilint.lsp.survey import Survey
from riccilint.lsp.worker import Urgency

DEBOUNCE_SECONDS = 0.03
# Other files follow a change after the first of these, and a keystroke after the second.
REFRESH_SECONDS = 0.25
REFRESH_AFTER_TYPING_SECONDS = 1.0
POLL_SECONDS = 1.0


class Checker:
    def __init__(self, session: Session, board: Board) -> None:
        self._session = session
        self._board = board
        self._calm = Calm(session, board)
        self._config_faults = ConfigFaults(board)
        self._survey = Survey(session, board, self._config_faults)
        self._checks: dict[str, asyncio.Task[None]] = {}
        self._preparations: dict[str, asyncio.Task[None]] = {}
        self._urgent: str | None = None  # The buffer last edited, until it has had its answer.
        self._quiet_from = 0.0

    def opened(self, buffer: Buffer) -> None:
        if buffer.is_latex:
            self._survey.opened(buffer)
        self._follow(buffer, 0)

    def changed(self, buffer: Buffer) -> None:
        self._calm.changed(buffer)
        self._follow(buffer, DEBOUNCE_SECONDS)

    def saved(self, is_asked: bool) -> None:
        if is_asked:
            self._calm.release()
        self.refresh()

    def closed(self, buffer: Buffer) -> None:
        self._cancel(buffer.uri)
        self._calm.closed(buffer)
        self._board.closed(buffer.uri)
        if buffer.is_latex:
            self._survey.closed(buffer)
        self._survey.restart(0)
        self.refresh()

    def refresh(self) -> None:
        """Check everything again, since something that it depends on may have changed."""
        delay = max(self._quiet_from - time.monotonic(), DEBOUNCE_SECONDS)
        for buffer in self._session.buffers.values():
            if buffer.is_latex and buffer.uri == self._urgent:
                self._schedule(buffer, DEBOUNCE_SECONDS, Urgency.CHECK)
            elif buffer.is_latex:
                self._schedule(buffer, delay, Urgency.REFRESH)
        self._survey.repeat()

    def work_on(self, uri: str) -> list[asyncio.Task[None]]:
        """What must end before a file's diagnostics are up to date."""
        task = self._checks.get(uri, self._survey.task)
        return [task] if task and not task.done() else []

    def all_work(self) -> list[asyncio.Task[None]]:
        tasks = (*self._checks.values(), self._survey.task)
        return [task for task in tasks if task and not task.done()]

    async def poll_files(self) -> None:
        """Not every editor watches files, and none watches those outside its workspace."""
        stamps: Mapping[Path, object] = {}
        while True:
            await asyncio.sleep(POLL_SECONDS)
            previous, stamps = stamps, await asyncio.to_thread(_stamps, self._survey.watched)
            if stamps != previous:
                self.refresh()

    def _follow(self, buffer: Buffer, delay: float) -> None:
        quiet = REFRESH_SECONDS if buffer.keystroke is None else REFRESH_AFTER_TYPING_SECONDS
        self._quiet_from = time.monotonic() + quiet
        self._urgent = buffer.uri
        self._survey.restart(quiet)
        # Not only known dependents: an edit can make another file part of the project.
        self.refresh()
        if buffer.is_latex:
            self._schedule(buffer, delay, Urgency.CHECK)

    def _schedule(self, buffer: Buffer, delay: float, urgency: Urgency) -> None:
        self._cancel(buffer.uri)
        self._checks[buffer.uri] = self._session.spawn(self._check(buffer, delay, urgency))

    def _cancel(self, uri: str) -> None:
        for tasks in (self._checks, self._preparations):
            if uri in tasks:
                tasks.pop(uri).cancel()

    async def _check(self, buffer: Buffer, delay: float, urgency: Urgency) -> None:
        await asyncio.sleep(delay)
        session = self._session
        with suppress(StaleError):
            with progress_if_slow(session.server, f"Checking {buffer.path.name}"):
                report = await session.analyse(buffer, urgency, partial(report_of, hurries=True))
            if self._urgent == buffer.uri:
                self._urgent = None
            self._show(buffer, report)
            self._preparations[buffer.uri] = session.spawn(self._finish(buffer, report))

    async def _finish(self, buffer: Buffer, report: Report) -> None:
        """What takes long gives way to whatever the editor asks next."""
        session = self._session
        await prepare_for_save(session, buffer)
        if report.is_pending:
            with suppress(StaleError), progress_if_slow(session.server, "Verifying"):
                self._show(buffer, await session.analyse(buffer, Urgency.REFRESH, report_of))

    def _show(self, buffer: Buffer, report: Report) -> None:
        self._calm.show(buffer, report)
        self._config_faults.update(buffer.uri, report.config)
        if not report.is_pending:
            self._board.post_verdicts(buffer.uri, report.verdicts)


def _stamps(paths: Iterable[Path]) -> dict[Path, object]:
    stamps: dict[Path, object] = {}
    for path in paths:
        with suppress(OSError, ValueError):
            status = os.stat(path)
            stamps[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return stamps
