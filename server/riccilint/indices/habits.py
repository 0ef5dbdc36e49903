"""What a document's own formulas show about how its author uses indices."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from riccilint.indices.balance import Balance, suspects_of
from riccilint.indices.families import alphabet_of, range_of
from riccilint.indices.structure import Use
from riccilint.latex.syntax import Tree

# What was seen, and of which letter, range of letters or slot. Each counts once a formula.
Observation = tuple[str, str]
Evidence = tuple[Observation, ...]

# A document with fewer indexed formulas than this shows too little to tell by what it lacks.
FEW_FORMULAS = 12

_FORMULA = ("formula", "")


@dataclass(frozen=True)
class Habits:
    """Only verdicts, never counts, so that most edits leave it equal."""

    is_short: bool = True
    uses_greek: bool = False
    summed: frozenset[str] = frozenset()  # Letters summed over without a summation sign.
    labels: frozenset[str] = frozenset()  # Letters and slots that often fail to balance.
    tensors: frozenset[str] = frozenset()  # Slots that take part in a contraction.
    staggered: frozenset[str] = frozenset()  # Ranges whose heights are respected.
    level: frozenset[str] = frozenset()  # Ranges and slots whose heights are not.


def slot_of(use: Use) -> str:
    """A symbol with its rank, and the alphabet of the index that it takes."""
    return f"{use.head} {use.rank} {alphabet_of(use.index.name)}"


def is_staggered(uses: list[Use]) -> bool:
    """Cartesian authors differentiate by `x_i`, so an upper index must be written up."""
    first, second = uses[0].index, uses[1].index
    return first.up != second.up and not (first if first.up else second).flipped


def is_contraction(uses: list[Use]) -> bool:
    """Whether a pair is more than `a_n x^n` or `p_i q_i`, which any mathematics may hold."""
    if len(uses) != 2:
        return False
    if any(use.rank > 1 or use.is_derivative or use.index.flipped for use in uses):
        return True
    return is_staggered(uses) and alphabet_of(uses[0].index.name) != "latin"


def evidence_of(tree: Tree) -> Evidence:
    evidence: Evidence | None = tree.memo.get("evidence")
    if evidence is None:
        evidence = tree.memo["evidence"] = tuple(set(_observations(tree)))
    return evidence


def _observations(tree: Tree) -> Iterator[Observation]:
    suspects = suspects_of(tree)
    if not suspects.balances:
        return
    yield _FORMULA
    unfit = set()
    for mismatch in suspects.mismatches:
        for use in mismatch.extra + mismatch.missing:
            unfit.add(use.index.name)
            yield "unfit", use.index.name
            yield "unfit", slot_of(use)
    for repetition in suspects.repetitions:
        unfit.add(repetition.uses[0].index.name)
        yield "unfit", repetition.uses[0].index.name
    for clash in suspects.height_clashes:
        for use, other in clash.pairs:
            yield "level", range_of(use.index.name)
            yield "level", slot_of(use)
            yield "level", slot_of(other)
    for balance in suspects.balances:
        yield from _in_balance(balance, unfit)


def _in_balance(balance: Balance, unfit: set[str]) -> Iterator[Observation]:
    is_compared = len(balance.terms) > 1
    for total in balance.sums:
        for term in total.terms:
            for name, uses in term.uses.items():
                yield "alphabet", alphabet_of(name)
                if name in unfit:
                    continue
                is_summed = is_contraction(uses)
                if is_summed and is_staggered(uses):
                    yield "staggered", range_of(name)
                if term.is_loose(name):
                    if name in term.bound:
                        yield "bound", name
                    continue
                if is_summed:
                    yield "summed", name
                if is_summed or is_compared:
                    yield "fit", name
                    for use in uses:
                        yield ("tensor" if is_summed else "fit"), slot_of(use)


def learn(evidences: Iterable[Evidence]) -> Habits:
    counts = Counter(chain.from_iterable(evidences))
    seen: dict[str, list[str]] = {}
    for kind, subject in counts:
        seen.setdefault(kind, []).append(subject)

    def is_label(subject: str) -> bool:
        unfit = counts["unfit", subject]
        return unfit >= 3 and 2 * unfit > counts["fit", subject] + counts["tensor", subject]

    def is_level(subject: str) -> bool:
        level = counts["level", subject]
        kept = counts["staggered", subject] + counts["tensor", subject]
        return level >= 2 and 6 * level > kept

    level = frozenset(filter(is_level, seen.get("level", ())))
    return Habits(
        is_short=counts[_FORMULA] < FEW_FORMULAS,
        uses_greek=4 * counts["alphabet", "greek"] > counts["alphabet", "latin"],
        summed=frozenset(seen.get("summed", ())),
        labels=frozenset(filter(is_label, seen.get("unfit", ()))),
        tensors=frozenset(seen.get("tensor", ())),
        staggered=frozenset(seen.get("staggered", ())) - level,
        level=level,
    )
