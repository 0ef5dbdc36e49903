"""Which declarations a relation rests on, found by doing without each in turn."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from riccilint.declarations.facts import (
    Fact,
    FamilyFact,
    OperatorFact,
    PartsFact,
    SpaceFact,
    TensorFact,
    VariationFact,
)
from riccilint.declarations.scope import Scope, Stated
from riccilint.declarations.settings import vocabulary_of
from riccilint.lowering.usage import usage_of
from riccilint.proof.context import Context
from riccilint.proof.statements import Step
from riccilint.proof.summands import Summand
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import VARIATION, ByField, Integral, Sum, Variation
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import scale
from tensorideals.relations import is_zero
from tensorideals.setting import OperatorKind, Role

_STEPS_PER_TRIAL = 100_000
_MAX_TRIALS = 8
_CACHED_SCOPES = 256


def justification_of(
    zero: Polynomial,
    summands: Iterable[Summand],
    dimensional: bool,
    context: Context,
    thorough: bool,
) -> tuple[int, ...]:
    """Unless `thorough`, all that speak of the relation's tensors are named."""
    scope = context.snapshot.scope
    candidates = speaking_of(
        [Sum((it.whole,), it.whole.span) for it in summands], scope, dimensional
    )
    if len(candidates) <= 1 or len(candidates) > _MAX_TRIALS or not thorough:
        return candidates
    needless: frozenset[int] = frozenset()
    for number in reversed(candidates):
        setting = vocabulary_of(_weakened(scope, needless | {number}), context.space).setting
        try:
            if is_zero(
                zero, context.lowering.names.with_variants(setting), Budget(_STEPS_PER_TRIAL)
            ):
                needless |= {number}
        except LimitError:
            continue
    # What was used up in reading the terms, such as a trace of the metric, escapes the trials.
    return tuple(number for number in candidates if number not in needless) or candidates


def justification_of_step(step: Step, context: Context) -> tuple[int, ...]:
    """The declarations by which an equation holds, or those that speak of one that does not."""
    summands = [step.summands[at] for at, _ in step.members]
    zero = tuple(
        term for at, sign in step.members for term in scale(step.summands[at].polynomial, sign)
    )
    dimensional = any(at in step.relations.dimensional for at, _ in step.members)
    return justification_of(zero, summands, dimensional, context, thorough=step.holds)


def speaking_of(sums: Iterable[Sum], scope: Scope, dimensional: bool) -> tuple[int, ...]:
    """The declarations that bear on some sums."""
    pending = list(sums)
    nodes = [node for each in pending for node in walk(each)]
    tensors: set[tuple[str | None, int]] = set()
    operators: set[str] = set()
    while pending:
        usage = usage_of([pending.pop()])
        if usage.operators - scope.operators.keys():
            operators |= scope.operators.keys()  # Commas, semicolons and \Box go by other names.
        operators |= usage.operators
        for key in usage.tensors - tensors:
            tensors.add(key)
            if (tensor := scope.tensors.get(key)) and tensor.definition:
                pending.append(tensor.definition[1])
    for operator in scope.operators.values():
        if operator.name in operators or (operator.connection, 3) in tensors:
            operators.add(operator.name)
            tensors |= {(operator.metric, 2), (operator.curvature, 4)}
    roles = {tensor.role for key, tensor in scope.tensors.items() if key in tensors}
    needs_space = dimensional or bool(roles - {Role.PLAIN})

    def speaks(fact: Fact) -> bool:
        if isinstance(fact, TensorFact):
            return (fact.name, fact.rank) in tensors
        if isinstance(fact, OperatorFact):
            return fact.name in operators
        if isinstance(fact, FamilyFact):
            return needs_space and (fact.is_own_space or fact.cartesian)
        if isinstance(fact, VariationFact):
            return VARIATION in (getattr(it, "operator", "") for it in nodes) or any(
                isinstance(it, Variation | ByField) for it in nodes
            )
        if isinstance(fact, PartsFact):
            return any(isinstance(it, Integral) for it in nodes)
        return needs_space and isinstance(fact, SpaceFact)

    return tuple(dict.fromkeys(number for number, fact in scope.stated if speaks(fact)))


@lru_cache(_CACHED_SCOPES)
def _weakened(scope: Scope, numbers: frozenset[int]) -> Scope:
    weak = {
        (fact.name, fact.rank)
        for number, fact in scope.stated
        if number in numbers and isinstance(fact, TensorFact)
    }
    stated = []
    for number, fact in scope.stated:
        is_hit = isinstance(fact, OperatorFact) and {(fact.metric, 2), (fact.curvature, 4)} & weak
        stated.append(Stated(number, _bare(fact) if number in numbers or is_hit else fact))
    return Scope.of(stated, scope.count)


def _bare(fact: Fact) -> Fact:
    """Keeps only what the terms were read by."""
    if isinstance(fact, TensorFact):
        return TensorFact(fact.name, fact.rank, commutation=fact.commutation, family=fact.family)
    if isinstance(fact, OperatorFact):
        parts = (None, None, 1, None, fact.anticommuting, fact.only_spinors)
        return OperatorFact(fact.name, OperatorKind.GENERAL, *parts)
    if isinstance(fact, FamilyFact):
        return replace(fact, dimension=None, signature=None)
    return SpaceFact() if isinstance(fact, SpaceFact) else fact
