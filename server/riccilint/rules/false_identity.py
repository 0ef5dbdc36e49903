r"""Finds an equation, or a step of a chain, that is marked `verify` and does not follow.

The message gives the remainder: the left side minus the right, in the equation's own terms. Where
one change would mend the step, that is offered. A step that can be neither proved nor refuted is
reported under `not-verified`.

## Example

```latex
% tensor: preset gr
% tensor: verify
\[ \nabla^a R_{ab} = \nabla_b R \]
```

Instead:

```latex
% tensor: preset gr
% tensor: verify
\[ \nabla^a R_{ab} = \frac{1}{2} \nabla_b R \]
```
"""

from riccilint.findings import Finding, Label
from riccilint.rules import not_verified
from riccilint.verdicts import Outcome, Verdict

RULE = "false-identity"


def finding_of(verdict: Verdict) -> Finding:
    return Finding(
        RULE if verdict.outcome is Outcome.FALSE else not_verified.RULE,
        verdict.span,
        verdict.message,
        (Label(verdict.left, "left side"),) if verdict.left else (),
        verdict.origins,
        verdict.notes,
        verdict.fixes,
    )
