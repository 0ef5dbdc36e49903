"""The words and the edits of a verdict, in the author's symbols."""

import re
from collections.abc import Sequence
from fractions import Fraction

from riccilint.findings import Fix
from riccilint.fixes.coefficients import rescale
from riccilint.fixes.mending import MAX_MENDS_OFFERED
from riccilint.fixes.relations import dimension_legend, quoted, shortened, written
from riccilint.fixes.scalars import ScalarWriter, UnwritableError
from riccilint.fixes.sums import resign
from riccilint.latex.tokens import Span
from riccilint.lowering.exact.integrals import integrands
from riccilint.lowering.exact.model import Model
from riccilint.proof.context import Context, context_of
from riccilint.semantics import typed
from riccilint.snapshot import Snapshot
from riccilint.verification.attempt import Attempt
from riccilint.verification.near_misses import NearMiss
from tensorideals.budget import Budget
from tensorideals.calculus.densities import DETERMINANT, single, with_values
from tensorideals.expressions import Factor, Polynomial
from tensorideals.geometry.survey import METRIC_PREFIX, survey_of
from tensorideals.polynomials import scale
from tensorideals.scalars import Composite, symbols_of
from tensorideals.setting import Role

_NOWHERE = Span(0, 0)
_TOTAL_DERIVATIVE = re.compile(r"(\\frac\{[dD]\}\{[^{}]*\})(?:\{\})?_\{[^{}]*\}")


def remainder_in_words(remainder: Polynomial, attempt: Attempt) -> str:
    """Empty if the author has no notation for a part of it."""
    text = in_latex(remainder, attempt)
    return text and f"`{shortened(text)}`{dimension_legend(remainder, _context(attempt))}"


def in_latex(remainder: Polynomial, attempt: Attempt) -> str:
    model = attempt.model
    remainder = with_values(remainder, lambda factor: _as_written(factor, model))
    for name in {name for term in remainder for name in symbols_of(term.coefficient)}:
        model.nodes.setdefault(name, typed.Opaque(_spelling(name, attempt), _NOWHERE))
    context = _context(attempt)
    parts = integrands(remainder) if model.measures else {"": remainder}
    text = " + ".join(_under(name, written(it, context), model) for name, it in parts.items() if it)
    text = _TOTAL_DERIVATIVE.sub(r"\1", text)
    return "" if "#" in text else text


def _under(integral: str, text: str, model: Model) -> str:
    return f"{getattr(model.nodes[integral], 'key', '')} ({text})" if integral else text


def mend_in_words(miss: NearMiss, attempt: Attempt) -> str:
    """Completes "it holds if ..."."""
    subject = _subject(miss, attempt)
    if miss.factor == -1:
        return f"{subject} has a {'minus' if miss.term.sign > 0 else 'plus'} sign"
    return f"{subject} is multiplied by {miss.factor}"


def mend_fixes(misses: Sequence[NearMiss], attempt: Attempt) -> tuple[Fix, ...]:
    """None is safe: only the author knows which term is wrong."""
    snapshot = Snapshot(attempt.problem.reading, attempt.problem.scope)
    context = context_of(snapshot, Budget())
    fixes = []
    for miss in [it for it in misses if not it.term.frozen][:MAX_MENDS_OFFERED]:
        assert isinstance(miss.factor, Fraction)
        try:
            sign, edits = rescale(miss.term, miss.factor, context, ScalarWriter(context))
            edits = resign(miss.term, sign, miss.is_first, snapshot.text) + edits
        except UnwritableError:
            continue
        subject = _subject(miss, attempt)
        title = (
            f"Change the sign of {subject}"
            if miss.factor == -1
            else f"Multiply {subject} by {miss.factor}"
        )
        fixes.append(Fix(title, tuple(sorted(edits, key=lambda edit: edit.span))))
    return tuple(fixes)


def _subject(miss: NearMiss, attempt: Attempt) -> str:
    side = "right" if miss.is_on_the_right else "left"
    return f"`{quoted(miss.term.span, _context(attempt))}` on the {side}"


def _context(attempt: Attempt) -> Context:
    problem = attempt.problem
    snapshot = Snapshot(problem.reading, problem.scope)
    return Context(snapshot, problem.goal.usage, problem.space, attempt.lowering)


def _as_written(factor: Factor, model: Model) -> Polynomial | None:
    if model.expansion and (renamed := model.expansion.as_background(factor)) != factor:
        return single(renamed)
    tensor = model.setting.tensor(factor.name, len(factor.indices))
    if factor.name.startswith("#contraction") and tensor and tensor.definition:
        return None if factor.derivatives else tensor.definition.value
    if factor.name.startswith(METRIC_PREFIX):
        deltas = (it.name for it in model.setting.tensors if it.role is Role.KRONECKER)
        return single(factor._replace(name=next(deltas, factor.name)))
    field = model.variations.get(factor.name)
    if field is None or not factor.indices or not any(it.up for it in factor.indices):
        return None
    metric = survey_of(model.setting).metric(factor.indices[0].family)
    if metric.constant or metric.name not in model.variations.values():
        return None
    return _raised_variation(factor, field == metric.name, metric.name)


def _raised_variation(factor: Factor, is_of_metric: bool, metric: str) -> Polynomial:
    r"""To an author, `\delta g^{ab}` is no raised `\delta g_{ab}`, but varies the inverse."""
    if is_of_metric and all(index.up for index in factor.indices):
        return scale(single(factor), -1)
    lower = [
        it._replace(name=f"#low{at}", up=False) if it.up else it
        for at, it in enumerate(factor.indices)
    ]
    pairs = zip(factor.indices, lower, strict=True)
    metrics = (Factor(metric, (it, low._replace(up=True))) for it, low in pairs if it.up)
    return single(*metrics, factor._replace(indices=tuple(lower)))


def _spelling(name: str, attempt: Attempt) -> str:
    if isinstance(name, Composite):
        from riccilint.lowering.exact.printing import as_latex

        return as_latex(name, lambda each: _spelling(each, attempt))
    tensor = attempt.model.setting.tensor(name, 0)
    if name.startswith("#contraction") and tensor and tensor.definition:
        return f"({written(tensor.definition.value, _context(attempt))})"
    if name.startswith(DETERMINANT) and attempt.model.expansion:
        return attempt.model.expansion.background
    return name.removeprefix(DETERMINANT)
