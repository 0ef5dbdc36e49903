"""Checks and rewrites tensor index notation in LaTeX documents."""

from typing import TYPE_CHECKING

from riccilint.version import __version__

if TYPE_CHECKING:
    from riccilint.calculator import InputError, Simplified, simplify

__all__ = ["InputError", "Simplified", "__version__", "simplify"]


def __getattr__(name: str) -> object:
    # Every run of the command imports this package, and most need no calculator.
    if name not in __all__:
        raise AttributeError(f"module 'riccilint' has no attribute {name!r}")
    from riccilint import calculator

    return getattr(calculator, name)
