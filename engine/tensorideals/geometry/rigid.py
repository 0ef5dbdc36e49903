"""Factors that are taken as they stand: undeclared tensors, and derivatives of no known kind.

Each pattern of heights that cannot move becomes a tensor of its own. Its indices can then be raised
and lowered like any others, by a metric that stands outside all derivatives.
"""

from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from tensorideals.expressions import Derivative, Factor, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.jets import shifted
from tensorideals.geometry.parity import parity
from tensorideals.geometry.survey import Survey, key_of
from tensorideals.geometry.work import Work
from tensorideals.polynomials import slots_of
from tensorideals.setting import Commutation, Identity, Role, Tensor
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities, symmetry_class

Heights = tuple[bool, ...]


class _Arrangement(NamedTuple):
    """The tensor equals `sign` times itself with its indices in this `order`."""

    order: tuple[int, ...]
    sign: int


def rigid(work: Work, factor: Factor) -> Term:
    survey, derivatives = work.survey, factor.derivatives
    tensor = survey.tensor(*key_of(factor))
    heights = zip(slots_of(factor), fixed_heights(survey, factor), strict=True)
    raised = tuple(index.up and is_fixed for index, is_fixed in heights)
    outer, own = raised[: len(derivatives)], raised[len(derivatives) :]
    identities = tensor.identities if tensor else ()
    order, sign = tuple(range(len(own))), 1
    if identities and len(set(own)) > 1:
        arrangements, identities = work.recall(
            ("heights", key_of(factor), own), lambda: _with_heights(work, identities, own)
        )
        order, sign = arrangements[own]
    raised = outer + tuple(own[slot] for slot in order)
    operators = tuple(derivative.operator for derivative in derivatives)
    name = f"#rigid {operators} {factor.name} {''.join('^' if up else '_' for up in raised)}"
    if any(odd := [survey.is_odd(derivative) for derivative in derivatives]):
        name += f" {odd}"
    if (name, len(raised)) not in work.catalogue:
        identities = _commuting(survey, factor, outer) + shifted(identities, len(derivatives))
        new = Tensor(name, len(raised), identities, _commutation(survey, factor))
        work.catalogue.add(Entry(new, Kind.RIGID, key_of(factor), operators, raised))
    along = tuple(derivative.along for derivative in derivatives)
    indices = along + tuple(factor.indices[slot] for slot in order)
    return Term(Fraction(sign), (Factor(name, indices),))


def fixed_heights(survey: Survey, factor: Factor) -> Heights:
    """The slots whose height is part of what the factor means, if it could move at all."""
    tensor, derivatives = survey.tensor(*key_of(factor)), factor.derivatives
    is_metric = tensor is not None and tensor.role in (Role.METRIC, Role.KRONECKER)
    is_metric |= survey.spinor_metric(factor) is not None

    def is_fixed(at: int, family: str) -> bool:
        is_own = at >= len(derivatives)
        if family in survey.spinor and family not in survey.symplectic:
            return False
        if family in survey.cartesian and not (is_own and is_metric):
            return False
        if is_own and (tensor is None or is_metric):
            return True
        if not is_own and derivatives[at].operator not in survey.operators:
            return True
        # Authors disagree on the sign of the derivative by an odd coordinate with a lower index.
        if not is_own and family in survey.symplectic and _is_odd_partial(survey, derivatives[at]):
            return True
        return not all(survey.keeps_metric(outer, family) for outer in derivatives[:at])

    return tuple(is_fixed(at, index.family) for at, index in enumerate(slots_of(factor)))


def _is_odd_partial(survey: Survey, derivative: Derivative) -> bool:
    return survey.is_partial(derivative) and survey.is_odd(derivative)


def _commutation(survey: Survey, factor: Factor) -> Commutation:
    sign = parity(survey, factor)
    if sign is None:
        return Commutation.ORDERED
    return Commutation.COMMUTING if sign > 0 else Commutation.ANTICOMMUTING


def _commuting(survey: Survey, factor: Factor, raised: Heights) -> tuple[Identity, ...]:
    """Neighbouring partials commute or anticommute, unless a metric stands between them."""
    derivatives = factor.derivatives
    rank = len(derivatives) + len(factor.indices)
    runs = groupby(
        range(len(derivatives)),
        lambda at: (
            (derivatives[at].operator, survey.is_odd(derivatives[at]))
            if survey.is_partial(derivatives[at]) and not raised[at]
            else None
        ),
    )
    return tuple(
        identity
        for kind, slots in runs
        if kind is not None
        for identity in (antisymmetric_identities if kind[1] else symmetric_identities)(rank, slots)
    )


def _with_heights(
    work: Work, identities: tuple[Identity, ...], heights: Heights
) -> tuple[dict[Heights, _Arrangement], tuple[Identity, ...]]:
    """How to reach the first pattern that slot symmetries make of this one, and what it obeys."""
    rank = len(heights)
    generators = symmetry_class(rank, identities).generators
    first = min(_orbit(work, heights, generators))
    arrangements = _orbit(work, first, generators)
    swaps = [
        ((tuple(range(rank)), Fraction(1)), (order, Fraction(-sign))) for order, sign in generators
    ]
    kept: dict[Identity, None] = {}
    for pattern in arrangements:
        for identity in (*swaps, *identities):
            work.budget.spend(3 * rank * len(identity))
            variables = dict(zip(identity[0][0], pattern, strict=True))
            found = [
                arrangements.get(tuple(variables[at] for at in order)) for order, _ in identity
            ]
            terms = tuple(
                (tuple(order[slot] for slot in arrangement.order), value * arrangement.sign)
                for (order, value), arrangement in zip(identity, found, strict=True)
                if arrangement is not None
            )
            if len(terms) == len(identity):
                kept[_from_first_term(terms)] = None
    return arrangements, tuple(identity for identity in kept if identity)


def _orbit(
    work: Work, start: Heights, generators: tuple[tuple[tuple[int, ...], int], ...]
) -> dict[Heights, _Arrangement]:
    """The patterns that slot symmetries reach, each with the way back to the start."""
    slots = range(len(start))
    found = {start: _Arrangement(tuple(slots), 1)}
    patterns = [start]
    for pattern in patterns:
        work.budget.spend(len(generators) * len(start))
        back, sign = found[pattern]
        for order, generator_sign in generators:
            moved = tuple(pattern[order.index(slot)] for slot in slots)
            if moved not in found:
                found[moved] = _Arrangement(tuple(order[at] for at in back), sign * generator_sign)
                patterns.append(moved)
    return found


def _from_first_term(identity: Identity) -> Identity:
    """Rename and add up the terms, so that equal identities look equal."""
    first, scale = identity[0]
    sums: dict[tuple[int, ...], Fraction] = {}
    for order, value in identity:
        renamed = tuple(first.index(at) for at in order)
        sums[renamed] = sums.get(renamed, Fraction(0)) + value / scale
    return tuple((order, value) for order, value in sums.items() if value)
