"""Tokens of one formula after macro expansion, and where each came from."""

from typing import NamedTuple


class Span(NamedTuple):
    """Offsets in code points, the end excluded."""

    start: int
    end: int

    def shifted(self, offset: int) -> "Span":
        return Span(self.start + offset, self.end + offset)


class Token(NamedTuple):
    r"""A control sequence with its backslash, or one character. Spaces and comments are gone.

    `\begin{name}` and `\end{name}` are one token each. Offsets count from the start of the
    formula's text, so that a formula means the same wherever it stands. `start` and `end` cover
    the outermost macro call that yielded the token, or the token alone if none did. `own` is where
    the author typed the token itself: in the open or in a macro's argument. For a token from a
    macro's body it is None, unless the call (such as `\m` for `\mu`) yields that token alone.
    """

    text: str
    start: int
    end: int
    own: Span | None
