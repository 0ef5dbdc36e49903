"""The places where we depart from pygls's own handling of the protocol."""

import logging
from collections.abc import Generator
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidRequest, JsonRpcServerNotInitialized
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from riccilint.lsp.notebooks import SYNC
from riccilint.version import __version__

logger = logging.getLogger(__name__)

_REFUSALS = (types.LSPErrorCodes.ContentModified, types.LSPErrorCodes.RequestFailed)


class _Protocol(LanguageServerProtocol):
    _server: "Server"
    _is_initialized = False

    @lsp_method(types.INITIALIZE)
    def lsp_initialize(
        self, params: types.InitializeParams
    ) -> Generator[Any, Any, types.InitializeResult]:
        """pygls advertises whatever has a handler."""
        self._is_initialized = True
        result = yield from super().lsp_initialize(params)
        if not self._server.advertises_formatting:
            result.capabilities.document_formatting_provider = None
        if not self._server.advertises_pull:
            result.capabilities.diagnostic_provider = None
        return result

    def handle_message(self, message: Any) -> None:
        """pygls serves messages that come too early, and ignores requests that come too late."""
        refusal = self._refusal(getattr(message, "method", None))
        if refusal is None:
            super().handle_message(message)
        elif hasattr(message, "id"):
            self._send_response(message.id, error=refusal.to_response_error())

    def _refusal(self, method: str | None) -> JsonRpcException | None:
        if method in (None, types.EXIT):
            return None
        if self._shutdown:
            return JsonRpcInvalidRequest("The server has been shut down.")
        if method == types.INITIALIZE and self._is_initialized:
            return JsonRpcInvalidRequest("The server is initialised already.")
        if method != types.INITIALIZE and not self._is_initialized:
            return JsonRpcServerNotInitialized("The server is not initialised yet.")
        return None

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls drops a malformed request, and its client would wait for ever."""
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=error.to_response_error())
            raise


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__(
            "riccilint", __version__, protocol_cls=_Protocol, notebook_document_sync=SYNC
        )
        self.was_shut_down = False
        self.advertises_formatting = False
        self.advertises_pull = False
        # pygls's copy of a document splits lines where the protocol does not, and its handlers
        # leave a future behind at every keystroke.
        for method in (
            types.TEXT_DOCUMENT_DID_OPEN,
            types.TEXT_DOCUMENT_DID_CHANGE,
            types.TEXT_DOCUMENT_DID_CLOSE,
            types.NOTEBOOK_DOCUMENT_DID_OPEN,
            types.NOTEBOOK_DOCUMENT_DID_CHANGE,
            types.NOTEBOOK_DOCUMENT_DID_CLOSE,
        ):
            del self.protocol.fm.builtin_features[method]

    def report_server_error(self, error: Exception, source: object) -> None:
        """To the log: pygls would open a message box each time."""
        if not isinstance(error, JsonRpcException):
            logger.error("%s", error, exc_info=error)
        elif frames := (error.data or {}).get("traceback"):
            logger.error("Traceback (most recent call last):\n%s%s", "".join(frames), error)
        elif error.code not in _REFUSALS:
            logger.warning("%s", error)
