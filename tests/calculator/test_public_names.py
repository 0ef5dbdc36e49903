import pytest

import riccilint
import tensorideals


@pytest.mark.parametrize("package", [riccilint, tensorideals])
def test_every_public_name_is_what_it_says(package):
    names = [name for name in package.__all__ if not name.startswith("__")]
    assert [getattr(package, name).__name__ for name in names] == names
    assert not hasattr(package, "anything_else")
