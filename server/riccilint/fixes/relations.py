"""States a relation among terms, in words and as an equation."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache

from riccilint.findings import in_series
from riccilint.fixes.scalars import DIMENSION, UnwritableError
from riccilint.fixes.writer import Writer
from riccilint.latex.tokens import Span
from riccilint.proof.context import Context
from riccilint.proof.linear_relations import combination
from riccilint.proof.merges import Merge
from riccilint.proof.summands import Summand
from tensorideals.expressions import Polynomial
from tensorideals.polynomials import scale
from tensorideals.scalars import Scalar, symbols_of

_LONGEST_QUOTE = 300
_MOST_TERMS_NAMED = 8
_DIMENSION_LETTERS = ("n", "d", "D", "N")
_LAYOUT = re.compile(
    r"(?<!\\)(?:%[^\r\n]*|&)|\\\\(?:\[[^]]*\])?|\\(?:nonumber|notag|q?quad)(?![A-Za-z])"
)
_VERBS: dict[Scalar, str] = {
    Fraction(1): "equals",
    Fraction(-1): "cancels",
    Fraction(2): "is twice",
    Fraction(1, 2): "is half of",
    Fraction(-1, 2): "cancels half of",
}


def in_words(
    merge: Merge, summands: Sequence[Summand], context: Context, shows_equation: bool = True
) -> str:
    subject = f"term {merge.summand + 1}"
    values = list(merge.parts.values())
    others = _terms(merge.parts)
    if len(values) > _MOST_TERMS_NAMED:
        return f"{subject} is a combination of {len(values)} earlier terms"
    if not merge.is_numeric:
        kind = "multiple" if len(values) == 1 else "combination"
        if not shows_equation:
            return f"{subject} is a {kind} of {others}"
        equation = as_equation(merge, summands, context, _dimension_letter(context))
        legend = dimension_legend(_right_side(merge, summands), context)
        return f"{subject} is a {kind} of {others}" + (
            f": `{shortened(equation)}`{legend}" if equation else ""
        )
    if len(values) == 1:
        return f"{subject} {_VERBS.get(values[0], f'is {values[0]} times')} {others}"
    if all(value == -1 for value in values):
        return f"{_terms(merge.members)} add up to zero"
    parts = " ".join(
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else f'{abs(value)} × '}term {at + 1}"
        for at, value in merge.parts.items()
        if isinstance(value, Fraction)
    )
    return f"{subject} equals {'-' if parts[0] == '-' else ''}{parts[2:]}"


def as_equation(
    merge: Merge, summands: Sequence[Summand], context: Context, dimension: str = ""
) -> str:
    """Among the terms without their coefficients. Empty if that cannot be written.

    An unnamed dimension is the letter `dimension`, or else a trace, which can be read again.
    """
    summand, writer = summands[merge.summand], _writer(context, dimension)
    left = _spelled(summand.body, writer) if summand.body else quoted(summand.whole.span, context)
    right = _spelled(_right_side(merge, summands), writer)
    return f"{left} = {right}" if left and right else ""


def written(polynomial: Polynomial, context: Context) -> str:
    """For a message. Empty if it cannot be written."""
    return _spelled(polynomial, _writer(context, _dimension_letter(context)))


def dimension_legend(polynomial: Polynomial, context: Context) -> str:
    """What a message adds after `written`, if that made up a letter for the dimension."""
    if any(DIMENSION in symbols_of(term.coefficient) for term in polynomial):
        return f", where `{_dimension_letter(context)}` is the dimension"
    return ""


def quoted(span: Span, context: Context) -> str:
    return shortened(context.snapshot.text[span.start : span.end])


def shortened(text: str) -> str:
    """On one line, and short enough for a message."""
    line = " ".join(_LAYOUT.sub(" ", text[: 4 * _LONGEST_QUOTE]).split())
    return line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + " ..."


def dimension_clause(merge: Merge, context: Context) -> str:
    if not merge.dimensional:
        return ""
    families = context.lowering.setting.families
    dimensions = {family.dimension for family in families if isinstance(family.dimension, int)}
    if len(dimensions) == 1:
        return f" in {dimensions.pop()} dimensions, though not in general"
    return " in the declared dimensions, though not in general"


def _spelled(polynomial: Polynomial, writer: Writer) -> str:
    try:
        return writer.polynomial(polynomial)
    except UnwritableError:
        return ""


@lru_cache(maxsize=1)
def _writer(context: Context, dimension: str) -> Writer:
    """A writer reads the whole formula once, and a long sum has thousands of relations."""
    return Writer(context, (dimension,), standalone=True, dimension=dimension)


@lru_cache(maxsize=1)
def _dimension_letter(context: Context) -> str:
    """One that means nothing else in the formula or the declarations."""
    scope = context.snapshot.scope
    taken = {token.text for token in context.snapshot.tokens}
    taken |= {name for name, rank in scope.tensors if not rank}
    return next((letter for letter in _DIMENSION_LETTERS if letter not in taken), r"\dim")


def _right_side(merge: Merge, summands: Sequence[Summand]) -> Polynomial:
    return scale(combination(merge.parts, summands), 1 / summands[merge.summand].weight)


def _terms(numbers: Collection[int]) -> str:
    noun = "terms" if len(numbers) > 1 else "term"
    return f"{noun} {in_series(str(number + 1) for number in numbers)}"
