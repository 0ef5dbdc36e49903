"""Finding where a formula ends."""

import re
from enum import Enum
from typing import NamedTuple

from riccilint.latex.lexer import tidy
from riccilint.latex.macros import Macros, Role
from riccilint.latex.scanning.cursor import PARAGRAPH_BREAK, SINGLE_LINE_END, Cursor
from riccilint.latex.scanning.roles import CLOSERS, OPENERS, role_of

INLINE = frozenset(("$", r"\("))

# Most inline formulas: no comment, no environment, no nested maths, braces two deep at most.
_RUN = r"[^$%\\{}\r\n]*"
_STEP = rf"\\(?!begin|end)[^][()\r\n]|{SINGLE_LINE_END}"
_INNER_GROUP = rf"\{{{_RUN}(?:(?:{_STEP}){_RUN})*\}}"
_GROUP = rf"\{{{_RUN}(?:(?:{_STEP}|{_INNER_GROUP}){_RUN})*\}}"
_SIMPLE_INLINE = re.compile(rf"{_RUN}(?:(?:{_STEP}|{_GROUP}){_RUN})*")
_MARKS = re.compile(
    r"\\(?:(?:begin|end)\s*\{[^{}\\%\r\n]{0,100}\}|[A-Za-z]+|[^\r\n])"
    rf"|\$\$?|%[^\r\n]*|{PARAGRAPH_BREAK.pattern}"
)
_AFTER_EMPTY_CELL = re.compile(r"[ \t]*(?:[&}]|\\\\)")
_NOT_BRACES = re.compile(r"\\[{}%\\]|%[^\r\n]*")
_NEVER_IN_MATHS = frozenset(
    (r"\end{document}", r"\chapter", r"\section", r"\subsection", r"\subsubsection")
)
# Research papers' usual names, for when the file that defines them is not at hand.
CUSTOMARY_PAIRS = {
    r"\be": (r"\ee", "equation"),
    r"\beq": (r"\eeq", "equation"),
    r"\bea": (r"\eea", "eqnarray"),
    r"\beqa": (r"\eeqa", "eqnarray"),
}
_WATCHED = frozenset((*OPENERS, *CLOSERS, *_NEVER_IN_MATHS))


class Outcome(Enum):
    CLOSED = "closed"
    UNCLOSED = "unclosed"
    NO_FORMULA = "no formula"  # As in the column type >{$}, or an empty $$ in a table.


class Ending(NamedTuple):
    """The closer is from `start` to `end`. Without one, both are where reading goes on."""

    outcome: Outcome
    start: int
    end: int
    role: Role | None = None  # If one of the author's macros closes the formula.


def find_ending(cursor: Cursor, environment: str, macros: Macros, closer: str = "") -> Ending:
    """The end of the formula that starts at the cursor. An undefined `closer` ends it too."""
    text, start = cursor.text, cursor.position
    if (environment == "$$" and _AFTER_EMPTY_CELL.match(text, start)) or (
        environment == "$" and text.startswith("}", start)
    ):
        return Ending(Outcome.NO_FORMULA, start, start)
    if environment in INLINE and (simple := _SIMPLE_INLINE.match(text, start)):
        end = simple.end()
        if environment == "$" and text.startswith("$", end):
            return Ending(Outcome.CLOSED, end, end + 1)
        if environment != "$" and text.startswith(r"\)", end) and macros.get(r"\)") is None:
            return Ending(Outcome.CLOSED, end, end + 2)
    return _search(cursor, environment, macros, closer)


def _search(cursor: Cursor, environment: str, macros: Macros, closer: str) -> Ending:
    text, start, candidates = cursor.text, cursor.position, macros.candidates
    counted, depth = start, 0
    paragraph_end = None
    watched = _WATCHED | {closer, *CUSTOMARY_PAIRS} if closer else _WATCHED
    stop = cursor.bound()
    for match in _MARKS.finditer(text, start, stop):
        word = match[0]
        if word not in watched and word not in candidates and word[-1] not in "}\r\n":
            continue
        if word[0] in "\r\n":
            paragraph_end = paragraph_end or match.start()
            # An environment with a blank line is wrong, but common in drafts.
            depth += _brace_balance(text[counted : match.start()])
            counted = match.start()
            if environment in INLINE or (environment[0] in "$\\" and depth <= 0):
                stop = match.end()
                break
            continue
        word = tidy(word) if word[0] == "\\" else word
        defined = word in candidates and macros.get(word) is not None
        role = role_of(word, macros) if defined else None
        closes = role.closes if role else word in CLOSERS or word == closer
        opens = role.opens if role else word in OPENERS or (closer and word in CUSTOMARY_PAIRS)
        if not (closes or opens or word in _NEVER_IN_MATHS):
            continue
        depth += _brace_balance(text[counted : match.start()])
        counted = match.start()
        if depth < 0 and environment in INLINE:
            cursor.searched(start, match.end())
            return Ending(Outcome.NO_FORMULA, start, start)
        if _is_nested(word, role, environment, depth):
            continue
        stop = match.end()
        if closes:
            cursor.searched(start, stop)
            end = counted + 1 if word == "$$" and environment == "$" else stop
            return Ending(Outcome.CLOSED, counted, end, role)
        paragraph_end = paragraph_end or counted
        break
    cursor.searched(start, stop)
    resume = paragraph_end or stop
    return Ending(Outcome.UNCLOSED, resume, resume)


def _is_nested(word: str, role: Role | None, environment: str, depth: int) -> bool:
    r"""Whether a delimiter belongs to inline maths within this formula, as in `\text{$x$}`."""
    if role is None and word in ("$", "$$", r"\(", r"\)"):
        own = {"$": ("$", "$$"), "$$": ("$$",), r"\(": (r"\)",)}.get(environment, ())
        return depth > 0 or word not in own
    # \intertext and boxes may hold whole displays.
    return depth > 0 and word in (r"\[", r"\]") and environment != r"\["


def _brace_balance(text: str) -> int:
    if "\\" in text or "%" in text:
        text = _NOT_BRACES.sub("", text)
    return text.count("{") - text.count("}")
