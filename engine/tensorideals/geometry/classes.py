"""The symmetry class of a factor with derivatives."""

from dataclasses import replace

from tensorideals.budget import Budget
from tensorideals.expressions import Factor, Index, Polynomial
from tensorideals.geometry.dimensions import resolved
from tensorideals.geometry.plans import own_conditions
from tensorideals.geometry.shortcuts import without_definition
from tensorideals.geometry.survey import key_of
from tensorideals.geometry.templates import ONE
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.polynomials import slots_of, with_slots
from tensorideals.scalars import RationalFunction
from tensorideals.setting import Identity, Setting, Tensor


def leading_tensor(factor: Factor, setting: Setting, budget: Budget | None = None) -> Tensor:
    """The factor as one tensor on all its slots, up to terms with more factors. No traces count."""
    work = Work(
        without_definition(resolved(setting), key_of(factor)),
        budget or Budget(),
        leading=True,
    )
    labels = [Index(f"@{at}", False, index.family) for at, index in enumerate(slots_of(factor))]
    terms = Translator(work).factor(with_slots(factor, labels))
    if not terms:
        return Tensor(factor.name, len(labels), (((tuple(range(len(labels))), ONE),),))
    (whole,) = terms[0].factors
    tensor = work.entry(whole).tensor
    conditions, _ = own_conditions(work, whole)
    identities = tuple(filter(None, map(_as_identity, conditions)))
    return replace(tensor, identities=tensor.identities + identities)


def leading_identities(factor: Factor, setting: Setting) -> tuple[Identity, ...]:
    return leading_tensor(factor, setting).identities


def _as_identity(condition: Polynomial) -> Identity:
    """Empty if the condition holds a trace or a metric."""
    names = sorted({index.name for index in condition[0].factors[0].indices})
    terms = []
    for coefficient, (factor, *metrics) in condition:
        own = [index.name for index in factor.indices]
        if metrics or sorted(own) != names or isinstance(coefficient, RationalFunction):
            return ()
        terms.append((tuple(map(names.index, own)), coefficient))
    return tuple(terms)
