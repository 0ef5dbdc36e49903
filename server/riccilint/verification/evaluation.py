"""The value of one sum whose functions cancel, as a proof would find it."""

from contextlib import suppress

from riccilint.declarations.scope import Scope
from riccilint.latex.macros import NO_MACROS
from riccilint.lowering.values import UnreadableError
from riccilint.semantics.symbol_table import Elsewhere, SymbolTable
from riccilint.verification.attempt import Attempt
from riccilint.verification.near_misses import remainder_of
from riccilint.verification.problem import Problem
from riccilint.verification.texts import Place, Text, Texts
from riccilint.verification.wording import in_latex
from tensorideals.budget import Budget, LimitError
from tensorideals.scalars import Composite, symbols_of


def without_functions(text: str, scope: Scope, budget: Budget) -> str:
    """Empty unless it holds functions, and identities among them leave none."""
    place = Place(Text(f"{text} = 0", NO_MACROS), 0, 0, 1)
    with suppress(LimitError, UnreadableError, IndexError, ZeroDivisionError):
        problem = Problem(place, (), Texts(Elsewhere(SymbolTable())), scope, assumes=False)
        attempt = Attempt(problem, frozenset(), budget)
        names = (name for term in attempt.difference for name in symbols_of(term.coefficient))
        if attempt.model.met or not any(isinstance(name, Composite) for name in names):
            return ""
        if attempt.holds:
            return "0"
        if attempt.deduction and not (attempt.obstacle or attempt.model.doubts):
            value = remainder_of(attempt.difference, attempt)
            names = (name for term in value for name in symbols_of(term.coefficient))
            if value and not any(isinstance(name, Composite) for name in names):
                return in_latex(value, attempt)
    return ""
