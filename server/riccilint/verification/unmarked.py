"""Steps without a mark: which are tried, under which geometry, and when one is objected to."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from riccilint.declarations.calculus import is_free
from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.lowering.keys import node_key, product_key
from riccilint.lowering.usage import usage_of
from riccilint.semantics import customs
from riccilint.semantics.definitions import defined_by
from riccilint.semantics.traversal import is_numeric, walk
from riccilint.semantics.typed import (
    Average,
    Derivative,
    Function,
    Index,
    Integral,
    Opaque,
    Statement,
    Sum,
    Symbol,
)
from riccilint.verification.near_misses import NearMiss
from tensorideals.setting import Role

LONGEST_SIDE = 1_200
_PAIR = 2
_STRUCK_OUT = re.compile(r"\\[bx]?cancel")
_OTHER_SIGNS = ("preset gr: riemann -", "preset gr: ricci -", "preset gr: riemann -, ricci -")
_CURVED = frozenset(((r"\Gamma", 3), ("R", 4), ("R", 2), ("g", 2)))
_NUMERIC = frozenset(("g", r"\eta", r"\delta", r"\epsilon", r"\varepsilon"))


def is_worth_trying(sides: Sequence[Sum], premises: Iterable[Sum], scope: Scope) -> bool:
    """A field that stands only once, and in no premise, has nothing to cancel against."""
    if any(side.schematic or side.span.end - side.span.start > LONGEST_SIDE for side in sides):
        return False
    own = Counter(_tensors(sides))
    counts = own + Counter(_tensors(premises))
    return bool(_indices(sides)) and not any(
        counts[key] == 1 and key not in _CURVED and key[0] not in _NUMERIC and is_free(scope, *key)
        for key in own
    )


def is_plain(sides: Sequence[Sum]) -> bool:
    """A definition by a matrix or a list gives the values of one example."""
    nodes = [node for side in sides for node in walk(side)]
    return not any(side.schematic for side in sides) and not any(
        (
            isinstance(node, Opaque)
            and not isinstance(node, Function)
            and (node.wildcard or not node.inner)
        )
        or isinstance(node, Average | Integral)
        for node in nodes
    )


def geometries_for(sides: Sequence[Sum], scope: Scope) -> tuple[str, ...]:
    """The presets that the step may be meant in, the likeliest first. None if one is declared."""
    if any(it.role is not Role.PLAIN for it in scope.tensors.values()) or scope.operators:
        return ()
    tensors, indices = set(_tensors(sides)), _indices(sides)
    nodes = (node for side in sides for node in walk(side))
    operators = {node.operator for node in nodes if isinstance(node, Derivative)}
    if all(alphabet_of(it.name) == "latin" and not it.up for it in indices if not it.flipped):
        return ("preset continuum",) if tensors.isdisjoint(_CURVED) else ()
    if not (tensors.isdisjoint(_CURVED) and operators.isdisjoint((r"\nabla", ";"))):
        return ("preset gr", *_OTHER_SIGNS)
    return ("preset flat",) if customs.SPACETIME.issuperset(it.name for it in indices) else ()


def may_be_meant(sides: Sequence[Sum], mends: Sequence[NearMiss], text: str) -> bool:
    """Whether a step that is one change from true is likely to be something else than a slip.

    One that spells out index brackets shows what its author means by them.
    """
    names = [sides[at] for _, at in defined_by(Statement(tuple(sides), ("=",), sides[0].span))]
    # A name that is given anew, with another sign or factor, is another convention.
    is_renamed = any(miss.term.span == name.span for name in names for miss in mends)
    return (
        is_renamed
        or any(_STRUCK_OUT.match(text, miss.term.span.start) for miss in mends)  # It vanishes.
        or usage_of(sides).has_components  # Those that are dropped often vanish in this example.
        or any(len(side.terms) == 1 and usage_of([side]).brackets for side in sides)
        or _states_a_property(sides)
        or _exchanges_factors(sides)
        or _has_open_reach(sides)
        or _mixes_heights(sides)
    )


def _states_a_property(sides: Sequence[Sum]) -> bool:
    r"""As `S_{ij} + S_{ji} = 0` and `\theta_i \theta_j = -\theta_j \theta_i` do."""
    terms = [
        tensors
        for side in sides
        for term in side.terms
        if (tensors := _tensors([replace(side, terms=(term,))]))
    ]
    keys = {product_key(term.factors) for side in sides for term in side.terms}
    is_short = len(terms) == _PAIR and Counter(terms[0]) == Counter(terms[1])
    return (is_short or len(keys) == 1) and not any(map(_has_bracket, sides))


def _exchanges_factors(sides: Sequence[Sum]) -> bool:
    """One who writes both `A B` and `B A` may be speaking of operators."""
    sums = (total for side in sides for total in walk(side) if isinstance(total, Sum))
    orders = {
        tuple(
            node_key(it)
            for it in term.factors
            if not is_numeric(it) and getattr(it, "name", "") not in _NUMERIC
        )
        for total in sums
        for term in total.terms
    }
    return len({tuple(sorted(order)) for order in orders}) < len(orders)


def _mixes_heights(sides: Sequence[Sum]) -> bool:
    """With a Latin pair at one height beside upper indices, moving an index may cost a sign."""
    terms = (replace(side, terms=(term,)) for side in sides for term in side.terms)
    counts = (Counter((it.name, it.up) for it in _indices([term])) for term in terms)
    heights = {it.up for it in _indices(sides) if not it.flipped}
    is_latin = all(alphabet_of(it.name) == "latin" for it in _indices(sides))
    is_level = any(count > 1 for each in counts for count in each.values())
    return len(heights) > 1 and is_level and is_latin


def _has_open_reach(sides: Sequence[Sum]) -> bool:
    r"""In `\partial_a u v = ...` the derivative may be meant to act on both."""
    alone = (side.terms[0].factors for side in sides if len(side.terms) == 1)
    return any(
        isinstance(first, Derivative) and isinstance(second, Symbol) and first.operator not in ",;"
        for factors in alone
        for first, second in pairwise(factors)
    )


def _has_bracket(side: Sum) -> bool:
    sums = (node for node in walk(side) if isinstance(node, Sum) and node is not side)
    return any(len(each.terms) > 1 for each in sums)


def _tensors(sums: Iterable[Sum]) -> list[tuple[str, int]]:
    nodes = (node for total in sums for node in walk(total))
    return [(it.name, len(it.indices)) for it in nodes if isinstance(it, Symbol) and it.indices]


def _indices(sums: Iterable[Sum]) -> list[Index]:
    found: list[Index] = []
    for node in (node for total in sums for node in walk(total)):
        found += (
            filter(None, [node.index])
            if isinstance(node, Derivative)
            else getattr(node, "indices", ())
        )
    return [index for index in found if not index.fixed]
