"""The values of single symbols and their indices."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from riccilint.lowering.brackets import stand_in
from riccilint.lowering.keys import node_key
from riccilint.lowering.symbols import Names
from riccilint.lowering.values import Mark, UnreadableError, Value, Vocabulary, constant
from riccilint.semantics import typed
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Term
from tensorideals.scalars import Scalar, dimension_in, dimension_symbol, symbol
from tensorideals.setting import Role

_ONE = Fraction(1)


class Atoms:
    """`opaque_scalars` names the scalars that were met and may have rules of their own."""

    def __init__(self, vocabulary: Vocabulary, names: Names, bound: Collection[str]) -> None:
        self.names = names
        self.opaque_scalars: set[str] = set()
        self._vocabulary = vocabulary
        self._bound = bound
        self._indices: dict[tuple[str, bool, bool], Index] = {}

    def scalar(self, node: typed.Node, opaque: bool) -> Scalar:
        name = node_key(node)
        self.names.nodes.setdefault(name, node)
        if opaque:
            self.opaque_scalars.add(name)
        return symbol(name)

    def tensor(self, node: typed.Symbol) -> Value:
        name, written, marks = self.names.of_tensor(node)
        indices, shown, pending = self.slots(written)
        if (len(indices) == 2 and len(shown) == 2 and indices[0].name == indices[1].name) and (
            (trace := self._trace_of_identity(name, indices)) is not None
        ):
            return Value(constant(trace), marks, shown)
        return Value((Term(_ONE, (Factor(name, indices),)),), marks, shown, pending)

    def _trace_of_identity(self, name: str, indices: tuple[Index, ...]) -> Scalar | None:
        """The dimension must be a scalar here, since authors divide by it."""
        tensor = self._vocabulary.setting.tensor(name, 2)
        family = self._vocabulary.setting.family(indices[0].family)
        if tensor is None or indices[0].up == indices[1].up:
            return None
        is_metric = (
            tensor.role is Role.METRIC and tensor.family == family.name and not family.spinor
        )
        if not is_metric and tensor.role is not Role.KRONECKER:
            return None
        if isinstance(family.dimension, int):
            return Fraction(family.dimension)
        return (
            dimension_in(family.dimension)[1] if family.dimension else dimension_symbol(family.name)
        )

    def unknown_tensor(self, node: typed.Node, written: Sequence[typed.Index]) -> Value:
        if any(index.brackets for index in written):
            raise UnreadableError("an index bracket reaches into something that is not understood")
        name = node_key(node)
        self.names.nodes.setdefault(name, node)
        indices, shown, _ = self.slots(written)
        factor = Factor(name, indices)
        return Value((Term(_ONE, (factor,)),), Mark.UNDECLARED | Mark.OPAQUE | Mark.ORDERED, shown)

    def slots(
        self, written: Sequence[typed.Index]
    ) -> tuple[tuple[Index, ...], tuple[str, ...], tuple[typed.Index, ...]]:
        indices = [self.index(index) for index in written]
        shown = tuple([index.name for index in indices if not index.fixed])
        pending = tuple([index for index in written if index.brackets])
        if pending:
            indices = [
                lowered._replace(name=stand_in(index), fixed=False) if index.brackets else lowered
                for index, lowered in zip(written, indices, strict=True)
            ]
        return tuple(indices), shown, pending

    def index(self, index: typed.Index) -> Index:
        key = (index.name, index.up, index.fixed)
        lowered = self._indices.get(key)
        if lowered is None:
            family = DEFAULT_FAMILY if index.fixed else self._vocabulary.family_of(index.name)
            fixed = index.fixed or index.name in self._bound
            lowered = self._indices[key] = Index(index.name, index.up, family, fixed)
        return lowered
