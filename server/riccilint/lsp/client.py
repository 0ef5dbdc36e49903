"""What the client announced that it can do, as far as it changes our answers."""

from dataclasses import dataclass
from typing import Any

from lsprotocol import types
from pygls.capabilities import ServerCapabilitiesBuilder

from riccilint.features.markup import SCRIPT_TAGS


@dataclass(frozen=True)
class Client:
    encoding: str = "utf-16"
    markdown: bool = False
    script_tags: bool = False
    links_rules: bool = False
    pulls_diagnostics: bool = False
    refreshes_lenses: bool = False
    versioned_edits: bool = False
    gives_settings: bool = False
    registers_watchers: bool = False
    registers_formatting: bool = False


def client_of(params: types.InitializeParams) -> Client:
    def announced(path: str) -> Any:
        value: object = params.capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def has(path: str) -> bool:
        return bool(announced(path))

    encoding = ServerCapabilitiesBuilder.choose_position_encoding(params.capabilities)
    # Until lsp-mode named its encodings, it counted code points where UTF-16 was due.
    is_lsp_mode = params.client_info is not None and params.client_info.name == "emacs"
    if is_lsp_mode and not has("general.position_encodings"):
        encoding = types.PositionEncodingKind.Utf32
    formats = announced("text_document.hover.content_format") or ()
    return Client(
        encoding=types.PositionEncodingKind(encoding).value,
        markdown=types.MarkupKind.Markdown in formats,
        script_tags=set(SCRIPT_TAGS) <= set(announced("general.markdown.allowed_tags") or ()),
        links_rules=has("text_document.publish_diagnostics.code_description_support"),
        # Without the second, a warning that has waited for a pause could not be delivered.
        pulls_diagnostics=has("text_document.diagnostic")
        and has("workspace.diagnostics.refresh_support"),
        # Neovim announces only the second, which the protocol lets stand for both.
        versioned_edits=has("workspace.workspace_edit.document_changes")
        or has("workspace.workspace_edit.resource_operations"),
        refreshes_lenses=has("workspace.code_lens.refresh_support"),
        gives_settings=has("workspace.configuration"),
        registers_watchers=has("workspace.did_change_watched_files.dynamic_registration"),
        registers_formatting=has("text_document.formatting.dynamic_registration"),
    )
