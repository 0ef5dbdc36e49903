"""Writes the tensor of a declaration."""

from string import ascii_lowercase

from riccilint.inference.paper import Tensor


def head_of(tensor: Tensor) -> str:
    """The letters only mark slots."""
    name, rank = tensor
    has_label = "_" in name or "^" in name.removeprefix("{}^")
    return f"{name}{'{}' * has_label}_{{{ascii_lowercase[:rank]}}}"
