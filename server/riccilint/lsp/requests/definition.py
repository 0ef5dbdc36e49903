"""Going to a tensor's declarations, or to a cited equation."""

from lsprotocol import types

from riccilint.features.definition import declarations_at
from riccilint.features.verdicts import labelled_at
from riccilint.lsp.view import View


def definition(
    view: View, params: types.DefinitionParams | types.DeclarationParams
) -> list[types.Location] | None:
    offset = view.text.offset(params.position)
    origins = labelled_at(view.document, offset) or declarations_at(view.document, offset)
    return [location for origin in origins if (location := view.location(origin))] or None
