"""The terms of an equation with its brackets opened. Each knows the written terms behind it."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import NamedTuple
from zlib import crc32

from riccilint.semantics.typed import Index, IndexBracket, Term

PARTIAL = "partial"
COVARIANT = "covariant"
LIE = "lie"

MAX_MONOMIALS = 32
_MAX_BRACKETED = 3


class UnfamiliarError(Exception):
    """Something stands in the formula that no textbook formula has."""


class Differentiation(NamedTuple):
    """`name` is that of the operator, or for a Lie derivative that of its vector."""

    kind: str
    name: str
    along: Index | None = None


class Atom(NamedTuple):
    """A tensor under derivatives, the outermost first."""

    name: str
    indices: tuple[Index, ...]
    derivatives: tuple[Differentiation, ...] = ()
    is_stacked: bool = False

    @property
    def symbol(self) -> tuple[str, int]:
        return self.name, len(self.indices)

    @property
    def slots(self) -> tuple[Index, ...]:
        return (*self.indices, *[it.along for it in self.derivatives if it.along])


class Monomial(NamedTuple):
    """`number` holds the signs of the `written` terms. Each of the `divisors` is a scalar sum."""

    number: Fraction
    scalars: tuple[tuple[str, int], ...] = ()
    atoms: tuple[Atom, ...] = ()
    written: tuple[Term, ...] = ()
    divisors: "tuple[tuple[Monomial, ...], ...]" = ()

    def times(self, other: "Monomial") -> "Monomial":
        return Monomial(
            self.number if other.number == 1 else self.number * other.number,
            self.scalars + other.scalars,
            self.atoms + other.atoms,
            self.written + other.written,
            self.divisors + other.divisors,
        )


class Scaling(NamedTuple):
    """A written term, multiplied by a number."""

    term: Term
    ratio: Fraction


def generic_value(name: str) -> int:
    """Stands for a scalar. No small change makes up for a number of this size."""
    return crc32(name.encode()) | 1 << 32


def coefficient(
    monomial: Monomial, values: Mapping[str, int], scaling: Scaling | None = None
) -> Fraction:
    """Raises ZeroDivisionError."""
    result = monomial.number
    for name, exponent in monomial.scalars:
        value = values[name] if name in values else generic_value(name)
        if value != 1:
            result = result * value**exponent if exponent > 0 else result / value**-exponent
    for divisor in monomial.divisors:
        result /= sum(coefficient(part, values, scaling) for part in divisor)
    if scaling:
        for term in monomial.written:
            if term is scaling.term:
                result *= scaling.ratio
    return result


def with_divisors(monomials: Iterable[Monomial]) -> Iterator[Monomial]:
    for monomial in monomials:
        yield monomial
        for divisor in monomial.divisors:
            yield from with_divisors(divisor)


def without_index_brackets(monomial: Monomial, is_weighted: bool) -> list[Monomial]:
    """Brackets permute slots, so an index keeps its identity wherever it goes."""
    slots = [index for atom in monomial.atoms for index in atom.slots if index.brackets]
    if any(len(index.brackets) > 1 for index in slots):
        raise UnfamiliarError
    expanded = [monomial]
    for bracket in dict.fromkeys(index.brackets[0] for index in slots):
        members = [index for index in slots if index.brackets[0] == bracket]
        if not 1 < len(members) <= _MAX_BRACKETED or len(expanded) > MAX_MONOMIALS:
            raise UnfamiliarError
        expanded = [
            it for each in expanded for it in _permuted(each, members, bracket, is_weighted)
        ]
    return expanded


def _permuted(
    monomial: Monomial, members: list[Index], bracket: IndexBracket, is_weighted: bool
) -> Iterator[Monomial]:
    weight = Fraction(1, factorial(len(members)) if is_weighted else 1)
    for order in permutations(range(len(members))):
        inversions = sum(first > second for at, first in enumerate(order) for second in order[at:])
        sign = -1 if bracket.antisymmetric and inversions % 2 else 1
        moved = {id(index): members[image] for index, image in zip(members, order, strict=True)}
        atoms = tuple(
            atom._replace(
                indices=tuple(moved.get(id(it), it) for it in atom.indices),
                derivatives=tuple(
                    it._replace(along=moved.get(id(it.along), it.along)) for it in atom.derivatives
                ),
            )
            for atom in monomial.atoms
        )
        yield monomial._replace(number=monomial.number * weight * sign, atoms=atoms)
