"""The comments of a program, as Doxygen reads them, and Python's docstrings."""

import re
from collections.abc import Iterator
from itertools import groupby

from riccilint.latex.formats import Format
from riccilint.latex.markup.escapes import without_python_escapes
from riccilint.latex.markup.excerpts import Excerpt, indent_of, lines_between
from riccilint.latex.markup.inline import Syntax, read_inline
from riccilint.latex.markup.rest import read_rest
from riccilint.latex.markup.transcriber import DECLARATION, Transcriber
from riccilint.latex.markup.transcripts import Care, Comment, Maths, Unread
from riccilint.latex.tokens import Span

_STRINGS = r""""(?:[^"\\\r\n]|\\[\s\S])*"?|'(?:[^'\\\r\n]|\\[\s\S])*'?"""
_FORTRAN_STRINGS = r""""[^"\r\n]*"|'[^'\r\n]*'"""
_C_COMMENTS = r"(?P<leader>//[/!]*<?)[^\r\n]*|(?P<opener>/\*(?!\*/)[*!]*<?)[\s\S]*?(?:\*/|\Z)"
_PARTS = {
    Format.DOXYGEN: _C_COMMENTS,
    Format.C: rf"""{_C_COMMENTS}|R"(?P<tag>\w*)\([\s\S]*?(?:\)(?P=tag)"|\Z)|\d'\w|{_STRINGS}""",
    Format.FORTRAN: rf"(?P<leader>![!<>]*)[^\r\n]*|{_FORTRAN_STRINGS}",
    Format.FIXED_FORTRAN: rf"(?P<leader>(?:(?<![^\r\n])[Cc*]|!)[!<>]*)[^\r\n]*|{_FORTRAN_STRINGS}",
    Format.PYTHON: r"(?P<leader>#+)[^\r\n]*|(?P<alone>(?<![^\r\n])[ \t]*(?P<prefix>[rRuU]?))?"
    rf"""(?P<quotes>\"{{3}}|'{{3}})(?P<body>(?:[^\\]|\\[\s\S])*?)(?:(?P=quotes)|\Z)|{_STRINGS}""",
}
_GOES_ON = re.compile(r"[ \t]*[^\s#]|\s*[])},]")
_STARS = re.compile(r"[ \t]*\*+")
_FENCE = re.compile(r"[ \t]*(?:```[^`]*|~~~.*)$")
_HEADING = re.compile(r"[ \t]*(?:[\\@](?:page|section|mainpage)\b|##? )")
_ENDS_SENTENCE = re.compile(r"(?:^|[.:>]|f[]}]|\$\$|\\end\{.*\})\s*$")


def read_program(out: Transcriber, kind: Format) -> None:
    source, position = out.transcript.source, 0
    whole = Excerpt(source, [Span(0, len(source))])
    for parts in _comments(source, kind):
        first = parts[0]
        if source[position : first.start()].strip():
            out.code(whole, position)
        position = parts[-1].end()
        if leader := first["leader"]:
            lines = (Span(part.end("leader"), part.end()) for part in parts)
            _read_comment(out, Excerpt(source, lines), len(leader) > 1 + leader.startswith("//"))
        elif kind is Format.PYTHON:
            _read_docstring(out, first)
        else:
            _read_comment(out, _without_stars(first), len(first["opener"]) > 2)
    # Without formulas, `// tensor: the input` is surely not for us.
    pieces = out.transcript.pieces
    if not any(isinstance(piece, Maths | Unread) for piece in pieces):
        pieces[:] = [piece for piece in pieces if not isinstance(piece, Comment)]


def _comments(source: str, kind: Format) -> Iterator[list[re.Match[str]]]:
    """Lines that follow each other with leaders of one length are one comment."""
    run: list[re.Match[str]] = []
    for part in re.finditer(_PARTS[kind], source):
        groups = part.groupdict()
        if not (groups["leader"] or groups.get("opener") or _is_docstring(part)):
            continue
        if run and not _goes_on(run[-1], part):
            yield run
            run = []
        run.append(part)
    if run:
        yield run


def _is_docstring(part: re.Match[str]) -> bool:
    """A string that is a statement of its own. Any other is the program's data."""
    if part.groupdict().get("alone") is None:
        return False
    before = part.string[max(part.start() - 200, 0) : part.start()].rstrip()
    is_operand = before.endswith(("(", "[", "{", "\\")) or _GOES_ON.match(part.string, part.end())
    return not is_operand


def _goes_on(last: re.Match[str], part: re.Match[str]) -> bool:
    if not (last["leader"] and part["leader"]):
        return False
    # In Python only the first line of a Doxygen comment has two signs.
    is_alike = len(last["leader"]) == len(part["leader"]) or part["leader"] == "#"
    between = part.string[last.end() : part.start()]
    return is_alike and re.fullmatch(r"(?:\r\n?|\n)[ \t]*", between) is not None


def _without_stars(block: re.Match[str]) -> Excerpt:
    start = block.end("opener")
    end = max(start, block.end() - 2 * block[0].endswith("*/"))
    text = Excerpt(block.string, lines_between(block.string, start, end))
    stars = [_STARS.match(line) for line in text.lines[1:]]
    written = sum(bool(line.strip()) for line in text.lines[1:])
    if 2 * sum(map(bool, stars)) < written:
        return text
    return text.rows(0, len(text.lines), [0, *(star.end() if star else 0 for star in stars)])


def _read_comment(out: Transcriber, comment: Excerpt, is_documentation: bool) -> None:
    syntax = Syntax.DOXYGEN if is_documentation else Syntax.PLAIN_COMMENT
    kinds = list(_kinds_of_lines(comment.lines))
    for kind, group in groupby(range(len(kinds)), kinds.__getitem__):
        rows = list(group)
        text = comment.rows(rows[0], rows[-1] + 1)
        if kind == "code":
            out.code(text)
        elif kind == "declaration":
            for start, line in zip(text.starts, text.lines, strict=False):
                out.declarations(text, *[Span(start, start + len(line))] * 2)
        else:
            headings = (it.start for it in text.spans if _HEADING.match(text.whole, *it))
            out.transcript.headings += headings
            read_inline(out, text, syntax, None)


def _kinds_of_lines(lines: list[str]) -> Iterator[str]:
    """A sentence may happen to wrap before the word `tensor:`."""
    is_fenced, may_declare = False, True
    for line in lines:
        is_fence = _FENCE.match(line) is not None
        is_fenced ^= is_fence
        if is_fenced or is_fence:
            yield "code"
        elif may_declare and DECLARATION.match(line):
            yield "declaration"
            continue
        else:
            yield "text"
        may_declare = _ENDS_SENTENCE.search(line) is not None and "<!--" not in line[-6:]


def _read_docstring(out: Transcriber, string: re.Match[str]) -> None:
    is_raw = string["prefix"] in ("r", "R")
    start, end = string.span("body")
    source = string.string
    if not is_raw and "\\\\" in string["body"]:
        source = source[:start] + without_python_escapes(string["body"]) + source[end:]
    text = Excerpt(source, lines_between(source, start, end))
    # The first line is indented by its quotes, like the others by spaces.
    width = min((indent_of(line) for line in text.lines[1:] if line.strip()), default=0)
    width = min(width, len(string["alone"]) - len(string["prefix"]))
    out.care = Care.NONE if is_raw else Care.ESCAPES
    read_rest(out, text.rows(0, len(text.lines), [0] + [width] * len(text.lines)))
    out.care = Care.NONE
