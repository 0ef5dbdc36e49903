"""Symbolic values of the components that the jets show to be other than zero."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import sympy
from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.atoms import Atom, Form, shown
from tensorideals.components.bindings import Vocabulary
from tensorideals.components.curvature import Geometry, Rows
from tensorideals.components.factored import Factored, Field
from tensorideals.components.outcomes import UndecidedError
from tensorideals.components.sampling import Sampler
from tensorideals.components.tables import Position, Table
from tensorideals.expressions import Factor
from tensorideals.geometry.survey import key_of
from tensorideals.polynomials import slots_of
from tensorideals.symmetry import symmetry_class

_KEPT_FIELDS = 16

# Whether to list a position, given all that are not zero.
Selection = Callable[[Position, Collection[Position]], bool]


class Printer:
    def __init__(
        self, coordinates: Sequence[Atom], originals: dict[str, Any], sampler: Sampler
    ) -> None:
        self._coordinates, self._originals, self._sampler = coordinates, originals, sampler
        self._geometries: dict[tuple[Rows, frozenset[Atom]], Geometry[Factored]] = {}

    def values(
        self,
        rows: Rows,
        others: Sequence[Expr],
        table_in: Callable[[Geometry[Any]], Table[Any]],
        budget: Budget,
        is_listed: Selection | None = None,
    ) -> dict[Position, Expr]:
        """`others` are the normal expressions that the table needs besides the metric."""
        samples = self._sampler.sample(rows, others, budget).geometries
        sampled = [table_in(each) for each in samples]
        present = {position for table in sampled for position in table}
        positions = [at for at in sorted(present) if is_listed is None or is_listed(at, present)]
        if not positions:
            return {}
        geometry = self._geometry(rows, others, budget)
        field, point = geometry.ring, samples[0].ring
        assert isinstance(field, Field)
        table, values = table_in(geometry), {}
        for position in positions:
            normal = field.expression(table[position]) if position in table else sympy.S.Zero
            # Two computations that share no arithmetic must agree.
            jet = sampled[0].get(position)
            if point.read(normal).value != (jet.value if jet else 0):
                raise UndecidedError("its functions are related in a way that is not known")
            if normal != 0:
                budget.spend(100 * sum(1 for _ in sympy.preorder_traversal(normal)))
                values[position] = shown(normal, self._originals)
        return values

    def _geometry(self, rows: Rows, others: Sequence[Expr], budget: Budget) -> Geometry[Factored]:
        atoms = self._sampler.atoms(rows, others)
        # A field takes in new symbols and free functions as they come, but no new relations.
        key = (rows, frozenset(it for it in atoms if it.form not in (Form.VARIABLE, Form.CALL)))
        if key not in self._geometries:
            if len(self._geometries) > _KEPT_FIELDS:
                self._geometries.clear()
            self._geometries[key] = Geometry(Field(atoms, self._coordinates, budget), rows)
        self._geometries[key].ring.budget = budget
        return self._geometries[key]


def first_of_its_orbit(factor: Factor, vocabulary: Vocabulary, budget: Budget) -> Selection | None:
    """Tells whether no earlier component follows from this one by a declared symmetry."""
    key, slots = key_of(factor), slots_of(factor)
    implied = {(it.name, it.rank): it for it in vocabulary.survey.tensors_of(vocabulary.connection)}
    tensor = implied.get(key) or vocabulary.survey.tensor(*key)
    generators = symmetry_class(tensor.rank, tensor.identities).generators if tensor else ()
    start = len(factor.derivatives)
    orders = [(*range(start), *[start + slot for slot in order]) for order, _ in generators]
    heights = tuple(index.up for index in slots)
    free = [slot for slot, index in enumerate(slots) if not index.fixed]
    if len({slots[slot].name for slot in free}) < len(free):
        return None

    def is_first(position: Position, present: Collection[Position]) -> bool:
        places = iter(position)
        full = [vocabulary.places(it)[0] if it.fixed else next(places) for it in slots]
        orbit = [tuple(zip(full, heights, strict=True))]
        seen = {*orbit}
        for member in orbit:
            budget.spend(5 * (1 + len(orders)))
            other = tuple(member[slot][0] for slot in free)
            fits = all(
                up == index.up and (not index.fixed or place == own)
                for (place, up), index, own in zip(member, slots, full, strict=True)
            )
            if fits and other < position and other in present:
                return False
            images = {tuple(member[slot] for slot in order) for order in orders} - seen
            seen |= images
            orbit += images
        return True

    return is_first
