"""Names of files for a page that leaves the machine: none says where the paper lies on it."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from riccilint.findings import in_series

_MOST_IN_TITLE = 3
_LEADING_NAME = re.compile(r"(.+?)((?::\d+)*: )")


class Names:
    """`given` are the paths on the command line, and `files` those that the page speaks of."""

    def __init__(self, given: Sequence[str], files: Iterable[str]) -> None:
        self._given = [_absolute(name) for name in given or [os.curdir]]
        self._depths = {name: self._depth(name) for name in files}
        # Files that would get one name each take another of their folders.
        while alike := self._alike():
            for name in alike:
                self._depths[name] += 1

    @property
    def title(self) -> str:
        names = list(dict.fromkeys(path.name or "/" for path in self._given))
        if len(names) > _MOST_IN_TITLE:
            names[_MOST_IN_TITLE - 1 :] = [f"{len(names) - _MOST_IN_TITLE + 1} more"]
        return "standard input" if names == ["-"] else in_series(names)

    def of(self, name: str) -> str:
        depth = self._depths.get(name) or self._depth(name)
        return "/".join(_absolute(name).parts[1:][-depth:])

    def in_message(self, message: str) -> str:
        """A failure begins with the name of its file."""
        match = _LEADING_NAME.match(message)
        if not match or os.path.basename(match[1]) == match[1]:
            return message
        return self.of(match[1]) + message[match.end(1) :]

    def _depth(self, name: str) -> int:
        """From what was named, or from its folder if it is a file or one of several."""
        path = _absolute(name)
        tops = [*(self._given if len(self._given) == 1 else ()), *(it.parent for it in self._given)]
        top = next((top for top in tops if top in path.parents), path.parent)
        return max(len(path.parts) - len(top.parts), 1)

    def _alike(self) -> list[str]:
        shown = {name: self.of(name) for name in self._depths}
        counts = Counter({_absolute(name): text for name, text in shown.items()}.values())
        return [
            name
            for name, text in shown.items()
            if counts[text] > 1 and self._depths[name] < len(_absolute(name).parts)
        ]


def _absolute(name: str) -> Path:
    return Path(os.path.abspath(name))
