"""What the declarations say of one tensor, for its hover."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from string import ascii_lowercase

from riccilint.declarations.scope import DeclaredTensor, Scope
from riccilint.declarations.settings import default_setting
from riccilint.features.markup import Block, Code, Display, Equation, Listing, Paragraph
from riccilint.features.typesetting import typeset
from riccilint.semantics.typed import Symbol
from tensorideals.algebra.partitions import Partition
from tensorideals.budget import Budget, LimitError
from tensorideals.decomposition import Decomposition, decompose, young_diagram
from tensorideals.expressions import Factor, Index
from tensorideals.setting import Commutation, Identity, Role
from tensorideals.symmetry import SymmetryClass, symmetry_class

MAX_STEPS = 300_000
MAX_DIAGRAMS = 6
MAX_EQUATIONS = 4
MAX_EQUATION_TERMS = 6

# The letters that Unicode can lower.
_SUBSCRIPT_LETTERS = "ijklmnprstuv"

_ROLES = {Role.METRIC: "metric", Role.KRONECKER: "Kronecker delta", Role.EPSILON: "volume form"}
_ORDERS = {Commutation.ANTICOMMUTING: "anticommuting", Commutation.ORDERED: "noncommuting"}


def tensor_summary(tensor: DeclaredTensor, use: Symbol, scope: Scope) -> list[Block]:
    """What is too large to work out is left out."""
    if tensor.role is Role.KRONECKER or not 1 < tensor.rank <= len(ascii_lowercase):
        return [(Code(tensor.name), ": ", ", ".join(_qualities(tensor)))]
    slots = range(tensor.rank)
    blocks: list[Block] = []
    with suppress(LimitError):
        symmetry = symmetry_class(tensor.rank, tensor.identities)
        qualities = ", ".join([*_qualities(tensor), *_plain_symmetries(tensor, symmetry)])
        blocks.append((Code(_spelled(tensor, slots)), f": {qualities}"))
        blocks += _relations(tensor, symmetry)
        indices = tuple(Index(ascii_lowercase[slot], family=tensor.family) for slot in slots)
        parts = decompose(
            [Factor(tensor.name, indices)], default_setting(scope), budget=Budget(MAX_STEPS)
        )
        blocks += _diagrams(parts.components)
        # The count knows nothing of traces with an antisymmetric metric.
        if tensor.family not in scope.spinor_metrics or not (tensor.traceless or tensor.conditions):
            blocks.append(_component_counts(parts, _dimension(tensor, use, scope)))
    return blocks


def _qualities(tensor: DeclaredTensor) -> Iterator[str]:
    plain = f"tensor of rank {tensor.rank}" if tensor.rank else "scalar"
    yield _ROLES.get(tensor.role) or ("spinor metric" if tensor.spinor_metrics else plain)
    if tensor.commutation in _ORDERS:
        yield _ORDERS[tensor.commutation]
    if tensor.constant:
        yield "constant"
    if tensor.traceless:
        yield "traceless"


def _plain_symmetries(tensor: DeclaredTensor, symmetry: SymmetryClass) -> Iterator[str]:
    if not (tensor.identities or tensor.definition or tensor.conditions):
        yield "no symmetry"
    for word, wanted in (("symmetric", 1), ("antisymmetric", -1)):
        sets = [slots for slots, sign in symmetry.blocks if sign == wanted and len(slots) > 1]
        if sets and len(sets[0]) == symmetry.rank:
            yield word
        elif sets:
            yield f"{word} in " + " and in ".join(map(_letters, sets))


def _relations(tensor: DeclaredTensor, symmetry: SymmetryClass) -> list[Block]:
    written = _equations(tensor, symmetry, ascii_lowercase)
    fits = tensor.rank <= len(_SUBSCRIPT_LETTERS)
    alike = _equations(tensor, symmetry, _SUBSCRIPT_LETTERS) if fits else written
    pairs = zip(written[:MAX_EQUATIONS], alike, strict=False)
    shown = tuple(Equation(typeset(latex), latex, typeset(other)) for latex, other in pairs)
    blocks: list[Block] = [Display(shown)] if shown else []
    if len(written) > MAX_EQUATIONS:
        blocks.append((f"And {len(written) - MAX_EQUATIONS} more.",))
    return blocks


def _equations(tensor: DeclaredTensor, symmetry: SymmetryClass, letters: str) -> list[str]:
    """The symmetries that `_plain_symmetries` has no word for."""
    block_of = {slot: slots for slots, _ in symmetry.blocks for slot in slots}
    unmoved = _spelled(tensor, range(tensor.rank), letters)
    equations = [
        f"{unmoved} = {'-' * (sign < 0)}{_spelled(tensor, order, letters)}"
        for order, sign in symmetry.generators
        if any(block_of[slot] != block_of[image] for slot, image in enumerate(order))
    ]
    if not symmetry.mono_term:
        equations += [_equation(tensor, it, letters) for it in tensor.identities if len(it) > 2]
    return equations


def _equation(tensor: DeclaredTensor, identity: Identity, letters: str) -> str:
    terms = [
        f"{'-' if value < 0 else '+'} {_magnitude(value)}{_spelled(tensor, order, letters)}"
        for order, value in identity[:MAX_EQUATION_TERMS]
    ]
    rest = r" + \dots" if len(identity) > MAX_EQUATION_TERMS else ""
    return f"{' '.join(terms).removeprefix('+ ')}{rest} = 0"


def _magnitude(value: Fraction) -> str:
    if value.denominator > 1:
        return rf"\frac{{{abs(value.numerator)}}}{{{value.denominator}}} "
    return "" if abs(value) == 1 else f"{abs(value)} "


def _spelled(tensor: DeclaredTensor, order: Sequence[int], letters: str = ascii_lowercase) -> str:
    gap = "{}" if "_" in tensor.name else ""
    return f"{tensor.name}{gap}_{{{_letters(order, letters)}}}"


def _letters(slots: Sequence[int], letters: str = ascii_lowercase) -> str:
    return "".join(letters[slot] for slot in slots)


def _diagrams(components: Sequence[tuple[Partition, int]]) -> list[Block]:
    if not 0 < len(components) <= MAX_DIAGRAMS:
        return [(f"Its class has {len(components)} different Young diagrams.",)]
    names = [
        f"{f'{count} × ' if count > 1 else ''}({', '.join(map(str, shape))})"
        for shape, count in components
    ]
    pictures = [young_diagram(shape).splitlines() for shape, _ in components]
    rows = [
        "   ".join(
            "".join(lines[row : row + 1]).ljust(len(lines[0])) for lines in pictures
        ).rstrip()
        for row in range(max(map(len, pictures)))
    ]
    # Beside the picture, for editors give a hover few lines.
    rows[0] += f"    Young diagram{'s' * (len(names) > 1)} {' + '.join(names)}"
    return [Listing("\n".join(rows), "text")]


def _dimension(tensor: DeclaredTensor, use: Symbol, scope: Scope) -> int | None:
    if tensor.role is Role.EPSILON:
        return tensor.rank
    families = {scope.family_of(index.name) for index in use.indices if not index.fixed}
    dimension, *others = {scope.dimension_of(family) for family in families or {tensor.family}}
    return dimension if isinstance(dimension, int) and not others else None


def _component_counts(parts: Decomposition, dimension: int | None) -> Paragraph:
    if dimension is not None:
        count = parts.component_count(dimension)
        return (f"{count:,} independent component{'s' * (count != 1)} in dimension {dimension}.",)
    lowest = max(2, min((len(shape) for shape, _ in parts.components), default=0))
    first, second, third = (f"{parts.component_count(lowest + step):,}" for step in range(3))
    return (
        f"{first}, {second} and {third} independent components "
        f"in dimensions {lowest}, {lowest + 1} and {lowest + 2}.",
    )
