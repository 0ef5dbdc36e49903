"""Which index family spans the default space in a formula, and which metric raises indices.

Papers use `i j k` for the space in one chapter and for a slice of spacetime in the next. The
dimension, the metric and all traces belong to one of them only, so each formula is looked at.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from riccilint.declarations.scope import Scope
from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.lowering.usage import Usage
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.setting import OperatorKind, Role

_FULL_DIMENSION, _GREEK, _LATIN, _SLICE, _OTHER = range(5)


class DefaultSpace(NamedTuple):
    """`epsilon_rank` is the dimension that an epsilon in the formula implies."""

    primary: str | None = None
    metric: str | None = None
    epsilon_rank: int | None = None

    def engine_family(self, family: str) -> str:
        return DEFAULT_FAMILY if family == self.primary else family


def default_space_of(usage: Usage, scope: Scope, uses_greek: bool) -> DefaultSpace:
    primary = _primary_family(usage, scope, uses_greek)
    homes = (DEFAULT_FAMILY, primary)
    at_home = [tensor for tensor in scope.tensors.values() if tensor.family in homes]
    metrics = [tensor.name for tensor in at_home if tensor.role is Role.METRIC]
    ranks = {
        tensor.rank
        for tensor in at_home
        if tensor.role is Role.EPSILON and (tensor.name, tensor.rank) in usage.tensors
    }
    return DefaultSpace(
        primary, _metric(metrics, usage, scope), ranks.pop() if len(ranks) == 1 else None
    )


def widest_family(letters: Iterable[str], scope: Scope) -> str | None:
    """In a declaration, the letters of this family stand for the default space."""
    by_family = _by_family(letters, scope)
    plain = [name for name in by_family if not is_own_space(name, scope)]
    return min(plain, key=lambda name: _width(by_family[name]), default=None)


def is_own_space(family: str, scope: Scope) -> bool:
    return family in scope.families and scope.families[family].is_own_space


def _primary_family(usage: Usage, scope: Scope, uses_greek: bool) -> str | None:
    by_family = _by_family(usage.indices, scope)
    widths = {name: _family_width(name, letters, scope) for name, letters in by_family.items()}
    candidates = [name for name in by_family if _may_be_default(name, scope)]
    if not candidates:
        return None
    primary = min(candidates, key=lambda name: (widths[name], name))
    width = widths[primary]
    if width <= _GREEK:
        return primary
    if primary not in scope.families and usage.has_components:
        return None
    if width == _LATIN and not is_own_space(primary, scope):
        return primary
    has_wider = any(
        _may_be_default(name, scope) and _family_width(name, (), scope) < width
        for name in scope.families
    )
    return None if uses_greek or has_wider else primary


def _may_be_default(family: str, scope: Scope) -> bool:
    declared = scope.families.get(family)
    if family in scope.conjugate_alphabets:
        return False
    if declared is None or not declared.is_own_space:
        return True
    if declared.spinor or scope.space.dimension not in (None, declared.dimension):
        return False
    homes = {tensor.family for tensor in scope.tensors.values() if tensor.role is Role.METRIC}
    return not {DEFAULT_FAMILY, family} <= homes


def _family_width(family: str, letters: Collection[str], scope: Scope) -> int:
    declared = scope.families.get(family)
    if declared is None:
        return _width(letters)
    if declared.dimension is not None and declared.dimension == scope.space.dimension:
        return _FULL_DIMENSION
    return _width(declared.letters)


def _width(letters: Collection[str]) -> int:
    alphabets = {alphabet_of(letter) for letter in letters}
    if "greek" in alphabets:
        return _GREEK
    if "latin" not in alphabets:
        return _OTHER
    firsts = {letter[0] for letter in letters}
    return _LATIN if firsts & set("abcdefgh") or not firsts & set("ijk") else _SLICE


def _by_family(letters: Iterable[str], scope: Scope) -> dict[str, list[str]]:
    by_family: dict[str, list[str]] = {}
    for letter in letters:
        by_family.setdefault(scope.family_of(letter), []).append(letter)
    return by_family


def _metric(metrics: list[str], usage: Usage, scope: Scope) -> str | None:
    if len(metrics) <= 1:
        return metrics[0] if metrics else None
    covariant = [
        operator
        for operator in scope.operators.values()
        if operator.kind is OperatorKind.LEVI_CIVITA and operator.metric in metrics
    ]
    for operator in covariant:
        # A Ricci tensor or scalar is a trace with the metric of its curvature.
        is_curved = any(name == operator.curvature for name, _ in usage.tensors)
        if (
            is_curved
            or {operator.name, ";"} & usage.operators
            or (operator.connection, 3) in usage.tensors
        ):
            return operator.metric
    written = [name for name in metrics if (name, 2) in usage.tensors]
    if len(written) == 1:
        return written[0]
    # Where it is open, take a metric that lets no height move through a partial derivative.
    return min(written or metrics, key=lambda name: scope.tensors[name, 2].constant)
