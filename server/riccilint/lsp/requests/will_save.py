"""Normalising a file as it is saved."""

from contextlib import suppress

from lsprotocol import types

from riccilint.config import ConfigError
from riccilint.latex.files import FileError
from riccilint.lsp.answering import answer_before_save
from riccilint.lsp.session import Session
from riccilint.lsp.view import View


async def will_save(
    session: Session, params: types.WillSaveTextDocumentParams
) -> list[types.TextEdit]:
    # An automatic save comes in the middle of typing, when a sum may be half written.
    if params.reason == types.TextDocumentSaveReason.AfterDelay:
        return []
    return await answer_before_save(session, params.text_document.uri, _edits_if_wanted)


def prepare_for_save(view: View) -> None:
    """Work out the edits while nobody waits for them; the analysis remembers them."""
    with suppress(ConfigError, FileError):
        # An editor's own save hook is unknown to us, and the normal form costs little.
        is_cheap = (view.settings.form or view.document.config.form or "normal") == "normal"
        if is_cheap or view.normalizes_on_save:
            view.safe_edits()


def _edits_if_wanted(view: View, deadline: float) -> list[types.TextEdit]:
    if not view.normalizes_on_save:
        return []
    return view.text.edits(view.safe_edits(deadline=deadline))
