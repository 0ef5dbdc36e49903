"""The whole page, for `check` and for `verify`."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby

from riccilint.cli.formats.html.assets import assets
from riccilint.cli.formats.html.cards import Card, card_html, prose
from riccilint.cli.formats.html.coverage import Coverage, checked_line, unchecked_parts
from riccilint.cli.formats.html.markup import Content, Html, element, rendered
from riccilint.cli.formats.html.names import Names
from riccilint.cli.reports import Report
from riccilint.cli.terminal import counted
from riccilint.findings import SEVERITIES, Severity
from riccilint.rules.pages import summary_of
from riccilint.verdicts import Outcome
from riccilint.version import __version__

_SERIOUS = (Severity.ERROR.value, Severity.WARNING.value)
_LEVELS = {Outcome.VERIFIED: "clean", Outcome.FALSE: "error", Outcome.UNDECIDED: "info"}
_NOT_VERIFIED = (
    "Each step that is marked `% tensor: verify` has a verdict. Other equations appear only with "
    "`--all`, and only if they were proved, or mended by one small change.",
    "A verified step follows from the declarations and premises named with it. Those are taken on "
    "trust.",
)


def findings_page(
    given: Sequence[str],
    reports: Sequence[Report],
    files: Sequence[Coverage],
    failures: Iterable[str],
) -> str:
    """`given` are the paths on the command line."""
    cards = [Card.of(report) for report in reports]
    names = Names(given, [*(file.name for file in files), *_files_of(cards)])
    levels = Counter(card.level for card in cards)
    tallies = [
        (counted(levels[it.value], it.value), it.value) for it in Severity if levels[it.value]
    ]
    hints = [card for card in cards if card.level not in _SERIOUS]
    parts = [
        _part("", [card for card in cards if card.level in _SERIOUS], names),
        _part("Hints and notes", hints, names),
        _rules({card.kind for card in cards}),
    ]
    extent = f"{checked_line(files)}, in {counted(len(files), 'file')}."
    unchecked = unchecked_parts(files, names)
    head = _head(names, tallies or [("No findings", "clean")] * bool(files), extent, failures)
    return _page(names, cards, [head, _filters(cards, names, "Rule"), _main(parts, unchecked)])


def verdicts_page(
    given: Sequence[str],
    reports: Sequence[tuple[Report, Outcome | None]],
    files: int,
    failures: Iterable[str],
) -> str:
    """A report without an outcome is on a faulty declaration."""
    cards = [
        Card(report, outcome.value, _LEVELS[outcome]) if outcome else Card.of(report)
        for report, outcome in reports
    ]
    names = Names(given, _files_of(cards))
    kinds = Counter(card.kind for card in cards)
    tallies = [
        (f"{kinds[it.value]:,} {it.value}", _LEVELS[it]) for it in Outcome if kinds[it.value]
    ]
    steps = sum(kinds[it.value] for it in Outcome)
    if faults := len(cards) - steps:
        tallies.append((counted(faults, "faulty declaration"), Severity.ERROR.value))
    extent = f"{counted(steps, 'step')} in {counted(files, 'file')}."
    unchecked = element("ul", (element("li", prose(each)) for each in _NOT_VERIFIED))
    body = _main([_part("", cards, names)], unchecked)
    head = _head(names, tallies, extent, failures)
    return _page(names, cards, [head, _filters(cards, names, "Outcome"), body])


def _files_of(cards: Iterable[Card]) -> Iterator[str]:
    for card in cards:
        yield card.report.file.name
        yield from (cited.file.name for cited in card.report.cited if cited.file)


def _page(names: Names, cards: Sequence[Card], body: Content) -> str:
    own = assets(any(card.excerpt.formula or card.excerpt.quotations for card in cards))
    credit = element("footer", f"Made by riccilint {__version__}. Formulas are typeset by KaTeX.")
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{own.policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        element("title", f"{names.title} – riccilint"),
        element("style", Html(own.style)),
        "</head>",
        "<body>",
        rendered([body, credit]),
        element("script", Html(own.script)),
        "</body>",
        "</html>",
    ]
    return "\n".join(lines)


def _head(
    names: Names, tallies: Iterable[tuple[str, str]], extent: str, failures: Iterable[str]
) -> Html:
    items = [element("li", prose(names.in_message(message))) for message in sorted(failures)]
    warning = element("b", "This report is incomplete."), element("ul", items)
    return element(
        "header",
        element("p", "riccilint report", class_="brand"),
        element("h1", names.title),
        element(
            "p", (element("span", text, class_=level) for text, level in tallies), class_="tally"
        ),
        element("p", extent, " ", element("a", "What was not checked", href="#unchecked")),
        element("div", warning, class_="failures error") if items else None,
        class_="top",
    )


def _filters(cards: Sequence[Card], names: Names, kind: str) -> Html | None:
    """Hidden until the script can make them work."""
    if not cards:
        return None
    files = Counter(names.of(card.report.file.name) for card in cards)
    kinds = Counter(card.kind for card in cards)
    return element(
        "nav",
        _choice("File", "file", files.items()),
        _choice(kind, "kind", kinds.most_common()),
        element("output", id="shown"),
        id="filters",
        hidden=True,
    )


def _choice(title: str, key: str, counts: Iterable[tuple[str, int]]) -> Html:
    options = [element("option", "All", value="")]
    options += [element("option", f"{name} ({count:,})", value=name) for name, count in counts]
    return element("label", title, element("select", options, name=key, autocomplete="off"))


def _main(parts: Content, unchecked: Content) -> Html:
    last = element("section", element("h2", "What was not checked"), unchecked, id="unchecked")
    return element("main", parts, last)


def _part(title: str, cards: Sequence[Card], names: Names) -> Html | None:
    if not cards:
        return None
    groups = (
        element(
            "section",
            element("h3" if title else "h2", names.of(name), class_="file"),
            ((Html("\n"), card_html(card, names)) for card in group),
            class_="group",
        )
        for name, group in groupby(cards, key=lambda card: card.report.file.name)
    )
    return element("section", element("h2", title) if title else None, groups, class_="group")


def _rules(found: Collection[str]) -> Html | None:
    rows = [
        (element("dt", rule), element("dd", prose(summary_of(rule))))
        for rule in SEVERITIES
        if rule in found
    ]
    if not rows:
        return None
    return element("section", element("h2", "The rules"), element("dl", rows), id="rules")
