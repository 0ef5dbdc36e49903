"""Normalising a file as its formatter, for those who ask for that."""

from lsprotocol import types

from riccilint.lsp.view import View


def formatting(view: View, _: types.DocumentFormattingParams) -> list[types.TextEdit]:
    return view.text_edits(view.safe_edits())
