import pytest

from support.formulas import fixed
from support.layouts import LAYOUTS


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(("before", "after"), LAYOUTS, ids=range(len(LAYOUTS)))
def test_taking_a_term_out_leaves_the_rows_in_order(before, after, newline):
    assert fixed(before.replace("\n", newline)) == after.replace("\n", newline)
