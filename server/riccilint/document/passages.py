"""Cuts a file into passages, within which an author keeps to one convention."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from riccilint.latex.items import Project

_HEADING = re.compile(r"\\(?:chapter|section)\b")


def passage_starts(project: Project, path: Path) -> Sequence[int]:
    """The offsets of the headings."""
    transcript = project.transcripts.get(path)
    return transcript.headings if transcript else _headings(project.texts[path])


@lru_cache(maxsize=256)
def _headings(text: str) -> tuple[int, ...]:
    return tuple(match.start() for match in _HEADING.finditer(text))
