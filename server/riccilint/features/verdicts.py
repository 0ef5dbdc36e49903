"""The verdict on each marked formula in one line, and the labels that its mark cites."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riccilint.analysis import Document
from riccilint.features.completion import Completion, declaration_before
from riccilint.findings import Origin, in_series
from riccilint.latex.tokens import Span
from riccilint.verdicts import Outcome, Verdict

_USING = re.compile(r"\s*verify\s+using[\s:](?:(?!\s--).)*?(?P<label>[^\s,{}]*)", re.DOTALL)
_REST_OF_LABEL = re.compile(r"[^\s,{}%]*")
_MOST_NAMED = 4
_LONGEST_TITLE = 160
_LONGEST_PREVIEW = 80


class Lens(NamedTuple):
    """`span` is the whole formula."""

    span: Span
    title: str
    verdicts: Sequence[Verdict]


def lenses_of(document: Document) -> Iterator[Lens]:
    by_formula: dict[Span, list[Verdict]] = {}
    for entry, verdict in document.verdicts_by_formula():
        by_formula.setdefault(entry.formula.outer, []).append(verdict)
    return (Lens(span, _title(verdicts), verdicts) for span, verdicts in by_formula.items())


def cites_labels_at(text: str, offset: int) -> bool:
    return _label_at(text, offset) is not None


def label_completions(document: Document, offset: int) -> list[Completion]:
    span = _label_at(document.text, offset)
    if span is None:
        return []
    return [
        Completion(label, _preview(places[0].formula.text[slice(*places[0].rows)]), span)
        for label, places in document.labels().items()
        if places
    ]


def labelled_at(document: Document, offset: int) -> list[Origin]:
    """Where the label under the cursor is set."""
    span = _label_at(document.text, offset)
    places = document.labels().get(document.text[span.start : span.end], []) if span else []
    return list(dict.fromkeys(Origin("", it.formula.path, it.place) for it in places))


def _label_at(text: str, offset: int) -> Span | None:
    using = _USING.fullmatch(declaration_before(text, offset) or "")
    rest = _REST_OF_LABEL.match(text, offset)
    return Span(offset - len(using["label"]), rest.end()) if using and rest else None


def _title(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.outcome for verdict in verdicts)
    for outcome, sign in ((Outcome.FALSE, "✗"), (Outcome.UNDECIDED, "?")):
        if counts[outcome]:
            first = next(verdict for verdict in verdicts if verdict.outcome is outcome)
            others = f" ({counts[Outcome.VERIFIED]} of {len(verdicts)} steps verified)"
            return _cut(f"{sign} {first.message}", _LONGEST_TITLE) + others * (len(verdicts) > 1)
    grounds = [name for verdict in verdicts for name in verdict.premises]
    grounds += [" ".join(it.text.split()) for verdict in verdicts for it in verdict.origins]
    named = list(dict.fromkeys(grounds))
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED - 1 :] = [f"{len(named) - _MOST_NAMED + 1} more"]
    subject = "verified" if len(verdicts) == 1 else f"all {len(verdicts)} steps verified"
    if len(verdicts) == 1 and " defines " in verdicts[0].message:
        subject = verdicts[0].message
    return _cut(f"✓ {subject}" + (f", from {in_series(named)}" if named else ""), _LONGEST_TITLE)


def _preview(rows: str) -> str:
    return _cut(re.sub(r"\\label\s*\{[^{}]*\}|(?<!\\)(?:%.*|&)", "", rows), _LONGEST_PREVIEW)


def _cut(text: str, longest: int) -> str:
    line = " ".join(text.replace("`", "").split())
    return line if len(line) <= longest else line[: longest - 1] + "…"
