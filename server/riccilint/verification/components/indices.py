"""Which coordinate a component names, and which ones an index runs over."""

from collections.abc import Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.alphabets import alphabet_of, core_of
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs as usual
from riccilint.semantics import typed
from riccilint.semantics.traversal import exposed
from riccilint.verdicts import Background
from riccilint.verification.components import customs
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.metric import Metric
from riccilint.verification.components.notes import nodes_in
from tensorideals.expressions import DEFAULT_FAMILY

SPACE = "#space"


class Indices:
    """The engine gets each component as the number of its place, from 0."""

    def __init__(
        self,
        sums: Sequence[typed.Sum],
        metric: Metric,
        background: Background,
        scope: Scope,
        choices: Choices,
    ) -> None:
        self._metric, self._background = metric, background
        self._scope, self._choices = scope, choices
        self._coordinates = coordinates = metric.coordinates
        self.written = [it for node in nodes_in(sums) for it in _indices_of(node)]
        self._has_unit_matrix = any(
            getattr(node, "name", "") == usual.KRONECKER
            and len({it.up for it in _indices_of(node)}) == 1
            for node in nodes_in(sums)
        )
        places = range(len(coordinates.names))
        self.ranges = {SPACE: [at for at in places if coordinates.symbols[at] != coordinates.time]}

    def placed(self, indices: Sequence[typed.Index]) -> tuple[tuple[typed.Index, ...], Expr]:
        """With the factor that turns the chart's component into the one that is meant."""
        placed, scale = [], sympy.S.One
        for index in indices:
            if not self._is_fixed(index):
                placed.append(replace(index, fixed=False))
                continue
            place = self._place(index.name)
            placed.append(replace(index, name=str(place), fixed=True))
            if self._coordinates.symbols[place] == self._coordinates.time:
                scale *= self._time_scale(index.name.isdecimal()) ** (1 if index.up else -1)
        return tuple(placed), scale

    def entries(self, matrix: Expr, heights: Sequence[bool]) -> dict[tuple[int, ...], Expr]:
        """Those of a written matrix, as components on the chart."""
        entries = {}
        for position, value in matrix.todok().items():
            power = sum(
                -1 if up else 1
                for place, up in zip(position, heights, strict=True)
                if self._coordinates.symbols[place] == self._coordinates.time
            )
            entries[position] = value * self._time_scale(True) ** power if power else value
        return entries

    def determinant_scale(self) -> Expr:
        return self._time_scale(True) ** -2 if self._coordinates.time is not None else sympy.S.One

    def family_of(self, letter: str) -> str:
        size = len(self._coordinates.names)
        declared = self._scope.families.get(self._scope.family_of(letter))
        if declared and declared.dimension == len(self.ranges[SPACE]) < size:
            return SPACE
        if declared and (declared.spinor or isinstance(declared.dimension, int)):
            return DEFAULT_FAMILY if declared.dimension == size else declared.name
        if core_of(letter) != letter.partition("_")[0].rstrip("'"):
            return alphabet_of(letter)  # A hat or a bar marks another frame.
        if core_of(letter) not in customs.SPATIAL_INDICES or len(self.ranges[SPACE]) == size:
            return DEFAULT_FAMILY
        others = [it for it in self.written if core_of(it.name) not in customs.SPATIAL_INDICES]
        if others and all(
            it.name.isascii() and it.name.isalpha() and not it.fixed for it in others
        ):
            return DEFAULT_FAMILY
        space, whole = "Latin indices leave out the time", "Latin indices take in the time"
        if others or self._has_unit_matrix:
            return SPACE if self._choices.is_usual(space, whole) else DEFAULT_FAMILY
        return DEFAULT_FAMILY if self._choices.is_usual(whole, space) else SPACE

    def check_sums(self, term: typed.Term) -> None:
        """`R_{ii}` may be a trace, a plain sum, or each entry of the diagonal."""
        shown = [it for node in term.factors for it in exposed(node)]
        places = [(it.name, it.up) for it in shown if not self._is_fixed(it)]
        if twice := next((it for it in places if places.count(it) > 1), None):
            self._choices.doubt(f"`{twice[0]}` stands twice at one height")

    def _is_fixed(self, index: typed.Index) -> bool:
        r"""The coordinate `\rho` is an index again in `R_{\mu\nu\rho\sigma}`."""
        name = index.name
        if name not in self._coordinates.names:
            return index.fixed
        kin = any(it.name in usual.SPACETIME and not it.fixed for it in self.written)
        if name in usual.SPACETIME and kin:
            return not self._choices.is_usual(f"`{name}` is an index", f"`{name}` is a component")
        return True

    def _place(self, name: str) -> int:
        names = self._coordinates.names
        if name in names:
            return names.index(name)
        if name.isdecimal() and 0 <= (place := int(name) - self._first_numeral()) < len(names):
            return place
        raise UnreadableError(f"`{name}` names none of the coordinates `{' '.join(names)}`")

    def _first_numeral(self) -> int:
        coordinates, written = self._coordinates, {index.name for index in self.written}
        if "0" in written or str(len(coordinates.names)) in written:
            return int("0" not in written)
        if self._background.first_numeral is not None:
            return self._background.first_numeral
        first = int(coordinates.time != coordinates.symbols[0])
        if not first:
            return first
        ways = [f"the coordinates are counted from {it}" for it in (first, 1 - first)]
        return first if self._choices.is_usual(*ways) else 1 - first

    def _time_scale(self, is_numeral: bool) -> Expr:
        """Where the line element has a `c`, the time's components may be along `ct`."""
        light, time = self._coordinates.light, self._coordinates.time
        if is_numeral and self._background.element.is_scaled:
            return light
        if self._metric.values.get(light.name) != light:
            return sympy.S.One
        ways = [f"the time's components are along `{it}`" for it in (f"c {time}", time)]
        ways = ways if is_numeral else ways[::-1]
        return light if self._choices.is_usual(*ways) == is_numeral else sympy.S.One


def _indices_of(node: typed.Sum | typed.Node) -> Sequence[typed.Index]:
    if isinstance(node, typed.Derivative):
        return [node.index] if node.index else []
    return getattr(node, "indices", ())
