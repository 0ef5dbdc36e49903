"""What is asked of a marked formula, and what becomes of each of its steps."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

from riccilint.findings import Fix, Origin
from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Span


class Outcome(Enum):
    VERIFIED = "verified"
    FALSE = "false"
    UNDECIDED = "undecided"


class Source(NamedTuple):
    """The equations of a formula that lie in `rows`. It is called `name` in messages.

    With `defines`, only those are meant that give the symbol of this name and rank a value.
    """

    name: str
    text: str
    macros: Macros
    rows: Span
    defines: tuple[str, int] | None = None


class Citation(NamedTuple):
    """A label that is cited at an offset in the formula, or at -1 for all of it.

    Without `sources`, `fault` says why there are none.
    """

    offset: int
    label: str
    sources: tuple[Source, ...]
    fault: str = ""


class Written(NamedTuple):
    """A formula, or with `statement` one of its equations."""

    text: str
    macros: Macros
    statement: int | None = None


class LineElement(NamedTuple):
    """The formula that gives a metric, in which the mark stands at `offset`.

    `declared` is what declarations say of its symbols, and `beside` the formulas next to it.
    `arguments` and `rates` tell how later formulas write, dot and prime each function.
    """

    own: Written
    offset: int
    coordinates: tuple[str, ...]
    is_scaled: bool
    declared: tuple[Written, ...] = ()
    beside: tuple[Written, ...] = ()
    arguments: tuple[tuple[str, tuple[str, ...]], ...] = ()
    rates: frozenset[tuple[str, str]] = frozenset()


class Background(NamedTuple):
    """The line element in force at a formula, whose declaration has this `number`.

    `rivals` are the unmarked line elements since then, and `definitions` the latest equations for
    the symbols in both. `first_numeral` is what the paper counts coordinates from, if that shows.
    """

    element: LineElement
    number: int
    first_numeral: int | None = None
    rivals: tuple[Written, ...] = ()
    definitions: tuple[Written, ...] = ()


@dataclass(frozen=True)
class Obligation:
    """`text` takes in the displays that carry the formula on. `marks` are as in a snapshot.

    `named` are the definitions that earlier marked steps gave. `nearby` finds the paper's other
    definitions and the equations that are cited just before. One that is not `is_marked` is only
    tried, with all of those.
    """

    text: str
    macros: Macros
    marks: tuple[int, ...]
    citations: tuple[Citation, ...] = ()
    named: tuple[Source, ...] = ()
    follows_fault: bool = False
    is_marked: bool = True
    background: Background | None = None


Nearby = Callable[[], tuple[Source, ...]]


@dataclass(frozen=True)
class Verdict:
    """`span` is the right side of the step. Spans and declarations count as in a finding.

    `premises` are those that the proof needed. `declarations` would decide the step.
    """

    outcome: Outcome
    span: Span
    message: str
    left: Span | None = None
    notes: tuple[str, ...] = ()
    fixes: tuple[Fix, ...] = ()
    premises: tuple[str, ...] = ()
    rests_on: tuple[int, ...] = ()
    origins: tuple[Origin, ...] = ()
    declarations: tuple[str, ...] = ()

    def shifted(self, offset: int) -> "Verdict":
        fixes = (
            replace(fix, edits=tuple(edit.shifted(offset) for edit in fix.edits))
            for fix in self.fixes
        )
        left = self.left and self.left.shifted(offset)
        return replace(self, span=self.span.shifted(offset), left=left, fixes=tuple(fixes))


def undecided(span: Span, reason: str, declarations: tuple[str, ...] = ()) -> Verdict:
    return Verdict(Outcome.UNDECIDED, span, f"not verified: {reason}", declarations=declarations)
