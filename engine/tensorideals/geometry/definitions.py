"""Replacing defined tensors by their values."""

from collections.abc import Collection

from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.spinors import mover
from tensorideals.geometry.survey import Key, Survey, key_of
from tensorideals.geometry.templates import ONE, pattern_of, place, product, uncontracted
from tensorideals.geometry.work import Work
from tensorideals.polynomials import number_dummies
from tensorideals.setting import Definition, Role, Setting, Tensor

MAX_DEFINITION_DEPTH = 40


def spelled_out(work: Work, polynomial: Polynomial, within: Collection[Key] = ()) -> Polynomial:
    """The same polynomial in tensors that have no definition, as far as that can be done."""
    return tuple(
        term
        for coefficient, factors in polynomial
        for term in product(work, coefficient, [value_of(work, each, within) for each in factors])
    )


def without_definitions(polynomial: Polynomial, setting: Setting, budget: Budget) -> Polynomial:
    """For use outside of one `Work`, whose made-up indices the next would make up again."""
    return tuple(map(number_dummies, spelled_out(Work(setting, budget), polynomial)))


def value_of(work: Work, factor: Factor, within: Collection[Key] = ()) -> list[Term]:
    if _is_vanishing_trace(work.survey, factor):
        return []
    return defined_value(work, factor, within)


def traced_slots(condition: Polynomial, tensor: Tensor) -> tuple[int, int] | None:
    """The two slots, if all that the condition says is that one trace of the tensor vanishes."""
    if len(condition) != 1 or list(map(key_of, condition[0].factors)) != [
        (tensor.name, tensor.rank)
    ]:
        return None
    _, indices, derivatives = condition[0].factors[0]
    slots = sorted({*range(tensor.rank)} - {*uncontracted(indices)})
    if derivatives or len(slots) != 2 or any(index.fixed for index in indices):
        return None
    return (slots[0], slots[1]) if indices[slots[0]].family == tensor.family else None


def _is_vanishing_trace(survey: Survey, factor: Factor) -> bool:
    tensor = survey.tensor(*key_of(factor))
    if tensor is None or tensor.definition is None or tensor.family in survey.spinor:
        return False
    for slots in filter(None, (traced_slots(each, tensor) for each in tensor.conditions)):
        first, second = (factor.indices[slot] for slot in slots)
        if first.name != second.name or first.fixed or first.family != tensor.family:
            continue
        if first.up != second.up or all(
            survey.keeps_metric(each, first.family) for each in factor.derivatives
        ):
            return True
    return False


def defined_value(work: Work, factor: Factor, within: Collection[Key] = ()) -> list[Term]:
    definition = _usable_definition(work.survey, factor)
    if definition is None:
        return [Term(ONE, (factor,))]
    if key_of(factor) in within:
        raise LimitError(f"the definition of {factor.name} refers to itself")
    if len(within) >= MAX_DEFINITION_DEPTH:
        raise LimitError(f"definitions are nested more than {MAX_DEFINITION_DEPTH} deep")
    pattern, filling = pattern_of(factor)
    template = work.recall(("value", pattern), lambda: _value(work, pattern, definition, within))
    return place(work, template, filling)


def _usable_definition(survey: Survey, factor: Factor) -> Definition | None:
    tensor = survey.tensor(*key_of(factor))
    if tensor is None or tensor.definition is None:
        return None
    if any(derivative.operator not in survey.operators for derivative in factor.derivatives):
        return None
    for slot, index in zip(tensor.definition.slots, factor.indices, strict=True):
        if slot.family == index.family and slot.family in survey.symplectic:
            continue
        is_spinor = slot.family in survey.spinor or index.family in survey.spinor
        if is_spinor and (slot.family, slot.up) != (index.family, index.up):
            return None
        is_moved = slot.family != index.family and slot.up != index.up
        if is_moved and not heights_move(survey, tensor.definition):
            return None
    return tensor.definition


def _value(
    work: Work, pattern: Factor, definition: Definition, within: Collection[Key]
) -> Polynomial:
    survey = work.survey
    filling: dict[str, Index] = {}
    metrics = []
    for slot, index in zip(definition.slots, pattern.indices, strict=True):
        filling[slot.name] = index
        if slot.up == index.up or index.family in survey.cartesian:
            continue
        if index.family in survey.symplectic:
            inner = filling[slot.name] = work.dummy(index.family)._replace(up=slot.up)
            metrics.append(mover(index, inner))
        elif not heights_move(survey, definition):
            inner = filling[slot.name] = work.dummy(index.family)._replace(up=slot.up)
            name = survey.metric(index.family).name
            metrics.append(Factor(name, (index, inner._replace(up=index.up))))
    terms = place(work, definition.value, filling)
    value = tuple(Term(coefficient, (*metrics, *factors)) for coefficient, factors in terms)
    value = spelled_out(work, value, (*within, key_of(pattern)))
    for derivative in reversed(pattern.derivatives):
        # A scalar symbol in a coefficient may have a definition of its own.
        derived = differentiate(value, derivative, work.setting, work.budget)
        value = spelled_out(work, derived, (*within, key_of(pattern)))
    return value


def heights_move(survey: Survey, definition: Definition) -> bool:
    """Whether a free index of the value may simply be written at the other height."""
    names = {slot.name for slot in definition.slots}
    for term in definition.value:
        for factor in term.factors:
            derivatives = factor.derivatives
            tensor = survey.tensor(*key_of(factor))
            depths = [(at, each.along) for at, each in enumerate(derivatives)]
            depths += [(len(derivatives), index) for index in factor.indices]
            for depth, index in depths:
                if index.name not in names:
                    continue
                if depth < len(derivatives):
                    is_known = derivatives[depth].operator in survey.operators
                else:
                    is_known = (
                        tensor is not None
                        and tensor.role is not Role.KRONECKER
                        and (tensor.role is not Role.METRIC or survey.acts_as_metric(factor))
                    )
                outer = derivatives[:depth]
                if not is_known or not all(survey.keeps_metric(d, index.family) for d in outer):
                    return False
    return True
