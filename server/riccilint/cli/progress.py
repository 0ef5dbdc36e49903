"""A progress bar on standard error, for work that turns out to be long."""

import sys
import time
from types import TracebackType

_DELAY_SECONDS = 0.5
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 10.0
_CELLS = 30


class ProgressBar:
    """Redraws itself on a terminal. In a log it adds a line now and then."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._on_terminal = sys.stderr.isatty()
        self._started = time.monotonic()
        self._due = self._started + (_DELAY_SECONDS if self._on_terminal else _LOG_SECONDS)
        self._drawn = 0

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        filled = _CELLS * min(done, total) // max(total, 1)
        bar = "#" * filled + "." * (_CELLS - filled)
        line = f"{self._title} [{bar}] {done:,}/{total:,} {now - self._started:.0f} s"
        self._due = now + (_REDRAW_SECONDS if self._on_terminal else _LOG_SECONDS)
        if self._on_terminal:
            self._drawn = max(self._drawn, len(line))
            print(f"\r{line:<{self._drawn}}", end="", file=sys.stderr, flush=True)
        else:
            print(line, file=sys.stderr, flush=True)

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        if self._drawn:
            print(f"\r{'':<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
