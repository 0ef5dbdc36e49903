"""Completion inside declarations."""

from lsprotocol import types

from riccilint.features.completion import completions_at
from riccilint.lsp.view import View


def completion(view: View, params: types.CompletionParams) -> list[types.CompletionItem] | None:
    """It needs only the text, so that it answers at once and while riccilint.toml is broken."""
    offset = view.text.offset(params.position)
    return [
        types.CompletionItem(
            label=found.word,
            kind=types.CompletionItemKind.Keyword,
            detail=found.description,
            text_edit=types.TextEdit(view.text.range(found.span), found.word),
        )
        for found in completions_at(view.text.string, offset)
    ] or None
