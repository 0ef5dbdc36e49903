"""Maths, code and comments within running text.

Projects mix the delimiters through extensions and filters, so all formats take all of them.
"""

import re
from enum import Enum, auto

from riccilint.latex.markup.dollars import closing_dollar, has_commands, has_prose
from riccilint.latex.markup.escapes import without_markdown_escapes
from riccilint.latex.markup.excerpts import Excerpt
from riccilint.latex.markup.transcriber import DEFINING, DISPLAY, INLINE, Transcriber
from riccilint.latex.markup.transcripts import Care, Gap, Name
from riccilint.latex.scanning.roles import MATH_ENVIRONMENTS
from riccilint.latex.tokens import Span

ENVIRONMENTS = MATH_ENVIRONMENTS | {"aligned", "gathered", "split"}
_DOXYGEN_CODE = "code|verbatim|dot|msc|htmlonly|xmlonly|manonly|rtfonly|docbookonly"
_EVENT = re.compile(
    "|".join(
        f"(?P<{name}>{pattern})"
        for name, pattern in {
            "comment": r"<!--|^[ \t]*(?:%(?=[ \t%]|tensor:)|\[(?://|comment)\]: *(?:#|<>) *[(\"])",
            "element": r"<(?:code|pre|script|style|kbd|samp|tt|textarea)\b",
            "address": r"\]\([^\s()]*\)|\bhttps?://[^\s<>`]*",
            "listing": rf"[\\@](?:{_DOXYGEN_CODE})\b",
            "doxygen": r"[\\@]f(?:[$[(]|\{[A-Za-z*]+\}(?:[ \t]*\{)?)",
            "reference": r"(?:\\(?:eq)?ref\{|(?<!\w)@(?=eq-))[\w:.-]*[\w]",
            "definition": DEFINING,
            "environment": r"\\begin\{[A-Za-z*]+\}",
            "bracket": r"\\\\?[\[(]",
            "escape": r"\\.",
            "quoted": r"(?:\$|\{[\w:-]{1,40}\}|:[\w:-]{1,40}:)?`+",
            "dollars": r"\$\$",
            "dollar": r"\$",
        }.items()
    ),
    re.MULTILINE,
)
_DOXYGEN_CLOSERS = {"$": r"\$", "[": r"\]", "(": r"\)", "{": r"\}"}
_LABEL = re.compile(r"[ \t]*\(([^()\s$]+)\)[ \t]*$|\s{0,80}\{[^{}#\n]*#([^\s{}]+)[^{}\n]*\}", re.M)
_ROLE_AFTER = re.compile(r":([\w:-]{1,40}):|_")
_REFERRING_ROLES = ("eq", "math:numref", "numref", "ref")
_BLANK_LINE = re.compile(r"\n[ \t]*\n")


class Syntax(Enum):
    MARKDOWN = auto()
    JUPYTER = auto()  # It takes the formulas out before it reads the Markdown.
    REST = auto()
    DOXYGEN = auto()
    PLAIN_COMMENT = auto()  # Only Doxygen's own delimiters mean maths here.


def read_inline(
    out: Transcriber, excerpt: Excerpt, syntax: Syntax, above: Gap | None, care: Care = Care.NONE
) -> None:
    """`above` is the place for a comment before this text, if it can hold none itself."""
    reader, position = _Reader(out, excerpt, syntax, above, care), 0
    while event := _EVENT.search(excerpt.text, position):
        out.prose(excerpt, position, event.start())
        end = reader.handle(event)
        if end is None:
            out.prose(excerpt, *event.span())
        position = end or event.end()
    out.prose(excerpt, position, len(excerpt.text))


class _Reader:
    """Each handler gives the end of what it has read, or None if the event is only prose."""

    def __init__(
        self, out: Transcriber, excerpt: Excerpt, syntax: Syntax, above: Gap | None, care: Care
    ) -> None:
        self._out = out
        self._excerpt = excerpt
        self._text = excerpt.text
        self._syntax = syntax
        self._above = above
        self._care = care
        self._is_markdown = syntax in (Syntax.MARKDOWN, Syntax.JUPYTER)
        self._next: dict[str, re.Match[str] | None] = {}  # Each closer is searched for once.

    def handle(self, event: re.Match[str]) -> int | None:
        kind = event.lastgroup
        is_bare = kind in ("environment", "bracket", "dollars", "dollar", "definition")
        if kind in ("address", "escape") or (is_bare and self._syntax is Syntax.PLAIN_COMMENT):
            return None
        end: int | None = getattr(self, f"_{kind}")(event[0], *event.span())
        return end

    def _comment(self, opener: str, start: int, first: int) -> int | None:
        line_end = self._excerpt.starts[self._excerpt.row_at(first) + 1] - 1
        closer = self._find("-->", first) if opener == "<!--" else None
        inner = Span(first, closer.start if closer else line_end)
        if opener.lstrip().startswith("["):
            inner = Span(first, first + len(self._text[first:line_end].rstrip()[:-1]))
        outer = Span(start, closer.end if closer else line_end)
        is_declaration = self._out.declarations(self._excerpt, inner, outer)
        return outer.end if is_declaration or self._syntax is not Syntax.REST else None

    def _element(self, opener: str, start: int, first: int) -> int | None:
        return self._code(start, self._find(f"</{opener[1:]}>", first))

    def _listing(self, opener: str, start: int, first: int) -> int | None:
        return self._code(start, self._find(rf"[\\@]end{opener[1:]}\b", first))

    def _code(self, start: int, closer: Span | None) -> int | None:
        self._out.code(self._excerpt, start)
        return closer.end if closer else None

    def _reference(self, written: str, start: int, end: int) -> None:
        name = written.partition("{")[2] or written[1:]
        self._out.transcript.references.append(Name(name, self._excerpt.placed(start, end)))

    def _definition(self, _: str, start: int, first: int) -> int | None:
        # Doxygen has a `\def` of its own, which takes a plain name.
        is_latex = self._text[first : first + 40].lstrip(" *")[:1] in ("\\", "{")
        return self._out.define(self._text, start) if is_latex else None

    def _doxygen(self, opener: str, start: int, first: int) -> int | None:
        closer = self._find(rf"[\\@]f{_DOXYGEN_CLOSERS[opener[2]]}", first)
        if closer is None or self._find(r"[\\@]f(?:[$[(]|\{[a-z]+\*?\})", first, closer.start):
            return self._unclosed(start, first)
        content = self._text[first : closer.start]
        name = opener[3:].partition("}")[0]
        if opener[2] == "(" and "$" in content:
            return None  # It holds text, in which dollars open the maths.
        if name.startswith("alignat"):
            first += len(content) - len(re.sub(r"^[\s{]*\d+\}", "", content))
        environment = name if name in MATH_ENVIRONMENTS else DISPLAY
        if name and name not in ENVIRONMENTS:
            return self._code(start, closer)
        return self._maths(start, first, closer, INLINE if opener[2] in "$(" else environment)

    def _environment(self, opener: str, start: int, first: int) -> int | None:
        if opener[len(r"\begin{") : -1] not in ENVIRONMENTS:
            return None
        closer = self._find(re.escape(opener.replace("begin", "end", 1)), first)
        if closer is None or self._find(re.escape(opener), first, closer.start):
            return self._unclosed(start, first)
        return self._maths(start, start, Span(closer.end, closer.end), DISPLAY, is_bare=True)

    def _bracket(self, opener: str, start: int, first: int) -> int | None:
        """In Markdown these are escaped brackets too."""
        closing = opener.replace("[", "]").replace("(", ")")
        closer = self._find(re.escape(closing), first)
        if closer is None or self._find(r"(?<!\\)" + re.escape(opener), first, closer.start):
            return None
        content = self._text[first : closer.start]
        is_maths = has_commands(content) or (re.search(r"[_^]", content) and "=" in content)
        if not is_maths or has_prose(content) or re.search(r"[$`]", content):
            return None
        return self._maths(start, first, closer, DISPLAY if "[" in opener else INLINE, True)

    def _dollars(self, _: str, start: int, first: int) -> int | None:
        closer = self._find(r"\$\$", first)
        content = self._text[first : closer.start] if closer else ""
        if closer is None or "`" in content or has_prose(content):
            return self._unclosed(start, first)
        end = self._maths(start, first, closer, DISPLAY, is_bare=True)
        if label := _LABEL.match(self._text, end):
            name = Span(*label.span(label.lastindex or 0))
            self._out.label(self._excerpt, name, self._excerpt.placed(start, end))
        return label.end() if label else end

    def _dollar(self, _: str, start: int, first: int) -> int | None:
        end = closing_dollar(self._text, first)
        return None if end is None else self._maths(start, first, Span(end, end + 1), INLINE, True)

    def _quoted(self, opener: str, start: int, first: int) -> int | None:
        """Code, unless a role or GitHub's dollars make it maths."""
        role = opener.rstrip("`")
        ticks = opener[len(role) :]
        closer = self._find(f"(?<!`){ticks}(?!`)", first)
        if closer is None or _BLANK_LINE.search(self._text, first, closer.start):
            return None
        name = role[1:-1]
        if role == "$" and self._text.startswith("$", closer.end):
            name, closer = "math", Span(closer.start, closer.end + 1)
        elif self._syntax is Syntax.REST and not role and len(ticks) == 1:
            after = _ROLE_AFTER.match(self._text, closer.end)
            name = (after[1] or "link") if after else "default"
            closer = Span(closer.start, after.end()) if after else closer
        if name in self._out.maths_roles:
            return self._maths(start, first, closer, INLINE)
        if name in _REFERRING_ROLES:
            target = self._text[first : closer.start].rpartition("<")[2].rstrip(">")
            self._reference("@" + "".join(target.split()), start, closer.end)
        return self._code(start, closer)

    def _maths(
        self, start: int, first: int, closer: Span, environment: str, is_bare: bool = False
    ) -> int:
        """One that `is_bare` is not shielded from Markdown."""
        out, outer = self._out, self._excerpt.placed(start, closer.end)
        above, beside = self._above, None
        if self._syntax is not Syntax.REST:
            beside = Gap(outer.start, "<!-- ", " -->")
            above = above or beside
            # A comment that starts a line would turn all of that line into HTML.
            if self._is_markdown and out.starts_line(outer.start):
                beside = Gap(outer.end, "<!-- ", " -->")
            if self._is_markdown and environment != INLINE and out.starts_line(outer.start):
                has_label = self._text.endswith(")=\n", 0, start)
                beside = None if has_label else gap_in_markdown(out, outer.start)
        text, care = self._text[first : closer.start], self._care
        if is_bare and self._is_markdown:
            care |= Care.LISTS
        if is_bare and self._syntax is Syntax.MARKDOWN:
            text = without_markdown_escapes(text)
        span = Span(first, closer.start)
        out.maths(self._excerpt, span, outer, environment, above, beside, care, text)
        return closer.end

    def _unclosed(self, start: int, end: int) -> int:
        self._out.skip(self._excerpt, Span(start, end), "the formula is not closed")
        return end

    def _find(self, pattern: str, start: int, before: int | None = None) -> Span | None:
        match = self._next.get(pattern)
        if pattern not in self._next or (match and match.start() < start):
            match = self._next[pattern] = re.compile(pattern).search(self._text, start)
        return (
            Span(*match.span()) if match and match.start() < (before or len(self._text)) else None
        )


def gap_in_markdown(out: Transcriber, offset: int) -> Gap:
    """A line of its own before the block that starts at the offset."""
    return Gap(offset, "<!-- ", f" -->{out.line_end}{out.margin_at(offset)}")
