"""What declarations tell the parser about symbols whose reading is otherwise a guess."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Calculus:
    """What the equations of one proof show of their symbols, taken together."""

    letters: frozenset[str] = frozenset()  # Those that are indices.
    vectors: frozenset[str] = frozenset()
    arguments: frozenset[tuple[str, str]] = frozenset()  # (`f`, `R`) for `f(R)`.
    has_components: bool = False
    varies: bool = False  # Whether `\delta` is a variation.


@dataclass(frozen=True)
class Notation:
    """Names are spelled as in the syntax tree."""

    tensors: frozenset[tuple[str, int]] = frozenset()
    operators: frozenset[str] = frozenset()
    indices: frozenset[str] = frozenset()
    components: frozenset[str] = frozenset()
    heightless: frozenset[str] = frozenset()  # Indices of a Cartesian family.
    scalars: frozenset[str] = frozenset()  # Such as a dimension `d`, which is then no differential.
    labels: frozenset[str] = frozenset()  # Letters and words that are labels on every symbol.
    symbol_labels: frozenset[tuple[str, bool, str]] = frozenset()  # (`G`, up, `e`) for `G^e`.
    sums_repeats: bool = True  # The summation convention.
    weights_brackets: bool = True  # Index brackets carry 1/n!.
    calculus: Calculus | None = None  # Only for a proof, which takes more apart.
