"""The notebooks that the editor has open. Each Markdown cell is a buffer of its own."""

from collections.abc import Callable, Iterable

from lsprotocol import types

from riccilint.lsp.session import Session

# Only these cells are sent, and the protocol counts positions in the array among them.
SYNC = types.NotebookDocumentSyncOptions(
    [
        types.NotebookDocumentFilterWithNotebook(
            "jupyter-notebook", [types.NotebookCellLanguage("markdown")]
        )
    ]
)


class Notebooks:
    """Keeps the order of the cells, and hands their texts on as those of documents."""

    def __init__(
        self,
        session: Session,
        on_open: Callable[[types.TextDocumentItem], None],
        on_change: Callable[[types.DidChangeTextDocumentParams], None],
        on_close: Callable[[str], None],
    ) -> None:
        self._session = session
        self._on_open = on_open
        self._on_change = on_change
        self._on_close = on_close

    def opened(self, params: types.DidOpenNotebookDocumentParams) -> None:
        notebook = params.notebook_document
        self._set(notebook.uri, (cell.document for cell in notebook.cells))
        self._open(params.cell_text_documents)

    def changed(self, params: types.DidChangeNotebookDocumentParams) -> None:
        uri, change = params.notebook_document.uri, params.change.cells
        if change is None:
            return
        if structure := change.structure:
            cells, array = list(self._session.notebooks.get(uri, ())), structure.array
            added = [cell.document for cell in array.cells or ()]
            cells[array.start : array.start + array.delete_count] = added
            self._set(uri, cells)
            for closed in structure.did_close or ():
                self._on_close(closed.uri)
            self._open(structure.did_open or ())
        for text in change.text_content or ():
            self._on_change(types.DidChangeTextDocumentParams(text.document, text.changes))

    def closed(self, params: types.DidCloseNotebookDocumentParams) -> None:
        self._set(params.notebook_document.uri, ())
        for cell in params.cell_text_documents:
            self._on_close(cell.uri)

    def _open(self, items: Iterable[types.TextDocumentItem]) -> None:
        for item in items:
            if item.language_id == "markdown":
                self._on_open(item)

    def _set(self, uri: str, cells: Iterable[str]) -> None:
        notebooks = {**self._session.notebooks, uri: tuple(cells)}
        self._session.notebooks = {key: each for key, each in notebooks.items() if each}
