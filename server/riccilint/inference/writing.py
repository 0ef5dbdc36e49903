"""Writes suggestions as the text of a `riccilint.toml`. Nothing from a paper can end a string."""

import glob
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from riccilint.inference.suggestions import Evidence, Suggestion
from riccilint.lines import LineIndex
from riccilint.rules import undeclared_symmetry

_HEAD = """\
# Written by `riccilint init`. Beside each line stands the place in the paper that shows it.
# riccilint takes these lines for true, so correct or delete any that is not.
# A line that is commented out is uncertain: remove its first # if it is true.
"""
_NO_HINTS = f"""
# What these hints suggest is commented out here.
ignore = ['{undeclared_symmetry.RULE}']
"""
_LOCAL_HEAD = """
# These hold in some files only.
[declare-in]
"""
_ODD_IN_A_NAME = re.compile(r"""["\\]""")


class Writer:
    """`governed` are the files below `folder` that have formulas with indices."""

    def __init__(self, folder: Path, texts: Mapping[Path, str], governed: Sequence[Path]) -> None:
        self._folder = folder
        self._lines = {path: LineIndex(text) for path, text in texts.items()}
        self._governed = governed

    def text_of(self, suggestions: Sequence[Suggestion], has_hints: bool = False) -> str:
        common = [it for it in suggestions if it.files is None and not it.doubt]
        local: dict[str, list[Suggestion]] = {}
        groups: dict[Path, list[Suggestion]] = {}
        for path in self._governed:
            groups[path] = [it for it in suggestions if it.files and it.holds_in(path)]
        for path in (it for it in self._governed if groups[it]):
            local[self._pattern(path, groups)] = groups[path]
        doubtful = [it for it in suggestions if it.doubt]
        text = _HEAD + "\n" + self._list("declare", [*common, *doubtful])
        text += _NO_HINTS * has_hints + _LOCAL_HEAD * bool(local)
        return text + "".join(self._list(_quoted(key), lines) for key, lines in local.items())

    def _pattern(self, path: Path, groups: Mapping[Path, list[Suggestion]]) -> str:
        """The widest folder whose files all get the same lines, or else the file."""
        name = path.relative_to(self._folder)
        for folder in reversed(name.parents[:-1]):
            within = [it for it in groups if it.is_relative_to(self._folder / folder)]
            if len(within) > 1 and all(groups[it] == groups[path] for it in within):
                name = folder
                break
        spelled = _ODD_IN_A_NAME.sub("?", _plain(glob.escape(name.as_posix())))
        return spelled if "/" in spelled else f"./{spelled}"

    def _list(self, key: str, suggestions: Sequence[Suggestion]) -> str:
        lines = "".join(f"  {line}\n" for it in suggestions for line in self._entry(it))
        return f"{key} = [\n{lines}]\n"

    def _entry(self, suggestion: Suggestion) -> Iterator[str]:
        line = f"{_quoted(suggestion.declaration)},  # {self._cited(suggestion.evidence)}"
        yield f"# {line}" if suggestion.doubt else line
        yield from (f"    # {self._cited(it)}" for it in suggestion.further)
        if suggestion.doubt:
            is_same = suggestion.doubt.place == suggestion.evidence.place
            words = _plain(suggestion.doubt.words) if is_same else self._cited(suggestion.doubt)
            yield f"    # but {words}"

    def _cited(self, evidence: Evidence) -> str:
        path, offset = evidence.place
        line = self._lines[path].position(offset)[0] + 1
        return _plain(f"{path.relative_to(self._folder).as_posix()}:{line}: {evidence.words}")


def _plain(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def _quoted(text: str) -> str:
    """Between single quotes, which keep backslashes, unless it has a prime."""
    if "'" not in text:
        return f"'{text}'"
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
