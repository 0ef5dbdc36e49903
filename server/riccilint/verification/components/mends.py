"""The one sign or number that is to blame for a step, and edits that put it right."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from riccilint.findings import Edit, Fix, apply_edits
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.tokens import Span
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import walk
from riccilint.verification.components.comparison import Comparison, in_text
from tensorideals.budget import LimitError
from tensorideals.components import Outcome, UndecidedError
from tensorideals.polynomials import scale

MAX_TERMS_TRIED = 24
LARGEST_FACTOR = 16
_SIZE = re.compile(r"\\(?:left|[bB]igg?l?)\s*$")
_USUAL_SLIPS = (Fraction(-1), Fraction(2), Fraction(1, 2))


class Mend(NamedTuple):
    """The step holds if `term`, or else the whole right side, is multiplied by `factor`."""

    factor: Fraction
    term: typed.Term | None = None

    def in_words(self, text: str) -> str:
        part = f"`{_text_of(self.term.span, text)}`" if self.term else "the value"
        if self.factor == -1:
            return f"{part} has the wrong sign"
        return f"{part} lacks a factor {self.factor}"


def mend_of(comparison: Comparison) -> Mend | None:
    left, right = comparison.polynomials
    if not left or not right:
        return None
    with suppress(LimitError):
        if (factor := comparison.ratio(left, right)) is not None:
            return Mend(factor) if _is_small(factor) else None
        for term, is_linear in islice(_terms(comparison.sums[1]), MAX_TERMS_TRIED):
            with suppress(UnreadableError, UndecidedError):
                for factor in _factors(comparison, term, is_linear):
                    mended = comparison.scaled({id(term): factor})
                    if comparison.compare(*mended).outcome is Outcome.ZERO:
                        return Mend(factor, term)
    return None


def _terms(side: typed.Sum) -> Iterator[tuple[typed.Term, bool]]:
    """Those of sums and of exponents, each with whether it stands in the side itself."""
    exponents = {
        id(node.inner[0])
        for node in walk(side)
        if isinstance(node, typed.Function) and node.function == "exp"
    }
    for total in walk(side):
        if isinstance(total, typed.Sum) and (len(total.terms) > 1 or id(total) in exponents):
            yield from ((term, total is side) for term in reversed(total.terms))


def _factors(comparison: Comparison, term: typed.Term, is_linear: bool) -> Iterator[Fraction]:
    left, right = comparison.polynomials
    share = comparison.scaled({id(term): Fraction(2)})[1] + scale(right, -1)
    missing = comparison.ratio(left + scale(right, -1), share)
    if missing is not None and _is_small(missing + 1):
        yield missing + 1
    if missing is None and not is_linear:
        yield from _USUAL_SLIPS


def _is_small(factor: Fraction) -> bool:
    return 0 < max(abs(factor.numerator), factor.denominator) <= LARGEST_FACTOR and factor != 0


def fixes_for(comparison: Comparison, mend: Mend | None, value: str) -> tuple[Fix, ...]:
    """Each is read back, and offered only if the step then holds. None is made unattended."""
    side, text = comparison.sums[1], comparison.step.written.text
    fixes = []
    term = mend and (mend.term or (side.terms[0] if len(side.terms) == 1 else None))
    if mend and term and mend.factor == -1:
        fixes.append(Fix("Change the sign", (_other_sign(term, text),)))
    if value and not comparison.decision.component:
        fixes.append(Fix(f"Replace with {value}", (Edit(_with_brackets(side.span, text), value),)))
    return tuple(fix for fix in fixes if _holds_after(comparison, fix))


def _other_sign(term: typed.Term, text: str) -> Edit:
    if term.sign_span is None:
        start = _with_brackets(term.span, text).start
        return Edit(Span(start, start), "-")
    start, end = term.sign_span
    is_first = text[:start].rstrip("& \t\r\n").endswith((*"=([{",))
    if term.sign > 0 or not is_first:
        return Edit(term.sign_span, "-" if term.sign > 0 else "+")
    return Edit(Span(start, len(text) - len(text[end:].lstrip(" "))), "")


def _with_brackets(span: Span, text: str) -> Span:
    r"""A span starts at a bracket, and not at the `\left` before it."""
    size = _SIZE.search(text, max(span.start - 20, 0), span.start)
    return Span(size.start(), span.end) if size else span


def _holds_after(comparison: Comparison, fix: Fix) -> bool:
    before = comparison.step.written.text
    after = apply_edits(before, fix.edits)
    if _frame(before) != _frame(after):
        return False
    with suppress(UnreadableError, LimitError, ReadLimitError):
        edited = Comparison(
            in_text(comparison.step, after), comparison.choices.others, comparison.budget
        )
        return edited.holds and len(edited.statement.sides) == len(comparison.statement.sides)
    return False


def _frame(text: str) -> tuple[int, ...]:
    """What an edit must leave as it is, or the formula would lose something or not compile."""
    kept = [text.count(it) for it in (r"\label", r"\tag", "%", r"\begin", r"\end")]
    pairs = (("{", "}"), (r"\left", r"\right"))
    return (*kept, *(text.count(opener) - text.count(closer) for opener, closer in pairs))


def _text_of(span: Span, text: str) -> str:
    start, end = _with_brackets(span, text)
    return " ".join(text[start:end].split())


def written(total: typed.Sum, text: str) -> str:
    return _text_of(total.span, text)
