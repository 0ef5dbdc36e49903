"""HTML in which every plain string is escaped, so that a document's text stays text."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from riccilint.cli.terminal import printable


class Html(str):
    """Text that is markup already."""


Content: TypeAlias = "str | Iterable[Content] | None"


def element(name: str, /, *content: Content, **attributes: str | bool) -> Html:
    """`class_` is `class`, and `data_tex` is `data-tex`. False leaves an attribute out."""
    listed = "".join(
        f" {key.rstrip('_').replace('_', '-')}" + ("" if value is True else f'="{_escaped(value)}"')
        for key, value in attributes.items()
        if value is not False
    )
    return Html(f"<{name}{listed}>{rendered(content)}</{name}>")


def rendered(content: Content) -> str:
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return _escaped(content)
    return "".join(map(rendered, content or ()))


def _escaped(text: str) -> str:
    """In ASCII, which no shell or mail program on the way can decode wrongly."""
    return escape(printable(text, "\n")).encode("ascii", "xmlcharrefreplace").decode()
