"""One file for each kind of declaration. A proposer is a function `suggest` in `PROPOSERS`."""

from collections.abc import Callable, Iterable, Sequence

from riccilint.inference.paper import Paper
from riccilint.inference.proposers import (
    brackets,
    dimension,
    familiar,
    families,
    labels,
    line_elements,
    presets,
    signature,
    symmetries,
)
from riccilint.inference.suggestions import Suggestion

# It is given the paper, and the lines that come before its own.
Proposer = Callable[[Paper, Sequence[Suggestion]], Iterable[Suggestion]]

PROPOSERS: tuple[Proposer, ...] = (
    presets.suggest,
    dimension.suggest,
    signature.suggest,
    families.suggest,
    labels.suggest,
    brackets.suggest,
    symmetries.suggest,
    familiar.suggest,
    line_elements.suggest,
)
