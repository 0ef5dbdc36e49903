"""Declared identities with traces or derivatives, and their derivatives."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.definitions import defined_value, spelled_out, traced_slots
from tensorideals.geometry.dimensions import is_tuned
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.metrics import is_metric
from tensorideals.geometry.spinors import with_free_indices_at
from tensorideals.geometry.survey import CACHED_SETTINGS, Key, Survey, key_of, survey_of
from tensorideals.geometry.templates import Monomial, collected, label, place, uncontracted
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.polynomials import free_indices, number_dummies, slots_of
from tensorideals.scalars import symbols_of
from tensorideals.setting import Commutation, Role, Setting, Tensor

# The conditions are read once for a setting, so that has its own budget rather than a formula's.
MAX_CONDITION_STEPS = 1_000_000

# Derivatives, outermost first, whose indices give only a family and a height.
Word = tuple[Derivative, ...]


class Condition(NamedTuple):
    """`polynomial` vanishes. It holds no defined tensor, and its free indices are `labels`.

    `orders` has the highest derivative of each field in it. `spread` is the most by which its terms
    differ in their number of derivatives. A condition that is unsafe to use has no terms left.
    """

    number: int
    polynomial: Polynomial
    labels: tuple[Index, ...]
    orders: dict[Key, int]
    spread: int
    is_homogeneous: bool
    is_trace: bool

    @property
    def order(self) -> int:
        return max(self.orders.values(), default=0)


def conditions_of(setting: Setting) -> tuple[Condition, ...]:
    """The declared conditions that say more than the definitions do."""
    found = _conditions_or_limit(core_of(setting))
    if isinstance(found, str):
        raise LimitError(found)
    return found


@lru_cache(CACHED_SETTINGS)
def core_of(setting: Setting) -> Setting:
    """The part that conditions and definitions speak of. Many settings of a document share it."""
    factors = [
        factor
        for tensor in setting.tensors
        for polynomial in (*tensor.conditions, tensor.definition.value if tensor.definition else ())
        for term in polynomial
        for factor in term.factors
    ]
    keys = set(map(key_of, factors))
    families = {index.family for factor in factors for index in slots_of(factor)}
    tensors = tuple(
        tensor
        for tensor in setting.tensors
        if (tensor.name, tensor.rank) in keys or is_special(tensor) or tensor.constant
    )
    # A named dimension is a constant wherever it stands.
    kept = (
        each
        for each in setting.families
        if each.name in families or isinstance(each.dimension, str) or each.spinor
    )
    return replace(setting, tensors=tensors, families=tuple(kept))


def is_special(tensor: Tensor) -> bool:
    return tensor.role is not Role.PLAIN or bool(tensor.conditions or tensor.definition)


def check_condition(polynomial: Polynomial, tensor: Tensor, setting: Setting) -> str:
    """Why no use can be made of this condition on the tensor. Empty if it is supported."""
    if not _has_one_set_of_free_indices(survey_of(setting), polynomial):
        return "its terms differ in their free indices or in the heights of those"
    for term in polynomial:
        powers = sum(key_of(factor) == (tensor.name, tensor.rank) for factor in term.factors)
        if powers > 1 and tensor.commutation is not Commutation.COMMUTING:
            return f"it holds a product of factors {tensor.name}, which do not commute"
    return ""


def prolonged(work: Work, condition: Condition, word: Word) -> tuple[Polynomial, tuple[Index, ...]]:
    """A derivative of the condition in the extended tensors, and its free indices.

    The indices of the new derivatives come last.
    """
    first = len(condition.labels)
    added = tuple(label(first + at, derivative.along) for at, derivative in enumerate(word))

    def compute() -> Polynomial:
        polynomial = condition.polynomial
        for derivative, index in reversed(list(zip(word, added, strict=True))):
            along = Derivative(derivative.operator, index)
            polynomial = differentiate(polynomial, along, work.setting, work.budget)
        return collected(work, Translator(work).polynomial(polynomial))

    return work.recall(("prolonged", condition.number, word), compute), condition.labels + added


def can_prolong(work: Work, condition: Condition, word: Word) -> bool:
    """A condition on single components, such as a gauge, survives only partial derivatives."""
    if any(derivative.operator not in work.survey.operators for derivative in word):
        return False
    return all(map(work.survey.is_partial, word)) or not has_components(condition.polynomial)


def has_components(polynomial: Polynomial) -> bool:
    factors = (factor for term in polynomial for factor in term.factors)
    return any(index.fixed for factor in factors for index in slots_of(factor))


def weight_and_degree(work: Work, monomial: Monomial) -> tuple[int, int]:
    """The number of derivatives in a product, and of fields other than the metric's own."""
    entries = [work.entry(each) for each in monomial if work.survey.volume_family(each) is None]
    return sum(entry.weight for entry in entries), sum(not entry.is_geometric for entry in entries)


def is_traced(factor: Factor) -> bool:
    return len(uncontracted(factor.indices)) < len(factor.indices)


@lru_cache(CACHED_SETTINGS)
def _conditions_or_limit(setting: Setting) -> tuple[Condition, ...] | str:
    work = Work(setting, Budget(MAX_CONDITION_STEPS))
    stated = [(tensor, each) for tensor in setting.tensors for each in _stated(tensor) if each]
    try:
        found = [_condition(work, number, *each) for number, each in enumerate(stated)]
    except LimitError as error:
        return f"{error} for the declared conditions and definitions"
    return tuple(condition for condition in found if condition is not None)


def _stated(tensor: Tensor) -> Iterator[Polynomial]:
    yield from tensor.conditions
    if tensor.definition is None:
        return
    # The symmetries of a defined tensor are conditions on its value.
    slots = tensor.definition.slots
    for identity in tensor.identities:
        yield tuple(
            Term(value, (Factor(tensor.name, tuple(slots[at] for at in order)),))
            for order, value in identity
        )


def _condition(work: Work, number: int, tensor: Tensor, stated: Polynomial) -> Condition | None:
    if not _has_one_set_of_free_indices(work.survey, stated):
        return None
    # Rules are matched with fields, whose spinor indices are lower ones.
    stated = with_free_indices_at(work.survey, stated, up=False)
    free = free_indices(stated[0])
    labels = tuple(label(at, index) for at, index in enumerate(free))
    filling = {index.name: new for index, new in zip(free, labels, strict=True)}
    placed = tuple(place(work, stated, filling))
    # Calling a defined tensor traceless describes it. If its value is not, the definition more
    # likely has a slip than is meant to make the tensors in it vanish.
    describes = tensor.definition is not None and traced_slots(stated, tensor) is not None
    polynomial = (
        tuple(defined_value(work, placed[0].factors[0])) if describes else spelled_out(work, placed)
    )
    # Later questions make up the same names as this one.
    polynomial = tuple(map(number_dummies, polynomial))
    translated = collected(work, Translator(work).polynomial(polynomial))
    if not translated:
        return None
    orders = _orders(work.survey, polynomial)
    if describes or is_tuned(work, translated, labels):
        return Condition(number, (), labels, orders, 0, is_homogeneous=False, is_trace=False)
    grades = {weight_and_degree(work, term.factors) for term in translated}
    fields = [[each for each in term.factors if not is_metric(each)] for term in translated]
    names = {name for term in translated for name in symbols_of(term.coefficient)}
    is_homogeneous = (
        len(grades) == 1
        and max(grades)[1] <= 1
        and all(map(work.survey.is_constant_symbol, names))
        and all(work.survey.volume_family(factor) is None for each in fields for factor in each)
    )
    is_trace = (
        is_homogeneous
        and list(orders.values()) == [0]
        and all(len(each) == 1 and is_traced(each[0]) for each in fields)
    )
    spread = max(grades)[0] - min(grades)[0]
    return Condition(number, polynomial, labels, orders, spread, is_homogeneous, is_trace)


def _orders(survey: Survey, polynomial: Polynomial) -> dict[Key, int]:
    orders: dict[Key, int] = {}
    for coefficient, factors in polynomial:
        for name in symbols_of(coefficient):
            if not survey.is_constant_symbol(name):
                orders.setdefault((name, 0), 0)
        for factor in factors:
            is_form = survey.volume_family(factor) is not None or survey.spinor_metric(factor)
            if factor.derivatives or not (is_form or survey.acts_as_metric(factor)):
                key = key_of(factor)
                orders[key] = max(len(factor.derivatives), orders.get(key, 0))
    return orders


def _has_one_set_of_free_indices(survey: Survey, polynomial: Polynomial) -> bool:
    sets = {
        frozenset(
            index._replace(up=index.up and index.family not in survey.cartesian)
            for index in free_indices(term)
        )
        for term in polynomial
    }
    return len(sets) <= 1
