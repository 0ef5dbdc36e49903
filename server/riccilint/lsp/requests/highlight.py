"""The other places of the index under the cursor."""

from lsprotocol import types

from riccilint.features.highlight import highlights_at
from riccilint.lsp.view import View


def highlight(
    view: View, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    spans = highlights_at(view.document, view.text.offset(params.position))
    return [types.DocumentHighlight(view.text.range(span)) for span in spans] or None
