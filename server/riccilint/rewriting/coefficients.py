"""Multiplies one written term by a scalar, touching as little of it as can be."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from riccilint.dependence.context import Context
from riccilint.findings import Edit
from riccilint.latex import syntax
from riccilint.latex.tokens import Span
from riccilint.rewriting.cutting import THIN_SPACE, cuts
from riccilint.rewriting.scalars import ScalarWriter, UnwritableError
from tensorideals.scalars import Scalar, numerator_terms, symbols_of

_TIMES = re.compile(rf"{THIN_SPACE.pattern}(?:\\(?:cdot|times)(?![A-Za-z]){THIN_SPACE.pattern})?")


class Rescaled(NamedTuple):
    """The term's new sign, and the edits within it."""

    sign: int
    edits: list[Edit]


def rescale(term: syntax.Term, ratio: Scalar, context: Context, writer: ScalarWriter) -> Rescaled:
    if ratio in (1, -1):
        return Rescaled(term.sign if ratio == 1 else -term.sign, [])
    lowering = context.lowering
    head = list(takewhile(lambda node: lowering.scalar([node]) is not None, term.factors))
    later: list[syntax.Node] = []
    if isinstance(ratio, Fraction):
        head = _numeric_head(head, context)
        if not head and (unwrapped := _unwrapped(term, ratio, context, writer)):
            return unwrapped
    else:
        later = _later_scalars(term.factors[len(head) :], ratio, context)
    value = lowering.scalar([*head, *later])
    if value is None:
        raise UnwritableError("its coefficient cannot be told from its tensors")
    sign, coefficient = writer.signed(value * ratio * term.sign)
    edits = _replace_head(term, head, coefficient, context.snapshot.text)
    return Rescaled(sign, edits + cuts(context.snapshot.text, [node.span for node in later]))


def _numeric_head(head: Sequence[syntax.Node], context: Context) -> list[syntax.Node]:
    r"""The leading numbers, and a fraction such as `\frac{\alpha}{2}` that has taken one in."""
    numbers = list(takewhile(lambda node: _is_number(node, context), head))
    following = head[len(numbers) : len(numbers) + 1]
    if following and isinstance(following[0], syntax.Quotient):
        parts = (following[0].numerator, following[0].denominator)
        if all(len(part.terms) == 1 for part in parts) and all(
            isinstance(node, syntax.Number | syntax.Symbol | syntax.Power)
            and len(numerator_terms(context.lowering.scalar([node]) or 0)) == 1
            for part in parts
            for node in part.terms[0].factors
        ):
            return [*numbers, *following]
    return numbers


def _is_number(node: syntax.Node, context: Context) -> bool:
    return not isinstance(node, syntax.Symbol) and isinstance(
        context.lowering.scalar([node]), Fraction
    )


def _later_scalars(
    nodes: Sequence[syntax.Node], ratio: Scalar, context: Context
) -> list[syntax.Node]:
    """Scalars written after a tensor join the coefficient, where the ratio divides by them."""
    names = set(symbols_of(ratio))
    return [
        node
        for node in nodes
        if (value := context.lowering.scalar([node])) and names.intersection(symbols_of(value))
    ]


def _unwrapped(
    term: syntax.Term, ratio: Fraction, context: Context, writer: ScalarWriter
) -> Rescaled | None:
    r"""`\frac{X}{2}` becomes `X` with a coefficient."""
    quotient = term.factors[0]
    if not isinstance(quotient, syntax.Quotient) or len(quotient.numerator.terms) != 1:
        return None
    divisor = context.lowering.scalar([syntax.Group(quotient.denominator, quotient.span)])
    inner = quotient.numerator.terms[0]
    if not isinstance(divisor, Fraction) or not divisor or inner.frozen:
        return None
    sign, edits = rescale(inner, ratio / divisor * term.sign, context, writer)
    wrapping = (
        Span(quotient.span.start, inner.span.start),
        Span(inner.span.end, quotient.span.end),
    )
    return Rescaled(sign, edits + [Edit(span, "") for span in wrapping])


def _replace_head(
    term: syntax.Term, head: Sequence[syntax.Node], coefficient: str, text: str
) -> list[Edit]:
    start = term.factors[0].span.start
    if not head:
        return [Edit(Span(start, start), coefficient + " ")] if coefficient else []
    end = head[-1].span.end
    if len(head) == len(term.factors):
        return [Edit(Span(start, end), coefficient or "1")]
    if not coefficient and (times := _TIMES.match(text, end)):
        end = times.end()
    return [Edit(Span(start, end), coefficient)]
