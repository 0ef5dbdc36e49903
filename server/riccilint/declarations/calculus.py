"""What is declared of variations and integrals, and which tensors a proof may give a value."""

import re
from functools import lru_cache

from riccilint.declarations.facts import DeclarationError, PartsFact, TensorFact, VariationFact
from riccilint.declarations.reading import read_symbol, split_at_commas
from riccilint.declarations.scope import Scope
from riccilint.latex.expansion import expand
from riccilint.latex.macros import Macros
from riccilint.lowering.exact.rules import Rules
from riccilint.semantics import typed
from tensorideals.setting import Role

VARIATION = re.compile(r"(?P<sign>[^=:]*?)[\s:]*\bvariation\b[\s:]*(?P<fields>.*)", re.DOTALL)
_PARTS = {"by parts": True, "by parts on": True, "by parts off": False}
_CACHED_SCOPES = 256


def parse_variation(written: re.Match[str], scope: Scope, macros: Macros) -> VariationFact:
    if [token.text for token in expand(written["sign"], macros)] != [typed.VARIATION]:
        raise DeclarationError(
            r"`variation` is said of `\delta`, as in `\delta variation` or `\delta variation: \phi`"
        )
    heads = split_at_commas(written["fields"]) if written["fields"] else []
    fields = [read_symbol(head, scope, macros) for head in heads]
    return VariationFact(tuple((it.name, tuple(each.up for each in it.indices)) for it in fields))


def parse_parts(text: str) -> PartsFact:
    if (words := " ".join(text.split())) not in _PARTS:
        raise DeclarationError("write `integrate by parts`, or `integrate by parts off` to end it")
    return PartsFact(_PARTS[words])


@lru_cache(_CACHED_SCOPES)
def rules_of(scope: Scope) -> Rules:
    rules, heights = Rules(), {}
    for _, fact in scope.stated:
        if isinstance(fact, TensorFact) and fact.heights:
            heights[fact.name, fact.rank] = fact.heights
        elif isinstance(fact, PartsFact):
            rules = rules._replace(by_parts=fact.drops_divergences)
        elif isinstance(fact, VariationFact):
            heights |= {(name, len(ups)): ups for name, ups in fact.fields if ups}
            varied = frozenset((name, len(ups) or None) for name, ups in fact.fields)
            rules = rules._replace(varies=True, varied=varied)
    return rules._replace(heights=heights)


def is_free(scope: Scope, name: str, rank: int) -> bool:
    """Whether it is neither defined nor a part of the geometry."""
    tensor = scope.tensor(name, rank)
    parts = ({(it.curvature, 4), (it.connection, 3)} for it in scope.operators.values())
    if any((name, rank) in each for each in parts):
        return False
    return tensor is None or (tensor.role is Role.PLAIN and tensor.definition is None)
