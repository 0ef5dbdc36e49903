"""Which engine tensor a written symbol is."""

from dataclasses import dataclass, field, replace

from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.lowering.limits import MAX_RANK
from riccilint.lowering.values import Mark, Vocabulary
from riccilint.semantics import typed
from tensorideals.budget import LimitError
from tensorideals.setting import Commutation, Identity, Role, Setting, Tensor
from tensorideals.symmetry import symmetric_identities

_CONNECTION_HEIGHTS = (True, False, False)


@dataclass
class Names:
    """The names given to the engine for one formula, and the nodes that they stand for.

    A variant, such as `F_{ab}(x)`, is another tensor with the slot symmetries of a declared one.
    `primed` holds the primed letters that a metric has shown to be in their plain letter's family.
    """

    vocabulary: Vocabulary
    upper_last: bool = False
    nodes: dict[str, typed.Node] = field(default_factory=dict)
    variants: dict[tuple[str, int], str] = field(default_factory=dict)
    ordered_scalars: set[str] = field(default_factory=set)
    primed: dict[str, str] = field(default_factory=dict)

    def of_tensor(self, symbol: typed.Symbol) -> tuple[str, tuple[typed.Index, ...], Mark]:
        """The engine's name, the indices in slot order, and the marks of an indexed symbol."""
        indices = symbol.indices
        if len(indices) > MAX_RANK:
            raise LimitError(f"a tensor has more than {MAX_RANK} indices")
        name = symbol.name + symbol.arguments
        tensor = self.vocabulary.setting.tensor(symbol.name, len(indices))
        if tensor is None:
            return self._noted(name, symbol), indices, Mark.UNDECLARED | Mark.ORDERED
        marks = Mark.DECLARED if tensor.commutation is Commutation.COMMUTING else _DECLARED_ORDERED
        heights = tuple([index.up for index in indices])
        if self._is_connection(tensor):
            if heights == _CONNECTION_HEIGHTS[::-1]:
                indices = (indices[2], *indices[:2])
            elif heights != _CONNECTION_HEIGHTS:
                # Authors disagree on which slot of a lowered connection was the upper one.
                return self._noted(f"{name}#", symbol), indices, Mark.UNDECLARED | Mark.OPAQUE
        elif not symbol.slots_clear and not self._order_is_known(tensor, heights):
            marks |= Mark.UNCLEAR_SLOTS
            if self.upper_last:
                indices = tuple(sorted(indices, key=lambda index: index.up))
        if self._keeps_heights(symbol, tensor):
            name += f"#{sum(heights)}"
        if name != symbol.name:
            self.variants[name, len(indices)] = symbol.name
            marks |= Mark.OPAQUE
        elif tensor.role is Role.METRIC:
            self._note_primed(tensor, *sorted(indices, key=lambda index: len(index.name)))
        return self._noted(name, symbol), indices, marks

    def with_variants(self, setting: Setting) -> Setting:
        variants = tuple(
            Tensor(name, rank, base.identities, base.commutation)
            for (name, rank), base_name in self.variants.items()
            if (base := setting.tensor(base_name, rank))
        )
        variants += tuple(
            Tensor(name, 0, commutation=Commutation.ORDERED)
            for name in sorted(self.ordered_scalars)
        )
        if self.primed:
            setting = replace(
                setting, index_families=setting.index_families.union(self.primed.items())
            )
        return replace(setting, tensors=setting.tensors + variants) if variants else setting

    def _note_primed(self, metric: Tensor, plain: typed.Index, primed: typed.Index) -> None:
        """At mixed heights it may be a propagator or a change of frame, as in `g^a{}_{a'}`."""
        vocabulary = self.vocabulary
        family = vocabulary.setting.family(vocabulary.family_of(plain.name))
        if (
            primed.name.rstrip("'") == plain.name != primed.name
            and primed.up == plain.up
            and vocabulary.family_of(primed.name) == alphabet_of(primed.name)
            and family.name == metric.family
            and not family.spinor
        ):
            self.primed[primed.name] = family.name

    def _noted(self, name: str, node: typed.Node) -> str:
        self.nodes.setdefault(name, node)
        return name

    def _keeps_heights(self, symbol: typed.Symbol, tensor: Tensor) -> bool:
        """Whether its forms at other heights are not those that the metric in charge gives."""
        vocabulary, indices = self.vocabulary, symbol.indices
        if isinstance(symbol, typed.Variation):
            return any(it.role is Role.METRIC for it in vocabulary.setting.tensors)
        if tensor.role is not Role.KRONECKER:
            return symbol.name in vocabulary.spare_metrics and len(indices) == 2
        family = vocabulary.setting.family(vocabulary.family_of(indices[0].name))
        is_level = indices[0].up == indices[1].up and not family.cartesian
        return is_level and any(it.role is Role.METRIC for it in vocabulary.setting.tensors)

    def _is_connection(self, tensor: Tensor) -> bool:
        return tensor.rank == len(_CONNECTION_HEIGHTS) and any(
            operator.connection == tensor.name for operator in self.vocabulary.setting.operators
        )

    def _order_is_known(self, tensor: Tensor, heights: tuple[bool, ...]) -> bool:
        return (
            tensor.role in (Role.METRIC, Role.KRONECKER)
            or heights in self.vocabulary.stacked.get((tensor.name, tensor.rank), ())
            or _is_totally_symmetric(tensor.rank, tensor.identities)
        )


_DECLARED_ORDERED = Mark.DECLARED | Mark.ORDERED


def is_constant_symbol(tensor: Tensor) -> bool:
    """Such a scalar belongs in coefficients, where it can be divided by."""
    return (
        tensor.rank == 0
        and tensor.constant
        and tensor.commutation is Commutation.COMMUTING
        and tensor.definition is None
    )


def _is_totally_symmetric(rank: int, identities: tuple[Identity, ...]) -> bool:
    return set(identities) >= set(symmetric_identities(rank, range(rank)))
