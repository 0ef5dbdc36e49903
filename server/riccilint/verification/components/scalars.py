"""From a tree to a function of the coordinates, in SymPy. No text is ever evaluated."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from riccilint.lowering.limits import MAX_EXPONENT
from riccilint.lowering.operators import with_operators_applied
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.notations.postfix import as_sum
from riccilint.semantics.traversal import is_numeric, walk
from riccilint.verification.components.choices import Choices
from riccilint.verification.components.nodes import DOT, PRIME, Slash
from riccilint.verification.components.symbols import Symbols
from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.functions import ELEMENTARY

MAX_NUMBER_BITS = 4_000
MAX_NODES = 20_000
_STEPS_PER_NODE = 60
_ABSOLUTE = re.compile(r"(?:\||\\lvert).*(?:\||\\rvert)")

# The value of a node that is no plain function, or None for one that is.
Special = Callable[[typed.Node], Expr | None]


class Scalars:
    """Each term in `scaled`, by its identity, is multiplied by that number."""

    def __init__(self, symbols: Symbols, choices: Choices, budget: Budget, special: Special):
        self.symbols, self.choices, self.budget = symbols, choices, budget
        self.scaled: Mapping[int, Fraction] = {}
        self._special = special

    def sum(self, total: typed.Sum) -> Expr:
        if total.schematic:
            raise UnreadableError(f"a sum in it {total.schematic}")
        if not total.terms:
            raise UnreadableError("something is missing from it")
        if (whole := self._special(typed.Group(total, total.span))) is not None:
            return whole
        values = [self.product(self.factors(it)) * self.weight(it) for it in total.terms]
        if len(values) > 1 and any(isinstance(it, sympy.MatrixBase) for it in values):
            raise UnreadableError("a matrix stands in a sum")
        return values[0] if len(values) == 1 else sympy.Add(*values)

    def weight(self, term: typed.Term) -> Expr:
        factor = term.sign * self.scaled.get(id(term), Fraction(1))
        return sympy.Rational(factor.numerator, factor.denominator)

    def product(self, factors: Sequence[typed.Node]) -> Expr:
        product = sympy.S.One
        for node in factors:
            product = product * self.node(node)
        return product

    def factors(self, term: typed.Term) -> list[typed.Node]:
        """With operators applied, and what stands under a slash as a power."""
        factors: list[typed.Node] = []
        is_below = False
        written = with_operators_applied(term.factors)
        for at, node in enumerate(written):
            if isinstance(node, Slash):
                if not 0 < at < len(written) - 1:
                    raise UnreadableError("a slash in it divides nothing")
                continue
            is_first = at > 0 and isinstance(written[at - 1], Slash)
            is_below = is_first or (is_below and self._stays_below(written[: at + 1]))
            factors.append(typed.Power(node, -1, node.span) if is_below else node)
            if isinstance(node, typed.Derivative) and at + 1 < len(written):
                self._check_reach(node)
        return factors

    def _stays_below(self, factors: Sequence[typed.Node]) -> bool:
        """The `B` of `A'/2B` does, and the `r` of `1/2 r` does not."""
        node = factors[-1]
        is_times = isinstance(node, typed.Number) and node.value == 1
        if is_times or any(
            isinstance(it, typed.Differential) or getattr(it, "indices", ()) for it in walk(node)
        ):
            return False
        reaches, stops = "a slash divides by all that follows", "a slash divides by one factor"
        if all(isinstance(it, Slash) or is_numeric(it) for it in factors[:-1]) and (
            node.span.start > factors[-2].span.end
        ):
            return not self.choices.is_usual(stops, reaches)
        return self.choices.is_usual(reaches, stops)

    def _check_reach(self, node: typed.Derivative) -> None:
        operand = node.operand.base if isinstance(node.operand, typed.Power) else node.operand
        is_explicit = isinstance(operand, typed.Function) or (
            isinstance(operand, typed.Symbol) and operand.name in self.symbols.coordinates.names
        )
        if is_explicit and node.operator not in (",", ";"):
            self.choices.doubt("it is not clear how far a derivative in it reaches")

    def node(self, node: typed.Node) -> Expr:
        self.budget.spend(_STEPS_PER_NODE)
        value = self._special(node)
        value = self._plain(node) if value is None else value
        if value is sympy.zoo or value is sympy.nan:
            raise UnreadableError("it divides by zero")
        return value

    def _plain(self, node: typed.Node) -> Expr:
        if isinstance(node, typed.Number):
            return sympy.Rational(node.value.numerator, node.value.denominator)
        if isinstance(node, typed.Symbol) and not node.indices:
            return self._measured(self.symbols.value(node, self.sum))
        if isinstance(node, typed.Group):
            return self.sum(node.content)
        if isinstance(node, typed.Quotient):
            return self.sum(node.numerator) * self._power(self.sum(node.denominator), -1)
        if isinstance(node, typed.Power):
            return self._power(self.node(node.base), node.exponent)
        if isinstance(node, typed.Raised):
            return self._power(*map(self.sum, node.inner))
        if isinstance(node, typed.Derivative):
            return self._derivative(node)
        if isinstance(node, typed.Function) and len(node.inner) == 1:
            root = node.function.removeprefix("sqrt[").removesuffix("]")
            if root.isdecimal() and 0 < int(root[:4]) <= MAX_EXPONENT:
                return self._power(self.sum(node.inner[0]), sympy.Rational(1, int(root)))
            if node.function in ELEMENTARY and not node.mentions:
                return ELEMENTARY[node.function](self._scalar(node.inner[0]))
        if (
            isinstance(node, typed.Opaque)
            and _ABSOLUTE.fullmatch(node.key)
            and len(node.inner) == 1
        ):
            return sympy.Abs(self._scalar(node.inner[0]), evaluate=False)
        name = node.key if isinstance(node, typed.Opaque) else node.name
        raise UnreadableError(f"`{name}` is not understood")

    def _scalar(self, total: typed.Sum) -> Expr:
        if isinstance(value := self.sum(total), sympy.MatrixBase):
            raise UnreadableError("a matrix stands in a function")
        return value

    def _measured(self, value: Expr) -> Expr:
        """Abbreviations within abbreviations can make a short text a huge expression."""
        for count, _ in enumerate(sympy.preorder_traversal(value)):
            if count > MAX_NODES:
                raise LimitError(f"an abbreviation has more than {MAX_NODES:,} parts")
            self.budget.spend(2)
        return value

    def _power(self, base: Expr, exponent: Expr | int) -> Expr:
        exponent = sympy.Integer(exponent) if isinstance(exponent, int) else exponent
        if isinstance(base, sympy.MatrixBase) or isinstance(exponent, sympy.MatrixBase):
            raise UnreadableError("a matrix is raised to a power")
        size = max((abs(it.p) for it in exponent.atoms(sympy.Rational)), default=1)
        numbers = base.atoms(sympy.Rational)
        bits = max((max(abs(it.p), it.q).bit_length() for it in numbers), default=1)
        if size > MAX_EXPONENT or size * bits > MAX_NUMBER_BITS:
            raise LimitError(f"an exponent is above {MAX_EXPONENT}, or a power is too large")
        if base == 0 and exponent.is_negative:
            raise UnreadableError("it divides by zero")
        return base**exponent

    def _derivative(self, node: typed.Derivative) -> Expr:
        if node.operand is None:
            raise UnreadableError(f"`{node.operator}` stands as an operator")
        value = self._measured(self._scalar(as_sum(node.operand)))
        self.budget.spend(_STEPS_PER_NODE * value.count_ops())
        coordinates = self.symbols.coordinates
        if node.operator in (DOT, PRIME):
            return self._marked(value, node.operator)
        name = node.index.name if node.index and not node.index.up else node.variable
        variable = coordinates.named(name)
        if variable is None or node.operator not in (r"\partial", ",", "d"):
            raise UnreadableError(f"a derivative in it is by `{name}`, which is no coordinate")
        if node.operator == "d" and {*coordinates.within(value)} - {variable}:
            raise UnreadableError(f"its derivative by `{name}` may be taken along a curve")
        return value.diff(variable)

    def _marked(self, value: Expr, mark: str) -> Expr:
        """A function of one variable has only one derivative, however it is marked."""
        coordinates = self.symbols.coordinates
        variables = coordinates.within(value)
        if value.is_Symbol or not variables:
            raise UnreadableError(f"it is not clear what a {mark} on a letter in it means")
        if isinstance(value, AppliedUndef | sympy.Derivative | sympy.Subs):
            (call, *others) = value.atoms(AppliedUndef)
            argument = value.point[0] if isinstance(value, sympy.Subs) else call.args[0]
            if len(call.args) == 1 and not others:
                return value.diff(variables[0]) / argument.diff(variables[0])
        if mark == DOT and coordinates.time is not None:
            return value.diff(coordinates.time)
        space = [it for it in variables if it != coordinates.time] or variables
        if mark == PRIME and len(space) == 1:
            return value.diff(space[0])
        if mark == PRIME and coordinates.radius in space:
            self.choices.doubt(f"a prime in it may not be by `{coordinates.radius}`")
            return value.diff(coordinates.radius)
        raise UnreadableError(f"it is not clear by which coordinate a {mark} in it derives")
