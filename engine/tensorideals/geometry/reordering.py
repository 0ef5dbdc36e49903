"""Many covariant derivatives on one tensor, commuted only as far as the question needs.

Writing such a factor in jets takes thousands of terms. But monomials whose leading jets are
independent take part in no relation, whatever their tails are. And one that depends on others
differs from them by a few commutators, which a search among the orders of its derivatives finds.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tensorideals.blocks import coordinates
from tensorideals.blocks.dependence import dependences
from tensorideals.blocks.space import Axis, Space
from tensorideals.expressions import Derivative, Factor, Polynomial, Term
from tensorideals.geometry.catalogue import Kind
from tensorideals.geometry.jets import Calculus, shifted
from tensorideals.geometry.leibniz import differentiate
from tensorideals.geometry.templates import ONE, Monomial, merged, product, scaled, times
from tensorideals.geometry.translation import LEAST_ORDER_KEPT, Translator, finished
from tensorideals.geometry.work import Work
from tensorideals.sampling import dimensional_zeros
from tensorideals.scalars import Scalar
from tensorideals.setting import Tensor


class _Exchange(NamedTuple):
    """Two neighbouring derivatives, from this slot on, of the factor at this place."""

    monomial: Monomial
    place: int
    slot: int


def reordered(translator: Translator, polynomials: Sequence[Polynomial]) -> list[Polynomial] | None:
    """Polynomials in jets with the same relations, or None if it takes the true tails.

    No condition may bear on the tensors.
    """
    work = translator.work
    results = list(polynomials)
    factors = {factor for each in results for term in each for factor in term.factors}
    if any(
        entry.order >= LEAST_ORDER_KEPT and entry.kind not in (Kind.ORDERED, Kind.RIGID)
        for entry in map(work.entry, factors)
    ):
        return None
    leads: dict[Monomial, Monomial] = {}
    while waiting := _waiting(work, results, leads):
        fewest = min(map(len, waiting))
        layer = [monomial for monomial in waiting if len(monomial) == fewest]
        jets = [_leading(work, monomial) for monomial in layer]
        places = coordinates(jets, work.setting_of(jets), work.budget)
        leads.update((layer[at], jets[at]) for at, shares in enumerate(places) if at in shares)
        combinations = {
            layer[at]: [Term(share, layer[other]) for other, share in shares.items()]
            for at, shares in enumerate(places)
            if at not in shares
        }
        results = _substituted(translator, results, combinations)
    independent = [(Term(ONE, each),) for each in leads.values()]
    space = Space(work.setting_of(leads.values()), work.budget)
    if any(dimensional_zeros(independent, space, work.budget)):
        return None
    return [
        tuple(Term(value, leads.get(factors, factors)) for value, factors in polynomial)
        for polynomial in results
    ]


def _waiting(
    work: Work, polynomials: Sequence[Polynomial], leads: dict[Monomial, Monomial]
) -> list[Monomial]:
    monomials = {term.factors: None for polynomial in polynomials for term in polynomial}
    work.budget.spend(3 * len(monomials))
    return [
        monomial
        for monomial in monomials
        if monomial not in leads and any(work.entry(each).kind is Kind.ORDERED for each in monomial)
    ]


def _calculus(work: Work, factor: Factor) -> Calculus:
    return Calculus(work, work.survey.connection(factor.indices[0].family))


def _leading(work: Work, monomial: Monomial) -> Monomial:
    factors = []
    for factor in monomial:
        entry = work.entry(factor)
        if entry.kind is Kind.ORDERED:
            entry = _calculus(work, factor).jet(work.catalogue[entry.base], entry.order)
        factors.append(Factor(entry.tensor.name, factor.indices))
    return tuple(factors)


def _substituted(
    translator: Translator,
    polynomials: Sequence[Polynomial],
    combinations: dict[Monomial, list[Term]],
) -> list[Polynomial]:
    """Put each combination, and what it differs by, in place of its monomial."""
    work = translator.work
    differences = [
        (Term(ONE, monomial), *scaled(work, terms, -1)) for monomial, terms in combinations.items()
    ]
    values = {}
    commutators: dict[_Exchange, Polynomial] = {}
    for (monomial, terms), parts in zip(
        combinations.items(), _solved(work, differences), strict=True
    ):
        rest = list(terms)
        for exchange, share in parts.items():
            if exchange not in commutators:
                commutators[exchange] = _commutator(translator, exchange)
            rest += scaled(work, commutators[exchange], share)
        values[monomial] = merged(work, rest)
    return [
        merged(
            work,
            (
                Term(times(work, coefficient, share), part)
                for coefficient, factors in polynomial
                for share, part in values.get(factors, ((ONE, factors),))
            ),
        )
        if any(term.factors in values for term in polynomial)
        else polynomial
        for polynomial in polynomials
    ]


def _solved(work: Work, differences: Sequence[Polynomial]) -> list[dict[_Exchange, Scalar]]:
    """Each difference as a sum of exchanges, from a search that widens until it has them all."""
    starts = list({term.factors: None for difference in differences for term in difference})
    space = Space(work.setting_of(starts), work.budget)
    targets = [space.sum_vector(difference) for difference in differences]
    rounds = _rounds(work, starts)
    exchanges: list[_Exchange] = []
    vectors: list[Mapping[Axis, Scalar | int]] = []
    while True:
        found = dependences(vectors + targets, work.budget)
        places = range(len(vectors), len(vectors) + len(targets))
        if all(at in found for at in places):
            return [
                {exchanges[at]: share for at, share in found[place].items()} for place in places
            ]
        kept = [at for at in range(len(vectors)) if at not in found]
        more = next(rounds)
        exchanges = [exchanges[at] for at in kept] + more
        vectors = [vectors[at] for at in kept] + [
            space.sum_vector(
                (Term(ONE, each.monomial), Term(-ONE, _exchanged(*each, each.slot + 1)))
            )
            for each in more
        ]


def _rounds(work: Work, starts: Sequence[Monomial]) -> Iterator[list[_Exchange]]:
    """The exchanges in these monomials, then in their neighbours, and so on."""
    setting = work.setting_of(starts)
    plain = Space(
        replace(setting, tensors=tuple(_unlinked(work, each) for each in setting.tensors)),
        work.budget,
    )
    seen = set()
    fresh = list(starts)
    while fresh:
        current, fresh = fresh, []
        exchanges = []
        for monomial in current:
            vector = plain.vector(monomial)
            unit = vector[min(vector)] if vector else 1
            direction = frozenset((axis, Fraction(value, unit)) for axis, value in vector.items())
            if not vector or direction in seen:
                continue
            seen.add(direction)
            for place, entry in enumerate(map(work.entry, monomial)):
                if entry.kind is not Kind.ORDERED:
                    continue
                last = entry.order - 1
                exchanges += [_Exchange(monomial, place, slot) for slot in range(last)]
                fresh += [_exchanged(monomial, place, slot, slot + 1) for slot in range(last)]
                if work.catalogue[entry.base].kind is Kind.CURVATURE:
                    # The terms that the second Bianchi identity links with this one.
                    others = range(entry.order, entry.tensor.rank)
                    fresh += [_exchanged(monomial, place, last, slot) for slot in others]
        yield exchanges


def _unlinked(work: Work, tensor: Tensor) -> Tensor:
    """Without the identities that move a derivative, since exchanges do not keep those."""
    entry = work.catalogue[tensor.name, tensor.rank]
    if entry.kind is not Kind.ORDERED:
        return tensor
    return replace(
        tensor, identities=shifted(work.catalogue[entry.base].tensor.identities, entry.order)
    )


def _exchanged(monomial: Monomial, place: int, first: int, second: int) -> Monomial:
    indices = list(monomial[place].indices)
    indices[first], indices[second] = indices[second], indices[first]
    return (*monomial[:place], Factor(monomial[place].name, tuple(indices)), *monomial[place + 1 :])


def _commutator(translator: Translator, exchange: _Exchange) -> Polynomial:
    """The monomial less the one with the two derivatives exchanged."""
    work = translator.work
    monomial, place, slot = exchange
    factor, entry = monomial[place], work.entry(monomial[place])
    derivatives = tuple(map(Derivative, entry.operators, factor.indices))
    inner = Factor(entry.base[0], factor.indices[entry.order :], derivatives[slot + 2 :])
    value = tuple(_calculus(work, factor).commutator(inner, *factor.indices[slot : slot + 2]))
    for derivative in reversed(derivatives[:slot]):
        value = differentiate(value, derivative, work.setting, work.budget)
    terms = []
    for coefficient, factors in value:
        for share, part in product(work, coefficient, map(translator.undefined, factors)):
            terms.append(Term(share, (*monomial[:place], *part, *monomial[place + 1 :])))
    return finished(work, terms)
