"""Writing a transcript. The reader of each format tells it what stands where."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from riccilint.latex.calls import MismatchError
from riccilint.latex.limits import MAX_NESTING, ReadLimitError
from riccilint.latex.markup.excerpts import Excerpt
from riccilint.latex.markup.transcripts import (
    Care,
    Comment,
    Definition,
    Gap,
    Maths,
    Name,
    Transcript,
    Unread,
)
from riccilint.latex.scanning.cosmetics import is_cosmetic
from riccilint.latex.scanning.cursor import Cursor
from riccilint.latex.scanning.definitions import DEFINITION_READERS
from riccilint.latex.scanning.roles import MATH_ENVIRONMENTS
from riccilint.latex.scanning.scopes import Scopes
from riccilint.latex.tokens import Span

DISPLAY, INLINE = r"\[", r"\("
DEFINING = "|".join(re.escape(name) + "(?![A-Za-z])" for name in DEFINITION_READERS)
DECLARATION = re.compile(r"[ \t%]*(tensor:)(?!:)[ \t]*((?:[^%\\\n]|\\.?)*)")

_DEFINITION = re.compile(rf"{DEFINING}|\\[%\\]|%.*")
_MAY_DEFINE = re.compile(r"def|let|ommand|Declare|nvironment")
_ENVIRONMENT = re.compile(
    rf"\\begin\s*\{{({'|'.join(map(re.escape, MATH_ENVIRONMENTS))})\}}"
    r"(?:(?<=at\})\s*\{\d+\}|(?<=at\*\})\s*\{\d+\})?"
)
_AROUND_ENVIRONMENT = re.compile(
    r"(?:[\s.,;]|%.*+|\\(?:label|tag\*?)\{[^{}]*\}|\\(?:begin|end)\{subequations\}|\\no[a-z]+)*"
)
_EQUATIONS = re.compile(r"\S(?:.*\S)?(?:[ \t]*\n[ \t]*\S(?:.*\S)?)*")
_PROSE = str.maketrans("\\$%{}", "/'/()")
_VISIBLE = re.compile(r"\S")
_NOT_A_LEADER = re.compile(r"[^\s>]")


class Transcriber:
    """Offsets in arguments count within the excerpt beside them. `care` holds for all formulas."""

    def __init__(self, source: str, comment: str) -> None:
        self.transcript = Transcript(source, comment)
        self.care = Care.NONE
        self.maths_roles = {"math"}
        line_end = re.search(r"\r\n?|\n", source)
        self.line_end = line_end[0] if line_end else "\n"
        self._latex = list(_VISIBLE.sub(" ", source))
        self._scopes = Scopes({})
        self._cursor = Cursor("")
        self._depth = 0

    def finish(self) -> Transcript:
        self.transcript.latex = "".join(self._latex)
        return self.transcript

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._depth >= MAX_NESTING:
            raise ReadLimitError(f"its blocks are nested more than {MAX_NESTING} deep")
        self._depth += 1
        yield
        self._depth -= 1

    def prose(self, excerpt: Excerpt, start: int, end: int) -> None:
        self._write(excerpt, start, excerpt.text[start:end].translate(_PROSE))

    def code(self, excerpt: Excerpt, start: int = 0) -> None:
        """One dot shows that the displays on either side are not neighbours."""
        if visible := _VISIBLE.search(excerpt.text, start):
            self._write(excerpt, visible.start(), ".")

    def skip(self, excerpt: Excerpt, span: Span, reason: str) -> None:
        self.transcript.pieces.append(Unread(excerpt.placed(*span), reason))

    def label(self, excerpt: Excerpt, name: Span, formulas: Span) -> None:
        """`formulas` is a span in the file."""
        text = "".join(excerpt.text[name.start : name.end].split()).strip("\"'")
        self.transcript.labels.append((Name(text, excerpt.placed(*name)), formulas))

    def declarations(self, excerpt: Excerpt, inner: Span, outer: Span) -> bool:
        """Each line of a comment may hold one. `outer` takes in the comment's delimiters."""
        start, count = inner.start, len(self.transcript.pieces)
        for line in excerpt.text[inner.start : inner.end].split("\n"):
            if match := DECLARATION.match(line):
                words, first = match[2].rstrip(), start + match.start(2)
                word = excerpt.place(start + match.start(1))
                self._write(excerpt, start + match.start(1), line[match.start(1) :])
                if word and self._latex[word - 1] not in "\r\n":
                    self._latex[word - 1] = "%"
                span = excerpt.placed(first, first + len(words))
                self.transcript.pieces.append(Comment(span, excerpt.placed(*outer), words))
            start += len(line) + 1
        return len(self.transcript.pieces) > count

    def define(self, text: str, start: int) -> int:
        """Reads the definition at `start`, and gives its end. As in MathJax, all are global."""
        # One cursor for each text, since it counts how far unclosed groups have made it search.
        cursor = self._cursor = self._cursor if self._cursor.text is text else Cursor(text)
        cursor.position = start
        command = cursor.token()
        with suppress(MismatchError, KeyError):
            for name, macro in DEFINITION_READERS[command](cursor, self._scopes):
                if not is_cosmetic(name, macro, False):
                    self._scopes.define(name, macro)
                    self.transcript.pieces.append(Definition(name, macro))
            return cursor.position
        return start + len(command)

    def equations(self, excerpt: Excerpt, opening: int, above: Gap | None) -> None:
        """The body of a `math` directive at `opening` in the file. Blank lines part equations."""
        spans = [Span(*match.span()) for match in _EQUATIONS.finditer(excerpt.text)]
        first = 0
        for last, span in enumerate(spans):
            whole = Span(spans[first].start, span.end)
            if _is_whole(excerpt.text[whole.start : whole.end]) or last == len(spans) - 1:
                outer = excerpt.placed(*whole)
                outer = outer if first else outer._replace(start=opening)
                self.maths(excerpt, whole, outer, DISPLAY, above)
                first = last + 1

    def maths(
        self,
        excerpt: Excerpt,
        span: Span,
        outer: Span,
        environment: str,
        above: Gap | None,
        beside: Gap | None = None,
        care: Care = Care.NONE,
        unescaped: str | None = None,
    ) -> None:
        """`outer` is a span in the file. `unescaped` is as long as the text that it stands for."""
        excerpt = excerpt.between(*span)
        text = self._without_definitions(excerpt.text if unescaped is None else unescaped)
        self._write(excerpt, 0, text)
        care |= self.care if text == excerpt.text else self.care | Care.ESCAPES
        parts = list(_environments(text)) or [(Span(0, len(text)), environment)]
        for number, (part, name) in enumerate(parts):
            if not text[part.start : part.end].strip():
                continue
            placed = excerpt.placed(*part)
            rows = excerpt.spans[excerpt.row_at(part.start) + 1 : excerpt.row_at(part.end) + 1]
            margins = [self._before(row.start) for row in rows]
            start = placed.start if number else outer.start
            reach = Span(start, outer.end if number == len(parts) - 1 else placed.end)
            gaps = above, beside if len(parts) == 1 else None
            self.transcript.pieces.append(Maths(placed, reach, name, margins, care, *gaps))

    def margin_at(self, offset: int) -> str:
        """What a new line needs to reach the column of an offset in the file."""
        return _NOT_A_LEADER.sub(" ", self._before(offset))

    def starts_line(self, offset: int) -> bool:
        return not re.search(r"[^\W\d]", self._before(offset))

    def _before(self, offset: int) -> str:
        # Margins are short, and a file may be one long line.
        before = self.transcript.source[max(offset - 200, 0) : offset]
        return before[max(before.rfind("\n"), before.rfind("\r")) + 1 :]

    def _write(self, excerpt: Excerpt, start: int, text: str) -> None:
        for line in text.split("\n") if text else ():
            place = excerpt.place(start)
            self._latex[place : place + len(line)] = line
            start += len(line) + 1

    def _without_definitions(self, text: str) -> str:
        pieces, position = [], 0
        for match in _DEFINITION.finditer(text) if _MAY_DEFINE.search(text) else ():
            if match[0] in DEFINITION_READERS and match.start() >= position:
                end = self.define(text, match.start())
                blank = _VISIBLE.sub(" ", text[match.start() : end])
                pieces += [text[position : match.start()], blank]
                position = end
        return "".join(pieces) + text[position:]


def _environments(text: str) -> Iterator[tuple[Span, str]]:
    """MathJax takes whole displays within its delimiters. These are the formulas then."""
    found, position = [], 0
    while (space := _AROUND_ENVIRONMENT.match(text, position)) and space.end() < len(text):
        opening = _ENVIRONMENT.match(text, space.end())
        closing = f"\\end{{{opening[1]}}}" if opening else ""
        if not opening or (end := text.find(closing, opening.end())) < 0:
            return
        found.append((Span(opening.end(), end), opening[1]))
        position = end + len(closing)
    yield from found


def _is_whole(text: str) -> bool:
    pairs = (("{", "}"), (r"\begin{", r"\end{"))
    return all(text.count(opening) <= text.count(closing) for opening, closing in pairs)
