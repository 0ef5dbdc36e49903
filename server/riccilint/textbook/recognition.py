"""Tells whether an equation is a textbook formula, or one small change from being one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from riccilint.textbook.casting import Cast, valuations
from riccilint.textbook.catalogue import Entry
from riccilint.textbook.changes import Renaming, renamings, slip_of
from riccilint.textbook.comparison import Instance, Position, comparison_of
from riccilint.textbook.exemptions import may_be_meant
from riccilint.textbook.monomials import Monomial, Scaling, coefficient, with_divisors
from riccilint.textbook.screening import Candidate
from tensorideals.blocks.space import Axis

_LARGEST_NUMBER = 16  # In the ratio between a wrong factor and the right one.
_RATIOS_IN_DIVISORS = [Fraction(it) for it in ("-1", "2", "1/2", "3", "1/3", "3/2", "2/3")]
_SLIPS = ("sign", "index", "factor")  # The likeliest first.
_MOST_STACKED = 4


class Mend(NamedTuple):
    change: Scaling | Renaming
    entry: Entry
    is_tentative: bool


@dataclass
class Recognition:
    """The `entry` that the equation is, or else the `mends` that make it one, the best first."""

    entry: Entry | None = None
    mends: list[Mend] = field(default_factory=list)


def recognise(candidate: Candidate) -> Recognition:
    trials = [_Trial(candidate.monomials, cast) for cast in candidate.casts]
    if entry := next((it.cast.entry for it in trials if it.match()), None):
        return Recognition(entry)
    found = [
        (Mend(change, it.cast.entry, may_be_meant(change, it.cast, candidate)), instance.order)
        for it in trials
        if not it.has_term_on_both_sides(candidate)
        for change, instance in it.changes()
    ]
    if not found:
        return Recognition()
    for monomials in _other_readings(candidate):
        if entry := next(
            (it.entry for it in candidate.casts if _Trial(monomials, it).match()), None
        ):
            return Recognition(entry)
    found.sort(key=lambda it: _preference(it[0], it[1], candidate))
    return Recognition(None, [mend for mend, _ in found])


class _Trial:
    """An equation under one cast."""

    def __init__(self, monomials: Sequence[Monomial], cast: Cast) -> None:
        self.monomials = monomials
        self.cast = cast
        self.comparison = comparison_of(cast.entry)
        self.positions = self.comparison.positions(monomials, cast)
        self.valuations = list(valuations(monomials, cast))
        self.coefficients = self._coefficients(None)

    def match(self) -> Instance | None:
        return self._match(self.positions, self.coefficients)

    def has_term_on_both_sides(self, candidate: Candidate) -> bool:
        """Then it is a step in a calculation, and defines nothing."""
        boundary = candidate.sides[-1].span.start
        sides: tuple[set[Axis], set[Axis]] = (set(), set())
        for monomial, position in zip(self.monomials, self.positions or (), strict=False):
            if position:
                sides[monomial.written[0].span.end > boundary].add(position[0])
        return bool(sides[0] & sides[1])

    def changes(self) -> Iterator[tuple[Scaling | Renaming, Instance]]:
        kinds = (*self.cast.entry.slips, *self.cast.entry.hints)
        if self.positions and self.comparison.has_terms(self.positions, self.coefficients):
            for scaling in (it for it in self._scalings() if slip_of(it) in kinds):
                if instance := self._match(self.positions, self._coefficients(scaling)):
                    yield scaling, instance
        if "index" in kinds:
            for renaming in renamings(self.monomials, is_balanced=self.positions is not None):
                renamed = {id(index): source.name for index, source in renaming.letters}
                positions = self.comparison.positions(self.monomials, self.cast, renamed)
                if instance := self._match(positions, self.coefficients):
                    yield renaming, instance

    def _scalings(self) -> Iterator[Scaling]:
        outer = {id(term): term for it in self.monomials for term in it.written}
        for term in outer.values():
            scaled = [any(it is term for it in each.written) for each in self.monomials]
            for ratio in dict.fromkeys(
                ratio
                for values in self.coefficients
                for ratio in self.comparison.ratios(self.positions or (), values, scaled)
            ):
                is_small = max(ratio.numerator, ratio.denominator) <= _LARGEST_NUMBER
                if ratio == -1 or (ratio > 0 and is_small):
                    yield Scaling(term, ratio)
        every = {id(term): term for it in with_divisors(self.monomials) for term in it.written}
        inner = (term for key, term in every.items() if key not in outer)
        yield from (Scaling(*it) for it in product(inner, _RATIOS_IN_DIVISORS))

    def _coefficients(self, scaling: Scaling | None) -> list[list[Fraction]]:
        found = []
        for values in self.valuations:
            with suppress(ZeroDivisionError):
                found.append([coefficient(it, values, scaling) for it in self.monomials])
        return found

    def _match(
        self, positions: list[Position] | None, coefficients: list[list[Fraction]]
    ) -> Instance | None:
        if positions is None:
            return None
        return next(
            filter(None, (self.comparison.match(positions, it) for it in coefficients)), None
        )


def _other_readings(candidate: Candidate) -> Iterator[list[Monomial]]:
    """Index brackets may have the other weight, and stacked indices the other order."""
    yield from candidate.with_other_weights()
    atoms = (atom for it in candidate.monomials for atom in it.atoms)
    stacked = list(dict.fromkeys(id(it.indices[0]) for it in atoms if it.is_stacked))[
        :_MOST_STACKED
    ]
    for count in range(1, len(stacked) + 1):
        for chosen in combinations(stacked, count):
            yield [_with_upper_last(monomial, chosen) for monomial in candidate.monomials]


def _with_upper_last(monomial: Monomial, chosen: Sequence[int]) -> Monomial:
    atoms = tuple(
        atom._replace(indices=tuple(sorted(atom.indices, key=lambda index: index.up)))
        if atom.is_stacked and id(atom.indices[0]) in chosen
        else atom
        for atom in monomial.atoms
    )
    return monomial._replace(atoms=atoms)


def _preference(mend: Mend, order: int, candidate: Candidate) -> tuple[int, ...]:
    """A slip is seldom in the symbol that is being defined, and oftener late than early."""
    term = mend.change.term
    is_subject = len(term.factors) == 1 and candidate.is_whole_side(term)
    return (
        mend.is_tentative,
        is_subject,
        _SLIPS.index(slip_of(mend.change)),
        order,
        -term.span.start,
    )
