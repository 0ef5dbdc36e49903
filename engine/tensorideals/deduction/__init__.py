"""Whether a polynomial vanishes, given that some others do.

`premises` turns each equation that can be solved for a tensor or a scalar into a definition.
`elimination` spells those out and clears the coefficients of functions and denominators. What is
left is a test for membership in the `span` of the products, traces and derivatives of the rest.
"""

from tensorideals.deduction.premises import ContradictionError, Premises
from tensorideals.deduction.search import Deduction, follows

__all__ = ["ContradictionError", "Deduction", "Premises", "follows"]
