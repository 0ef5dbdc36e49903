"""Scanning a file paragraph by paragraph, so that a keystroke costs one paragraph."""

import re
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.items import DeclarationText, Formula, Item, Problem
from riccilint.latex.macros import Macros
from riccilint.latex.scanning.cursor import PARAGRAPH_BREAK
from riccilint.latex.scanning.host import Host
from riccilint.latex.scanning.scanner import Scanner
from riccilint.latex.tokens import Span

_BLANK_LINE = re.compile(r"\n[ \t]*\r?\n")


class Paragraph(NamedTuple):
    """A paragraph that depends on nothing after it, and changes no definition."""

    start: int
    items: list[Item]
    depth_change: int
    lowest_depth: int  # Counted from the depth at its start.


Paragraphs = dict[tuple[str, Macros], Paragraph]


def scan_paragraphs(
    host: Host, scanner: Scanner, path: Path, earlier: Paragraphs, found: Paragraphs
) -> None:
    """Scan a file, using the paragraphs of its `earlier` reading and adding them to `found`."""
    cursor, scopes, text = scanner.cursor, host.scopes, scanner.cursor.text
    # A pattern that starts with one fixed character is searched several times faster.
    search = (_BLANK_LINE if "\n" in text else PARAGRAPH_BREAK).search
    while (start := cursor.position) < scanner.end:
        match = search(text, start)
        end = match.end() if match else len(text)
        key = (text[start:end], scopes.macros)
        paragraph = earlier.get(key)
        if paragraph is None or scopes.depth + paragraph.lowest_depth < scopes.floor:
            paragraph = _scan(host, scanner, path, end)
        else:
            if paragraph.start != start:
                paragraph = _moved(paragraph, start)
            host.items += paragraph.items
            scopes.depth += paragraph.depth_change
            cursor.position = end
        if paragraph is not None:
            found[key] = paragraph


def _scan(host: Host, scanner: Scanner, path: Path, end: int) -> Paragraph | None:
    cursor, scopes = scanner.cursor, host.scopes
    start, first, depth = cursor.position, len(host.items), scopes.depth
    scanner.lasting = scanner.collector.lost_dollar = False
    cursor.horizon, scopes.lowest = start, depth
    skipped = len(host.skipped)
    scanner.scan_to(end)
    if scanner.collector.lost_dollar:
        _drop_inline_formulas(host, path, first)
    if cursor.exhausted or len(host.skipped) > skipped:
        return None
    # A search that reached the end of the file would have gone on in a longer one.
    if scanner.lasting or cursor.position > end or cursor.horizon > min(end, len(cursor.text) - 1):
        return None
    return Paragraph(start, host.items[first:], scopes.depth - depth, scopes.lowest - depth)


def _drop_inline_formulas(host: Host, path: Path, first: int) -> None:
    """With one dollar missing, any of the paragraph's inline formulas may really be prose."""
    items, host.items[first:] = host.items[first:], []
    for item in items:
        if isinstance(item, Formula) and item.environment == "$" and item.path == path:
            host.skipped.append(Problem(path, item.outer, "its paragraph has an unmatched $"))
        else:
            host.items.append(item)


def _moved(paragraph: Paragraph, start: int) -> Paragraph:
    # After a keystroke this runs for every formula below it, so it avoids Python constructors.
    new, shift = tuple.__new__, start - paragraph.start
    items: list[Item] = []
    for item in paragraph.items:
        span = new(Span, (item[1][0] + shift, item[1][1] + shift))
        outer = new(Span, (item[-1][0] + shift, item[-1][1] + shift))
        if isinstance(item, Formula):
            items.append(new(Formula, (item[0], span, item[2], item[3], item[4], outer)))
        else:
            items.append(DeclarationText(item.path, span, item.text, item.macros, outer))
    return new(Paragraph, (start, items, paragraph[2], paragraph[3]))
