"""Normalising a file as it is saved."""

from lsprotocol import types

from riccilint.lsp.saving import answer_before_save
from riccilint.lsp.session import Session


async def will_save(
    session: Session, params: types.WillSaveTextDocumentParams
) -> list[types.TextEdit]:
    """A save after a delay, or on a change of focus, comes when a sum may be half written."""
    return await answer_before_save(
        session,
        params.text_document.uri,
        session.settings.normalize_on_save,
        lambda view, edits: view.text_edits(edits),
        is_asked=params.reason == types.TextDocumentSaveReason.Manual,
    )
