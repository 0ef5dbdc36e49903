"""`riccilint components`."""

import json
from argparse import Namespace
from contextlib import closing
from typing import NamedTuple

from riccilint.analysis import Document, Workspace
from riccilint.cli.examining import examined
from riccilint.cli.locating import Locator
from riccilint.cli.targets import Failures, Target
from riccilint.cli.terminal import Status, complain, printable
from riccilint.verification.components.listing import Listing

_NONE_DECLARED = (
    r"no line element is declared; write `% tensor: coordinates t r \theta \phi` and "
    "`% tensor: line element` before one"
)


class _Listed(NamedTuple):
    """`listing` is a message if the line element cannot be used."""

    file: str
    line: int
    listing: Listing | str


def run(options: Namespace) -> Status:
    failures = Failures()
    with closing(examined(Workspace(options.declare), options, _list, failures)) as results:
        found = [each for file in results for each in file]
    faults = [(it, fault) for it in found for fault in _faults(it.listing)]
    usable = [(it, it.listing) for it in found if isinstance(it.listing, Listing)]
    if options.format == "json":
        print(json.dumps([_record(*it) for it in usable], indent=2, ensure_ascii=False))
    elif usable:
        print("\n\n".join(_latex(*it) for it in usable))
    for each, fault in faults:
        complain(f"{each.file}:{each.line}: {fault}")
    if not found and not failures.messages:
        complain(_NONE_DECLARED)
    return Status.FAILED if faults or failures.messages or not found else Status.CLEAN


def _list(
    options: Namespace, target: Target, document: Document, locator: Locator
) -> list[_Listed]:
    found = []
    for origin, listing in document.curvatures():
        file = locator.file(origin.path) if origin.path else None
        line = file.place(origin.span.start)[0] if file else 1
        found.append(_Listed(file.name if file else "-d", line, listing))
    return found


def _faults(listing: Listing | str) -> list[str]:
    if isinstance(listing, str):
        return [listing]
    return [f"{it.title}: not worked out: {it.fault}" for it in listing.tables if it.fault]


def _latex(listed: _Listed, listing: Listing) -> str:
    """It can be pasted into the paper as it is."""
    place = f"{printable(listed.file)}:{listed.line}"
    lines = [f"% {place}: the line element in {' '.join(listing.coordinates)}"]
    lines += [f"% {note}" for note in listing.notes]
    for title, components, fault in listing.tables:
        if components:
            rows = " \\\\\n".join(f"  {name} &= {value}" for name, value in components)
            lines += [f"% {title}", r"\begin{align*}", rows, r"\end{align*}"]
        elif not fault:
            lines.append(f"% {title}: zero")
    return "\n".join(lines)


def _record(listed: _Listed, listing: Listing) -> dict[str, object]:
    return {
        "file": listed.file,
        "line": listed.line,
        "coordinates": list(listing.coordinates),
        "notes": list(listing.notes),
        "tensors": {it.title: dict(it.components) for it in listing.tables if not it.fault},
    }
