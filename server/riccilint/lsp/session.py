"""The state of one connection, and the way from the protocol's loop to the analysis."""

import asyncio
import logging
from collections.abc import Callable, Collection, Coroutine, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pygls.lsp.server import LanguageServer

from riccilint.analysis import Workspace
from riccilint.latex.project import Library
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.client import Client
from riccilint.lsp.settings import Settings
from riccilint.lsp.text import Text
from riccilint.lsp.view import Mirror, View
from riccilint.lsp.worker import Cancelled, Urgency, Worker
from tensorideals.budget import CancelledError

Result = TypeVar("Result")
logger = logging.getLogger(__name__)


class StaleError(Exception):
    """The buffer was changed or closed before the answer was ready."""


class Session:
    """The worker reads `buffers` and `settings`, so they are replaced and never changed."""

    def __init__(self, server: LanguageServer) -> None:
        self.server = server
        self.client = Client()
        self.root = Path.home()
        self.settings = Settings()
        self.buffers: Mapping[str, Buffer] = {}
        self.notebooks: Mapping[str, tuple[str, ...]] = {}  # The URIs of each one's cells.
        self.worker = Worker()
        self._mirror = Mirror()
        self._tasks: set[asyncio.Task[None]] = set()

    def put(self, buffer: Buffer) -> None:
        self.buffers = {**self.buffers, buffer.uri: buffer}

    def remove(self, uri: str) -> None:
        self.buffers = {key: buffer for key, buffer in self.buffers.items() if key != uri}

    def latex_buffer(self, uri: str) -> Buffer | None:
        buffer = self.buffers.get(uri)
        return buffer if buffer is not None and buffer.is_latex else None

    async def analyse(
        self, buffer: Buffer, urgency: Urgency, question: Callable[[View], Result]
    ) -> Result:
        """Answer a question on the worker thread, or raise StaleError."""

        def is_stale() -> bool:
            current = self.buffers.get(buffer.uri)
            return current is None or current.text is not buffer.text

        def work(interrupted: Cancelled) -> Result:
            if is_stale():
                raise CancelledError
            buffers, settings = self.buffers, self.settings
            # The buffer comes last, so that it wins if its file is open under two names.
            workspace = self._workspace([*buffers.values(), buffer], settings)
            view = View(
                buffer,
                buffers,
                settings,
                self.client,
                workspace,
                lambda: interrupted() or is_stale(),
            )
            return question(view)

        try:
            answer = await self.worker.run(urgency, work)
        except CancelledError:
            raise StaleError from None
        if is_stale():
            raise StaleError
        return answer

    async def analyse_unopened(self, path: Path, question: Callable[[View], Result]) -> Result:
        def work(interrupted: Cancelled) -> Result:
            buffers, settings = self.buffers, self.settings
            workspace = self._workspace(buffers.values(), settings)
            text = Text.of(workspace.library.find(path) or "", self.client.encoding)
            buffer = Buffer.opened(path.as_uri(), path, 0, text)
            return question(View(buffer, buffers, settings, self.client, workspace, interrupted))

        return await self.worker.run(Urgency.SURVEY, work)

    async def survey(self, question: Callable[[Library], Result]) -> Result:
        def work(_: Cancelled) -> Result:
            workspace = self._workspace(self.buffers.values(), self.settings)
            return question(workspace.library)

        return await self.worker.run(Urgency.SURVEY, work)

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run in the background. A failure is logged and harms nothing else."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._finish)
        return task

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()

    def _workspace(self, buffers: Collection[Buffer], settings: Settings) -> Workspace:
        workspace = self._mirror.workspace_for(buffers, settings.declare)
        paths = {buffer.uri: buffer.path for buffer in buffers}
        workspace.library.set_notebooks(
            [tuple(paths[it] for it in cells if it in paths) for cells in self.notebooks.values()]
        )
        return workspace

    def _finish(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and task.exception() is not None:
            logger.error("Background work failed", exc_info=task.exception())
