"""Reading the arguments of commands from a file's text."""

import re
from collections.abc import Sequence

from riccilint.latex.calls import MismatchError
from riccilint.latex.limits import (
    BASE_REREAD_CHARACTERS,
    REREAD_CHARACTERS_PER_CHARACTER,
    ReadLimitError,
)
from riccilint.latex.macros import Parameter, Takes
from riccilint.latex.tokens import Span

PARAGRAPH_BREAK = re.compile(r"\n[ \t]*\r?\n|\r[ \t]*\r")

# No pattern of the reader is possessive or atomic: before 3.11.5, Python matches those wrongly.
SINGLE_LINE_END = r"(?:\r\n|\r(?!\n)|\n)(?![ \t]*[\r\n])"
_SPACE = re.compile(rf"(?:[ \t]+|%[^\r\n]*|{SINGLE_LINE_END})*")
_TOKEN = re.compile(r"\\[A-Za-z@]+|\\?[^\s]")
_RUN = r"[^{}\\%]*"
_FLAT_GROUP = re.compile(rf"\{{{_RUN}(?:(?:\\.|\{{{_RUN}(?:\\.{_RUN})*\}}){_RUN})*\}}")
_BRACES = re.compile(r"[{}]|\\[{}%\\]|%[^\r\n]*")
_STRUCTURE = re.compile(
    rf"\\(?:begin|end)\{{[^{{}}\\]*\}}|\\[A-Za-z@]+|\\.|%[^\r\n]*|{PARAGRAPH_BREAK.pattern}|\S"
)


class Cursor:
    """A place in a text. A method that does not find what it expects raises MismatchError.

    `horizon` is the furthest place that a search has looked at: what was read up to now depends on
    nothing after it.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.horizon = 0
        self._limit = BASE_REREAD_CHARACTERS + REREAD_CHARACTERS_PER_CHARACTER * len(text)
        self._searched = 0
        self._paragraph = Span(0, -1)

    @property
    def exhausted(self) -> bool:
        return self._searched > self._limit

    def bound(self) -> int:
        """How far to search. After too many long searches, only to the end of the paragraph."""
        return self.paragraph_end() if self.exhausted else len(self.text)

    def paragraph_end(self) -> int:
        if not self._paragraph.start <= self.position <= self._paragraph.end:
            match = PARAGRAPH_BREAK.search(self.text, self.position)
            self._paragraph = Span(self.position, match.start() if match else len(self.text))
        return self._paragraph.end

    def searched(self, start: int, end: int) -> None:
        self._searched += end - start
        if end > self.horizon:
            self.horizon = end

    def searched_in_vain(self, start: int, end: int) -> None:
        self.searched(start, end)
        if self.exhausted:
            raise ReadLimitError(
                f"unclosed groups made the reader search more than {self._limit:,} characters, "
                "so it leaves out paragraphs that have them"
            )

    def peek(self) -> str:
        """The next character that is not space, to which this moves."""
        space = _SPACE.match(self.text, self.position)
        self.position = space.end() if space else self.position
        if self.position >= self.horizon:
            self.horizon = self.position + 1
        return self.text[self.position : self.position + 1]

    def flag(self, word: str) -> bool:
        start = self.position
        self.peek()
        match = _STRUCTURE.match(self.text, self.position)
        found = match is not None and match[0] == word
        self.position = self.position + len(word) if found else start
        return found

    def token(self) -> str:
        self.peek()
        match = _TOKEN.match(self.text, self.position)
        if match is None:
            raise MismatchError
        self.position = match.end()
        return match[0]

    def group(self) -> Span:
        """The content of the braces that come next."""
        if self.peek() != "{":
            raise MismatchError
        start = self.position
        flat = _FLAT_GROUP.match(self.text, start, self.bound())
        self.position = flat.end() if flat else self._group_end(start)
        self.searched(start, self.position)
        return Span(start + 1, self.position - 1)

    def argument(self) -> Span:
        following = self.peek()
        if following == "{":
            return self.group()
        if following == "}":
            raise MismatchError
        start = self.position
        self.token()
        return Span(start, self.position)

    def word(self) -> str:
        """The text of the next argument, trimmed."""
        return self.slice(self.argument()).strip()

    def optional(self, opening: str = "[", closing: str = "]") -> Span | None:
        return self.until([closing], one_paragraph=True) if self.flag(opening) else None

    def option(self) -> str | None:
        span = self.optional()
        return None if span is None else self.slice(span)

    def until(self, delimiters: Sequence[str], one_paragraph: bool = False) -> Span:
        """What stands before the next delimiters outside braces."""
        start, depth, end = self.position, 0, self.bound()
        for match in _STRUCTURE.finditer(self.text, start, end):
            word = match[0]
            if word == delimiters[0] and not depth:
                self.position = match.end()
                if all(self.flag(delimiter) for delimiter in delimiters[1:]):
                    self.searched(start, self.position)
                    return Span(start, match.start())
            depth += (word == "{") - (word == "}")
            if depth < 0 or (one_paragraph and not depth and word.isspace()):
                end = match.end()
                break
        self.searched_in_vain(start, end)
        raise MismatchError

    def arguments(self, parameters: Sequence[Parameter]) -> list[Span | None]:
        """The arguments of a call of one of the author's macros; None for one that is absent."""
        spans: list[Span | None] = []
        for takes, delimiters, _ in parameters:
            if takes is Takes.ARGUMENT:
                spans.append(self.argument())
            elif takes is Takes.UNTIL:
                spans.append(self.until(delimiters))
            elif takes is Takes.OPTIONAL:
                spans.append(self.optional(*delimiters))
            elif takes is not Takes.LITERAL:
                present = self.flag(delimiters[0])
                spans.append(self.argument() if present and takes is Takes.SCRIPT else None)
            elif not all(self.flag(delimiter) for delimiter in delimiters):
                raise MismatchError
        return spans

    def slice(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def _group_end(self, start: int) -> int:
        depth, end = 0, self.bound()
        for match in _BRACES.finditer(self.text, start, end):
            depth += (match[0] == "{") - (match[0] == "}")
            if not depth:
                return match.end()
        self.searched_in_vain(start, end)
        raise MismatchError
