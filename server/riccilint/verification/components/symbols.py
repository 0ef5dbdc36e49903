"""What each letter is: a coordinate, a constant, a free function or an abbreviation."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from riccilint.declarations.charts import SPEED_OF_LIGHT
from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import is_numeric, lone_symbol
from riccilint.verdicts import LineElement
from riccilint.verification.components import customs
from riccilint.verification.components.nodes import DOT, PRIME
from riccilint.verification.components.notes import Definition, differentiated, nodes_in, rates_in

MAX_DEFINITION_DEPTH = 12
_PI = r"\pi"

Evaluate = Callable[[typed.Sum], Expr]


class Coordinates:
    def __init__(self, element: LineElement) -> None:
        self.names = element.coordinates
        self.symbols = tuple(map(sympy.Symbol, self.names))
        self.differentials = tuple(sympy.Symbol(f"d {name}") for name in self.names)
        self.light = sympy.Symbol(SPEED_OF_LIGHT)
        times = [it for it in self.symbols if core_of(it.name) in customs.TIMES]
        times = times or [it for it in self.symbols[:1] if core_of(it.name) in customs.NULL_TIMES]
        # Rindler's and Schwarzschild's are first, and older books put the time last.
        self.time: Expr | None = times[0] if times and times[0] in self._ends else None
        space = [it for it in self.symbols if it != self.time]
        radii = [it for it in space if core_of(it.name) in customs.RADII]
        self.radius: Expr | None = next(iter(radii or space), None)

    @property
    def _ends(self) -> tuple[Expr, Expr]:
        return self.symbols[0], self.symbols[-1]

    def named(self, name: str) -> Expr | None:
        return self.symbols[self.names.index(name)] if name in self.names else None

    def within(self, value: Expr) -> list[Expr]:
        present = value.free_symbols
        return [it for it in self.symbols if it in present]


class Symbols:
    """`values` holds all that were met. Of those in `guessed`, only dots and primes show what they
    depend on, and of those in `open` nothing does: they may depend on all coordinates."""

    def __init__(
        self,
        element: LineElement,
        scope: Scope,
        definitions: Iterable[Definition],
        sums: Sequence[typed.Sum],
    ) -> None:
        self.coordinates = Coordinates(element)
        self.values: dict[str, Expr] = {_PI: sympy.pi}
        self.abbreviations: dict[str, Definition] = {}
        self.guessed: set[str] = set()
        self.open: set[str] = set()
        self._scope = scope
        self._definitions: dict[str, list[Definition]] = {}
        for definition in definitions:
            self._definitions.setdefault(definition.head.name, []).append(definition)
        self._pending: list[str] = []
        nodes = nodes_in(sums)
        symbols = [it for it in nodes if isinstance(it, typed.Symbol)]
        self._written = {it.name: it.inner for it in reversed(symbols) if it.arguments}
        self._elsewhere = dict(element.arguments)
        self._rates = element.rates.union(rates_in(nodes, element.coordinates))
        raised = (it.inner[1] for it in nodes if isinstance(it, typed.Raised))
        self._powers = {it.name for it in nodes_in(raised) if isinstance(it, typed.Symbol)}
        self._exponents = {
            symbol.name
            for node in nodes
            if isinstance(node, typed.Function) and node.function == "exp"
            for term in node.inner[0].terms
            if len(letters := [it for it in term.factors if not is_numeric(it)]) == 1
            and (symbol := lone_symbol(letters[0]))
        }

    def value(self, node: typed.Symbol, evaluate: Evaluate) -> Expr:
        name = node.name
        if (coordinate := self.coordinates.named(name)) is not None:
            return coordinate
        if name not in self.values:
            defined = self.defined(name, evaluate)
            self.values[name] = self._undefined(name, evaluate) if defined is None else defined
        value = self.values[name]
        if not node.arguments:
            return value
        arguments = [evaluate(each) for each in node.inner]
        is_profile = isinstance(value, AppliedUndef) and len(value.args) == len(arguments) == 1
        if is_profile and not (value.args[0].is_Symbol or arguments[0].is_Symbol):
            return value.func(*arguments)
        written = self.coordinates.within(sympy.Tuple(*arguments))
        if not {*self.coordinates.within(value)} <= {*written} or (
            isinstance(value, AppliedUndef) and {*value.args} != {*arguments}
        ):
            raise UnreadableError(f"`{name}` has other arguments here than in the line element")
        return value

    def defined(self, name: str, evaluate: Evaluate) -> Expr | None:
        """By the first of its definitions that can be read."""
        if name in self._pending or len(self._pending) > MAX_DEFINITION_DEPTH:
            raise UnreadableError(f"the definition of `{name}` never ends")
        self._pending.append(name)
        try:
            for definition in self._definitions.get(name, ()):
                for total in definition.values:
                    if (value := self._tried(total, evaluate)) is not None:
                        self.abbreviations[name] = definition
                        if definition.is_exponent:
                            return sympy.log(value) / definition.power
                        return value ** sympy.Rational(1, definition.power)
        finally:
            self._pending.pop()
        return None

    def _tried(self, total: typed.Sum, evaluate: Evaluate) -> Expr | None:
        before = (dict(self.values), dict(self.abbreviations), {*self.guessed}, {*self.open})
        try:
            return evaluate(total)
        except UnreadableError:
            self.values, self.abbreviations, self.guessed, self.open = before
            return None

    def _undefined(self, name: str, evaluate: Evaluate) -> Expr:
        coordinates, declared = self.coordinates, self._scope.tensor(name, 0)
        if declared and declared.constant:
            return sympy.Symbol(name)
        if name in self._written:
            return sympy.Function(name)(*map(evaluate, self._written[name]))
        if name in self._elsewhere:
            return sympy.Function(name)(*map(coordinates.named, self._elsewhere[name]))
        if variables := self._variables(name):
            self.guessed.add(name)
            return sympy.Function(name)(*variables)
        if self._is_constant(name):
            return sympy.Symbol(name)
        self.open.add(name)
        return sympy.Function(name)(*coordinates.symbols)

    def _variables(self, name: str) -> list[Expr]:
        """A prime is by the radius, or by a conformal time where no dot is."""
        coordinates = self.coordinates
        rates = {along for symbol, along in self._rates if symbol == name}
        time = coordinates.time
        is_conformal = time is not None and time.name in customs.CONFORMAL_TIMES
        is_conformal &= core_of(name) in customs.SCALE_FACTORS and DOT not in rates
        by_mark = {DOT: time, PRIME: time if is_conformal else coordinates.radius}
        found = {by_mark[it] if it in by_mark else coordinates.named(it) for it in rates}
        return [it for it in coordinates.symbols if it in found]

    def _is_constant(self, name: str) -> bool:
        stem, _, label = name.partition("_")
        declared = self._scope.tensor(name, 0)
        if name in self._exponents or (declared and not declared.definition):
            return False
        if label:
            return core_of(stem) in customs.LABELLED_CONSTANTS
        if name in customs.RADII:
            return name == "R" or customs.ANGLES.issuperset(self.coordinates.names)
        return name in customs.CONSTANTS or name in self._powers


class StepSymbols(Symbols):
    """Those of a step. The line element has none of the `foreign` ones.

    `operands` stand alone under a derivative.
    """

    def __init__(
        self,
        element: LineElement,
        scope: Scope,
        definitions: Iterable[Definition],
        sums: Sequence[typed.Sum],
        known: Mapping[str, Expr],
        is_narrow: Callable[[str], bool],
    ) -> None:
        super().__init__(element._replace(rates=frozenset()), scope, definitions, sums)
        self.values.update(known)
        derivatives = (it for it in nodes_in(sums) if isinstance(it, typed.Derivative))
        self.operands = {it.name for it in map(differentiated, derivatives) if it}
        self._known, self._is_narrow = known, is_narrow

    @property
    def foreign(self) -> dict[str, Expr]:
        own = {_PI, *self._known, *self.abbreviations}
        return {name: value for name, value in self.values.items() if name not in own}

    def _undefined(self, name: str, evaluate: Evaluate) -> Expr:
        stem, _, label = name.partition("_")
        if label and name not in self._written and name not in self._elsewhere:
            function = self.values.get(stem)
            letters = label[1:-1].replace("\\", " \\").split()
            names = [it for word in letters for it in ([word] if word[0] == "\\" else word)]
            if isinstance(function, AppliedUndef) and {*names} <= {*map(str, function.args)}:
                return function.diff(*map(self.coordinates.named, names))
            raise UnreadableError(f"the line element does not determine `{name}`")
        value = super()._undefined(name, evaluate)
        if name in self.guessed and not self._is_narrow(name):
            self.guessed.discard(name)
            return sympy.Function(name)(*self.coordinates.symbols)
        return value

    def _is_constant(self, name: str) -> bool:
        return name not in self.operands and super()._is_constant(name)
