"""The words that may come next in a declaration."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from riccilint.declarations import keywords
from riccilint.declarations.presets import PRESETS, SIGN_CONVENTIONS
from riccilint.findings import SEVERITIES
from riccilint.latex.tokens import Span

_GROUP = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*"
_IN_COMMENT = re.compile(r"(?:[^%\\]|\\.)*%+[ \t]*tensor:(?P<typed>(?:[^%\\]|\\.)*)")
_IN_DECLARATION = re.compile(rf"\\TensorDeclaration\s*\{{(?P<typed>{_GROUP})$")
_IN_PROPERTIES = re.compile(
    rf"\\DeclareTensor\s*\{{(?P<head>{_GROUP})\}}\s*\{{(?P<typed>[^{{}}]*)$"
)
_WORD_AT_END = re.compile(r"(?:^|(?<=[\s,:]))(?:[A-Za-z][A-Za-z-]*)?$")
_REST_OF_WORD = re.compile(r"[A-Za-z-]*")
_LONGEST_LINE = 2_000
_LINE_ELEMENT = {
    "line": {"element": keywords.COMMANDS["line element"]},
    "line element": {"off": "No metric is in force from here on"},
}


class Completion(NamedTuple):
    word: str
    description: str
    span: Span


def completions_at(text: str, offset: int) -> list[Completion]:
    typed = declaration_before(text, offset)
    word = None if typed is None else _WORD_AT_END.search(typed)
    if typed is None or word is None:
        return []
    rest = _REST_OF_WORD.match(text, offset)
    span = Span(offset - len(word[0]), rest.end() if rest else offset)
    choices = _choices_after(typed[: word.start()].strip())
    return [Completion(choice, description, span) for choice, description in choices.items()]


def declaration_before(text: str, offset: int) -> str | None:
    """What is typed so far of the declaration that holds the offset."""
    line = re.split(r"[\r\n]", text[max(offset - _LONGEST_LINE, 0) : offset])[-1]
    if match := _IN_COMMENT.fullmatch(line) or _IN_DECLARATION.search(line):
        return match["typed"]
    if match := _IN_PROPERTIES.search(line):
        return f"{match['head']} {match['typed']}"
    return None


def _choices_after(typed: str) -> Mapping[str, str]:
    words = re.split(r"[\s,:]+", typed)
    if not typed:
        return keywords.COMMANDS | keywords.DIRECTIVES
    if words[0] == "ignore":
        rules = {rule: f"Silences this {level.value}" for rule, level in SEVERITIES.items()}
        return {} if "--" in words else _without(rules, words)
    if words == ["verify"]:
        return {"using": "The labels of the equations that it follows from come next"}
    if len(words) == 1 and words[0] in keywords.SWITCHES:
        return keywords.SWITCHES[words[0]]
    if words[0] == "line":
        return _LINE_ELEMENT.get(typed, {})
    if words == ["preset"]:
        return PRESETS
    if words[:2] == ["preset", "gr"] and ":" in typed:
        signs = dict.fromkeys(SIGN_CONVENTIONS, "The sign in this tensor's definition, + or -")
        return _without(signs, words)
    if words[0] == "indices" and ":" in typed:
        return _without(keywords.FAMILY_PROPERTIES, words)
    is_in_brackets = sum(map(typed.count, "{([")) > sum(map(typed.count, "})]"))
    if words[0] in keywords.KEYWORDS or "=" in typed or is_in_brackets:
        return {}
    has_indices = "_" in typed or "^" in typed
    return _without(keywords.PROPERTIES | ({} if has_indices else keywords.OPERATOR_KINDS), words)


def _without(choices: Mapping[str, str], used: list[str]) -> Mapping[str, str]:
    return {word: description for word, description in choices.items() if word not in used}
