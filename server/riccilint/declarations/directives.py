"""Declarations that steer the checking, and state nothing of a tensor."""

import re
from typing import NamedTuple

from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.keywords import DIRECTIVES, unknown_word
from riccilint.findings import SEVERITIES, with_covered


class Directive(NamedTuple):
    """`rules` is empty where all are meant."""

    word: str
    rules: frozenset[str] = frozenset()


def parse_directive(text: str) -> Directive | None:
    """A reason may follow ` -- `."""
    word, *rest = re.split(r"[\s,]+", text.partition(" --")[0].strip())
    if word not in DIRECTIVES:
        return None
    if rest and word != "ignore":
        raise DeclarationError(f"`{word}` stands alone; a remark may follow ` -- `")
    for rule in rest:
        if rule not in SEVERITIES:
            raise unknown_word(rule, "a rule", SEVERITIES)
    return Directive(word, with_covered(rest))
