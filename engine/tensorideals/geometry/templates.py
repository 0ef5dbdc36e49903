"""Polynomials worked out once for a pattern of indices, and then put in place many times."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from tensorideals.blocks import coordinates
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.work import Work
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.scalars import Scalar, arithmetic_steps

Monomial = tuple[Factor, ...]
Filling = Mapping[str, Index]

ONE = Fraction(1)


def label(number: int, like: Index) -> Index:
    return Index(f"@{number}", like.up, like.family)


def pattern_of(factor: Factor) -> tuple[Factor, Filling]:
    """The factor with numbered labels for indices, and what each uncontracted label stood for."""
    numbers: dict[str, int] = {}
    labels = []
    filling = {}
    for slot, index in enumerate(slots_of(factor)):
        number = slot if index.fixed else numbers.setdefault(index.name, slot)
        labels.append(label(number, index))
        if number == slot:
            filling[labels[-1].name] = index
        else:
            del filling[labels[-1].name]
    return with_slots(factor, labels), filling


def place(work: Work, template: Polynomial, filling: Filling) -> list[Term]:
    """Fill in the template's free indices, and give its dummies names that are nowhere in use."""
    work.budget.spend(sum([2 + 6 * len(term.factors) for term in template]))
    names: dict[str, str] = {}

    def filled(index: Index) -> Index:
        if index.fixed:
            return index
        if index.name in filling:
            return filling[index.name]
        if index.name not in names:
            names[index.name] = work.fresh_name()
        return Index(names[index.name], index.up, index.family)

    return [
        Term(
            coefficient, tuple([with_slots(each, map(filled, slots_of(each))) for each in factors])
        )
        for coefficient, factors in template
    ]


def uncontracted(indices: Sequence[Index]) -> list[int]:
    """The slots whose index has no partner among these."""
    counts = Counter([index.name for index in indices if not index.fixed])
    return [slot for slot, index in enumerate(indices) if index.fixed or counts[index.name] == 1]


def times(work: Work, left: Scalar, right: Scalar | int) -> Scalar:
    work.budget.spend(arithmetic_steps(left, right))
    return left * right


def scaled(work: Work, terms: Iterable[Term], scalar: Scalar | int) -> list[Term]:
    return [Term(times(work, coefficient, scalar), factors) for coefficient, factors in terms]


def product(work: Work, coefficient: Scalar, sums: Iterable[Sequence[Term]]) -> list[Term]:
    """Multiply out sums whose dummies do not clash."""
    terms = [Term(coefficient, ())]
    for each in sums:
        work.budget.spend(3 * len(terms) * len(each))
        if len(each) == 1 and each[0].coefficient is ONE:
            terms = [Term(value, factors + each[0].factors) for value, factors in terms]
            continue
        # Long products have few different coefficients, which are costly if they hold symbols.
        rows: dict[Scalar, list[Scalar]] = {}
        longer = []
        for value, factors in terms:
            if (row := rows.get(value)) is None:
                row = rows[value] = [times(work, value, term.coefficient) for term in each]
            longer += [
                Term(new, factors + term.factors) for new, term in zip(row, each, strict=True)
            ]
        terms = longer
    return terms


def merged(work: Work, terms: Iterable[Term]) -> Polynomial:
    """Add up the terms that differ only in the names and heights of their dummies."""
    return _summed(work, ((_tidy(work, factors), value) for value, factors in terms))


def collected(work: Work, terms: Iterable[Term]) -> Polynomial:
    """The same sum, over monomials that their slot symmetries leave independent."""
    polynomial = merged(work, terms)
    if not polynomial:
        return ()
    monomials = [term.factors for term in polynomial]
    places = coordinates(monomials, work.setting_of(monomials), work.budget)
    return _summed(
        work,
        (
            (monomials[at], times(work, term.coefficient, share))
            for term, shares in zip(polynomial, places, strict=True)
            for at, share in shares.items()
        ),
    )


def _summed(work: Work, items: Iterable[tuple[Monomial, Scalar]]) -> Polynomial:
    sums: dict[Monomial, Scalar] = {}
    for monomial, value in items:
        known = sums.get(monomial)
        work.budget.spend(3 + (0 if known is None else arithmetic_steps(known, value)))
        sums[monomial] = value if known is None else known + value
    return tuple([Term(value, monomial) for monomial, value in sums.items() if value])


def _tidy(work: Work, factors: Monomial) -> Monomial:
    """Number the dummies in order, first down and then up, except that spinor heights stay."""
    work.budget.spend(3 + 5 * len(factors))
    first_places: dict[str, tuple[list[Index], int]] = {}
    rows = [list(factor.indices) for factor in factors]
    pairs = 0
    for row in rows:
        for slot, index in enumerate(row):
            if index.fixed:
                continue
            if index.name not in first_places:
                first_places[index.name] = (row, slot)
                continue
            first_row, first_slot = first_places[index.name]
            first = first_row[first_slot]
            name, kept = f"#pair {pairs}", index.family in work.survey.spinor
            first_row[first_slot] = Index(name, kept and first.up, first.family)
            row[slot] = Index(name, index.up or not kept, index.family)
            pairs += 1
    return tuple([Factor(each.name, tuple(row)) for each, row in zip(factors, rows, strict=True)])
