"""The components of a tensor polynomial, in one geometry."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import Generic, NamedTuple

from sympy import Expr

from tensorideals.blocks.shapes import sorting_sign
from tensorideals.components.bindings import Source, Vocabulary
from tensorideals.components.curvature import Geometry
from tensorideals.components.outcomes import UndecidedError
from tensorideals.components.rings import Value
from tensorideals.components.tables import Labelled, Position, Table, collected, contracted
from tensorideals.expressions import Index, Polynomial, Term
from tensorideals.geometry.survey import Key, key_of
from tensorideals.polynomials import free_indices, slots_of
from tensorideals.scalars import Scalar, ScalarTerms, denominator_terms, numerator_terms
from tensorideals.setting import OperatorKind

_KEPT_TABLES = 2_000

Heights = tuple[bool, ...]


class Input(NamedTuple):
    """Given components as normal expressions. A volume form has just its first."""

    up: Heights
    components: tuple[tuple[Position, Expr], ...]


class Pattern(NamedTuple):
    """A tensor under derivatives, with the heights of all slots. Outermost come first."""

    key: Key
    operators: tuple[str, ...]
    heights: Heights


def free_slots(polynomial: Polynomial) -> tuple[Index, ...]:
    """The free indices in the order of the first term. All terms must have them."""
    first, *others = [free_indices(term) for term in polynomial] or [()]
    if any({*each} != {*first} for each in others):
        raise UndecidedError("the terms differ in their free indices")
    return first


class Evaluator(Generic[Value]):
    def __init__(
        self, geometry: Geometry[Value], vocabulary: Vocabulary, inputs: Mapping[Key, Input]
    ) -> None:
        self.geometry, self.ring = geometry, geometry.ring
        self.vocabulary, self.inputs = vocabulary, inputs

    def table(self, polynomial: Polynomial, free: Sequence[Index]) -> Table[Value]:
        """Its components, with a slot for each of the free indices in this order."""
        if polynomial and {*free} != {*free_slots(polynomial)}:
            raise UndecidedError("the two sides differ in their free indices")
        names = tuple(index.name for index in free)
        terms = [(self._scalar(term.coefficient), self._term(term, names)) for term in polynomial]
        return collected(
            self.ring,
            (
                (position, 1, (coefficient, value))
                for coefficient, table in terms
                for position, value in table.items()
            ),
        )

    def _scalar(self, scalar: Scalar) -> Value:
        if isinstance(scalar, Fraction):
            return self.ring.number(scalar)
        top, bottom = map(self._sum, (numerator_terms(scalar), denominator_terms(scalar)))
        return self.ring.product(top, self.ring.power(bottom, -1))

    def _sum(self, terms: ScalarTerms) -> Value:
        ring = self.ring

        def power(name: str, exponent: int) -> Value:
            value = self.tensor(Pattern((name, 0), (), ())).get((), ring.number(Fraction(0)))
            return ring.power(value, exponent)

        return ring.sum(
            [(1, (ring.number(number), *[power(*it) for it in powers])) for number, powers in terms]
        )

    def _term(self, term: Term, free: tuple[str, ...]) -> Table[Value]:
        slots = [slots_of(factor) for factor in term.factors]
        counts = Counter(index.name for each in slots for index in each if not index.fixed)
        if crowded := [name for name, times in counts.items() if times > 2]:
            raise UndecidedError(f"the index {crowded[0]} stands more than twice in a term")
        seen: dict[str, Index] = {}
        factors = []
        for factor, indices in zip(term.factors, slots, strict=True):
            operators = tuple(each.operator for each in factor.derivatives)
            pattern = Pattern(key_of(factor), operators, tuple(index.up for index in indices))
            table = self.tensor(pattern)
            for slot, index in enumerate(indices):
                if index.fixed:
                    continue
                if index.name in seen and self._needs_metric(seen[index.name], index):
                    self._check_level_pair(pattern, indices, slot)
                    table = self.geometry.moved(table, slot, not index.up)
                seen[index.name] = index
            factors.append(self._labelled(table, indices))
        if not factors:
            return {(): self.ring.number(Fraction(1))}
        return contracted(self.ring, factors, free)

    def _needs_metric(self, first: Index, second: Index) -> bool:
        """Whether a summed pair at one height is a trace with the metric."""
        if first.family != second.family:
            raise UndecidedError(f"the index {first.name} has two ranges")
        if first.up != second.up or first.family in self.vocabulary.survey.cartesian:
            return False
        if first.family != self.vocabulary.bindings.family:
            raise UndecidedError(f"the index {first.name} is summed at one height")
        return True

    def _check_level_pair(self, pattern: Pattern, indices: Sequence[Index], slot: int) -> None:
        """The metric of the trace may be meant inside a partial derivative, or outside it."""
        first = indices.index(indices[slot])
        if first < slot and not all(map(self._is_covariant, pattern.operators[:first])):
            raise UndecidedError(f"{indices[slot].name} is summed at one height under a partial")

    def _labelled(self, table: Table[Value], indices: Sequence[Index]) -> Labelled[Value]:
        """Fixed indices are filled in, ranges cut down, and the factor's own traces taken."""
        self.ring.budget.spend(20 + len(table) * len(indices) // 4)
        entries = list(table.items())
        slots: dict[str, list[int]] = {}
        for slot, index in enumerate(indices):
            places = self.vocabulary.places(index)
            if len(places) < self.geometry.dimension:
                entries = [entry for entry in entries if entry[0][slot] in places]
            if not index.fixed:
                slots.setdefault(index.name, []).append(slot)
        kept = {name: each[0] for name, each in slots.items() if len(each) == 1}
        if len(kept) == len(indices):
            return Labelled(tuple(kept), dict(entries))
        products = (
            (tuple(position[slot] for slot in kept.values()), 1, (value,))
            for position, value in entries
            if all(position[each[0]] == position[each[-1]] for each in slots.values())
        )
        return Labelled(tuple(kept), collected(self.ring, products))

    def tensor(self, pattern: Pattern) -> Table[Value]:
        vocabulary, tables = self.vocabulary, self.geometry.tables
        inputs = frozenset((it, self.inputs[it]) for it in vocabulary.inputs_under(pattern.key))
        key = (pattern, vocabulary.conventions, inputs)
        if (table := tables.get(key)) is None:
            table = self._derived(pattern) if pattern.operators else self._underived(pattern)
            if len(tables) > _KEPT_TABLES:
                tables.clear()
            tables[key] = table
        return table

    def _is_covariant(self, name: str) -> bool:
        operator = self.vocabulary.survey.operators.get(name)
        if operator is not None and operator.kind is OperatorKind.PARTIAL:
            return False
        if name != self.vocabulary.connection.operator:
            raise UndecidedError(f"the metric does not determine the derivative {name}")
        return True

    def _derived(self, pattern: Pattern) -> Table[Value]:
        key, operators, heights = pattern
        if heights[0]:
            lowered = self.tensor(Pattern(key, operators, (False, *heights[1:])))
            return self.geometry.moved(lowered, 0, up=True)
        inner = Pattern(key, operators[1:], heights[1:])
        if not self._is_covariant(operators[0]):
            return self.geometry.partial(self.tensor(inner))
        if not self._is_tensorial(inner):
            raise UndecidedError(f"what stands under {operators[0]} is not a tensor")
        return self.geometry.covariant(self.tensor(inner), inner.heights)

    def _is_tensorial(self, pattern: Pattern) -> bool:
        source = self.vocabulary.source(pattern.key)
        # The gradient of a scalar is a tensor.
        operators = pattern.operators if pattern.key[1] else pattern.operators[:-1]
        if source is Source.KRONECKER and pattern.heights[-1] == pattern.heights[-2]:
            return False
        return source is not Source.CHRISTOFFEL and all(map(self._is_covariant, operators))

    def _underived(self, pattern: Pattern) -> Table[Value]:
        geometry, key, heights = self.geometry, pattern.key, pattern.heights
        source = self.vocabulary.source(key)
        is_constant = self.vocabulary.survey.is_flat(self.vocabulary.bindings.family)
        if source is Source.METRIC and is_constant and geometry.partial(geometry.metric):
            raise UndecidedError(f"{key[0]} is constant, and the chart's metric is not")
        if source is Source.METRIC and heights[0] == heights[1]:
            return geometry.inverse if heights[0] else geometry.metric
        if source in (Source.METRIC, Source.KRONECKER):
            return {(at, at): self.ring.number(Fraction(1)) for at in range(geometry.dimension)}
        own = self._own_heights(key, source)
        for slot in reversed(range(len(heights))):
            if heights[slot] != own[slot]:
                nearer = (*heights[:slot], own[slot], *heights[slot + 1 :])
                return geometry.moved(self.tensor(Pattern(key, (), nearer)), slot, heights[slot])
        return self._at_own_heights(key, source)

    def _own_heights(self, key: Key, source: Source) -> Heights:
        if source is Source.DEFINED:
            return tuple(slot.up for slot in self.vocabulary.definition(key).slots)
        if source is Source.GIVEN:
            return self.inputs[key].up
        return (True, False, False) if source is Source.CHRISTOFFEL else (False,) * key[1]

    def _at_own_heights(self, key: Key, source: Source) -> Table[Value]:
        ring, vocabulary = self.ring, self.vocabulary
        if source is Source.CHRISTOFFEL:
            return self.geometry.christoffel
        if source is Source.CURVATURE:
            sign, riemann = vocabulary.connection.sign, self.geometry.riemann
            if sign > 0:
                return riemann
            return {(b, a, c, d): value for (a, b, c, d), value in riemann.items()}
        if source is Source.DEFINED:
            definition = vocabulary.definition(key)
            return self.table(definition.value, definition.slots)
        if source is Source.DIMENSION:
            return {(): ring.number(Fraction(vocabulary.dimension_named(key[0]) or 0))}
        given = {
            at: value for at, each in self.inputs[key].components if (value := ring.read(each))
        }
        if source is Source.GIVEN:
            return given
        ring.budget.spend(factorial(key[1]) * key[1])
        ((first, volume),) = given.items()
        signed = {1: volume, -1: ring.product(volume, sign=-1)}
        return {order: signed[sorting_sign(order)] for order in permutations(first)}
