"""Documents in which ‸ marks the cursor."""

from pathlib import Path

from riccilint.analysis import Workspace

PATH = Path("/no such folder/paper.tex").absolute()


def document_of(text):
    workspace = Workspace()
    workspace.set_text(PATH, text)
    return workspace.document(PATH)


def at_cursor(marked):
    """The document without the mark, and the cursor's offset."""
    return document_of(marked.replace("‸", "")), marked.index("‸")
