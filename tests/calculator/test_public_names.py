import pytest

import riccilint
import tensorideals
import tensorideals.calculus


@pytest.mark.parametrize("package", [riccilint, tensorideals, tensorideals.calculus])
def test_every_public_name_is_what_it_says(package):
    names = [name for name in package.__all__ if not name.startswith("__")]
    assert [getattr(package, name).__name__ for name in names] == names
    assert not hasattr(package, "anything_else")
