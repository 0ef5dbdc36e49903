"""Writing `% tensor:` comments into a file."""

import re

from riccilint.findings import Edit
from riccilint.latex.tokens import Span


def comment_at(text: str, offset: int, declaration: str) -> Edit:
    """What followed moves to the next line. TeX drops the comment, the break and the indent."""
    line_end = re.search(r"\r\n|\r|\n", text)
    indent = text[_line_start(text, offset) : text_start(text, offset)]
    comment = f"% tensor: {declaration}{line_end[0] if line_end else chr(10)}{indent}"
    return Edit(Span(offset, offset), comment)


def text_start(text: str, offset: int) -> int:
    """Where the line that holds the offset starts, after its indent."""
    before = text[_line_start(text, offset) : offset]
    return offset - len(before.lstrip(" \t"))


def _line_start(text: str, offset: int) -> int:
    return max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset)) + 1
