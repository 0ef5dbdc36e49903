"""What the tensors in one question add to the setting, or make unnecessary in it."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.blocks.symbolic import at_a_point
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry.conditions import conditions_of, core_of, is_traced
from tensorideals.geometry.definitions import spelled_out
from tensorideals.geometry.survey import CACHED_SETTINGS, Key, Survey, key_of, survey_of
from tensorideals.geometry.templates import ONE, pattern_of
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.geometry.zeros import zeros_for
from tensorideals.setting import Commutation, Definition, Setting, Tensor

_MAX_PROJECTION_STEPS = 200_000


def fitted_to(
    factors: Collection[Factor], setting: Setting, budget: Budget, keeps_definitions: bool
) -> Setting:
    work = Work(setting, budget)
    patterns = {pattern_of(factor)[0]: None for factor in factors}
    values = {each: spelled_out(work, (Term(ONE, (each,)),)) for each in patterns}
    spelled = {each for value in values.values() for term in value for each in term.factors}
    derived = {each.name for each in spelled if each.derivatives and not each.indices}
    for name in sorted(derived):
        # A symbol that is a factor of its own, and not in a coefficient, keeps its place.
        if Factor(name) in spelled and setting.tensor(name, 0) is None:
            setting = with_tensor(setting, Tensor(name, 0, commutation=Commutation.ORDERED))
    return setting if keeps_definitions else _without_idle_definitions(work, values, setting)


@lru_cache(CACHED_SETTINGS)
def with_tensor(setting: Setting, tensor: Tensor) -> Setting:
    key = (tensor.name, tensor.rank)
    others = tuple(each for each in setting.tensors if (each.name, each.rank) != key)
    return replace(setting, tensors=(*others, tensor))


@lru_cache(CACHED_SETTINGS)
def without_definition(setting: Setting, key: Key) -> Setting:
    tensor = setting.tensor(*key)
    return with_tensor(setting, replace(tensor, definition=None)) if tensor else setting


def _without_idle_definitions(
    work: Work, values: dict[Factor, Polynomial], setting: Setting
) -> Setting:
    """The traceless part of a tensor can stand for itself beside mere traces of the whole."""
    for key in {key_of(each) for each in values}:
        tensor = setting.tensor(*key)
        if tensor is None or tensor.definition is None or not tensor.conditions:
            continue
        whole = _projected_tensor(core_of(work.setting), key)
        conditions = conditions_of(work.setting)
        if whole is None or any(each.order or whole in each.orders for each in conditions):
            continue
        others = (
            factor
            for pattern, value in values.items()
            if key_of(pattern) != key or pattern.derivatives
            for term in value
            for factor in term.factors
        )
        if not any(_may_hold(work.survey, factor, whole, tensor.family) for factor in others):
            setting = without_definition(setting, key)
    return setting


def _may_hold(survey: Survey, factor: Factor, whole: Key, family: str) -> bool:
    """Whether more than the traces of the whole can come out of this factor."""
    order = len(factor.derivatives)
    if key_of(factor) == whole:
        own = Factor(factor.name, tuple(each for each in factor.indices if each.family == family))
        return not is_traced(own) or order > 1 or any(map(survey.is_partial, factor.derivatives))
    if whole not in survey.implied:
        return False
    # Commutators give the curvature, and so does the derivative of a Christoffel symbol.
    return order > (0 if key_of(factor) in survey.implied else 1 if factor.indices else 2)


@lru_cache(CACHED_SETTINGS)
def _projected_tensor(setting: Setting, key: Key) -> Key | None:
    """The tensor that this one is the traceless part of."""
    tensor = setting.tensor(*key)
    if tensor is None or tensor.definition is None:
        return None
    budget = Budget(_MAX_PROJECTION_STEPS)
    try:
        value = spelled_out(Work(setting, budget), tensor.definition.value)
        acts_as_metric = survey_of(setting).acts_as_metric
        fields = [[each for each in term.factors if not acts_as_metric(each)] for term in value]
        keys = {key_of(each) for factors in fields for each in factors}
        if len(keys) != 1 or any(len(each) != 1 or each[0].derivatives for each in fields):
            return None
        whole = setting.tensor(*min(keys))
        if whole is None or whole.rank != tensor.rank:
            return None
        return min(keys) if _is_own_value(setting, tensor, whole, value, budget) else None
    except LimitError:
        return None


def _is_own_value(
    setting: Setting, part: Tensor, whole: Tensor, value: Polynomial, budget: Budget
) -> bool:
    """Whether any tensor like the part is a possible whole without traces, and its own part."""
    slots = part.definition.slots if part.definition else ()
    itself = Factor(part.name, slots)
    alone = replace(part, definition=None)
    same = Tensor(whole.name, whole.rank, definition=Definition(slots, (Term(ONE, (itself,)),)))
    special = tuple(each for each in setting.tensors if not each.definition and not each.conditions)
    work = Work(with_tensor(with_tensor(replace(setting, tensors=special), alone), same), budget)
    claims = [(*value, Term(-ONE, (itself,)))] + [
        tuple(
            Term(c, (Factor(part.name, tuple(slots[at] for at in order)),)) for order, c in identity
        )
        for identity in whole.identities
    ]
    for first, second in combinations(slots, 2):
        traced = tuple(first if each == second else each for each in slots)
        claims.append((Term(ONE, (Factor(part.name, traced),)),))
    rows = [Translator(work).polynomial(claim) for claim in claims]
    zeros = zeros_for(work, [term.factors for row in rows for term in row]).polynomials
    space = Space(work.setting_of(term.factors for row in (*zeros, *rows) for term in row), budget)
    vectors = [space.sum_vector(row) for row in (*zeros, *rows)]
    # One large dimension speaks for all: a wrong answer here could only hide a relation.
    numbers = at_a_point(vectors, budget)
    found = dependences(vectors if numbers is None else numbers, budget, len(zeros))
    return len(found) == len(rows) and not any(found.values())
