"""The signature, from a row of signs or from the diagonal of the flat metric."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from riccilint.inference.paper import Paper
from riccilint.inference.scopes import scope_after, scope_of
from riccilint.inference.suggestions import Claim, Evidence, Place, Suggestion, settled

_DIAGONAL = re.compile(r"(?:diag|\\diag )[([]?((?:[-+]?1,|[-+],){3,10}(?:[-+]?1|[-+]))(?![\d,/^])")
_WORD = re.compile(r"signatur|metri[ck]|métri", re.IGNORECASE)
_SPACING = r"(?:[\s,{}$~]|\\[,;:! ]){0,8}"
_SIGNS = re.compile(rf"[($\[{{]{_SPACING}((?:[-+−]{_SPACING}){{4,11}})(?:\\right|\\)?[)$\]}}]")
_REACH = 120


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    if not scope_after(earlier).tensors or any(it.space.signature for it in paper.scopes):
        return
    for suggestion in settled(stated_signatures(paper)):
        count = len(suggestion.declaration.split()[1])
        others = (
            it.evidence
            for it in earlier
            if scope_of([it.declaration]).space.dimension not in (None, count)
        )
        yield replace(suggestion, doubt=suggestion.doubt or next(others, None))


def stated_signatures(paper: Paper) -> Iterator[Claim]:
    rows = [
        (place, "".join("-" if "-" in entry else "+" for entry in match[1].split(",")))
        for place, match in paper.search_formulas(_DIAGONAL)
    ]
    for path, text in paper.texts.items():
        for match in _SIGNS.finditer(text):
            if _WORD.search(text, max(0, match.start() - _REACH), match.end() + _REACH):
                signs = re.sub(r"[^-+]", "", match[1].replace("−", "-"))
                rows.append((Place(path, match.start()), signs))
    for place, signs in rows:
        # Other rows are the diagonals of other matrices.
        if 1 in (signs.count("-"), signs.count("+")) and signs[1] == signs[2]:
            yield Claim(f"signature {signs}", Evidence(place, f"the metric has the signs {signs}"))
