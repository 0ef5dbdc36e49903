"""The files that belong with the open ones, and what their diagnostics depend on.

All of this runs on the worker thread.
"""

import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from riccilint.config import config_places
from riccilint.latex.files import FileError
from riccilint.latex.formats import Format
from riccilint.latex.project import Formula, Library, Project
from riccilint.latex.roots import Claims
from riccilint.lsp.buffers import Buffer
from riccilint.lsp.settings import Settings


class Member(NamedTuple):
    """While a member stays equal, and its project is that of `root`, so do its diagnostics."""

    path: Path
    root: Path
    text: str
    surroundings: int


@dataclass
class Members:
    """`unopened` is by real path, in reading order. A change to a `watched` path may alter it."""

    unopened: dict[str, Member] = field(default_factory=dict)
    watched: set[Path] = field(default_factory=set)


def members_of(library: Library, buffers: Collection[Buffer], settings: Settings) -> Members:
    members = Members()
    projects: dict[Path, Project] = {}
    for path in _starting_points(library, buffers):
        members.watched.update(config_places(path), _possible_parents(library, path))
        with suppress(FileError):
            project = library.read(path)
            members.watched |= project.paths
            # A chapter that is commented out for now is read with the preamble alone.
            if project.root not in projects:
                projects[project.root] = library.read(project.root)
    for project in projects.values():
        _add_project(members, library, project, settings)
    for buffer in buffers:
        if buffer.is_latex:
            members.unopened.pop(os.path.realpath(buffer.path), None)
        elif buffer.format is not Format.NOTEBOOK:
            member = Member(buffer.path, buffer.path, buffer.text.string, 0)
            members.unopened[os.path.realpath(buffer.path)] = member
    members.watched -= {buffer.path for buffer in buffers}
    return members


def _starting_points(library: Library, buffers: Collection[Buffer]) -> Iterator[Path]:
    """An open riccilint.toml stands for the documents beside it."""
    for buffer in buffers:
        if buffer.is_latex:
            yield buffer.path
        elif buffer.format is not Format.NOTEBOOK:
            beside = _tex_files(buffer.path.parent)
            yield from (path for path in beside if Claims(library.find(path) or "").complete)


def _possible_parents(library: Library, path: Path) -> Iterator[Path]:
    """A file that nothing includes yet joins a project as soon as something does."""
    if library.format_of(path) is not Format.LATEX:
        return
    with suppress(FileError):
        if library.read(path).root == path and not Claims(library.text(path)).complete:
            for folder in library.searched_folders(path) if os.path.isfile(path) else ():
                yield folder
                yield from _tex_files(folder)


def _add_project(members: Members, library: Library, project: Project, settings: Settings) -> None:
    places = {place for path in project.texts for place in config_places(path)}
    members.watched |= project.paths | places
    configs = frozenset((place, library.find(place)) for place in places)
    surroundings = hash((settings, configs, *_mathematics_of(project)))
    for path in project.texts:
        member = Member(path, project.root, library.find(path) or "", surroundings)
        members.unopened.setdefault(os.path.realpath(path), member)


def _mathematics_of(project: Project) -> Iterator[object]:
    """All that one file can mean to another. Typing prose then costs the others nothing."""
    yield from project.texts
    yield from ((each.path, each.message) for each in (*project.problems, *project.missing))
    for item in project.items:
        if isinstance(item, Formula):
            yield item.text, item.macros, item.environment
        else:
            yield item, project.texts[item.path].count("\n", 0, item.span.start)


def _tex_files(folder: Path) -> list[Path]:
    with suppress(OSError, ValueError):
        return [folder / name for name in sorted(os.listdir(folder)) if name.endswith(".tex")]
    return []
