import pytest

from riccilint import InputError, simplify
from riccilint.calculator import decompose_product, list_basis

RIEMANN = ["R_{abcd} riemann"]
EULER_SCALAR = "R^2 - 4 R_{ab} R^{ab} + R_{abcd} R^{abcd}"


def test_the_result_comes_with_its_relations():
    simplified = simplify("R_{abcd} R^{abcd} + 4 R_{abcd} R^{acbd}", RIEMANN)
    assert simplified.result == "3 R_{abcd} R^{abcd}"
    assert simplified.relations == (r"R_{abcd} R^{acbd} = \frac{1}{2} R_{abcd} R^{abcd}",)
    assert simplified.exact


@pytest.mark.parametrize(
    ("text", "declarations", "form", "result"),
    [
        ("R_{abcd} + R_{adbc}", RIEMANN, "normal", "R_{abcd} + R_{adbc}"),
        ("R_{abcd} + R_{adbc}", RIEMANN, "shortest", "R_{acbd}"),
        ("R_{pqrs} R^{prqs}", RIEMANN, "canonical", r"\frac{1}{2} R_{abcd} R^{abcd}"),
        (r"\frac{1}{n-1} R_{abcd} + \frac{n-2}{n-1} R_{cdab}", RIEMANN, "normal", "R_{abcd}"),
        ("(R_{abcd} + R_{acbd}) (R^{abcd} - R^{acbd})", RIEMANN, "normal", "0"),
        ("(R_{abcd} R^{abcd})^2 - 4 (R_{abcd} R^{acbd})^2", RIEMANN, "normal", "0"),
        (r"R_{abcd} + \unknown{x} + R_{bacd}", RIEMANN, "normal", r"\unknown{x}"),
        ("R^c{}_{acb}", ["preset gr"], "canonical", "R_{ab}"),
        ("g_{ab} g^{ab}", ["preset gr"], "normal", r"\delta^{a}{}_{a}"),
        ("g_{ab} g^{ab}", ["preset gr", "dimension 4"], "normal", "4"),
        (
            r"\nabla^a (\nabla_a \nabla_b - g_{ab} \Box - R_{ab}) \phi + \phi \nabla^a R_{ab}",
            ["preset gr"],
            "normal",
            "0",
        ),
        ("x + x - 3", [], "normal", "2 x - 3"),
    ],
)
def test_results(text, declarations, form, result):
    assert simplify(text, declarations, form).result == result


def test_a_relation_of_a_fixed_dimension_is_marked_as_sampled():
    in_three = simplify(EULER_SCALAR, ["preset gr", "dimension 3"])
    assert (in_three.result, in_three.exact) == ("0", False)
    assert simplify(EULER_SCALAR, ["preset gr", "dimension 4"]).result == EULER_SCALAR


@pytest.mark.parametrize(
    ("text", "declarations", "cause"),
    [
        ("", [], "no expression"),
        ("A_a = B_a", [], "one sum"),
        ("A_a + B_b", [], "differ in their free indices"),
        ("R_{aaab}", RIEMANN, "more than twice"),
        ("A_a + (B_a", [], "cannot read"),
        ("A_a", ["A_a tensr"], "did you mean `tensor`"),
        ("(R_{abcd} R^{abcd})^{999}", RIEMANN, "exponent"),
    ],
)
def test_bad_input_is_refused_with_its_cause(text, declarations, cause):
    with pytest.raises(InputError, match=cause):
        simplify(text, declarations)


def test_a_basis_is_written_in_the_declared_tensors():
    basis = list_basis("R_{abcd} R_{efgh}", ["preset gr"])
    assert sorted(basis) == ["R^{2}", "R_{abcd} R^{abcd}", "R_{ab} R^{ab}"]
    assert list_basis("R_{abcd}", ["preset gr"], free=r"\mu \nu") == [r"R_{\mu\nu}"]
    assert len(list_basis("R_{abcd} R_{abcd}", RIEMANN, free="a b")) == 4
    assert len(list_basis(r"\nabla_a R_{bcde} \nabla_f R_{ghij}", ["preset gr"])) == 4


def test_a_product_is_decomposed():
    decomposition, dimension = decompose_product("R_{abcd} R_{efgh}", [*RIEMANN, "dimension 4"])
    assert (decomposition.dimension, dimension) == (140, 4)


def test_a_contraction_is_no_product_to_decompose():
    with pytest.raises(InputError, match="mark slots"):
        decompose_product("R^a{}_{bac}", RIEMANN)
