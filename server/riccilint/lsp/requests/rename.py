"""Renaming an index."""

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from riccilint.features.rename import RenameError, renamable_at, renaming_edits
from riccilint.fixes.transcribed import UNWRITABLE
from riccilint.lsp.view import View


def prepare_rename(view: View, params: types.PrepareRenameParams) -> types.Range | None:
    """Away from an index there is no error, so that the editor goes on to its other servers."""
    with _refusal_as_response():
        span = renamable_at(view.document, view.text.offset(params.position))
    return None if span is None else view.text.range(span)


def rename(view: View, params: types.RenameParams) -> types.WorkspaceEdit | None:
    with _refusal_as_response():
        edits = renaming_edits(view.document, view.text.offset(params.position), params.new_name)
        if edits and not view.text_edits(edits):
            raise RenameError(f"Not renamed: {UNWRITABLE}.")
    return None if edits is None else view.workspace_edit(edits)


@contextmanager
def _refusal_as_response() -> Iterator[None]:
    try:
        yield
    except RenameError as error:
        raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed.value) from None
