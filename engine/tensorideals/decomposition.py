"""The symmetry class of a product of tensors as a sum of irreducibles (sections 6 and 7)."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from math import factorial, prod
from typing import NamedTuple

from tensorideals.algebra import characters, traces
from tensorideals.algebra.characters import Characteristic, Multiplicities
from tensorideals.algebra.group_ring import Element
from tensorideals.algebra.littlewood_richardson import littlewood_richardson
from tensorideals.algebra.partitions import Partition, line_shape, total_dimension
from tensorideals.algebra.slot_groups import power_size
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor
from tensorideals.factor_classes import FactorClass, factor_class
from tensorideals.geometry.parity import parity
from tensorideals.geometry.spinors import has_symplectic_index
from tensorideals.geometry.survey import key_of, survey_of
from tensorideals.polynomials import slots_of
from tensorideals.setting import Setting

MAX_DECOMPOSED_RANK = 32
# The number of idempotents times the number of permutations, each of which may be a term.
MAX_IDEMPOTENT_TERMS = 2_000_000

# The Littlewood-Richardson rule is quicker than characters while it has few boxes to add.
_FEW_BOXES = 8


class _Power(NamedTuple):
    """Equal factors, which commute (sign 1) or anticommute (sign -1), and their slots."""

    factor: FactorClass
    copies: int
    sign: int
    slots: tuple[int, ...]


@dataclass(frozen=True)
class Decomposition:
    """The left ideal of a product's symmetry class.

    `components` are its irreducibles with their multiplicities, widest shapes first. If they were
    asked for, `idempotents` has a shape and a group ring element e for each irreducible summand.
    They are primitive and orthogonal, and the tensors sum(e[p] * T[i_p(0), ...]) add up to T.
    """

    components: tuple[tuple[Partition, int], ...]
    dimension: int
    idempotents: tuple[tuple[Partition, Element], ...] = ()
    _powers: tuple[_Power, ...] = field(default=(), repr=False, compare=False)

    def component_count(self, dimension: int) -> int:
        """How many components are independent in that dimension, vanishing traces left out."""
        if dimension < 1:
            raise ValueError(f"a dimension must be positive, not {dimension}")
        return prod(
            power_size(factor.component_count(dimension), copies, sign)
            for factor, copies, sign, _ in self._powers
        )


def decompose(
    factors: Sequence[Factor],
    setting: Setting,
    idempotents: bool = False,
    budget: Budget | None = None,
) -> Decomposition:
    """The class of a product. Its indices only mark slots, numbered as they are written."""
    budget = budget or Budget()
    powers = _powers(factors, setting, budget)
    multiplicities = _multiplicities(powers, budget)
    dimension = total_dimension(multiplicities)
    split = _idempotents(powers, multiplicities, budget) if idempotents and dimension else ()
    return Decomposition(tuple(multiplicities.items()), dimension, split, powers)


def count_invariants(
    factors: Sequence[Factor],
    setting: Setting,
    dimension: int | None = None,
    budget: Budget | None = None,
) -> int:
    """The number of independent scalars that the metric can make of a product, from characters.

    Without a `dimension` it is the number for all large ones. Different tensors count as unrelated.
    """
    if has_symplectic_index(survey_of(setting), factors):
        raise ValueError("characters cannot count for an antisymmetric metric; list a basis")
    budget = budget or Budget()
    raised = (
        _raised(power, power.factor.characteristic(dimension, budget), budget)
        for power in _powers(factors, setting, budget)
    )
    return traces.invariant_count(characters.induced_product(raised, budget), dimension, budget)


def young_diagram(partition: Partition) -> str:
    """One line of boxes for each row."""
    return "\n".join("□" * length for length in partition)


def _powers(factors: Sequence[Factor], setting: Setting, budget: Budget) -> tuple[_Power, ...]:
    alike: defaultdict[Hashable, list[tuple[Factor, range]]] = defaultdict(list)
    rank = 0
    for place, factor in enumerate(factors):
        slots = slots_of(factor)
        operators = tuple(derivative.operator for derivative in factor.derivatives)
        kind = (factor.name, operators, tuple(index.family for index in slots))
        key = kind if _exchange_sign(factor, setting) else place
        alike[key].append((factor, range(rank, rank + len(slots))))
        rank += len(slots)
    if max(rank, len(factors)) > MAX_DECOMPOSED_RANK:
        raise LimitError(
            f"a product to decompose has more than {MAX_DECOMPOSED_RANK} indices or factors"
        )
    return tuple(
        _Power(
            factor_class(copies[0][0], setting, budget),
            len(copies),
            _exchange_sign(copies[0][0], setting) or 1,
            tuple(slot for _, slots in copies for slot in slots),
        )
        for copies in alike.values()
    )


def _exchange_sign(factor: Factor, setting: Setting) -> int:
    """What swapping two copies of the factor does to a product, or 0 if nothing is known."""
    survey = survey_of(setting)
    declared = tuple(each for each in factor.derivatives if each.operator in survey.operators)
    if factor.derivatives and not declared and survey.tensor(*key_of(factor)) is None:
        return int(not factor.indices)
    return parity(survey, factor._replace(derivatives=declared)) or 0


def _raised(power: _Power, single: Characteristic, budget: Budget) -> Characteristic:
    exchanges = characters.one_dimensional(power.copies, power.sign, budget)
    return characters.substituted(exchanges, single, budget)


def _multiplicities(powers: Sequence[_Power], budget: Budget) -> Multiplicities:
    ordered = sorted(powers, key=lambda power: -len(power.slots))
    if sum(len(power.slots) for power in ordered[1:]) > _FEW_BOXES:
        raised = (_raised(power, power.factor.symmetry.characteristic, budget) for power in powers)
        return characters.irreducibles(characters.induced_product(raised, budget), budget)
    found: Multiplicities = {(): 1}
    for number, power in enumerate(ordered):
        own = power.factor.symmetry.multiplicities
        if power.copies > 1:
            own = characters.plethysm({line_shape(power.copies, power.sign): 1}, own, budget)
        found = littlewood_richardson(found, own, budget) if number else own
    return found


def _idempotents(
    powers: Sequence[_Power], multiplicities: Multiplicities, budget: Budget
) -> tuple[tuple[Partition, Element], ...]:
    from tensorideals.algebra import products

    rank, count = sum(len(power.slots) for power in powers), sum(multiplicities.values())
    if count * factorial(rank) > MAX_IDEMPOTENT_TERMS:
        raise LimitError(
            f"{count:,} idempotents on {rank} indices may have more than"
            f" {MAX_IDEMPOTENT_TERMS:,} terms"
        )
    parts = []
    for factor, copies, sign, slots in powers:
        if slots:
            single = dict(factor.symmetry.projector)
            raised = products.power_idempotent(single, factor.symmetry.rank, copies, sign, budget)
            parts.append((raised, slots))
    whole = products.product_idempotent(parts, rank, budget)
    return tuple(products.primitive_idempotents(whole, multiplicities, budget))
