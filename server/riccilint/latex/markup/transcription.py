"""From a file's text to its transcript. Each format's reader loads when it is first needed."""

from functools import lru_cache
from pathlib import Path

from riccilint.latex.formats import Format
from riccilint.latex.items import DeclarationText, Problem
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.markup.excerpts import Excerpt, lines_between
from riccilint.latex.markup.inline import Syntax
from riccilint.latex.markup.notebooks import read_notebook
from riccilint.latex.markup.programs import read_program
from riccilint.latex.markup.rest import read_rest
from riccilint.latex.markup.transcriber import Transcriber
from riccilint.latex.markup.transcripts import Comment, Definition, Inclusion, Maths, Transcript
from riccilint.latex.scanning.collector import Collector
from riccilint.latex.scanning.cursor import Cursor
from riccilint.latex.scanning.host import Host
from riccilint.latex.scanning.includes import Include
from riccilint.latex.tokens import Span

_MARKDOWN = (Format.MARKDOWN, Format.NOTEBOOK, Format.NOTEBOOK_CELL)
_COMMENTS = {
    Format.REST: ".. {}",
    Format.PYTHON: "# {}",
    **dict.fromkeys(_MARKDOWN, "<!-- {} -->"),
    **dict.fromkeys((Format.C, Format.DOXYGEN), "// {}"),
    **dict.fromkeys((Format.FORTRAN, Format.FIXED_FORTRAN), "! {}"),
}


@lru_cache(maxsize=256)
def transcribe(text: str, kind: Format) -> Transcript:
    """Raises ValueError, with the cause."""
    source, cells = read_notebook(text) if kind is Format.NOTEBOOK else (text, [])
    out = Transcriber(source, _COMMENTS[kind])
    out.transcript.cells = cells
    try:
        for span in [cell.span for cell in cells] or [Span(0, len(source))]:
            _read(out, span, kind)
    except ReadLimitError as error:
        raise ValueError(str(error)) from None
    return out.finish()


def report_pieces(host: Host, path: Path, transcript: Transcript, with_formulas: bool) -> None:
    """Tells the reading of a project all that a scanner would."""
    cursor = Cursor(transcript.latex)
    collector = Collector(host, path, cursor, with_formulas, None)
    for piece in transcript.pieces:
        if isinstance(piece, Maths):
            cursor.position = piece.outer.end
            collector.add(piece.span, piece.environment, piece.outer.start)
        elif isinstance(piece, Comment):
            macros = host.scopes.macros
            host.items.append(DeclarationText(path, piece.span, piece.text, macros, piece.outer))
        elif isinstance(piece, Definition):
            host.scopes.define(piece.name, piece.macro, is_global=True)
        elif isinstance(piece, Inclusion):
            # Where a name counts from is a setting of the site's generator.
            host.include(
                Include(piece.name.lstrip("/"), folder="", optional=True), path, piece.span
            )
        elif with_formulas:
            host.skipped.append(Problem(path, piece.span, piece.reason))


def _read(out: Transcriber, span: Span, kind: Format) -> None:
    source = out.transcript.source
    if kind in _MARKDOWN:
        from riccilint.latex.markup.markdown import read_markdown

        syntax = Syntax.MARKDOWN if kind is Format.MARKDOWN else Syntax.JUPYTER
        read_markdown(out, Excerpt(source, lines_between(source, *span)), syntax)
    elif kind is Format.REST:
        read_rest(out, Excerpt(source, lines_between(source, *span)))
    else:
        read_program(out, kind)
