"""Expansions in a small quantity."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import factorial

from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Polynomial, Term
from tensorideals.scalars import (
    Composite,
    Scalar,
    arithmetic_steps,
    by_powers,
    denominator_terms,
    from_terms,
    gradient,
    power,
    substituted,
    symbol,
    symbols_of,
    variables_of,
)

MAX_SERIES_TERMS = 24
_SCALE = "#scale"

# The order of smallness of each symbol or tensor of these names. That of a large one is negative.
Weights = Mapping[str, int]


def truncated(
    polynomial: Polynomial, weights: Weights, order: int, budget: Budget | None = None
) -> Polynomial:
    """The terms of its series that are below this order."""
    budget = budget or Budget()
    return tuple(
        Term(value, term.factors)
        for term in polynomial
        for _, value in _series(term, weights, order, budget)
    )


def order_of(term: Term, weights: Weights, budget: Budget) -> int:
    """That of the first term of its series."""
    return next((it for it, _ in _series(term, weights, None, budget)), MAX_SERIES_TERMS)


def _series(
    term: Term, weights: Weights, end: int | None, budget: Budget
) -> Iterator[tuple[int, Scalar]]:
    start = sum(weights.get(factor.name, 0) for factor in term.factors)
    scale = symbol(_SCALE)
    small = {name: symbol(name) * power(scale, weight) for name, weight in weights.items()}
    if small.keys().isdisjoint(variables_of(term.coefficient)):
        yield from [(start, term.coefficient)] if end is None or start < end else []
        return
    scalar = _with_scale_outside(substituted(term.coefficient, small), budget)
    pole = min(by_powers(from_terms(denominator_terms(scalar)), _SCALE))
    scalar, start = scalar * power(scale, pole), start - pole
    if end is not None and end - start > MAX_SERIES_TERMS:
        raise LimitError(f"a series needs more than {MAX_SERIES_TERMS} terms")
    for count in range(MAX_SERIES_TERMS if end is None else end - start):
        budget.spend(4 * arithmetic_steps(scalar, scalar))
        try:
            value = substituted(scalar, {_SCALE: Fraction(0)}) / factorial(count)
        except ZeroDivisionError:
            raise LimitError("a function in it has no power series") from None
        if value:
            yield start + count, value
        scalar = gradient(scalar, _SCALE.__eq__).get(_SCALE, Fraction(0))


def _with_scale_outside(scalar: Scalar, budget: Budget) -> Scalar:
    """A root such as that of c^2 - v^2 has a series in 1/c once c is taken out of it."""
    names = [name for name in symbols_of(scalar) if isinstance(name, Composite)]
    try:
        for name in names:
            name.substituted({_SCALE: Fraction(0)})
    except ZeroDivisionError:
        from tensorideals.calculus.generators import Generators

        return Generators([scalar], budget).rewritten(scalar)
    return scalar
