r"""Finds a declaration that is malformed, is not supported, or would make a tensor vanish.

Such a declaration has no effect, so the checks that it was meant to switch on are missing. The
message gives the cause, and a suggestion where a known word is near.

## Example

```latex
% tensor: F_{ab} antisymetric
```

Instead:

```latex
% tensor: F_{ab} antisymmetric
```
"""

from riccilint.declarations.facts import DeclarationError
from riccilint.findings import Edit, Finding, Fix
from riccilint.latex.tokens import Span

RULE = "bad-declaration"


def report(error: DeclarationError, span: Span, source: str) -> Finding:
    """`source` is the text at `span`."""
    fixes: tuple[Fix, ...] = ()
    if error.mend and source.count(error.mend[0]) == 1:
        old, new = error.mend
        start = span.start + source.index(old)
        title = f"Change {old.strip()} to {new.strip()}"
        fixes = (Fix(title, (Edit(Span(start, start + len(old)), new),)),)
    return Finding(RULE, span, str(error), fixes=fixes)
