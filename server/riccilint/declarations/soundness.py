"""Refuses what would make a tensor vanish, contradict itself, or go unused."""

from fractions import Fraction

from riccilint.declarations.facts import DeclarationError, TensorFact
from riccilint.declarations.scope import DeclaredTensor, Scope
from riccilint.declarations.settings import in_any_dimension, usual_space, vocabulary_of
from riccilint.lowering.limits import STEPS_PER_FORMULA
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index, Term
from tensorideals.geometry import check_condition
from tensorideals.relations import is_zero
from tensorideals.setting import Commutation, Role
from tensorideals.symmetry import symmetry_class


def check_tensor(fact: TensorFact, before: Scope, after: Scope) -> None:
    tensor = after.tensors[fact.name, fact.rank]
    earlier = before.tensor(fact.name, fact.rank)
    if fact.identities and symmetry_class(tensor.rank, tensor.identities).vanishes:
        raise _vanishes(tensor, earlier)
    if earlier and fact.role and earlier.role not in (Role.PLAIN, fact.role):
        raise DeclarationError(f"`{fact.name}` is declared as `{earlier.role.value}` already")
    if tensor.role is not Role.PLAIN and (
        (tensor.traceless and tensor.role is not Role.EPSILON)
        or tensor.commutation is not Commutation.COMMUTING
    ):
        raise DeclarationError(f"this contradicts `{tensor.role.value}`")
    if tensor.spinor_metrics and (
        tensor.traceless or tensor.definition or tensor.commutation is not Commutation.COMMUTING
    ):
        raise DeclarationError("this contradicts `metric`")
    dimension = after.dimension_of(tensor.family)
    if fact.role is Role.EPSILON and isinstance(dimension, int) and dimension != fact.rank:
        raise DeclarationError(
            f"an epsilon in {dimension} dimensions has {dimension} indices; if these letters have "
            f"a range of their own, declare it first, as in `indices i j k: dimension {fact.rank}`"
        )
    if fact.condition or (tensor.conditions and fact.identities):
        _check_conditions(tensor, earlier, after, fact.assumed)


def _check_conditions(
    declared: DeclaredTensor, earlier: DeclaredTensor | None, scope: Scope, may_vanish: bool
) -> None:
    setting = vocabulary_of(scope, usual_space(scope)).setting
    tensor = setting.tensor(declared.name, declared.rank)
    assert tensor is not None
    if reason := check_condition(tensor.conditions[-1], tensor, setting):
        raise DeclarationError(f"this identity is not supported: {reason}")
    indices = tuple(Index(f"#{slot}", family=tensor.family) for slot in range(tensor.rank))
    alone = (Term(Fraction(1), (Factor(tensor.name, indices),)),)
    # A tensor that vanishes only in a small dimension, as Weyl's does in three, is no mistake.
    if not may_vanish and is_zero(alone, in_any_dimension(setting), Budget(STEPS_PER_FORMULA)):
        raise _vanishes(declared, earlier)


def _vanishes(tensor: DeclaredTensor, earlier: DeclaredTensor | None) -> DeclarationError:
    if tensor.definition:
        return DeclarationError(
            f"this makes `{tensor.name}` vanish; if that is meant, write `assume` before it"
        )
    if earlier is None or not (earlier.identities or earlier.conditions):
        return DeclarationError(f"this makes `{tensor.name}` vanish")
    return DeclarationError(
        f"with what was declared before, this makes `{tensor.name}` vanish; "
        "if the letter now means another tensor, `forget` the old one first"
    )
