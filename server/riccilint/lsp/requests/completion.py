"""Completion inside declarations."""

from lsprotocol import types

from riccilint.features.completion import completions_at
from riccilint.features.verdicts import cites_labels_at, label_completions
from riccilint.lsp.view import View


def completion(view: View, params: types.CompletionParams) -> list[types.CompletionItem] | None:
    """Keywords need only the text, so they come at once and while riccilint.toml is broken."""
    text, offset = view.latex, view.text.offset(params.position)
    is_label = cites_labels_at(text, offset)
    choices = label_completions(view.document, offset) if is_label else completions_at(text, offset)
    kinds = types.CompletionItemKind
    return [
        types.CompletionItem(
            label=found.word,
            kind=kinds.Reference if is_label else kinds.Keyword,
            detail=found.description,
            text_edit=types.TextEdit(view.text.range(found.span), found.word),
        )
        for found in choices
    ] or None
