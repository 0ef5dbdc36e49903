"""Turns the sides of a step into tensor polynomials, in one way of reading them.

Each scalar part becomes a stand-in whose value is bound. The tensors around it are lowered as in
any proof.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import sympy
from sympy import Expr

from riccilint.declarations.scope import Scope
from riccilint.declarations.settings import usual_space, vocabulary_of
from riccilint.latex.tokens import Span
from riccilint.lowering.derivatives import COORDINATE
from riccilint.lowering.exact.glossary import Glossary
from riccilint.lowering.exact.model import Model
from riccilint.lowering.exact.rules import Rules
from riccilint.lowering.exact.terms import ExactLowering
from riccilint.lowering.usage import usage_of
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.notations.postfix import as_sum
from riccilint.semantics.traversal import exposed, lone_symbol, walk
from riccilint.verdicts import Background
from riccilint.verification.components import notes
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.indices import SPACE, Indices
from riccilint.verification.components.matrices import cells_of, matrix_of
from riccilint.verification.components.metric import Metric
from riccilint.verification.components.nodes import DOT, PRIME, is_matrix
from riccilint.verification.components.scalars import Scalars
from riccilint.verification.components.symbols import StepSymbols
from tensorideals.budget import Budget
from tensorideals.components import Bindings, Chart, Given
from tensorideals.expressions import Polynomial
from tensorideals.setting import Family, Role, Tensor

_DETERMINANT = re.compile(r"\\det(?:\\ )?[ ([{|]*(?P<name>[^_^([{| ]+?)(?:_\{.*\})?[)\]}|]*")
_PLAIN_DERIVATIVES = (r"\partial", ",", "d", DOT, PRIME)


class Sides:
    """`sums` are sides of the `statement`, whose other sides show what its letters run over."""

    def __init__(
        self,
        statement: typed.Statement | None,
        sums: Sequence[typed.Sum],
        metric: Metric,
        background: Background,
        scope: Scope,
        definitions: Sequence[notes.Definition],
        choices: Choices,
        budget: Budget,
    ) -> None:
        self.metric, self.choices, self.budget = metric, choices, budget
        self._scope, self._sums = scope, sums
        self.symbols = StepSymbols(
            background.element, scope, definitions, sums, metric.values, self._is_narrow
        )
        self.scalars = Scalars(self.symbols, choices, budget, self._special)
        self.indices = Indices(
            statement.sides if statement else sums, metric, background, scope, choices
        )
        self._bound: dict[str, Expr] = {}
        self._given: dict[tuple[str, int], Given] = {}
        vocabulary = vocabulary_of(scope, usual_space(scope))
        self._vocabulary = replace(vocabulary, family_of=self.indices.family_of)
        glossary = Glossary(scope.notation)
        self._model = Model(vocabulary.setting, glossary, Rules(), choices.others, budget)

    @cached_property
    def chart(self) -> Chart:
        is_as_written = self.metric.has_sure_sign or self.choices.is_usual(
            "the metric has the signs of the line element", "the metric is minus the line element"
        )
        return self.metric.chart(self.budget, 1 if is_as_written else -1)

    @property
    def bindings(self) -> Bindings:
        scalars = {**self._bound, r"\pi": sympy.pi}
        setting = self._model.setting
        # A spatial letter that stands twice at one height is plainly summed.
        setting = replace(setting, families=(*setting.families, Family(SPACE, cartesian=True)))
        return Bindings(setting, scalars, self._given, ranges=self.indices.ranges)

    def polynomial(self, total: typed.Sum) -> Polynomial:
        rewritten = self._sum(total)
        usage = usage_of([rewritten])
        lowering = ExactLowering(self._vocabulary, usage, (), self._model)
        polynomial = lowering.value(rewritten).polynomial if rewritten.terms else ()
        self.choices.met.update(self._model.met)
        self.choices.doubts.update(self._model.doubts)
        return polynomial

    def is_tensorial(self, root: typed.Sum | typed.Node) -> bool:
        return any(map(self._is_tensorial, walk(root)))

    def is_of_metric(self, total: typed.Sum) -> bool:
        """Whether its value needs more of the metric than its symbols."""
        return any(map(self._is_of_metric, walk(total)))

    def _is_of_metric(self, node: typed.Sum | typed.Node) -> bool:
        if definition := self.symbols.abbreviations.get(getattr(node, "name", "")):
            nodes = notes.nodes_in(definition.values)
            return any(self._is_tensorial(it) and not self._is_plain(it) for it in nodes)
        return self._is_determinant(node) or (self._is_tensorial(node) and not self._is_plain(node))

    def _is_plain(self, node: typed.Sum | typed.Node) -> bool:
        if isinstance(node, typed.Derivative):
            return node.operator in _PLAIN_DERIVATIVES
        return not (isinstance(node, typed.Symbol) and notes.is_geometric(node, self._scope))

    def _is_tensorial(self, node: typed.Sum | typed.Node) -> bool:
        if isinstance(node, typed.Symbol):
            is_own = node.name in self.metric.values or node.name in self.metric.coordinates.names
            return bool(node.indices) or (not is_own and notes.is_geometric(node, self._scope))
        if isinstance(node, typed.Derivative):
            index = node.index
            is_named = not index or (index.name in self.metric.coordinates.names and not index.up)
            return node.operator not in _PLAIN_DERIVATIVES or not is_named
        return is_matrix(node)

    def _is_determinant(self, node: typed.Sum | typed.Node) -> bool:
        key = getattr(node, "key", "")
        if isinstance(node, typed.Symbol) and not node.indices:
            key = "" if node.name in self.metric.values else node.name
        found = _DETERMINANT.fullmatch(key)
        tensor = self._scope.tensor(found["name"] if found else key, 2)
        return bool(tensor and tensor.role is Role.METRIC and not tensor.constant)

    def _is_narrow(self, name: str) -> bool:
        return not self.choices.is_usual(
            f"`{name}` may depend on all coordinates",
            f"`{name}` depends only on the coordinates that it is derived by",
        )

    def _special(self, node: typed.Node) -> Expr | None:
        """A tensor that stands in a function or a denominator is worked out first."""
        if isinstance(node, typed.Differential):
            raise UnreadableError("a differential stands in it")
        if self._is_determinant(node):
            return self.chart.determinant(self.budget) * self.indices.determinant_scale()
        if isinstance(node, typed.Raised):
            self._check_exponent(*node.inner)
        is_whole = isinstance(node, typed.Group) and not exposed(node) and self.is_tensorial(node)
        if is_matrix(node):
            raise UnreadableError("a matrix stands where a scalar should")
        if not (is_whole or self._is_tensorial(node)):
            return None
        if isinstance(node, typed.Derivative) and node.operator in (DOT, PRIME, "d"):
            return None
        return self.chart.value(self.polynomial(as_sum(node)), self.bindings, self.budget)

    def _check_exponent(self, base: typed.Sum, exponent: typed.Sum) -> None:
        symbol = lone_symbol(base)
        if symbol and symbol.name in self.metric.coordinates.names and symbol.name != COORDINATE:
            return
        names = {it.name for it in walk(exponent) if isinstance(it, typed.Symbol)}
        if strange := names - {*self.metric.values, *self.metric.coordinates.names}:
            raise UnreadableError(f"the raised `{min(strange)}` may be an index")

    def _sum(self, total: typed.Sum) -> typed.Sum:
        if not self.is_tensorial(total):
            value = self.scalars.sum(total)
            terms = [typed.Term(1, (self._stand_in(value, total.span),), total.span)]
            return replace(total, terms=tuple(terms if value != 0 else ()))
        if total.schematic:
            raise UnreadableError(f"a sum in it {total.schematic}")
        return replace(total, terms=tuple(it for it in map(self._term, total.terms) if it))

    def _term(self, term: typed.Term) -> typed.Term | None:
        self.indices.check_sums(term)
        scalar, tensors = self.scalars.weight(term), []
        for node in self.scalars.factors(term):
            if (rewritten := self._tensor(node)) is None:
                scalar *= self.scalars.node(node)
            else:
                tensors.append(rewritten)
        factors = (self._stand_in(scalar, term.span), *tensors)
        return typed.Term(1, factors, term.span) if scalar != 0 else None

    def _tensor(self, node: typed.Node) -> typed.Node | None:
        """None for what has to be evaluated as a scalar."""
        if not self.is_tensorial(node):
            return None
        if isinstance(node, typed.Opaque):
            return self._matrix(node) if is_matrix(node) else None
        if isinstance(node, typed.Symbol):
            indices, scale = self.indices.placed(node.indices)
            symbol = self._as_unit_matrix(
                typed.Symbol(node.name, indices, node.span, node.slots_clear)
            )
            if node.arguments and not notes.point_of(node):
                if len(node.inner) != 1 or len(node.inner[0].terms) == 1:
                    raise UnreadableError(f"`{node.name}` is taken at a point")
                return self._group([symbol, self._bracket(node.inner[0])], scale)
            return self._group([symbol], scale)
        if isinstance(node, typed.Group):
            return self._bracket(node.content)
        if isinstance(node, typed.Quotient) and self.is_tensorial(node.numerator):
            below = self.scalars.node(
                typed.Power(typed.Group(node.denominator, node.span), -1, node.span)
            )
            return self._group([self._bracket(node.numerator)], below)
        if isinstance(node, typed.Power) and node.exponent > 0:
            base = self._tensor(node.base)
            return base and replace(node, base=base)
        return self._derivative(node) if isinstance(node, typed.Derivative) else None

    def _as_unit_matrix(self, node: typed.Symbol) -> typed.Symbol:
        r"""`\delta_{ij}` is no tensor. Its free indices stand as they do on the left side."""
        tensor = self._scope.tensor(node.name, len(node.indices))
        if (
            not (tensor and tensor.role is Role.KRONECKER)
            or len({it.up for it in node.indices}) > 1
        ):
            return node
        free = {index.name: index.up for index in exposed(self._sums[0])}
        indices = tuple(replace(it, up=free.get(it.name, it.up)) for it in node.indices)
        heights, places = tuple(it.up for it in indices), range(len(self.metric.coordinates.names))
        name = f"#unit{heights[0]:d}{heights[1]:d}"
        self._give(name, Given(heights, {(at, at): sympy.S.One for at in places}))
        return typed.Symbol(name, indices, node.span)

    def _give(self, name: str, components: Given) -> None:
        self._given[name, 2] = components
        self._model.declare(Tensor(name, 2))
        self._vocabulary = replace(self._vocabulary, setting=self._model.setting)

    def _derivative(self, node: typed.Derivative) -> typed.Node | None:
        if node.operator in (DOT, PRIME, "d"):
            return None
        if node.operand is None:
            raise UnreadableError(f"`{node.operator}` stands as an operator")
        index = node.index
        if index is None and node.variable:
            index = typed.Index(node.variable, False, node.span, None, fixed=True)
        indices, scale = self.indices.placed([index] if index else [])
        operand = self._bracket(as_sum(node.operand))
        derivative = typed.Derivative(node.operator, next(iter(indices), None), operand, node.span)
        return self._group([derivative], scale)

    def _matrix(self, node: typed.Opaque) -> typed.Node:
        """It has the indices of the other side, rows first."""
        free = next((found for it in self._sums if (found := exposed(it))), ())
        if len(free) != 2:
            raise UnreadableError("no side of it has the two indices of its matrix")
        cells = cells_of(node, self._scope, self.metric.lexicon)
        matrix = matrix_of(cells, len(self.metric.coordinates.names), self.scalars.sum)
        name, heights = f"#matrix{len(self._given)}", tuple(index.up for index in free)
        self._give(name, Given(heights, self.indices.entries(matrix, heights)))
        return typed.Symbol(name, tuple(replace(it, brackets=()) for it in free), node.span)

    def _bracket(self, total: typed.Sum) -> typed.Node:
        content = self._sum(total)
        zero = typed.Number(Fraction(0), total.span)
        return typed.Group(content, total.span) if content.terms else zero

    def _group(self, factors: list[typed.Node], scale: Expr) -> typed.Node:
        span = factors[0].span
        if scale == 1 and len(factors) == 1:
            return factors[0]
        term = typed.Term(1, (self._stand_in(scale, span), *factors), span)
        return typed.Group(typed.Sum((term,), span), span)

    def _stand_in(self, value: Expr, span: Span) -> typed.Node:
        if value.is_Rational:
            return typed.Number(Fraction(value.p, value.q), span)
        name = next((it for it, known in self._bound.items() if known == value), None)
        self._bound[name := name or f"#scalar{len(self._bound)}"] = value
        return typed.Symbol(name, (), span)
