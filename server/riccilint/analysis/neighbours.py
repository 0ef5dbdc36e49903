"""Whether a display is only a part of a formula that runs over several."""

import re
from collections.abc import Sequence
from itertools import pairwise

from riccilint.latex.project import Formula

_SPACE = (
    r"(?:\s|&|\{\}|~|%[^\n]*|\\[,;:! \\]"
    r"|\\(?:q?quad|nonumber|notag|noindent|displaystyle)\b|\\(?:label|[hv]space\*?)\{[^{}]*\})*+"
)
_JOINT = r"(?:[-+=*/]|\\(?:pm|mp|times|cdot|otimes|wedge|equiv|approx|simeq)(?![A-Za-z]))"
_OPENS_WITH_JOINT = re.compile(rf"{_SPACE}(?:\\left\.{_SPACE})?{_JOINT}")
_ENDS_IN_JOINT = re.compile(rf"(?<![_^]){_JOINT}{_SPACE}(?:\\right\.{_SPACE})?$")
_OPENS_WITH_RELATION = re.compile(rf"{_SPACE}(?:=|\\equiv|\\approx|\\overset|\\stackrel)")
_LONGEST_INTERRUPTION = 400
_BLANK = re.compile(_SPACE)
_LAST_CHARACTERS = 200


def continued(formulas: Sequence[Formula], text: str) -> set[int]:
    """The starts of the formulas that a neighbour carries on, or that carry one on."""
    pairs = (pair for pair in pairwise(formulas) if _is_continued(*pair, text))
    return {formula.span.start for pair in pairs for formula in pair}


def carries_on(first: Formula, second: Formula, text: str) -> bool:
    """A display that opens with a relation does so even after some words."""
    is_near = 0 <= second.outer.start - first.outer.end < _LONGEST_INTERRUPTION
    is_next_step = is_near and _OPENS_WITH_RELATION.match(second.text) is not None
    has_room = second.span.start - first.span.end > 2
    return has_room and (is_next_step or _is_continued(first, second, text))


def _is_continued(first: Formula, second: Formula, text: str) -> bool:
    if not _BLANK.fullmatch(text, first.outer.end, max(first.outer.end, second.outer.start)):
        return False
    opens = _OPENS_WITH_JOINT.match(second.text)
    # An equation of its own may well start with a minus sign.
    is_equation = opens and opens[0].endswith("-") and "=" in second.text
    return bool(
        (opens and not is_equation) or _ENDS_IN_JOINT.search(first.text[-_LAST_CHARACTERS:])
    )
