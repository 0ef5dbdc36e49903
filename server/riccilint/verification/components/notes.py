"""What one formula shows of a metric's symbols. This needs no algebra, and is remembered."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from riccilint.declarations.calculus import is_free
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.syntax.alphabets import core_of
from riccilint.semantics import typed
from riccilint.semantics.definitions import DEFINING
from riccilint.semantics.traversal import lone_factor, lone_symbol, walk
from riccilint.verdicts import Written
from riccilint.verification.components import customs
from riccilint.verification.components.names import Lexicon
from riccilint.verification.components.nodes import DOT, PRIME, is_matrix
from riccilint.verification.components.parser import tree_of
from riccilint.verification.premises import is_exact
from tensorideals.setting import OperatorKind, Role

USUAL_GEOMETRY = "preset gr"
_CACHED_NOTES = 20_000


class Definition(NamedTuple):
    """The symbol `head`, to this `power`, equals each of the `values`."""

    head: typed.Symbol
    power: int
    values: tuple[typed.Sum, ...]
    is_explicit: bool  # It is written with `:=` or the like.
    is_exponent: bool = False  # The values are those of `e^{power head}`.


class Notes(NamedTuple):
    names: frozenset[str] = frozenset()
    defines: frozenset[str] = frozenset()
    arguments: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rates: frozenset[tuple[str, str]] = frozenset()
    components: frozenset[str] = frozenset()  # The fixed indices of the metric's tensors.
    gives_metric: bool = False
    states_component: bool = False


def with_geometry(scope: Scope) -> Scope:
    """Where no curvature is declared, its names are the usual ones."""
    if any(it.kind is OperatorKind.LEVI_CIVITA for it in scope.operators.values()):
        return scope
    return declare(scope, USUAL_GEOMETRY).scope


@lru_cache(_CACHED_NOTES)
def notes_of(written: Written, scope: Scope, coordinates: tuple[str, ...]) -> Notes:
    try:
        statements = statements_of(written, scope, Lexicon(coordinates))
    except ReadLimitError:
        return Notes()
    nodes = nodes_in(side for statement in statements for side in statement.sides)
    symbols = [it for it in nodes if isinstance(it, typed.Symbol)]
    arguments = {it.name: names for it in reversed(symbols) if (names := point_of(it))}
    tensors = [it for it in symbols if it.indices and is_geometric(it, scope)]
    return Notes(
        frozenset(it.name for it in symbols if not it.indices),
        frozenset(it.head.name for it in definitions_in(statements)),
        tuple(sorted(arguments.items())),
        frozenset(rates_in(nodes, coordinates)),
        frozenset(index.name for it in tensors for index in it.indices if index.fixed),
        any(gives_metric(statement, scope) for statement in statements),
        any(
            is_component(side, scope)
            for statement in statements
            for side in statement.sides * bool(statement.relations)
        ),
    )


def statements_of(written: Written, scope: Scope, lexicon: Lexicon) -> tuple[typed.Statement, ...]:
    statements = tree_of(written.text, written.macros, scope.notation, lexicon).statements
    at = written.statement
    return statements if at is None else statements[at : at + 1]


def nodes_in(sums: Iterable[typed.Sum | typed.Node]) -> list[typed.Sum | typed.Node]:
    return [node for total in sums for node in walk(total)]


def point_of(symbol: typed.Symbol) -> tuple[str, ...]:
    """Its arguments, if each is one letter."""
    arguments = [lone_symbol(each) for each in symbol.inner] if symbol.arguments else []
    return tuple(it.name for it in arguments if it) if all(arguments) else ()


def rates_in(
    nodes: Iterable[typed.Sum | typed.Node], coordinates: tuple[str, ...]
) -> Iterator[tuple[str, str]]:
    """Each symbol that is differentiated by itself, with a dot, a prime or a coordinate."""
    for node in nodes:
        if isinstance(node, typed.Derivative) and (symbol := differentiated(node)):
            along = node.index.name if node.index else node.variable or node.operator
            if along in (DOT, PRIME, *coordinates):
                yield symbol.name, along


def differentiated(node: typed.Derivative) -> typed.Symbol | None:
    operand = node.operand and lone_factor(node.operand)
    if isinstance(operand, typed.Derivative):
        return differentiated(operand)
    return operand if isinstance(operand, typed.Symbol) and not operand.indices else None


def definitions_in(statements: Iterable[typed.Statement]) -> Iterator[Definition]:
    for statement in statements:
        sides, relations = statement.sides, statement.relations
        exact = next((at for at, it in enumerate(relations) if not is_exact(it)), len(relations))
        if exact and relations[0] != "=:":
            yield from _definition(sides[0], sides[1 : exact + 1], relations[0] in DEFINING)
        if relations and relations[-1] in DEFINING and relations[-1] != ":=":
            yield from _definition(sides[-1], sides[-2:-1], is_explicit=True)


def _definition(
    side: typed.Sum, values: tuple[typed.Sum, ...], is_explicit: bool
) -> Iterator[Definition]:
    factor = lone_factor(side)
    head, power = (factor.base, factor.exponent) if isinstance(factor, typed.Power) else (factor, 1)
    is_exponent = isinstance(factor, typed.Function) and factor.function == "exp"
    if isinstance(factor, typed.Function) and is_exponent:
        head, power = _multiple(factor.inner[0])
    if isinstance(head, typed.Symbol) and not head.indices and power:
        name = head.name
        others = [it for it in values if name not in {getattr(n, "name", "") for n in walk(it)}]
        if others:
            yield Definition(head, power, tuple(others), is_explicit, is_exponent)


def _multiple(total: typed.Sum) -> tuple[typed.Node | None, int]:
    r"""As in `-2\Lambda`."""
    if len(total.terms) != 1 or not 0 < len(total.terms[0].factors) <= 2:
        return None, 0
    *numbers, last = total.terms[0].factors
    times = getattr(numbers[0], "value", 0) if numbers else 1
    return last, total.terms[0].sign * int(times) * (times == int(times))


def is_geometric(symbol: typed.Symbol, scope: Scope) -> bool:
    """Whether a metric gives it a value. The Kronecker delta has one without."""
    tensor = scope.tensor(symbol.name, len(symbol.indices))
    if tensor and (tensor.role is Role.KRONECKER or tensor.constant):
        return False
    if tensor and not tensor.rank and tensor.definition:
        return any(getattr(it, "indices", ()) for it in walk(tensor.definition[1]))
    return not is_free(scope, symbol.name, len(symbol.indices))


def is_component(side: typed.Sum, scope: Scope) -> bool:
    """Whether it is a component, a spatial block or an invariant, with no symbol beside it."""
    if len(side.terms) != 1 or side.schematic:
        return False
    factors = side.terms[0].factors
    symbols = [it for it in factors if isinstance(it, typed.Symbol) and is_geometric(it, scope)]
    letters = [index.name for it in symbols for index in it.indices if not index.fixed]
    is_closed = all(letters.count(letter) == 2 for letter in letters)
    is_block = len(symbols) == 1 and customs.SPATIAL_INDICES.issuperset(letters)
    return len(symbols) == len(factors) > 0 and (is_closed or is_block)


def length_in(side: typed.Sum) -> str:
    r"""The `s` of `ds^2`, or the `\tau` of `-c^2 d\tau^2`."""
    last = side.terms[0].factors[-1] if len(side.terms) == 1 and side.terms[0].factors else None
    base = lone_symbol(last.base) if isinstance(last, typed.Power) and last.exponent == 2 else None
    is_length = isinstance(base, typed.Differential) and core_of(base.operand) in customs.LENGTHS
    return base.operand if is_length and isinstance(base, typed.Differential) else ""


def metric_in(side: typed.Sum, scope: Scope) -> typed.Symbol | None:
    r"""As `g_{\mu\nu}` or `(g^{ab})`."""
    symbol = lone_symbol(side)
    tensor = symbol and scope.tensor(symbol.name, len(symbol.indices))
    return symbol if tensor and tensor.role is Role.METRIC and not tensor.constant else None


def gives_metric(statement: typed.Statement, scope: Scope) -> bool:
    """`ds^2 = 0` and `ds^2 = g_{ab} dx^a dx^b` hold for any."""
    first, *others = statement.sides
    if metric_in(first, scope):
        return any(map(is_matrix, nodes_in(others)))
    return bool(length_in(first)) and any(
        any(isinstance(it, typed.Differential) for it in walk(side))
        and not length_in(side)
        and not any(isinstance(it, typed.Symbol) and is_geometric(it, scope) for it in walk(side))
        for side in others
    )
