"""Eliminating contracted metrics, and pairs of volume forms."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from math import factorial

from tensorideals.blocks.shapes import sorting_sign
from tensorideals.expressions import Factor, Index, Term
from tensorideals.geometry.survey import METRIC_PREFIX
from tensorideals.geometry.templates import times
from tensorideals.geometry.work import Work
from tensorideals.scalars import Scalar


def is_metric(factor: Factor) -> bool:
    return factor.name.startswith(METRIC_PREFIX)


def absorbed(work: Work, terms: Iterable[Term]) -> list[Term]:
    """Let each contracted metric rename its partner. Only those with two outer indices stay."""
    results = (_absorb(work, term) if any(map(is_metric, term.factors)) else term for term in terms)
    return [term for term in results if term.coefficient]


def without_volume_pairs(work: Work, terms: Iterable[Term]) -> Iterator[Term]:
    """Write products of two volume forms as determinants of metrics, where the sign is known."""
    pending = list(terms)[::-1]
    while pending:
        term = pending.pop()
        pair = _closest_pair(work, term.factors)
        if pair is None:
            yield term
        else:
            pending += absorbed(work, _determinant(work, term, *pair))[::-1]


def _signature_sign(work: Work, family: str) -> int | None:
    minus_signs = work.setting.family(family).minus_signs
    if minus_signs is None:
        return 1 if family in work.survey.cartesian else None
    return -1 if minus_signs % 2 else 1


def _absorb(work: Work, term: Term) -> Term:
    work.budget.spend(5 + 8 * len(term.factors))
    coefficient = term.coefficient
    rows = [list(factor.indices) for factor in term.factors]
    ends: dict[str, list[tuple[int, int]]] = {}
    for place, row in enumerate(rows):
        for slot, index in enumerate(row):
            if not index.fixed:
                ends.setdefault(index.name, []).append((place, slot))
    gone = set()
    for place, factor in enumerate(term.factors):
        if is_metric(factor) and _rename_partner(work, rows, ends, place):
            gone.add(place)
    for place, factor in enumerate(term.factors):
        if is_metric(factor) and place not in gone:
            value = _value(work, *rows[place])
            if value is not None:
                coefficient = times(work, coefficient, value)
                gone.add(place)
    factors = [
        Factor(factor.name, tuple(rows[place]))
        for place, factor in enumerate(term.factors)
        if place not in gone
    ]
    return Term(coefficient, tuple(factors))


def _rename_partner(
    work: Work, rows: list[list[Index]], ends: dict[str, list[tuple[int, int]]], place: int
) -> bool:
    for slot, index in enumerate(rows[place]):
        if index.fixed:
            continue
        for there, far_slot in ends[index.name]:
            partner = rows[there][far_slot]
            if there == place or (index.family in work.survey.spinor and partner.up == index.up):
                continue
            other = rows[there][far_slot] = rows[place][1 - slot]
            if not other.fixed:
                ends[other.name].remove((place, 1 - slot))
                ends[other.name].append((there, far_slot))
            return True
    return False


def _value(work: Work, first: Index, second: Index) -> Scalar | None:
    """The number that a metric is, if it is traced or a component of the Kronecker delta."""
    if not first.fixed and not second.fixed:
        return work.survey.dimension(first.family) if first.name == second.name else None
    if not (first.fixed and second.fixed):
        return None
    if first.up == second.up and first.family not in work.survey.cartesian:
        return None
    names = {first.name, second.name}
    # The components t and 0 may well be the same one.
    if all(map(str.isdigit, names)) or names <= work.setting.components or len(names) == 1:
        return Fraction(len(names) == 1)
    return None


def _closest_pair(work: Work, factors: Sequence[Factor]) -> tuple[int, int] | None:
    """Two equal volume forms with as many contractions between them as any two have."""
    forms = [
        (place, factor.name, family, _summed_names(factor))
        for place, factor in enumerate(factors)
        if (family := work.survey.volume_family(factor)) is not None
        and _signature_sign(work, family) is not None
    ]
    work.budget.spend(2 * len(factors) + 2 * len(forms) ** 2)
    pairs = [
        (len(first[3] & second[3]), first[0], second[0])
        for first, second in combinations(forms, 2)
        if first[1:3] == second[1:3]
    ]
    return max(pairs, key=lambda pair: pair[0])[1:] if pairs else None


def _summed_names(factor: Factor) -> set[str]:
    return {index.name for index in factor.indices if not index.fixed}


def _determinant(work: Work, term: Term, first: int, second: int) -> list[Term]:
    forms = (term.factors[first], term.factors[second])
    if any(len(_summed_names(form)) < sum(not i.fixed for i in form.indices) for form in forms):
        return []
    shared = sorted(_summed_names(forms[0]) & _summed_names(forms[1]))
    (left_sign, left), (right_sign, right) = (_moved_to_front(form, shared) for form in forms)
    sign = _signature_sign(work, forms[0].indices[0].family) or 1
    weight = sign * left_sign * right_sign * factorial(len(shared))
    coefficient = times(work, term.coefficient, weight)
    rest = tuple(factor for at, factor in enumerate(term.factors) if at not in (first, second))
    work.budget.spend(factorial(len(left)) * (8 + 3 * len(left)))
    return [
        Term(
            times(work, coefficient, sorting_sign(order)),
            rest + tuple(work.metric(left[at], right[to]) for at, to in enumerate(order)),
        )
        for order in permutations(range(len(left)))
    ]


def _moved_to_front(form: Factor, names: Sequence[str]) -> tuple[int, list[Index]]:
    """The sign of moving the indices with these names to the front, and the other indices."""
    slots = {index.name: slot for slot, index in enumerate(form.indices) if not index.fixed}
    front = [slots[name] for name in names]
    back = [slot for slot in range(len(form.indices)) if slot not in front]
    return sorting_sign(front + back), [form.indices[slot] for slot in back]
