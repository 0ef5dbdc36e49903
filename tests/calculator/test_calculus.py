"""Bases up to divergences, and sums whose functions cancel."""

import pytest

from riccilint import simplify
from riccilint.calculator import list_basis

FIELDS = ("h_{ab} symmetric", "A_a, v_a tensor", r"\phi scalar")


@pytest.mark.parametrize(
    ("preset", "product", "at_a_point", "integrated"),
    [
        ("flat", r"\partial_a A_b \partial_c A_d", 3, 2),
        ("flat", r"\partial_a h_{bc} \partial_d h_{ef}", 5, 4),  # As in the Fierz-Pauli action.
        ("flat", r"\partial_a \partial_b \phi \partial_c \phi \partial_d \phi", 2, 1),
        ("gr", r"\nabla_a R_{bcde} \nabla_f R_{ghij}", 4, 2),
        ("gr", r"\nabla_a \nabla_b R_{cdef}", 1, 0),
        ("gr", "R_{abcd} R_{efgh}", 3, 3),
    ],
)
def test_a_basis_has_its_known_size(preset, product, at_a_point, integrated):
    declarations = [f"preset {preset}", *FIELDS]
    whole = list_basis(product, declarations)
    fewer = list_basis(product, [*declarations, "integrate by parts"])
    assert (len(whole), len(fewer)) == (at_a_point, integrated)
    assert set(fewer) <= set(whole)


@pytest.mark.parametrize(
    ("text", "result"),
    [
        (r"(\cos^2 x + \sin^2 x) A_a - A_a", "0"),
        (r"(\cosh^2 x - \sinh^2 x) A_a + A_a", "2 A_{a}"),
        (r"\sin(2x) A_a - 2 \sin(x) \cos(x) A_a + v_a", "v_{a}"),
        (r"(\cos^2 x - \sin^2 x) A_a + v_a", r"(\cos^2 x - \sin^2 x) A_a + v_a"),
    ],
)
def test_functions_that_cancel_are_worked_out(text, result):
    assert simplify(text, FIELDS).result == result
