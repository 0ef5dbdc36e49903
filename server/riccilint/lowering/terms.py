"""Evaluates syntax trees to polynomials. What is in doubt becomes a factor of its own."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from operator import eq

from riccilint.lowering import derivatives
from riccilint.lowering.atoms import Atoms
from riccilint.lowering.averages import Averages
from riccilint.lowering.brackets import are_complete, expand_brackets
from riccilint.lowering.keys import node_key, product_key
from riccilint.lowering.limits import MAX_EXPONENT, check_term_count
from riccilint.lowering.operators import is_operator, with_operators_applied
from riccilint.lowering.symbols import Names, is_constant_symbol
from riccilint.lowering.values import (
    IndexSlipError,
    Mark,
    UnreadableError,
    Value,
    Vocabulary,
    constant,
    scalar_of,
)
from riccilint.semantics import typed
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry import differentiate
from tensorideals.polynomials import multiply
from tensorideals.scalars import Scalar, power, symbols_of
from tensorideals.setting import Setting

_ONE = Fraction(1)
_INTEGRALS = (r"\int", r"\iint", r"\iiint", r"\oint")
_OPEN_SIGNS = (r"\pm", r"\mp")
_STEPS_PER_NODE = 5
_OPAQUE_ORDERED = Mark.OPAQUE | Mark.ORDERED


class Lowering:
    """Indices named in `bound` belong to an explicit sum, whose range is unknown: they are fixed.

    `brackets` counts the indices of each index bracket in the whole formula.
    """

    opens_brackets = True

    def __init__(
        self,
        vocabulary: Vocabulary,
        brackets: Counter[typed.IndexBracket],
        budget: Budget,
        bound: Collection[str] = (),
        upper_last: bool = False,
    ) -> None:
        self.names = Names(vocabulary, upper_last)
        self._atoms = Atoms(vocabulary, self.names, bound)
        self._averages = Averages(self.names)
        self.opaque_scalars = self._atoms.opaque_scalars
        self.budget = budget
        self._vocabulary = vocabulary
        self._brackets = brackets
        self._known: dict[tuple[int, bool], tuple[typed.Node, Value]] = {}

    @property
    def setting(self) -> Setting:
        return self.names.with_variants(self._vocabulary.setting)

    def whole_term(self, term: typed.Term) -> Value:
        return self._whole(self._term(term, ordered=False))

    def whole_sum(self, total: typed.Sum) -> Value:
        return self._whole(self._sum(total, ordered=False))

    def alone(self, term: typed.Term) -> Value | None:
        """A term from a bracket, without what stands round it. An operator gets an operand."""
        if term.factors and is_operator(term.factors[-1]):
            bracket = typed.Group(typed.Sum((term,), term.span), term.span)
            term = typed.Term(1, (bracket, typed.Symbol("#operand", (), term.span)), term.span)
        try:
            return self.whole_term(term)
        except UnreadableError:
            return None

    def scalar(self, nodes: Sequence[typed.Node]) -> Scalar | None:
        """The value of a product, unless it holds a tensor."""
        try:
            return scalar_of(self._product(nodes, _ONE, ordered=False).polynomial)
        except UnreadableError:
            return None

    def _whole(self, value: Value) -> Value:
        self._averages.check(value.polynomial)
        return _closed(value)

    def _sum(self, total: typed.Sum, ordered: bool) -> Value:
        if total.schematic:
            raise UnreadableError(total.schematic)
        values = [self._term(term, ordered) for term in total.terms]
        if not values:
            raise UnreadableError("something is missing from it")
        if len(values) == 1:
            return values[0]._replace(shown=tuple(values[0].free))
        if any(value.pending for value in values):
            raise UnreadableError("an index bracket reaches into a sum")
        free = {value.free for value in values if value.polynomial}
        if len(free) > 1:
            raise IndexSlipError("the terms in a bracket differ in their free indices")
        polynomial = tuple(term for value in values for term in value.polynomial)
        check_term_count(len(polynomial))
        marks = _union(value.marks for value in values)
        if (scalar := scalar_of(polynomial)) is not None:
            polynomial = constant(scalar)
        if polynomial:
            marks &= ~Mark.ZERO_FACTOR
        return Value(polynomial, marks, tuple(free.pop() if free else values[0].free))

    def _term(self, term: typed.Term, ordered: bool) -> Value:
        if any(map(self._acts_on_others, term.factors)):
            value = self._integral(term)
        else:
            value = self._product(
                with_operators_applied(term.factors), Fraction(term.sign), ordered
            )
        if not value.pending or not are_complete(value.pending, self._brackets):
            return value
        expanded = expand_brackets(value.polynomial, value.pending, self._atoms.index, self.budget)
        return Value(expanded, value.marks, value.shown)

    def _acts_on_others(self, node: typed.Node) -> bool:
        is_average = isinstance(node, typed.Average) and node.notation in self._vocabulary.averages
        return isinstance(node, typed.Opaque) and node.operator and not is_average

    def _integral(self, term: typed.Term) -> Value:
        """Only numbers may be taken out of an integral, so every other scalar keeps its place."""
        start = next(at for at, node in enumerate(term.factors) if isinstance(node, typed.Opaque))
        outside = self.scalar(term.factors[:start])
        inside = term.factors[start:]
        operators = [node for node in inside if isinstance(node, typed.Opaque) and node.operator]
        if unknown := next((node for node in operators if node.wildcard), None):
            raise UnreadableError(f"`{unknown.key}` is not understood")
        if outside is None or inside[: len(operators)] != tuple(operators):
            raise UnreadableError("an operator acts on a part of it")
        if any(
            node.binds or node.indices or not node.key.startswith(_INTEGRALS) for node in operators
        ):
            raise UnreadableError(f"`{operators[0].key}` acts on it")
        sign = Factor(product_key(operators))
        self.names.nodes.setdefault(sign.name, typed.Opaque(sign.name, operators[0].span))
        value = self._product(inside[len(operators) :], outside * term.sign, ordered=True)
        polynomial = tuple(
            Term(part.coefficient, (sign, *part.factors)) for part in value.polynomial
        )
        return value._replace(polynomial=polynomial, marks=value.marks | _OPAQUE_ORDERED)

    def _product(self, nodes: Sequence[typed.Node], coefficient: Scalar, ordered: bool) -> Value:
        self.budget.spend(_STEPS_PER_NODE * len(nodes))
        product = constant(coefficient)
        run: list[Factor] = []  # Plain symbols are multiplied in one go.
        marks = Mark.NONE
        shown: list[str] = []
        pending: list[typed.Index] = []
        for node in nodes:
            value = self._node(node, ordered)
            if value.marks and value.marks is not marks:
                marks |= value.marks
                ordered = ordered or Mark.ORDERED in value.marks
            if not value.polynomial and node is not nodes[-1]:
                self._check_reach(node)
            shown += value.shown
            pending += value.pending
            if isinstance(node, typed.Symbol) and _is_one_tensor(value.polynomial):
                run += value.polynomial[0].factors
                continue
            product = self._times(self._times_run(product, run), value.polynomial)
            run = []
        if len(shown) > 2 and _has_triple(sorted(shown)):
            raise IndexSlipError("an index stands more than twice in a term")
        return Value(self._times_run(product, run), marks, tuple(shown), tuple(pending))

    def without_measure(self, term: typed.Term) -> typed.Term:
        """Here a measure is not told apart from the other factors."""
        return term

    def _check_reach(self, vanishing: typed.Node) -> None:
        if isinstance(vanishing, typed.Derivative):
            raise UnreadableError("a derivative of a constant is surely meant to reach further")

    def _times_run(self, product: Polynomial, run: list[Factor]) -> Polynomial:
        if run and len(product) == 1 and not product[0].factors:
            return (Term(product[0].coefficient, tuple(run)),)
        return self._times(product, (Term(_ONE, tuple(run)),)) if run else product

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        if len(left) == 1 and not left[0].factors:
            return tuple(
                Term(left[0].coefficient * term.coefficient, term.factors) for term in right
            )
        check_term_count(len(left) * len(right))
        return multiply(left, right, self.budget)

    def _node(self, node: typed.Node, ordered: bool) -> Value:
        if isinstance(node, typed.Symbol) and node.indices:
            return self._atoms.tensor(node)
        if known := self._known.get((id(node), ordered)):
            return known[1]
        value = self._evaluated(node, ordered=False) if not ordered else self._in_place(node)
        self._known[id(node), ordered] = (node, value)
        return value

    def _in_place(self, node: typed.Node) -> Value:
        """A symbol after a factor that does not commute may be a spinor or a matrix."""
        value = self._node(node, ordered=False)
        scalar = scalar_of(value.polynomial)
        if scalar is None or (isinstance(node, typed.Group) and symbols_of(scalar)):
            return self._evaluated(node, ordered=True)
        if all(self._vocabulary.setting.tensor(name, 0) for name in symbols_of(scalar)):
            return value
        name = node_key(node)
        self.names.ordered_scalars.add(name)
        self.names.nodes.setdefault(name, node)
        return Value((Term(_ONE, (Factor(name),)),), value.marks | _OPAQUE_ORDERED)

    def _evaluated(self, node: typed.Node, ordered: bool) -> Value:
        if isinstance(node, typed.Number):
            return Value(constant(node.value), Mark.NONE if node.value else Mark.ZERO_FACTOR)
        if isinstance(node, typed.Symbol):
            declared = self._vocabulary.setting.tensor(node.name, 0)
            if declared and not is_constant_symbol(declared):
                return self._atoms.tensor(node)
            return Value(constant(self._atoms.scalar(node, opaque=bool(node.arguments))))
        if isinstance(node, typed.Group):
            value = self._sum(node.content, ordered)
            return value if value.polynomial or value.shown else _zero_as_written(value)
        if isinstance(node, typed.Quotient):
            numerator = self._sum(node.numerator, ordered)
            divisor = self._divisor(typed.Group(node.denominator, node.denominator.span))
            return numerator._replace(
                polynomial=self._times(constant(1 / divisor), numerator.polynomial)
            )
        if isinstance(node, typed.Power):
            return self._power(node, ordered)
        if isinstance(node, typed.Derivative):
            return self._derivative(node, ordered)
        if isinstance(node, typed.Average) and node.notation in self._vocabulary.averages:
            value = self._sum(node.inner[0], ordered=False)
            averaged = self._averages.of(node.notation, value.polynomial)
            return value._replace(polynomial=averaged, marks=value.marks | Mark.OPAQUE)
        if node.wildcard or node.operator or node.key in _OPEN_SIGNS:
            raise UnreadableError(f"`{node.key}` is not understood")
        if node.indices:
            return self._atoms.unknown_tensor(node, node.indices)
        return Value(constant(self._atoms.scalar(node, opaque=True)))

    def _divisor(self, node: typed.Node) -> Scalar:
        value = _closed(self._node(node, ordered=False))
        if value.free:
            raise UnreadableError("a denominator has a free index")
        scalar = scalar_of(value.polynomial)
        if scalar is None:
            return self._atoms.scalar(node, opaque=True)
        if not scalar:
            raise UnreadableError("it divides by zero")
        return scalar

    def _power(self, node: typed.Power, ordered: bool) -> Value:
        if abs(node.exponent) > MAX_EXPONENT:
            raise LimitError(f"an exponent is above {MAX_EXPONENT}")
        base = _closed(self._node(node.base, ordered=False))
        if base.free or node.exponent == 0:
            # A square such as (\partial_a f)^2 hides a contraction, and x^0 is a component.
            return Value(
                constant(self._atoms.scalar(node, opaque=True)), base.marks & Mark.UNDECLARED
            )
        if node.exponent < 0:
            return Value(constant(power(self._divisor(node.base), node.exponent)))
        if (scalar := scalar_of(base.polynomial)) is not None:
            return Value(constant(power(scalar, node.exponent)), base.marks)
        base = self._node(node.base, ordered or Mark.ORDERED in base.marks)
        product = base.polynomial
        for _ in range(node.exponent - 1):
            product = self._times(product, base.polynomial)
        return Value(product, base.marks)

    def _derivative(self, node: typed.Derivative, ordered: bool) -> Value:
        if node.operand is None:
            raise UnreadableError(f"`{node.operator}` stands as an operator")
        setting = self._vocabulary.setting
        operand = self._node(node.operand, ordered)
        if node.index is None:
            return self._wave(node, operand)
        (along,), shown, pending = self._atoms.slots((node.index,))
        derivative = Derivative(derivatives.operator_name(node, setting), along)
        value = Value((), operand.marks, shown + operand.shown, pending + operand.pending)
        if setting.operator(derivative.operator):
            result = differentiate(operand.polynomial, derivative, setting, self.budget)
            return value._replace(polynomial=result, marks=value.marks | Mark.DECLARED)
        linear = derivatives.apply_undeclared(operand.polynomial, derivative)
        if linear is None:
            raise UnreadableError(f"`{node.operator}` is not declared, and acts on a product")
        return value._replace(polynomial=linear, marks=value.marks | Mark.UNDECLARED)

    def _wave(self, node: typed.Derivative, operand: Value) -> Value:
        operator = derivatives.wave_operator(self._vocabulary.setting)
        if operator is None or node.operator not in derivatives.WAVE_OPERATORS:
            raise UnreadableError(f"`{node.operator}` is not declared")
        polynomial = operand.polynomial
        for up in (False, True):
            derivative = Derivative(operator, Index("#box", up))
            polynomial = differentiate(
                polynomial, derivative, self._vocabulary.setting, self.budget
            )
        if operand.polynomial and not polynomial:
            raise UnreadableError(
                f"`{node.operator}` of the metric can only mean the flat operator"
            )
        return operand._replace(polynomial=polynomial, marks=operand.marks | Mark.DECLARED)


def _is_one_tensor(polynomial: Polynomial) -> bool:
    return len(polynomial) == 1 and polynomial[0].coefficient == 1 and bool(polynomial[0].factors)


def _has_triple(names: Sequence[str]) -> bool:
    return any(map(eq, names, names[2:]))


def _zero_as_written(value: Value) -> Value:
    return value if Mark.DECLARED in value.marks else value._replace(marks=Mark.ZERO_FACTOR)


def _closed(value: Value) -> Value:
    if value.pending:
        raise UnreadableError("an index bracket is not closed in its term")
    return value


def _union(marks: Iterable[Mark]) -> Mark:
    total = Mark.NONE
    for mark in marks:
        total |= mark
    return total
