"""Evaluates trees for a proof. Every scalar is a symbol, and what is in doubt is noted."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from fractions import Fraction

from riccilint.lowering import derivatives as written
from riccilint.lowering.exact import derivatives, fields, integrals, orders, scalars
from riccilint.lowering.exact.glossary import variable_of
from riccilint.lowering.exact.model import OPERAND, Model
from riccilint.lowering.exact.tensors import special_tensor
from riccilint.lowering.keys import node_key
from riccilint.lowering.limits import MAX_EXPONENT
from riccilint.lowering.terms import Lowering
from riccilint.lowering.usage import Usage
from riccilint.lowering.values import Mark, UnreadableError, Value, Vocabulary, constant, scalar_of
from riccilint.semantics import typed
from tensorideals.budget import LimitError
from tensorideals.calculus.densities import metric_factor, single
from tensorideals.expressions import DEFAULT_FAMILY, Derivative, Factor, Polynomial
from tensorideals.polynomials import free_indices, multiply, scale, substitute, with_families
from tensorideals.scalars import Scalar, power
from tensorideals.setting import Commutation

_BARE_OPERATOR = re.compile(r"\\frac\{?\\(?:partial|delta)\}?\{")
_SLOT_ORDER = ("stacked indices stand upper first", "stacked indices stand upper last")


class ExactLowering(Lowering):
    """Reads one of the equations that share the `model`."""

    def __init__(
        self, vocabulary: Vocabulary, usage: Usage, unsummed: Collection[str], model: Model
    ) -> None:
        vocabulary = replace(vocabulary, family_of=_with_made_up(vocabulary.family_of))
        upper_last = _SLOT_ORDER in model.choices
        super().__init__(vocabulary, usage.brackets, model.budget, unsummed, upper_last)
        self.model = model
        self.names.nodes = model.nodes

    def value(self, total: typed.Sum) -> Value:
        value = self.whole_sum(total)
        if Mark.UNCLEAR_SLOTS in value.marks:
            self.model.is_usual(*_SLOT_ORDER)
        for name in sorted(self.names.ordered_scalars):
            self.model.doubt(f"`{name}` may be a spinor or a matrix")
        self._declare_variants()
        return value._replace(polynomial=with_families(value.polynomial, self.names.primed))

    def as_scalar(self, total: typed.Sum) -> Scalar:
        value = self.value(total)
        if value.free:
            raise UnreadableError("a free index stands in a function or a denominator")
        if orders.has_order_term(value.polynomial):
            raise UnreadableError("an order term stands in a function or a denominator")
        return self.model.as_scalar(value.polynomial)

    def without_measure(self, term: typed.Term) -> typed.Term:
        parts = integrals.parts_of(term)
        return replace(term, factors=parts.integrand) if parts else term

    def _declare_variants(self) -> None:
        for tensor in self.setting.tensors[len(self._vocabulary.setting.tensors) :]:
            self.model.declare(tensor)

    def _sum(self, total: typed.Sum, ordered: bool) -> Value:
        errors = [term for term in total.terms if orders.is_order_term(term)]
        if not errors or len(total.terms) == 1:
            return super()._sum(total, ordered)
        others = tuple(term for term in total.terms if not orders.is_order_term(term))
        value = super()._sum(replace(total, terms=others), ordered) if others else Value(())
        sizes = tuple(it for term in errors for it in self._term(term, ordered).polynomial)
        return value._replace(
            polynomial=value.polynomial + orders.shaped(sizes, value.polynomial, self.model)
        )

    def _term(self, term: typed.Term, ordered: bool) -> Value:
        for node in term.factors[:-1]:
            if isinstance(node, typed.ByField) and _BARE_OPERATOR.match(node.key):
                self.model.doubt(f"`{node.key}` may be meant to reach further")
        parts = integrals.parts_of(term)
        if parts is None:
            return super()._term(term, ordered)
        outside = self._product(parts.outside, Fraction(term.sign), ordered)
        inside = self._term(replace(term, sign=1, factors=parts.integrand), ordered)
        value = integrals.integral(parts, outside.polynomial, inside.polynomial, self.model)
        return inside._replace(polynomial=value)

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        if self.model.measures:
            integrals.check_beside(left, right, self.model)
        return super()._times(left, right)

    def _acts_on_others(self, node: typed.Node) -> bool:
        return False

    def _node(self, node: typed.Node, ordered: bool) -> Value:
        if self.model.expansion and (value := self._expanded(node, ordered)):
            return value
        if not (isinstance(node, typed.Symbol) and node.indices):
            return super()._node(node, ordered)
        indices, shown, pending = self._atoms.slots(node.indices)
        if not node.arguments and (special := special_tensor(node.name, indices, self.model)):
            self.names.nodes.setdefault(node.name, node)
            return Value(special, Mark.DECLARED, shown, pending)
        value = self._atoms.tensor(node)
        if Mark.OPAQUE in value.marks:
            self.model.doubt(f"it is not known how `{node_key(node)}` relates to `{node.name}`")
        return value

    def _expanded(self, node: typed.Node, ordered: bool) -> Value | None:
        """A part of the geometry, where a premise gives one metric in terms of another."""
        model, expansion = self.model, self.model.expansion
        assert expansion is not None
        if (volume := expansion.volume(node)) is not None:
            return Value(volume, Mark.DECLARED)
        if isinstance(node, typed.Symbol) and expansion.covers(node.name, len(node.indices)):
            indices, shown, pending = self._atoms.slots(node.indices)
            if expansion.is_full(node.name, len(indices)):
                return Value(expansion.tensor(node.name, indices), Mark.DECLARED, shown, pending)
            value = single(Factor(expansion.base[node.name], indices))
            return Value(value, Mark.DECLARED, shown, pending)
        if not isinstance(node, typed.Derivative) or node.operand is None or variable_of(node):
            return None
        name = written.operator_name(node, model.setting) if node.index else node.operator
        if name in expansion.base and name not in expansion.full:
            return self._derivative(replace(node, operator=expansion.base[name]), ordered)
        if name not in expansion.full:
            return None
        operand = self._node(node.operand, ordered)
        indices, shown, pending = self._atoms.slots([node.index] if node.index else [])
        value = expansion.derivative(operand.polynomial, indices[0] if indices else None)
        marks = operand.marks | Mark.DECLARED
        return Value(value, marks, shown + operand.shown, pending + operand.pending)

    def _check_reach(self, vanishing: typed.Node) -> None:
        if isinstance(vanishing, typed.Derivative) and vanishing.operator != typed.VARIATION:
            name = node_key(vanishing)
            self.model.doubt(f"`{name}` vanishes, so it may be meant to reach further")

    def _evaluated(self, node: typed.Node, ordered: bool) -> Value:
        model = self.model
        if isinstance(node, typed.Symbol):
            tensor = model.setting.tensor(node.name, 0)
            if node.name == OPERAND:
                return Value(single(Factor(OPERAND)))
            if tensor and tensor.commutation is not Commutation.COMMUTING:
                return self._atoms.tensor(node)
            return Value(constant(scalars.of_symbol(node, model, self.as_scalar)))
        if isinstance(node, typed.Average) and node.notation in self._vocabulary.averages:
            model.doubt("an average may have more properties than linearity")
        elif isinstance(node, typed.Opaque) and (value := self._opaque(node)):
            return value
        elif isinstance(node, typed.Opaque):
            model.doubt(f"nothing is known of `{node.key}`")
        return super()._evaluated(node, ordered)

    def _opaque(self, node: typed.Opaque) -> Value | None:
        scalar: Scalar | None
        if isinstance(node, typed.Raised):
            from tensorideals.calculus.functions import raised

            scalar = raised(*map(self.as_scalar, node.inner))
        elif isinstance(node, typed.Order):
            return Value(orders.order_term(node, self.value, self.model))
        elif isinstance(node, typed.ByField):
            _, shown, pending = self._atoms.slots(node.indices)
            operand, variable = (self.value(each).polynomial for each in node.inner)
            result = fields.by_field(operand, variable, node.is_functional, self.model)
            return Value(result, Mark.DECLARED, shown, pending)
        elif node.key[:1] in "[\\" and len(node.inner) == 2 and node.operator:
            return self._commutator(node)
        else:
            scalar = scalars.of_determinant(node.key, self.model)
            if scalar is None and isinstance(node, typed.Function):
                scalar = scalars.of_function(node, self.model, self.as_scalar)
        return None if scalar is None else Value(constant(scalar))

    def _commutator(self, node: typed.Opaque) -> Value | None:
        """Between factors that commute, the same brackets are Lie's or Poisson's."""
        sign = next((it for it, key in ((-1, "["), (1, r"\{")) if node.key.startswith(key)), 0)
        if not sign or not node.key.endswith(("]", r"\}")):
            return None
        first, second = (self._sum(each, ordered=False) for each in node.inner)
        if any(
            Mark.ORDERED not in it.marks or Mark.UNDECLARED in it.marks for it in (first, second)
        ):
            return None
        forward = self._times(first.polynomial, second.polynomial)
        backward = scale(self._times(second.polynomial, first.polynomial), sign)
        shown, pending = first.shown + second.shown, first.pending + second.pending
        return Value(forward + backward, first.marks | second.marks, shown, pending)

    def _divisor(self, node: typed.Node) -> Scalar:
        total = typed.Sum((typed.Term(1, (node,), node.span),), node.span)
        if not (scalar := self.as_scalar(total)):
            raise UnreadableError("it divides by zero")
        return scalar

    def _power(self, node: typed.Power, ordered: bool) -> Value:
        if abs(node.exponent) > MAX_EXPONENT:
            raise LimitError(f"an exponent is above {MAX_EXPONENT}")
        exponent = node.exponent
        square = None if exponent % 2 else scalars.square_of(node.base, self.model)
        base = Value(square) if square else self._node(node.base, ordered=False)
        if base.pending or not exponent or (base.free and exponent % 2):
            self.model.doubt(f"nothing is known of `{node_key(node)}`")
            return super()._power(node, ordered)
        value = self._contracted(base.polynomial) if base.free else base.polynomial
        exponent //= 2 if square or base.free else 1
        if exponent < 0 or scalar_of(value) is not None:
            if not (scalar := self.model.as_scalar(value)) and exponent < 0:
                raise UnreadableError("it divides by zero")
            return Value(constant(power(scalar, exponent)), base.marks)
        product = value
        for _ in range(exponent - 1):
            product = self._times(product, value)
        return Value(product, base.marks)

    def _contracted(self, polynomial: Polynomial) -> Polynomial:
        """A square sums over the free indices of its base."""
        free = free_indices(polynomial[0]) if polynomial else ()
        twins = {index.name: index._replace(name=index.name + "#twin") for index in free}
        metrics = (
            metric_factor(
                one._replace(up=not one.up), twin._replace(up=not one.up), self.model.setting
            )
            for one, twin in zip(free, twins.values(), strict=True)
        )
        return self._times(multiply(single(*metrics), polynomial), substitute(polynomial, twins))

    def _derivative(self, node: typed.Derivative, ordered: bool) -> Value:
        if node.operand is None:
            raise UnreadableError(f"`{node.operator}` stands as an operator")
        model, operand = self.model, self._node(node.operand, ordered)
        self._declare_variants()
        variable = variable_of(node)
        indices, shown, pending = self._atoms.slots(
            [node.index] if node.index and not variable else []
        )
        index = indices[0] if indices else None
        name = written.operator_name(node, model.setting) if index else node.operator
        name = derivatives.operator_of(name, model)
        polynomial = operand.polynomial
        if template := model.templates.get((name, variable)):
            polynomial = derivatives.by_template(polynomial, template, index, model)
        elif variable:
            sign = derivatives.PARTIAL if node.index else node.operator
            polynomial = derivatives.by_variable(polynomial, sign, variable, model)
        elif index is None:
            polynomial = self._without_index(node, polynomial)
        elif model.setting.operator(name):
            polynomial = derivatives.along(polynomial, Derivative(name, index), model)
        else:
            model.doubt(f"nothing is declared of `{node.operator}`")
            return super()._derivative(node, ordered)
        marks = operand.marks | Mark.DECLARED
        return Value(polynomial, marks, shown + operand.shown, pending + operand.pending)

    def _without_index(self, node: typed.Derivative, operand: Polynomial) -> Polynomial:
        if node.operator == typed.VARIATION:
            return fields.variation(operand, self.model)
        if node.operator == typed.LIE:
            return fields.lie(operand, node.variable, self.model)
        if node.operator.startswith(typed.LAPLACIAN) or node.operator in written.WAVE_OPERATORS:
            name = node.operator.removeprefix(typed.LAPLACIAN)
            return derivatives.laplacian(operand, name, self.model)
        raise UnreadableError(f"`{node.operator}` has no index")


def _with_made_up(family_of: Callable[[str], str]) -> Callable[[str], str]:
    return lambda name: DEFAULT_FAMILY if name.startswith("#") else family_of(name)
