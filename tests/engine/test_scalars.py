from fractions import Fraction
from operator import add, mul, sub, truediv
from random import Random

import pytest

from tensorideals.budget import LimitError
from tensorideals.scalars import evaluate, partial, power, symbol, symbols_of

X, Y = symbol("x"), symbol("y")
POINT = {"x": 1009, "y": -733}


def random_scalar(random, depth):
    """A scalar, and its value at POINT worked out in plain fractions."""
    if depth == 0:
        number = Fraction(random.randint(1, 5), random.randint(1, 3))
        return random.choice([(X, Fraction(1009)), (Y, Fraction(-733)), (number, number)])
    (left, left_value), (right, right_value) = (random_scalar(random, depth - 1) for _ in "lr")
    operation = random.choice([add, sub, mul, truediv] if right else [add, mul])
    return operation(left, right), operation(left_value, right_value)


@pytest.mark.parametrize("seed", range(5))
def test_arithmetic_agrees_with_fractions_and_equal_values_are_equal_objects(seed):
    random = Random(seed)
    for _ in range(20):
        (first, value), (second, _) = random_scalar(random, 3), random_scalar(random, 2)
        assert evaluate(first, POINT) == value
        assert (first + second) - second == first
        if second:
            assert (first * second) / second == first
            assert hash(first / second * second) == hash(first)


def test_a_constant_result_is_a_fraction():
    assert (X**2 - 1) / (X - 1) - X == 1
    assert isinstance(X * Y / (Y * X), Fraction)
    assert not X - X


def test_single_terms_cancel_their_common_symbols():
    assert (X**3 * Y + 2 * X**2) / (4 * X**2 * Y) == X / 4 + 1 / (2 * Y)
    assert symbols_of(X * Y / Y) == ("x",)


def test_powers():
    assert (X + Y) ** 2 == X * X + 2 * X * Y + Y * Y
    assert (X / (Y + 1)) ** -2 == (Y + 1) * (Y + 1) / (X * X)
    assert (X + Y) ** 0 == 1


def test_the_derivative_of_a_quotient():
    assert partial(X**2 / (X + Y), "x") == (X**2 + 2 * X * Y) / (X + Y) ** 2
    assert partial(Fraction(3), "x") == 0


def test_a_symbol_may_have_any_name():
    odd = symbol("__import__('os') + \\frac{1}{2}")
    assert (odd**2 - 1) / (odd + 1) == odd - 1


@pytest.mark.parametrize(
    ("base", "exponent", "cause"),
    [(Fraction(3), 10**9, "binary digits"), (X, 10**9, "degree"), (X + Y + 1, 500, "terms")],
)
def test_a_huge_power_names_its_limit(base, exponent, cause):
    with pytest.raises(LimitError, match=cause):
        power(base, exponent)
