"""The command that does what `riccilint init` does, and the action that offers it.

The server creates the file itself. An editor that is asked to would leave it empty on disk until
the user found its buffer and saved it, and some editors cannot create files at all.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from riccilint.analysis import Workspace
from riccilint.config import FILE_NAME, ConfigError
from riccilint.latex.files import FileError
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.progress import progress_if_slow
from riccilint.lsp.session import Session
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency

COMMAND = "riccilint.init"
TITLE = f"Write {FILE_NAME} from this paper"
# Emacs waits for the answer and does nothing else, so longer work goes on after it.
_PATIENCE_SECONDS = 5


def actions(
    view: View, kind: str, diagnostics: list[types.Diagnostic] | None = None
) -> list[types.CodeAction]:
    """None for a paper that has settings, or no folder."""
    if view.document.config.path or not _has_folder(view.buffer):
        return []
    command = types.Command(title=TITLE, command=COMMAND, arguments=[view.buffer.uri])
    return [types.CodeAction(TITLE, kind, diagnostics, command=command)]


def register(session: Session, on_change: Callable[[], None]) -> None:
    @session.server.command(COMMAND)
    async def execute(*arguments: str) -> None:
        uri = arguments[0] if arguments else None
        buffer = session.latex_buffer(uri) if isinstance(uri, str) else None
        if buffer is None or not _has_folder(buffer):
            raise JsonRpcInvalidParams(f"{COMMAND} takes the URI of an open LaTeX file.")
        work = session.spawn(_write(session, buffer.path, on_change))
        await asyncio.wait([work], timeout=_PATIENCE_SECONDS)


def _has_folder(buffer: Buffer) -> bool:
    return buffer.uri.startswith("file:") and buffer.path.parent.is_dir()


async def _write(session: Session, path: Path, on_change: Callable[[], None]) -> None:
    from riccilint.inference.homes import home_of
    from riccilint.inference.saving import SavingError, refuse_if_settled, save
    from riccilint.inference.settings import Inference

    # The settings that are tried must not reach the checks that run meanwhile.
    workspace = Workspace(session.settings.declare)
    for buffer in session.buffers.values():
        workspace.set_text(buffer.path, buffer.text.string)
    try:
        with progress_if_slow(session.server, f"Reading the paper for {FILE_NAME}"):
            home = await session.worker.run(
                Urgency.ACTIONS, lambda _: home_of(path, workspace.library)
            )
            refuse_if_settled(home)
            settings = await session.worker.run(Urgency.SURVEY, Inference(home, workspace).settings)
        save(home, settings.text)
    except (SavingError, FileError, ConfigError) as error:
        _tell(session, types.MessageType.Error, f"{error}.")
        return
    on_change()
    _tell(session, types.MessageType.Info, f"Wrote {home.settings}. {settings.summary}")
    window = session.server.client_capabilities.window
    if window and window.show_document and window.show_document.support:
        session.spawn(_show(session, home.settings))


async def _show(session: Session, path: Path) -> None:
    with suppress(JsonRpcException):
        await session.server.window_show_document_async(
            types.ShowDocumentParams(path.as_uri(), take_focus=True)
        )


def _tell(session: Session, level: types.MessageType, message: str) -> None:
    session.server.window_show_message(types.ShowMessageParams(level, message))
