import pytest

from riccilint.features.completion import completions_at


def offered(marked):
    return completions_at(marked.replace("‸", ""), marked.index("‸"))


@pytest.mark.parametrize(
    ("marked", "present", "absent"),
    [
        ("% tensor: ‸", "preset", "riemann"),
        (r"\newcommand{\R}{R} %% tensor:ver‸", "verify", "riemann"),
        ("text\r\n% tensor: R_{abcd} ‸\r\n", "riemann", "preset"),
        ("% tensor: h_{ab} symmetric tr‸", "traceless", "symmetric"),
        (r"% tensor: \nabla levi-‸", "levi-civita", "preset"),
        ("% tensor: preset ‸", "gr", "riemann"),
        ("% tensor: preset gr: riemann -, ‸", "ricci", "riemann"),
        ("% tensor: indices i j k: ‸", "cartesian", "riemann"),
        ("% tensor: ignore too-large, dep‸", "dependent-terms", "too-large"),
        (r"\DeclareTensor{R_{abcd}}{‸}", "riemann", "partial"),
        (r"\TensorDeclaration{\bar{h}_{ab} sym‸}", "symmetric", "preset"),
    ],
)
def test_the_words_that_fit(marked, present, absent):
    words = [completion.word for completion in offered(marked)]
    assert present in words
    assert absent not in words


@pytest.mark.parametrize(
    "marked",
    [
        "prose ‸",
        "% a remark ‸",
        r"100\% tensor: ‸",
        "% tensor: verify\n‸",
        "% tensor: T_{ab‸",
        "% tensor: T_{a b‸",
        r"% tensor: \nab‸",
        "% tensor: R := ‸",
        "% tensor: dimension ‸",
        "% tensor: indices ‸",
        "% tensor: T_{ab} symmetric % because ‸",
        r"\TensorDeclaration{dimension 4} ‸",
    ],
)
def test_nothing_elsewhere(marked):
    assert offered(marked) == []


def test_the_whole_word_is_replaced():
    assert {each.span for each in offered("% tensor: F_{ab} anti‸symetric  ")} == {(17, 29)}
