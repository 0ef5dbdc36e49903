"""Which function answers which message."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.uris import to_fs_path

from riccilint.lsp.answering import answer
from riccilint.lsp.board import Board
from riccilint.lsp.buffers import Buffer, path_of
from riccilint.lsp.checking import Checker
from riccilint.lsp.client import client_of
from riccilint.lsp.configuration import Configuration
from riccilint.lsp.notebooks import Notebooks
from riccilint.lsp.protocol import Server
from riccilint.lsp.requests import init, pull
from riccilint.lsp.requests.code_actions import KINDS, code_actions
from riccilint.lsp.requests.code_lens import code_lens
from riccilint.lsp.requests.completion import completion
from riccilint.lsp.requests.definition import definition
from riccilint.lsp.requests.formatting import formatting
from riccilint.lsp.requests.highlight import highlight
from riccilint.lsp.requests.hover import hover
from riccilint.lsp.requests.rename import prepare_rename, rename
from riccilint.lsp.requests.will_save import will_save
from riccilint.lsp.session import Session
from riccilint.lsp.text import Text
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency

Question = Callable[[View, Any], object]

QUESTIONS: dict[str, Question] = {
    types.TEXT_DOCUMENT_COMPLETION: completion,
    types.TEXT_DOCUMENT_DECLARATION: definition,
    types.TEXT_DOCUMENT_DEFINITION: definition,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: highlight,
    types.TEXT_DOCUMENT_FORMATTING: formatting,
    types.TEXT_DOCUMENT_PREPARE_RENAME: prepare_rename,
    types.TEXT_DOCUMENT_RENAME: rename,
}


def create_server() -> Server:
    server = Server()
    session = Session(server)
    board = Board(session)
    checker = Checker(session, board)
    _follow_lifecycle(server, session, checker)
    _follow_documents(server, session, checker)
    _answer_requests(server, session, board)
    _answer_pulls(server, session, board, checker)
    init.register(session, checker.refresh)
    return server


def _follow_lifecycle(server: Server, session: Session, checker: Checker) -> None:
    configuration = Configuration(session, checker.refresh)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        session.client = client_of(params)
        folders = [folder.uri for folder in params.workspace_folders or ()]
        root = to_fs_path(folders[0] if folders else params.root_uri or "")
        if root:
            session.root = Path(root)
        configuration.initialize(params.initialization_options)
        # With two formatters and no default, VS Code runs neither on save.
        server.advertises_formatting = configuration.advertises_formatting
        server.advertises_pull = session.client.pulls_diagnostics

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        configuration.start()
        session.spawn(checker.poll_files())

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def settings_changed(params: types.DidChangeConfigurationParams) -> None:
        configuration.changed(params.settings)

    @server.feature(types.SHUTDOWN)
    def shutdown(_: None) -> None:
        server.was_shut_down = True
        session.stop()


def _follow_documents(server: Server, session: Session, checker: Checker) -> None:
    def open_item(item: types.TextDocumentItem) -> None:
        text, path = Text.of(item.text, session.client.encoding), path_of(item.uri, session.root)
        buffer = Buffer.opened(item.uri, path, item.version, text, item.language_id)
        session.put(buffer)
        checker.opened(buffer)

    def close_uri(uri: str) -> None:
        if (buffer := session.buffers.get(uri)) is not None:
            session.remove(uri)
            checker.closed(buffer)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        open_item(params.text_document)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        before = session.buffers.get(params.text_document.uri)
        if before is not None:
            buffer = before.changed(params.text_document.version, params.content_changes)
            session.put(buffer)
            checker.changed(buffer)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        close_uri(params.text_document.uri)

    notebooks = Notebooks(session, open_item, changed, close_uri)

    @server.feature(types.NOTEBOOK_DOCUMENT_DID_OPEN)
    def notebook_opened(params: types.DidOpenNotebookDocumentParams) -> None:
        notebooks.opened(params)

    @server.feature(types.NOTEBOOK_DOCUMENT_DID_CHANGE)
    def notebook_changed(params: types.DidChangeNotebookDocumentParams) -> None:
        notebooks.changed(params)
        checker.refresh()

    @server.feature(types.NOTEBOOK_DOCUMENT_DID_CLOSE)
    def notebook_closed(params: types.DidCloseNotebookDocumentParams) -> None:
        notebooks.closed(params)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        buffer = session.buffers.get(params.text_document.uri)
        if buffer is not None:
            session.put(buffer.saved())
            checker.saved(is_asked=not buffer.history.is_saving_unasked)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(_: types.DidChangeWatchedFilesParams) -> None:
        checker.refresh()


def _answer_requests(server: Server, session: Session, board: Board) -> None:
    def route(method: str, question: Question) -> None:
        @server.feature(method)
        async def handle(params: Any) -> object:
            uri = params.text_document.uri
            return await answer(session, uri, Urgency.QUERY, lambda view: question(view, params))

    for method, question in QUESTIONS.items():
        route(method, question)

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def handle_hover(params: types.HoverParams) -> object:
        uri = params.text_document.uri
        shown = board.of(uri).diagnostics
        return await answer(session, uri, Urgency.QUERY, lambda view: hover(view, params, shown))

    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def handle_code_lens(params: types.CodeLensParams) -> object:
        uri = params.text_document.uri
        return await answer(session, uri, Urgency.REFRESH, lambda view: code_lens(view, params))

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(list(KINDS)))
    async def handle_code_actions(params: types.CodeActionParams) -> object:
        actions = await code_actions(session, params)
        return actions and [action for action in actions if not _is_refused(action.edit)]

    @server.feature(types.TEXT_DOCUMENT_WILL_SAVE_WAIT_UNTIL)
    async def handle_will_save(params: types.WillSaveTextDocumentParams) -> object:
        return await will_save(session, params)


def _is_refused(edit: types.WorkspaceEdit | None) -> bool:
    """It is left empty if it would spoil the markup around a formula."""
    changes = edit.document_changes or () if edit else ()
    lists = [each.edits for each in changes if isinstance(each, types.TextDocumentEdit)]
    return not all([*lists, *(edit.changes.values() if edit and edit.changes else ())])


def _answer_pulls(server: Server, session: Session, board: Board, checker: Checker) -> None:
    @server.feature(types.TEXT_DOCUMENT_DIAGNOSTIC, pull.OPTIONS)
    async def handle_document(params: types.DocumentDiagnosticParams) -> object:
        return await pull.pull_document(board, checker, params)

    @server.feature(types.WORKSPACE_DIAGNOSTIC)
    async def handle_workspace(params: types.WorkspaceDiagnosticParams) -> object:
        return await pull.pull_workspace(session, board, checker, params)
