"""When buffers are checked, and what is published of the result."""

import asyncio
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from lsprotocol import types

from riccilint.config import config_places
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.diagnostics import Report, report_of
from riccilint.lsp.progress import progress_if_slow
from riccilint.lsp.requests.will_save import prepare_for_save
from riccilint.lsp.session import Session, StaleError
from riccilint.lsp.worker import Urgency

DEBOUNCE_SECONDS = 0.03
# Other files follow once typing has paused.
REFRESH_SECONDS = 0.25
POLL_SECONDS = 1.0


class Checker:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._checks: dict[str, asyncio.Task[None]] = {}
        self._awaited: set[str] = set()  # Buffers whose current version has had no answer yet.
        self._last_edited = ""
        self._reports: dict[str, Report] = {}
        self._published_configs: dict[str, list[types.Diagnostic]] = {}

    def opened(self, buffer: Buffer) -> None:
        self._check_new_version(buffer, 0)

    def changed(self, buffer: Buffer) -> None:
        self._check_new_version(buffer, DEBOUNCE_SECONDS)

    def closed(self, buffer: Buffer) -> None:
        self._cancel(buffer.uri)
        self._awaited.discard(buffer.uri)
        if buffer.is_latex:
            self._reports.pop(buffer.uri, None)
            self._publish(buffer.uri, [])
            self._publish_configs()
        self.refresh()

    def refresh(self) -> None:
        """Check the buffers again, since something that they depend on may have changed."""
        for buffer in self._session.buffers.values():
            if buffer.uri == self._last_edited and buffer.uri in self._awaited:
                self._schedule(buffer, DEBOUNCE_SECONDS, Urgency.CHECK)
            elif buffer.is_latex:
                self._schedule(buffer, REFRESH_SECONDS, Urgency.REFRESH)

    async def poll_files(self) -> None:
        """Not every editor watches files, and none watches those outside its workspace."""
        stamps: Mapping[Path, object] = {}
        while True:
            await asyncio.sleep(POLL_SECONDS)
            previous, stamps = stamps, await asyncio.to_thread(_stamps, self._files_on_disk())
            if stamps != previous:
                self.refresh()

    def _files_on_disk(self) -> set[Path]:
        opened = {buffer.path for buffer in self._session.buffers.values()}
        configs = {place for path in opened for place in config_places(path)}
        return configs.union(*(report.paths for report in self._reports.values())) - opened

    def _check_new_version(self, buffer: Buffer, delay: float) -> None:
        self._last_edited = buffer.uri
        # Not only known dependents: an edit can make another file part of the project.
        self.refresh()
        if buffer.is_latex:
            self._awaited.add(buffer.uri)
            self._schedule(buffer, delay, Urgency.CHECK)

    def _schedule(self, buffer: Buffer, delay: float, urgency: Urgency) -> None:
        self._cancel(buffer.uri)
        self._checks[buffer.uri] = self._session.spawn(self._check(buffer, delay, urgency))

    def _cancel(self, uri: str) -> None:
        if uri in self._checks:
            self._checks.pop(uri).cancel()

    async def _check(self, buffer: Buffer, delay: float, urgency: Urgency) -> None:
        await asyncio.sleep(delay)
        session = self._session
        with suppress(StaleError):
            with progress_if_slow(session.server, f"Checking {buffer.path.name}"):
                self._accept(buffer, await session.analyse(buffer, urgency, report_of))
            await session.analyse(buffer, Urgency.REFRESH, prepare_for_save)

    def _accept(self, buffer: Buffer, report: Report) -> None:
        previous = self._reports.get(buffer.uri)
        self._reports[buffer.uri] = report
        if buffer.uri in self._awaited or not previous or previous.own != report.own:
            self._awaited.discard(buffer.uri)
            self._publish(buffer.uri, report.own, buffer.version)
        self._publish_configs()

    def _publish_configs(self) -> None:
        configs = {
            uri: diagnostics
            for report in self._reports.values()
            for uri, diagnostics in report.configs.items()
        }
        for uri in configs.keys() | self._published_configs.keys():
            if configs.get(uri) != self._published_configs.get(uri):
                self._publish(uri, configs.get(uri, []))
        self._published_configs = configs

    def _publish(
        self, uri: str, diagnostics: list[types.Diagnostic], version: int | None = None
    ) -> None:
        self._session.server.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri=uri, diagnostics=diagnostics, version=version)
        )


def _stamps(paths: Iterable[Path]) -> dict[Path, object]:
    stamps: dict[Path, object] = {}
    for path in paths:
        with suppress(OSError, ValueError):
            status = os.stat(path)
            stamps[path] = status.st_mtime_ns, status.st_size, status.st_ino
    return stamps
