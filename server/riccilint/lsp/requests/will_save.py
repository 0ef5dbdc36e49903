"""Normalising a file as it is saved."""

from lsprotocol import types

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


def _edits_if_wanted(view: View, deadline: float) -> list[types.TextEdit]:
    if not view.normalizes_on_save:
        return []
    return view.text.edits(view.safe_edits(deadline=deadline))
