"""Linear relations among integrands, with constant coefficients and up to divergences."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.budget import Budget
from tensorideals.calculus.divergences import Divergences
from tensorideals.calculus.parts import IsIntegrated, everywhere
from tensorideals.deduction import Premises
from tensorideals.deduction.elimination import Elimination, split
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import scale
from tensorideals.relations import Relations, find_relations
from tensorideals.scalars import (
    Scalar,
    denominator_terms,
    from_terms,
    numerator_terms,
    symbol,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Setting, Tensor

_PRODUCT = "#product of fields "


def relations_by_parts(
    integrands: Sequence[Polynomial],
    setting: Setting,
    budget: Budget | None = None,
    is_integrated: IsIntegrated = everywhere,
) -> Relations:
    """In a curved space each must hold the root of the determinant.

    A topological term counts as a divergence, and its relation is `dimensional`.
    """
    budget = budget or Budget()
    divergences = Divergences(integrands, Premises(setting), budget, is_integrated)
    reduced = [divergences.reduced(each) for each in integrands]
    return constant_relations(reduced, divergences.premises.setting, budget)


def constant_relations(
    polynomials: Sequence[Polynomial], setting: Setting, budget: Budget
) -> Relations:
    """A scalar field in a coefficient counts as a factor, so that no relation divides by one."""
    survey = survey_of(setting)

    def is_field(name: str) -> bool:
        inner = variables_of(symbol(name))
        return not all(map(survey.is_constant_symbol, inner))

    plain = Elimination(polynomials, setting, budget).of(polynomials)
    common: Scalar = Fraction(1)
    for scalar in dict.fromkeys(term.coefficient for each in plain for term in each):
        bottom = from_terms(denominator_terms(scalar * common))
        common *= bottom if any(map(is_field, symbols_of(bottom))) else 1
    names: dict[object, str] = {}
    marked = []
    for polynomial in plain:
        terms = []
        for coefficient, factors in scale(polynomial, common):
            bottom = from_terms(denominator_terms(coefficient))
            for number, powers in numerator_terms(coefficient):
                fields = tuple(it for it in powers if is_field(it[0]))
                rest = tuple(it for it in powers if it not in fields)
                name = names.setdefault(fields, f"{_PRODUCT}{len(names)}")
                value = from_terms(((number, rest),)) / bottom
                terms.append(Term(value, (Factor(name), *factors)))
        marked.append(tuple(terms))
    setting = split(setting).plain
    marks = (Tensor(name, 0) for name in names.values())
    return find_relations(marked, replace(setting, tensors=(*setting.tensors, *marks)), budget)
