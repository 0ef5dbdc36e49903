r"""Points out a symmetry that the document states, or a familiar tensor, that is not declared.

Nothing is assumed from a letter, so dependent terms can only be found among declared tensors.
This hint shows where one line would switch those checks on.

A paper with no declarations and no `riccilint.toml` gets one hint, and its action in an editor
does what [`riccilint init`](../init.md) does. In any other paper the hint comes once for each
tensor, and its action writes the declaration above the first use.

## Example

```latex
\[ B_{\mu\nu} = -B_{\nu\mu} \]
```

Instead:

```latex
% tensor: B_{\mu\nu} antisymmetric
\[ B_{\mu\nu} = -B_{\nu\mu} \]
```
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from riccilint.declarations.scope import Scope
from riccilint.findings import Finding
from riccilint.fixes.comments import declaring_fix
from riccilint.latex.syntax.alphabets import alphabet_of, range_of
from riccilint.latex.tokens import Span
from riccilint.semantics.contractions import structure_of
from riccilint.semantics.customs import FAMILIAR
from riccilint.semantics.stated_symmetries import spelled_tensor, stated_symmetries
from riccilint.semantics.typed import Symbol, Tree
from riccilint.snapshot import Snapshot

RULE = "undeclared-symmetry"


@dataclass(frozen=True)
class Candidate:
    """`guess` is what a familiar tensor looks like. It is empty if the symmetry is stated."""

    tensor: tuple[str, int]
    span: Span
    declarations: tuple[str, ...]
    guess: str = ""


def candidates(snapshot: Snapshot) -> tuple[Candidate, ...]:
    """What one formula suggests, with spans within it."""
    if not _suggested(snapshot.reading.draft, snapshot.scope):
        return ()
    return _suggested(snapshot.tree, snapshot.scope)


def _suggested(tree: Tree, scope: Scope) -> tuple[Candidate, ...]:
    structure = structure_of(tree)
    if not structure.matrices:
        return ()
    stated: dict[tuple[str, int], tuple[Span, dict[tuple[int, ...], str]]] = {}
    for statement in tree.statements:
        for symmetry in stated_symmetries(statement):
            _, known = stated.setdefault(_key(symmetry.symbol), (statement.span, {}))
            known.setdefault(symmetry.order, symmetry.declaration)
    found = [Candidate(key, span, tuple(known.values())) for key, (span, known) in stated.items()]
    familiar = {}
    for symbol in reversed(structure.matrices):
        if _key(symbol) in FAMILIAR and (candidate := familiar_candidate(symbol)):
            familiar[candidate.tensor] = candidate
    found += familiar.values()
    return tuple(each for each in found if scope.tensor(*each.tensor) is None)


def _key(symbol: Symbol) -> tuple[str, int]:
    return symbol.name, len(symbol.indices)


def familiar_candidate(symbol: Symbol) -> Candidate | None:
    guess, declaration, ranges = FAMILIAR[_key(symbol)]
    names = {index.name for index in symbol.indices if not index.fixed and not index.brackets}
    if "o" in names or len(names) < len(symbol.indices) or len(set(map(alphabet_of, names))) > 1:
        return None
    if not symbol.slots_clear or not all(range_of(name) in ranges for name in names):
        return None
    return Candidate(_key(symbol), symbol.span, (f"{spelled_tensor(symbol)} {declaration}",), guess)


def invitation(hints: Sequence[Finding]) -> Finding:
    """One hint in place of all, for a paper that declares nothing yet."""
    first, *others = sorted(hints, key=lambda hint: hint.span)
    more = f" and {len(others)} more" * bool(others)
    advice = f"`riccilint init` declares what the paper shows of this tensor{more}"
    return replace(first, message=f"{first.message.partition(';')[0]}; {advice}")


def report(text: str, found: Iterable[tuple[Span, int, Candidate]], final: Scope) -> list[Finding]:
    """One finding for each tensor, with spans in the file whose text is `text`.

    `found` holds, in reading order, each candidate after the span of its formula with delimiters
    and the offset of that formula's text. `final` is the scope at the end of the project.
    """
    uses: dict[tuple[str, int], list[tuple[Span, int, Candidate]]] = {}
    for use in found:
        uses.setdefault(use[2].tensor, []).append(use)
    return [_finding(text, each) for tensor, each in uses.items() if final.tensor(*tensor) is None]


def _finding(text: str, uses: list[tuple[Span, int, Candidate]]) -> Finding:
    # What the author states outranks a guess from the letter.
    stated = [use for use in uses if not use[2].guess][:1]
    guessed = [use for use in uses if use[2].guess][:1]
    _, offset, candidate = (stated + guessed)[0]
    name = candidate.tensor[0]
    if candidate.guess:
        message = f"`{name}` looks like {candidate.guess}; once declared, its terms can be compared"
    else:
        message = f"this states a symmetry of `{name}`; once declared, its terms can be compared"
    fixes = tuple(
        declaring_fix(text, uses[0][0].start, each.declarations) for _, _, each in stated + guessed
    )
    notes = tuple(f"% tensor: {declaration}" for declaration in candidate.declarations)
    unique = tuple({fix.title: fix for fix in fixes}.values())
    return Finding(RULE, candidate.span.shifted(offset), message, notes=notes, fixes=unique)
