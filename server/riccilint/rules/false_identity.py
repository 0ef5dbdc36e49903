r"""Finds an equation, or a step of a chain, that is marked `verify` and does not follow.

The message gives the remainder: the left side minus the right, in normal form. Where one change
would mend the step, that is offered. A step that holds something which cannot be read, such as an
integral or an unknown macro, is reported under `not-verified`.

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

from collections.abc import Iterator, Sequence

from riccilint.findings import Finding, Label
from riccilint.fixes.mending import mend_fixes, mend_in_words
from riccilint.fixes.relations import shortened, written
from riccilint.fixes.scalars import DIMENSION
from riccilint.proof.context import Context
from riccilint.proof.decidability import doubt_about
from riccilint.proof.justification import justification_of_step
from riccilint.proof.mends import Mend
from riccilint.proof.remainders import remainder_of
from riccilint.proof.statements import Step
from riccilint.proof.study import Study
from riccilint.proof.summands import usage_of_summands
from riccilint.rules.not_verified import unverified
from tensorideals.scalars import symbols_of


def check(study: Study) -> Iterator[Finding]:
    context = study.context
    mends = dict(study.near_misses)
    marked = [each for each in study.statements if context.snapshot.must_verify(each.statement)]
    steps = [step for each in marked for step in each.steps]
    # A side condition such as `n = 3` is not what the mark means.
    for step in [step for step in steps if _has_tensors(step)] or steps:
        if step.holds:
            continue
        if step not in mends and (doubt := doubt_about(step, context)):
            yield unverified(step.sides[1].span, doubt)
        else:
            yield _finding(step, mends.get(step, ()), context)


def _has_tensors(step: Step) -> bool:
    return any(
        step.summands[at].has_tensor or not step.summands[at].value for at, _ in step.members
    )


def _finding(step: Step, mends: Sequence[Mend], context: Context) -> Finding:
    remainder = remainder_of(step, context)
    subject = "this equation" if len(step.statement.sides) == 2 else f"step {step.side + 1}"
    message = f"{subject} does not follow"
    if text := written(remainder, context):
        message += f": left minus right is `{shortened(text)}`"
    notes = [f"it holds if {mend_in_words(mend, step, context)}" for mend in mends[:1]]
    if any(DIMENSION in symbols_of(term.coefficient) for term in remainder):
        notes.append("the remainder depends on the dimension, and none is declared")
    if names := _undeclared(step, context):
        notes.append(f"nothing is declared of {', '.join(f'`{name}`' for name in names)}")
    return Finding(
        "false-identity",
        step.sides[1].span,
        message,
        (Label(step.sides[0].span, "left side"),),
        notes=tuple(notes),
        fixes=mend_fixes(mends, step, context),
        rests_on=justification_of_step(step, context),
    )


def _undeclared(step: Step, context: Context) -> list[str]:
    scope = context.snapshot.scope
    usage = usage_of_summands(step.summands[at] for at in step.remainder)
    names = {name for name, rank in usage.tensors if rank and not scope.tensor(name, rank)}
    return sorted(names if scope.operators else names | usage.operators)
