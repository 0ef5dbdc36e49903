"""The monomials over which a polynomial may be rewritten, beyond those that it holds."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.blocks.canonical import CanonicalSpace
from tensorideals.blocks.space import Axis, Space
from tensorideals.blocks.spelling import Spelled
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry import Prepared, leading_tensor, lift, prepare
from tensorideals.polynomials import number_dummies, slots_of, with_slots
from tensorideals.sampling.contents import graphs_of_equal_content, is_small_monomial, slot_kinds
from tensorideals.sampling.grades import (
    Monomial,
    is_metric,
)
from tensorideals.setting import Setting

MAX_CANDIDATES = 100_000


class StandIns:
    """Plain tensors in place of factors with derivatives, with their symmetry to leading order."""

    def __init__(self, factors: Iterable[Factor], setting: Setting, budget: Budget) -> None:
        examples = {_kind(factor): factor for factor in factors if factor.derivatives}
        self._originals = {f"{kind[1]}#{kind!a}": factor for kind, factor in examples.items()}
        self._names = dict(zip(examples, self._originals, strict=True))
        tensors = tuple(
            replace(leading_tensor(factor, setting, budget), name=name)
            for name, factor in self._originals.items()
        )
        self.setting = replace(setting, tensors=setting.tensors + tensors) if tensors else setting

    def hidden(self, factors: Iterable[Factor]) -> Monomial:
        return tuple(
            Factor(self._names[_kind(factor)], slots_of(factor)) if factor.derivatives else factor
            for factor in factors
        )

    def restored(self, factors: Iterable[Factor]) -> Monomial:
        return tuple(
            with_slots(self._originals.get(factor.name, factor), factor.indices)
            for factor in factors
        )


def is_plain(polynomials: Sequence[Polynomial], prepared: Prepared, budget: Budget) -> bool:
    """Whether slot symmetries and renaming are all that can relate these polynomials' terms."""
    if prepared.zeros or tuple(prepared.polynomials) != tuple(polynomials):
        return False
    space = Space(prepared.setting, budget)
    return not any(is_small_monomial(term.factors, space) for each in polynomials for term in each)


def canonical_candidates(
    polynomial: Polynomial, setting: Setting, budget: Budget
) -> list[Monomial]:
    """All canonical monomials that relations link with the polynomial, in a fixed order."""
    ranked: dict[Monomial, tuple[int, int, Spelled]] = {}
    lifted: dict[Monomial, Monomial] = {}
    kinds_done: set[Hashable] = set()
    fresh = [polynomial]
    while fresh:
        prepared = prepare(fresh, setting, budget, uniform=True)
        space = CanonicalSpace(prepared.setting, budget)
        fresh = []
        for axis in _linked_axes(prepared, space, kinds_done):
            spelled = space.spell(axis)
            factors = spelled.factors
            if factors in ranked:
                continue
            ranked[factors] = preference(spelled, prepared.setting)
            if len(ranked) > MAX_CANDIDATES:
                raise LimitError(f"a canonical basis has more than {MAX_CANDIDATES:,} terms")
            if (written := lift(factors, prepared, budget)) is not None:
                fresh.append((number_dummies(Term(Fraction(1), written)),))
                lifted[factors] = fresh[-1][0].factors
    return [lifted[factors] for factors in sorted(lifted, key=ranked.__getitem__)]


def preference(spelled: Spelled, setting: Setting) -> tuple[int, int, Spelled]:
    """More tensors come first, as commuted derivatives differ by such terms, and metrics last."""
    metrics = sum(is_metric(factor, setting) for factor in spelled.factors)
    return metrics - len(spelled.factors), metrics, spelled


def _kind(factor: Factor) -> tuple[tuple[str, ...], str, int]:
    return tuple(each.operator for each in factor.derivatives), factor.name, len(factor.indices)


def _linked_axes(
    prepared: Prepared, space: CanonicalSpace, kinds_done: set[Hashable]
) -> list[Axis]:
    sums = [*prepared.polynomials, *prepared.zeros]
    axes = {axis: None for each in sums for axis in space.sum_vector(each)}
    for axis in list(axes):
        factors = space.spell(axis).factors
        kind = slot_kinds(factors, space)
        if kind in kinds_done or not is_small_monomial(factors, space):
            continue
        kinds_done.add(kind)
        for graph in graphs_of_equal_content(factors, space):
            axes.update(dict.fromkeys(space.axes_on(graph)))
    return list(axes)
