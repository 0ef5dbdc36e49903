"""What the analysis remembers and hands out."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from riccilint.findings import Edit, Finding, Origin
from riccilint.latex.project import Formula
from riccilint.latex.tokens import Span
from riccilint.rules.undeclared_symmetry import Candidate
from riccilint.semantics.symbol_table import Lookups
from riccilint.snapshot import Snapshot

if TYPE_CHECKING:
    from riccilint.fixes.proposals import Proposal

Cancelled = Callable[[], bool] | None


class Placed(NamedTuple):
    formula: Formula
    snapshot: Snapshot


@dataclass(slots=True)
class Checked:
    """`edits` remembers the unattended rewrite in each form, with or without unsafe edits.

    `related` explains the proposals, once someone wants more than the edits.
    `has_index_error` stops all unattended rewrites; a slip in a textbook formula counts as one.
    """

    findings: tuple[Finding, ...]
    lookups: Lookups | None = None
    candidates: tuple[Candidate, ...] = ()
    proposals: "tuple[Proposal, ...]" = ()
    has_index_error: bool = False
    related: tuple[Finding, ...] | None = None
    edits: dict[tuple[str, bool], list[Edit]] = field(default_factory=dict)


@dataclass(frozen=True)
class Description:
    """A sum, or with `is_identity` the equation that it is a side of.

    `free` holds each free index as spelled, with whether it is up. `normal_form` is empty if the
    sum is in normal form already, or if `unchecked` says why its terms were not compared.
    """

    span: Span
    free: tuple[tuple[str, bool], ...] | None = None
    terms: int = 0
    normal_form: str = ""
    unchecked: str = ""
    is_identity: bool = False
    dimensional: bool = False
    rests_on: tuple[int, ...] = ()
    origins: tuple[Origin, ...] = ()


@dataclass(frozen=True)
class Statistics:
    """Of the formulas `read`, each is `without_indices`, `checked`, or `skipped` for a reason.

    `skipped_at` has the place and the reason of each. `has_declarations` is said of the project.
    """

    read: int
    without_indices: int
    checked: int
    skipped: Counter[str]
    missing_files: int
    skipped_at: tuple[tuple[Span, str], ...] = ()
    has_declarations: bool = False
