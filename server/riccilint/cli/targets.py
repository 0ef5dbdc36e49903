"""From the paths on a command line to the files that they stand for."""

import os
import re
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from riccilint.cli.terminal import complain, describe_failure, display_path, tell
from riccilint.config import Config, ConfigError, find_config
from riccilint.latex.files import FileError, Source, cause_of, is_archive, source_from_bytes
from riccilint.latex.formats import Format, format_named
from riccilint.latex.limits import MAX_FILE_BYTES
from riccilint.latex.project import Library
from riccilint.latex.roots import Claims
from riccilint.latex.store import absolute

STANDARD_INPUT = "-"
_MOST_MEMBERS_NAMED = 5
_FORMATS = "LaTeX, Markdown, notebooks, reST, and the comments of C, C++, Fortran and Python"
_STARTS_AS_LATEX = re.compile(r"\s*(?:%(?![!%]?P[DS])|\\(?!lyx)[A-Za-z[(]|\$\$)")


class Target(NamedTuple):
    """`name` is for messages. `folder` is the one that was named, if the file was found in one.

    An `archive` is such a folder. Any library can read its members by their paths.
    """

    path: Path
    name: str
    folder: Path | None = None
    piped: Source | None = None
    archive: str | None = None


class Failures:
    """Reports each failure once, in one line, and lets the other files go on."""

    def __init__(self) -> None:
        self.messages: set[str] = set()

    def add(self, message: str) -> None:
        if message not in self.messages:
            complain(message)
        self.messages.add(message)

    @contextmanager
    def of(self, name: str) -> Iterator[None]:
        try:
            yield
        except FileError as error:
            self.add(f"{name}: {error.reason}")
        except ConfigError as error:
            self.add(str(error).replace(str(error.path), display_path(error.path), 1))
        except BrokenPipeError:
            raise
        except Exception as error:
            self.add(f"{name}: {describe_failure(error)}")


def find_targets(options: Namespace, library: Library, failures: Failures) -> list[Target]:
    """Each file once, however many names lead to it."""
    library.settle()
    targets: dict[str, Target] = {}
    for name in dict.fromkeys(options.paths or [os.curdir]):
        with failures.of(name):
            for target in _targets_of(name, options, library, failures):
                targets.setdefault(os.path.realpath(target.path), target)
    return list(targets.values())


def documents_of(
    targets: Sequence[Target], library: Library, failures: Failures, with_includes: bool
) -> Iterator[Target]:
    """Each file, and after a root those that it includes."""
    pending = deque(targets)
    known = {os.path.realpath(target.path) for target in pending}
    while pending:
        yield (target := pending.popleft())
        with failures.of(target.name):
            included = (
                included_targets(target, library) if with_includes and not target.piped else []
            )
            for each in reversed(included):
                if (real := os.path.realpath(each.path)) not in known:
                    known.add(real)
                    pending.appendleft(each)


def included_targets(target: Target, library: Library) -> list[Target]:
    """The files with content that a root includes; within its folder, if one was named."""
    project = library.read(target.path)
    if project.root != target.path or len(project.texts) == 1:
        return []
    holding = {item.path for item in (*project.items, *project.problems)} - {target.path}
    return [
        target._replace(path=path, name=_name_beside(target, path))
        for path in project.texts
        if path in holding
        and (target.folder is None or path.is_relative_to(target.folder))
        and not _is_excluded(path, library)
    ]


def read_standard_input(path: Path) -> Source:
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
    return source_from_bytes(path, data)


def _name_beside(target: Target, path: Path) -> str:
    """Spelled as the target is: relative or absolute."""
    if os.path.isabs(target.name) or path.anchor != target.path.anchor:
        return str(path)
    return os.path.relpath(path)


def _targets_of(
    name: str, options: Namespace, library: Library, failures: Failures
) -> Iterator[Target]:
    if name == STANDARD_INPUT:
        path = absolute(Path(options.stdin_filename or "standard input"))
        source = read_standard_input(path)
        library.set_text(path, source.text)
        yield Target(path, options.stdin_filename or name, piped=source)
    elif os.path.isdir(name):
        found = list(_walk(name, library, failures))
        if not found and not failures.messages:
            tell(f"riccilint: {name}: no .tex files here{_advice(name, library)}")
        yield from found
    elif options.force_exclude and _is_excluded(Path(name), library):
        return
    elif is_archive(Path(name)):
        yield from _members(name, library, failures)
    elif _is_read(Path(name), library):
        yield Target(absolute(Path(name)), name)
    else:
        failures.add(f"{name}: {Path(name).suffix} files are not read; riccilint reads {_FORMATS}")


def _is_read(path: Path, library: Library) -> bool:
    """LaTeX may have any name, so a suffix of another kind is judged by the text."""
    if format_named(path) or not re.fullmatch(r"\.[A-Za-z]\w*", path.suffix):
        return True
    if not library.exists(path):
        return True  # The attempt to read it gives the cause.
    text = library.find(path) or ""
    return ".tex" in path.suffixes or _STARTS_AS_LATEX.match(text) is not None


def _members(archive: str, library: Library, failures: Failures) -> list[Target]:
    found = list(_walk(archive, library, failures))
    left_out = library.left_out_of(Path(archive))
    for name in list(left_out)[:_MOST_MEMBERS_NAMED]:
        complain(f"{archive}: `{name}` is left out: {left_out[name]}")
    if (more := len(left_out) - _MOST_MEMBERS_NAMED) > 0:
        complain(f"{archive}: and so {'is' if more == 1 else 'are'} {more:,} more")
    # Old papers on arXiv have any suffix, or none.
    found = found or [
        target
        for target in _files_below(archive, library, failures)
        if Claims(library.find(target.path) or "").complete
        and not _is_excluded(target.path, library)
    ]
    if not found and not failures.messages:
        failures.add(f"{archive}: the archive has no .tex files{_advice(archive, library)}")
    return [target._replace(archive=archive) for target in found]


def _walk(top: str, library: Library, failures: Failures) -> Iterator[Target]:
    configs: dict[Path, Config] = {}
    for target in _files_below(top, library, failures):
        path = target.path
        is_tex = path.suffix.lower() == ".tex"
        if not (is_tex or format_named(path)):
            continue
        with failures.of(target.name):
            if path.parent not in configs:
                configs[path.parent] = find_config(path, library)
            config = configs[path.parent]
            if (is_tex or config.includes(path)) and not config.excludes(path):
                yield target


def _advice(top: str, library: Library) -> str:
    for _, _, names in library.walk(Path(top)):
        for path in map(Path, sorted(names)):
            if format_named(path) not in (None, Format.LATEX):
                return f"; for others, write include = ['*{path.suffix}'] in riccilint.toml"
    return ""


def _files_below(top: str, library: Library, failures: Failures) -> Iterator[Target]:
    def fail(error: OSError) -> None:
        failures.add(f"{spelled(Path(error.filename))}: cannot be read: {cause_of(error)}")

    def spelled(path: Path) -> Path:
        return top / path.relative_to(start)

    start = absolute(Path(top))
    for folder, subfolders, names in library.walk(start, fail):
        subfolders[:] = sorted(filter(_is_visible, subfolders))
        shown = spelled(folder)
        for name in sorted(filter(_is_visible, names)):
            yield Target(folder / name, str(shown / name), start)


def _is_visible(name: str) -> bool:
    return not name.startswith(".") and name != "node_modules"


def _is_excluded(path: Path, library: Library) -> bool:
    return find_config(path, library).excludes(path)
