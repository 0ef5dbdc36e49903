"""Which folders get a `riccilint.toml`, and which papers each of them serves."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from riccilint.config import FILE_NAME
from riccilint.latex.project import Library
from riccilint.latex.roots import Claims


@dataclass(frozen=True)
class Home:
    """Each of the `papers` is a list of files in reading order, all at or below the `folder`."""

    folder: Path
    papers: list[list[Path]]

    @property
    def settings(self) -> Path:
        return self.folder / FILE_NAME

    @property
    def files(self) -> list[Path]:
        return [path for paper in self.papers for path in paper]


def home_of(path: Path, library: Library) -> Home:
    """The settings would hold for the other papers in its folder too, so they are read as well."""
    root = library.read(path).root
    beside = (it for it in sorted(root.parent.glob("*.tex")) if not it.name.startswith("."))
    files = [root, path, *(it for it in beside if _is_complete(it, library))]
    homes = homes_of(files, root.parent, library)
    return next((it for it in homes if root in it.files), homes[0])


def homes_of(files: Iterable[Path], top: Path, library: Library) -> list[Home]:
    """A paper's home is the folder of its root. Loose files belong to the nearest, or to `top`."""
    papers: dict[Path, dict[Path, None]] = {}
    for path in files:
        project = library.read(path)
        own = (it for it in project.texts if it == path or it.suffix not in (".sty", ".cls"))
        papers.setdefault(project.root, {}).update(dict.fromkeys(own))
    complete = [root for root in papers if _is_complete(root, library)]
    homes: dict[Path, list[list[Path]]] = {}
    for root in sorted(complete, key=lambda it: len(it.parts)):
        # Settings in a folder of chapters would take the place of their paper's.
        folder = next(
            (
                home
                for home, others in homes.items()
                if root.is_relative_to(home)
                and any(it.is_relative_to(root.parent) for each in others for it in each)
            ),
            root.parent,
        )
        homes.setdefault(folder, []).append(list(papers[root]))
    for root in (it for it in papers if it not in complete):
        folder = next((it for it in root.parents if it in homes), top)
        homes.setdefault(folder, [[]])[0].extend(papers[root])
    return [Home(folder, _apart(folder, each)) for folder, each in sorted(homes.items())]


def _apart(folder: Path, papers: list[list[Path]]) -> list[list[Path]]:
    """A file that several papers include counts for the first."""
    owners: dict[Path, int] = {}
    for number, paper in enumerate(papers):
        for path in paper:
            if path.is_relative_to(folder):
                owners.setdefault(path, number)
    return [[it for it in owners if owners[it] == number] for number in range(len(papers))]


def _is_complete(path: Path, library: Library) -> bool:
    return Claims(library.find(path) or "").complete
