r"""Finds where a paper says what its indices run over, as in `\mu, \nu = 0, \dots, 3`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from riccilint.inference.paper import Paper
from riccilint.inference.suggestions import Evidence

_LETTER = r"(?:\\(?![lc]?dots)[a-z]+ |[A-Za-z])"
_DOTS = r"(?:\\[lc]?dots[bc]? |\.{2,4})"
_RANGE = re.compile(
    rf"(?:^|(?<=[(;,]))(?P<letters>{_LETTER}(?:,{_LETTER}){{0,8}})(?:,?{_DOTS})?(?:=|\\in )"
    rf"(?:\\\{{|\()?(?P<first>[01])(?P<between>(?:,\d){{0,9}})(?P<dots>,?{_DOTS},?|,)"
    rf"(?P<last>\d\d?|[dDnN](?:-1)?)(?=$|\\\}}|[);]|[.,]$)"
)


class Range(NamedTuple):
    """`size` is a number, or a letter with an offset as `dimension` takes it."""

    letters: tuple[str, ...]
    first: int
    size: str
    evidence: Evidence


def stated_ranges(paper: Paper) -> Iterator[Range]:
    for place, match in paper.search_formulas(_RANGE):
        first, last = int(match["first"]), match["last"]
        if match["dots"] == "," and last != str(first + 1 + len(match["between"]) // 2):
            continue
        letters = tuple(letter.strip() for letter in match["letters"].split(","))
        verb = "run" if len(letters) > 1 else "runs"
        words = f"{', '.join(letters)} {verb} from {first} to {last}"
        yield Range(letters, first, _size(first, last), Evidence(place, words))


def _size(first: int, last: str) -> str:
    if last.isdigit():
        return str(int(last) + 1 - first)
    offset = 1 - first - last.endswith("-1")
    return f"{last[0]}{offset:+}" if offset else last[0]
