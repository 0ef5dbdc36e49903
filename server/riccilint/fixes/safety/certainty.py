"""Whether the tensors are the declared ones, and their letters indices, beyond doubt."""

from collections import Counter
from collections.abc import Sequence

from riccilint.fixes.safety.change import Change
from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.derivatives import WAVE_OPERATORS
from riccilint.lowering.values import Mark
from riccilint.proof.context import Context
from riccilint.proof.summands import Summand, usage_of_summands
from riccilint.semantics import typed
from riccilint.semantics.customs import COORDINATES, ORBITAL_RANGES
from riccilint.semantics.traversal import walk
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.polynomials import slots_of
from tensorideals.relations import is_zero
from tensorideals.setting import Commutation, OperatorKind


def why_tensors_in_doubt(change: Change) -> str:
    members, context = change.members, change.context
    if change.unit.is_sealed and not all(_is_all_declared(it, context) for it in members):
        return "a part of these terms is not understood"
    for summand in members:
        if Mark.UNDECLARED in summand.marks or not summand.value:
            return summand.reason or "a symbol in it is not declared"
        if Mark.UNCLEAR_SLOTS in summand.marks:
            return "stacked indices leave their order open"
    if _has_doubtful_box(members, context):
        return "beside partial derivatives, the box may be the flat one"
    if (change.drops_all or change.is_whole) and any(
        _repeats_fermion(it, context) for it in members
    ):
        return "an anticommuting symbol that stands twice may hide a spinor index"
    if (change.drops_all or change.is_whole) and any(
        _squares_spinor(it, context) for it in members
    ):
        return "the square of a spinor vanishes only if the spinor commutes"
    zeros = (merge.polynomial(change.unit.summands) for merge in change.merges)
    if context.usage.operators and any(_needs_plain_scalars(zero, context) for zero in zeros):
        return "a symbol under a derivative may be a spinor or a matrix; declare it `scalar`"
    return ""


def why_letters_in_doubt(change: Change) -> str:
    members, snapshot = change.members, change.context.snapshot
    letters, notation = usage_of_summands(members).indices, snapshot.scope.notation
    if unsure := letters - snapshot.reading.sure_indices:
        return f"`{min(unsure)}` may not be an index"
    level = change.level_dummies
    if coordinates := {name for name in level if core_of(name) in COORDINATES}:
        return f"`{min(coordinates)}` may name a coordinate"
    if (unsummed := level - notation.heightless) and _has_raised_index(members):
        return f"`{min(unsummed)}` stands twice at one height, so it may not be summed"
    if _mixes_ranges(members, change.context):
        return "a-h and i-n may have different ranges; `indices a-z` says that they do not"
    return ""


def _is_all_declared(summand: Summand, context: Context) -> bool:
    """Of a twin: what else it holds has no indices, and is no unknown macro."""
    scope = context.snapshot.scope
    for node in (node for factor in summand.term.factors for node in walk(factor)):
        if isinstance(node, typed.Symbol):
            is_known = not node.indices or scope.tensor(node.name, len(node.indices)) is not None
        elif isinstance(node, typed.Derivative):
            is_known = node.operator in scope.operators and node.variable in ("", "x")
        else:
            is_known = not isinstance(node, typed.Opaque) or not (node.wildcard or node.indices)
        if not is_known:
            return False
    return True


def _has_raised_index(summands: Sequence[Summand]) -> bool:
    factors = (factor for it in summands for term in it.polynomial for factor in term.factors)
    return any(index.up for factor in factors for index in slots_of(factor))


def _repeats_fermion(summand: Summand, context: Context) -> bool:
    counts: Counter[tuple[str, int]] = Counter()
    for node in (node for factor in summand.whole.factors for node in walk(factor)):
        symbol = node.base if isinstance(node, typed.Power) else node
        if isinstance(symbol, typed.Symbol):
            counts[symbol.name, len(symbol.indices)] += 1
    tensors = (context.snapshot.scope.tensor(*key) for key, count in counts.items() if count > 1)
    return any(it and it.commutation is Commutation.ANTICOMMUTING for it in tensors)


def _squares_spinor(summand: Summand, context: Context) -> bool:
    spinors = context.snapshot.scope.spinor_metrics
    return any(
        count > 1
        for term in summand.polynomial
        for count in Counter(
            factor.name
            for factor in term.factors
            if sum(index.family in spinors for index in factor.indices) % 2
        ).values()
    )


def _has_doubtful_box(summands: Sequence[Summand], context: Context) -> bool:
    operators = context.usage.operators
    kinds = {each.kind for each in context.snapshot.scope.operators.values()}
    if OperatorKind.LEVI_CIVITA not in kinds or operators.isdisjoint((",", r"\partial")):
        return False
    return not WAVE_OPERATORS.isdisjoint(usage_of_summands(summands).operators)


def _mixes_ranges(summands: Sequence[Summand], context: Context) -> bool:
    declared = context.snapshot.scope.notation.indices
    confined: set[int] = set()
    for summand in summands:
        dummies = {name for name, _ in summand.dummies}
        if dummies - declared:
            confined.update(at for at, letters in enumerate(ORBITAL_RANGES) if dummies <= letters)
    return len(confined) > 1


def _needs_plain_scalars(zero: Polynomial, context: Context) -> bool:
    """Whether the relation fails once derivatives of undeclared symbols are unknown tensors."""
    setting = context.lowering.setting

    def strict(factor: Factor) -> Factor:
        if (
            factor.indices
            or not factor.derivatives
            or context.snapshot.scope.tensor(factor.name, 0)
        ):
            return factor
        operators = " ".join(derivative.operator for derivative in factor.derivatives)
        return Factor(f"{operators} {factor.name}#", slots_of(factor))

    stricter = tuple(Term(term.coefficient, tuple(map(strict, term.factors))) for term in zero)
    return stricter != zero and not is_zero(stricter, setting, context.lowering.budget)
