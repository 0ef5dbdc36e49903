"""The search for fewer terms with the same sum."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, permutations, product
from math import prod

from tensorideals.blocks.allowance import Allowance
from tensorideals.blocks.dependence import dependences, linked_groups
from tensorideals.blocks.orders import slot_orders
from tensorideals.blocks.space import Space
from tensorideals.blocks.symbolic import at_a_point
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry import prepare
from tensorideals.polynomials import free_indices
from tensorideals.relations import prepared_relations
from tensorideals.sampling.grades import Monomial
from tensorideals.scalars import Scalar
from tensorideals.search.candidates import StandIns, canonical_candidates, is_plain
from tensorideals.setting import Setting

MAX_SHORTENING_STEPS = 3_000_000
MAX_VARIANTS = 800

_SEARCH_STEPS = 300_000
_LARGEST_NAMED_RANK = 4
# The search runs on residues. What it finds is solved for exactly, so bad luck only loses a find.
_PRIME = 2**61 - 1

_Residues = dict[int, int]


def shortened(polynomial: Polynomial, setting: Setting, budget: Budget) -> Polynomial:
    """An equal polynomial with as few terms as the search finds. Its terms must be independent."""
    monomials = _candidates(polynomial, setting, budget)
    columns = [(Term(Fraction(1), factors),) for factors in monomials]
    relations = prepared_relations(prepare(columns, setting, budget), budget)
    if any(at in relations.dependent for at in range(len(polynomial))):
        return polynomial
    vectors = [dict(relations.dependent.get(at, [(at, Fraction(1))])) for at in range(len(columns))]
    terms: dict[int, Scalar] = {}
    for group in linked_groups(vectors, [at for at, vector in enumerate(vectors) if vector]):
        target = {at: polynomial[at].coefficient for at in group if at < len(polynomial)}
        terms |= _fewest(target, {at: vectors[at] for at in group}, budget)
    return tuple(Term(terms[at], monomials[at]) for at in sorted(terms))


def _candidates(polynomial: Polynomial, setting: Setting, budget: Budget) -> list[Monomial]:
    """The polynomial's own monomials, then others that relations may link with them."""
    seeds = [term.factors for term in polynomial]
    plain = is_plain([polynomial], prepare([polynomial], setting, budget), budget)
    seeds += _defined_tensors(polynomial, setting)
    if not plain:
        with suppress(LimitError):
            allowance = Allowance(budget, _SEARCH_STEPS)
            seeds += canonical_candidates(polynomial, setting, allowance)[:MAX_VARIANTS]
    stand_ins = StandIns((factor for factors in seeds for factor in factors), setting, budget)
    space = Space(stand_ins.setting, budget)
    by_graph: dict[object, list[Monomial]] = {}
    for factors in map(stand_ins.hidden, seeds):
        graphs = space.graphs(factors) or ()
        key = tuple(sorted(space.locate(graph)[0].number for graph in graphs))
        by_graph.setdefault(key, []).append(factors)
    # Slot symmetries alone can only merge terms on one graph.
    varied = [alike for alike in by_graph.values() if len(alike) > 1 or not plain]
    most = MAX_VARIANTS // max(1, len(varied))
    variants = [each for alike in varied for each in _variants(alike, most, space)]
    return list(dict.fromkeys([*seeds, *map(stand_ins.restored, variants)]))


def _defined_tensors(polynomial: Polynomial, setting: Setting) -> Iterator[Monomial]:
    """The whole sum may have a name, as Einstein's tensor has."""
    free = free_indices(polynomial[0])
    for tensor in setting.tensors:
        if tensor.definition and tensor.rank == len(free) <= _LARGEST_NAMED_RANK:
            families = tuple(slot.family for slot in tensor.definition.slots)
            for order in permutations(sorted(free)):
                if tuple(index.family for index in order) == families:
                    yield (Factor(tensor.name, order),)


def _variants(alike: Sequence[Monomial], most: int, space: Space) -> Iterator[Monomial]:
    """All slot orders on one graph if they are few, or else those that change one factor."""
    choices = [_reordered(factor, most, space) for factor in alike[0]]
    if prod(map(len, choices)) <= most:
        return product(*choices)
    changed = (
        (*factors[:at], other, *factors[at + 1 :])
        for factors in alike
        for at, factor in enumerate(factors)
        for other in _reordered(factor, most, space)[1:]
    )
    return islice(changed, most)


def _reordered(factor: Factor, most: int, space: Space) -> list[Factor]:
    vertex = space.reader.vertex(factor)
    if vertex is None or not vertex.shape.multi_term:
        return [factor]
    return [
        Factor(factor.name, tuple(factor.indices[slot] for slot in order))
        for order in islice(slot_orders(vertex.shape, space.budget), most + 1)
    ]


def _fewest(
    target: Mapping[int, Scalar], vectors: Mapping[int, Mapping[int, Scalar]], budget: Budget
) -> Mapping[int, Scalar]:
    """The target over as few of the vectors as can be found, trying one more at a time."""
    if len(target) < 2:
        return target
    rows = [target, *vectors.values()]
    goal, *residues = map(_residues, at_a_point(rows, budget) or rows)
    options = list(zip(vectors, residues, strict=True))
    allowance = Allowance(budget, _SEARCH_STEPS)
    with suppress(LimitError):
        for count in range(1, len(target)):
            chosen = sorted(_search(goal, options, count, allowance) or ())
            solved = dependences([*(vectors[at] for at in chosen), target], allowance)
            if len(chosen) in solved:
                return {chosen[at]: value for at, value in solved[len(chosen)].items()}
    return target


def _search(
    goal: _Residues, options: Sequence[tuple[int, _Residues]], count: int, budget: Budget
) -> list[int] | None:
    """At most `count` options that span the goal. One of them must share its rarest entry."""
    if not goal:
        return []
    if count == 1:
        options = [option for option in options if option[1].keys() == goal.keys()]
    budget.spend(2 + sum([1 + len(vector) for _, vector in options]) // 2)
    holders = Counter(key for _, vector in options for key in vector)
    key = min(goal, key=holders.__getitem__)
    left = list(options)
    for option in [option for option in options if key in option[1]]:
        left.remove(option)
        at, pivot = option
        budget.spend(12 + len(pivot) * (1 if count == 1 else holders[key]) + len(left) // 4)
        scale = pow(pivot[key], -1, _PRIME)
        rest = _without(goal, pivot, key, scale)
        if not rest:
            return [at]
        if count == 1:
            continue
        others = [(other, _without(vector, pivot, key, scale)) for other, vector in left]
        found = _search(rest, [option for option in others if option[1]], count - 1, budget)
        if found is not None:
            return [at, *found]
    return None


def _without(vector: _Residues, pivot: _Residues, key: int, scale: int) -> _Residues:
    """The vector less the multiple of the pivot that clears one entry."""
    if key not in vector:
        return vector
    ratio = vector[key] * scale % _PRIME
    changed = {
        each: (vector.get(each, 0) - ratio * value) % _PRIME for each, value in pivot.items()
    }
    return {each: value for each, value in (vector | changed).items() if value}


def _residues(vector: Mapping[int, Scalar | int]) -> _Residues:
    residues = {
        key: value.numerator * pow(value.denominator, _PRIME - 2, _PRIME) % _PRIME
        for key, value in vector.items()
        if isinstance(value, Fraction | int)
    }
    return {key: value for key, value in residues.items() if value}
