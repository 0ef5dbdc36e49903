"""The state of one question: its budget, its made-up indices, and what earlier ones left behind."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from copy import copy
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import Any, TypeVar, cast

from tensorideals.blocks.allowance import Allowance
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index
from tensorideals.geometry.catalogue import Catalogue, Entry, Kind, bare
from tensorideals.geometry.survey import (
    CACHED_SETTINGS,
    Connection,
    key_of,
    made_up_form,
    made_up_metric,
    survey_of,
)
from tensorideals.setting import Setting

Value = TypeVar("Value")

_REMEMBERED_RESULTS = 4_000


@dataclass(eq=False)
class _Result:
    """`steps` leaves out the cost of the results that this one `needs`."""

    value: Any = None
    steps: int = 0
    needs: list[_Result] = field(default_factory=list)


@lru_cache(CACHED_SETTINGS)
def _store(setting: Setting, leading: bool) -> tuple[Catalogue, dict[Hashable, _Result]]:
    return Catalogue(), {}


class Work:
    """With `leading`, covariant derivatives are taken to commute."""

    def __init__(self, setting: Setting, budget: Budget, leading: bool = False) -> None:
        catalogue, results = _store(setting, leading)
        if len(catalogue) + len(results) > _REMEMBERED_RESULTS:
            _store.cache_clear()
        self.setting = setting
        self.survey = survey_of(setting)
        self.budget = budget
        self.leading = leading
        self.catalogue, self._results = _store(setting, leading)
        self._numbers = count()
        self._paid: set[_Result] = set()
        self._current = _Result()

    def limited(self, steps: int) -> Work:
        """The same question, for a part of it that may be given up."""
        part = copy(self)
        part.budget = Allowance(self.budget, steps)
        return part

    def dummy(self, family: str) -> Index:
        return Index(self.fresh_name(), False, family)

    def fresh_name(self) -> str:
        return f"#new {next(self._numbers)}"

    def entry(self, factor: Factor) -> Entry:
        return self.catalogue[factor.name, len(factor.indices)]

    def metric(self, first: Index, second: Index) -> Factor:
        tensor = made_up_metric(first.family)
        if (tensor.name, 2) not in self.catalogue:
            self.catalogue.add(Entry(tensor, Kind.METRIC, (tensor.name, 2)))
        return Factor(tensor.name, (first, second))

    def form(self, first: Index, second: Index) -> Factor:
        tensor = made_up_form(first.family)
        if (tensor.name, 2) not in self.catalogue:
            self.catalogue.add(Entry(tensor, Kind.METRIC, (tensor.name, 2)))
        return Factor(tensor.name, (first, second))

    def field(self, factor: Factor) -> Factor:
        """Enter a declared tensor under its own name."""
        key = key_of(factor)
        tensor = self.survey.tensor(*key)
        if key not in self.catalogue and tensor is not None:
            for connection in self.survey.connections:
                self.enter_connection(connection)
            self.catalogue.add(Entry(bare(tensor), Kind.FIELD, key))
        return factor

    def enter_connection(self, connection: Connection) -> None:
        if not self.catalogue.keys() >= {(connection.curvature, 4), (connection.christoffel, 3)}:
            curvature, christoffel = self.survey.tensors_of(connection)
            self.catalogue.add(Entry(curvature, Kind.CURVATURE, (curvature.name, 4)))
            self.catalogue.add(Entry(christoffel, Kind.CHRISTOFFEL, (christoffel.name, 3)))

    def setting_of(self, monomials: Iterable[tuple[Factor, ...]]) -> Setting:
        keys = {(factor.name, len(factor.indices)) for each in monomials for factor in each}
        return Setting(self.catalogue.tensors(keys), self.setting.families)

    def recall(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """Compute a value once for the setting, but charge it once to every question.

        So whether a formula fits its budget does not depend on which formulas came before it.
        """
        outer, before = self._current, self.budget.spent
        result = self._results.get(key)
        if result is None:
            result = self._current = _Result()
            try:
                result.value = compute()
            finally:
                self._current = outer
            result.steps += self.budget.spent - before
            self._results[key] = result
            self._paid.add(result)
        else:
            self._pay(result)
        outer.needs.append(result)
        outer.steps -= self.budget.spent - before
        return cast("Value", result.value)

    def _pay(self, result: _Result) -> None:
        unpaid = [result]
        while unpaid:
            each = unpaid.pop()
            if each not in self._paid:
                self._paid.add(each)
                self.budget.spend(each.steps)
                unpaid += each.needs
