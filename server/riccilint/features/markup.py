"""Formatted text in which a document's own text can never act as markup."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_PUNCTUATION = re.compile(r"[\\`*_\[\]<>&#|~$!@]|(?<=\w):(?=/)|(?<=www)\.|^[-+=]")


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Listing:
    text: str
    language: str = "latex"


@dataclass(frozen=True)
class Divider:
    pass


Paragraph = tuple[str | Code, ...]
Block = Paragraph | Listing | Divider


def quoting(message: str) -> Paragraph:
    """A message as the rules write them, with the author's symbols between backticks."""
    pieces = message.split("`")
    return tuple(Code(piece) if odd % 2 else piece for odd, piece in enumerate(pieces) if piece)


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block_as_markdown, blocks))


def as_plain_text(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block_as_plain_text, blocks))


def _block_as_markdown(block: Block) -> str:
    if isinstance(block, Divider):
        return "---"
    if isinstance(block, Listing):
        fence = _fence(block.text, 3)
        return f"{fence}{block.language}\n{block.text}\n{fence}"
    return "".join(map(_piece_as_markdown, block))


def _piece_as_markdown(piece: str | Code) -> str:
    if isinstance(piece, str):
        return _PUNCTUATION.sub(r"\\\g<0>", _one_line(piece))
    text = _one_line(piece.text).strip() or " "
    fence = _fence(text, 1)
    return f"{fence} {text} {fence}" if "`" in text else f"{fence}{text}{fence}"


def _block_as_plain_text(block: Block) -> str:
    if isinstance(block, Divider):
        return ""
    if isinstance(block, Listing):
        return "\n".join(f"    {line}" for line in block.text.splitlines())
    return "".join(_one_line(piece if isinstance(piece, str) else piece.text) for piece in block)


def _fence(text: str, shortest: int) -> str:
    """More backticks than any run of them in the text, so that the text cannot close it."""
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])


def _one_line(text: str) -> str:
    return re.sub(r"\s+", " ", text)
