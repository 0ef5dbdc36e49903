"""Compares an equation with the forms of a textbook formula, in the engine's coordinates.

Heights are left to the index rules. So a metric that only moves an index is dropped, and one form
stands for a formula at all heights.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from threading import RLock
from typing import NamedTuple

from riccilint.semantics import typed
from riccilint.textbook.casting import Cast, Product, own_cast
from riccilint.textbook.catalogue import FREE_FACTORS, METRIC, Entry
from riccilint.textbook.monomials import PARTIAL, Atom, Monomial, coefficient, with_divisors
from tensorideals.blocks.space import Axis, Space
from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index
from tensorideals.setting import Family, Identity, Setting, Tensor

# A product is a multiple of one axis, since no kind has a symmetry with more than two terms.
Position = tuple[Axis, int] | None

_LOCK = RLock()


class Instance(NamedTuple):
    """A form in one convention: each proportion is two axes and the ratio of their coefficients.

    None is known between parts that have free factors of their own.
    """

    order: int  # The usual conventions come first.
    proportions: list[tuple[Axis, Axis, Fraction]]

    def holds(self, vector: Mapping[Axis, Fraction]) -> bool:
        return all(vector[axis] == share * vector[first] for first, axis, share in self.proportions)


class Comparison:
    """All that is known of one entry. The axes of its space depend on what it has been shown."""

    def __init__(self, entry: Entry) -> None:
        cast = own_cast(entry)
        atoms = [atom for form in entry.equations for it in form for atom in it.atoms]
        tensors = {cast.label(atom): _tensor(atom, cast) for atom in atoms}
        for role in (METRIC, *cast.traces):
            kind = cast.kind(role)
            tensors[role] = Tensor(role, kind.rank, _identities(kind.symmetries, kind.rank))
        self._space = Space(Setting(tuple(tensors.values()), (Family(cartesian=True),)), Budget())
        self.instances: dict[frozenset[Axis], list[Instance]] = {}
        self._cast = cast
        # By the number of their free indices. With many, a form costs much and is seldom needed.
        self._waiting: dict[int, list[list[Monomial]]] = {}
        for form, monomials in zip(entry.forms, entry.equations, strict=True):
            free = _common_free_indices([_product(it, cast, {}) for it in monomials])
            if free is None:
                raise ValueError(f"the terms of `{form}` differ in their free indices")
            self._waiting.setdefault(len(free), []).append(monomials)

    def positions(
        self, monomials: Sequence[Monomial], cast: Cast, renamed: Mapping[int, str] | None = None
    ) -> list[Position] | None:
        """None if the terms differ in their free indices. `renamed` goes by an index's identity."""
        products = [_product(it, cast, renamed or {}) for it in monomials]
        free = _common_free_indices(products)
        if free is None:
            return None
        with _LOCK:
            for form in self._waiting.pop(len(free), ()):
                self._add(form, self._cast)
            return [self._position(it, free) for it in products]

    def match(self, positions: Sequence[Position], values: Sequence[Fraction]) -> Instance | None:
        vector = _vector(positions, values)
        return next(
            (it for it in self.instances.get(frozenset(vector), ()) if it.holds(vector)), None
        )

    def has_terms(
        self, positions: Sequence[Position], coefficients: Sequence[Sequence[Fraction]]
    ) -> bool:
        """Whether some form has these terms, before or after those that cancel are left out."""
        return frozenset(it[0] for it in positions if it) in self.instances or any(
            frozenset(_vector(positions, values)) in self.instances for values in coefficients
        )

    def ratios(
        self, positions: Sequence[Position], values: Sequence[Fraction], scaled: Sequence[bool]
    ) -> Iterator[Fraction]:
        """The only factors of the `scaled` terms that can make the equation a known one."""
        moved, kept = (
            _vector(
                [it if own == wanted else None for it, own in zip(positions, scaled, strict=True)],
                values,
            )
            for wanted in (True, False)
        )
        for instance in self.instances.get(frozenset(moved | kept), ()):
            for first, axis, share in instance.proportions:
                if slope := moved.get(axis, 0) - share * moved.get(first, 0):
                    yield (share * kept.get(first, 0) - kept.get(axis, 0)) / slope
                    break

    def _add(self, monomials: list[Monomial], cast: Cast) -> None:
        products = [_product(it, cast, {}) for it in monomials]
        free = _common_free_indices(products) or []
        letters = {name for it in with_divisors(monomials) for name, _ in it.scalars}
        groups = [tuple(name for name, _ in it.scalars if name in FREE_FACTORS) for it in monomials]
        layouts = dict.fromkeys(
            tuple(self._position(it, order) for it in products) for order in permutations(free)
        )
        seen = set()
        for order, convention in enumerate(cast.entry.conventions(letters)):
            convention |= dict.fromkeys([*FREE_FACTORS, *cast.traces], 1)
            values = [coefficient(it, convention) for it in monomials]
            for layout in layouts:
                parts = [
                    _vector(
                        [
                            it if own == group else None
                            for it, own in zip(layout, groups, strict=True)
                        ],
                        values,
                    )
                    for group in dict.fromkeys(groups)
                ]
                if (key := frozenset(it for part in parts for it in part.items())) not in seen:
                    seen.add(key)
                    instance = Instance(order, [it for part in parts for it in _proportions(part)])
                    self.instances.setdefault(frozenset(dict(key)), []).append(instance)

    def _position(self, product: Product, free: Sequence[str]) -> Position:
        """Letters are numbered, so that the space meets few different products."""
        names = {letter: f"free {at}" for at, letter in enumerate(free)}
        factors = tuple(
            Factor(label, tuple(Index(names.setdefault(it, str(len(names)))) for it in letters))
            for label, letters in _without_metrics(product)
        )
        vector = self._space.vector(factors)
        return next(((axis, int(sign)) for axis, sign in vector.items()), None)


comparison_of = cache(Comparison)


def _vector(positions: Sequence[Position], values: Sequence[Fraction]) -> dict[Axis, Fraction]:
    vector: dict[Axis, Fraction] = {}
    for position, value in zip(positions, values, strict=True):
        if position:
            axis, signed = position[0], value if position[1] > 0 else -value
            vector[axis] = vector[axis] + signed if axis in vector else signed
    return {axis: value for axis, value in vector.items() if value}


def _proportions(part: Mapping[Axis, Fraction]) -> list[tuple[Axis, Axis, Fraction]]:
    axes = list(part)
    return [(axes[0], axis, part[axis] / part[axes[0]]) for axis in axes[1:]]


def _tensor(atom: Atom, cast: Cast) -> Tensor:
    label, rank, size = cast.label(atom), len(atom.indices), len(atom.slots)
    symmetries = _identities(cast.kind(cast.roles[atom.symbol]).symmetries, size)
    if label.count(PARTIAL) == size - rank == 2:
        symmetries += (_identity([*range(rank), rank + 1, rank], 1),)
    return Tensor(label, size, symmetries)


def _identities(symmetries: Sequence[str], size: int) -> tuple[Identity, ...]:
    """Each is written like `abc=-bac`. Further slots belong to derivatives."""
    found = []
    for symmetry in symmetries:
        left, right = symmetry.split("=")
        order = [*map(left.index, right.lstrip("-")), *range(len(left), size)]
        found.append(_identity(order, -1 if right.startswith("-") else 1))
    return tuple(found)


def _identity(order: Sequence[int], sign: int) -> Identity:
    return ((tuple(range(len(order))), Fraction(1)), (tuple(order), Fraction(-sign)))


def _product(monomial: Monomial, cast: Cast, renamed: Mapping[int, str]) -> Product:
    product = [
        (cast.label(atom), [renamed.get(id(it), it.name) for it in _ordered_slots(atom, cast)])
        for atom in monomial.atoms
    ]
    return product + cast.traces_in(monomial)


def _ordered_slots(atom: Atom, cast: Cast) -> Sequence[typed.Index]:
    slots = cast.kind(cast.roles[atom.symbol]).slots
    if slots == "upper first":
        own = sorted(atom.indices, key=lambda index: not index.up)
    elif slots == "latin first":
        own = sorted(atom.indices, key=lambda index: index.name.startswith("\\"))
    else:
        return atom.slots
    return (*own, *atom.slots[len(own) :])


def _common_free_indices(products: Sequence[Product]) -> list[str] | None:
    found = set()
    for product in products:
        counts = Counter(letter for _, letters in product for letter in letters)
        if any(count > 2 for count in counts.values()):
            return None
        found.add(frozenset(letter for letter, count in counts.items() if count == 1))
    free = sorted(found.pop())
    return None if found else free


def _without_metrics(product: Product) -> Product:
    for at, (label, letters) in enumerate(product):
        if label != METRIC:
            continue
        rest = product[:at] + product[at + 1 :]
        for old, new in (letters, letters[::-1]):
            if any(old in others for _, others in rest):
                moved = [(it, [new if one == old else one for one in own]) for it, own in rest]
                return _without_metrics(moved)
    return product
