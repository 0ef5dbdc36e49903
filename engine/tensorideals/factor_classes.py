"""All that a setting says of one factor by itself: its symmetry class and its traces."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, permutations
from math import factorial

from tensorideals.algebra import characters, traces
from tensorideals.algebra.permutations import Permutation, embed
from tensorideals.algebra.traces import Constraint
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry import leading_identities
from tensorideals.geometry.spinors import has_symplectic_index
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.relations import find_relations, is_zero
from tensorideals.setting import Identity, Setting, Tensor
from tensorideals.symmetry import MAX_CLASS_STEPS, SymmetryClass, symmetry_class


@dataclass(frozen=True)
class FactorClass:
    """`trace_conditions` are its constraints with a contraction. `traceless` means all traces."""

    identities: tuple[Identity, ...]
    symmetry: SymmetryClass
    trace_conditions: tuple[Constraint, ...] = ()
    traceless: bool = False

    def characteristic(self, dimension: int | None, budget: Budget) -> characters.Characteristic:
        """The character of the space of such tensors, as the orthogonal group sees it."""
        if self.traceless:
            return traces.traceless_part(self.symmetry.multiplicities, dimension, budget)
        if self.trace_conditions:
            raise ValueError("characters cannot count for a tensor with only some traces zero")
        return self.symmetry.characteristic

    def component_count(self, dimension: int) -> int:
        budget = Budget(MAX_CLASS_STEPS)
        if not self.trace_conditions:
            return self.symmetry.component_count(dimension)
        if not self.traceless:
            constraints = (*filter(None, self.identities), *self.trace_conditions)
            return traces.solution_count(self.symmetry.rank, constraints, dimension, budget)
        return characters.component_count(self.characteristic(dimension, budget), dimension)


def factor_class(factor: Factor, setting: Setting, budget: Budget) -> FactorClass:
    """The class of a factor whose indices only mark slots, those of its derivatives first.

    Derivatives are taken to commute where their commutator is a product of more factors.
    """
    rank = len(slots_of(factor))
    marked = with_slots(
        factor, [Index(f"#{slot}", family=one.family) for slot, one in enumerate(slots_of(factor))]
    )
    identities = leading_identities(marked, setting)
    tensor = setting.tensor(factor.name, len(factor.indices))
    if tensor is None or not (tensor.conditions or tensor.definition):
        return FactorClass(identities, symmetry_class(rank, identities))
    if tensor.definition:
        identities += _identities_of_definition(marked, setting, budget)
    pairs = list(combinations(range(rank), 2))
    if has_symplectic_index(survey_of(setting), [marked]):
        # Characters know the traces of a symmetric metric only.
        return FactorClass(identities, symmetry_class(rank, identities))
    vanishing = [pair for pair in pairs if _trace_vanishes(marked, pair, setting, budget)]
    conditions = (
        *(
            [(tuple(first if slot == second else slot for slot in range(rank)), Fraction(1))]
            for first, second in vanishing
        ),
        *_sums_of_traces(tensor, len(factor.derivatives)),
    )
    symmetry = symmetry_class(rank, identities)
    return FactorClass(identities, symmetry, conditions, bool(pairs) and vanishing == pairs)


def _identities_of_definition(
    factor: Factor, setting: Setting, budget: Budget
) -> tuple[Identity, ...]:
    """A defined tensor has the symmetries of its value, which need not have been declared."""
    own, rank = len(factor.indices), len(slots_of(factor))
    budget.spend(own * factorial(own))
    orders = list(permutations(range(own)))
    copies = [
        (Term(Fraction(1), (Factor(factor.name, tuple(factor.indices[slot] for slot in order)),)),)
        for order in orders
    ]

    def placed(number: int) -> Permutation:
        return embed(orders[number], range(rank - own, rank), rank)

    identities = []
    for dependent, combination in find_relations(copies, setting, budget).dependent.items():
        terms = [(placed(at), value) for at, value in combination if isinstance(value, Fraction)]
        if len(terms) == len(combination):
            identities.append(((placed(dependent), Fraction(-1)), *terms))
    return tuple(identities)


def _trace_vanishes(
    factor: Factor, pair: tuple[int, int], setting: Setting, budget: Budget
) -> bool:
    slots = list(slots_of(factor))
    first, second = pair
    if slots[first].family != slots[second].family:
        return False
    slots[second] = slots[first]._replace(up=True)
    return is_zero((Term(Fraction(1), (with_slots(factor, slots),)),), setting, budget)


def _sums_of_traces(tensor: Tensor, derivatives: int) -> Iterator[Constraint]:
    """The declared conditions that hold nothing but traces of the tensor, under its derivatives."""
    for condition in tensor.conditions:
        if constraint := _as_constraint(condition, tensor, derivatives):
            yield constraint


def _as_constraint(condition: Polynomial, tensor: Tensor, derivatives: int) -> Constraint | None:
    labels: dict[str, int] = {}
    terms = []
    for coefficient, factors in condition:
        if len(factors) != 1 or not isinstance(coefficient, Fraction):
            return None
        name, indices, operators = factors[0]
        if (name, len(indices)) != (tensor.name, tensor.rank) or operators:
            return None
        if any(index.fixed for index in indices):
            return None
        own = [labels.setdefault(index.name, derivatives + len(labels)) for index in indices]
        terms.append(((*range(derivatives), *own), coefficient))
    return terms
