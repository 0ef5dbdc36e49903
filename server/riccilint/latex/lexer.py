"""From text to tokens, before any expansion."""

import re
from functools import lru_cache

from riccilint.latex.tokens import Span, Token

_ENVIRONMENT = r"\\(?:begin|end)\s*\{[^{}\\%\r\n]{0,100}\}"
_TOKEN = re.compile(rf"[^\s\\%]|{_ENVIRONMENT}|\\[A-Za-z]+|\\[\s\S]?|%[^\r\n]*")
# Definitions are read as under \makeatletter, and have parameters.
_BODY_TOKEN = re.compile(rf"##|#[1-9]|[^\s\\%]|{_ENVIRONMENT}|\\[A-Za-z@]+|\\[\s\S]?|%[^\r\n]*")
_LOOSE_SPELLING = re.compile(r"\\(?:[^\S ]|(?:begin|end)\s)")


def tokenize(text: str) -> list[Token]:
    # The constructors of named tuples are Python functions: this is twice as fast.
    new = tuple.__new__
    tokens = []
    for match in _TOKEN.finditer(text):
        start, end = span = match.span()
        tokens.append(new(Token, (match[0], start, end, new(Span, span))))
    if "%" in text or _LOOSE_SPELLING.search(text):
        return [
            token if token.text[0] != "\\" else Token(tidy(token.text), *token[1:])
            for token in tokens
            if token.text[0] != "%"
        ]
    return tokens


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
