"""What a file's text says about the document that it belongs to."""

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from riccilint.latex.limits import MAX_SEARCHED_FILES, MAX_SEARCHED_FOLDERS
from riccilint.latex.locating import Locator, folders_above
from riccilint.latex.store import Store, absolute

_PAGES = (".md", ".qmd", ".rmd", ".rst")
_HEAD_CHARACTERS = 4_000
_MAGIC_ROOT = re.compile(r"%+[ \t]*![ \t]*TeX[ \t]+root[ \t]*=[ \t]*([^\r\n]*)", re.IGNORECASE)
_AUCTEX_MASTER = re.compile(r'TeX-master:[ \t]*"([^"\r\n]+)"')
_SUBFILES = re.compile(r"\\documentclass\s*\[([^]\r\n]{1,500})\]\s*\{subfiles\}")
_PART = re.compile(r"\\documentclass\s*(?:\[[^]]{0,500}\]\s*)?\{(?:standalone|subfiles)\}")
_CLASS = re.compile(r"\\document(?:class|style)\b")
_BEGINNING = re.compile(r"\\begin\s*\{document\}|\\bye\b")
_INCLUDE = re.compile(
    r"\\(?:input|include|subfile|subfileinclude|includestandalone|InputIfFileExists"
    r"|(?:sub)?(?:import|inputfrom|includefrom)\*?\s*\{([^{}]*)\})(?![A-Za-z])\s*\{?([^{}\s%]*)"
)
_MARKUP_INCLUDE = re.compile(r'include(?:::|\}|(?<=<include)|(?<=< include))[ \t]+"?([^\s">]+)')
_COMMENT_BEFORE = re.compile(r"(?<!\\)%")


class Claims:
    """`parents` are named by the file itself. A file that is `complete` can be compiled."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._beginning = _outside_comments(_BEGINNING, text)
        preamble = text[: self._beginning.start()] if self._beginning else ""
        ends = (text[:_HEAD_CHARACTERS], text[-_HEAD_CHARACTERS:])
        matches = [
            _MAGIC_ROOT.search(ends[0]),
            _outside_comments(_SUBFILES, preamble),
            *map(_AUCTEX_MASTER.search, ends),
        ]
        self.parents = tuple(match[1].strip().strip('"') for match in matches if match)
        self.complete = bool(self._beginning and not _outside_comments(_PART, preamble))

    @cached_property
    def is_document(self) -> bool:
        return bool(self._beginning or _outside_comments(_CLASS, self.text))

    @cached_property
    def has_includes(self) -> bool:
        return _INCLUDE.search(self.text) is not None

    @cached_property
    def included_markup(self) -> frozenset[str]:
        """The names, without folders, of the files that Markdown or reST may bring in."""
        return frozenset(it.rpartition("/")[2] for it in _MARKUP_INCLUDE.findall(self.text))


def named_parent(path: Path, claims: Claims, store: Store) -> Path | None:
    for name in claims.parents:
        # A path written on Windows, or with its ending left out, is still understood.
        name = name.replace("\\", "/")
        for candidate in (name, name + ".tex"):
            parent = absolute(path.parent / candidate)
            if "\0" not in name and store.find(parent) is not None:
                parent = Locator(store, path).as_on_disk(parent)
                if parent != path:
                    return parent
    return None


def tex_files(folder: Path, store: Store) -> list[Path]:
    """The likeliest roots come first."""
    names = [name for name in store.names_in(folder) if name.lower().endswith(".tex")]
    names.sort(key=lambda name: (name != "main.tex", len(name), name))
    return [folder / name for name in names[:MAX_SEARCHED_FILES]]


def pages_near(path: Path, store: Store) -> Iterator[Path]:
    """The Markdown and reST that may include a file: beside it, or one folder up."""
    for folder in folders_above(path, store)[:2]:
        names = sorted(name for name in store.names_in(folder) if name.lower().endswith(_PAGES))
        yield from (folder / name for name in names[:MAX_SEARCHED_FILES])


def searched_folders(path: Path, store: Store) -> Iterator[Path]:
    """Where the parent of a file may be, nearest first."""
    yield from folders_above(path, store)
    # Several documents, each in its folder, may share a file above them.
    names = [name for name in store.subfolders(path.parent) if name[0] != "."]
    yield from (path.parent / name for name in names[:MAX_SEARCHED_FOLDERS])


def mentions(root: Path, text: str, path: Path) -> bool:
    """Whether a root names a file in an include, even one that is commented out for now."""
    return path.stem in text and any(
        absolute(root.parent / (match[1] or "") / match[2]) in (path, path.with_suffix(""))
        for match in _INCLUDE.finditer(text)
    )


def _outside_comments(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    for match in pattern.finditer(text):
        before = text[max(0, match.start() - 500) : match.start()]
        line = before[max(before.rfind("\n"), before.rfind("\r")) + 1 :]
        if not _COMMENT_BEFORE.search(line) and "\\verb" not in line:
            return match
    return None
