r"""Gives `\cdot`, `\times` and `/` their meaning, which depends on the factors beside them."""

from riccilint.latex.syntax.stream import ROW
from riccilint.semantics.notations.context import Context
from riccilint.semantics.notations.fractions import differential_at, flip_heights, quotient
from riccilint.semantics.notations.postfix import as_sum
from riccilint.semantics.traversal import exposed, is_numeric
from riccilint.semantics.typed import PART_OF_A_FACTOR, Group, Node, Opaque, Sum, Symbol, Term

_TIMES = (r"\cdot", r"\times", r"\cdotp")


def resolve_products(context: Context, factors: list[Node], bounds: list[int]) -> list[Node]:
    """`factors[k]` was read from `bounds[k]` up to `bounds[k + 1]`."""
    signs = [factor.key if isinstance(factor, Opaque) else "" for factor in factors]
    if "/" in signs:
        return _slash(context, factors, bounds, signs)
    result: list[Node] = []
    for place, factor in enumerate(factors):
        if signs[place] in _TIMES and _is_plain_product(context, factors, bounds, place):
            continue
        result.append(factor)
        # The sign ties its neighbours together, so a bare letter before it is no coefficient.
        is_tie = isinstance(factor, Opaque) and bounds[place + 1] - bounds[place] == 1
        is_tie &= not (context.notation.calculus and signs[place] in _TIMES)
        if is_tie and place and isinstance(factors[place - 1], Symbol | Group):
            context.doubtful_term |= not exposed(factors[place - 1])
    return result


def _is_plain_product(context: Context, factors: list[Node], bounds: list[int], place: int) -> bool:
    if not 0 < place < len(factors) - 1:
        return False
    gaps = context.stream.gaps
    left, right = factors[place - 1], factors[place + 1]
    if is_numeric(left) or is_numeric(right):
        return True
    at_break = ROW in gaps.get(bounds[place], "") + gaps.get(bounds[place + 1], "")
    tensors = context.notation.tensors
    are_declared = all(
        isinstance(side, Symbol) and side.indices and (side.name, len(side.indices)) in tensors
        for side in (left, right)
    )
    return are_declared or (at_break and bool(exposed(left) or exposed(right)))


def _slash(
    context: Context, factors: list[Node], bounds: list[int], signs: list[str]
) -> list[Node]:
    place = signs.index("/")
    start, end = bounds[0], bounds[-1]
    before, after = factors[:place], factors[place + 1 :]
    if not before or not after or signs.count("/") > 1:
        return [_loosely(context, start, end, factors)]
    if differential_at(context, bounds[place + 1], end) is not None:
        return [_slash_derivative(context, start, end, before, after)]
    # In `1/2m` the `m` may be under the slash, but a tensor cannot be.
    has_operator = any(isinstance(factor, Opaque) and factor.operator for factor in before)
    if (len(after) > 1 and not exposed(after[1])) or has_operator or exposed(after[0]):
        whole = context.fused(start, end, before)
        whole.inner += (_product(context, after, bounds[place + 1], end),)
        return [whole]
    numerator = _product(context, before, start, bounds[place])
    fraction = quotient(context, (start, bounds[place + 2]), numerator, as_sum(after[0]))
    return [fraction, *resolve_products(context, after[1:], bounds[place + 2 :])]


def _slash_derivative(
    context: Context, start: int, end: int, before: list[Node], after: list[Node]
) -> Node:
    """As in `dx^a/ds`. Past the first variable it is not clear what is under the slash."""
    reach = 2 if isinstance(after[0], Opaque) and after[0].operator else 1
    for variable in after[:reach]:
        flip_heights(variable)
    whole = context.fused(start, end, before + after[:reach])
    rest = _loosely(context, start, end, after[reach:])
    whole.mentions += rest.mentions
    whole.wildcard |= rest.wildcard
    whole.inner += rest.inner
    return whole


def _loosely(context: Context, start: int, end: int, factors: list[Node]) -> Opaque:
    whole = context.fused(start, end, factors)
    whole.mentions += tuple(index.name for index in whole.indices)
    whole.indices = ()
    return whole


def _product(context: Context, factors: list[Node], start: int, end: int) -> Sum:
    span = context.stream.span(start, end)
    return Sum((Term(1, tuple(factors), span, None, PART_OF_A_FACTOR),), span)
