"""Going to a tensor's declarations."""

from lsprotocol import types

from riccilint.features.definition import declarations_at
from riccilint.lsp.view import View


def definition(
    view: View, params: types.DefinitionParams | types.DeclarationParams
) -> list[types.Location] | None:
    origins = declarations_at(view.document, view.text.offset(params.position))
    return [location for origin in origins if (location := view.location(origin))] or None
