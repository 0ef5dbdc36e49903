"""The dimension of spacetime, from the range of its indices, its signature and volume elements."""

import re
from collections.abc import Iterator, Sequence

from riccilint.inference.paper import Paper
from riccilint.inference.proposers.signature import stated_signatures
from riccilint.inference.ranges import stated_ranges
from riccilint.inference.scopes import scope_after
from riccilint.inference.suggestions import Claim, Evidence, Suggestion, settled
from riccilint.semantics.customs import REAL_INDICES

# `d^3x` and `d^2x` are as often over a slice or a surface.
_VOLUME = re.compile(r"\\int .{0,40}?d\^(?P<size>[4-9]|1[01]|[dDnN])(?=[xkpql]|\\ell )")


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    scopes = [scope_after(earlier), *paper.scopes]
    if scopes[0].tensors and not any(scope.space.dimension for scope in scopes):
        yield from settled(_claims(paper))


def _claims(paper: Paper) -> Iterator[Claim]:
    for each in stated_ranges(paper):
        is_spacetime = each.letters[0] in REAL_INDICES and each.size not in ("1", "2", "3")
        if is_spacetime or (len(each.letters) > 1 and (each.first, each.size) == (0, "4")):
            yield Claim(f"dimension {each.size}", each.evidence)
    for declaration, evidence in stated_signatures(paper):
        yield Claim(f"dimension {len(declaration.split()[1])}", evidence)
    for place, match in paper.search_formulas(_VOLUME):
        evidence = Evidence(place, f"an integral over {match['size']} dimensions")
        yield Claim(f"dimension {match['size']}" if match["size"].isdigit() else "", evidence)
