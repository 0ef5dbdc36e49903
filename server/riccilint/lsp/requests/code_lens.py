"""The verdict above each marked formula."""

from lsprotocol import types

from riccilint.features.verdicts import lenses_of
from riccilint.lsp.view import View


def code_lens(view: View, _: types.CodeLensParams) -> list[types.CodeLens]:
    """They only inform, so their commands have no name."""
    if view.document.config.excludes(view.buffer.path):
        return []
    return [
        # VS Code would draw an icon for `$(name)`.
        types.CodeLens(
            view.text.range(lens.span._replace(end=lens.span.start)),
            types.Command(lens.title.replace("$(", "$ ("), ""),
        )
        for lens in lenses_of(view.document)
    ]
