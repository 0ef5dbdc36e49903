"""What a declaration says, once it is parsed. One declaration may state several facts."""

from dataclasses import dataclass

from riccilint.semantics.typed import Sum, Symbol
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.setting import Commutation, Identity, OperatorKind, Role, SpinorMetric

# The letters of a declared equation, each with the family that it had at that place.
LetterFamilies = tuple[tuple[str, str], ...]


class DeclarationError(Exception):
    """A declaration cannot be used. `mend` replaces one word of it with a likely other."""

    def __init__(self, message: str, mend: tuple[str, str] | None = None) -> None:
        super().__init__(message)
        self.mend = mend


@dataclass(frozen=True, eq=False)
class TensorFact:
    """`condition` is the two sides of an identity with traces or derivatives.

    One that is `assumed` may be of any degree, hold other tensors, and make this one vanish.

    `stacked` holds the heights of a declaration written like `F^a_{bc}`. It fixes the slot order
    of every use that is stacked in the same way. At its `heights` it is held fixed in a variation.
    """

    name: str
    rank: int
    identities: tuple[Identity, ...] = ()
    commutation: Commutation | None = None
    role: Role | None = None
    constant: bool = False
    traceless: bool = False
    condition: tuple[Sum, Sum] | None = None
    assumed: bool = False
    definition: tuple[Symbol, Sum] | None = None
    family: str = DEFAULT_FAMILY
    stacked: tuple[bool, ...] | None = None
    letters: LetterFamilies = ()
    spinor_metric: SpinorMetric | None = None
    heights: tuple[bool, ...] | None = None


@dataclass(frozen=True)
class FamilyFact:
    name: str
    letters: tuple[str, ...]
    dimension: int | str | None = None
    signature: str | None = None
    cartesian: bool = False
    spinor: bool = False

    @property
    def is_own_space(self) -> bool:
        return self.dimension is not None or self.spinor


@dataclass(frozen=True)
class SpaceFact:
    """The dimension or the signature of the default space."""

    dimension: int | str | None = None
    signature: str | None = None


@dataclass(frozen=True)
class ComponentsFact:
    letters: tuple[str, ...]


@dataclass(frozen=True)
class CoordinatesFact:
    """With `is_scaled`, the numeral of the first stands for `c` times it."""

    names: tuple[str, ...]
    is_scaled: bool = False


@dataclass(frozen=True)
class LineElementFact:
    """`text` says more of the metric, or is the line element itself."""

    text: str = ""


@dataclass(frozen=True)
class OperatorFact:
    name: str
    kind: OperatorKind
    metric: str | None = None
    curvature: str | None = None
    curvature_sign: int = 1
    connection: str | None = None
    anticommuting: bool = False
    only_spinors: bool = False


@dataclass(frozen=True)
class LabelsFact:
    """Letters or words that are labels everywhere, and (symbol, up, letter) for those on one."""

    everywhere: frozenset[str] = frozenset()
    on_symbols: frozenset[tuple[str, bool, str]] = frozenset()


@dataclass(frozen=True)
class ConventionFact:
    """A convention that is None stays as it was."""

    sums_repeats: bool | None = None
    weights_brackets: bool | None = None


@dataclass(frozen=True)
class AverageFact:
    r"""`notation` is an accent, or `\langle\rangle`."""

    notation: str


@dataclass(frozen=True)
class VariationFact:
    """The fields that vary, each at its heights, or none if all do."""

    fields: tuple[tuple[str, tuple[bool, ...]], ...] = ()


@dataclass(frozen=True)
class PartsFact:
    drops_divergences: bool


Fact = (
    TensorFact
    | FamilyFact
    | SpaceFact
    | ComponentsFact
    | CoordinatesFact
    | LineElementFact
    | OperatorFact
    | LabelsFact
    | ConventionFact
    | AverageFact
    | VariationFact
    | PartsFact
)
