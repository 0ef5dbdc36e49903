r"""Finds an equation that would be an identity with one sign, coefficient or index order changed.

The terms of such an equation are dependent as written, so it says nothing that its author can
have meant. Field equations, definitions and conditions have independent terms and never fire this
rule. The mend is offered, and never applied unattended.

## Example

```latex
% tensor: R_{abcd} riemann
\[ R_{abcd} + R_{acdb} - R_{adbc} = 0 \]
```

Instead:

```latex
% tensor: R_{abcd} riemann
\[ R_{abcd} + R_{acdb} + R_{adbc} = 0 \]
```
"""

from collections.abc import Iterator
from dataclasses import replace

from riccilint.findings import Finding, Fix
from riccilint.fixes.mending import MAX_MENDS_OFFERED, mend_fixes, mend_in_words
from riccilint.fixes.proposals import propose
from riccilint.lowering.usage import usage_of
from riccilint.proof.context import Context
from riccilint.proof.justification import justification_of_step
from riccilint.proof.mends import depends_on_order
from riccilint.proof.statements import Step
from riccilint.proof.study import Study


def check(study: Study) -> Iterator[Finding]:
    context = study.context
    has_named_weights = False
    for step, mends in study.near_misses:
        first, *others = (mend_in_words(mend, step, context) for mend in mends[:MAX_MENDS_OFFERED])
        weights = _other_weights(step, context)
        # If the author's index brackets have another weight, one warning says so for all rows.
        may_be_weight = bool(weights) and mends[0].factor not in (1, -1)
        is_repeated = may_be_weight and has_named_weights
        has_named_weights |= may_be_weight
        yield Finding(
            "near-identity",
            mends[0].place.term.span,
            f"this is not an identity as written; it holds if {first}",
            notes=tuple(f"it also holds if {other}" for other in others),
            fixes=(*mend_fixes(mends, step, context), *_normal_forms(step, study)),
            rests_on=justification_of_step(step, context),
            is_tentative=is_repeated or depends_on_order(step, context.lowering),
            declarations=weights,
        )


def _normal_forms(step: Step, study: Study) -> Iterator[Fix]:
    """The equation may also be meant as it stands, with a side that could be shorter."""
    for unit in (unit for each in study.statements for unit in each.units):
        if unit.merges and any(unit.total is side for side in step.sides):
            doubted = replace(unit, doubt="the equation is nearly an identity")
            yield from propose(doubted, study.context_of(unit), has_index_error=False).fixes


def _other_weights(step: Step, context: Context) -> tuple[str, ...]:
    is_weighted = context.snapshot.scope.notation.weights_brackets
    return ("brackets unweighted",) if is_weighted and usage_of(step.sides).brackets else ()
