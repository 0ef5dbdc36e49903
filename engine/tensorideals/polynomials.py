"""Arithmetic on tensor polynomials that needs no symmetry: products and renaming."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count

from tensorideals.budget import Budget
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.scalars import Scalar

_STEPS_PER_FACTOR = 4


def slots_of(factor: Factor) -> tuple[Index, ...]:
    """All indices of a factor: those of its derivatives, outermost first, then its own."""
    if not factor.derivatives:
        return factor.indices
    return tuple(derivative.along for derivative in factor.derivatives) + factor.indices


def with_slots(factor: Factor, slots: Iterable[Index]) -> Factor:
    """The same factor with other indices, given in the order of `slots_of`."""
    indices = tuple(slots)
    if not factor.derivatives:
        return Factor(factor.name, indices)
    derivatives = tuple(
        Derivative(derivative.operator, index)
        for derivative, index in zip(factor.derivatives, indices, strict=False)
    )
    return Factor(factor.name, indices[len(derivatives) :], derivatives)


def flipped(index: Index) -> Index:
    return index._replace(up=not index.up)


def index_counts(factors: Iterable[Factor]) -> Counter[str]:
    """How often each name stands, in order of appearance. Fixed indices are left out."""
    return Counter(
        index.name for factor in factors for index in slots_of(factor) if not index.fixed
    )


def free_indices(term: Term) -> tuple[Index, ...]:
    """The indices that stand once, in order of appearance. Fixed indices are not free."""
    counts = index_counts(term.factors)
    return tuple(
        index
        for factor in term.factors
        for index in slots_of(factor)
        if not index.fixed and counts[index.name] == 1
    )


def fresh_names(taken: Collection[str]) -> Iterator[str]:
    """Made-up index names, "#0", "#1" and so on, without those that are taken."""
    return (name for number in count() if (name := f"#{number}") not in taken)


def rename(term: Term, names: Mapping[str, str]) -> Term:
    """Change index names all at once, keeping heights and families. Clashes are not avoided."""
    if not names:
        return term
    factors = tuple(
        with_slots(
            factor,
            [
                Index(names[index.name], index.up, index.family)
                if index.name in names and not index.fixed
                else index
                for index in slots_of(factor)
            ],
        )
        for factor in term.factors
    )
    return Term(term.coefficient, factors)


def with_families(polynomial: Polynomial, families: Mapping[str, str]) -> Polynomial:
    """Move the indices of these names to other families."""

    def moved(index: Index) -> Index:
        return index._replace(family=families.get(index.name, index.family))

    return tuple(
        Term(value, tuple(with_slots(each, map(moved, slots_of(each))) for each in factors))
        for value, factors in polynomial
    )


def rename_dummies(term: Term, avoid: Collection[str]) -> Term:
    """Give made-up names to those dummy indices whose names are in `avoid`."""
    counts = index_counts(term.factors)
    clashing = [name for name, times in counts.items() if times > 1 and name in avoid]
    if not clashing:
        return term
    return rename(term, dict(zip(clashing, fresh_names({*counts, *avoid}), strict=False)))


def number_dummies(term: Term) -> Term:
    """Name the dummy indices "#0", "#1" and so on, in order of appearance."""
    counts = index_counts(term.factors)
    dummies = [name for name, times in counts.items() if times > 1]
    return rename(term, dict(zip(dummies, fresh_names(counts.keys() - dummies), strict=False)))


def substitute(polynomial: Polynomial, indices: Mapping[str, Index]) -> Polynomial:
    """Put the given indices, with their heights, in place of the free indices of those names."""
    avoid = {*indices, *(index.name for index in indices.values())}
    terms = []
    for term in polynomial:
        factors = tuple(
            with_slots(
                factor,
                [
                    index if index.fixed else indices.get(index.name, index)
                    for index in slots_of(factor)
                ],
            )
            for factor in rename_dummies(term, avoid).factors
        )
        terms.append(Term(term.coefficient, factors))
    return tuple(terms)


def scale(polynomial: Polynomial, scalar: Scalar | int) -> Polynomial:
    if not scalar:
        return ()
    return tuple(Term(term.coefficient * scalar, term.factors) for term in polynomial)


def multiply(left: Polynomial, right: Polynomial, budget: Budget | None = None) -> Polynomial:
    """The product, factors in order. Names free in both are contracted; dummies never clash."""
    if budget is not None:
        sizes = [sum(len(term.factors) + 1 for term in side) for side in (left, right)]
        budget.spend(_STEPS_PER_FACTOR * (sizes[0] * len(right) + sizes[1] * len(left)))
    right_counts = [index_counts(term.factors) for term in right]
    products = []
    for first in left:
        first_counts = index_counts(first.factors)
        for second, second_counts in zip(right, right_counts, strict=True):
            shared = first_counts.keys() & second_counts.keys()
            factors = first.factors + second.factors
            if any(first_counts[name] > 1 or second_counts[name] > 1 for name in shared):
                second = rename_dummies(second, first_counts)
                factors = rename_dummies(first, index_counts(second.factors)).factors
                factors += second.factors
            products.append(Term(first.coefficient * second.coefficient, factors))
    return tuple(products)
