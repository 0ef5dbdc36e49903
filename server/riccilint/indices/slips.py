"""Tells the slips among a formula's unbalanced indices from notation that is meant."""

from dataclasses import dataclass, field, replace

from riccilint.indices.balance import (
    Balance,
    HeightClash,
    Mismatch,
    Repetition,
    balances_of,
    examine,
)
from riccilint.indices.excuses import (
    are_alike_but_for_indices,
    is_diagonal,
    is_plain_scalar,
    stands_as_variable,
)
from riccilint.indices.families import alphabet_of, core_of, range_of
from riccilint.indices.habits import is_contraction, is_staggered, is_tensorial, slot_of
from riccilint.indices.structure import SumIndices, TermIndices, Use
from riccilint.indices.trust import Credit, Trust
from riccilint.snapshot import Snapshot

# A formula with more slips than this is in some notation that is not understood.
MAX_SUSPECTS = 200


@dataclass(slots=True)
class Slips:
    mismatches: list[Mismatch] = field(default_factory=list)
    repetitions: list[Repetition] = field(default_factory=list)
    height_clashes: list[HeightClash] = field(default_factory=list)


_NO_SLIPS = Slips()


def slips_of(snapshot: Snapshot) -> Slips:
    suspects = [balance for balance in balances_of(snapshot.tree) if balance.is_suspect]
    if not suspects:
        return _NO_SLIPS
    known: tuple[object, Slips] | None = snapshot.tree.memo.get("slips")
    if known is not None and known[0] is snapshot.habits:
        return known[1]
    trust, slips = Trust(snapshot), Slips()
    for suspect in suspects[:MAX_SUSPECTS]:
        balance = _without_labels(trust, suspect)
        slips.mismatches += [m for m in balance.mismatches if _is_mismatch(trust, balance, m)]
        slips.repetitions += [r for r in balance.repetitions if _is_repetition(trust, r)]
        for clash in balance.height_clashes:
            pairs = [pair for pair in clash.pairs if _is_wrong_height(trust, snapshot, clash, pair)]
            if pairs:
                slips.height_clashes.append(replace(clash, pairs=pairs))
    snapshot.tree.memo["slips"] = (snapshot.habits, slips)
    return slips


def _without_labels(trust: Trust, balance: Balance) -> Balance:
    """Looks again with scripts such as the `N` of `G_N` set aside, lest they hide a slip."""
    terms = [term for total in balance.sums for term in total.terms]
    credits = [
        (use, trust.credit(use)) for term in terms for uses in term.uses.values() for use in uses
    ]
    in_use = {alphabet_of(use.index.name) for use, credit in credits if credit is Credit.TENSOR}
    renamed = {
        id(use)
        for fault in (*balance.mismatches, *balance.repetitions)
        for rename in getattr(fault, "renames")  # noqa: B009
        if rename.keeps_heights and trust.credit(rename.model) is Credit.TENSOR
        if getattr(fault, "reference", True) and rename.use.index.name not in trust.habits.labels
        for use in (rename.use, rename.model)
    }
    labels = {
        id(use)
        for use, credit in credits
        if id(use) not in renamed
        and (
            credit is Credit.NONE
            or (credit is Credit.LETTER and in_use and alphabet_of(use.index.name) not in in_use)
        )
    }
    if not labels:
        return balance
    sums = [SumIndices(total.total, [], total.parent, total.sides) for total in balance.sums]
    for copy, total in zip(sums, balance.sums, strict=True):
        for term in total.terms:
            doubted = {n for n, uses in term.uses.items() if not labels.isdisjoint(map(id, uses))}
            copy.terms.append(
                replace(term, total=copy, loose=term.loose | set(map(core_of, doubted)))
            )
    return examine(sums)


def _is_mismatch(trust: Trust, balance: Balance, mismatch: Mismatch) -> bool:
    term, reference = mismatch.alike[0], mismatch.agreeing[0]
    uses = mismatch.extra + mismatch.missing
    sides = {id(each.total) for each in mismatch.alike}
    in_one_sum = any(id(each.total) in sides for each in mismatch.agreeing)
    if all(map(trust.is_declared, uses)) and in_one_sum:
        return True
    if not in_one_sum and len(balance.sums) > 2 and balance.sums[-1].terms[0].is_zero:
        # Each side of `A = B = 0` may be zero in its own right.
        if len(mismatch.extra) != 1 or len(mismatch.missing) != 1 or not mismatch.renames:
            return False
        if term.has_components or reference.has_components:
            return False
    if mismatch.renames and _is_mistyped(trust, balance, mismatch, in_one_sum):
        return True
    if any(trust.credit(use) < Credit.TENSOR for use in uses):
        return False
    if mismatch.extra and mismatch.missing:
        return (
            not are_alike_but_for_indices(term, reference) and len(set(map(_alphabet, uses))) == 1
        )
    poorer = term if mismatch.missing else reference
    return _is_omission(trust, poorer, uses, in_one_sum)


def _alphabet(use: Use) -> str:
    return alphabet_of(use.index.name)


def _is_mistyped(trust: Trust, balance: Balance, mismatch: Mismatch, in_one_sum: bool) -> bool:
    """One rename mends the term. That is strong evidence, if the letters are indices at all."""
    term, reference = mismatch.alike[0], mismatch.agreeing[0]
    rename = mismatch.renames[0]
    use, model = rename.use, rename.model
    credits = sorted((trust.credit(use), trust.credit(model)))
    is_tensor_equation = credits[1] is Credit.TENSOR or (
        credits[0] is Credit.LETTER
        and len(balance.mismatches) == 1
        and any(
            is_tensorial(other) and _alphabet(other) == _alphabet(use) and trust.credit(other)
            for each in (term, reference)
            for others in each.uses.values()
            for other in others
        )
    )
    if not is_tensor_equation:
        return False
    if _alphabet(use) != _alphabet(model):
        # `A^{\mu\prime}` may have its prime on the `A`.
        is_primed = use.index.name.rstrip("'") == model.index.name.rstrip("'")
        if credits[0] is Credit.NONE or (is_primed and min(use.rank, model.rank) == 1):
            return False
        if not is_tensorial(use) and len(term.uses) == 1 and len(reference.uses) == 1:
            return credits[0] is Credit.TENSOR and use.head != model.head
    if mismatch.extra and mismatch.missing:
        is_pair = len(mismatch.alike) == len(mismatch.agreeing) == 1
        is_twin = is_pair and are_alike_but_for_indices(term, reference)
        return (
            not is_twin
            or trust.is_declared(use)
            or (credits[0] is Credit.TENSOR and "greek" in _alphabet(use))
        )
    poorer = term if mismatch.missing else reference
    if poorer.uses or in_one_sum:
        return credits[0] > Credit.NONE or rename.keeps_heights
    # Against a bare scalar, `g_{ab} = 1` speaks of a matrix, but `p^a p_b = m^2` is a slip.
    if use.siblings is model.siblings and len(term.uses) == len(term.free):
        return False
    has_pairs = len(term.free) < len(term.uses)
    is_level = range_of(use.index.name) not in trust.habits.staggered
    return is_plain_scalar(poorer, True) and (
        has_pairs or rename.keeps_heights or (is_level and credits[0] is Credit.TENSOR)
    )


def _is_omission(trust: Trust, poorer: TermIndices, uses: list[Use], in_one_sum: bool) -> bool:
    """The indices are surely indices. Does the term that lacks them perhaps only suppress them?"""
    names = [use.index.name for use in uses]
    if any(name in poorer.uses and not is_contraction(poorer.uses[name]) for name in names):
        return False
    if any(stands_as_variable(poorer, name) for name in names):
        return False
    ranges = set(map(range_of, poorer.uses))
    shows_family = all(
        range_of(name) in ranges or alphabet_of(name) in map(alphabet_of, poorer.uses)
        for name in names
    )
    if in_one_sum:
        return shows_family or is_plain_scalar(poorer, False)
    if all(map(trust.is_declared, uses)) and is_plain_scalar(poorer, False):
        return shows_family or len(poorer.total.terms) > 1 or len(poorer.term.factors) > 1
    return shows_family and not poorer.has_components


def _is_repetition(trust: Trust, repetition: Repetition) -> bool:
    uses = repetition.uses
    credits = [trust.credit(use) for use in uses]
    if all(map(trust.is_declared, uses)):
        return not is_diagonal(uses) or bool(repetition.renames)
    if repetition.renames and repetition.reference is not None:
        return Credit.TENSOR in credits or (all(credits) and any(map(is_tensorial, uses)))
    if is_diagonal(uses) and not (repetition.renames and repetition.renames[0].keeps_heights):
        return False
    if any(is_staggered((uses[0], use)) for use in uses[1:]):
        return (
            Credit.TENSOR in credits and range_of(uses[0].index.name) not in trust.habits.level
        ) or min(credits) is Credit.TENSOR
    return min(credits) is Credit.TENSOR and any(map(is_tensorial, uses))


def _is_wrong_height(
    trust: Trust, snapshot: Snapshot, clash: HeightClash, pair: tuple[Use, Use]
) -> bool:
    habits, name = trust.habits, pair[0].index.name
    letters = range_of(name)
    if name in trust.notation.heightless or max(map(trust.credit, pair)) < Credit.TENSOR:
        return False
    if letters in habits.level or any(use.head and slot_of(use) in habits.level for use in pair):
        return False
    terms = [term for total in clash.sums for term in total.terms]
    same_range = [
        uses for term in terms for other, uses in term.uses.items() if range_of(other) == letters
    ]
    is_spatial = letters == "latin i-z" and habits.uses_greek
    if is_spatial and letters not in habits.strict:
        return False
    if clash.reference is not None:
        if len(terms) <= 3 and are_alike_but_for_indices(clash.term, clash.reference):
            return False
        is_written = any(
            use.index.up and not use.index.flipped for uses in same_range for use in uses
        )
        is_customary = habits.is_short and is_written and letters != "latin i-z"
        return letters in habits.staggered or is_customary
    if letters not in habits.staggered or min(map(trust.credit, pair)) is Credit.NONE:
        return False
    if snapshot.inline and len(terms) == 1 and clash.sums[0].parent is None and not habits.is_short:
        return False
    if is_diagonal(pair) and len(clash.term.uses) == 1:
        return False
    has_upper = any(use.index.up and not use.index.flipped for uses in same_range for use in uses)
    return has_upper or letters in habits.strict
