"""Whether a factor is Grassmann-even or odd."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from tensorideals.expressions import Factor
from tensorideals.geometry.survey import PARITY_PREFIX, Key, Survey, key_of
from tensorideals.scalars import Scalar, symbol
from tensorideals.setting import Commutation


def parity(survey: Survey, factor: Factor, within: Collection[Key] = ()) -> int | None:
    """1 if it is even, -1 if it is odd, and None if the declarations leave that open."""
    if any(each.operator not in survey.operators for each in factor.derivatives):
        return None
    own = _own_parity(survey, factor, within)
    return own and own * _parity_of_derivatives(survey, factor)


def passing_sign(survey: Survey, factor: Factor) -> Scalar:
    """What an odd derivative picks up as it passes the factor: a symbol, if that is open."""
    if known := parity(survey, factor):
        return Fraction(known)
    unknown = [
        each.operator for each in factor.derivatives if each.operator not in survey.operators
    ]
    slots = "_{" + r"\cdot" * len(factor.indices) + "}" if factor.indices else ""
    name = " ".join([*unknown, factor.name + slots])
    return symbol(PARITY_PREFIX + name + "|}") * _parity_of_derivatives(survey, factor)


def _parity_of_derivatives(survey: Survey, factor: Factor) -> int:
    return -1 if sum(map(survey.is_odd, factor.derivatives)) % 2 else 1


def _own_parity(survey: Survey, factor: Factor, within: Collection[Key]) -> int | None:
    key = key_of(factor)
    tensor = survey.tensor(*key)
    if tensor is None:
        is_scalar_field = factor.derivatives and not factor.indices
        return 1 if is_scalar_field or survey.spinor_metric(factor) else None
    if tensor.commutation is not Commutation.COMMUTING:
        return -1 if tensor.commutation is Commutation.ANTICOMMUTING else None
    if tensor.definition is None or key in within:
        return 1
    # A defined tensor has the parity of its value, which need not have been declared.
    values = {of_product(survey, each, (*within, key)) for _, each in tensor.definition.value}
    return values.pop() if len(values) == 1 else None


def of_product(
    survey: Survey, factors: Iterable[Factor], within: Collection[Key] = ()
) -> int | None:
    signs = [parity(survey, factor, within) for factor in factors]
    return None if None in signs else -1 if signs.count(-1) % 2 else 1
