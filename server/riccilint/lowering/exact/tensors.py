"""Tensors that only a proof reads: generalised deltas, and connections with a lowered index."""

from fractions import Fraction
from itertools import permutations
from math import factorial

from riccilint.lowering.exact.model import Model
from riccilint.lowering.limits import check_term_count
from tensorideals.algebra.permutations import parity
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.geometry.survey import survey_of
from tensorideals.setting import Role


def special_tensor(name: str, indices: tuple[Index, ...], model: Model) -> Polynomial | None:
    setting = model.setting
    if (name, len(indices)) in survey_of(setting).implied and len(indices) == 3:
        return _connection(name, indices, model)
    delta = setting.tensor(name, 2)
    if delta and delta.role is Role.KRONECKER and not setting.tensor(name, len(indices)):
        return _generalised_delta(name, indices, model)
    return None


def _connection(name: str, indices: tuple[Index, ...], model: Model) -> Polynomial | None:
    heights = [index.up for index in indices]
    if heights in ([True, False, False], [False, False, True]):
        return None
    if not any(heights) and not model.is_usual(
        f"the first index of `{name}` is the lowered one", f"the last index of `{name}` is"
    ):
        indices = (indices[2], *indices[:2])
    return (Term(Fraction(1), (Factor(name, indices),)),)


def _generalised_delta(name: str, indices: tuple[Index, ...], model: Model) -> Polynomial | None:
    upper, lower = ([index for index in indices if index.up == up] for up in (True, False))
    if len(upper) != len(lower) or not upper:
        return None
    check_term_count(factorial(len(upper)))
    model.budget.spend(factorial(len(upper)) * 5 * len(upper))
    return tuple(
        Term(
            Fraction(parity(order)),
            tuple(Factor(name, (index, lower[at])) for index, at in zip(upper, order, strict=True)),
        )
        for order in permutations(range(len(upper)))
    )
