import pytest

from support import explicit
from support.shorthand import index, polynomial, setting, spell
from tensorideals.budget import Budget, LimitError
from tensorideals.polynomials import free_indices, multiply, number_dummies, scale, substitute
from tensorideals.setting import Tensor

SETTING = setting(Tensor("M", 2), Tensor("u", 1))


def test_fixed_and_contracted_indices_are_not_free():
    (term,) = polynomial("M_a0 M^ab u_0")
    assert free_indices(term) == (index("b", up=True),)


@pytest.mark.parametrize(
    ("left", "right", "product"),
    [
        ("u_a u^a", "u_a u^a + M_a^a", "u_a u^a u_b u^b + u_a u^a M_b^b"),
        ("u_a", "M^a_b u^b", "u_c M^c_b u^b"),
        ("u_b", "M_ab u^b", "u_b M_ac u^c"),
        ("M_ab u^b", "u_b", "M_ac u^c u_b"),
    ],
)
def test_a_product_contracts_free_indices_and_never_dummies(left, right, product):
    found = multiply(polynomial(left), polynomial(right))
    assert explicit.are_equal(found, polynomial(product), SETTING)


def test_a_product_is_charged():
    many = polynomial(" + ".join(["u_a"] * 100))
    with pytest.raises(LimitError):
        multiply(many, many, Budget(10_000))


def test_substitution_avoids_capture_by_a_dummy():
    found = substitute(polynomial("M_ab u^b"), {"a": index("b", up=True)})
    assert spell(found) == "M^b_p u^p"


def test_dummies_are_numbered_in_order_of_appearance():
    (term,) = polynomial("M_za M^z_c u^c")
    assert spell([number_dummies(term)]) == "M_pa M^p_q u^q"


def test_scaling_by_zero_leaves_no_terms():
    assert scale(polynomial("u_a"), 0) == ()
    assert scale(polynomial("3 u_a"), -2) == polynomial("- 6 u_a")
