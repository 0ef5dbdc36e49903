"""The signs that roots and absolute values depend on, and all the ways to choose them."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import sympy
from sympy import Expr

from tensorideals.components.atoms import IMAGINARY, PI, Atom, Form, shown
from tensorideals.components.outcomes import UndecidedError

# Each split of a branch takes two trials more.
MAX_TRIALS = 256

Result = TypeVar("Result")


class NotRealError(Exception):
    """On this branch, something that must be positive is not."""


class _OpenSignError(Exception):
    def __init__(self, factor: Expr) -> None:
        self.factor = factor


class Branch:
    """A region in which some irreducible factors have the given signs.

    `originals` has the caller's symbol or function for each atom's head, and all branches of a
    chart share it. `normal` keeps the normal expressions that hold here.
    """

    def __init__(self, signs: Mapping[Expr, int], originals: dict[str, Any]) -> None:
        self.signs = signs
        self.originals = originals
        self.normal: dict[Expr, Expr] = {}
        self._halves: dict[Expr, list[Branch]] = {}

    def sign(self, factor: Expr) -> int:
        """Only for work that runs under `explore`."""
        known = self.signs.get(factor) or _evident_sign(factor)
        if not known:
            raise _OpenSignError(factor)
        return known

    def explore(self, work: "Callable[[Branch], Result]") -> "list[tuple[Branch, Result]]":
        """The work's result in each part of this region where it is real."""
        results, waiting = [], [self]
        for _ in range(MAX_TRIALS):
            branch = waiting.pop()
            try:
                results.append((branch, work(branch)))
            except _OpenSignError as open_sign:
                waiting += branch._split(open_sign.factor)
            except NotRealError:
                pass
            if not waiting:
                return results
        raise UndecidedError("its roots and absolute values depend on too many signs")

    def _split(self, factor: Expr) -> "list[Branch]":
        if factor not in self._halves:
            halves = [Branch({**self.signs, factor: sign}, self.originals) for sign in (-1, 1)]
            for half in halves:
                half.normal.update(self.normal)
            self._halves[factor] = halves
        return self._halves[factor]

    def oddity(self) -> int:
        """How many lone symbols and functions are negative here. Authors mean the fewest."""
        return sum(sign < 0 and factor.is_Atom for factor, sign in self.signs.items())

    def positives(self) -> tuple[Expr, ...]:
        return tuple(shown(sign * factor, self.originals) for factor, sign in self.signs.items())


def _evident_sign(factor: Expr) -> int:
    """That of a sum of squares and the like, or 0."""
    signs = set()
    for term in sympy.Add.make_args(factor):
        number, monomial = term.as_coeff_Mul()
        powers = monomial.as_powers_dict().items() if monomial != 1 else ()
        is_positive = all(times % 2 == 0 or _is_positive(base) for base, times in powers)
        signs.add((1 if number > 0 else -1) if is_positive else 0)
    return signs.pop() if len(signs) == 1 else 0


def _is_positive(each: Atom) -> bool:
    if each.form is Form.LOG:
        return bool(each.argument.is_Integer)
    return each == PI or (each.form in (Form.EXP, Form.COSH, Form.ROOT) and each != IMAGINARY)
