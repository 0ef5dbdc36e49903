"""Declarations that steer the checking, and state nothing of a tensor."""

import re
from typing import NamedTuple

from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.keywords import DIRECTIVES, unknown_word
from riccilint.findings import SEVERITIES, with_covered

_REFERENCE = re.compile(r"\\[A-Za-z]*ref\s*\{([^{}]*)\}")


class Directive(NamedTuple):
    """`rules` is empty where all are meant. `labels` are those after `verify using`."""

    word: str
    rules: frozenset[str] = frozenset()
    labels: tuple[str, ...] = ()


def parse_directive(text: str) -> Directive | None:
    """A reason may follow ` -- `."""
    word, *rest = re.split(r"[\s,]+", text.partition(" --")[0].strip())
    if word not in DIRECTIVES:
        return None
    if rest and word == "verify":
        return Directive(word, labels=_labels(text.partition(" --")[0].removeprefix(word)))
    if rest and word != "ignore":
        raise DeclarationError(f"`{word}` stands alone; a remark may follow ` -- `")
    for rule in rest:
        if rule not in SEVERITIES:
            raise unknown_word(rule, "a rule", SEVERITIES)
    return Directive(word, with_covered(rest))


def _labels(text: str) -> tuple[str, ...]:
    using = re.fullmatch(r"[\s:]*using\b[\s:]*(.*)", text, re.DOTALL)
    if using is None:
        raise DeclarationError(
            "`verify` stands alone or is followed by labels, as in `verify using eq:a, eq:b`; "
            "a remark may follow ` -- `"
        )
    listed = _REFERENCE.sub(r",\1,", using[1])
    labels = ["".join(each.split()) for each in re.split(r",|\sand\s", listed) if each.strip()]
    if not labels:
        raise DeclarationError("`verify using` needs labels, as in `verify using eq:a, eq:b`")
    return tuple(dict.fromkeys(labels))
