"""Covariant derivatives in terms of independent tensors.

The jet J(k) of a field is the symmetric part of the derivative of J(k - 1). For the curvature it is
the part of shape [k + 2, 2], and for the Christoffel symbol the part that is symmetric in its two
lower slots as well. At a point the jets can take any values in their classes. So

    D_e J(k) = J(k + 1) + tail

turns every question about derivatives into one about slot symmetries. The tail has more factors.
It follows from the curl, D_e J(k)_f - D_f J(k)_e, which is a commutator on J(k - 1) up to the
derivatives of the tail before.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.survey import Connection, curvature_identities
from tensorideals.geometry.templates import ONE, collected, place, scaled, uncontracted
from tensorideals.geometry.work import Work
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.setting import Identity, Tensor
from tensorideals.symmetry import symmetric_identities

Indices = tuple[Index, ...]
# Takes a jet, the indices of new derivatives, those in its symmetric slots, and its other ones.
_Formula = Callable[[Entry, Indices, Indices, Indices], Iterable[Term]]

_PAIR_SYMMETRIES = (((0, 1, 2, 3), 1), ((1, 0, 2, 3), -1), ((0, 1, 3, 2), -1), ((1, 0, 3, 2), 1))
_CURVATURE_SYMMETRIES = _PAIR_SYMMETRIES + tuple(
    (order[2:] + order[:2], sign) for order, sign in _PAIR_SYMMETRIES
)


def shifted(identities: Iterable[Identity], slots: int) -> tuple[Identity, ...]:
    """The same identities for a tensor with that many more slots in front."""
    front = tuple(range(slots))
    return tuple(
        tuple((front + tuple(slots + slot for slot in order), value) for order, value in identity)
        for identity in identities
    )


class Calculus:
    """Differentiates polynomials in jets, whose indices all lie in the connection's family."""

    def __init__(self, work: Work, connection: Connection) -> None:
        work.enter_connection(connection)
        self._work = work
        self._connection = connection

    def jet(self, base: Entry, order: int) -> Entry:
        catalogue = self._work.catalogue
        name, rank = base.base
        if order == 0:
            return catalogue[name, rank]
        key = (f"#jet {order} {self._connection.family} {name}", rank + order)
        if key not in catalogue:
            known = catalogue[base.base].tensor
            identities = _jet_identities(base.kind, known, order)
            tensor = replace(known, name=key[0], rank=key[1], identities=identities)
            operators = (self._connection.operator or "",) * order
            catalogue.add(Entry(tensor, base.kind, base.base, operators))
        return catalogue[key]

    def ordered(self, base: Entry, order: int) -> Entry:
        """The derivatives as they stand. Only the innermost takes part in a symmetry."""
        first = self.jet(base, 1)
        name = f"#ordered {order} {self._connection.family} {base.tensor.name}"
        key = (name, base.tensor.rank + order)
        if key not in self._work.catalogue:
            identities = shifted(first.tensor.identities, order - 1)
            tensor = replace(first.tensor, name=name, rank=key[1], identities=identities)
            self._work.catalogue.add(
                Entry(tensor, Kind.ORDERED, base.base, first.operators * order)
            )
        return self._work.catalogue[key]

    def covariant(self, terms: Iterable[Term], along: Index) -> list[Term]:
        """The coefficients must be constant."""
        work = self._work
        results = []
        for coefficient, factors in terms:
            for at, factor in enumerate(factors):
                entry = work.entry(factor)
                if entry.kind is Kind.METRIC or work.survey.volume_family(factor) is not None:
                    continue
                higher = self.jet(entry, entry.order + 1).tensor.name
                parts = [Term(ONE, (Factor(higher, (along, *factor.indices)),))]
                if not work.leading:
                    parts += self._recall(self._tail, entry, (along,), *_split(entry, factor))
                work.budget.spend(8 + 4 * len(parts))
                results += [
                    Term(coefficient * value, factors[:at] + part + factors[at + 1 :])
                    for value, part in parts
                ]
        return results

    def partial(self, terms: Sequence[Term], along: Index, free: Iterable[Index]) -> list[Term]:
        """The partial derivative of the components that have the heights in `free`."""
        results = self.covariant(terms, along)
        for index in () if self._work.leading else free:
            inner = self._work.dummy(index.family)
            slots = (index, along, inner) if index.up else (inner, along, index)
            symbol = Factor(self._connection.christoffel, slots)
            self._work.budget.spend(15 * len(terms))
            results += [
                Term(-value if index.up else value, (symbol, *_replaced(factors, index, inner)))
                for value, factors in terms
            ]
        return results

    def commutator(self, factor: Factor, first: Index, second: Index) -> list[Term]:
        slots = slots_of(factor)
        terms = []
        for slot in uncontracted(slots):
            inner = self._work.dummy(first.family)
            curvature = Factor(self._connection.curvature, (slots[slot], inner, first, second))
            moved = with_slots(factor, (*slots[:slot], inner, *slots[slot + 1 :]))
            terms.append(Term(ONE * self._connection.sign, (curvature, moved)))
        return terms

    def _tail(self, jet: Entry, new: Indices, symmetric: Indices, own: Indices) -> list[Term]:
        order = len(symmetric)
        if jet.kind is not Kind.CURVATURE:
            return scaled(self._work, self._curls(jet, new, symmetric, own), ONE / (order + 1))
        # The sum X of the exchanges of the new slot with all others is k + 2 on the next jet, and
        # 1 or -2 on the tail. So the tail is (X + k + 3)(k + 2 - X) D J / ((k + 1)(k + 4)).
        slots = symmetric + own
        terms = scaled(self._work, self._recall(self._defect, jet, new, symmetric, own), order + 3)
        for at, index in enumerate(slots):
            moved = slots[:at] + new + slots[at + 1 :]
            terms += self._recall(self._defect, jet, (index,), moved[:order], moved[order:])
        return scaled(self._work, terms, Fraction(1, (order + 1) * (order + 4)))

    def _defect(self, jet: Entry, new: Indices, symmetric: Indices, own: Indices) -> list[Term]:
        """(k + 2 - X) D J for the curvature: curls, as J obeys the second Bianchi identity."""
        terms = self._curls(jet, new, symmetric, own)
        for (first, second), pair in ((own[:2], own[2:]), (own[2:], own[:2])):
            cycle = (new[0], first, second) * 2
            for at in range(3):
                outer, turned = (cycle[at], symmetric[0]), cycle[at + 1 : at + 3] + pair
                terms += self._recall(self._curl, jet, outer, symmetric[1:], turned)
        return terms

    def _curls(self, jet: Entry, new: Indices, symmetric: Indices, own: Indices) -> list[Term]:
        return [
            term
            for at, index in enumerate(symmetric)
            for term in self._recall(
                self._curl, jet, (new[0], index), symmetric[:at] + symmetric[at + 1 :], own
            )
        ]

    def _curl(self, jet: Entry, new: Indices, symmetric: Indices, own: Indices) -> list[Term]:
        if jet.order == 0:
            return self._christoffel_curl(*new, *symmetric, *own)
        if jet.order == 1 and not own:
            return []
        lower = self.jet(jet, jet.order - 1)
        terms = self.commutator(_joined(lower, symmetric, own), *new)
        for sign, (outer, inner) in ((-1, new), (1, new[::-1])):
            tail = self._recall(self._tail, lower, (inner,), symmetric, own)
            terms += self.covariant(scaled(self._work, tail, sign), outer)
        return terms

    def _christoffel_curl(self, *indices: Index) -> list[Term]:
        """The symbol is differentiated as if it were a tensor, which doubles its square."""
        first, second, lower, upper = indices
        inner, name = self._work.dummy(first.family), self._connection.christoffel
        curvature = Factor(self._connection.curvature, (upper, lower, first, second))
        return [Term(ONE * self._connection.sign, (curvature,))] + [
            Term(sign, (Factor(name, (upper, one, inner)), Factor(name, (inner, other, lower))))
            for sign, one, other in ((ONE, first, second), (-ONE, second, first))
        ]

    def _recall(
        self, formula: _Formula, jet: Entry, new: Indices, symmetric: Indices, own: Indices
    ) -> list[Term]:
        """Work a formula out once for each pattern of contractions among its indices."""
        if jet.order == 0 and jet.kind is not Kind.CHRISTOFFEL:
            return []
        symmetries = _CURVATURE_SYMMETRIES if jet.kind is Kind.CURVATURE else None
        orders = symmetries or ((tuple(range(len(own))), 1),)
        self._work.budget.spend(len(orders) * (4 + len(symmetric) + len(own)))
        (numbers, indices), sign = min(
            (_numbered(new + tuple([own[slot] for slot in order]), symmetric), sign)
            for order, sign in orders
        )
        family = self._connection.family

        def compute() -> Polynomial:
            labels = tuple(Index(f"@{number}", False, family) for number in numbers)
            ends = (len(new), len(new) + len(own))
            parts = (labels[: ends[0]], labels[ends[1] :], labels[ends[0] : ends[1]])
            return collected(self._work, formula(jet, *parts))

        key = (formula.__name__, family, jet.tensor.name, numbers)
        template = self._work.recall(key, compute)
        filling = {f"@{numbers[slot]}": indices[slot] for slot in uncontracted(indices)}
        terms = place(self._work, template, filling)
        return terms if sign > 0 else scaled(self._work, terms, -1)


def _jet_identities(kind: Kind, base: Tensor, order: int) -> tuple[Identity, ...]:
    rank = base.rank + order
    if kind is Kind.CURVATURE:
        return curvature_identities(order)
    if kind is Kind.CHRISTOFFEL:
        return symmetric_identities(rank, (slot for slot in range(rank) if slot != order))
    return symmetric_identities(rank, range(order)) + shifted(base.identities, order)


def _split(jet: Entry, factor: Factor) -> tuple[Indices, Indices]:
    """The indices in the jet's symmetric slots, and the others."""
    front, back = factor.indices[: jet.order], factor.indices[jet.order :]
    return (front + back[1:], back[:1]) if jet.kind is Kind.CHRISTOFFEL else (front, back)


def _joined(jet: Entry, symmetric: Indices, own: Indices) -> Factor:
    return Factor(jet.tensor.name, symmetric[: jet.order] + own + symmetric[jet.order :])


def _numbered(ordered: Indices, symmetric: Indices) -> tuple[tuple[int, ...], Indices]:
    """Number the names as they appear, after putting the symmetric ones in a standard order."""
    numbers: dict[str, int] = {}
    for index in ordered:
        numbers.setdefault(index.name, len(numbers))
    names = [index.name for index in symmetric]
    indices = ordered + tuple(
        sorted(
            symmetric,
            key=lambda index: (
                numbers.get(index.name, len(ordered)),
                names.count(index.name),
                names.index(index.name),
            ),
        )
    )
    return tuple([numbers.setdefault(index.name, len(numbers)) for index in indices]), indices


def _replaced(factors: tuple[Factor, ...], old: Index, new: Index) -> tuple[Factor, ...]:
    return tuple(
        Factor(
            each.name, tuple([new if index.name == old.name else index for index in each.indices])
        )
        for each in factors
    )
