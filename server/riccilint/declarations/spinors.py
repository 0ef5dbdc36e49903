"""Declarations of antisymmetric metrics, and their conventions."""

import re
from collections.abc import Collection
from dataclasses import replace

from riccilint.declarations.facts import DeclarationError, FamilyFact, TensorFact
from riccilint.declarations.keywords import SPINOR_CONVENTIONS, unknown_word
from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.alphabets import core_of
from riccilint.semantics.customs import SPINOR_METRICS
from riccilint.semantics.typed import Symbol
from tensorideals.setting import Role, SpinorMetric
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities, symmetry_class

# The side on which the metric stands when the summed indices are neighbours.
_SIDES = re.compile(r"raise (left|right),? lower (left|right)")
_SIGNS = {"left": 1, "right": -1}
_NAMED = {"penrose": "raise left, lower right", "wess-bagger": "raise left, lower left"}


def is_spinor_metric(
    head: Symbol, fact: TensorFact, words: Collection[str], convention: str | None, scope: Scope
) -> bool:
    """Whether `metric` means an antisymmetric one here. `fact` is what the head itself says."""
    if convention is not None:
        return True
    letters = [index.name for index in head.indices]
    if fact.name in SPINOR_METRICS:
        letters += map(core_of, letters[:])  # The dotted family may have been forgotten.
    families = (scope.families.get(scope.family_of(letter)) for letter in letters)
    if fact.rank != 2 or "symmetric" in words or not any(it and it.spinor for it in families):
        return False
    earlier = scope.tensor(fact.name, 2)
    identities = fact.identities + (earlier.identities if earlier else ())
    return (
        "antisymmetric" in words
        or symmetry_class(2, identities + symmetric_identities(2, (0, 1))).vanishes
        or (fact.name in SPINOR_METRICS and not fact.identities)
    )


def as_spinor_metric(fact: TensorFact, convention: str | None, scope: Scope) -> TensorFact:
    family = scope.families.get(fact.family)
    if fact.rank != 2 or family is None or not family.spinor:
        raise DeclarationError(
            "an antisymmetric metric needs two indices of one `spinor` family; declare that "
            "first, as in `indices A B: dimension 2, spinor`"
        )
    _check_dimension(family)
    earlier = scope.spinor_metrics.get(family.name)
    if earlier and earlier.name != fact.name:
        raise DeclarationError(
            f"these indices have the metric `{earlier.name}` already; `forget` it first, or "
            "define one by the other with `:=`"
        )
    metric = earlier or SpinorMetric(fact.name)
    if convention is not None:
        metric = SpinorMetric(fact.name, *_signs(convention))
    identities = fact.identities + antisymmetric_identities(2, (0, 1))
    return replace(fact, identities=identities, spinor_metric=metric)


def check_family(fact: FamilyFact, scope: Scope) -> None:
    """A family must suit the metric that was declared before it."""
    if fact.name in scope.spinor_metrics:
        _check_dimension(fact)
    for _, stated in scope.stated if fact.spinor else ():
        if (
            isinstance(stated, TensorFact)
            and stated.role is Role.METRIC
            and stated.name in SPINOR_METRICS
            and stated.letters
            and all(letter in fact.letters and not family for letter, family in stated.letters)
        ):
            raise DeclarationError(
                f"`{stated.name}` was read as a symmetric metric; declare these indices before it"
            )


def _check_dimension(family: FamilyFact) -> None:
    if isinstance(family.dimension, int) and family.dimension % 2:
        raise DeclarationError(
            f"an antisymmetric metric needs an even dimension, not {family.dimension}"
        )


def _signs(convention: str) -> tuple[int, int]:
    words = " ".join(convention.lower().split())
    if not (sides := _SIDES.fullmatch(_NAMED.get(words, words))):
        raise unknown_word(convention.strip(), "a convention for spinors", SPINOR_CONVENTIONS)
    return _SIGNS[sides[1]], _SIGNS[sides[2]]
