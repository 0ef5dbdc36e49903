"""Sums over indices, written out in components."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from tensorideals.blocks.shapes import sorting_sign
from tensorideals.budget import Budget
from tensorideals.deduction.elimination import fully_spelled, split
from tensorideals.deduction.premises import Premises
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Polynomial, Term
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.geometry.survey import key_of, survey_of
from tensorideals.polynomials import free_indices, index_counts, slots_of, with_slots
from tensorideals.setting import Role, Tensor

_STEPS_PER_SLOT = 3
# Holds the values of the free indices, so that one polynomial stands for all components.
_SLOTS = "#slots"


class WritingOut:
    """`values` are those of each index family. `signs` is the diagonal of a constant metric.

    In `premises`, the equations and conditions are written out too.
    """

    def __init__(
        self,
        premises: Premises,
        values: Mapping[str, Sequence[str]],
        signs: Mapping[str, int] | None,
        budget: Budget,
    ) -> None:
        self._given, self._values, self._signs, self._budget = premises, values, signs, budget
        self._survey = survey_of(premises.setting)
        # Whether every relation among the components is one of those that are kept.
        self.is_complete = signs is not None
        setting = premises.setting
        conditions = [
            it for each in setting.tensors if not each.definition for it in each.conditions
        ]
        stated = (*premises.equations, *split(setting).equations, *conditions)
        equations = (each for it in stated for each in self._components(it).values() if each)
        tensors = (
            replace(
                tensor, conditions=(), identities=() if tensor.definition else tensor.identities
            )
            for tensor in setting.tensors
        )
        setting = replace(setting, tensors=tuple(tensors))
        self.premises = Premises(setting, tuple(equations), premises.are_all_used)

    def of(self, polynomial: Polynomial) -> Polynomial:
        terms = []
        for slots, component in self._components(polynomial).items():
            mark = Factor(_SLOTS, tuple(Index(value, fixed=True) for value in slots))
            setting = with_tensor(self.premises.setting, Tensor(_SLOTS, len(slots)))
            self.premises = replace(self.premises, setting=setting)
            terms += [Term(value, (mark,) * bool(slots) + factors) for value, factors in component]
        return tuple(terms)

    def _components(self, polynomial: Polynomial) -> dict[tuple[str, ...], Polynomial]:
        found: dict[tuple[str, ...], list[Term]] = {}
        for term in fully_spelled(polynomial, self._given.setting, self._budget):
            families = {it.name: it.family for each in term.factors for it in slots_of(each)}
            names = [it for it in index_counts(term.factors) if families[it] in self._values]
            self.is_complete &= len(names) == len(index_counts(term.factors))
            free = sorted(index.name for index in free_indices(term) if index.name in names)
            ranges = [self._values[families[name]] for name in names]
            self._budget.spend(_STEPS_PER_SLOT * (1 + len(families)) * prod(map(len, ranges)))
            for chosen in product(*ranges):
                filling = dict(zip(names, chosen, strict=True))
                terms = found.setdefault(tuple(filling[name] for name in free), [])
                terms += self._filled(term, filling)
        return {slots: tuple(terms) for slots, terms in found.items()}

    def _filled(self, term: Term, filling: Mapping[str, str]) -> Iterator[Term]:
        number, factors = 1, []
        for factor in term.factors:
            slots = [
                Index(filling[it.name], it.up, fixed=True)
                if it.name in filling and not it.fixed
                else it
                for it in slots_of(factor)
            ]
            if self._signs is not None:
                signs = self._signs
                number *= prod(
                    signs[it.name] for it in slots if it.up and it.name in signs and it.fixed
                )
                slots = [
                    it._replace(up=False) if it.fixed and it.name in signs else it for it in slots
                ]
            filled = with_slots(factor, slots)
            if (value := self._value(filled, factor)) is None:
                factors.append(filled)
            else:
                number *= value
        if number:
            yield Term(term.coefficient * number, tuple(factors))

    def _value(self, factor: Factor, written: Factor) -> int | None:
        tensor = self._survey.tensor(*key_of(factor))
        self.is_complete &= key_of(factor) not in self._survey.implied
        if tensor is None or tensor.role is Role.PLAIN or factor.derivatives:
            return None
        names = [index.name for index in factor.indices]
        order = list(self._values.get(DEFAULT_FAMILY, ()))
        if not all(index.fixed and index.name in order for index in factor.indices):
            self.is_complete = False
            return None
        if tensor.role is Role.EPSILON:
            if DEFAULT_FAMILY in self._survey.cartesian and len(names) == len(order):
                return sorting_sign([*map(order.index, names)]) * (len(set(names)) == len(names))
            self.is_complete = False
            return None
        is_level = written.indices[0].up == written.indices[1].up
        if self._signs is None:
            return None if is_level else int(names[0] == names[1])
        return self._signs[names[0]] * (names[0] == names[1])
