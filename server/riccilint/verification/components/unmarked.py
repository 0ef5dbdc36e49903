"""The components that a formula states without a mark, each set against the line element."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import sympy
from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.findings import Fix
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.tokens import Span
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import exposed, is_numeric, lone_symbol, walk
from riccilint.verdicts import Background, Written
from riccilint.verification.components import customs, notes
from riccilint.verification.components.comparison import WITH_DEFINITIONS, Comparison, Step
from riccilint.verification.components.judging import OTHER_SIGNS, Inquiry
from riccilint.verification.components.mends import fixes_for, written
from riccilint.verification.components.metric import metric_of
from riccilint.verification.components.rivals import has_rival
from riccilint.verification.premises import is_exact
from tensorideals.budget import Budget, LimitError
from tensorideals.components import UndecidedError
from tensorideals.setting import Role


class Stated(NamedTuple):
    """One value for the component `name` of a `tensor`. One that `holds` is not zero.

    A wrong one has a `message`. It `is_sure` if one sign or number is to blame, and `is_telling`
    unless so plain a value may be that of any other metric. It holds under the `convention`.
    """

    name: str
    tensor: tuple[tuple[str, int], ...]
    span: Span
    holds: bool = False
    message: str = ""
    notes: tuple[str, ...] = ()
    fixes: tuple[Fix, ...] = ()
    is_sure: bool = False
    is_one_factor_off: bool = False
    is_telling: bool = False
    convention: str = ""
    is_convention_declared: bool = False


def stated_in(
    formula: Written, background: Background, declared: Scope, budget: Budget
) -> Iterator[Stated]:
    scope = notes.with_geometry(declared)
    with suppress(UnreadableError, LimitError, ReadLimitError):
        lexicon = metric_of(background.element, scope).lexicon
        statements = notes.statements_of(formula, scope, lexicon)
        if has_rival(formula, background, scope, budget) or any(
            _is_condition(it, scope) for it in statements
        ):
            return
        for at, statement in enumerate(statements):
            step = Step(formula._replace(statement=at), 0, 0, background, scope)
            yield from _in_chain(statement, step, scope is declared, budget)


def _is_condition(statement: typed.Statement, scope: Scope) -> bool:
    r"""As `r = 2M` or `\theta = \pi/2` is, beside a component."""
    coordinates = scope.coordinates.names if scope.coordinates else ()
    return any(it.head.name in coordinates for it in notes.definitions_in([statement]))


def _in_chain(
    statement: typed.Statement, step: Step, is_declared: bool, budget: Budget
) -> list[Stated]:
    """Each side is set against the first component. Only the first slip counts."""
    sides, scope = statement.sides, step.scope
    first = next((at for at, side in enumerate(sides) if notes.is_component(side, scope)), None)
    if first is None:
        return []
    tensor, found = _tensors(sides[first]), list[Stated]()
    is_equation = not all(map(lone_symbol, sides[:first]))
    for at in range(first + 1, len(sides)):
        if not is_exact(statement.relations[at - 1]):
            break
        inquiry = Inquiry(step._replace(left=first, right=at), budget)
        best = inquiry.best
        plain = Stated(written(sides[first], step.written.text), tensor, sides[at].span)
        is_value = not best.sides.is_of_metric(sides[at])
        is_block = bool(exposed(sides[first])) and _has_only_metric(sides[at], scope)
        is_kin = is_block or _tensors(sides[at]) == tensor
        if inquiry.holds:
            found += [plain._replace(holds=True)] * (is_value and bool(best.polynomials[1]))
        elif not best.differs or inquiry.doubt or not (is_value or is_kin):
            is_equation |= best.differs or bool(best.sides.symbols.foreign)
        elif not any(it.message for it in found):
            found.append(_wrong(plain, inquiry, is_value, is_declared))
    # The sides of a field equation are often divided by a common factor without a word.
    return [it for it in found if it.holds or not is_equation]


def _wrong(plain: Stated, inquiry: Inquiry, is_value: bool, is_declared: bool) -> Stated:
    mend, best = inquiry.mend, inquiry.best
    text, right = best.step.written.text, best.sums[1]
    value = inquiry.value(0)
    cause = mend.in_words(text) if mend else ""
    remark = inquiry.statement_of_value() or f"`{plain.name}` has another value"
    message = f"for the line element, {remark}"
    convention = ""
    if mend and mend.factor == -1 and not mend.term:
        signs = (notes.USUAL_GEOMETRY, *OTHER_SIGNS)
        convention = next(filter(inquiry.holds_under, signs), "")
    factor = None if mend else _factor(best)
    is_invariant = not any(index.fixed for index in best.sides.indices.written)
    is_plain = all(is_numeric(node) for term in right.terms for node in term.factors)
    return plain._replace(
        message=message + f": {cause}" * bool(cause),
        notes=(f"it holds with `{convention}`",) * bool(convention),
        fixes=fixes_for(best, mend, value if is_value else ""),
        is_sure=bool(mend) or (is_invariant and factor in best.metric.coordinates.symbols),
        is_one_factor_off=factor is not None,
        is_telling=not is_plain and WITH_DEFINITIONS not in best.choices.others,
        convention=convention,
        is_convention_declared=is_declared,
    )


def _factor(comparison: Comparison) -> Expr | None:
    """The one symbol or bracket that the value lacks, unless authors often set that to 1."""
    if not comparison.values or not all(comparison.values):
        return None
    left, right = comparison.values
    with suppress(UndecidedError):
        quotient = comparison.sides.chart.value(left / right, budget=comparison.budget)
        factors = sympy.Mul.make_args(quotient)
        base = factors[0].as_base_exp()[0]
        is_unit = str(base) in customs.UNITS or isinstance(base, sympy.sin)
        is_short = base.count_ops() <= right.count_ops()
        return base if len(factors) == 1 and is_short and not is_unit else None
    return None


def _has_only_metric(side: typed.Sum, scope: Scope) -> bool:
    tensors = [scope.tensor(*key) for key in _tensors(side) if key[1]]
    has_scalar = any(notes.is_geometric(it, scope) for it in _symbols(side) if not it.indices)
    return not has_scalar and all(it and it.role is not Role.PLAIN for it in tensors)


def _symbols(side: typed.Sum) -> list[typed.Symbol]:
    return [it for it in walk(side) if isinstance(it, typed.Symbol)]


def _tensors(side: typed.Sum) -> tuple[tuple[str, int], ...]:
    symbols = _symbols(side)
    indexed = [it for it in symbols if it.indices] or symbols
    return tuple(sorted({(it.name, len(it.indices)) for it in indexed}))
