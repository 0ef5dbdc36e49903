"""reStructuredText as Sphinx reads it. docutils gives no columns, and lacks its directives."""

import re

from riccilint.latex.markup.excerpts import Excerpt, indent_of
from riccilint.latex.markup.inline import Syntax, read_inline
from riccilint.latex.markup.transcriber import Transcriber
from riccilint.latex.markup.transcripts import Care, Gap, Inclusion
from riccilint.latex.tokens import Span

_MARKERS = re.compile(r"[ \t]*(?:(?:[-+*•]|\(?(?:\d+|#|[A-Za-z]|[ivx]+)[.)])[ \t]+)*")
_EXPLICIT = re.compile(r"\.\.(?:[ \t]+|$)")
_DIRECTIVE = re.compile(r"\.\.[ \t]+(?:\|[^|]+\|[ \t]+)?([\w.+:-]+?) ?::(?:[ \t]+|$)")
_OPTION = re.compile(r"[ \t]*:([\w-]+):(?:[ \t]+(.*)|$)")
_HOLDS_CODE = re.compile(
    r"code|literalinclude|highlight$|doctest|^test|plot|python|jupyter|^nb(?:in|out)put|graph$"
    r"|graphviz|tikz|uml|mermaid|prompt|program|command|console|^exec|toctree|productionlist"
)
_RULE = re.compile(r"[ \t]*([!-/:-@[-`{-~])\1{2,}[ \t]*")
_BORDER = re.compile(r"[ \t]*(?:\+[-=][-=+]+\+|=+(?: +=+)+)[ \t]*")
_MOST_TITLE_LEVELS = 2
_MOST_ROWS_OF_LABELS = 10


def read_rest(out: Transcriber, excerpt: Excerpt) -> None:
    reader, row = _Reader(out, excerpt), 0
    while row < len(excerpt.lines):
        row = reader.read_block(row) if excerpt.lines[row].strip() else row + 1


class _Reader:
    """Each method gives the row to go on from. What a block holds is read as it comes."""

    def __init__(self, out: Transcriber, excerpt: Excerpt) -> None:
        self._out = out
        self._excerpt = excerpt
        self._lines = excerpt.lines
        self._underlines: list[str] = []
        self._whole = range(0)  # The rows of a directive that can hold no comment.

    def read_block(self, row: int) -> int:
        line, column = self._lines[row], _column(self._lines[row])
        if directive := _DIRECTIVE.match(line, column):
            return self._directive(row, directive)
        if (explicit := _EXPLICIT.match(line, column)) and not line.startswith("[", explicit.end()):
            return self._comment(row, explicit)
        if line.startswith(">>>", column):
            return self._code(row, self._next_blank(row))
        if _BORDER.fullmatch(line):
            return self._table(row)
        return self._paragraph(row, column)

    def _directive(self, row: int, head: re.Match[str]) -> int:
        out, name, argument = self._out, head[1].lower(), head.string[head.end() :].strip()
        end = self._end_of_block(row, head.start())
        if name == "math":
            self._maths(row, end, head)
            return end
        if name == "include" and not any(":literal:" in it for it in self._lines[row:end]):
            out.transcript.pieces.append(Inclusion(argument, self._excerpt.spans[row]))
        elif name == "default-role":
            out.maths_roles.discard("default")
            out.maths_roles |= {"default"} if argument in out.maths_roles else set()
        elif name == "role" and (role := re.fullmatch(r"([\w-]+) *\( *math *\)", argument)):
            out.maths_roles.add(role[1])
        if name.endswith(("table", "figure")) and row not in self._whole:
            self._whole = range(row, end)
        if _HOLDS_CODE.search(name) or (name == "raw" and "latex" not in argument.split()):
            return self._code(row, end)
        read_inline(out, self._excerpt.rows(row, row + 1), Syntax.REST, self._gap(row))
        return row + 1

    def _maths(self, row: int, end: int, head: re.Match[str]) -> None:
        excerpt, body = self._excerpt, self._excerpt.dedented(row + 1, end)
        start, line_end = excerpt.spans[row]
        body = Excerpt(excerpt.whole, [Span(start + head.end(), line_end), *body.spans])
        whole = Span(start + head.start(), body.spans[-1].end)
        spans = list(body.spans)
        for number, line in enumerate(body.lines):
            if option := _OPTION.match(line):
                spans[number] = Span(spans[number].end, spans[number].end)
                if option[1] in ("label", "name") and option[2]:
                    name = Span(*option.span(2)).shifted(body.starts[number])
                    self._out.label(body, name, whole)
        self._out.equations(Excerpt(excerpt.whole, spans), whole.start, self._gap(row))

    def _comment(self, row: int, head: re.Match[str]) -> int:
        is_last = row + 1 == len(self._lines) or not self._lines[row + 1].strip()
        if is_last and head.end() == len(head.string):
            return row + 1  # An empty comment holds nothing of what follows.
        end = self._end_of_block(row, head.start())
        start, stop = self._excerpt.starts[row], self._excerpt.starts[end] - 1
        inner, outer = Span(start + head.end(), stop), Span(start + head.start(), stop)
        self._out.declarations(self._excerpt, inner, outer)
        return end

    def _table(self, row: int) -> int:
        """A cell may go on in the next line, so only what opens and closes in one is read."""
        end = self._next_blank(row)
        while end < len(self._lines) and not _BORDER.fullmatch(self._lines[end - 1]):
            following = self._next_blank(end + 1)
            if following > end + 1 and not _BORDER.search("\n".join(self._lines[end:following])):
                break
            end = following
        for each in range(row, end):
            line = self._excerpt.rows(each, each + 1)
            if ".. math::" in line.text:
                self._out.skip(line, Span(0, len(line.text)), "a display in a table is not read")
            elif line.text.count("`") % 2 == 0 and "`" in line.text:
                read_inline(self._out, line, Syntax.REST, self._gap(row), Care.WIDTH)
        return end

    def _paragraph(self, row: int, column: int) -> int:
        lines, end = self._lines, row + 1
        while end < len(lines) and lines[end].strip() and not _starts_block(lines[end]):
            end += 1
            if _RULE.fullmatch(lines[end - 1]):
                break
        is_title = end > row + 1 and _RULE.fullmatch(lines[end - 1])
        if is_title:
            self._title(row, lines[end - 1].strip()[0])
        margins = [column, *map(indent_of, lines[row + 1 : end])]
        text, care = self._excerpt.rows(row, end, margins), Care.WIDTH if is_title else Care.NONE
        read_inline(self._out, text, Syntax.REST, self._gap(row), care)
        if lines[end - 1].rstrip().endswith("::") and not is_title:
            return self._code(end, self._end_of_block(end - 1, _column(lines[end - 1])))
        return end

    def _title(self, row: int, underline: str) -> None:
        if underline not in self._underlines:
            self._underlines.append(underline)
        if self._underlines.index(underline) < _MOST_TITLE_LEVELS:
            self._out.transcript.headings.append(self._excerpt.spans[row].start)

    def _code(self, row: int, end: int) -> int:
        if row < end:
            self._out.code(self._excerpt, self._excerpt.starts[row])
        return end

    def _gap(self, row: int) -> Gap | None:
        """A comment needs a blank line on either side, and must not part a label from its own."""
        out, lines = self._out, self._lines
        row = self._whole.start if row in self._whole else row
        for earlier in reversed(range(max(row - _MOST_ROWS_OF_LABELS, 0), row)):
            if lines[earlier].lstrip().startswith(".. _"):
                row = earlier
            elif lines[earlier].strip():
                break
        offset = self._excerpt.spans[row].start + _column(lines[row])
        opens_docstring = self._excerpt.whole.endswith(('"', "'"), 0, offset)
        if opens_docstring or (row and lines[row - 1].strip()):
            return None
        return Gap(offset, ".. ", out.line_end * 2 + out.margin_at(offset))

    def _next_blank(self, row: int) -> int:
        rows = range(row, len(self._lines))
        return next((each for each in rows if not self._lines[each].strip()), len(self._lines))

    def _end_of_block(self, row: int, column: int) -> int:
        """After the last row that is indented beyond the column."""
        end, width = row + 1, len(self._lines[row][:column].expandtabs())
        for each in range(row + 1, len(self._lines)):
            if (line := self._lines[each]).strip():
                if indent_of(line.expandtabs()) <= width:
                    break
                end = each + 1
        return end


def _column(line: str) -> int:
    """Where the text starts, after any marks of lists."""
    markers = _MARKERS.match(line)
    return markers.end() if markers else 0


def _starts_block(line: str) -> bool:
    """Strictly a blank line must come first, but many leave it out."""
    return bool(_EXPLICIT.match(line, _column(line))) or line.lstrip().startswith(">>>")
