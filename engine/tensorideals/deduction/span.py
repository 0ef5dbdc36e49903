"""The products, traces and derivatives of some equations that can bear on some monomials.

The declared conditions apply only where their leading terms stand. Here any term will do, since a
proof may have to make a sum longer before it gets shorter.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, count

from tensorideals.blocks import coordinates
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.conditions import Condition, Word
from tensorideals.geometry.definitions import spelled_out
from tensorideals.geometry.metrics import is_metric
from tensorideals.geometry.outlines import Outline, Sort, matches, outline_of, sort_of
from tensorideals.geometry.rules import Rules, rules_from
from tensorideals.geometry.survey import Key, key_of
from tensorideals.geometry.templates import Monomial, label, place
from tensorideals.geometry.translation import finished
from tensorideals.geometry.work import Work
from tensorideals.polynomials import free_indices, slots_of
from tensorideals.scalars import variables_of

# How far a monomial may outgrow the goal and the equations, in factors and in derivatives.
_SPARE_FACTORS = 2
_SPARE_DERIVATIVES = 1
# The declared conditions are numbered from zero upward.
_numbers = count(-1, -1)


class Span:
    """`zeros` are in the tensors of the extended setting, as `goal` is."""

    def __init__(self, work: Work, equations: Sequence[Polynomial], goal: Polynomial) -> None:
        self.zeros: dict[Polynomial, None] = {}
        self._work = work
        self._conditions = [_condition(work, each) for each in equations]
        self._rules: dict[Hashable, list[Rules]] = {}
        self._seen: set[Monomial] = set()
        self._spanning: list[Monomial] = []
        terms = [term for each in self._conditions for term in each.polynomial]
        orders = [work.entry(factor).order for term in goal for factor in term.factors]
        self._highest_order = _SPARE_DERIVATIVES + max(
            [*orders, *(each.order for each in self._conditions)], default=0
        )
        self._most_factors = _SPARE_FACTORS + max(
            (len(term.factors) for term in (*goal, *terms)), default=0
        )

    def unseen(self, monomials: Iterable[Monomial]) -> list[Monomial]:
        return [each for each in dict.fromkeys(monomials) if each not in self._seen]

    def extend(self, monomials: Iterable[Monomial]) -> list[Monomial]:
        """Adds the zeros that hold these monomials, and gives the monomials of those zeros."""
        work = self._work
        fresh = self.unseen(monomials)
        self._seen.update(fresh)
        listed = self._spanning + [each for each in fresh if len(each) <= self._most_factors]
        places = coordinates(listed, work.setting_of(listed), work.budget) if listed else []
        new = [listed[at] for at in range(len(self._spanning), len(listed)) if at in places[at]]
        self._spanning += new
        reached = []
        for monomial in new:
            for zero in self._instances(monomial):
                if zero and zero not in self.zeros:
                    self.zeros[zero] = None
                    reached += [term.factors for term in zero]
        return reached

    def _instances(self, monomial: Monomial) -> Iterator[Polynomial]:
        work = self._work
        for rules in self._rules_for(monomial):
            if not rules.outline.keys and len(monomial) >= self._most_factors - 1:
                continue
            for before, after, indices in _matches(work, rules.outline, monomial):
                if tuple(sort_of(work, index) for index in indices) != rules.sorts:
                    continue
                filling = {f"@{at}": index for at, index in enumerate(indices)}
                for row in rules.rows:
                    terms = place(work, row, filling)
                    yield finished(work, [Term(value, before + it + after) for value, it in terms])

    def _rules_for(self, monomial: Monomial) -> Iterator[Rules]:
        work = self._work
        for condition in self._conditions:
            words: dict[Word, None] = {(): None}
            for factor in monomial:
                entry = work.entry(factor)
                for own in _orders(condition).get(entry.base, ()):
                    if 0 < entry.order - own <= self._highest_order - condition.order:
                        word = _word(work, entry, factor)
                        words.update(dict.fromkeys(combinations(word, entry.order - own)))
            for word in words:
                if (condition.number, word) not in self._rules:
                    self._rules[condition.number, word] = _rules(work, condition, word)
                yield from self._rules[condition.number, word]


def _matches(
    work: Work, outline: Outline, monomial: Monomial
) -> Iterable[tuple[Monomial, Monomial, tuple[Index, ...]]]:
    """A term without factors, such as the 1 of a unit vector, is in every monomial."""
    return matches(work, outline, monomial) if outline.keys else [((), monomial, ())]


def _condition(work: Work, equation: Polynomial) -> Condition:
    free = free_indices(equation[0])
    labels = tuple(label(at, index) for at, index in enumerate(free))
    filling = {index.name: new for index, new in zip(free, labels, strict=True)}
    polynomial = spelled_out(work, tuple(place(work, equation, filling)))
    orders: dict[Key, int] = {}
    for factor in (factor for term in polynomial for factor in term.factors):
        orders[key_of(factor)] = max(len(factor.derivatives), orders.get(key_of(factor), 0))
    number = work.recall(("premise", equation), lambda: next(_numbers))
    return Condition(number, polynomial, labels, orders, 0, is_homogeneous=False, is_trace=False)


def _orders(condition: Condition) -> dict[Key, set[int]]:
    """For each field, the numbers of derivatives under which it stands."""
    orders: dict[Key, set[int]] = {}
    for coefficient, factors in condition.polynomial:
        for factor in (*factors, *map(Factor, variables_of(coefficient))):
            orders.setdefault(key_of(factor), set()).add(len(factor.derivatives))
    return orders


def _word(work: Work, entry: Entry, factor: Factor) -> Word:
    """The kinds of the derivatives on a factor."""
    if entry.kind is Kind.RIGID:
        kinds = zip(entry.operators, entry.raised, factor.indices, strict=False)
        return tuple(Derivative(name, Index("", up, it.family)) for name, up, it in kinds)
    family = factor.indices[0].family
    operator = work.survey.connection(family).operator or work.survey.partial
    return (Derivative(operator, Index("", False, family)),) * entry.order if operator else ()


def _rules(work: Work, condition: Condition, word: Word) -> list[Rules]:
    if not all(_may_differentiate(work, condition, each) for each in word):
        return []
    rows: dict[tuple[Outline, tuple[Sort, ...]], dict[Polynomial, None]] = {}
    for rules in rules_from(work, [(condition, word)]):
        for row in rules.rows:
            for _, factors in row:
                if not any(map(is_metric, factors)):
                    rows.setdefault((outline_of(work, factors), rules.sorts), {})[row] = None
    return [Rules(outline, sorts, tuple(each)) for (outline, sorts), each in rows.items()]


def _may_differentiate(work: Work, condition: Condition, derivative: Derivative) -> bool:
    """An equation for single components of a curved space survives only partial derivatives."""
    if derivative.operator not in work.survey.operators:
        return False
    factors = (factor for term in condition.polynomial for factor in term.factors)
    return work.survey.is_partial(derivative) or not any(
        index.fixed for factor in factors for index in slots_of(factor)
    )
