"""Multiplies one written term by a scalar, touching as little of it as can be."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from riccilint.dependence.context import Context
from riccilint.dependence.leaves import why_frozen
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
        last = term.factors[-1]
        parts = last.numerator.terms if isinstance(last, syntax.Quotient) else ()
        if (
            len(parts) == 1
            and len(head) < len(term.factors)
            and (bare := unwrap(term, parts[0], ratio, context, writer))
        ):
            return bare
    else:
        later = _later_scalars(term.factors[len(head) :], ratio, context)
    value = lowering.scalar([*head, *later])
    if value is None:
        raise UnwritableError("its coefficient cannot be told from its tensors")
    sign, coefficient = writer.signed(value * ratio * term.sign)
    edits = _replace_head(term, head, coefficient, context.snapshot.text)
    return Rescaled(sign, edits + cuts(context.snapshot.text, [node.span for node in later]))


def unwrap(
    term: syntax.Term, inner: syntax.Term, ratio: Scalar, context: Context, writer: ScalarWriter
) -> Rescaled | None:
    r"""If only numbers stand around `inner`, as in `\frac{X}{2}`, it takes the term's place."""
    *numbers, holder = term.factors
    number = context.lowering.scalar(numbers)
    if isinstance(holder, syntax.Quotient):
        divisor = context.lowering.scalar([syntax.Group(holder.denominator, holder.span)])
        number = number / divisor if number and divisor else None
    if not isinstance(holder, syntax.Group | syntax.Quotient) or not isinstance(number, Fraction):
        return None
    if why_frozen(inner):
        return None
    sign, edits = rescale(inner, ratio * number * term.sign, context, writer)
    around = (Span(term.span.start, inner.span.start), Span(inner.span.end, term.span.end))
    return Rescaled(sign, edits + [Edit(span, "") for span in around])


def leading_number(term: syntax.Term, context: Context) -> Scalar:
    numbers = list(takewhile(lambda node: _is_number(node, context), term.factors))
    return context.lowering.scalar(numbers) or Fraction(1)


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


def _replace_head(
    term: syntax.Term, head: Sequence[syntax.Node], coefficient: str, text: str
) -> list[Edit]:
    start = term.factors[0].span.start
    if not head:
        gap = r" \cdot " if text[start].isdigit() else " "
        return [Edit(Span(start, start), coefficient + gap)] if coefficient else []
    end = head[-1].span.end
    if len(head) == len(term.factors):
        return [Edit(Span(start, end), coefficient or "1")]
    if not coefficient and (times := _TIMES.match(text, end)):
        end = times.end()
    return [Edit(Span(start, end), coefficient)]
