"""Finds the terms whose indices do not fit, before asking whether their letters are indices."""

from collections import Counter
from dataclasses import dataclass, field

from riccilint.indices.mending import Rename, renames_for
from riccilint.indices.structure import SumIndices, TermIndices, Use, structure_of
from riccilint.latex.parser import is_equality
from riccilint.latex.syntax import Statement, Tree


@dataclass(slots=True)
class Balance:
    """Terms that must agree: those of one sum, or of the sides of a chain of equations."""

    statement: Statement
    sums: list[SumIndices]
    terms: list[TermIndices]
    ends_in_zero: bool = False  # As in `A = B = 0`, whose sides may be unrelated.

    def sum_of(self, term: TermIndices) -> SumIndices:
        return next(total for total in self.sums if any(other is term for other in total.terms))


@dataclass(slots=True)
class Mismatch:
    """`term` has the free indices `extra` and lacks `missing`, as do all of `alike`."""

    balance: Balance
    term: TermIndices
    reference: TermIndices
    extra: list[Use]
    missing: list[Use]
    renames: list[Rename]
    alike: list[TermIndices]
    agreeing: list[TermIndices]
    variety: int  # How many different sets of free indices the balance has.


@dataclass(slots=True)
class Repetition:
    balance: Balance
    term: TermIndices
    uses: list[Use]
    reference: TermIndices | None
    renames: list[Rename]


@dataclass(slots=True)
class HeightClash:
    """Pairs of uses: a free index and its like in `reference`, or both ends of a summed one."""

    balance: Balance
    term: TermIndices
    pairs: list[tuple[Use, Use]]
    reference: TermIndices | None


@dataclass(slots=True)
class Suspects:
    balances: list[Balance] = field(default_factory=list)
    mismatches: list[Mismatch] = field(default_factory=list)
    repetitions: list[Repetition] = field(default_factory=list)
    height_clashes: list[HeightClash] = field(default_factory=list)


_NO_SUSPECTS = Suspects()
# More different sets of free indices than this in one sum mean that they are not indices.
MAX_VARIETY = 8


def suspects_of(tree: Tree) -> Suspects:
    suspects: Suspects | None = tree.memo.get("suspects")
    if suspects is not None:
        return suspects
    structure = structure_of(tree)
    suspects = tree.memo["suspects"] = Suspects() if structure.has_indices else _NO_SUSPECTS
    if structure.has_indices:
        for total in structure.sums:
            if not total.is_side and any(term.uses for term in total.terms):
                _examine(suspects, _balance(total.statement, [total]))
        for statement, sides in structure.sides:
            for balance in _chains(statement, sides):
                _examine(suspects, balance)
    return suspects


def _balance(statement: Statement, sums: list[SumIndices]) -> Balance:
    terms = [term for total in sums for term in total.terms if term.is_comparable]
    return Balance(statement, sums, terms)


def _chains(statement: Statement, sides: list[SumIndices]) -> list[Balance]:
    chains = [[sides[0]]]
    for relation, before, side in zip(statement.relations, sides, sides[1:], strict=False):
        if is_equality(relation) and any(term.is_comparable for term in before.terms):
            chains[-1].append(side)
        else:
            chains.append([side])
    balances = [_balance(statement, chain) for chain in chains]
    for balance in balances:
        last = balance.sums[-1].terms
        balance.ends_in_zero = len(balance.sums) > 2 and len(last) == 1 and last[0].is_zero
    return balances


def _examine(suspects: Suspects, balance: Balance) -> None:
    every_term = [term for total in balance.sums for term in total.terms if term.uses]
    if not every_term:
        return
    suspects.balances.append(balance)
    crowded = [term for term in every_term if _repeated(term)]
    skip = set(map(id, crowded))
    classes = _classes([term for term in balance.terms if id(term) not in skip])
    if len(classes) > MAX_VARIETY:
        return
    classes.sort(key=len, reverse=True)
    if len(classes) == 2 and len(classes[0]) == len(classes[1]):
        first, second = classes[0][0], classes[1][0]
        if _doubt(first, second) > _doubt(second, first):
            classes.reverse()
    agreeing = classes[0] if classes else []
    reference = agreeing[0] if agreeing else None
    for term in crowded:
        for uses in _repeated(term):
            renames = renames_for(term, reference)
            suspects.repetitions.append(Repetition(balance, term, uses, reference, renames))
    for alike in classes[1:]:
        term, other = alike[0], agreeing[0]
        extra, missing = _difference(term, other), _difference(other, term)
        if extra or missing:
            renames = renames_for(term, other)
            if renames:
                skip.add(id(term))
            suspects.mismatches.append(
                Mismatch(
                    balance, term, other, extra, missing, renames, alike, agreeing, len(classes)
                )
            )
    suspects.height_clashes += _free_height_clashes(balance, agreeing)
    for term in every_term:
        if id(term) not in skip and len(term.free) < len(term.uses):
            pairs = [
                (uses[1], uses[0])
                for name, uses in term.uses.items()
                if len(uses) == 2
                and uses[0].index.up == uses[1].index.up
                and not term.is_loose(name)
            ]
            if pairs:
                suspects.height_clashes.append(HeightClash(balance, term, pairs, None))


def _repeated(term: TermIndices) -> list[list[Use]]:
    if len(term.free) == len(term.uses):
        return []
    return [uses for name, uses in term.uses.items() if len(uses) > 2 and not term.is_loose(name)]


def _classes(terms: list[TermIndices]) -> list[list[TermIndices]]:
    """The terms, sorted by their free indices. One with loose letters joins the first that fits."""
    classes: list[list[TermIndices]] = []
    for term in sorted(terms, key=lambda term: bool(term.loose)):
        for alike in classes:
            first = alike[0]
            if first.free.keys() == term.free.keys() or not (
                _difference(term, first) or _difference(first, term)
            ):
                alike.append(term)
                break
        else:
            classes.append([term])
            if len(classes) > MAX_VARIETY:
                break
    return sorted(classes, key=lambda alike: alike[0].term.span.start)


def _difference(term: TermIndices, other: TermIndices) -> list[Use]:
    return [
        use
        for name, use in term.free.items()
        if name not in other.free and not term.is_loose(name) and not other.is_loose(name)
    ]


def _doubt(term: TermIndices, reference: TermIndices) -> int:
    """How well a slip in `term` explains its difference from `reference`."""
    renames = renames_for(term, reference)
    if not renames:
        return len(term.free) < len(reference.free)
    return 2 + renames[0].keeps_heights


def _free_height_clashes(balance: Balance, terms: list[TermIndices]) -> list[HeightClash]:
    if len(terms) < 2 or not terms[0].free:
        return []
    terms = sorted(terms, key=lambda term: term.term.span.start)
    votes = Counter((name, use.index.up) for term in terms for name, use in term.free.items())
    if len(votes) == len(terms[0].free):
        return []
    # Of terms that are equally many, the first is taken to be right.
    reference = max(
        terms, key=lambda term: sum(votes[name, use.index.up] for name, use in term.free.items())
    )
    clashes: dict[tuple[str, ...], HeightClash] = {}
    for term in terms:
        pairs = [
            (use, reference.free[name])
            for name, use in term.free.items()
            if name in reference.free
            and use.index.up != reference.free[name].index.up
            and not (term.is_loose(name) or reference.is_loose(name))
        ]
        if pairs:
            names = tuple(sorted(use.index.name for use, _ in pairs))
            clashes.setdefault(names, HeightClash(balance, term, pairs, reference))
    return list(clashes.values())
