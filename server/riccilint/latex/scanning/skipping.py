r"""Passing over text that LaTeX does not typeset as LaTeX: verbatim text and `\iffalse`."""

import re

from riccilint.latex.calls import MismatchError
from riccilint.latex.packages.conditionals import is_conditional
from riccilint.latex.scanning.cursor import Cursor
from riccilint.latex.scanning.scopes import Scopes

_VERBATIM = """verbatim Verbatim BVerbatim LVerbatim SaveVerbatim VerbatimOut spverbatim
    semiverbatim boxedverbatim verbatimtab lstlisting minted tcblisting alltt comment CCSXML
    filecontents luacode pycode pyblock pyverbatim pyconsole python sageblock sagesilent
    sageverbatim asy asydef gnuplot cadabra mmaCell Sinput Soutput markdown"""
VERBATIM_BEGINNINGS = frozenset(
    rf"\begin{{{name}{star}}}" for name in _VERBATIM.split() for star in ("", "*")
)
INLINE_VERBATIM = frozenset(
    (r"\verb", r"\Verb", r"\lstinline", r"\mintinline", r"\url", r"\href", r"\nolinkurl")
)

_CONDITIONAL_PARTS = re.compile(r"\\(?:if[A-Za-z@]*|(?:else|fi)(?![A-Za-z@])|[%\\])|%[^\r\n]*")
_LINE = re.compile(r"[^\r\n]{0,2000}")


def skip_environment(cursor: Cursor, beginning: str) -> None:
    closing = beginning.replace(r"\begin", r"\end", 1)
    found = cursor.text.find(closing, cursor.position, cursor.bound())
    if found < 0:
        cursor.searched_in_vain(cursor.position, cursor.bound())
    cursor.position = cursor.paragraph_end() if found < 0 else found + len(closing)


def skip_inline_verbatim(cursor: Cursor, command: str) -> None:
    if command != r"\verb" and cursor.text.startswith("[", cursor.position):
        cursor.optional()
    if command == r"\mintinline":
        cursor.group()
    start = cursor.position + cursor.text.startswith("*", cursor.position)
    match = _LINE.match(cursor.text, start)
    line = match[0] if match else ""
    closing = "}" if line[:1] == "{" and command != r"\verb" else line[:1]
    end = line.find(closing, 1)
    if end < 0:
        raise MismatchError
    cursor.position = start + end + 1


def skip_branch(cursor: Cursor, scopes: Scopes) -> bool:
    r"""Move past the `\else` or `\fi` of this branch. True if it is an `\else`."""
    text, start = cursor.text, cursor.position
    depth = 0
    first_end = None
    for match in _CONDITIONAL_PARTS.finditer(text, start, cursor.bound()):
        word = match[0]
        if not depth and word in (r"\else", r"\fi"):
            cursor.searched(start, match.end())
            cursor.position = match.end()
            return word == r"\else"
        if word == r"\fi":
            depth -= 1
            first_end = first_end or match.end()
        elif not text.endswith(r"\newif", 0, match.start()):
            depth += is_conditional(word, scopes.get(word), text[match.end() : match.end() + 1])
    cursor.searched_in_vain(start, cursor.bound())
    cursor.position = first_end or cursor.paragraph_end()
    return False
