r"""A premise such as `g_{ab} = \eta_{ab} + h_{ab}`, which gives one metric in terms of another.

The setting then has the background. The other metric and its geometry are spelled out in it.
"""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.model import Model
from riccilint.lowering.exact.orders import dropped_term
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs, typed
from tensorideals.calculus.deformations import Accuracy, Deformation, geometry_of
from tensorideals.calculus.densities import determinant, single, unused_index
from tensorideals.calculus.series import order_of, truncated
from tensorideals.deduction.elimination import fully_spelled
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Polynomial
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import free_indices, scale
from tensorideals.scalars import Scalar, dimension_in, dimension_symbol
from tensorideals.setting import Role, Tensor
from tensorideals.symmetry import symmetric_identities

BOX = r"\Box"
_HIGHEST_ORDER = 4
_ROOT = re.compile(r"\\sqrt ?\{(?P<sign>-|\||\\lvert ?)?(?:\\det ?)?(?P<name>.*?)(?:\||\\rvert)?\}")


class Expansion:
    """`full` and `base` give, for the author's names of each geometry, those in the setting."""

    def __init__(self, head: typed.Symbol, background: str, model: Model) -> None:
        self._model, self._name, self.background = model, head.name, background
        self._given: tuple[tuple[Index, ...], Polynomial] | None = None
        metric = survey_of(model.setting).metric(DEFAULT_FAMILY)
        if metric.name.startswith("#"):
            metric = Tensor(background, 2, symmetric_identities(2, (0, 1)), role=Role.METRIC)
        elif metric.name not in (head.name, background):
            raise UnreadableError(
                f"neither `{head.name}` nor `{background}` is the declared metric"
            )
        is_flat = core_of(background) == customs.FLAT_METRIC
        model.redeclare(replace(metric, constant=metric.constant or is_flat))
        self.metric = metric.name
        self._keys = geometry_of(metric.name, model.setting)
        operators = [it.name for it in model.setting.operators if it.metric == metric.name]
        names = {*(name for name, _ in self._keys), *operators, BOX}
        self._sign = survey_of(model.setting).connection(DEFAULT_FAMILY).sign
        self.full, self.base = (self._named_like(it, names) for it in (head.name, background))
        if is_flat:
            self.full.pop(BOX, None)  # On a flat background it is the flat one.
            model.forget_derivatives(operators)

    def give(self, slots: tuple[Index, ...], value: Polynomial) -> None:
        self._given = slots, value

    def covers(self, name: str, rank: int) -> bool:
        return (self.full.get(name) or self.base.get(name), rank) in self._keys

    def is_full(self, name: str, rank: int) -> bool:
        return (self.full.get(name), rank) in self._keys

    def as_background(self, factor: Factor) -> Factor:
        """With the author's names."""
        names = {own: written for written, own in self.base.items()}
        derivatives = (
            it._replace(operator=names.get(it.operator, it.operator)) for it in factor.derivatives
        )
        is_geometric = (factor.name, len(factor.indices)) in self._keys
        name = names.get(factor.name, factor.name) if is_geometric else factor.name
        return Factor(name, factor.indices, tuple(derivatives))

    def tensor(self, name: str, indices: tuple[Index, ...]) -> Polynomial:
        factor = Factor(self.full[name], indices)
        is_given = (
            factor.name == self.metric
            and self._given is not None
            and all(it.up == self._given[0][0].up for it in indices)
        )
        value = self._deformation.of(factor)
        return value if is_given else self._inexact(value, indices)

    def derivative(self, polynomial: Polynomial, along: Index | None) -> Polynomial:
        """Without an index it is the wave operator."""
        lower = unused_index(Index(""), polynomial)
        value = polynomial
        for index in [along] if along else [lower, lower._replace(up=True)]:
            value = self._deformation.derivative(value, index)
        return self._inexact(value, free_indices(value[0]) if value else ())

    def volume(self, node: typed.Node) -> Polynomial | None:
        r"""For `g` and `\sqrt{-g}`."""
        from tensorideals.calculus.functions import raised

        root = _ROOT.fullmatch(node.key) if isinstance(node, typed.Function) else None
        name = root["name"] if root else getattr(node, "name", "")
        has_indices = isinstance(node, typed.Symbol) and node.indices
        if has_indices or self.metric not in (self.full.get(name), self.base.get(name)):
            return None
        family = self._model.setting.family(DEFAULT_FAMILY)
        sign = -1 if family.minus_signs is None or family.minus_signs % 2 else 1
        is_flat = survey_of(self._model.setting).is_flat(DEFAULT_FAMILY)
        value: Scalar = Fraction(sign) if is_flat else determinant(self.metric)
        exponent = Fraction(1, 2) if root else Fraction(1)
        if root:
            value = (
                Fraction(1) if is_flat else raised(value * (sign if root["sign"] else 1), exponent)
            )
        if name not in self.full:
            return scale(single(), value)
        deformation, size = self._deformation, family.dimension
        dimension = dimension_in(str(size))[1] if isinstance(size, str) else size
        dimension = dimension or dimension_symbol(DEFAULT_FAMILY)
        is_inverse = self._given is not None and self._given[0][0].up
        value *= raised(deformation.ratio, dimension * exponent * (-1 if is_inverse else 1))
        return self._inexact(scale(deformation.volume(exponent), value), ())

    @cached_property
    def _deformation(self) -> Deformation:
        if self._given is None:
            raise UnreadableError(f"`{self._name}` is given in terms of itself")
        model, (slots, value) = self._model, self._given
        plain = fully_spelled(value, model.setting, model.budget)
        deformation = Deformation(
            slots, plain, model.setting, model.budget, self._accuracy, self._sign
        )
        if not deformation.ratio:
            raise UnreadableError(f"`{self._name}` is not given as a change of another metric")
        return deformation

    def _accuracy(self) -> Accuracy:
        model, change = self._model, self._deformation.change
        weights = model.weights | dict([model.small] if model.small else [])
        if not model.order or any(order_of(it, weights, model.budget) < 1 for it in change):
            raise UnreadableError(
                f"the geometry of `{self._name}` is a series, so the step needs an order term in "
                "the size of the change, such as `O(h^2)`"
            )
        if model.order > _HIGHEST_ORDER:
            raise UnreadableError(f"a metric is expanded to order {_HIGHEST_ORDER} at most")
        return Accuracy(model.order, lambda it: truncated(it, weights, model.order, model.budget))

    def _inexact(self, value: Polynomial, indices: tuple[Index, ...]) -> Polynomial:
        return value + dropped_term(indices, self._model) if self._deformation.change else value

    def _named_like(self, metric: str, names: set[str]) -> dict[str, str]:
        r"""The curvature of `\tilde{g}` is `\tilde{R}`."""
        letter = rf"(?<![A-Za-z\\]){re.escape(self.metric)}(?![A-Za-z])"
        if not re.search(letter, metric):
            return {metric: self.metric}
        return {re.sub(letter, name.replace("\\", r"\\"), metric): name for name in names}
