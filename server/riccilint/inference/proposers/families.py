"""Index families: letters whose range is stated, and alphabets whose heights mean nothing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from riccilint.inference.paper import Paper
from riccilint.inference.ranges import stated_ranges
from riccilint.inference.scopes import scope_after
from riccilint.inference.suggestions import Claim, Evidence, Suggestion, settled
from riccilint.latex.syntax.alphabets import alphabet_of, range_of
from riccilint.semantics.balance import is_staggered
from riccilint.semantics.contractions import structure_of
from riccilint.semantics.customs import COORDINATES
from riccilint.semantics.roles.script import Role

_FEWEST_PAIRS = 8
_LEVEL_PAIRS_PER_OTHER = 20
_INDEX_USES_PER_OTHER = 10
_RARE = 5  # A stretch of the alphabet with so many times fewer sums is of another kind.
_SLICE = "3"


@dataclass
class _Alphabet:
    """`level` are its sums by the convention at one height, and `others` counts the rest."""

    level: list[Evidence] = field(default_factory=list)
    others: int = 0
    stretches: Counter[str] = field(default_factory=Counter)

    @property
    def is_cartesian(self) -> bool:
        return len(self.level) >= max(_FEWEST_PAIRS, _LEVEL_PAIRS_PER_OTHER * self.others)


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    scopes = [scope_after(earlier), *paper.scopes]
    taken = {it for scope in scopes for it in scope.notation.indices | scope.notation.components}
    alphabets, indices = _alphabets(paper), _index_letters(paper)
    for name, alphabet in alphabets.items():
        letters = [it for it in indices if alphabet_of(it) == name]
        most = max(alphabet.stretches.values())
        stretches = {
            it
            for it, count in alphabet.stretches.items()
            if _RARE * count > most or count >= _FEWEST_PAIRS
        }
        letters = [it for it in letters if range_of(it) in stretches]
        if len(letters) < 2 or not taken.isdisjoint(letters):
            continue
        if alphabet.is_cartesian:
            words = f"{len(alphabet.level)} sums have both letters at one height, as this one"
            declaration = f"indices {' '.join(letters)}: cartesian"
            yield Suggestion(declaration, alphabet.level[0]._replace(words=words))
        elif name != "greek" and "greek" in alphabets and scopes[0].tensors:
            for stretch in sorted(stretches):
                yield from _with_range(paper, [it for it in letters if range_of(it) == stretch])


def _with_range(paper: Paper, letters: list[str]) -> Iterator[Suggestion]:
    """The letters run over something else in the next chapter more often than not."""
    claims = [
        Claim(f"indices {' '.join(letters)}: dimension {it.size}", it.evidence)
        for it in stated_ranges(paper)
        if len(it.letters) > 1 and set(it.letters) <= set(letters)
    ]
    for suggestion in settled(claims):
        if suggestion.doubt or suggestion.declaration.split()[-1] == _SLICE:
            yield replace(suggestion, files=suggestion.shown_in)
        else:
            doubt = suggestion.evidence._replace(words="it may be meant of some of them only")
            yield replace(suggestion, doubt=doubt)


def _index_letters(paper: Paper) -> list[str]:
    """Those that stand beside others on a tensor, and are hardly ever anything but an index."""
    in_company, others = Counter[str](), Counter[str]()
    for reading in paper.readings:
        for slot, (role, _) in reading.snapshot.reading.roles.items():
            if slot.is_tensorial or slot.is_apart:
                (in_company if role is Role.INDEX else others)[slot.letter] += 1
    return sorted(
        letter
        for letter, count in in_company.items()
        if count > _INDEX_USES_PER_OTHER * others[letter] and "_" not in letter
        if letter not in COORDINATES
    )


def _alphabets(paper: Paper) -> dict[str, _Alphabet]:
    found: dict[str, _Alphabet] = {}
    for reading in paper.readings:
        terms = (it for total in structure_of(reading.tree).sums for it in total.terms)
        for term, letter, uses in ((each, *it) for each in terms for it in each.uses.items()):
            is_pair = len(uses) == 2 and uses[0].holder is not uses[1].holder
            if not is_pair or not all(use.slot.is_tensorial for use in uses):
                continue
            alphabet = found.setdefault(alphabet_of(letter), _Alphabet())
            alphabet.stretches[range_of(letter)] += 1
            if is_staggered(*uses) or letter in term.bound:
                alphabet.others += 1
            else:
                alphabet.level.append(reading.evidence(uses[0].index.span.start, ""))
    return found
