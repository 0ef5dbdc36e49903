import random
from fractions import Fraction
from itertools import permutations, product
from math import comb

import pytest

from support.group_ring import random_identities, riemann_identities
from tensorideals.algebra import traces
from tensorideals.algebra.fourier import fourier_transform
from tensorideals.algebra.group_ring import adjoint, collect, multiply
from tensorideals.algebra.littlewood_richardson import littlewood_richardson
from tensorideals.budget import Budget, LimitError
from tensorideals.decomposition import count_invariants, decompose, young_diagram
from tensorideals.expressions import Derivative, Factor, Index, Term
from tensorideals.relations import is_zero
from tensorideals.setting import (
    Commutation,
    Definition,
    Operator,
    OperatorKind,
    Role,
    Setting,
    Tensor,
)
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities, symmetry_class


def factor(name, letters, derivatives="", operator="D"):
    """Capital letters are upper indices."""
    indices = tuple(Index(letter.lower(), letter.isupper()) for letter in letters)
    return Factor(name, indices, tuple(Derivative(operator, Index(one)) for one in derivatives))


def single(name, letters, coefficient=1):
    return (Term(Fraction(coefficient), (factor(name, letters),)),)


def curvature(derivatives=0, name="R"):
    return factor(name, "abcd", "efghijkl"[:derivatives])


SETTING = Setting(
    tensors=(
        Tensor("R", 4, riemann_identities()),
        Tensor("Q", 4, riemann_identities()),
        Tensor("C", 4, riemann_identities(), conditions=(single("C", "Abad"),)),
        Tensor("R", 2, definition=Definition(factor("R", "bd").indices, single("R", "Abad"))),
        Tensor("g", 2, symmetric_identities(2, [0, 1]), role=Role.METRIC),
        Tensor("F", 2, antisymmetric_identities(2, [0, 1])),
        Tensor("v", 1),
        Tensor("psi", 1, commutation=Commutation.ANTICOMMUTING),
        Tensor("theta", 0, commutation=Commutation.ANTICOMMUTING),
        Tensor("gamma", 1, commutation=Commutation.ORDERED),
        Tensor("K", 3, conditions=(single("K", "Aab"),)),
        Tensor("L", 3, conditions=(single("L", "Aab") + single("L", "bAa", -1),)),
    ),
    operators=(
        Operator("D", OperatorKind.LEVI_CIVITA, "g", "R"),
        Operator("d", OperatorKind.PARTIAL),
    ),
)
SQUARE = [(4, 4), (4, 2, 2), (3, 3, 1, 1), (2, 2, 2, 2)]


@pytest.mark.parametrize(
    ("factors", "shapes", "dimension"),
    [
        ([curvature()], [(2, 2)], 2),
        ([curvature(1)], [(3, 2)], 5),
        ([curvature(4)], [(6, 2)], 20),
        ([curvature(), curvature()], SQUARE, 140),
        ([curvature(), curvature(name="Q")], [*SQUARE, (4, 3, 1), (3, 2, 2, 1)], 280),
        ([factor("R", "ab")], [(2,)], 1),
        ([factor("v", "a")] * 3, [(3,)], 1),
        ([factor("psi", "a")] * 3, [(1, 1, 1)], 1),
        ([factor("gamma", "a")] * 2, [(2,), (1, 1)], 2),
        ([factor("undeclared", "a")] * 2, [(2,), (1, 1)], 2),
        ([factor("v", "a", "bc", "d")], [(3,), (2, 1)], 3),
        ([factor("theta", "")] * 2, [], 0),
        ([], [()], 1),
    ],
)
def test_known_decompositions(factors, shapes, dimension):
    found = decompose(factors, SETTING)
    assert found.components == tuple((shape, 1) for shape in sorted(shapes, reverse=True))
    assert found.dimension == dimension


@pytest.mark.parametrize(
    ("name", "dimension", "counts"),
    [
        ("R", None, [1, 3, 8, 26, 90, 409]),
        ("R", 3, [1, 2, 3, 4, 5, 7, 8]),
        ("R", 4, [1, 3, 6, 13, 24, 50, 88]),
        ("C", None, [0, 1, 2, 7, 19, 89]),
        ("C", 4, [0, 1, 1, 2, 2, 4, 3]),
        ("C", 3, [0, 0, 0]),
    ],
)
def test_numbers_of_curvature_scalars(name, dimension, counts):
    powers = ([curvature(name=name)] * degree for degree in range(1, len(counts) + 1))
    assert [count_invariants(power, SETTING, dimension) for power in powers] == counts


def test_numbers_of_scalars_with_derivatives():
    counts = {(2,): 1, (4,): 1, (0, 2): 4, (1, 1): 4, (6,): 1, (0, 4): 4, (1, 3): 5, (2, 2): 8}
    for orders, count in {**counts, (0, 0, 2): 21, (0, 1, 1): 27}.items():
        assert count_invariants([curvature(order) for order in orders], SETTING) == count


def test_a_product_of_many_boxes_agrees_with_the_littlewood_richardson_rule():
    halves = [curvature()] * 3, [curvature(name="Q")] * 2 + [factor("v", "a")]
    parts = [dict(decompose(half, SETTING).components) for half in halves]
    whole = decompose([*halves[0], *halves[1]], SETTING)
    assert dict(whole.components) == littlewood_richardson(*parts)


def test_component_counts():
    def counts(*factors):
        return [decompose(factors, SETTING).component_count(d) for d in (2, 3, 4, 5)]

    assert counts(curvature()) == [1, 6, 20, 50]
    assert counts(curvature(), curvature()) == [1, 21, 210, 1275]
    assert counts(curvature(name="C")) == [0, 0, 10, 35]
    assert counts(curvature(name="C"), curvature(name="C")) == [0, 0, 55, 630]
    assert counts(*[factor("psi", "a")] * 3) == [comb(d, 3) for d in (2, 3, 4, 5)]
    assert counts(factor("K", "abc")) == [d**3 - d for d in (2, 3, 4, 5)]
    assert counts(factor("L", "abc")) == [d**3 - d for d in (2, 3, 4, 5)]


@pytest.mark.parametrize("seed", range(20))
def test_counts_from_characters_agree_with_counts_of_explicit_components(seed):
    generator = random.Random(seed)
    rank, dimension = generator.randint(2, 5), generator.randint(1, 4)
    identities = random_identities(generator, rank)
    found = symmetry_class(rank, identities)
    explicit = traces.solution_count(rank, identities, dimension, Budget())
    assert found.component_count(dimension) == explicit

    every_trace = [
        [(tuple(first if slot == second else slot for slot in range(rank)), Fraction(1))]
        for second in range(rank)
        for first in range(second)
    ]
    traceless = traces.traceless_part(found.multiplicities, dimension, Budget())
    explicit = traces.solution_count(rank, [*identities, *every_trace], dimension, Budget())
    assert sum(c * dimension ** len(cycles) for cycles, c in traceless.items()) == explicit


@pytest.mark.parametrize(
    "factors",
    [
        [curvature()],
        [factor("F", "ab"), factor("v", "c"), factor("F", "de")],
        [factor("psi", "a"), factor("F", "bc"), factor("psi", "d")],
        [factor("undeclared", "abcd")],
    ],
)
def test_idempotents_are_orthogonal_and_primitive_and_add_up_to_the_product(factors):
    found = decompose(factors, SETTING, idempotents=True)
    shapes = [shape for shape, count in found.components for _ in range(count)]
    assert [shape for shape, _ in found.idempotents] == shapes
    for (i, (_, left)), (j, (_, right)) in product(enumerate(found.idempotents), repeat=2):
        assert multiply(left, right) == (left if i == j else {})
    for shape, element in found.idempotents:
        assert {at: block.rank() for at, block in fourier_transform(element).items()} == {shape: 1}

    total = collect(term for _, element in found.idempotents for term in element.items())
    assert adjoint(total) == total
    slots = [index for one in factors for index in one.indices]

    def permuted(permutation):
        indices = (slots[slot] for slot in permutation)
        return tuple(Factor(one.name, tuple(next(indices) for _ in one.indices)) for one in factors)

    unchanged = Term(Fraction(-1), permuted(next(permutations(range(len(slots))))))
    assert is_zero((unchanged, *(Term(c, permuted(p)) for p, c in total.items())), SETTING)


def test_idempotents_of_the_squared_curvature_tensor():
    found = decompose([curvature()] * 2, SETTING, idempotents=True)
    assert [shape for shape, _ in found.idempotents] == SQUARE
    for shape, element in found.idempotents[:2]:
        ((at, block),) = fourier_transform(element).items()
        assert (at, block.rank(), block * block) == (shape, 1, block)


def test_limits_and_bad_input_are_named():
    with pytest.raises(LimitError, match="more than 2,000,000 terms"):
        decompose([curvature()] * 3, SETTING, idempotents=True)
    with pytest.raises(LimitError, match="more than 32 indices"):
        decompose([curvature()] * 11, SETTING)
    with pytest.raises(ValueError, match="only some traces"):
        count_invariants([factor("K", "abc")] * 2, SETTING)
    with pytest.raises(ValueError, match="must be positive"):
        decompose([curvature()], SETTING).component_count(0)


def test_a_young_diagram_has_a_line_for_each_row():
    assert young_diagram((3, 1)) == "□□□\n□"
