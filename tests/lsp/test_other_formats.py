"""Markdown, notebooks, reST and comments in the editor."""

import pytest
from lsprotocol import types

from support.editor import PATIENT_SERVER, File, until

SLIP = "P_{ab} = U_a V_b + U_b V_c"
SUM = "X_{ab} = S_{ab}\n+ S_{ba}\n+ A_{ab}"


def opened(editor, uri, language, text):
    item = types.TextDocumentItem(uri, language, 1, text)
    editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    return File(editor, uri, text)


async def accept(file, place, title):
    actions = await file.actions(file.around(place))
    file.accept(next(action for action in actions if action.title.startswith(title)).edit)


@pytest.mark.parametrize(
    ("name", "text", "silenced"),
    [
        ("a.md", "𝛼 $u_a$ and $F$.", "𝛼 $u_a$ and <!-- C -->$F$."),
        ("a.md", "- $F$ holds.", "- $F$<!-- C --> holds."),
        ("a.md", "> - $$F$$", "> - <!-- C -->\n>   $$F$$"),
        ("a.md", "```math\nF\n```", "<!-- C -->\n```math\nF\n```"),
        ("a.rst", "so\n\n  .. math:: F", "so\n\n  .. C\n\n  .. math:: F"),
        ("a.rst", "So :math:`x` and\n:math:`F`.", ".. C\n\nSo :math:`x` and\n:math:`F`."),
        ("a.hpp", "/// So \\f$F\\f$.", "/// So <!-- C -->\\f$F\\f$."),
    ],
)
async def test_silencing_writes_the_formats_own_comment(start, name, text, silenced):
    file = (await start()).open(name, text.replace("F", SLIP))
    (diagnostic,) = await file.shows("free-index-mismatch")
    assert file.within(diagnostic.range) == "U_b V_c"
    await accept(file, "U_b V_c", "Silence")
    comment = "tensor: ignore free-index-mismatch"
    assert file.text == silenced.replace("F", SLIP).replace("C", comment)
    await file.shows()


async def test_an_action_that_cannot_be_written_is_not_offered(start):
    file = (await start()).open("a.md", "$" + SLIP.replace("_", "\\_") + "$")
    await file.shows("free-index-mismatch")
    actions = await file.actions(file.around("V\\_c"), only=["quickfix"])
    assert [action.title.split()[0] for action in actions] == ["Declare", "Silence"]


async def test_declaring_and_saving_in_a_comment(start):
    editor = await start(options={"normalizeOnSave": True}, command=PATIENT_SERVER)
    file = editor.open("a.cpp", "/// \\f[ " + SUM.replace("\n", "\n/// ") + " \\f]")
    await accept(file, "S_{ab}", "Declare S_{ab} symmetric")
    await file.shows("dependent-terms")
    await file.save()
    comment = "<!-- tensor: S_{ab} symmetric -->"
    assert file.text == f"/// {comment}\\f[ X_{{ab}} = 2 S_{{ab}}\n/// + A_{{ab}} \\f]"


async def test_completion_in_an_unclosed_comment(start):
    file = (await start()).open("a.md", "<!-- tensor: F_{ab} anti\n")
    params = types.CompletionParams(file.identifier, file.at("anti", 4))
    items = await file.client.text_document_completion_async(params)
    assert "antisymmetric" in [item.label for item in items]


async def test_the_language_decides_where_the_name_does_not(start):
    editor = await start()
    text = f"```math\n{SLIP}\n```"
    for uri in ("untitled:Untitled-1", (editor.folder / "jupytext.ipynb").as_uri()):
        await opened(editor, uri, "markdown", text).shows("free-index-mismatch")


async def test_the_cells_of_a_notebook_are_one_document(start):
    editor = await start()
    assert editor.capabilities.notebook_document_sync
    uri = (editor.folder / "a.ipynb").as_uri()
    first, second = (uri.replace("file://", "vscode-notebook-cell:") + it for it in ("#A", "#B"))
    texts = {first: "<!-- tensor: S_{ab} symmetric -->", second: f"$${SUM}$$"}
    cells = [types.NotebookCell(types.NotebookCellKind.Markup, each) for each in texts]
    items = [types.TextDocumentItem(each, "markdown", 1, text) for each, text in texts.items()]
    notebook = types.NotebookDocument(uri, "jupyter-notebook", 1, cells)
    editor.client.notebook_document_did_open(types.DidOpenNotebookDocumentParams(notebook, items))
    (diagnostic,) = await editor.shows(second, "dependent-terms")
    assert diagnostic.range.start.line == 1
    assert diagnostic.related_information[-1].location.uri == first

    swap = types.NotebookCellArrayChange(0, 2, cells[::-1])
    change = types.NotebookDocumentCellChanges(types.NotebookDocumentCellChangeStructure(swap))
    editor.client.notebook_document_did_change(
        types.DidChangeNotebookDocumentParams(
            types.VersionedNotebookDocumentIdentifier(2, uri),
            types.NotebookDocumentChangeEvent(cells=change),
        )
    )
    await until(
        lambda: "dependent-terms" not in [d.code for d in editor.latest(second).diagnostics]
    )
