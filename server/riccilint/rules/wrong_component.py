r"""Finds a component or an invariant that is one sign or factor away from its line element's.

It needs the declarations `coordinates` and `line element`, and no mark. The quick fix is the right
value, and is never applied unattended. Field equations, conditions on free functions and whatever
follows another, unmarked metric are left alone. Where all the curvature has the other sign, one
hint names the convention.

## Example

```latex
% tensor: coordinates \theta \phi
% tensor: line element
\[ ds^2 = a^2 (d\theta^2 + \sin^2\theta \, d\phi^2) \]
\[ \Gamma^\theta_{\phi\phi} = \sin\theta \cos\theta \]
```

Instead:

```latex
% tensor: coordinates \theta \phi
% tensor: line element
\[ ds^2 = a^2 (d\theta^2 + \sin^2\theta \, d\phi^2) \]
\[ \Gamma^\theta_{\phi\phi} = -\sin\theta \cos\theta \]
```
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from riccilint.findings import Finding

if TYPE_CHECKING:
    from riccilint.verification.components.unmarked import Stated

RULE = "wrong-component"
_WITNESSES = 2


def check(
    stated: Sequence["Stated"], near: Sequence["Stated"], far: Sequence["Stated"], number: int
) -> Iterator[Finding]:
    """The components of one formula, of its passage, and of all the metrics in its file."""
    is_vouched_for = sum(it.holds for it in stated) >= _WITNESSES
    for each in (it for it in stated if it.message):
        finding = Finding(
            RULE, each.span, each.message, notes=each.notes, fixes=each.fixes, rests_on=(number,)
        )
        if each.convention and not any(it.holds for it in near if it.tensor == each.tensor):
            finding = replace(finding, declarations=(each.convention,))
            alike = {it.name for it in far if it.convention}
            if len(alike) > 1 or not each.is_convention_declared:
                is_first = each is next(it for it in near if it.convention)
                yield from [replace(finding, is_tentative=True)] * is_first
                continue
        is_sure = each.is_sure or (each.is_one_factor_off and is_vouched_for)
        if is_sure and (each.is_telling or any(it.holds for it in near)):
            yield finding
        elif is_sure or each.is_one_factor_off or is_vouched_for:
            yield replace(finding, is_tentative=True)
