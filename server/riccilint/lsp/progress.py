"""Telling the user of work that lasts, and letting them stop it."""

import asyncio
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

QUIET_SECONDS = 0.5


@contextmanager
def progress_if_slow(server: LanguageServer, message: str) -> Iterator[None]:
    """If the user cancels the progress, the current task is cancelled."""
    window = server.client_capabilities.window
    work = asyncio.current_task()
    if work is None or window is None or not window.work_done_progress:
        yield
        return
    reporter = asyncio.create_task(_report(server, message, work))
    try:
        yield
    finally:
        reporter.cancel()


async def _report(server: LanguageServer, message: str, work: asyncio.Task[object]) -> None:
    await asyncio.sleep(QUIET_SECONDS)
    progress = server.work_done_progress
    token = str(uuid.uuid4())
    with suppress(JsonRpcException):
        await server.window_work_done_progress_create_async(
            types.WorkDoneProgressCreateParams(token)
        )
        begin = types.WorkDoneProgressBegin(title="riccilint", cancellable=True, message=message)
        progress.begin(token, begin)
        stopped = asyncio.wrap_future(progress.tokens[token])
        try:
            await asyncio.wait([stopped])
            work.cancel()
        finally:
            progress.end(token, types.WorkDoneProgressEnd())
