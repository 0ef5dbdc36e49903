"""From text to tokens, before any expansion."""

import re
from functools import lru_cache
from itertools import accumulate, islice
from operator import getitem

from riccilint.latex.tokens import Span, Token

_ENVIRONMENT = r"\\(?:begin|end)\s*\{[^{}\\%\r\n]{0,100}\}"
_TOKEN = re.compile(rf"([^\s\\%]|{_ENVIRONMENT}|\\[A-Za-z]+|\\[\s\S]?|%[^\r\n]*)")
# Definitions are read as under \makeatletter, and have parameters.
_BODY_TOKEN = re.compile(rf"##|#[1-9]|[^\s\\%]|{_ENVIRONMENT}|\\[A-Za-z@]+|\\[\s\S]?|%[^\r\n]*")
_SHARED_TOKENS = 100_000
_SHARED_UP_TO = 4_000  # Characters in a formula.


class _Places(dict[int, Token]):
    """The tokens of one word, by where they start."""

    def __init__(self, word: str) -> None:
        self._word = word

    def __missing__(self, start: int) -> Token:
        _shared.count += 1
        token = self[start] = _token(self._word, start)
        return token


class _Words(dict[str, _Places]):
    """Offsets count within a formula, so the same few tokens recur all through a document."""

    count = 0

    def __missing__(self, word: str) -> _Places:
        places = self[word] = _Places(word)
        return places


_shared = _Words()


def tokenize(text: str) -> list[Token]:
    # Spaces and words alternate in `parts`. No step here runs Python code for a token seen before.
    parts = _TOKEN.split(text)
    words, starts = parts[1::2], islice(accumulate(map(len, parts)), 0, None, 2)
    if _shared.count > _SHARED_TOKENS:
        _shared.clear()
        _shared.count = 0
    if len(text) <= _SHARED_UP_TO:
        tokens = list(map(getitem, map(_shared.__getitem__, words), starts))
    else:
        tokens = list(map(_token, words, starts))
    return [token for token in tokens if token[0][0] != "%"] if "%" in text else tokens


def _token(word: str, start: int) -> Token:
    end = start + len(word)
    # The constructors of named tuples are Python functions, which this avoids.
    new = tuple.__new__
    text = tidy(word) if word[0] == "\\" else word
    return new(Token, (text, start, end, new(Span, (start, end))))


@lru_cache(maxsize=8192)
def split_body(text: str) -> tuple[str, ...]:
    """The tokens of a macro's body or parameter text, in which `#1` is one token."""
    return tuple(tidy(word) for word in _BODY_TOKEN.findall(text) if word[0] != "%")


def tidy(word: str) -> str:
    r"""One spelling for `\begin {name}`, and for a backslash before any kind of space."""
    if word[-1].isspace():
        return "\\ "
    if word[-1] == "}" and len(word) > 2:
        command, name = word.split("{", 1)
        return f"{command.rstrip()}{{{name}"
    return word
