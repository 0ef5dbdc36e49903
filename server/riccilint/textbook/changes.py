"""The small changes that are tried on an equation, beside the scaling of a term."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from riccilint.semantics.typed import Index, Term
from riccilint.textbook.monomials import Monomial, Scaling


class Renaming(NamedTuple):
    """Each index, with the one whose letter it takes."""

    term: Term
    letters: tuple[tuple[Index, Index], ...]


def slip_of(change: Scaling | Renaming) -> str:
    if isinstance(change, Renaming):
        return "index"
    return "sign" if change.ratio == -1 else "factor"


def renamings(monomials: Sequence[Monomial], is_balanced: bool) -> Iterator[Renaming]:
    """Two indices of a term change places; or, where the letters do not fit, one is another."""
    slots: dict[int, Index] = {}
    owners: dict[int, Term] = {}
    pairs: dict[tuple[int, int], None] = {}
    for monomial in monomials:
        own = [it for atom in monomial.atoms for it in atom.slots if not it.name.startswith("#")]
        for index in own:
            around = (
                it for it in monomial.written if it.span.start <= index.span.start < it.span.end
            )
            slots[id(index)] = index
            owners[id(index)] = [monomial.written[0], *around][-1]
        pairs |= dict.fromkeys(combinations(sorted(map(id, own), key=lambda it: slots[it].span), 2))
    if is_balanced:
        for first, second in ((slots[one], slots[other]) for one, other in pairs):
            term = owners[id(first)]
            if first.up == second.up and first.name != second.name and term is owners[id(second)]:
                yield Renaming(term, ((first, second), (second, first)))
        return
    letters = {index.name: index for index in slots.values()}
    for index, source in product(slots.values(), letters.values()):
        if index.name != source.name:
            yield Renaming(owners[id(index)], ((index, source),))
