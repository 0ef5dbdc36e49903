"""Undoing the escapes that keep Markdown or Python away from a formula. Offsets stay."""

import re

_DOUBLED = re.compile(r"\\{4}|(?<!\\)\\\\[,;!}]")
_SINGLE_COMMAND = re.compile(r"(?<!\\)\\[A-Za-z]")
_DOUBLED_COMMAND = re.compile(r"\\\\[A-Za-z]{2}")
# Two before a space still end a row: that is what the author meant, whatever Markdown does.
_PAIRS = re.compile(r"\\{4}|\\\\(?=\S)(?!&|\[\d)")
_ESCAPE = re.compile(
    r"\\(?:text[a-z]*|math(?:rm|tt)|mbox|operatorname|label)\s*\{[^{}]*\}|\\\\"
    r"|\\(_(?![A-Za-z]{2})|[*<>])|&(lt|gt|amp);"
)
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&"}


def without_markdown_escapes(text: str) -> str:
    r"""As in `T\_{ab}` and `\\{`, which GitHub and many site generators need."""
    is_all_doubled = _DOUBLED_COMMAND.search(text) and not _SINGLE_COMMAND.search(text)
    if is_all_doubled or _DOUBLED.search(text):
        text = _PAIRS.sub(_halved, text)
    return _ESCAPE.sub(_unescaped, text)


def without_python_escapes(text: str) -> str:
    return re.sub(r"(?:\\\\)+", _halved, text)


def _halved(match: re.Match[str]) -> str:
    return ("\\" * (len(match[0]) // 2)).rjust(len(match[0]))


def _unescaped(match: re.Match[str]) -> str:
    return (match[1] or _ENTITIES.get(match[2], match[0])).rjust(len(match[0]))
