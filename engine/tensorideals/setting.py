"""What is known of the tensors, index families and derivatives in a calculation."""

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property

from tensorideals.expressions import DEFAULT_FAMILY, Index, Polynomial

# Pairs (p, c), p counted from 0, for the identity  sum of c * T[i_p(0), ..., i_p(k-1)] = 0.
Identity = tuple[tuple[tuple[int, ...], Fraction], ...]


class Commutation(Enum):
    COMMUTING = "commuting"
    ANTICOMMUTING = "anticommuting"
    ORDERED = "ordered"


class Role(Enum):
    PLAIN = "plain"
    METRIC = "metric"
    KRONECKER = "kronecker"
    EPSILON = "epsilon"


@dataclass(frozen=True)
class Definition:
    """The tensor with the indices `slots` equals `value`."""

    slots: tuple[Index, ...]
    value: Polynomial


@dataclass(frozen=True)
class Tensor:
    """A declared tensor.

    `identities` hold every slot symmetry, those of a metric or epsilon too. Each of `conditions`
    is a polynomial that vanishes, linear in this tensor, with traces or derivatives. Role,
    conditions and definition speak of contractions over `family`; a Kronecker delta serves every
    family. A `constant` tensor has no partial derivative.
    """

    name: str
    rank: int
    identities: tuple[Identity, ...] = ()
    commutation: Commutation = Commutation.COMMUTING
    role: Role = Role.PLAIN
    constant: bool = False
    conditions: tuple[Polynomial, ...] = ()
    definition: Definition | None = None
    family: str = DEFAULT_FAMILY


@dataclass(frozen=True)
class SpinorMetric:
    """The constant antisymmetric tensor e, of this name, that moves the indices of a family.

    x^A = raising * e^AB x_B and x_A = lowering * e_AB x^B. The default signs are Penrose's.
    """

    name: str
    raising: int = 1
    lowering: int = -1

    @property
    def has_mixed_form(self) -> bool:
        """Whether raising one index of e_AB gives the same as lowering the other one of e^AB."""
        return self.raising != self.lowering


@dataclass(frozen=True)
class Family:
    """The range of some indices.

    `dimension` is a number, a scalar symbol (or one like `n+1`), or unknown.
    `minus_signs` counts them in the signature. Heights mean nothing in a `cartesian` family.
    In a `spinor` one they move only with its `spinor_metric`.
    """

    name: str = DEFAULT_FAMILY
    dimension: int | str | None = None
    minus_signs: int | None = None
    cartesian: bool = False
    spinor: bool = False
    spinor_metric: SpinorMetric | None = None


class OperatorKind(Enum):
    PARTIAL = "partial"
    LEVI_CIVITA = "levi-civita"
    GENERAL = "derivative"


@dataclass(frozen=True)
class Operator:
    """A declared derivative. All kinds obey the Leibniz rule.

    For a Levi-Civita derivative D over `family`, [D_c, D_d] V^a = curvature_sign * R^a_bcd V^b,
    where R is the rank-4 tensor named `curvature`. If `connection` names its Christoffel symbol
    (upper index first), then D_b V^a = partial_b V^a + connection^a_bc V^c.

    An `anticommuting` derivative is Grassmann-odd and acts from the left. With `only_spinors`,
    it is even along the indices of other families.
    """

    name: str
    kind: OperatorKind
    metric: str | None = None
    curvature: str | None = None
    curvature_sign: int = 1
    connection: str | None = None
    family: str = DEFAULT_FAMILY
    anticommuting: bool = False
    only_spinors: bool = False


@dataclass(frozen=True)
class Setting:
    """Everything declared. Nothing is assumed of what is missing here.

    An undeclared tensor has no symmetry and keeps its index heights, and its place among the
    factors that do not commute. An undeclared factor of rank 0 with derivatives is the derivative
    of the commuting scalar symbol of that name. Two fixed indices are known to differ only if
    both are numerals or both are among the `components`. `index_families` pairs index names with
    the family that they range over, whichever they are marked with.
    """

    tensors: tuple[Tensor, ...] = ()
    families: tuple[Family, ...] = ()
    operators: tuple[Operator, ...] = ()
    components: frozenset[str] = frozenset()
    index_families: frozenset[tuple[str, str]] = frozenset()

    def tensor(self, name: str, rank: int) -> Tensor | None:
        return self._tensors.get((name, rank))

    def family(self, name: str) -> Family:
        return next((family for family in self.families if family.name == name), Family(name))

    def operator(self, name: str) -> Operator | None:
        return next((operator for operator in self.operators if operator.name == name), None)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Settings key many caches, and hashing their identities would dominate.
        outlines = tuple([(it.name, it.rank, len(it.identities)) for it in self.tensors])
        return hash((outlines, self.families, self.operators, self.components))

    @cached_property
    def _tensors(self) -> dict[tuple[str, int], Tensor]:
        return {(tensor.name, tensor.rank): tensor for tensor in self.tensors}
