"""Writing to the terminal. Nothing from a document can control it."""

import io
import os
import re
import sys
import unicodedata
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import TextIO

# Control characters, line separators, changes of writing direction, and undecoded bytes.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "info": "1;36",
    "hint": "1;32",
    "bold": "1",
    "margin": "34",
    "added": "32",
    "removed": "31",
}


class Status(IntEnum):
    CLEAN = 0
    FOUND = 1
    FAILED = 2
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def prepare_streams() -> None:
    """Survive a stream that is closed, or whose encoding lacks a character."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str, keep: str = "") -> str:
    """One line with a visible escape for each unsafe character, other than those to `keep`."""

    def escape(match: re.Match[str]) -> str:
        character = match[0]
        if character in keep:
            return character
        if character in "\t\r\n":
            return " "
        code = ord(character)
        return f"<{code & 0xFF:02X}>" if 0xDC80 <= code <= 0xDCFF else f"<{code:02X}>"

    return _UNSAFE.sub(escape, text)


def shown(text: str) -> str:
    """Exactly the characters that standard output will show for a text."""
    encoding = sys.stdout.encoding or "ascii"
    return printable(text).encode(encoding, "backslashreplace").decode(encoding)


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


def paint(text: str, style: str) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if text and _has_colour(sys.stdout) else text


def tell(message: str) -> None:
    """A line on standard error, after all results so far."""
    with suppress(OSError):
        sys.stdout.flush()
    with suppress(OSError):
        print(printable(message), file=sys.stderr)


def complain(message: str) -> None:
    tell(f"riccilint: {message}")


def describe_failure(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError):
        return str(error.strerror or error)
    return f"internal error, please report it: {type(error).__name__}: {error}"


def display_path(path: Path) -> str:
    """Relative to the current folder, if it lies within it."""
    try:
        return str(path.relative_to(Path.cwd()))
    except (ValueError, OSError):
        return str(path)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def _has_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    if os.environ.get("FORCE_COLOR"):
        return True
    legacy_console = os.name == "nt" and "WT_SESSION" not in os.environ
    return stream.isatty() and os.environ.get("TERM") != "dumb" and not legacy_console
