"""Functions of scalars, densities, Lie derivatives, variations, series and divergences.

A function of scalars is one more symbol in a coefficient, whose name knows its derivatives. Only
`functions` and `generators` use SymPy, and they load when a function is first met. The names in
`__all__` are public.
"""

from typing import TYPE_CHECKING

from tensorideals.late_imports import public_name

if TYPE_CHECKING:
    from tensorideals.calculus.counting import without_divergences
    from tensorideals.calculus.densities import derivative, determinant
    from tensorideals.calculus.functions import elementary, function_of, raised
    from tensorideals.calculus.lie import lie_derivative
    from tensorideals.calculus.parts import functional_derivative
    from tensorideals.calculus.redundancy import relations_by_parts
    from tensorideals.calculus.series import truncated
    from tensorideals.calculus.variations import Variation, vary

__all__ = [
    "Variation",
    "derivative",
    "determinant",
    "elementary",
    "function_of",
    "functional_derivative",
    "lie_derivative",
    "raised",
    "relations_by_parts",
    "truncated",
    "vary",
    "without_divergences",
]

_MODULES = (
    "densities",
    "series",
    "variations",
    "lie",
    "parts",
    "counting",
    "redundancy",
    "functions",
)


def __getattr__(name: str) -> object:
    return public_name(__name__, _MODULES if name in __all__ else (), name)
