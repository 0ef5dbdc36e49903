"""The blocks of Markdown: CommonMark's, and three that its dialects add."""

import re
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from riccilint.latex.markup.dollars import has_prose
from riccilint.latex.markup.inline import ENVIRONMENTS

_COLON_FENCE = re.compile(r"(:{3,})[ \t]*(\{[\w:-]+\}.*)")
_ADMONITION = re.compile(r'(?:!!!|\?\?\?\+?) +\w|===\+? +"')
_DELIMITER = re.compile(
    r"(?P<code>`+)[^`]*(?P=code)|\$\$|[\\@]f[][{}]|\\(?:begin|end)\{(?P<name>[A-Za-z*]+)\}|\\\\?."
)
_CLOSERS = {"$$": "$$", r"\[": r"\]", r"\\[": r"\\]", "f[": "f]", "f{": "f}"}
_NEVER_IN_MATHS = re.compile(r"```|~~~|:::|#+ ")
_MOST_LINES = 500


def blocks_of(text: str) -> list[Token]:
    return _parser().parse(text)


@cache
def _parser() -> MarkdownIt:
    # Its inline rules give no positions.
    parser = MarkdownIt("commonmark", {"maxNesting": 100})
    parser.disable(["inline", "text_join", "reference"])
    rules = parser.block.ruler
    rules.before("fence", "colon_fence", _colon_fence, {"alt": ["paragraph", "blockquote", "list"]})
    rules.before("fence", "admonition", _admonition)
    rules.before("lheading", "displays", _paragraph_with_displays)
    return parser


def _line(state: StateBlock, row: int) -> str:
    return state.src[state.bMarks[row] + state.tShift[row] : state.eMarks[row]]


def _push(state: StateBlock, kind: str, first: int, content: range, indent: int) -> Token:
    token = state.push(kind, "", 0)
    token.content = state.getLines(content.start, content.stop, indent, False)
    token.map = [first, content.stop]
    state.line = content.stop
    return token


def _colon_fence(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """A directive of MyST, as in `:::{note}`."""
    opening = _COLON_FENCE.match(_line(state, first))
    if opening and not silent:
        closing = re.compile(rf"{opening[1]}:*\s*")
        last = next(
            (it for it in range(first + 1, end) if closing.fullmatch(_line(state, it))), end
        )
        token = _push(state, "fence", first, range(first + 1, last), state.sCount[first])
        token.markup, token.info = opening.groups()
        state.line = min(last + 1, end)
    return bool(opening)


def _admonition(state: StateBlock, first: int, end: int, _: bool) -> bool:
    """In MkDocs and Documenter, what is indented below `!!! note` is not code."""
    if not _ADMONITION.match(_line(state, first)):
        return False
    indent, last = state.sCount[first] + 4, first + 1
    while last < end and (state.isEmpty(last) or state.sCount[last] >= indent):
        last += 1
    _push(state, "admonition", first, range(first + 1, last), indent)
    return True


def _paragraph_with_displays(state: StateBlock, first: int, end: int, _: bool) -> bool:
    """Within a display, a line that starts with `+` is no item, and `=` underlines no heading."""
    row, closer, has_display = first, "", False
    parent, state.parentType = state.parentType, "paragraph"
    while True:
        closer = _still_open(_line(state, row), closer)
        if closer and (closing := _closing_row(state, row, end, closer)):
            row, has_display = closing, True
            continue
        row, closer = row + 1, ""
        if row >= end or _ends_paragraph(state, row, end):
            break
    state.parentType = parent
    if has_display:
        _push(state, "inline", first, range(first, row), state.blkIndent)
    return has_display


def _ends_paragraph(state: StateBlock, row: int, end: int) -> bool:
    if state.isEmpty(row) or re.fullmatch(r"=+\s*", _line(state, row)):
        return True
    is_lazy = state.sCount[row] < 0 or state.sCount[row] - state.blkIndent > 3
    rules = state.md.block.ruler.getRules("paragraph")
    return not is_lazy and any(rule(state, row, end, True) for rule in rules)


def _still_open(line: str, closer: str) -> str:
    for match in _DELIMITER.finditer(line):
        word = match[0][1:] if match[0][1:2] == "f" else match[0]
        if closer:
            closer = "" if word == closer else closer
        elif word.startswith(r"\begin{") and match["name"] in ENVIRONMENTS:
            closer = word.replace("begin", "end", 1)
        else:
            closer = _CLOSERS.get(word, "")
    return closer


def _closing_row(state: StateBlock, first: int, end: int, closer: str) -> int | None:
    for row in range(first + 1, min(end, first + _MOST_LINES)):
        line = _line(state, row)
        if closer in line:
            return row
        if _NEVER_IN_MATHS.match(line) or has_prose(line) or _still_open(line, "") == closer:
            break
    return None
