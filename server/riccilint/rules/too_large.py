r"""Says that a formula was not fully checked, and names the limit that was reached.

The rest of the document is checked as usual. Limits count work, not seconds, so the same formula
gets the same answer on every machine. Wherever rules are selected or ignored, this name covers
`not-verified` too.

## Example

```latex
% tensor: T_{abcdefghijkl} tensor
\[ X_{abcdefghijkl} = T_{(abcdefghijkl)} \]
```

Instead:

```latex
% tensor: T_{abcdefghijkl} tensor
% tensor: ignore too-large
\[ X_{abcdefghijkl} = T_{(abcdefghijkl)} \]
```
"""

from riccilint.findings import Finding
from riccilint.latex.tokens import Span

RULE = "too-large"


def exceeded(span: Span, limit: str) -> Finding:
    return Finding(RULE, span, f"not fully checked: {limit}")
