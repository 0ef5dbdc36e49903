"""What is known of the tensor or sum under the pointer."""

from lsprotocol import types

from riccilint.features.hover import hover_at
from riccilint.features.markup import as_markdown, as_plain_text
from riccilint.lsp.view import View


def hover(view: View, params: types.HoverParams) -> types.Hover | None:
    found = hover_at(view.document, view.text.offset(params.position), view.place)
    if found is None:
        return None
    if view.client.markdown:
        contents = types.MarkupContent(types.MarkupKind.Markdown, as_markdown(found.blocks))
    else:
        contents = types.MarkupContent(types.MarkupKind.PlainText, as_plain_text(found.blocks))
    return types.Hover(contents, view.text.range(found.span))
