"""What the equations of one proof share while they are lowered, one after another."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from riccilint.lowering.exact.glossary import Glossary
from riccilint.lowering.exact.rules import Rules
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from tensorideals.budget import Budget
from tensorideals.deduction import Premises
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.polynomials import index_counts
from tensorideals.relations import find_relations
from tensorideals.scalars import Scalar, symbol
from tensorideals.setting import Commutation, Family, Operator, Setting, Tensor

if TYPE_CHECKING:
    from riccilint.lowering.exact.expansions import Expansion


class Choice(NamedTuple):
    """One of two ways to read some notation. `usual` and `other` say each in words."""

    usual: str
    other: str


class Body(NamedTuple):
    """The value that a premise gives a function of these symbols."""

    parameters: tuple[str, ...]
    value: Scalar


class Template(NamedTuple):
    """The value that a premise gives a derivative of `OPERAND`, which is taken `along` an index."""

    along: Index | None
    value: Polynomial


OPERAND = "#operand"


class Model:
    """`doubts` say why a remainder would not refute the step. `met` lists the choices made.

    Each of the `choices` is made the other way.
    """

    def __init__(
        self,
        setting: Setting,
        glossary: Glossary,
        rules: Rules,
        choices: frozenset[Choice],
        budget: Budget,
    ) -> None:
        self.premises = Premises(setting)
        self.glossary = glossary
        self.rules = rules
        self.budget = budget
        self.choices = choices
        self.met: dict[Choice, None] = {}
        self.doubts: dict[str, None] = {}
        self.nodes: dict[str, typed.Node] = {}
        self.bodies: dict[str, Body] = {}
        self.templates: dict[tuple[str, str], Template] = {}
        self.measures: dict[str, tuple[typed.Differential, ...]] = {}  # By the integral's symbol.
        self.small: tuple[str, int] | None = None  # What the order terms are in, or its inverse.
        self.weights: dict[str, int] = {}  # The order of each order term.
        self.order = 0  # The highest that is written, or 0 if none is.
        self.expansion: Expansion | None = None
        self.variations: dict[str, str] = {}  # The field that each is the variation of.
        self._abbreviations: dict[str, Polynomial] = {}

    @property
    def setting(self) -> Setting:
        return self.premises.setting

    def is_usual(self, usual: str, other: str) -> bool:
        choice = Choice(usual, other)
        self.met[choice] = None
        return choice not in self.choices

    def doubt(self, reason: str) -> None:
        self.doubts[reason] = None

    def declare(self, tensor: Tensor) -> None:
        if not self.setting.tensor(tensor.name, tensor.rank):
            self.redeclare(tensor)

    def redeclare(self, tensor: Tensor) -> None:
        self._set(with_tensor(self.setting, tensor))

    def declare_derivative(self, operator: Operator, family: Family | None = None) -> None:
        setting = self.setting
        if not setting.operator(operator.name):
            setting = replace(setting, operators=(*setting.operators, operator))
        if family and family not in setting.families:
            setting = replace(setting, families=(*setting.families, family))
        self._set(setting)

    def forget_derivatives(self, names: Collection[str]) -> None:
        kept = tuple(it for it in self.setting.operators if it.name not in names)
        self._set(replace(self.setting, operators=kept))

    def define(self, name: str, value: Polynomial) -> None:
        self.premises = self.premises.defining(Factor(name), value)

    def as_scalar(self, polynomial: Polynomial) -> Scalar:
        """Each contraction becomes a symbol, which can be divided by or stand in a function."""
        total: Scalar = Fraction(0)
        for coefficient, factors in polynomial:
            parts = map(self._abbreviated, _connected(factors))
            total += prod(parts, start=coefficient)
        return total

    def _abbreviated(self, factors: tuple[Factor, ...]) -> Scalar:
        for factor in factors:
            tensor = self.setting.tensor(factor.name, len(factor.indices))
            commutes = tensor.commutation is Commutation.COMMUTING if tensor else not factor.indices
            if not commutes:
                raise UnreadableError(f"`{factor.name}` stands in a function, and may not commute")
        known = {
            it.name: it.definition.value
            for it in self.setting.tensors
            if not it.rank and it.definition and any(term.factors for term in it.definition.value)
        }
        value = (Term(Fraction(1), factors),)
        found = find_relations([*known.values(), value], self.setting, self.budget).dependent
        if len(known) in found:
            names = list(known)
            return sum((symbol(names[at]) * it for at, it in found[len(known)]), Fraction(0))
        name = f"#contraction {len(self._abbreviations)}"
        self._abbreviations[name] = value
        self.define(name, value)
        return symbol(name)

    def _set(self, setting: Setting) -> None:
        self.premises = replace(self.premises, setting=setting)


def _connected(factors: tuple[Factor, ...]) -> Iterator[tuple[Factor, ...]]:
    parts: list[tuple[Factor, ...]] = []
    for factor in factors:
        names = index_counts([factor]).keys()
        joined = [part for part in parts if not names.isdisjoint(index_counts(part))]
        parts = [part for part in parts if part not in joined]
        parts.append((*(each for part in joined for each in part), factor))
    return iter(parts)
