"""Markdown as GitHub, MyST, Quarto and Jupyter write it."""

import re

from markdown_it.token import Token

from riccilint.latex.macros import ARGUMENT, Macro
from riccilint.latex.markup.excerpts import Excerpt, indent_of
from riccilint.latex.markup.inline import Syntax, gap_in_markdown, read_inline
from riccilint.latex.markup.markdown_blocks import blocks_of
from riccilint.latex.markup.rest import read_rest
from riccilint.latex.markup.transcriber import DEFINING, DISPLAY, Transcriber
from riccilint.latex.markup.transcripts import Definition, Inclusion
from riccilint.latex.tokens import Span

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?=[\w#])(?s:.*?)\n(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_IN_FRONT_MATTER = re.compile(
    rf"^[ \t]*#(?P<comment>.*)|(?P<definition>{DEFINING})"
    r"|^[ \t]+'?(?P<name>\\[A-Za-z]+)'?:[ \t]*'(?P<body>.*)'[ \t]*$",
    re.MULTILINE,
)
_DIRECTIVE = re.compile(r"\s*\{([\w:=-]+)\}[ \t]*")
# Any other name may be a language, as in Quarto's `{python}`.
_HOLDS_MARKDOWN = re.compile(
    r"""admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning|todo
    |topic|sidebar|margin|aside|epigraph|highlights|pull-quote|container|div|only|toggle|dropdown
    |card|grid.*|tab-.*|tabbed|figure.*|(?:list-)?table|glossary|version.*|deprecated|prf:.*
    |proof|theorem|lemma|definition|example|exercise.*|solution.*|=(?:la)?tex|=html""",
    re.VERBOSE,
)
_OPTIONS = re.compile(r"(?:[ \t]*:[\w-]+:(?:[ \t].*)?(?:\n|$))+|---+\n(?:.*\n)*?---+(?:\n|$)|")
_LABEL = re.compile(r"^[ \t]*:?(?:label|name):[ \t]*(\S.*)", re.MULTILINE)
_TARGET = re.compile(r"\(([^()\s]+)\)=[ \t]*")
_SHORTCODE = re.compile(r"\{\{<\s*include\s+\"?([^\s\">]+)\"?\s*>\}\}")


def read_markdown(out: Transcriber, excerpt: Excerpt, syntax: Syntax = Syntax.MARKDOWN) -> None:
    if front := _FRONT_MATTER.match(excerpt.text):
        _read_front_matter(out, excerpt.between(*front.span()))
        excerpt = excerpt.rows(excerpt.row_at(front.end()) + 1, len(excerpt.lines))
    _read_blocks(out, excerpt, syntax)


def _read_front_matter(out: Transcriber, excerpt: Excerpt) -> None:
    """Pandoc takes definitions here, and MyST a table of macros."""
    for match in _IN_FRONT_MATTER.finditer(excerpt.text):
        if match["definition"]:
            out.define(excerpt.text, match.start())
        elif match["name"]:
            count = max(map(int, re.findall(r"#([1-9])", match["body"])), default=0)
            macro = Macro(match["body"].replace("''", "'"), (ARGUMENT,) * count)
            out.transcript.pieces.append(Definition(match["name"], macro))
        else:
            out.declarations(excerpt, Span(*match.span("comment")), Span(*match.span()))


def _read_blocks(out: Transcriber, excerpt: Excerpt, syntax: Syntax) -> None:
    target = None  # MyST's `(name)=`, which labels the block below it.
    with out.nested():
        for token in blocks_of(excerpt.text.replace("\0", " ")):
            if token.map is None or token.type == "paragraph_open":
                continue
            first, end = token.map
            if target:
                out.label(*target, Span(excerpt.spans[first].start, excerpt.spans[end - 1].end))
            if token.type == "heading_open" and token.tag in ("h1", "h2"):
                out.transcript.headings.append(excerpt.spans[first].start)
            elif token.type in ("inline", "html_block"):
                _read_text(out, _content(excerpt, token, first), syntax, token)
            elif token.type == "fence":
                _read_fence(out, excerpt, token, first, syntax)
            elif token.type == "admonition":
                _read_blocks(out, _content(excerpt, token, first + 1), syntax)
            elif token.type == "code_block":
                out.code(excerpt, excerpt.starts[first])
            name = _TARGET.fullmatch(excerpt.lines[first]) if end == first + 1 else None
            target = name and (excerpt, Span(*name.span(1)).shifted(excerpt.starts[first]))


def _content(excerpt: Excerpt, token: Token, first: int) -> Excerpt:
    """The parser gives rows, and their text without the marks of lists and quotes."""
    spans = []
    contents = token.content.removesuffix("\n").split("\n")
    for row, content in zip(range(first, len(excerpt.lines)), contents, strict=False):
        line, (start, end) = excerpt.lines[row].replace("\0", " "), excerpt.spans[row]
        column = max(line.rfind(content.strip()), 0)
        # The parser turns a part of a tab into spaces.
        indent = min(indent_of(content), column - len(line[:column].rstrip(" \t")))
        spans.append(Span(start + column - indent, end))
    return Excerpt(excerpt.whole, spans)


def _read_text(out: Transcriber, text: Excerpt, syntax: Syntax, token: Token) -> None:
    if not text.lines:
        return
    for match in _SHORTCODE.finditer(text.text):
        if "`" not in text.lines[text.row_at(match.start())]:
            out.transcript.pieces.append(Inclusion(match[1], text.placed(*match.span())))
    start = text.place(indent_of(text.text))
    is_heading = text.whole[max(start - 8, 0) : start].rstrip(" \t").endswith("#")
    above = None if is_heading or token.type == "html_block" else gap_in_markdown(out, start)
    if (target := _TARGET.fullmatch(text.lines[0])) and len(text.lines) > 1:
        out.label(text, Span(*target.span(1)), text.placed(0, len(text.text)))
    read_inline(out, text, syntax, above)


def _read_fence(out: Transcriber, excerpt: Excerpt, token: Token, row: int, syntax: Syntax) -> None:
    start = excerpt.starts[row] + excerpt.lines[row].index(token.markup)
    opening, body = excerpt.place(start), _content(excerpt, token, row + 1)
    has_label = row > 0 and _TARGET.fullmatch(excerpt.lines[row - 1])
    above = gap_in_markdown(out, excerpt.spans[row - 1].start if has_label else opening)
    directive = _DIRECTIVE.match(token.info)
    name, argument = (directive[1], token.info[directive.end() :]) if directive else ("", "")
    if name == "include":
        out.transcript.pieces.append(Inclusion(argument.strip(), excerpt.placed(start, start)))
    end = excerpt.spans[row].end
    title = Excerpt(body.whole, [Span(end - len(argument), end)])
    body = body if body.lines else title.between(len(argument), len(argument))
    if token.info.strip() == "math":
        whole = Span(opening, body.spans[-1].end)
        out.maths(body, Span(0, len(body.text)), whole, DISPLAY, above)
        return
    options = _OPTIONS.match(body.text)
    content = body.between(options.end() if options else 0, len(body.text))
    if name == "math":
        if label := _LABEL.search(options[0] if options else ""):
            out.label(body, Span(*label.span(1)), Span(opening, body.spans[-1].end))
        out.equations(Excerpt(body.whole, [*title.spans, *content.spans]), opening, above)
    elif name == "eval-rst":
        read_rest(out, body)
    elif _HOLDS_MARKDOWN.fullmatch(name):
        read_inline(out, title, syntax, above)
        _read_blocks(out, content, syntax)
    else:
        out.code(excerpt, start)
