"""The determinant of a metric, and derivatives that know it."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from tensorideals.budget import Budget
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import index_counts, multiply
from tensorideals.scalars import Scalar, symbol
from tensorideals.setting import OperatorKind, Setting

DETERMINANT = "#determinant "


def determinant(metric: str) -> Scalar:
    """That of the lower components of the metric of this name. It is a density of weight 2."""
    return symbol(DETERMINANT + metric)


def derivative(
    polynomial: Polynomial, along: Derivative, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """By the Leibniz rule and the chain rule. A determinant is covariantly constant."""

    def slope(factor: Factor) -> Polynomial | None:
        if not factor.name.startswith(DETERMINANT):
            return None
        metric = setting.tensor(factor.name.removeprefix(DETERMINANT), 2)
        operator = setting.operator(along.operator)
        if metric is None or (operator and operator.kind is OperatorKind.LEVI_CIVITA):
            return ()
        lower = tuple(Index(name, False, metric.family) for name in ("#row", "#column"))
        inverse = Factor(metric.name, tuple(index._replace(up=True) for index in lower))
        change = differentiate(single(Factor(metric.name, lower)), along, setting, budget)
        return multiply((Term(symbol(factor.name), (inverse,)),), change, budget)

    return with_values(differentiate(polynomial, along, setting, budget), slope, budget)


def under(
    derivatives: Iterable[Derivative], polynomial: Polynomial, setting: Setting, budget: Budget
) -> Polynomial:
    """The derivatives are listed outermost first."""
    for along in reversed(list(derivatives)):
        polynomial = derivative(polynomial, along, setting, budget)
    return polynomial


def single(*factors: Factor) -> Polynomial:
    return (Term(Fraction(1), factors),)


def metric_factor(first: Index, second: Index, setting: Setting) -> Factor:
    """The metric that moves these indices, whether it has a name or not."""
    return Factor(survey_of(setting).metric(first.family).name, (first, second))


def with_values(
    polynomial: Polynomial,
    value_of: Callable[[Factor], Polynomial | None],
    budget: Budget | None = None,
) -> Polynomial:
    """Each factor that has a value is replaced by it, in its place."""
    terms: list[Term] = []
    for term in polynomial:
        values = [value_of(factor) for factor in term.factors]
        if all(value is None for value in values):
            terms.append(term)
            continue
        product: Polynomial = (Term(term.coefficient, ()),)
        for factor, value in zip(term.factors, values, strict=True):
            product = multiply(product, single(factor) if value is None else value, budget)
        terms += product
    return tuple(terms)


def unused_index(like: Index, polynomial: Polynomial, stem: str = "#new") -> Index:
    taken = {name for term in polynomial for name in index_counts(term.factors)}
    names = (f"{stem}{number}" for number in range(len(taken) + 1))
    return Index(next(name for name in names if name not in taken), like.up, like.family)
