"""Conditionals within formulas and macro bodies. One that cannot be decided is unknown."""

import re

from riccilint.latex.calls import (
    NO_VALUE,
    TRUE,
    Call,
    Handler,
    MismatchError,
    Tokens,
    text_of,
)
from riccilint.latex.macros import Kind, Macro

_KNOWN_IN_MATHS = {r"\iftrue": True, r"\iffalse": False, r"\ifmmode": True}
# The usual tests for an empty argument put it between two equal tokens.
_SENTINELS = frozenset((r"\relax", "&", "\\\\", r"\empty", r"\@empty", "!", "$"))
_EMPTINESS = re.compile(r"\\equal\{(.*)\}\{\}|\\equal\{\}\{(.*)\}|\\isempty\{(.*)\}")


def is_conditional(name: str, macro: Macro | None, following: str) -> bool:
    r"""Whether `name` pairs with a `\fi`. Tests such as `\ifthenelse` take groups instead."""
    if macro is not None:
        return macro.kind is Kind.SWITCH or (
            macro.kind is Kind.ALIAS and is_conditional(macro.body, None, "")
        )
    if name in _KNOWN_IN_MATHS:
        return True
    return name.startswith(r"\if") and name != r"\iff" and following != "{"


def choose_branch(name: str, call: Call) -> Tokens | None:
    r"""Read up to the `\fi`, and give the branch that holds, if that is known."""
    holds = _KNOWN_IN_MATHS.get(name)
    if name in (r"\if", r"\ifx") and call.peek() in _SENTINELS:
        holds = _is_empty(call)
    branches: list[Tokens] = []
    start, depth = call.position, 0
    while depth >= 0:
        word = call.next().text
        depth += is_conditional(word, call.macros.get(word), call.peek()) - (word == r"\fi")
        if depth < 0 or (word == r"\else" and not depth):
            branches.append(call.stack[start - 1 : call.position : -1])
            start = call.position
    if holds is None:
        return None
    return branches[0] if holds else [token for branch in branches[1:] for token in branch]


def _is_empty(call: Call) -> bool | None:
    start = call.position
    try:
        tested = text_of(call.until([call.next().text]))
    except MismatchError:
        call.position = start
        return None
    if r"\else" in tested or r"\fi" in tested:
        call.position = start
        return None
    return tested in ("", r"\detokenize{}")


def _argument_test(value: str, negated: bool, branches: str) -> Handler:
    """Tests whether an argument is `value`; `branches` is "T", "F" or "TF"."""

    def handle(call: Call) -> Tokens:
        holds = (text_of(call.argument()) == value) != negated
        choices = {letter: call.argument() for letter in branches}
        return choices.get("T" if holds else "F", ())

    return handle


def _if_then_else(call: Call) -> Tokens:
    test, then, otherwise = call.group(), call.argument(), call.argument()
    match = _EMPTINESS.fullmatch(text_of(test))
    if match is None:
        raise MismatchError
    return otherwise if any(match.groups()) else then


HANDLERS: dict[str, Handler] = {
    r"\ifthenelse": _if_then_else,
    r"\ifblank": _argument_test("", False, "TF"),
    r"\ifstrempty": _argument_test("", False, "TF"),
    **{
        f"\\{name}{branches}": _argument_test(value, negated, branches)
        for name, value, negated in (
            ("IfBoolean", TRUE, False),
            ("IfNoValue", NO_VALUE, False),
            ("IfValue", NO_VALUE, True),
            ("IfBlank", "", False),
        )
        for branches in ("T", "F", "TF")
    },
}
