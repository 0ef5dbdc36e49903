"""One finding on the page."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from riccilint.cli.formats.html.atoms import Mark
from riccilint.cli.formats.html.excerpts import DECLARE, QUOTATION, Excerpt, marks_of, title_of
from riccilint.cli.formats.html.formulas import Typeset
from riccilint.cli.formats.html.markup import Content, Html, element
from riccilint.cli.formats.html.names import Names
from riccilint.cli.formats.html.source import source_of
from riccilint.cli.reports import Report
from riccilint.findings import in_series

_NORMAL_FORM = "normal form: "
_DECLARATION = re.compile(r"\W+ tensor: ")


class Card(NamedTuple):
    """`kind` is the rule, or a step's outcome. `level` picks the colour."""

    report: Report
    kind: str
    level: str

    @classmethod
    def of(cls, report: Report) -> "Card":
        return cls(report, report.finding.rule, report.finding.severity.value)

    @property
    def excerpt(self) -> Excerpt:
        return self.report.excerpt or Excerpt()


def card_html(card: Card, names: Names) -> Html:
    report, excerpt = card.report, card.excerpt
    name, formula = names.of(report.file.name), excerpt.formula
    place = f"{name.rpartition('/')[2]}:{report.file.line_name(report.finding.span.start)}"
    heading = element(
        "header",
        element("span", card.kind, class_="kind", title=card.level),
        element("span", place, class_="place"),
        element("span", formula.label, class_="label", title="equation label")
        if formula and formula.label
        else None,
        element("span", f"§ {excerpt.section}", class_="section") if excerpt.section else None,
    )
    # The source is open unless the script finds that the typeset formula can take its place.
    source = element(
        "details",
        element("summary", "Source"),
        source_of(report.file, excerpt.extent, marks_of(report.finding)),
        open=True,
        class_="spare" if _is_enough(card) else False,
    )
    return element(
        "article",
        heading,
        element("p", prose(report.finding.message, excerpt), class_="message"),
        _formula(formula) if formula else None,
        _key(card),
        element("ul", (element("li", each) for each in _remarks(card, names)), class_="remarks"),
        _mend(card),
        source,
        class_=f"finding {card.level}",
        data_file=name,
        data_kind=card.kind,
    )


def prose(text: str, excerpt: Excerpt | None = None) -> Iterator[Content]:
    """What stands in backticks is code, until the script typesets it."""
    known = dict(excerpt.quotations if excerpt else ())
    for place, piece in enumerate(QUOTATION.split(text)):
        yield element("code", piece, data_tex=known.get(piece, False)) if place % 2 else piece


def _is_enough(card: Card) -> bool:
    formula = card.excerpt.formula
    is_faithful = bool(formula and formula.is_marked and not formula.unknown)
    return is_faithful and card.kind != "malformed-script"


def _formula(formula: Typeset) -> Html:
    return element("div", class_="formula", data_tex=formula.tex, hidden=True)


def _key(card: Card) -> Html | None:
    texts = dict.fromkeys(label.text for label in card.report.finding.labels if label.text)
    if not texts:
        return None
    swatch = element("span", class_=f"swatch {Mark.RELATED.value}")
    return element("p", swatch, prose("; ".join(texts), card.excerpt), class_="key")


def _remarks(card: Card, names: Names) -> Iterator[Content]:
    for remark in card.report.remarks_with(names.of):
        if _DECLARATION.match(remark):
            yield element("code", remark)
        elif remark.startswith(_NORMAL_FORM):
            yield _NORMAL_FORM, element("code", remark.removeprefix(_NORMAL_FORM))
        else:
            yield prose(remark, card.excerpt)
    if card.excerpt.formula and (unknown := card.excerpt.formula.unknown):
        yield prose(f"this page cannot typeset {in_series(f'`{name}`' for name in unknown)}")


def _mend(card: Card) -> Html | None:
    finding = card.report.finding
    # A note may give a declaration already, in the form in which it is typed.
    noted = " ".join(filter(_DECLARATION.match, finding.notes))
    fixes = [
        fix
        for title, fix in {fix.title: fix for fix in finding.fixes}.items()
        if title.removeprefix(DECLARE) not in noted
    ]
    if not fixes:
        return None
    first, *others = fixes
    alternatives = (prose(title_of(fix), card.excerpt) for fix in others)
    mended = card.excerpt.mended
    return element(
        "div",
        element(
            "p",
            element("b", "Mend" if first.safe else "Suggestion"),
            " ",
            prose(title_of(first), card.excerpt),
            element("small", prose(" `riccilint fix` does this")) if first.safe else None,
        ),
        _formula(mended) if mended else None,
        (element("p", element("b", "Or"), " ", each, class_="or") for each in alternatives),
        class_="mend",
    )
