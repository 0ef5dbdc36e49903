from itertools import product
from math import factorial

import pytest

from tensorideals.algebra import characters
from tensorideals.algebra.characters import centralizer_order, character, characteristic
from tensorideals.algebra.littlewood_richardson import littlewood_richardson
from tensorideals.algebra.partitions import conjugate, irreducible_dimension, partitions
from tensorideals.budget import Budget


def test_the_character_table_is_orthonormal():
    shapes = list(partitions(7))
    sizes = {cycles: factorial(7) // centralizer_order(cycles) for cycles in shapes}
    for first, second in product(shapes, repeat=2):
        total = sum(n * character(first, c) * character(second, c) for c, n in sizes.items())
        assert total == (factorial(7) if first == second else 0)
    assert all(character(shape, (1,) * 7) == irreducible_dimension(shape) for shape in shapes)


@pytest.mark.parametrize(("left_size", "right_size"), [(0, 3), (3, 0), (1, 5), (4, 4), (5, 6)])
def test_the_littlewood_richardson_rule_agrees_with_induced_characters(left_size, right_size):
    for left, right in product(partitions(left_size), partitions(right_size)):
        factors = [characteristic({left: 2}, Budget()), characteristic({right: 3}, Budget())]
        induced = characters.irreducibles(characters.induced_product(factors, Budget()), Budget())
        assert littlewood_richardson({left: 2}, {right: 3}) == induced


@pytest.mark.parametrize("copies", range(1, 7))
def test_powers_of_rank_two_tensors_have_even_rows_or_columns(copies):
    doubled = [tuple(2 * part for part in shape) for shape in partitions(copies)]
    for inner, expected in [((2,), doubled), ((1, 1), map(conjugate, doubled))]:
        assert characters.plethysm({(copies,): 1}, {inner: 1}) == dict.fromkeys(expected, 1)


def test_plethysms_of_all_shapes_make_up_the_plain_power():
    inner = {(2, 1): 1}
    power = littlewood_richardson(littlewood_richardson(inner, inner), inner)
    assert characters.plethysm({(3,): 1, (2, 1): 2, (1, 1, 1): 1}, inner) == power


def test_bad_shapes_are_refused():
    with pytest.raises(ValueError, match="not a partition"):
        littlewood_richardson({(1, 2): 1}, {(1,): 1})
    with pytest.raises(ValueError, match="not the cycle lengths of 3 points"):
        character((2, 1), (2, 2))
