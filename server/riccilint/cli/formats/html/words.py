"""The words within a formula."""

from collections.abc import Callable
from unicodedata import normalize

from riccilint.cli.formats.html import commands
from riccilint.cli.formats.html.atoms import Atom, Mark, filled, joined
from riccilint.cli.formats.html.marking import Cursor
from riccilint.cli.terminal import printable
from riccilint.latex.syntax.vocabulary import INVISIBLE

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "%$#&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
)
_MATHS = {"$": "$", r"\(": r"\)"}
_ACCENTS = dict(zip("`'^~\"", "\u0300\u0301\u0302\u0303\u0308", strict=True))
_UNSEEN = INVISIBLE | commands.TEXT_FONTS.keys() | commands.SWITCHES.keys()


def as_text(text: str, font: str = r"\text") -> str:
    return f"{font}{{{printable(text).translate(_ESCAPES)}}}"


def in_text_mode(
    cursor: Cursor, font: str, read_maths: Callable[[], list[Atom]], unknown: dict[str, None]
) -> Atom:
    r"""The argument of `\text` or its kin. Commands that are not known are added to `unknown`."""
    atoms: list[Atom] = []
    letters: list[tuple[str, Mark]] = []

    def end_words() -> None:
        if letters:
            mark = next((mark for _, mark in letters if mark is not Mark.NONE), Mark.NONE)
            atoms.append(Atom(as_text("".join(text for text, _ in letters), font), mark))
        letters.clear()

    depth = 0
    while True:
        space = " " * (depth > 0 and cursor.follows_space())
        word = cursor.next()
        depth += (word == "{") - (word == "}")
        letters += [(space, Mark.NONE)] if space else []
        if word in _MATHS:
            end_words()
            atoms += read_maths()
            cursor.expect(_MATHS[word])
        elif word in commands.SYMBOLS and word[1:].isalpha():
            end_words()
            atoms.append(Atom(word, cursor.mark))
        elif word not in ("{", "}") and word not in _UNSEEN:
            letters.append((_spelled(word, cursor, unknown), cursor.mark))
        if depth <= 0:
            end_words()
            return filled("{#1}", joined(atoms))


def _spelled(word: str, cursor: Cursor, unknown: dict[str, None]) -> str:
    if word in commands.SPACES:
        return " "
    if word in commands.REFERENCES:
        cursor.skip_option()
        return f"({cursor.argument_as_text()})"
    if word[0] != "\\":
        return word
    if word[1:] in _ACCENTS and cursor.peek() != "}":
        return normalize("NFC", (cursor.argument_as_text()[-1:] or " ") + _ACCENTS[word[1:]])[:1]
    if not word[1:].isalpha():
        return word[1:]
    for _ in range(commands.LEFT_OUT.get(word, 0)):
        cursor.argument_as_text()
    if word in commands.LEFT_OUT:
        return ""
    unknown[word] = None
    return word
