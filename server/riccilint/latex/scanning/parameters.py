r"""The three ways to state a macro's parameters: those of `\newcommand`, `\def` and xparse."""

from riccilint.latex.calls import MismatchError
from riccilint.latex.lexer import split_body
from riccilint.latex.macros import ARGUMENT, STAR, Parameter, Takes
from riccilint.latex.scanning.cursor import Cursor

Parameters = tuple[Parameter, ...]

_BRACKETS = {"o": ("[", "]"), "g": ("{", "}")}


def counted_parameters(cursor: Cursor) -> Parameters:
    """Reads `[2][default]`."""
    count = (cursor.option() or "0").strip()
    if count not in tuple("0123456789"):
        raise MismatchError
    default = cursor.option()
    if default is None:
        return (ARGUMENT,) * int(count)
    return (Parameter(Takes.OPTIONAL, ("[", "]"), default), *(ARGUMENT,) * (int(count) - 1))


def delimited_parameters(text: str) -> Parameters | None:
    r"""From the parameter text of a `\def`; None if it turns on a space or a brace."""
    runs: list[list[str]] = [[]]
    for word in split_body(text):
        if word == "#":
            return None
        if word == f"#{len(runs)}":
            runs.append([])
        else:
            runs[-1].append(word)
    for number, run in enumerate(runs[1:], 1):
        if not run and text.partition(f"#{number}")[2][:1].isspace():
            return None
    prefix = [Parameter(Takes.LITERAL, tuple(runs[0]))] if runs[0] else []
    return (*prefix, *(Parameter(Takes.UNTIL, tuple(run)) if run else ARGUMENT for run in runs[1:]))


def specified_parameters(specification: str, end: str = "") -> Parameters | None:
    """From an xparse specification such as `s O{1} m`. A body argument reaches up to `end`."""
    cursor = Cursor(specification)
    parameters: list[Parameter] = []
    try:
        while cursor.peek():
            parameters += _specified(cursor.token(), cursor, end)
    except MismatchError:
        return None
    return tuple(parameters)


def _specified(letter: str, cursor: Cursor, end: str) -> list[Parameter]:
    if letter in "+!":
        return []
    if letter == "m":
        return [ARGUMENT]
    if letter == "s":
        return [STAR]
    if letter == "t":
        return [Parameter(Takes.FLAG, (cursor.token(),))]
    if letter == "b" and end:
        return [Parameter(Takes.UNTIL, (end,))]
    if letter == "u" and (delimiters := split_body(cursor.word())):
        return [Parameter(Takes.UNTIL, delimiters)]
    if letter == "e":
        return [Parameter(Takes.SCRIPT, (word,)) for word in split_body(cursor.word())]
    if letter in "oOgGdDrR":
        pair = _BRACKETS.get(letter.lower()) or (cursor.token(), cursor.token())
        return [Parameter(Takes.OPTIONAL, pair, cursor.word() if letter.isupper() else None)]
    raise MismatchError
