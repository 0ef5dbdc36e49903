"""How a request waits for the analysis, and what becomes of a failure."""

import asyncio
import logging
import time
from collections.abc import Callable
from typing import TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from riccilint.config import ConfigError
from riccilint.latex.files import FileError
from riccilint.lsp.progress import progress_if_slow
from riccilint.lsp.session import Session, StaleError
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency

Result = TypeVar("Result")
logger = logging.getLogger(__name__)

# Editors give a save between half a second and one and a half.
SAVE_ALGEBRA_SECONDS = 0.3
SAVE_ANSWER_SECONDS = 0.37


async def answer(
    session: Session, uri: str, urgency: Urgency, question: Callable[[View], Result]
) -> Result | None:
    buffer = session.latex_buffer(uri)
    if buffer is None:
        return None
    try:
        with progress_if_slow(session.server, f"Working on {buffer.path.name}"):
            return await session.analyse(buffer, urgency, question)
    except StaleError:
        raise JsonRpcException(
            "The document has changed.", types.LSPErrorCodes.ContentModified.value
        ) from None
    except (ConfigError, FileError):
        return None  # A diagnostic says why.


async def answer_before_save(
    session: Session, uri: str, question: Callable[[View, float], list[Result]]
) -> list[Result]:
    """The question gets a deadline. Whatever goes wrong, the save goes ahead with no edits."""
    buffer = session.latex_buffer(uri)
    if buffer is None:
        return []
    deadline = time.monotonic() + SAVE_ALGEBRA_SECONDS
    try:
        async with asyncio.timeout(SAVE_ANSWER_SECONDS):
            return await session.analyse(
                buffer, Urgency.SAVE, lambda view: question(view, deadline)
            )
    except (TimeoutError, StaleError, ConfigError, FileError):
        return []
    except Exception:
        logger.exception("Normalising %s failed", buffer.path)
        return []
