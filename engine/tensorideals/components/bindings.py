"""What the names in a tensor polynomial stand for on a chart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from sympy import Expr

from tensorideals.components.outcomes import UndecidedError
from tensorideals.components.tables import Position
from tensorideals.expressions import DEFAULT_FAMILY, Index, Polynomial
from tensorideals.geometry.definitions import MAX_DEFINITION_DEPTH
from tensorideals.geometry.survey import Key, key_of, survey_of
from tensorideals.scalars import dimension_in, dimension_symbol, evaluate, symbols_of
from tensorideals.setting import Definition, Role, Setting


class Given(NamedTuple):
    """A tensor's components at the heights `up`, by the places of coordinates. Others are zero."""

    up: tuple[bool, ...]
    components: Mapping[Position, Expr]


@dataclass(frozen=True)
class Bindings:
    """The chart's metric is that of the setting's index family `family`.

    `scalars` gives values to coefficient symbols and factors of rank 0, and `tensors` to others,
    by name and rank. A fixed index is one of `coordinate_names`, by default those of the chart's
    symbols, or a numeral counted from `first_numeral`. An index of a family in `ranges` takes just
    the coordinates at those places, as a spatial one does.
    """

    setting: Setting = field(default_factory=Setting)
    scalars: Mapping[str, Expr] = field(default_factory=dict)
    tensors: Mapping[Key, Given] = field(default_factory=dict)
    coordinate_names: Sequence[str] = ()
    first_numeral: int = 0
    ranges: Mapping[str, Sequence[int]] = field(default_factory=dict)
    family: str = DEFAULT_FAMILY


class Source(Enum):
    GIVEN = "given"
    METRIC = "metric"
    KRONECKER = "kronecker"
    VOLUME = "volume"
    CHRISTOFFEL = "christoffel"
    CURVATURE = "curvature"
    DIMENSION = "dimension"
    DEFINED = "defined"


class Vocabulary:
    """The bindings, as they apply to a chart with these coordinates."""

    def __init__(self, bindings: Bindings, coordinate_names: Sequence[str]) -> None:
        self.bindings = bindings
        self.survey = survey_of(bindings.setting)
        self.connection = self.survey.connection(bindings.family)
        self.dimension = len(coordinate_names)
        self._names = tuple(bindings.coordinate_names or coordinate_names)
        self._inputs: dict[Key, frozenset[Key]] = {}
        ranges = frozenset((name, tuple(places)) for name, places in bindings.ranges.items())
        # All that a table depends on, apart from its inputs.
        self.conventions = (
            bindings.setting,
            bindings.family,
            self._names,
            bindings.first_numeral,
            ranges,
        )

    def check_family(self) -> None:
        family = self.bindings.setting.family(self.bindings.family)
        if isinstance(family.dimension, int) and family.dimension != self.dimension:
            raise UndecidedError(
                f"the dimension is {family.dimension}, but there are {self.dimension} coordinates"
            )
        if family.cartesian or family.spinor:
            raise UndecidedError("cartesian and spinor indices do not follow the metric")

    def source(self, key: Key) -> Source:
        name, rank = key
        family = self.bindings.family
        if key in self.bindings.tensors or (not rank and name in self.bindings.scalars):
            return Source.GIVEN
        if key == (self.survey.metric(family).name, 2):
            return Source.METRIC
        if key == (self.connection.christoffel, 3):
            return Source.CHRISTOFFEL
        if key == (self.connection.curvature, 4):
            return Source.CURVATURE
        if not rank and self.dimension_named(name) is not None:
            return Source.DIMENSION
        tensor = self.survey.tensor(name, rank)
        if tensor is not None and tensor.role is Role.KRONECKER:
            return Source.KRONECKER
        if tensor is not None and tensor.family == family:
            if tensor.role is Role.EPSILON and rank == self.dimension:
                return Source.VOLUME
            if tensor.definition is not None:
                return Source.DEFINED
        raise UndecidedError(f"the metric does not determine {name}")

    def definition(self, key: Key) -> Definition:
        tensor = self.survey.tensor(*key)
        assert tensor is not None and tensor.definition is not None
        if any(slot.family != self.bindings.family for slot in tensor.definition.slots):
            raise UndecidedError(f"{key[0]} is defined for other indices than the chart's")
        return tensor.definition

    def dimension_named(self, name: str) -> int | None:
        """The value of a symbol that stands for the dimension, or for the n in `n+1`."""
        if name == str(dimension_symbol(self.bindings.family)):
            return self.dimension
        for family, places in self.bindings.ranges.items():
            if name == str(dimension_symbol(family)):
                return len(places)
        written = self.bindings.setting.family(self.bindings.family).dimension
        if not isinstance(written, str) or dimension_in(written)[0] != name:
            return None
        value = dimension_in(written)[1]
        fits = (
            n for n in range(3 * self.dimension) if evaluate(value, {name: n}) == self.dimension
        )
        return next(fits, None)

    def inputs_of(self, polynomial: Polynomial, within: tuple[Key, ...] = ()) -> frozenset[Key]:
        """The given scalars and tensors and the volume forms in it, through all definitions."""
        keys = {key_of(factor) for term in polynomial for factor in term.factors}
        keys |= {(name, 0) for term in polynomial for name in symbols_of(term.coefficient)}
        return frozenset(each for key in sorted(keys) for each in self.inputs_under(key, within))

    def inputs_under(self, key: Key, within: tuple[Key, ...] = ()) -> frozenset[Key]:
        if key in within or len(within) > MAX_DEFINITION_DEPTH:
            raise UndecidedError(f"the definition of {key[0]} never ends")
        if key not in self._inputs:
            source = self.source(key)
            if source is Source.DEFINED:
                self._inputs[key] = self.inputs_of(self.definition(key).value, (*within, key))
            else:
                is_input = source in (Source.GIVEN, Source.VOLUME)
                self._inputs[key] = frozenset([key] if is_input else [])
        return self._inputs[key]

    def given(self, key: Key) -> Given:
        if key not in self.bindings.tensors:
            return Given((), {(): self.bindings.scalars[key[0]]})
        given = self.bindings.tensors[key]
        places = {place for position in given.components for place in position}
        ranks = {len(given.up), *map(len, given.components)}
        if ranks != {key[1]} or not places <= {*range(self.dimension)}:
            raise UndecidedError(f"the components of {key[0]} do not fit its rank and the chart")
        return given

    def places(self, index: Index) -> Sequence[int]:
        """The coordinates that an index runs over."""
        if index.fixed:
            return [self._fixed_place(index.name)]
        if index.family == self.bindings.family:
            return range(self.dimension)
        if index.family not in self.bindings.ranges:
            raise UndecidedError(f"the index {index.name} does not run over the coordinates")
        return self.bindings.ranges[index.family]

    def _fixed_place(self, name: str) -> int:
        if name in self._names:
            return self._names.index(name)
        numerals = [str(self.bindings.first_numeral + place) for place in range(self.dimension)]
        if name not in numerals:
            raise UndecidedError(f"{name} names no coordinate")
        return numerals.index(name)
