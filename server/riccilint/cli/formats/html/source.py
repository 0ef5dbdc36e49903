"""The lines of a finding as the author typed them, marked."""

from collections.abc import Iterator
from itertools import pairwise

from riccilint.cli.formats.html.marking import Marked
from riccilint.cli.formats.html.markup import Content, Html, element
from riccilint.cli.reports import NamedText
from riccilint.latex.tokens import Span

_LINES_ALWAYS_SHOWN = 16
_MOST_LINES = 40
_CONTEXT_CHARACTERS = 80
_LONGEST_STRETCH = 1_200


def source_of(file: NamedText, extent: Span | None, marked: Marked) -> Html:
    """The formula within `extent`, or of a long one the lines round the marks."""
    spans = [span for span, _ in marked]
    whole = extent or spans[0]
    numbers: list[int] = list(_lines_of(file, whole)[: _MOST_LINES + 1])
    if len(numbers) > _LINES_ALWAYS_SHOWN or not extent:
        near = (line for span in spans for line in _lines_of(file, span)[:_MOST_LINES])
        numbers = sorted(list(dict.fromkeys(near))[:_MOST_LINES])
    rows = []
    for previous, line in pairwise([numbers[0], *numbers]):
        if line > previous + 1:
            rows.append(element("span", class_="line", data_line="⋮"))
        start = file.lines.offset(line, 0)
        pieces = _pieces(file.text, Span(start, start + len(file.lines.line(line))), whole, marked)
        number = str(file.place(start)[0])
        rows.append(element("span", element("code", pieces), class_="line", data_line=number))
    return element("div", rows, class_="source")


def _lines_of(file: NamedText, span: Span) -> range:
    first, last = (
        file.lines.position(span.start),
        file.lines.position(max(span.end - 1, span.start)),
    )
    return range(first[0], last[0] + 1)


def _pieces(text: str, line: Span, whole: Span, marked: Marked) -> Iterator[Content]:
    """A line may be a paragraph, of which only what is near the formula is shown."""
    start = max(line.start, min(whole.start, line.end) - _CONTEXT_CHARACTERS)
    end = min(line.end, max(whole.end, line.start) + _CONTEXT_CHARACTERS)
    cuts = sorted(
        {start, end, *(edge for span, _ in marked for edge in span if start < edge < end)}
    )
    yield "…" * (start > line.start)
    for left, right in pairwise(cuts):
        piece = text[left:right]
        if len(piece) > _LONGEST_STRETCH:
            piece = f"{piece[: _LONGEST_STRETCH // 2]} … {piece[-_LONGEST_STRETCH // 2 :]}"
        around = [
            (it.end - it.start, mark.value) for it, mark in marked if it.start <= left < it.end
        ]
        yield element("mark", piece, class_=min(around)[1]) if around else piece
    yield "…" * (end < line.end)
