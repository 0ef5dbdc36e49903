"""A formula's tokens, each with its mark, and a cursor over them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from riccilint.cli.formats.html.atoms import Mark
from riccilint.latex.tokens import Span, Token

Marked = Sequence[tuple[Span, Mark]]


class UntypesettableError(Exception):
    """The formula is shown as source only."""


class Cursor:
    def __init__(self, tokens: Sequence[Token], marked: Marked) -> None:
        self.tokens = tokens
        self.position = 0
        self.marks = [Mark.NONE] * len(tokens)
        # Where marks are nested, the inner one says more.
        for span, mark in sorted(marked, key=lambda pair: pair[0].start - pair[0].end):
            for place in _places_within(tokens, span):
                self.marks[place] = mark

    @property
    def mark(self) -> Mark:
        """That of the token just read."""
        return self.marks[self.position - 1]

    def peek(self) -> str:
        """Empty at the end."""
        return self.tokens[self.position].text if self.position < len(self.tokens) else ""

    def next(self) -> str:
        word = self.peek()
        if not word:
            raise UntypesettableError
        self.position += 1
        return word

    def accept(self, word: str) -> bool:
        found = self.peek() == word
        self.position += found
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise UntypesettableError

    def follows_space(self) -> bool:
        """Whether the author typed one before the next token. A macro's body keeps none."""
        if not 0 < self.position < len(self.tokens):
            return False
        before, after = self.tokens[self.position - 1], self.tokens[self.position]
        if before.own and after.own:
            return before.own.end < after.own.start
        return before.end < after.start

    def argument_as_text(self) -> str:
        """Without its braces."""
        if not self.accept("{"):
            return self.next()
        pieces: list[str] = []
        depth = 0
        while depth or self.peek() != "}":
            pieces.append(" " * self.follows_space() + (word := self.next()))
            depth += (word == "{") - (word == "}")
        self.next()
        return "".join(pieces).strip()

    def skip_option(self) -> None:
        if self.accept("["):
            while self.next() != "]":
                pass


def _places_within(tokens: Sequence[Token], span: Span) -> list[int]:
    def covers(start: int, end: int) -> bool:
        return span.start <= start and end <= span.end

    touched = range(
        bisect_right(tokens, span.start, key=lambda token: token.end),
        bisect_left(tokens, span.end, key=lambda token: token.start),
    )
    places = [
        place
        for place in touched
        if covers((token := tokens[place]).start, token.end) or (token.own and covers(*token.own))
    ]
    if not places:
        # It lies within one word, or in a part of a macro call that yields nothing.
        return list(touched)
    # A macro within another's argument leaves tokens that have no place of their own.
    for before, after in pairwise(tuple(places)):
        first, last = tokens[before].own, tokens[after].own
        between = range(before + 1, after)
        if first and last and first < last and not any(tokens[each].own for each in between):
            places += between
    return places
