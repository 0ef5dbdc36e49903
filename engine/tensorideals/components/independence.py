"""Whether some atoms obey no relations but those that a point respects.

Only then does a value other than zero at the point prove that the function is not zero. The test
is that of Risch's structure theorem: exponents must be linearly
independent over the rationals, and radicands multiplicatively. Where that is not evident, it fails.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from tensorideals.budget import Budget
from tensorideals.components.arguments import factorization
from tensorideals.components.atoms import (
    CIRCULAR,
    EXPONENTIAL,
    Atom,
    Form,
    atom,
    atoms_in,
    base_of,
    shown,
    units_of,
)

_FREE = (Form.VARIABLE, Form.CALL, Form.LOG)
_MAX_MULTIPLE = 24


class Doubts(NamedTuple):
    """The roots of `radicands` may lie among the other atoms, which trying all conjugates settles.

    `reason` names what nothing settles, and is mostly empty.
    """

    reason: str
    radicands: frozenset[Expr]


def doubts_about(atoms: Sequence[Atom], originals: Mapping[str, Any], budget: Budget) -> Doubts:
    budget.spend(20 * len(atoms))
    radicands = _dependent_radicands(atoms, budget)
    suspects = [
        *[it for it in atoms if _hangs_on(it, radicands)],
        *[it for it in atoms if it.form is Form.INVERSE],
        *_dependent_exponentials(atoms, budget),
        *_confusable_calls(atoms),
    ]
    if not suspects:
        return Doubts("", radicands)
    suspect = shown(suspects[0], originals)
    return Doubts(f"{suspect} may be related to the other functions in an unknown way", radicands)


def _hangs_on(each: Atom, radicands: frozenset[Expr]) -> bool:
    if each.form in EXPONENTIAL:
        inner = each.argument.free_symbols
        return any(it.form is Form.ROOT and it.argument in radicands for it in inner)
    if each.form is Form.ROOT and each.multiple.denominator.bit_count() == 1:
        return False  # A point has all the conjugates of square roots.
    return each.form in (Form.ROOT, Form.LOG) and each.argument in radicands


def _is_free(expression: Expr) -> bool:
    return all(each.form in _FREE for each in expression.free_symbols)


def _dependent_radicands(atoms: Sequence[Atom], budget: Budget) -> frozenset[Expr]:
    """Those without a simple factor of their own, once sines and exponentials are rational."""
    radicands = {each.argument for each in atoms if each.form in (Form.ROOT, Form.LOG)}
    if all(map(_is_free, radicands)):
        return frozenset()
    rational_forms, units = _rational_forms(atoms)
    factors = {}
    for radicand in radicands:
        expression = radicand.xreplace(rational_forms)
        factors[radicand] = factorization(expression, budget)[1] if _is_free(expression) else {}
    uses = Counter([*units, *[factor for each in factors.values() for factor in each]])
    return frozenset(
        radicand
        for radicand, own in factors.items()
        if not radicand.is_Integer
        and not any(abs(times) == 1 and uses[factor] == 1 for factor, times in own.items())
    )


def _rational_forms(atoms: Sequence[Atom]) -> tuple[dict[Atom, Expr], list[Expr]]:
    """Each atom in a variable for exp(u) or tan(u/2), and the factors that are exponentials."""
    units, forms, exponentials = units_of(atoms), {}, []
    for each in atoms:
        if each.form not in EXPONENTIAL:
            continue
        times = int(each.multiple / units[base_of(each)])
        if times > _MAX_MULTIPLE:
            continue
        base = atom(Form.VARIABLE, head=atom(*base_of(each)).name)
        exponentials.append(1 + base**2 if each.form in CIRCULAR else base)
        cosine, sine = (1 - base**2) / (1 + base**2), 2 * base / (1 + base**2)
        if each.form is Form.COS:
            forms[each] = sympy.chebyshevt_poly(times, base).xreplace({base: cosine})
        elif each.form is Form.SIN:
            forms[each] = sine * sympy.chebyshevu_poly(times - 1, base).xreplace({base: cosine})
        elif each.form is Form.EXP:
            forms[each] = base**times
        else:
            forms[each] = (base**times + (1 if each.form is Form.COSH else -1) / base**times) / 2
    return forms, exponentials


def _dependent_exponentials(atoms: Sequence[Atom], budget: Budget) -> Iterator[Atom]:
    denominators: dict[Expr, Atom] = {}
    for each in atoms:
        if each.form in EXPONENTIAL:
            top, bottom = sympy.fraction(each.argument)
            is_plain = all(it.form in (*_FREE, Form.ROOT) for it in top.free_symbols)
            if is_plain and _is_free(bottom):
                denominators[bottom] = each
            else:
                yield each
    if not any(bottom.has(sympy.Add) for bottom in denominators):
        return
    # Partial fractions relate two denominators that share a factor.
    factors = {bottom: factorization(bottom, budget)[1].keys() for bottom in denominators}
    for first, second in combinations(denominators, 2):
        if factors[first] & factors[second] and (first.has(sympy.Add) or second.has(sympy.Add)):
            yield denominators[first]


def _confusable_calls(atoms: Sequence[Atom]) -> Iterator[Atom]:
    """A function that also stands bare, or at arguments that may be equal without looking so."""
    bare = {each.head.removeprefix("symbol") for each in atoms if each.form is Form.VARIABLE}
    first_calls: dict[str, Atom] = {}
    for each in atoms:
        if each.form is not Form.CALL:
            continue
        first = first_calls.setdefault(each.head, each)
        inner = atoms_in(first.arguments + each.arguments)
        if (
            each.head.removeprefix("function") in bare
            or len(first.arguments) != len(each.arguments)
            or (first.arguments != each.arguments and any(it.form not in _FREE for it in inner))
        ):
            yield each
