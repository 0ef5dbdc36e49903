"""The settings in `riccilint.toml`."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from riccilint.findings import SEVERITIES, Origin, with_covered
from riccilint.latex.files import FileError
from riccilint.latex.project import Library
from riccilint.latex.store import absolute
from riccilint.latex.tokens import Span
from riccilint.lines import LineIndex

FILE_NAME = "riccilint.toml"
FORMS = ("normal", "canonical", "shortest")
_KEYS = (
    "declare",
    "normalize-on-save",
    "form",
    "select",
    "ignore",
    "include",
    "exclude",
    "thorough",
    "declare-in",
)
_QUOTING_ADVICE = "in TOML, write LaTeX between single quotes, which keep its backslashes"
_TOML_PART = re.compile(
    r"""#[^\n]*|'''(?s:(.*?))'''(?!')|\"{3}((?s:\\.|[^\\])*?)\"{3}(?!")"""
    r"""|'([^'\n]*)'|"((?:\\.|[^"\\\n])*)"|\]"""
)


class ConfigError(Exception):
    """The message is one line, and names the file and the line."""

    def __init__(self, path: Path, reason: str, span: Span | None = None, line: int = 0) -> None:
        super().__init__(f"{path}:{line}: {reason}" if line else f"{path}: {reason}")
        self.path = path
        self.reason = reason
        self.span = span


class LocalDeclarations(NamedTuple):
    """They hold in the files that match `pattern` below `folder`, and in no others."""

    folder: Path
    pattern: str
    origins: tuple[Origin, ...]

    def cover(self, path: Path) -> bool:
        return _matches(path, self.folder, self.pattern)


@dataclass(frozen=True)
class Config:
    """A setting that may be None is None where the file does not set it."""

    path: Path | None = None
    declare: tuple[Origin, ...] = ()
    normalize_on_save: bool | Literal["edited"] | None = None
    form: str | None = None
    select: frozenset[str] | None = None
    ignore: frozenset[str] = frozenset()
    exclude: tuple[str, ...] = ()
    thorough: bool | None = None
    declare_in: tuple[LocalDeclarations, ...] = ()
    include: tuple[str, ...] = ()

    def enables(self, rule: str) -> bool:
        return rule not in self.ignore and (self.select is None or rule in self.select)

    def includes(self, path: Path) -> bool:
        """Whether a folder stands for this file too, besides its .tex files."""
        return self._any_matches(path, self.include)

    def excludes(self, path: Path) -> bool:
        return self._any_matches(path, self.exclude)

    def _any_matches(self, path: Path, patterns: Iterable[str]) -> bool:
        home = self.path
        return home is not None and any(_matches(path, home.parent, it) for it in patterns)


def _matches(path: Path, folder: Path, pattern: str) -> bool:
    """As in `.gitignore`, a pattern without a slash matches a name at any depth."""
    if not absolute(path).is_relative_to(folder):
        return False
    names: Sequence[str] = absolute(path).relative_to(folder).parts
    if "/" in pattern.rstrip("/"):
        names = ["/".join(names[: count + 1]) for count in range(len(names))]
    pattern = pattern.removeprefix("./").strip("/")
    spellings = (pattern, pattern.replace("**/", ""))
    return any(fnmatchcase(name, spelling) for name in names for spelling in spellings)


def config_places(path: Path) -> list[Path]:
    """Where the settings of a file may be, nearest first."""
    return [folder / FILE_NAME for folder in absolute(path).parents]


def find_config(path: Path, library: Library | None = None) -> Config:
    """The nearest settings beside or above a file. Unsaved text in the library counts.

    For a member of an archive, only those within it do.
    """
    library = (library or Library()).around(path)
    for place in config_places(path):
        if library.exists(place):
            try:
                return parse_config(place, library.text(place))
            except FileError as error:
                raise ConfigError(place, error.reason) from None
    return Config()


def unknown_name(kind: str, name: str, known: Collection[str]) -> str:
    """A message for a name that is not known, with the nearest one that is."""
    from difflib import get_close_matches

    near = get_close_matches(name.lower(), known, n=1)
    advice = f"did you mean `{near[0]}`?" if near else f"choose from {', '.join(known)}"
    return f"unknown {kind} `{name}`; {advice}"


@lru_cache(maxsize=64)
def parse_config(path: Path, text: str) -> Config:
    reader = _Reader(path, text)
    for key in reader.values:
        if key not in _KEYS:
            raise reader.error(key, unknown_name("setting", key, _KEYS))
    on_save = reader.values.get("normalize-on-save")
    if on_save not in (None, "edited") and not isinstance(on_save, bool):
        message = '`normalize-on-save` must be true, false or "edited"'
        raise reader.error("normalize-on-save", message)
    thorough = reader.values.get("thorough")
    if thorough is not None and not isinstance(thorough, bool):
        raise reader.error("thorough", "`thorough` must be true or false")
    form = reader.values.get("form")
    if form is not None and form not in FORMS:
        raise reader.error("form", unknown_name("form", str(form), FORMS))
    return Config(
        path=path,
        declare=tuple(reader.declarations("declare", reader.values)),
        declare_in=tuple(reader.local_declarations()),
        normalize_on_save=on_save if on_save is None or isinstance(on_save, bool) else "edited",
        form=None if form is None else str(form),
        select=reader.rules("select") if "select" in reader.values else None,
        ignore=reader.rules("ignore"),
        include=tuple(text for text, _ in reader.strings("include")),
        exclude=tuple(text for text, _ in reader.strings("exclude")),
        thorough=thorough,
    )


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        import tomllib

        self._path = path
        self._text = text
        try:
            self.values: dict[str, object] = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise self._syntax_error(str(error)) from None

    def error(self, key: str, reason: str, span: Span | None = None) -> ConfigError:
        span = span or self._key_span(key)
        line = LineIndex(self._text).position(span.start)[0] + 1
        return ConfigError(self._path, " ".join(reason.splitlines()), span, line)

    def local_declarations(self) -> Iterable[LocalDeclarations]:
        table = self.values.get("declare-in", {})
        if not isinstance(table, dict):
            raise self.error(
                "declare-in", "write `[declare-in]`, then lines like 'a.tex' = ['...']"
            )
        for pattern, lines in table.items():
            if isinstance(lines, dict):
                raise self.error("declare-in", f"put the file name `{pattern}.*` between quotes")
            yield LocalDeclarations(
                self._path.parent, pattern, tuple(self.declarations(pattern, table))
            )

    def declarations(self, key: str, table: dict[str, object]) -> Iterable[Origin]:
        for text, span in self.strings(key, table):
            # Between double quotes, \nabla, \theta, \beta, \rho and \frac lose a letter silently.
            written = self._text[span.start : span.end]
            if written != text and re.search(r"(?<!\\)(?:\\\\)*\\[bfnrt][a-z]", written):
                raise self.error(key, f"a backslash was lost: {_QUOTING_ADVICE}", span)
            yield Origin(text, self._path, span)

    def rules(self, key: str) -> frozenset[str]:
        for name, span in self.strings(key):
            if name not in SEVERITIES:
                raise self.error(key, unknown_name("rule", name, SEVERITIES), span)
        return with_covered(name for name, _ in self.strings(key))

    def strings(self, key: str, table: dict[str, object] | None = None) -> list[tuple[str, Span]]:
        """The strings of a list, and their places, which tomllib does not give."""
        values = (table or self.values).get(key, [])
        if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
            raise self.error(key, f"`{key}` must be a list of strings, as in {key} = ['...']")
        key_span = self._key_span(key)
        spans = []
        for match in _TOML_PART.finditer(self._text, self._text.find("=", key_span.end) + 1):
            if match[0] == "]":
                break
            if match.lastindex:
                spans.append(Span(*match.span(match.lastindex)))
        return list(zip(values, spans + [key_span] * len(values), strict=False))

    def _key_span(self, key: str) -> Span:
        match = re.search(rf"""^[ \t["']*({re.escape(key)})["' \t]*[]=.]""", self._text, re.M)
        return Span(*match.span(1)) if match else Span(0, 0)

    def _syntax_error(self, message: str) -> ConfigError:
        reason, _, place = message.partition(" (at ")
        reason = f"not valid TOML: {reason[:1].lower()}{reason[1:]}"
        lines = LineIndex(self._text)
        match = re.match(r"line (\d+), column (\d+)", place)
        start = lines.offset(int(match[1]) - 1, int(match[2]) - 1) if match else len(self._text)
        if "\\" in lines.line(lines.position(start)[0]):
            reason += f"; {_QUOTING_ADVICE}"
        return self.error("", reason, Span(start, min(start + 1, len(self._text))))
