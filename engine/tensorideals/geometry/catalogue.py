"""The tensors of the extended setting, and what each one stands for."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from tensorideals.geometry.survey import Key
from tensorideals.setting import Role, Tensor


class Kind(Enum):
    # A tensor field, or its symmetrised covariant derivative.
    FIELD = "field"
    CURVATURE = "curvature"
    CHRISTOFFEL = "christoffel"
    METRIC = "metric"
    # Covariant derivatives of a field or the curvature, in the order in which they stand.
    ORDERED = "ordered"
    # A factor taken as it stands, with its derivatives in their order and its heights.
    RIGID = "rigid"


_WEIGHTS = {Kind.CURVATURE: 2, Kind.CHRISTOFFEL: 1}


class Entry(NamedTuple):
    """`tensor` stands for the tensor `base` under `operators`, whose slots come first.

    `raised` marks the slots of a rigid factor that must be written as upper indices.
    """

    tensor: Tensor
    kind: Kind
    base: Key
    operators: tuple[str, ...] = ()
    raised: tuple[bool, ...] = ()

    @property
    def order(self) -> int:
        return len(self.operators)

    @property
    def weight(self) -> int:
        """The number of derivatives, counting those of the metric inside the curvature."""
        return self.order + _WEIGHTS.get(self.kind, 0)

    @property
    def is_geometric(self) -> bool:
        return self.kind in (Kind.CURVATURE, Kind.CHRISTOFFEL, Kind.METRIC)


class Catalogue(dict[Key, Entry]):
    def add(self, entry: Entry) -> Entry:
        return self.setdefault((entry.tensor.name, entry.tensor.rank), entry)

    def tensors(self, keys: Iterable[Key]) -> tuple[Tensor, ...]:
        return tuple(self[key].tensor for key in sorted(keys))


def bare(tensor: Tensor) -> Tensor:
    """The tensor with only what the block method understands."""
    return replace(tensor, role=Role.PLAIN, constant=False, conditions=(), definition=None)
