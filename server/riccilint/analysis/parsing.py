"""Parsed formulas, remembered by their text so that a keystroke costs one formula."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from riccilint.analysis.checking import failure
from riccilint.analysis.results import Checked
from riccilint.findings import Finding
from riccilint.latex.expansion import may_hold_script
from riccilint.latex.macros import Macros
from riccilint.semantics.notation import Notation
from riccilint.semantics.observations import NO_OBSERVATIONS, Observations, observations_of
from riccilint.semantics.parsing import parse
from riccilint.semantics.reading import recent_tokens
from riccilint.semantics.screening import may_have_indices
from riccilint.semantics.slips.malformed import may_be_malformed
from riccilint.semantics.symbol_table import Lookups
from riccilint.semantics.typed import Tree
from riccilint.verdicts import Source, Verdict

_CACHED_NOTATIONS = 256
_NO_TREE = Tree(())


class Verified(NamedTuple):
    """`nearby` are the paper's other equations, if the verdicts had to look at them."""

    verdicts: tuple[Verdict, ...]
    lookups: Lookups
    nearby: tuple[Source, ...] | None


@dataclass(slots=True, eq=False)
class Parsed:
    """`tree` is the draft of its reading.

    `checked` holds the findings for each surrounding in which this formula was last met.
    """

    tree: Tree
    observations: Observations = NO_OBSERVATIONS
    failure: Finding | None = None
    checked: dict[object, Checked] = field(default_factory=dict)
    verified: dict[object, Verified] = field(default_factory=dict)


WITHOUT_INDICES = Parsed(_NO_TREE)


def parse_formula(text: str, macros: Macros, notation: Notation, always: bool = False) -> Parsed:
    always = always or may_be_malformed(text)
    numerals = bool(notation.tensors or notation.indices or notation.operators)
    if not always and not may_hold_script(text, macros, numerals):
        return WITHOUT_INDICES
    try:
        tokens = recent_tokens(text, macros)
        if not always and not may_have_indices(tokens, notation):
            return WITHOUT_INDICES
        tree = parse(tokens, notation)
        return Parsed(tree, observations_of(tree))
    except Exception as error:
        return Parsed(_NO_TREE, failure=failure(error, text))


@lru_cache(_CACHED_NOTATIONS)
def interned(notation: Notation) -> Notation:
    """One object for equal notations, so that its identity can key the formulas."""
    return notation
