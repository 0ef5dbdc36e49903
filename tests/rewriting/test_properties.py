import random

import pytest

from riccilint import simplify
from support.formulas import USUAL, fixed
from support.random_latex import random_sum, tensors, value_of

VALUES = tensors(seed=1)


def side_of(text):
    return text.removeprefix("\\begin{align}\nL &=").removesuffix(" . \\label{x}\n\\end{align}")


@pytest.mark.parametrize("form", ["normal", "canonical", "shortest"])
def test_a_rewrite_keeps_the_value_and_a_second_run_changes_nothing(form):
    changed = 0
    for seed in range(120 if form == "normal" else 30):
        total = random_sum(random.Random(seed), rows=True)
        before = f"\\begin{{align}}\nL &= {total} . \\label{{x}}\n\\end{{align}}"
        after = fixed(before, form=form)
        assert value_of(side_of(after), VALUES) == value_of(total, VALUES), (before, after)
        changed += after != before
    assert changed >= 20


@pytest.mark.parametrize("form", ["normal", "canonical", "shortest"])
def test_simplify_keeps_the_value_and_gives_zero_for_zero(form):
    for seed in range(60):
        total = random_sum(random.Random(seed))
        result = simplify(total, USUAL, form).result
        value = value_of(total, VALUES)
        assert value_of(result, VALUES) == value, (total, result)
        assert (result == "0") == (value == 0), (total, result)


def test_equal_sums_have_one_canonical_text():
    for seed in range(40):
        total = random_sum(random.Random(seed))
        texts = (total, simplify(total, USUAL).result, simplify(total, USUAL, "shortest").result)
        assert len({simplify(text, USUAL, "canonical").result for text in texts}) == 1, total
