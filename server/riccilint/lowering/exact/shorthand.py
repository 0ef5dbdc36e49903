"""Spells out dots, primes, arguments and dot products, in the tree."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.glossary import (
    Glossary,
    stem_of,
    vector_name,
    without_dots,
    without_primes,
)
from riccilint.semantics import typed
from riccilint.semantics.traversal import exposed, is_numeric

_TIMES = (r"\cdot", r"\cdotp", r"\times")


class Shorthand:
    """`vectors` are the names of the tensors of rank 1. With `is_space`, indices are Cartesian."""

    def __init__(self, glossary: Glossary, vectors: Collection[str], is_space: bool) -> None:
        self._glossary = glossary
        self._notation = glossary.notation
        self._vectors = vectors
        self._is_space = is_space
        self._numbers = count()

    def sum(self, total: typed.Sum) -> typed.Sum:
        terms = (replace(term, factors=self._product(term.factors)) for term in total.terms)
        return replace(total, terms=tuple(terms))

    def _product(self, written: Sequence[typed.Node]) -> tuple[typed.Node, ...]:
        factors = [self._node(node) for node in written]
        at = 1
        while at < len(factors) - 1:
            sign = factors[at]
            if isinstance(sign, typed.Opaque) and sign.key in _TIMES:
                factors[at - 1 : at + 2] = self._tied(*factors[at - 1 : at + 2])
            at += 1
        return tuple(factors)

    def _tied(self, left: typed.Node, sign: typed.Node, right: typed.Node) -> list[typed.Node]:
        index = self._index(sign)
        is_divergence = isinstance(left, typed.Derivative) and left.operand is None
        first = self._indexed(left, replace(index, up=not is_divergence))
        second = self._indexed(right, replace(index, up=is_divergence))
        if first and second and getattr(sign, "key", "") != r"\times":
            if isinstance(first, typed.Derivative) and first.operand is None:
                return [replace(first, operand=second)]
            return [first, second]
        return (
            [left, right]
            if self._is_scalar(left) or self._is_scalar(right)
            else [left, sign, right]
        )

    def _is_scalar(self, node: typed.Node) -> bool:
        """Whether a dot beside it can only be a plain product."""
        if is_numeric(node) or exposed(node) or isinstance(node, typed.Function | typed.Power):
            return True
        if isinstance(node, typed.Symbol):
            return (node.name, 0) in self._notation.tensors and node.name not in self._vectors
        if isinstance(node, typed.Derivative):
            return bool(node.index)
        parts = [node.content] if isinstance(node, typed.Group) else []
        parts += [node.numerator] if isinstance(node, typed.Quotient) else []
        return bool(parts) and all(map(self._is_scalar, parts[0].terms[0].factors))

    def _node(self, node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Symbol):
            return self._symbol(node)
        if isinstance(node, typed.Derivative):
            return self._derivative(node)
        if isinstance(node, typed.Group):
            return replace(node, content=self.sum(node.content))
        if isinstance(node, typed.Quotient):
            return typed.Quotient(self.sum(node.numerator), self.sum(node.denominator), node.span)
        if isinstance(node, typed.Power):
            base = self._node(node.base)
            # Whether a lone letter is a vector here is a choice, which the lowering makes.
            is_open = node.exponent % 2 == 0 and not isinstance(base, typed.Symbol)
            return replace(node, base=(is_open and self._indexed(base, self._index(node))) or base)
        if isinstance(node, typed.Opaque) and node.inner:
            return replace(node, inner=tuple(map(self.sum, node.inner)))
        return node

    def _derivative(self, node: typed.Derivative) -> typed.Node:
        operand = node.operand and self._node(node.operand)
        if not node.operator.startswith(typed.ALONG):
            return replace(node, operand=operand)
        index = self._index(node)
        vector = typed.Symbol(node.variable, (replace(index, up=True),), node.span)
        along = typed.Derivative(node.operator.removeprefix(typed.ALONG), index, operand, node.span)
        return _group([vector, along], node)

    def _symbol(self, node: typed.Symbol) -> typed.Node:
        glossary, calculus = self._glossary, self._notation.calculus
        inner = tuple(map(self.sum, node.inner))
        if node.arguments and glossary.is_product(node):
            bare = self._symbol(replace(node, arguments="", inner=()))
            return _group([bare, typed.Group(inner[0], inner[0].span)], node)
        if isinstance(node, typed.Variation) and calculus and calculus.varies:
            field = typed.Symbol(node.operand, node.indices, node.span, node.slots_clear)
            field.arguments, field.inner = node.arguments, node.inner
            return typed.Derivative(typed.VARIATION, None, self._symbol(field), node.span)
        written = list(glossary.arguments.get(stem_of(node.name), {}).values())
        is_field = len(written) == 1 and glossary.is_point(written[0])
        node = replace(node, arguments="", inner=()) if is_field else replace(node, inner=inner)
        if (node.name, len(node.indices)) in self._notation.tensors:
            return node
        name, dots = without_dots(node.name)
        coordinates = sorted(glossary.coordinates_of(stem_of(name)) or ())
        operator, time = glossary.time
        rates = [time if time in coordinates or len(coordinates) != 1 else coordinates[0]] * dots
        others = [it for it in coordinates if it != time or len(coordinates) == 1]
        if len(others) == 1:
            name, primes = without_primes(name)
            rates += others * primes
        result: typed.Node = replace(node, name=name)
        for variable in rates:
            result = typed.Derivative(operator, None, result, node.span, variable)
        return result

    def _index(self, node: typed.Node) -> typed.Index:
        return typed.Index(f"#dot{next(self._numbers)}", False, node.span, None)

    def _indexed(self, node: typed.Node, index: typed.Index) -> typed.Node | None:
        """The component of a vector that is written without its index."""
        if isinstance(node, typed.Symbol):
            name = vector_name(node.name, self._vectors, self._is_space)
            is_scalar = node.indices or node.arguments or (node.name, 0) in self._notation.tensors
            return typed.Symbol(name, (index,), node.span) if name and not is_scalar else None
        if isinstance(node, typed.Derivative):
            is_gradient = not (node.index or node.variable) and " " not in node.operator
            if is_gradient and core_of(node.operator) in (r"\nabla", r"\partial"):
                return replace(node, index=index)
            operand = node.operand and self._indexed(node.operand, index)
            return replace(node, operand=operand) if operand else None
        if not isinstance(node, typed.Group):
            return None
        terms = []
        for term in node.content.terms:
            found = [(at, self._indexed(it, index)) for at, it in enumerate(term.factors)]
            found = [(at, it) for at, it in found if it and not exposed(term.factors[at])]
            if len(found) != 1 or (vector := found[0][1]) is None:
                return None
            at = found[0][0]
            terms.append(
                replace(term, factors=(*term.factors[:at], vector, *term.factors[at + 1 :]))
            )
        return replace(node, content=replace(node.content, terms=tuple(terms)))


def _group(factors: list[typed.Node], like: typed.Node) -> typed.Group:
    term = typed.Term(1, tuple(factors), like.span, None, typed.PART_OF_A_FACTOR)
    return typed.Group(typed.Sum((term,), like.span), like.span)
