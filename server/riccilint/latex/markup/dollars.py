"""Telling the dollars of a formula from those of prices and shell variables."""

import re

_LONGEST_INLINE = 5_000
_MARKS = re.compile(r"\\.|[${}`]|\n[ \t]*\n")
_COMMAND = re.compile(r"\\[A-Za-z]|[_^]\{")
_WORDS = re.compile(r"(?<![\\\w{])[A-Za-z]{2,}[,.]? [A-Za-z]{2,}[,.]? [A-Za-z]{2,}")
_WORD = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{3}")
_VARIABLE = re.compile(r"\{\w+\}[^\\$]*\$\{|[A-Z][a-z]+: ")


def closing_dollar(text: str, start: int) -> int | None:
    """Where the inline formula whose content begins at `start` ends, if it is one."""
    depth = 0
    for mark in _MARKS.finditer(text, start, start + _LONGEST_INLINE):
        depth += (mark[0] == "{") - (mark[0] == "}")
        if mark[0][0] in "`\n" or depth < 0:
            break
        if mark[0] == "$" and not depth:
            following = text[mark.end() : mark.end() + 1]
            return mark.start() if _is_maths(text[start : mark.start()], following) else None
    return None


def has_commands(text: str) -> bool:
    return _COMMAND.search(text) is not None


def has_prose(text: str) -> bool:
    """Whether a lost delimiter has made a formula of sentences."""
    return any(_WORDS.search(line) for line in text.split("\n") if not re.search(r"[%{]", line))


def _is_maths(content: str, following: str) -> bool:
    """Pandoc allows no space within the dollars, and no digit after. Jupyter and MyST do."""
    if not content.strip() or has_prose(content) or _VARIABLE.match(content + "$" + following):
        return False
    if has_commands(content):
        return True
    if content == content.strip():
        runs_on = following.isdigit() or following.isupper()
        return not (_WORD.search(content) and (runs_on or ":" in content or "/" in content))
    return not (_WORD.search(content) or following.isalnum())
