"""Reading the sides of a question in every case that it falls into."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.bindings import Given, Source, Vocabulary
from tensorideals.components.branches import Branch
from tensorideals.components.curvature import Geometry, Rows
from tensorideals.components.evaluation import Evaluator, Input, free_slots
from tensorideals.components.normalizing import Normalizer, as_expression
from tensorideals.components.outcomes import UndecidedError
from tensorideals.components.regions import Region
from tensorideals.components.rings import Value
from tensorideals.components.tables import Table
from tensorideals.expressions import Polynomial
from tensorideals.geometry.survey import Key

# A tensor polynomial, or a function of the coordinates.
Side: TypeAlias = Polynomial | Expr


class Case(NamedTuple):
    """A branch and an orientation, with all that the question needs in normal expressions."""

    branch: Branch
    orientation: int
    rows: Rows
    inputs: dict[Key, Input]
    sides: list[Side]

    def expressions(self) -> Iterator[Expr]:
        yield from (it for each in self.inputs.values() for _, it in each.components)
        yield from (side for side in self.sides if not isinstance(side, tuple))


class Question:
    def __init__(self, sides: Sequence[Side], vocabulary: Vocabulary) -> None:
        self.sides, self.vocabulary = sides, vocabulary
        self._terms = tuple(term for side in sides if isinstance(side, tuple) for term in side)
        if self._terms:
            vocabulary.check_family()
        self.free = free_slots(self._terms)
        if self.free and any(not isinstance(side, tuple) and side != 0 for side in sides):
            raise UndecidedError("only one side has free indices")

    def cases(
        self, regions: Sequence[Region], determinant: Callable[[Region], Expr], budget: Budget
    ) -> list[Case]:
        """The most customary comes first."""
        keys = sorted(self.vocabulary.inputs_of(self._terms))
        is_oriented = any(self.vocabulary.source(key) is Source.VOLUME for key in keys)
        cases = []
        for region in regions:
            for orientation in (1, -1) if is_oriented else (1,):
                volume = orientation * self._volume(determinant(region)) if is_oriented else None
                givens = {key: self._given(key, volume) for key in keys}
                cases += self._cases_in(region, orientation, givens, budget)
        if not cases:
            raise UndecidedError("its roots and logarithms are nowhere all real")
        return sorted(cases, key=lambda case: case.branch.oddity())

    def _volume(self, determinant: Expr) -> Expr:
        bindings = self.vocabulary.bindings
        minus_signs = bindings.setting.family(bindings.family).minus_signs
        if minus_signs is None:
            radicand = sympy.Abs(determinant, evaluate=False)
        else:
            radicand = (-1) ** minus_signs * determinant
        return sympy.Pow(radicand, sympy.S.Half, evaluate=False)

    def _given(self, key: Key, volume: Expr | None) -> Given:
        if self.vocabulary.source(key) is Source.VOLUME:
            return Given((False,) * key[1], {tuple(range(key[1])): volume})
        up, components = self.vocabulary.given(key)
        return Given(up, {at: as_expression(value) for at, value in components.items()})

    def _cases_in(
        self, region: Region, orientation: int, givens: dict[Key, Given], budget: Budget
    ) -> list[Case]:
        def read(branch: Branch) -> Case:
            normal = Normalizer(branch, budget).normal
            inputs = {
                key: Input(tuple(up), tuple((at, normal(it)) for at, it in components.items()))
                for key, (up, components) in givens.items()
            }
            sides = [side if isinstance(side, tuple) else normal(side) for side in self.sides]
            return Case(branch, orientation, region.rows, inputs, sides)

        return [case for _, case in region.branch.explore(read)]

    def tables(self, case: Case, geometry: Geometry[Value]) -> list[Table[Value]]:
        """The components of each side."""
        evaluator = Evaluator(geometry, self.vocabulary, case.inputs)
        return [
            evaluator.table(side, self.free)
            if isinstance(side, tuple)
            else ({(): value} if (value := geometry.ring.read(side)) else {})
            for side in case.sides
        ]
