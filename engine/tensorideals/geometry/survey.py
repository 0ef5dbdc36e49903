"""What a setting implies about each index family: its metric, and which derivatives keep it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tensorideals.expressions import Derivative, Factor, Polynomial
from tensorideals.scalars import Scalar, dimension_in, dimension_symbol, variables_of
from tensorideals.setting import (
    Identity,
    Operator,
    OperatorKind,
    Role,
    Setting,
    SpinorMetric,
    Tensor,
)
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities, young_identities

# A tensor's name and rank.
Key = tuple[str, int]

METRIC_PREFIX = "#metric "
# With upper indices it raises, x^A = form^AB x_B, and with lower ones it lowers, x_A = form_AB x^B.
FORM_PREFIX = "#form "
# Begins the symbol for the sign with which an odd derivative passes a factor of unknown parity.
PARITY_PREFIX = "(-1)^{|"
MADE_UP_PREFIXES = ("#curvature ", "#christoffel ")
CACHED_SETTINGS = 64


class Connection(NamedTuple):
    """The Levi-Civita connection of one family. Parts that nobody declared have made-up names."""

    family: str
    operator: str | None
    curvature: str
    sign: int
    christoffel: str


def key_of(factor: Factor) -> Key:
    return (factor.name, len(factor.indices))


def keys_in(polynomial: Polynomial) -> set[Key]:
    """Those of its factors, and of the variables in its coefficients."""
    keys = {key_of(factor) for term in polynomial for factor in term.factors}
    return keys | {(name, 0) for term in polynomial for name in variables_of(term.coefficient)}


def curvature_identities(order: int) -> tuple[Identity, ...]:
    """The class [order + 2, 2] of a curvature tensor after that many derivative slots."""
    first, second, third, fourth = range(order, order + 4)
    rows = young_identities([[first, third, *range(order)], [second, fourth]])
    return symmetric_identities(order + 4, range(order)) + rows


class Survey:
    """Answers questions about one setting. Get one from `survey_of`."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.cartesian = {family.name for family in setting.families if family.cartesian}
        self.spinor = {family.name for family in setting.families if family.spinor}
        self.symplectic = {
            family.name: family.spinor_metric
            for family in setting.families
            if family.spinor and family.spinor_metric
        }
        self.operators = {operator.name: operator for operator in setting.operators}
        partials = self._of_kind(OperatorKind.PARTIAL)
        self.partial = next(
            (each.name for each in partials if each.only_spinors or not each.anticommuting), None
        )
        self._levi_civita: dict[str, Operator] = {}
        for operator in self._of_kind(OperatorKind.LEVI_CIVITA):
            if operator.family not in self.spinor:
                self._levi_civita.setdefault(operator.family, operator)
        self._metrics: dict[str, list[Tensor]] = {}
        for tensor in setting.tensors:
            if tensor.role is Role.METRIC and tensor.family not in self.spinor:
                self._metrics.setdefault(tensor.family, []).append(tensor)
        self.connections = [self.connection(family) for family in self._levi_civita]
        # The curvatures and Christoffel symbols, whether they were declared as tensors or not.
        self.implied = {
            (tensor.name, tensor.rank): tensor
            for connection in self.connections
            for tensor in self.tensors_of(connection)
        }

    def tensor(self, name: str, rank: int) -> Tensor | None:
        """A declared tensor, or one that a declared derivative or a made-up name stands for."""
        if name.startswith(METRIC_PREFIX):
            return made_up_metric(name.removeprefix(METRIC_PREFIX))
        if name.startswith(FORM_PREFIX):
            return made_up_form(name.removeprefix(FORM_PREFIX))
        return self.setting.tensor(name, rank) or self.implied.get((name, rank))

    def metric(self, family: str) -> Tensor:
        """The metric that moves the family's indices. Of several, a derivative must pick one."""
        metrics = self._metrics.get(family, [])
        operator = self._levi_civita.get(family)
        if operator is not None:
            metrics = [metric for metric in metrics if metric.name == operator.metric]
        return metrics[0] if len(metrics) == 1 else made_up_metric(family)

    def connection(self, family: str) -> Connection:
        curvature, christoffel = (prefix + family for prefix in MADE_UP_PREFIXES)
        operator = self._levi_civita.get(family)
        if operator is None:
            return Connection(family, None, curvature, 1, christoffel)
        return Connection(
            family,
            operator.name,
            operator.curvature or curvature,
            operator.curvature_sign,
            operator.connection or christoffel,
        )

    def tensors_of(self, connection: Connection) -> tuple[Tensor, Tensor]:
        """The curvature and the Christoffel symbol, with the symmetries that they must have."""
        family = connection.family
        return (
            Tensor(connection.curvature, 4, curvature_identities(0), family=family),
            Tensor(connection.christoffel, 3, symmetric_identities(3, (1, 2)), family=family),
        )

    def is_flat(self, family: str) -> bool:
        return family in self.cartesian or self.metric(family).constant

    def dimension(self, family: str) -> Scalar:
        dimension = self.setting.family(family).dimension
        if dimension is None:
            return dimension_symbol(family)
        return dimension_in(dimension)[1] if isinstance(dimension, str) else Fraction(dimension)

    def is_partial(self, derivative: Derivative) -> bool:
        operator = self.operators.get(derivative.operator)
        return operator is not None and operator.kind is OperatorKind.PARTIAL

    def is_odd(self, derivative: Derivative) -> bool:
        operator = self.operators.get(derivative.operator)
        return (
            operator is not None
            and operator.anticommuting
            and (not operator.only_spinors or derivative.along.family in self.spinor)
        )

    def is_levi_civita(self, derivative: Derivative, family: str) -> bool:
        operator = self._levi_civita.get(family)
        return (
            operator is not None
            and operator.name == derivative.operator
            and derivative.along.family == family
        )

    def keeps_metric(self, derivative: Derivative, family: str) -> bool:
        """Whether indices of the family may be raised and lowered through the derivative."""
        if family in self.symplectic:
            return derivative.operator in self.operators
        return (
            family in self.cartesian
            or self.is_levi_civita(derivative, family)
            or (self.is_partial(derivative) and self.is_flat(family))
        )

    def acts_as_metric(self, factor: Factor) -> bool:
        """Whether the factor, its derivatives aside, is the metric of its indices' family."""
        tensor = self.tensor(*key_of(factor)) if len(factor.indices) == 2 else None
        if tensor is None or tensor.role not in (Role.METRIC, Role.KRONECKER):
            return False
        first, second = factor.indices
        family = first.family
        if second.family != family:
            return False
        if tensor.role is Role.METRIC:
            return tensor.name in (METRIC_PREFIX + family, self.metric(family).name)
        if first.up != second.up or family in self.cartesian:
            return True
        # A delta with level indices is the metric only where nothing speaks of another one.
        return not (
            family in self.spinor
            or family in self._metrics
            or family in self._levi_civita
            or self.setting.family(family).minus_signs
        )

    def spinor_metric(self, factor: Factor) -> SpinorMetric | None:
        """The antisymmetric metric that the factor is, its derivatives aside."""
        if not self.symplectic or len(factor.indices) != 2:
            return None
        first, second = factor.indices
        metric = self.symplectic.get(first.family) if first.family == second.family else None
        if metric and factor.name.startswith(FORM_PREFIX):
            return SpinorMetric(factor.name, 1, 1)
        return metric if metric and metric.name == factor.name else None

    def volume_family(self, factor: Factor) -> str | None:
        """The family whose volume form the factor is, its derivatives aside."""
        tensor = self.tensor(*key_of(factor))
        if tensor is None or tensor.role is not Role.EPSILON or not factor.indices:
            return None
        family = factor.indices[0].family
        if family in self.spinor or any(index.family != family for index in factor.indices):
            return None
        return family if self.setting.family(family).dimension == tensor.rank else None

    def is_constant(self, factor: Factor, derivative: Derivative) -> bool:
        """Whether the derivative of the factor, its own derivatives aside, is zero."""
        tensor = self.tensor(*key_of(factor))
        if self.spinor_metric(factor):
            return derivative.operator in self.operators
        if tensor is None or derivative.operator not in self.operators:
            return False
        if self.is_partial(derivative) and (tensor.constant or tensor.role is Role.KRONECKER):
            return True
        if not factor.indices:
            return tensor.constant
        family = factor.indices[0].family
        if self.acts_as_metric(factor):
            staggered = factor.indices[0].up != factor.indices[1].up
            return staggered or self.keeps_metric(derivative, family)
        return self.volume_family(factor) is not None and self.keeps_metric(derivative, family)

    def is_constant_symbol(self, name: str) -> bool:
        tensor = self.setting.tensor(name, 0)
        return (
            (tensor is not None and tensor.constant)
            or name.startswith((str(dimension_symbol("")), PARITY_PREFIX))
            or any(
                isinstance(it.dimension, str) and dimension_in(it.dimension)[0] == name
                for it in self.setting.families
            )
        )

    def _of_kind(self, kind: OperatorKind) -> Iterator[Operator]:
        return (operator for operator in self.setting.operators if operator.kind is kind)


@lru_cache(CACHED_SETTINGS)
def survey_of(setting: Setting) -> Survey:
    return Survey(setting)


@lru_cache(CACHED_SETTINGS)
def made_up_metric(family: str) -> Tensor:
    identities = symmetric_identities(2, (0, 1))
    return Tensor(METRIC_PREFIX + family, 2, identities, role=Role.METRIC, family=family)


@lru_cache(CACHED_SETTINGS)
def made_up_form(family: str) -> Tensor:
    return Tensor(FORM_PREFIX + family, 2, antisymmetric_identities(2, (0, 1)), family=family)
