"""Whether to share files among processes, and which belong together.

A project should go to one process, which then reads it once. Finding the true projects takes a
good part of the whole run, so they are guessed. A wrong guess costs only time.
"""

import os
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from riccilint.cli.targets import Target
from riccilint.latex.project import Library
from riccilint.latex.roots import Claims

# The pace on papers without declarations. Workers that are spawned take a part of the least gain.
_CHARACTERS_A_SECOND = 500_000
_LEAST_GAIN_SECONDS = 0.5
# Before this, the pace of a run is much that of its imports and caches, which workers would repeat.
_SETTLING_SECONDS = 2.0


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Plan:
    def __init__(self, targets: Sequence[Target], library: Library) -> None:
        # Standard input can be read only once, and may be a part of any project.
        is_shareable = len(targets) > 1 and not any(target.piped for target in targets)
        self._targets = targets if is_shareable else ()
        self._texts = [library.find(target.path) or "" for target in self._targets]
        self._before = list(accumulate((len(text) + 1 for text in self._texts), initial=0))

    def tasks(self, done: int, seconds: float) -> list[list[int]]:
        """The projects not yet begun, largest first, if sharing them is likely to save time.

        `done` targets have taken `seconds`. Algebra can make short texts slow.
        """
        if not self._targets:
            return []
        pace = _CHARACTERS_A_SECOND
        if done and seconds > _SETTLING_SECONDS:
            pace = min(pace, round(self._before[done] / seconds))
        least = _LEAST_GAIN_SECONDS * pace
        if self._before[-1] - self._before[done] <= least:
            return []
        left = [self._size(project, done) for project in self._projects]
        if sum(left) - max(left) <= least:
            return []
        return sorted((it for it in self._projects if it[0] >= done), key=self._size, reverse=True)

    def _size(self, numbers: Sequence[int], first: int = 0) -> int:
        return sum(len(self._texts[number]) + 1 for number in numbers if number >= first)

    @cached_property
    def _projects(self) -> list[list[int]]:
        """A part of a document goes with the nearest folder above it that has a root."""
        paths = [target.path for target in self._targets]
        claims = dict(zip(paths, map(Claims, self._texts), strict=True))
        roots = {path for path in paths if claims[path].complete and claims[path].has_includes}
        folders = {root.parent for root in roots}
        homes = {
            path: next((folder for folder in path.parents if folder in folders), path.parent)
            for path in paths
            if path.suffix.lower() == ".tex" and not claims[path].complete
        }
        with_parts = set(homes.values())
        homes |= {root: root.parent for root in roots if root.parent in with_parts}
        projects: dict[Path, list[int]] = defaultdict(list)
        for number, path in enumerate(paths):
            projects[homes.get(path, path)].append(number)
        return list(projects.values())
