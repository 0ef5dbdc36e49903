"""The part of the page that says what was not checked."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from riccilint.analysis import Document
from riccilint.cli.formats.html.cards import prose
from riccilint.cli.formats.html.markup import Content, Html, element
from riccilint.cli.formats.html.names import Names
from riccilint.cli.reports import NamedText
from riccilint.cli.terminal import counted
from riccilint.findings import SEVERITIES, in_series
from riccilint.latex.project import Library

_LONGEST_OPENING = 90
_MOST_LISTED = 200


class Skipped(NamedTuple):
    reason: str
    line: str
    opening: str


class Coverage(NamedTuple):
    """Of one file. `rules` are those that were in force."""

    name: str
    archive: str | None
    checked: int
    without_indices: int
    skipped: tuple[Skipped, ...]
    missing_files: int
    has_declarations: bool
    rules: frozenset[str]
    thorough: bool


def coverage_of(
    file: NamedText, archive: str | None, document: Document, rules: frozenset[str], thorough: bool
) -> Coverage:
    statistics = document.statistics()
    skipped = tuple(
        Skipped(reason, file.line_name(start), _opening(document.text[start:end]))
        for (start, end), reason in sorted(statistics.skipped_at)
    )
    return Coverage(
        file.name,
        archive,
        statistics.checked,
        statistics.without_indices,
        skipped,
        statistics.missing_files,
        statistics.has_declarations,
        rules,
        thorough,
    )


def members_left_out(files: Sequence[Coverage], library: Library) -> Iterator[str]:
    for archive in filter(None, dict.fromkeys(file.archive for file in files)):
        if left_out := library.left_out_of(Path(archive)):
            named = [f"`{PurePosixPath(name).name}` ({why})" for name, why in left_out.items()]
            yield f"{archive}: not read: {_some(named, 'member')}"


def checked_line(files: Sequence[Coverage]) -> str:
    checked = sum(file.checked for file in files)
    skipped = sum(len(file.skipped) for file in files)
    return f"{checked:,} of {counted(checked + skipped, 'formula')} with indices checked"


def unchecked_parts(files: Sequence[Coverage], names: Names) -> Iterator[Content]:
    yield element("ul", (element("li", prose(each)) for each in _caveats(files, names)))
    by_reason: dict[str, list[tuple[str, Skipped]]] = defaultdict(list)
    for file in files:
        for each in file.skipped:
            by_reason[each.reason].append((names.of(file.name), each))
    if by_reason:
        total = sum(map(len, by_reason.values()))
        yield element("h3", f"{counted(total, 'formula')} skipped")
    for reason, places in sorted(by_reason.items(), key=lambda pair: -len(pair[1])):
        yield _listing(reason, places)


def _caveats(files: Sequence[Coverage], names: Names) -> Iterator[str]:
    if missing := sum(file.missing_files for file in files):
        yield f"{counted(missing, 'included file')} could not be read."
    if undeclared := [file for file in files if file.checked and not file.has_declarations]:
        is_all = not any(file.has_declarations for file in files)
        where = "" if is_all else f" for {_some([names.of(file.name) for file in undeclared])}"
        yield (
            f"No symmetries are declared{where}, so terms that depend on each other through them "
            "were not looked for. `riccilint init` proposes declarations from the paper."
        )
    if off := [rule for rule in SEVERITIES if any(rule not in file.rules for file in files)]:
        yield f"Turned off: {in_series(f'`{rule}`' for rule in off)}."
    if not all(file.thorough for file in files):
        yield "What is only possibly a slip is left out. `--thorough` shows it."
    if plain := sum(file.without_indices for file in files):
        yield f"{counted(plain, 'formula')} without indices had nothing to check."
    yield (
        "A formula without a finding may still be wrong: an equation is proved only where it is "
        "marked `% tensor: verify`."
    )


def _some(names: Collection[str], noun: str = "file") -> str:
    return in_series(names) if len(names) <= 3 else counted(len(names), noun)


def _listing(reason: str, places: Sequence[tuple[str, Skipped]]) -> Html:
    items = [
        element("li", element("span", f"{name}:{it.line}"), " ", element("code", it.opening))
        for name, it in places[:_MOST_LISTED]
    ]
    if more := len(places) - len(items):
        items.append(element("li", f"and {more:,} more"))
    summary = element("summary", element("b", f"{len(places):,}"), " ", prose(reason))
    return element("details", summary, element("ul", items), class_="skipped")


def _opening(text: str) -> str:
    opening = " ".join(text[: 10 * _LONGEST_OPENING].split())
    return opening if len(opening) <= _LONGEST_OPENING else f"{opening[:_LONGEST_OPENING]}…"
