"""What rules report, and the edits that they offer."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from riccilint.latex.tokens import Span


class Severity(Enum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"
    HINT = "hint"


SEVERITIES = {
    "dependent-terms": Severity.WARNING,
    "vanishing-term": Severity.WARNING,
    "free-index-mismatch": Severity.WARNING,
    "repeated-index": Severity.WARNING,
    "index-height": Severity.WARNING,
    "malformed-script": Severity.WARNING,
    "near-identity": Severity.WARNING,
    "standard-formula": Severity.WARNING,
    "wrong-component": Severity.WARNING,
    "false-identity": Severity.ERROR,
    "bad-declaration": Severity.ERROR,
    "undeclared-symmetry": Severity.HINT,
    "too-large": Severity.INFO,
    "missing-include": Severity.INFO,
    "not-verified": Severity.INFO,
}


def with_covered(rules: Iterable[str]) -> frozenset[str]:
    """In a choice of rules, `too-large` stands for `not-verified` too."""
    chosen = frozenset(rules)
    return chosen | {"not-verified"} if "too-large" in chosen else chosen


class Edit(NamedTuple):
    span: Span
    text: str

    def shifted(self, offset: int) -> "Edit":
        return Edit(self.span.shifted(offset), self.text)


@dataclass(frozen=True)
class Fix:
    """Edits to one file, in order and disjoint. Only a `safe` fix is applied unattended."""

    title: str
    edits: tuple[Edit, ...]
    safe: bool = False
    # Of a sum by a relation, which `fix --unsafe-fixes` makes in any case.
    is_rewrite: bool = False


class Label(NamedTuple):
    """Another place in the same formula that a finding speaks of."""

    span: Span
    text: str


class Origin(NamedTuple):
    """A declaration and its place. One from the command line has no `path`."""

    text: str
    path: Path | None
    span: Span


@dataclass(frozen=True)
class Finding:
    """A rule gives spans within its formula; a report holds them shifted to the file.

    Likewise a rule names declarations by number in `rests_on`, and a report adds their `origins`.
    One that `is_tentative` is only possibly a slip: it is a hint, and shown only on request.
    Each of its `declarations` says that the formula is meant as written; a report offers them.
    """

    rule: str
    span: Span
    message: str
    labels: tuple[Label, ...] = ()
    origins: tuple[Origin, ...] = ()
    notes: tuple[str, ...] = ()
    fixes: tuple[Fix, ...] = ()
    rests_on: tuple[int, ...] = ()
    is_tentative: bool = False
    declarations: tuple[str, ...] = ()

    @property
    def severity(self) -> Severity:
        return Severity.HINT if self.is_tentative else SEVERITIES[self.rule]

    def shifted(self, offset: int) -> "Finding":
        """Its fixes are left to the caller, who knows what stands around the formula."""
        return replace(
            self,
            span=self.span.shifted(offset),
            labels=tuple(Label(label.span.shifted(offset), label.text) for label in self.labels),
        )


def in_series(words: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    pieces = []
    position = 0
    for span, replacement in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[position : span.start], replacement]
        position = span.end
    return "".join(pieces) + text[position:]


def left_to_author(reason: str) -> str:
    return f"not rewritten unattended: {reason}"
