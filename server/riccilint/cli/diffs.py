"""Showing what `fix` would change."""

import sys
from difflib import unified_diff

from riccilint.cli.terminal import paint, printable
from riccilint.latex.files import Source

_STYLES = {"+": "added", "-": "removed", "@": "margin"}


def print_diff(name: str, source: Source, text: str) -> None:
    """Into a pipe it goes in the file's own encoding and line ends, so that `patch` takes it."""
    encoding, mark = source.decoded.encoding, source.decoded.mark
    exact = not sys.stdout.isatty() and not encoding.startswith(("utf-16", "utf-32"))
    start = "\ufeff" if mark and exact else ""
    old, new = _lines(start + source.text), _lines(start + text)
    name = printable(name)
    print(paint(f"--- {name}\n+++ {name}", "bold"), flush=True)
    for line in list(unified_diff(old, new))[2:]:
        body = line.removesuffix("\n")
        line_end = "\r\n" if exact and body.endswith("\r") else "\n"
        undecoded = "".join(c for c in body if "\udc80" <= c <= "\udcff") if exact else ""
        body = printable(body.removesuffix("\r"), keep="\t" + undecoded)
        body = paint(body, _STYLES[body[0]]) if body[0] in _STYLES else body
        row = body + line_end + "\\ No newline at end of file\n" * (not line.endswith("\n"))
        if exact:
            sys.stdout.buffer.write(row.encode(encoding, "surrogateescape"))
        else:
            sys.stdout.write(row)


def _lines(text: str) -> list[str]:
    """As `patch` counts them: `splitlines` would also break at form feeds."""
    *whole, last = text.split("\n")
    return [line + "\n" for line in whole] + [last] * bool(last)
