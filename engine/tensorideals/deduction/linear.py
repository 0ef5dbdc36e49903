"""Linear algebra on translated polynomials, exact or forecast at a random point."""

from fractions import Fraction
from random import Random

from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Space
from tensorideals.budget import Budget
from tensorideals.deduction.premises import ContradictionError
from tensorideals.expressions import Polynomial, Term
from tensorideals.geometry.preparation import Prepared, extended_setting, monomials_of, prepare
from tensorideals.geometry.spinors import with_free_indices_at
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.relations import Relations, prepared_relations
from tensorideals.scalars import (
    Scalar,
    denominator_terms,
    evaluate,
    from_terms,
    symbols_of,
)
from tensorideals.setting import Setting

_POINT_RANGE = (2**20, 2**30)
ONE = (Term(Fraction(1), ()),)


def multiples_of_first(relations: Relations) -> set[int]:
    return {at for at, shares in relations.dependent.items() if dict(shares).keys() == {0}}


def vanishes(polynomial: Polynomial, setting: Setting, budget: Budget) -> bool:
    return bool(prepared_relations(prepare([polynomial], setting, budget), budget).dependent)


def translated(work: Work, polynomial: Polynomial) -> Polynomial:
    return Translator(work).polynomial(with_free_indices_at(work.survey, polynomial, up=True))


def with_zeros(work: Work, polynomials: list[Polynomial], zeros: list[Polynomial]) -> Prepared:
    extended = extended_setting(work, monomials_of([*polynomials, *zeros]))
    return Prepared(polynomials, tuple(zeros), extended, False, work.setting)


def at_a_random_point(prepared: Prepared) -> Prepared:
    polynomials = (*prepared.polynomials, *prepared.zeros)
    scalars = {term.coefficient for each in polynomials for term in each}
    random = Random(0)
    names = sorted({name for each in scalars for name in symbols_of(each)})
    point = {name: random.randrange(*_POINT_RANGE) for name in names}
    values = {each: evaluate(each, point) for each in scalars}
    numeric = [tuple(Term(values[it], factors) for it, factors in each) for each in polynomials]
    count = len(prepared.polynomials)
    return prepared._replace(polynomials=numeric[:count], zeros=tuple(numeric[count:]))


def vanish_at_a_point(prepared: Prepared, budget: Budget) -> list[bool]:
    """A quick forecast, which leaves the dimension aside."""
    numeric, space = at_a_random_point(prepared), Space(prepared.setting, budget)
    vectors = [space.sum_vector(each) for each in (*numeric.zeros, *numeric.polynomials)]
    first = len(prepared.zeros)
    found = dependences(vectors, budget, first)
    return [found.get(at) == {} for at in range(first, len(vectors))]


def vanishing_scalar(prepared: Prepared, budget: Budget) -> Scalar:
    """What had to be divided by to make 1 vanish. Raises ContradictionError if nothing had."""
    space = Space(prepared.setting, budget)
    vectors = [space.sum_vector(each) for each in prepared.zeros]
    weights = dependences([*vectors, space.sum_vector(ONE)], budget).get(len(vectors), {})
    common: Scalar = Fraction(1)
    for weight in weights.values():
        common *= from_terms(denominator_terms(common * weight))
    if isinstance(common, Fraction):
        raise ContradictionError
    return common
