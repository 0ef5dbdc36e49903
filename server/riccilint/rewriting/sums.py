"""Edits that give the terms of a written sum other coefficients, or take them out."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from riccilint.dependence.context import Context
from riccilint.dependence.leaves import Leaf
from riccilint.findings import Edit
from riccilint.latex import syntax
from riccilint.latex.tokens import Span
from riccilint.rewriting.coefficients import Rescaled, rescale
from riccilint.rewriting.cutting import THIN_SPACE, cuts
from riccilint.rewriting.scalars import ScalarWriter, UnwritableError
from tensorideals.scalars import Scalar

_SIGNS = frozenset("+-−")


def reweight(
    leaves: Sequence[Leaf], ratios: Mapping[int, Scalar], context: Context, writer: ScalarWriter
) -> list[Edit]:
    """Multiplies each leaf of one sum by its ratio. Those with none stay, and those with 0 go."""
    members = [(leaf, ratios.get(at, Fraction(1))) for at, leaf in enumerate(leaves)]
    return _reweight(members, 0, context, writer)


def resign(term: syntax.Term, sign: int, is_first: bool, text: str) -> list[Edit]:
    """`is_first` says that the term opens a sum whose first plus sign is not written."""
    if term.sign_span is None:
        start = term.span.start
        return [Edit(Span(start, start), "-")] if sign < 0 else []
    start, end = term.sign_span
    if sign == term.sign and not (is_first and sign > 0):
        return []
    if not set(text[start:end].split()) <= _SIGNS:
        raise UnwritableError("a sign comes from a macro")
    if sign > 0 and is_first:
        return cuts(text, [Span(start, _past_space(text, end))], start)
    return [Edit(term.sign_span, "+" if sign > 0 else "-")]


def _reweight(
    members: Sequence[tuple[Leaf, Scalar]], depth: int, context: Context, writer: ScalarWriter
) -> list[Edit]:
    text = context.snapshot.text
    total = members[0][0].path[depth].total
    by_term: list[list[tuple[Leaf, Scalar]]] = [[] for _ in total.terms]
    for leaf, ratio in members:
        by_term[leaf.path[depth].position].append((leaf, ratio))
    first = total.terms[0]
    start = (first.sign_span or first.span).start
    is_first = first.sign_span is None or first.sign < 0
    edits: list[Edit] = []
    doomed: list[Span] = []
    for term, inside in zip(total.terms, by_term, strict=True):
        if not any(ratio for _, ratio in inside):
            doomed += extent_of(term, text)
            continue
        sign, within = _rescaled(term, inside, depth, context, writer)
        signing = resign(term, sign, is_first and (term is not first or sign != term.sign), text)
        if is_first and doomed and signing and not signing[0].text:
            doomed.append(signing.pop().span)
        edits += signing + within
        is_first = False
    if not any(ratio for _, ratio in members):
        return [Edit(doomed[0], "0"), *cuts(text, doomed[1:])]
    return edits + cuts(text, doomed, start)


def _rescaled(
    term: syntax.Term,
    inside: Sequence[tuple[Leaf, Scalar]],
    depth: int,
    context: Context,
    writer: ScalarWriter,
) -> Rescaled:
    if all(ratio == 1 for _, ratio in inside):
        return Rescaled(term.sign, [])
    if len(inside[0][0].path) == depth + 1:
        _check_editable(term)
        return rescale(term, inside[0][1], context, writer)
    return _without_brackets(term, inside, depth, context, writer) or Rescaled(
        term.sign, _reweight(inside, depth + 1, context, writer)
    )


def _without_brackets(
    term: syntax.Term,
    inside: Sequence[tuple[Leaf, Scalar]],
    depth: int,
    context: Context,
    writer: ScalarWriter,
) -> Rescaled | None:
    r"""`\frac12 (F_{ab} - F_{ba})` becomes `F_{ab}`, not `\frac12 (2 F_{ab})`."""
    left = [(leaf, ratio) for leaf, ratio in inside if ratio]
    *numbers, holder = term.factors
    if len(left) > 1 or len(left[0][0].path) > depth + 2 or not numbers or term.frozen:
        return None
    number = context.lowering.scalar(numbers)
    written = context.snapshot.text[term.span.start : term.span.end]
    if not isinstance(holder, syntax.Group) or not isinstance(number, Fraction):
        return None
    inner = left[0][0].term
    if inner.frozen or any(mark in written for mark in ("%", "&", "\n", "\r", "\\\\")):
        return None
    sign, edits = rescale(inner, left[0][1] * number * term.sign, context, writer)
    around = (Span(term.span.start, inner.span.start), Span(inner.span.end, term.span.end))
    return Rescaled(sign, edits + [Edit(span, "") for span in around])


def extent_of(term: syntax.Term, text: str) -> list[Span]:
    """A row break or a tab between a sign and its term is not theirs."""
    _check_editable(term)
    if term.sign_span is None:
        return [term.span]
    if _past_space(text, term.sign_span.end) >= term.span.start:
        return [Span(term.sign_span.start, term.span.end)]
    return [term.sign_span, term.span]


def _check_editable(term: syntax.Term) -> None:
    if term.frozen:
        raise UnwritableError(term.frozen)


def _past_space(text: str, start: int) -> int:
    space = THIN_SPACE.match(text, start)
    return space.end() if space else start
