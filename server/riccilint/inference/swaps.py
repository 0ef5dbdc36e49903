"""What becomes of a sum when two of its free indices swap."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import permutations

from riccilint.inference.paper import Tensor
from riccilint.semantics.customs import MATRICES
from riccilint.semantics.typed import Sum
from riccilint.textbook.expansion import expanded
from riccilint.textbook.monomials import PARTIAL, Atom, Monomial, UnfamiliarError
from riccilint.textbook.names import letter_of

_MOST_DUMMIES = 4


def sign_under_swap(total: Sum, pair: tuple[str, str], signs: Mapping[Tensor, int]) -> int | None:
    """1 or -1 if the sum keeps or changes its sign, 0 if it does neither, None if that is open.

    `signs` says the same of the tensors with two indices that are known.
    """
    try:
        monomials = expanded(total)
    except UnfamiliarError:
        return None
    counts = [Counter(it.name for atom in each.atoms for it in atom.slots) for each in monomials]
    if not counts or any(
        each[pair[0]] != 1 or each[pair[1]] != 1 or list(each.values()).count(2) > _MOST_DUMMIES
        for each in counts
    ):
        return None
    atoms = [atom for each in monomials for atom in each.atoms]
    if any(len(it.indices) == 1 and letter_of(it.name) in MATRICES for it in atoms):
        return None
    plain = _collected(monomials, {}, signs)
    swapped = _collected(monomials, dict((pair, pair[::-1])), signs)
    if not plain:
        return None
    if plain == swapped:
        return 1
    if plain == {key: -value for key, value in swapped.items()}:
        return -1
    is_understood = all(
        len(it.slots) == 1 or (it.symbol in signs and not it.derivatives) for it in atoms
    )
    return 0 if is_understood else None


def _collected(
    monomials: Sequence[Monomial], renamed: Mapping[str, str], signs: Mapping[Tensor, int]
) -> dict[str, Fraction]:
    found: dict[str, Fraction] = {}
    for monomial in monomials:
        counts = Counter(it.name for atom in monomial.atoms for it in atom.slots)
        dummies = [name for name, count in counts.items() if count > 1]
        product, sign = min(
            _spelled(
                monomial.atoms, {**renamed, **{it: str(at) for at, it in enumerate(order)}}, signs
            )
            for order in permutations(dummies)
        )
        divisors = [[(it.number, it.scalars) for it in each] for each in monomial.divisors]
        key = repr((product, sorted(monomial.scalars), divisors))
        found[key] = found.get(key, Fraction()) + sign * monomial.number
    return {key: value for key, value in found.items() if value}


def _spelled(
    atoms: Sequence[Atom], renamed: Mapping[str, str], signs: Mapping[Tensor, int]
) -> tuple[list[str], int]:
    """Heights play no part: the swap is between indices at one height."""
    factors, sign = [], 1
    for atom in atoms:
        letters = [renamed.get(it.name, it.name) for it in atom.slots]
        own, along = letters[: len(atom.indices)], letters[len(atom.indices) :]
        if atom.symbol in signs and own != sorted(own):
            own, sign = sorted(own), sign * signs[atom.symbol]
        if all(it.kind == PARTIAL for it in atom.derivatives) or (not own and len(along) == 2):
            along.sort()
        factors.append(repr((atom.name, own, [it.kind for it in atom.derivatives], along)))
    return sorted(factors), sign
