"""Whether a save rewrites, and how much."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from lsprotocol import types

from riccilint.config import ConfigError
from riccilint.features.saving import edits_on_save, edits_where_edited
from riccilint.features.summaries import Summary, summaries_of
from riccilint.findings import Edit, in_series
from riccilint.fixes.transcribed import writable
from riccilint.latex.files import FileError, read_source
from riccilint.latex.formats import Format
from riccilint.latex.markup.transcription import transcribe
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.session import Session, StaleError
from riccilint.lsp.settings import OnSave
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency

Result = TypeVar("Result")
logger = logging.getLogger(__name__)

# Editors give a save between half a second and one and a half.
SAVE_ALGEBRA_SECONDS = 0.3
SAVE_ANSWER_SECONDS = 0.37
_MOST_LINES_NAMED = 5


async def answer_before_save(
    session: Session,
    uri: str,
    wish: OnSave,
    present: Callable[[View, list[Edit]], list[Result]],
    is_asked: bool = True,
) -> list[Result]:
    """Whatever goes wrong, the save goes ahead with no edits."""
    deadline = time.monotonic() + SAVE_ALGEBRA_SECONDS

    def answer(view: View) -> tuple[list[Result], list[Summary]]:
        edits = writable(_edits(view, wish, deadline), view.transcript)
        return present(view, edits), summaries_of(view.document.text, edits)

    try:
        async with asyncio.timeout(SAVE_ANSWER_SECONDS):
            buffer = await _note_save(session, uri, is_asked)
            if buffer is None or not is_asked:
                return []
            results, summaries = await session.analyse(buffer, Urgency.SAVE, answer)
            _tell(session, summaries)
            return results
    except (TimeoutError, StaleError, ConfigError, FileError):
        return []
    except Exception:
        logger.exception("Normalising %s failed", uri)
        return []


def _tell(session: Session, summaries: list[Summary]) -> None:
    """Editors make links of Markdown in a message, so the formulas go to the log."""
    if not summaries:
        return
    lines = list(dict.fromkeys(str(summary.line) for summary in summaries))
    shown = in_series([*lines[:_MOST_LINES_NAMED], *["others"] * (len(lines) > _MOST_LINES_NAMED)])
    message = f"riccilint rewrote the sum on line {shown}."
    if len(lines) > 1:
        message = f"riccilint rewrote the sums on lines {shown}."
    session.server.window_show_message(types.ShowMessageParams(types.MessageType.Info, message))
    for summary in summaries:
        entry = f"Line {summary.line}: {summary.words}"
        session.server.window_log_message(types.LogMessageParams(types.MessageType.Info, entry))


async def prepare_for_save(session: Session, buffer: Buffer) -> None:
    """Work out the edits while nobody waits for them; the analysis remembers them."""

    def prepare(view: View) -> None:
        extent = _extent(view, view.settings.normalize_on_save)
        # An editor's own save hook is unknown to us, and the normal form costs little.
        if extent is True or (view.settings.form or view.document.config.form) in (None, "normal"):
            view.safe_edits()
        elif extent:
            for span in view.buffer.history.edited:
                view.safe_edits(span)

    with suppress(StaleError, ConfigError, FileError):
        await session.analyse(buffer, Urgency.REFRESH, prepare)


def _extent(view: View, wish: OnSave) -> OnSave:
    """A project's word, for or against, outweighs the user's general wish."""
    ruling = view.document.config.normalize_on_save
    return wish if ruling is None else ruling


def _edits(view: View, wish: OnSave, deadline: float) -> list[Edit]:
    extent, form, history = _extent(view, wish), view.settings.form, view.buffer.history
    if extent == "edited":
        kind = view.workspace.library.format_of(view.buffer.path)
        earlier = (_as_latex(text, kind) for text in history.earlier_texts)
        return edits_where_edited(view.document, form, deadline, history.edited, earlier)
    return edits_on_save(view.document, form, deadline) if extent else []


def _as_latex(text: str, kind: Format) -> str:
    return text if kind is Format.LATEX else transcribe(text, kind).latex


async def _note_save(session: Session, uri: str, is_asked: bool) -> Buffer | None:
    """This is the last moment to see what others have written to the file."""
    before = session.latex_buffer(uri)
    if before is None:
        return None
    on_disk = await asyncio.to_thread(_text_on_disk, before.path)
    buffer = session.buffers.get(uri)
    if buffer is None:
        return None
    buffer = replace(buffer, history=buffer.history.before_save(on_disk, is_asked))
    session.put(buffer)
    return buffer if buffer.text is before.text else None


def _text_on_disk(path: Path) -> str | None:
    with suppress(FileError):
        return read_source(path).text
    return None
