"""Reads a line element, with what is defined beside it, into a chart of the engine."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.limits import STEPS_PER_FORMULA
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import is_numeric, lone_symbol, walk
from riccilint.verdicts import LineElement, Written
from riccilint.verification.components import customs, forms, notes
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.matrices import cells_of, matrix_of
from riccilint.verification.components.names import Lexicon
from riccilint.verification.components.nodes import is_matrix
from riccilint.verification.components.notes import Definition
from riccilint.verification.components.scalars import Scalars
from riccilint.verification.components.symbols import Coordinates, Symbols
from riccilint.verification.premises import is_exact
from tensorideals.budget import Budget, LimitError
from tensorideals.components import Chart, MetricError, chart_of

_CACHED_METRICS = 64


class Metric(NamedTuple):
    """`values`, `guessed` and `open` are those of its `Symbols`.

    Each of the `abbreviations` has the power at which it was defined. Without `has_sure_sign`, the
    line element may be minus the metric's form, as that of the proper time often is.
    """

    coordinates: Coordinates
    matrix: Expr
    values: Mapping[str, Expr]
    abbreviations: Mapping[str, int]
    guessed: frozenset[str]
    open: frozenset[str]
    has_sure_sign: bool
    is_constrained: bool  # An equation beside it ties its constants together.

    @property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.coordinates.names, frozenset(it for it in self.values if "_" in it))

    def chart(self, budget: Budget, sign: int = 1) -> Chart:
        """Raises UnreadableError if it is no metric."""
        symbols = self.coordinates.symbols
        positive = [sympy.sin(it) for it in symbols if it.name in customs.POLAR_ANGLES]
        positive += [it for it in symbols if it.name == "r"]
        try:
            return chart_of(symbols, self.matrix if sign > 0 else -self.matrix, positive, budget)
        except MetricError as error:
            rows = zip(self.coordinates.names, self.matrix.tolist(), strict=True)
            absent = [name for name, row in rows if not any(row)]
            cause = f", since no differential of `{absent[0]}` stands in it" if absent else ""
            raise UnreadableError(f"{error}{cause}") from None


def metric_of(element: LineElement, scope: Scope, more: tuple[Written, ...] = ()) -> Metric:
    """Raises UnreadableError. The equations in `more` give values to symbols that have none."""
    metric = _remembered(element, scope, more)
    if isinstance(metric, str):
        raise UnreadableError(metric)
    return metric


@lru_cache(_CACHED_METRICS)
def _remembered(element: LineElement, scope: Scope, more: tuple[Written, ...]) -> Metric | str:
    try:
        return _Reader(element, scope, more).metric()
    except (UnreadableError, LimitError, ReadLimitError) as error:
        return str(error)
    except RecursionError:
        return "it is nested too deeply"


class _Reader:
    def __init__(self, element: LineElement, scope: Scope, more: tuple[Written, ...]) -> None:
        self._element, self._scope = element, scope
        self._lexicon = Lexicon(element.coordinates)
        own = self._statements([element.own])
        self._own = [it for it in own if it.span.end > element.offset] or own
        sure = [*self._statements(element.declared), *own]
        beside = self._statements(element.beside)
        self._near = [*own, *beside]
        self._definitions = [
            *notes.definitions_in(self._statements(element.declared)),
            *filter(self._is_abbreviation, notes.definitions_in(self._near)),
            *notes.definitions_in(self._statements(more)),
        ]
        self._sums = [side for statement in (*sure, *beside) for side in statement.sides]
        self._sums += [
            cell
            for node in notes.nodes_in(side for it in own for side in it.sides)
            if isinstance(node, typed.Opaque) and is_matrix(node)
            for row in cells_of(node, scope, self._lexicon)
            for cell in row
            if cell
        ]
        self._budget = Budget(STEPS_PER_FORMULA)

    def metric(self) -> Metric:
        scope = self._scope
        entries = [it for it in self._own if self._is_entry(it)]
        if entries and not any(notes.gives_metric(it, scope) for it in self._own):
            return self._finished(self._of_entries(entries, self._start()), True)
        equations = [it for it in self._own if it.relations]
        likely = (it for it in equations if notes.gives_metric(it, scope))
        statement = next(likely, equations[0] if equations else None)
        if statement is None:
            raise UnreadableError("it holds no equation such as `ds^2 = ...`")
        if inexact := next((it for it in statement.relations if not is_exact(it)), None):
            raise UnreadableError(f"`{inexact}` is not an exact equality")
        faults = []
        for side in reversed(statement.sides[1:]):
            try:
                return self._of_side(statement.sides[0], side)
            except UnreadableError as error:
                faults.append(error)
        raise faults[0]

    def _start(self) -> Scalars:
        symbols = Symbols(self._element, self._scope, self._definitions, self._sums)
        self._scalars = Scalars(symbols, Choices(), self._budget, self._special)
        return self._scalars

    def _of_side(self, head: typed.Sum, side: typed.Sum) -> Metric:
        scalars, signature = self._start(), self._scope.space.signature
        coordinates = scalars.symbols.coordinates
        value = scalars.sum(forms.with_flat_parts(side, {it.head.name for it in self._definitions}))
        if isinstance(value, sympy.MatrixBase):
            symbol = notes.metric_in(head, self._scope)
            is_inverse = bool(symbol and all(index.up for index in symbol.indices))
            return self._finished(self._in_time(_inverse(value) if is_inverse else value), True)
        value = forms.spelled_out(value, coordinates, signature)
        matrix = forms.matrix_of_form(value, coordinates.differentials)
        is_proper_time = notes.length_in(head) == customs.PROPER_TIME
        is_negated = head.terms[0].sign < 0
        if is_proper_time and not is_negated and (signature or "").startswith("-+"):
            return self._finished(-matrix, True)
        return self._finished(matrix, is_proper_time == is_negated or bool(signature))

    def _is_entry(self, statement: typed.Statement) -> bool:
        symbol = notes.metric_in(statement.sides[0], self._scope)
        is_fixed = symbol and all(index.fixed and not index.up for index in symbol.indices)
        return bool(is_fixed and statement.relations)

    def _of_entries(self, statements: Sequence[typed.Statement], scalars: Scalars) -> Expr:
        names = self._element.coordinates
        heads = [
            (symbol, statement.sides[-1])
            for statement in statements
            for side in statement.sides[:-1]
            if (symbol := notes.metric_in(side, self._scope))
        ]
        letters = {index.name for symbol, _ in heads for index in symbol.indices}
        numerals = [str(at + ("0" not in letters)) for at in range(len(names))]
        if not letters <= {*names} and not letters <= {*numerals}:
            raise UnreadableError("not all of its components are named by coordinates")
        labels = [*names] if letters <= {*names} else numerals
        matrix = sympy.zeros(len(names))
        for symbol, value in heads:
            row, column = (labels.index(index.name) for index in symbol.indices)
            matrix[row, column] = matrix[column, row] = scalars.sum(value)
        return self._in_time(matrix) if labels is numerals else sympy.ImmutableMatrix(matrix)

    def _in_time(self, matrix: Expr) -> Expr:
        """From components along `ct`."""
        light = self._scalars.symbols.coordinates.light if self._element.is_scaled else 1
        scale = sympy.diag(light, *[1] * (matrix.rows - 1))
        return sympy.ImmutableMatrix(scale * matrix * scale)

    def _finished(self, matrix: Expr, has_sure_sign: bool) -> Metric:
        symbols = self._scalars.symbols
        if self._element.is_scaled:
            symbols.values.setdefault(symbols.coordinates.light.name, symbols.coordinates.light)
        return Metric(
            symbols.coordinates,
            matrix,
            symbols.values,
            {
                name: it.power
                for name, it in symbols.abbreviations.items()
                if name in symbols.values
            },
            frozenset(symbols.guessed),
            frozenset(symbols.open),
            has_sure_sign,
            any(_is_constraint(it, symbols.values) for it in self._near),
        )

    def _special(self, node: typed.Node) -> Expr | None:
        if isinstance(node, typed.Differential):
            return forms.differential(node, self._scalars, self._element.is_scaled)
        if isinstance(node, typed.Opaque) and is_matrix(node):
            cells = cells_of(node, self._scope, self._lexicon)
            return matrix_of(cells, len(self._element.coordinates), self._scalars.sum)
        if isinstance(node, typed.Symbol) and node.indices:
            raise UnreadableError(f"the components of `{node.name}` in it are not given")
        flat = (forms.EUCLIDEAN, forms.MINKOWSKI)
        return next((it for it in flat if getattr(node, "key", "") == it.name), None)

    def _statements(self, formulas: Sequence[Written]) -> list[typed.Statement]:
        return [
            it for each in formulas for it in notes.statements_of(each, self._scope, self._lexicon)
        ]

    def _is_abbreviation(self, definition: Definition) -> bool:
        """`a = M` and `f = 0` beside a metric speak of a special case."""
        name = definition.head.name
        if all(map(is_numeric, _factors(definition.values[-1]))):
            return False
        if any(map(is_matrix, walk(definition.values[-1]))):
            return True
        symbols = [it for it in walk(definition.values[-1]) if isinstance(it, typed.Symbol)]
        varies = any(it.name in self._element.coordinates or it.arguments for it in symbols)
        is_constant = core_of(name) in (
            customs.LABELLED_CONSTANTS if "_" in name else customs.CONSTANTS
        )
        if is_constant and not (definition.head.arguments or definition.is_exponent):
            is_sum = any(
                isinstance(it, typed.Sum) and it.terms[1:] for it in walk(definition.values[-1])
            )
            return varies and (is_sum or definition.is_explicit or definition.power != 1)
        return True


def _is_constraint(statement: typed.Statement, values: Mapping[str, Expr]) -> bool:
    """As `p + q = 1` is."""
    names = {it.name for it in notes.nodes_in(statement.sides) if isinstance(it, typed.Symbol)}
    are_constants = bool(names) and all(it in values and values[it].is_Symbol for it in names)
    is_equation = any(map(is_exact, statement.relations))
    return are_constants and is_equation and lone_symbol(statement.sides[0]) is None


def _factors(total: typed.Sum) -> Iterator[typed.Node]:
    return (factor for term in total.terms for factor in term.factors)


def _inverse(matrix: Expr) -> Expr:
    if not matrix.is_diagonal() or not all(matrix.diagonal()):
        raise UnreadableError("the inverse metric serves only if it is diagonal and not degenerate")
    return sympy.diag(*(1 / entry for entry in matrix.diagonal()))
