r"""Finds terms of a sum that are linearly dependent, so that the sum has a shorter normal form.

A redundant term may be a slip of one index, and in an ansatz it counts one coupling twice. The
message gives the relation and the declarations that it comes from. Terms are counted from the
left, into brackets. The fix keeps the earliest terms as written and changes their coefficients.
For a term that is written twice, the first action swaps two of its indices instead.

An equation that follows from the declarations is a step of a derivation and gets no finding. Nor
do terms that differ only by a symbolic factor, as in `p g_{ab} + \Lambda g_{ab}`.

Under `integrate by parts`, the terms of an action are also compared up to a boundary term. The
reduced action is offered, and never written unattended.

## Example

```latex
% tensor: R_{abcd} riemann
\[ L = R_{abcd} R^{abcd} + R_{abcd} R^{acbd} \]
```

Instead:

```latex
% tensor: R_{abcd} riemann
\[ L = \frac{3}{2} R_{abcd} R^{abcd} \]
```
"""

from collections.abc import Iterator

from riccilint.findings import Finding
from riccilint.fixes.proposals import Proposal
from riccilint.fixes.relations import in_words
from riccilint.rules.related_terms import finding_of


def check(proposal: Proposal) -> Iterator[Finding]:
    for merge in proposal.unit.merges:
        if merge.parts:
            relation = in_words(merge, proposal.unit.summands, proposal.context)
            yield finding_of("dependent-terms", relation, merge, proposal)
