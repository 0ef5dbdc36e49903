"""Finding points at which all the roots in a question exist, and keeping their geometries."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.atoms import Atom, Form, atoms_in
from tensorideals.components.curvature import Geometry, Rows
from tensorideals.components.independence import doubts_about
from tensorideals.components.jets import Jet, Level, NoRootError, Point, levels_of
from tensorideals.components.outcomes import UndecidedError

MAX_ATTEMPTS = 4_096
MAX_CONJUGATES = 16
# The degree of the extension by all roots, which multiplies that of a value.
MAX_EXTENSION = 2**20

_KEPT = 256

Turns = frozenset[tuple[Level, int]]


class Sample(NamedTuple):
    """One point, once for each choice among the roots whose relations are not known.

    `doubt` says why a value that is not zero here proves nothing, and is mostly empty.
    """

    geometries: list[Geometry[Jet]]
    doubt: str


class _Plan(NamedTuple):
    attempt: int
    turns: list[Turns]
    doubt: str


class Sampler:
    def __init__(self, coordinates: Sequence[Atom], originals: dict[str, Any]) -> None:
        self._coordinates, self._originals = coordinates, originals
        self._metric_atoms: dict[Rows, list[Atom]] = {}
        self._plans: dict[frozenset[Atom], _Plan] = {}
        self._geometries: dict[tuple[Rows, int, Turns], Geometry[Jet]] = {}

    def atoms(self, rows: Rows, others: Iterable[Expr]) -> list[Atom]:
        if rows not in self._metric_atoms:
            self._metric_atoms[rows] = atoms_in(entry for row in rows for entry in row)
        return list(dict.fromkeys(self._metric_atoms[rows] + atoms_in(others)))

    def sample(self, rows: Rows, others: Iterable[Expr], budget: Budget) -> Sample:
        """For a metric and the other normal expressions that will be read."""
        for cache in (self._plans, self._geometries):
            if len(cache) > _KEPT:
                cache.clear()
        atoms = self.atoms(rows, others)
        if (plan := self._plans.get(frozenset(atoms))) is None:
            plan = self._plans[frozenset(atoms)] = self._plan(atoms, budget)
        geometries = []
        for turns in plan.turns:
            key = (rows, plan.attempt, turns)
            if key not in self._geometries:
                self._geometries[key] = Geometry(self._point(plan.attempt, turns, budget), rows)
            geometries.append(self._geometries[key])
            geometries[-1].ring.budget = budget
        return Sample(geometries, plan.doubt)

    def _point(self, attempt: int, turns: Turns, budget: Budget) -> Point:
        return Point(self._coordinates, attempt, dict(turns), budget)

    def _plan(self, atoms: Sequence[Atom], budget: Budget) -> _Plan:
        doubts = doubts_about(atoms, self._originals, budget)
        roots = [each for each in atoms if each.form is Form.ROOT]
        orders = dict(level for root in roots for level in levels_of(root))
        choices = [
            [(level, turn) for turn in range(order)]
            for level, order in orders.items()
            if level[0] in doubts.radicands
        ]
        if prod(map(len, choices)) <= MAX_CONJUGATES and prod(orders.values()) <= MAX_EXTENSION:
            all_turns = [frozenset(each) for each in product(*choices)]
            for attempt in range(MAX_ATTEMPTS):
                if all(self._has_roots(roots, attempt, turns, budget) for turns in all_turns):
                    return _Plan(attempt, all_turns, doubts.reason)
        raise UndecidedError("it holds too many different roots")

    def _has_roots(self, roots: Sequence[Atom], attempt: int, turns: Turns, budget: Budget) -> bool:
        point = self._point(attempt, turns, budget)
        try:
            for root in roots:
                point.read(root)
        except NoRootError:
            return False
        return True
