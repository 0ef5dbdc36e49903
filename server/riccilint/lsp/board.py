"""The diagnostics that stand for each file, and their way to the client."""

import asyncio
import itertools
from contextlib import suppress
from typing import NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from riccilint.lsp.session import Session

REFRESH_DELAY_SECONDS = 0.05


class Posting(NamedTuple):
    diagnostics: list[types.Diagnostic]
    version: int | None
    result_id: str


NOTHING = Posting([], None, "0")


class Board:
    """A file's diagnostics are pushed until the client pulls them: it would show both."""

    def __init__(self, session: Session) -> None:
        self.postings: dict[str, Posting] = {}
        self._session = session
        self._numbers = itertools.count(1)
        self._pulled: set[str] = set()
        self._is_workspace_pulled = False
        self._verdicts: dict[str, tuple[str, ...]] = {}
        self._refresh: asyncio.Task[None] | None = None

    def of(self, uri: str) -> Posting:
        return self.postings.get(uri, NOTHING)

    def post(
        self, uri: str, diagnostics: list[types.Diagnostic], version: int | None = None
    ) -> None:
        """Each `version` of an open file gets an answer, even if that is the same as before."""
        previous = self.of(uri)
        is_news = diagnostics != previous.diagnostics
        is_new_version = version is not None and version != previous.version
        result_id = str(next(self._numbers)) if is_news else previous.result_id
        self.postings[uri] = Posting(diagnostics, version, result_id)
        if self._is_pushed(uri):
            if is_news or is_new_version:
                self._push(uri, diagnostics, version)
        elif is_news and not is_new_version:
            self._ask_for_a_pull()

    def post_verdicts(self, uri: str, verdicts: tuple[str, ...]) -> None:
        """An editor asks for lenses after an edit, but not after one to a premise elsewhere."""
        is_news = self._verdicts.get(uri, ()) != verdicts
        self._verdicts[uri] = verdicts
        if is_news and self._session.client.refreshes_lenses:
            self._session.spawn(self._refresh_lenses())

    def withdraw(self, uri: str) -> None:
        self.post(uri, [])
        del self.postings[uri]

    def closed(self, uri: str) -> None:
        """Its versions start anew when it is opened again, and nobody pulls it meanwhile."""
        posting = self.postings[uri] = self.of(uri)._replace(version=None)
        if uri in self._pulled:
            self._pulled.remove(uri)
            if self._is_pushed(uri) and posting.diagnostics:
                self._push(uri, posting.diagnostics)

    def document_is_pulled(self, uri: str) -> None:
        # A client that cannot be asked to pull again would miss what comes later.
        if self._session.client.pulls_diagnostics and uri in self._session.buffers:
            self._take_back(uri)
            self._pulled.add(uri)

    def workspace_is_pulled(self) -> None:
        if self._session.client.pulls_diagnostics:
            for uri in self.postings:
                self._take_back(uri)
            self._is_workspace_pulled = True

    def _is_pushed(self, uri: str) -> bool:
        return not self._is_workspace_pulled and uri not in self._pulled

    def _take_back(self, uri: str) -> None:
        if self._is_pushed(uri) and self.of(uri).diagnostics:
            self._push(uri, [])

    def _push(
        self, uri: str, diagnostics: list[types.Diagnostic], version: int | None = None
    ) -> None:
        self._session.server.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri=uri, diagnostics=diagnostics, version=version)
        )

    def _ask_for_a_pull(self) -> None:
        if self._refresh is None:
            self._refresh = self._session.spawn(self._send_refresh())

    async def _refresh_lenses(self) -> None:
        with suppress(JsonRpcException):
            await self._session.server.workspace_code_lens_refresh_async(None)

    async def _send_refresh(self) -> None:
        await asyncio.sleep(REFRESH_DELAY_SECONDS)
        self._refresh = None
        with suppress(JsonRpcException):
            await self._session.server.workspace_diagnostic_refresh_async(None)
