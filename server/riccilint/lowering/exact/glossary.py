"""What the equations of one proof show of their symbols, taken together."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.keys import node_key, sum_key
from riccilint.semantics import customs, typed
from riccilint.semantics.notation import Notation
from riccilint.semantics.traversal import is_numeric, lone_symbol, walk

Equation = tuple[typed.Sum, typed.Sum]
_DOTTED = re.compile(r"\\(d{1,4})ot\{(.*)\}(.*)")
_OF_DETERMINANT = re.compile(r"\\sqrt ?\{?(?:[-|]|\\det|\\lvert|g).*")
_MARKED_AS_VECTOR = re.compile(r"\\(?:vec|mathbf|boldsymbol|bm)\{(.*)\}")


@dataclass
class Glossary:
    """`arguments` are those that each function is written with, by their spelling.

    `fields` are the scalars that are differentiated by an index as they stand, `exponents` the
    letters in symbolic powers, and `rates` the operators and variables of other derivatives.
    """

    notation: Notation
    arguments: dict[str, dict[str, tuple[typed.Sum, ...]]] = field(default_factory=dict)
    fields: set[str] = field(default_factory=set)
    exponents: set[str] = field(default_factory=set)
    rates: set[tuple[str, str]] = field(default_factory=set)
    by_scalars: dict[str, list[str]] = field(default_factory=dict)  # `V` is so for `dV/d\phi`.
    named: set[str] = field(default_factory=set)  # The scalars that a premise gives a value.
    has_indices: bool = False
    has_determinant: bool = False
    is_covariant: bool = False  # Whether a covariant derivative is written.
    _bare: set[str] = field(default_factory=set)  # The scalars that stand without arguments.
    _moving: set[str] = field(default_factory=set)  # Those that change with time, as `x(t)` does.

    def add(self, sums: Iterable[typed.Sum]) -> None:
        nodes = [node for total in sums for node in walk(total)]
        symbols = (node for node in nodes if isinstance(node, typed.Symbol))
        self._bare.update(stem_of(it.name) for it in symbols if not (it.arguments or it.indices))
        for node in nodes:
            if isinstance(node, typed.Symbol):
                self.has_indices |= any(not index.fixed for index in node.indices)
                if without_dots(node.name)[1] and not node.indices:
                    self._moving.add(stem_of(node.name))
                if node.arguments and not self.is_product(node):
                    written = self.arguments.setdefault(stem_of(node.name), {})
                    written.setdefault(" ".join(map(sum_key, node.inner)), node.inner)
            elif isinstance(node, typed.Function) and node.function == "sqrt":
                self.has_determinant |= bool(_OF_DETERMINANT.fullmatch(node.key))
            elif isinstance(node, typed.Raised):
                self.exponents.update(_scalars_in(node.inner[1]))
            elif isinstance(node, typed.Derivative):
                self._add_derivative(node)

    def _add_derivative(self, node: typed.Derivative) -> None:
        operand = node.operand
        self.is_covariant |= node.operator.endswith((r"\nabla", r"\Box", ";"))
        if node.index and not node.index.fixed:
            self.has_indices = True
            if operand and not any(getattr(it, "indices", ()) for it in walk(operand)):
                self.fields.update(_varying_in(operand))
        elif variable := variable_of(node):
            self.rates.add((node.operator, variable))
            if (function := operand and lone_symbol(operand)) and not function.indices:
                self.by_scalars.setdefault(function.name, []).append(variable)
                if variable in customs.TIMES and function.name not in customs.TIMES:
                    self._moving.add(function.name)

    def is_product(self, node: typed.Symbol) -> bool:
        r"""As in `E(1 + \nu)` and `r(r - 2M)`."""
        if len(node.inner) != 1 or len(node.inner[0].terms) < 2:
            return False
        names = set(_scalars_in(node.inner[0]))
        if node.name in names:
            return True
        if core_of(node.name) in customs.FUNCTION_LETTERS and not node.indices:
            return node.name in self._bare and node.name != "f"
        has_number = any(all(map(is_numeric, term.factors)) for term in node.inner[0].terms)
        return has_number or names.isdisjoint(customs.PLACES | {"t"})

    def is_coordinate(self, name: str) -> bool:
        """Whether fields depend on it, rather than being a field itself."""
        if name in self.notation.components:
            return True
        is_field = (name, 0) in self.notation.tensors or name in self.fields
        return name in customs.PARAMETERS_OF_FIELDS and not (is_field or name in self._moving)

    def is_point(self, arguments: Sequence[typed.Sum]) -> bool:
        """As in `(x)` and `(t, r)`."""
        symbols = [lone_symbol(each) for each in arguments]
        return all(it and (self.is_coordinate(it.name) or self._is_place(it)) for it in symbols)

    def has_place(self, arguments: Sequence[typed.Sum]) -> bool:
        nodes = (node for each in arguments for node in walk(each))
        return any(isinstance(node, typed.Symbol) and self._is_place(node) for node in nodes)

    def implied_arguments(self, name: str) -> tuple[typed.Sum, ...]:
        """Those that a function has where none are written. They hold no function themselves."""
        written = list(self.arguments.get(name, {}).values())
        arguments = written[0] if len(written) == 1 else ()
        inner = {stem_of(it) for each in arguments for it in _scalars_in(each)}
        return arguments if inner.isdisjoint(self.arguments) else ()

    def coordinates_of(self, name: str) -> frozenset[str] | None:
        """All that a field depends on, if its arguments say so."""
        written = list(self.arguments.get(name, {}).values())
        if len(written) != 1 or not self.is_point(written[0]) or self.has_place(written[0]):
            return None
        return frozenset(it for each in written[0] for it in _scalars_in(each))

    def variables_of(self, name: str) -> list[str]:
        """The scalars that a function without arguments is differentiated by."""
        variables = dict.fromkeys(self.by_scalars.get(name, ()))
        return [] if name in self.named else [it for it in variables if not self.is_coordinate(it)]

    @property
    def time(self) -> tuple[str, str]:
        """The operator and the variable that a dot stands for."""
        rates = [it for it in sorted(self.rates) if it[1] in customs.TIMES and it[0] != "D"]
        return max(rates, key=lambda it: it[0] == "d", default=(r"\partial", "t"))

    def _is_place(self, symbol: typed.Symbol) -> bool:
        if symbol.indices or _MARKED_AS_VECTOR.match(symbol.name):
            return True
        is_field = symbol.name in self.fields or (symbol.name, 0) in self.notation.tensors
        is_place = self.has_indices and core_of(symbol.name) in customs.PLACES
        return is_place and not is_field and symbol.name not in self.notation.components


def variable_of(node: typed.Derivative) -> str:
    """The scalar or the coordinate that a derivative is taken by, if it is taken by one."""
    if node.index is None:
        return node.variable if node.operator in (r"\partial", "d", "D") else ""
    is_letter = node.index.fixed and not node.index.name.isdecimal() and not node.index.up
    return node.index.name if is_letter and node.operator in (r"\partial", ",") else ""


def without_dots(name: str) -> tuple[str, int]:
    dotted = _DOTTED.fullmatch(name)
    return (dotted[2] + dotted[3], len(dotted[1])) if dotted else (name, 0)


def without_primes(name: str) -> tuple[str, int]:
    head, mark, label = name.partition("_")
    plain = head.rstrip("'")
    return plain + mark + label, len(head) - len(plain)


def stem_of(name: str) -> str:
    return without_primes(without_dots(name)[0])[0]


def vector_name(name: str, vectors: Collection[str], is_space: bool) -> str | None:
    """In spacetime a bold letter is only the spatial part."""
    marked = _MARKED_AS_VECTOR.fullmatch(name)
    names = (name, marked[1]) if marked and is_space else (name,)
    return next((each for each in names if each in vectors), None)


def _scalars_in(root: typed.Sum | typed.Node) -> Iterator[str]:
    return (it.name for it in walk(root) if isinstance(it, typed.Symbol) and not it.indices)


def _varying_in(operand: typed.Node) -> list[str]:
    """Of a product or a function of several scalars, some may be constants."""
    if isinstance(operand, typed.Symbol):
        return [] if operand.arguments else [node_key(operand)]
    names = list(dict.fromkeys(_scalars_in(operand)))
    return names if len(names) == 1 else []
