"""Keeps a traceless part, as Weyl's tensor is of Riemann's, from being spelled out needlessly."""

from collections.abc import Iterator
from dataclasses import replace

from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry import prepare
from tensorideals.sampling.grades import is_metric
from tensorideals.setting import Setting


def with_parts_on_their_own(
    polynomial: Polynomial, setting: Setting, budget: Budget
) -> Setting | None:
    """The setting without the definitions that the polynomial can do without, if there are any."""
    if not any(tensor.definition and tensor.conditions for tensor in setting.tensors):
        return None
    fitted = prepare([polynomial], setting, budget).declared
    tensors = tuple(fitted.tensor(each.name, each.rank) or each for each in setting.tensors)
    return None if tensors == setting.tensors else replace(setting, tensors=tensors)


def guesses_in_parts(canonical: Polynomial, setting: Setting) -> Iterator[Polynomial]:
    """What a canonical form would equal if it held some tensor only through its traceless part."""
    defined = {(each.name, each.rank) for each in setting.tensors if each.definition}
    untraced = [term for term in canonical if defined.isdisjoint(map(_key, term.factors))]
    for part in setting.tensors if len(canonical) > 1 else ():
        if part.definition is None or not part.conditions:
            continue
        wholes = {
            _key(factor)
            for term in part.definition.value
            for factor in term.factors
            if len(factor.indices) == part.rank and not is_metric(factor, setting)
        }
        yield tuple(
            Term(
                coefficient,
                tuple(f._replace(name=part.name) if _key(f) in wholes else f for f in factors),
            )
            for coefficient, factors in untraced
        )


def _key(factor: Factor) -> tuple[str, int]:
    return factor.name, len(factor.indices)
