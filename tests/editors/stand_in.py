"""Plays texlab's part: a second server with a diagnostic and a formatter of its own."""

from lsprotocol import types
from pygls.lsp.server import LanguageServer

server = LanguageServer("texlab", "0")
START = types.Range(types.Position(0, 0), types.Position(0, 1))


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def publish(params):
    remark = types.Diagnostic(START, "a remark from the other server", source="texlab")
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(params.text_document.uri, [remark])
    )


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
def formatting(params):
    return []


server.start_io()
