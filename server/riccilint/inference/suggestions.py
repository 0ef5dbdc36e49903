"""A line for `riccilint.toml`, and how it comes from what the paper shows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Place(NamedTuple):
    path: Path
    offset: int


class Evidence(NamedTuple):
    """What stands at a place, in words that follow `paper.tex:12:`."""

    place: Place
    words: str


@dataclass(frozen=True)
class Suggestion:
    """A line with a `doubt` is commented out.

    It holds in `files`, or with None in the whole paper. If it raises false alarms, it may still
    hold in the files that it is `shown_in`, or once one of its `parts` is forgotten.
    """

    declaration: str
    evidence: Evidence
    doubt: Evidence | None = None
    files: frozenset[Path] | None = None
    shown_in: frozenset[Path] = frozenset()
    parts: tuple[str, ...] = ()
    further: tuple[Evidence, ...] = ()  # Such as for each sign of a preset.
    alternatives: tuple[str, ...] = ()  # Other declarations that fit the paper as well.

    def holds_in(self, path: Path) -> bool:
        return not self.doubt and (self.files is None or path in self.files)


class Claim(NamedTuple):
    """What one place says on a question. With no `declaration`, it only contradicts the others."""

    declaration: str
    evidence: Evidence

    @property
    def path(self) -> Path:
        return self.evidence.place.path


def settled(claims: Iterable[Claim]) -> Iterator[Suggestion]:
    """One line if all claims agree. Otherwise each holds in the files where it has no rival."""
    rivals: dict[str, list[Claim]] = {}
    for claim in claims:
        rivals.setdefault(claim.declaration, []).append(claim)
    for declaration, own in rivals.items():
        if not declaration:
            continue
        against = [it for other, each in rivals.items() if other != declaration for it in each]
        contested = {it.path: it for it in reversed(against)}
        alone = [it for it in own if it.path not in contested]
        files = frozenset(it.path for it in alone)
        if alone:
            yield Suggestion(*alone[0], files=files if against else None, shown_in=files)
        else:
            yield Suggestion(*own[0], doubt=contested[own[0].path].evidence)
