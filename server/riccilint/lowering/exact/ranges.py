"""The values that the indices of a step run over, where it names some of them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from riccilint.lowering.exact.derivatives import PARAMETER
from tensorideals.expressions import DEFAULT_FAMILY, Polynomial
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import slots_of
from tensorideals.setting import Setting

MAX_WRITTEN_DIMENSION = 12
_SPATIAL_LETTERS = frozenset("ijklmn")


class Ranges(NamedTuple):
    """`signs` is the diagonal of the metric, if that is known."""

    values: dict[str, Sequence[str]]
    signs: dict[str, int] | None


def ranges_of(
    polynomials: Iterable[Polynomial],
    setting: Setting,
    coordinates: Sequence[Sequence[str]],
    signature: str | None,
) -> Ranges | None:
    """`coordinates` are the declared lists of components."""
    factors = (factor for each in polynomials for term in each for factor in term.factors)
    indices = {
        it for each in factors for it in slots_of(each) if not it.family.startswith(PARAMETER)
    }
    named = {index.name for index in indices if index.fixed}
    families = {DEFAULT_FAMILY, *(index.family for index in indices if not index.fixed)}
    sizes = {it: size for it in families if isinstance(size := setting.family(it).dimension, int)}
    size = max(sizes.values(), default=0)
    if not named or not 1 < size <= MAX_WRITTEN_DIMENSION:
        return None
    is_from_zero = "0" in named or ("-" in (signature or "") and str(size) not in named)
    numerals = [str(at + (not is_from_zero)) for at in range(size)]
    whole = next(
        (it for it in (numerals, *coordinates) if named <= {*it} and len(it) == size), None
    )
    if whole is None:
        return None
    # A space of one dimension less lacks the time, or else the last direction.
    part = whole[1:] if is_from_zero or whole[0] == "t" else whole[:-1]
    values: dict[str, Sequence[str]] = {}
    for family in families - survey_of(setting).spinor:
        letters = {index.name for index in indices if index.family == family and not index.fixed}
        is_slice = family not in sizes and bool(letters) and letters <= _SPATIAL_LETTERS
        if sizes.get(family) in (size, size - 1) or is_slice:
            values[family] = whole if sizes.get(family) == size else part
    default = setting.family(DEFAULT_FAMILY)
    if default.cartesian and sizes.get(DEFAULT_FAMILY) == size:
        return Ranges(values, dict.fromkeys(whole, 1))
    if survey_of(setting).is_flat(DEFAULT_FAMILY) and len(signature or "") == size:
        return Ranges(
            values, {it: int(f"{sign}1") for it, sign in zip(whole, signature or "", strict=True)}
        )
    return Ranges(values, None)
