"""Conditionals outside formulas: which of them can be decided without running TeX."""

import re

from riccilint.latex.macros import Kind
from riccilint.latex.scanning.cursor import Cursor
from riccilint.latex.scanning.scopes import Scopes

# Tests that take their branches as arguments, and how many arguments come before those.
_TESTS = {
    1: """ifthenelse @ifundefined IfFileExists @ifpackageloaded @ifclassloaded ifbool iftoggle ifdef
        ifundef ifcsdef ifcsundef ifdefempty ifboolexpr IfPackageLoadedTF IfClassLoadedTF
        DeclareOption""",
    2: "ifdefstring ifstrequal ifnumequal IfStrEq @ifpackagelater @ifpackagewith",
}
BRANCHING_COMMANDS = {
    f"\\{name}": count for count, names in _TESTS.items() for name in names.split()
}
# Their argument is run later, outside any group.
HOOKS = frozenset((r"\AtBeginDocument", r"\AtEndPreamble", r"\AtEndOfPackage", r"\AtEndOfClass"))

_CONSTANTS = {r"\iftrue": True, r"\iffalse": False, r"\ifmmode": False}
_COMPARISON = re.compile(r"\s*(\d{1,9})\s*([<=>])\s*(\d{1,9})(?!\d)")
_CHARACTERS = re.compile(r"\s*([01])(?:([01])|\s)")
_DEFINED = re.compile(r"\s*(\\[A-Za-z@]+)")
_UNDEFINED = re.compile(r"\s*(?:(\\[A-Za-z@]+)\s*\\@?undefined|\\@?undefined\s*(\\[A-Za-z@]+))\b")


def decide(name: str, cursor: Cursor, scopes: Scopes) -> bool | None:
    r"""The truth of the conditional just read, or None.

    A switch made by `\newif` is there to be flipped, so it is never decided: a rewrite must hold
    for both of its settings.
    """
    text, position = cursor.text, cursor.position
    macro = scopes.get(name)
    if macro is not None and macro.kind is Kind.ALIAS:
        return None
    holds = _CONSTANTS.get(name)
    if name == r"\ifnum" and (match := _COMPARISON.match(text, position)):
        left, right = int(match[1]), int(match[3])
        holds = {"<": left < right, "=": left == right, ">": left > right}[match[2]]
    elif name == r"\if" and (match := _CHARACTERS.match(text, position)):
        holds = match[1] == match[2]
    elif name == r"\ifdefined" and (match := _DEFINED.match(text, position)):
        cursor.position = match.end()
        holds = True if scopes.get(match[1]) else None
    elif name == r"\ifx" and (match := _UNDEFINED.match(text, position)):
        cursor.position = match.end()
        holds = False if scopes.get(match[1] or match[2]) else None
    if holds is not None and text.endswith(r"\unless", 0, position - len(name)):
        return not holds
    return holds
