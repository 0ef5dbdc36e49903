"""Seeded sums whose value is known by construction, and their spellings."""

import random
from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import NamedTuple


class Tensor(NamedTuple):
    """A name and numbered indices. A number that stands twice in a term is contracted."""

    name: str
    indices: tuple[int, ...]


class Term(NamedTuple):
    coefficient: int
    factors: tuple[Tensor, ...]


class Problem(NamedTuple):
    """The terms add up to zero, and `control` is a term that is not zero."""

    declarations: tuple[str, ...]
    terms: tuple[Term, ...]
    control: Term


# Rewrites a factor by a random one of its symmetries, and returns the sign that this costs.
Disguise = Callable[[Tensor, random.Random], tuple[int, Tensor]]

RIEMANN = ("R_{abcd} riemann",)
# Letters that no tool reads as a constant or a differential.
_LETTERS = [letter for letter in ascii_lowercase if letter not in "deio"]


def cyclic_sum(degree: int, term_count: int, seed: int) -> Problem:
    """Cyclic identities inside random contractions of curvature tensors, three terms for each."""
    generator = random.Random(f"cyclic {degree} {seed}")
    terms = []
    for _ in range(term_count // 3):
        terms += _cyclic_terms(_random_contraction("R", 4, degree, generator), generator)
    return _problem(RIEMANN, terms, _ring("R", 4, degree), _riemann_disguise, generator)


def ring_sum(length: int, seed: int) -> Problem:
    """Ten terms on one ring of curvature tensors, whose graph has very many automorphisms."""
    generator = random.Random(f"ring {seed}")
    terms = []
    for _ in range(2):
        ring = [Tensor("R", _shuffled(one.indices, generator)) for one in _ring("R", 4, length)]
        terms += _cyclic_terms(tuple(ring), generator)
        terms += _cancelling_pair(tuple(ring), generator)
    return _problem(RIEMANN, terms, _ring("R", 4, length), _riemann_disguise, generator)


def form_sum(seed: int) -> Problem:
    """Ten contractions of four 5-forms."""
    generator = random.Random(f"forms {seed}")
    terms = []
    for _ in range(5):
        terms += _cancelling_pair(_random_contraction("F", 5, 4, generator), generator)
    control = _norm("F", 5, 0) + _norm("F", 5, 5)
    return _problem(("F_{abcde} antisymmetric",), terms, control, _form_disguise, generator)


def plain_sum(seed: int) -> Problem:
    """Ten contractions of four tensors of rank 10 with no symmetry."""
    generator = random.Random(f"plain {seed}")
    terms = []
    for _ in range(5):
        terms += _cancelling_pair(_random_contraction("T", 10, 4, generator), generator)
    control = _norm("T", 10, 0) + _norm("T", 10, 10)
    return _problem(("T_{abcdefghij} tensor",), terms, control, lambda one, _: (1, one), generator)


def smallest_identity() -> Problem:
    """One cyclic identity with no contraction. It loads a tool's code and answers nothing else."""
    orders = [(0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2)]
    terms = tuple(Term(1, (Tensor("R", order), Tensor("R", (4, 5, 6, 7)))) for order in orders)
    return Problem(RIEMANN, terms, terms[0])


def index_names(terms: Sequence[Term]) -> list[str]:
    count = 1 + max(index for term in terms for one in term.factors for index in one.indices)
    if count <= len(_LETTERS):
        return _LETTERS[:count]
    return [f"a_{{{number}}}" for number in range(1, count + 1)]


def latex(terms: Sequence[Term], staggered: bool) -> str:
    """The sum as an author writes it, or with all indices down as Cadabra reads it fastest."""
    names = index_names(terms)
    written = []
    for coefficient, factors in terms:
        seen: set[int] = set()
        product = []
        for name, indices in factors:
            groups: list[tuple[str, list[str]]] = []
            for index in indices:
                script = "^" if staggered and index in seen else "_"
                seen.add(index)
                if not groups or groups[-1][0] != script:
                    groups.append((script, []))
                groups[-1][1].append(names[index])
            product.append(name + "{}".join(f"{at}{{{' '.join(some)}}}" for at, some in groups))
        number = "" if abs(coefficient) == 1 else f"{abs(coefficient)} "
        written.append(f"{'-' if coefficient < 0 else '+'} {number}{' '.join(product)}")
    return " ".join(written).removeprefix("+ ")


def _problem(
    declarations: tuple[str, ...],
    terms: Sequence[Term],
    control: tuple[Tensor, ...],
    disguise: Disguise,
    generator: random.Random,
) -> Problem:
    hidden = [_disguised(term, disguise, generator) for term in terms]
    generator.shuffle(hidden)
    return Problem(declarations, tuple(hidden), Term(1, control))


def _random_contraction(
    name: str, rank: int, degree: int, generator: random.Random
) -> tuple[Tensor, ...]:
    """A random scalar in which no factor is contracted with itself, since many of those vanish."""
    while True:
        ends = _shuffled([end // 2 for end in range(rank * degree)], generator)
        slots = [ends[start : start + rank] for start in range(0, len(ends), rank)]
        if all(len(set(own)) == rank for own in slots):
            return tuple(Tensor(name, own) for own in slots)


def _ring(name: str, rank: int, length: int) -> tuple[Tensor, ...]:
    """The trace of a power of the tensor, taken as a matrix."""
    half = rank // 2
    return tuple(
        Tensor(name, tuple((half * place + slot) % (half * length) for slot in range(rank)))
        for place in range(length)
    )


def _norm(name: str, rank: int, first_index: int) -> tuple[Tensor, ...]:
    return (Tensor(name, tuple(range(first_index, first_index + rank))),) * 2


def _cyclic_terms(factors: tuple[Tensor, ...], generator: random.Random) -> list[Term]:
    coefficient = generator.randint(1, 9)
    name, (a, b, c, d) = factors[0]
    orders = [(a, b, c, d), (a, c, d, b), (a, d, b, c)]
    return [Term(coefficient, (Tensor(name, order), *factors[1:])) for order in orders]


def _cancelling_pair(factors: tuple[Tensor, ...], generator: random.Random) -> list[Term]:
    coefficient = generator.randint(1, 9)
    return [Term(coefficient, factors), Term(-coefficient, factors)]


def _disguised(term: Term, disguise: Disguise, generator: random.Random) -> Term:
    """The same value with other dummy names, slot orders and factor order."""
    renaming = _shuffled(range(sum(len(one.indices) for one in term.factors) // 2), generator)
    coefficient, factors = term.coefficient, []
    for factor in term.factors:
        sign, (name, indices) = disguise(factor, generator)
        coefficient *= sign
        factors.append(Tensor(name, tuple(renaming[index] for index in indices)))
    generator.shuffle(factors)
    return Term(coefficient, tuple(factors))


def _riemann_disguise(factor: Tensor, generator: random.Random) -> tuple[int, Tensor]:
    first, second = generator.choice([1, -1]), generator.choice([1, -1])
    pairs = [factor.indices[:2][::first], factor.indices[2:][::second]]
    generator.shuffle(pairs)
    return first * second, Tensor(factor.name, pairs[0] + pairs[1])


def _form_disguise(factor: Tensor, generator: random.Random) -> tuple[int, Tensor]:
    order = _shuffled(range(len(factor.indices)), generator)
    inversions = sum(early > late for at, early in enumerate(order) for late in order[at:])
    return (-1) ** inversions, Tensor(factor.name, tuple(factor.indices[slot] for slot in order))


def _shuffled(values: Sequence[int], generator: random.Random) -> tuple[int, ...]:
    return tuple(generator.sample(values, len(values)))
