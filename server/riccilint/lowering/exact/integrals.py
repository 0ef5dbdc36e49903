"""An integral is its integrand times a constant symbol that stands for the sign and the measure."""

import re
from fractions import Fraction
from typing import NamedTuple

from riccilint.lowering.exact.derivatives import PARAMETER
from riccilint.lowering.exact.model import Model
from riccilint.lowering.values import UnreadableError, scalar_of
from riccilint.semantics import customs, typed
from tensorideals.calculus.densities import DETERMINANT, determinant
from tensorideals.calculus.parts import IsIntegrated
from tensorideals.expressions import DEFAULT_FAMILY, Derivative, Polynomial, Term
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import scale
from tensorideals.scalars import (
    Scalar,
    by_powers,
    denominator_terms,
    from_terms,
    symbol,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Tensor

INTEGRAL = "#integral "
_OF_COORDINATES = re.compile(r"d\^\{?(?P<count>[^{}]+)\}?")


class Parts(NamedTuple):
    outside: tuple[typed.Node, ...]
    signs: tuple[typed.Node, ...]  # With the measure.
    integrand: tuple[typed.Node, ...]


def parts_of(term: typed.Term) -> Parts | None:
    start = next((at for at, it in enumerate(term.factors) if isinstance(it, typed.Integral)), None)
    if start is None:
        return None
    inside = term.factors[start:]
    signs = tuple(it for it in inside if isinstance(it, typed.Integral) or _is_measure(it))
    return Parts(term.factors[:start], signs, tuple(it for it in inside if it not in signs))


def integral(parts: Parts, outside: Polynomial, integrand: Polynomial, model: Model) -> Polynomial:
    factor = scalar_of(outside)
    if factor is None or any(_integrals_in((it,)) for it in (*outside, *integrand)):
        raise UnreadableError("a tensor or another integral stands beside an integral sign")
    _take_for_constants(factor, model)
    spellings = sorted(_spelling(node) for node in parts.signs)
    name = INTEGRAL + " ".join(spellings)
    model.declare(Tensor(name, 0, constant=True))
    model.measures[name] = tuple(it for it in parts.signs if isinstance(it, typed.Differential))
    written = " ".join(
        getattr(node, "key", None) or getattr(node, "name", "") for node in parts.signs
    )
    model.nodes.setdefault(name, typed.Opaque(written, parts.signs[0].span))
    return scale(_as_density(integrand, name, model), factor * symbol(name))


def check_beside(left: Polynomial, right: Polynomial, model: Model) -> None:
    """Only a constant can be taken under an integral, and so under the name of one."""
    for whole, other in ((left, right), (right, left)):
        if _is_integral(whole, model) and other:
            scalar = scalar_of(other)
            if scalar is None or _is_integral(other, model):
                raise UnreadableError("a tensor or another integral stands beside an integral")
            _take_for_constants(scalar, model)


def _is_integral(polynomial: Polynomial, model: Model) -> bool:
    names = {name for term in polynomial for name in variables_of(term.coefficient)}
    tensors = (model.setting.tensor(name, 0) for name in names)
    values = (it.definition.value for it in tensors if it and it.definition)
    return bool(_integrals_in(polynomial)) or any(_is_integral(it, model) for it in values)


def _take_for_constants(factor: Scalar, model: Model) -> None:
    for name in sorted(variables_of(factor)):
        tensor = model.setting.tensor(name, 0)
        if not survey_of(model.setting).is_constant_symbol(name) and (
            tensor or name in model.glossary.fields or name.startswith("#")
        ):
            raise UnreadableError(f"the field `{name}` stands before an integral sign")
        model.declare(Tensor(name, 0, constant=True))


def integrands(polynomial: Polynomial) -> dict[str, Polynomial]:
    """By the symbol of their integral. What stands under none has the empty name."""
    found: dict[str, Polynomial] = {}
    for coefficient, factors in polynomial:
        names = _integrals_in((Term(coefficient, factors),))
        below = symbols_of(from_terms(denominator_terms(coefficient)))
        for name in names:
            powers = {} if name in below else by_powers(coefficient, name)
            if (
                not powers.keys() <= {0, 1}
                or 1 not in powers
                or any(it.startswith(INTEGRAL) for it in variables_of(powers[1]))
            ):
                raise UnreadableError("it is not linear in its integrals")
            found[name] = (*found.get(name, ()), Term(powers[1], factors))
            coefficient = powers.get(0, Fraction(0))
        if coefficient:
            found[""] = (*found.get("", ()), Term(coefficient, factors))
    return found


def is_integrated(name: str, model: Model) -> IsIntegrated:
    r"""Under `d^3x` a derivative by time does not integrate to zero."""
    measure = model.measures[name]
    variables = {it.operand for it in measure if not _OF_COORDINATES.fullmatch(_operator(it))}
    counts = [
        found["count"] for it in measure if (found := _OF_COORDINATES.fullmatch(_operator(it)))
    ]
    family = model.setting.family(DEFAULT_FAMILY)
    is_whole = not measure or bool(counts) or not variables.isdisjoint(customs.VOLUMES)
    is_slice = counts == ["3"] and not family.cartesian and family.dimension != 3
    has_time = counts == ["4"] or not variables.isdisjoint(customs.TIMES)

    def covers(derivative: Derivative) -> bool:
        index = derivative.along
        if index.family.startswith(PARAMETER):
            return index.name in variables or (index.name == "t" and has_time)
        if index.fixed and index.name in variables:
            return True
        if is_slice and not has_time:
            return index.name not in ("0", "t") if index.fixed else index.family != DEFAULT_FAMILY
        return is_whole

    return covers


def _as_density(integrand: Polynomial, name: str, model: Model) -> Polynomial:
    r"""Where a covariant integrand has no `\sqrt{-g}`, the measure is taken to hold it."""
    survey = survey_of(model.setting)
    operator = survey.connection(DEFAULT_FAMILY).operator
    names = {it for term in integrand for it in variables_of(term.coefficient)}
    if operator is None or survey.is_flat(DEFAULT_FAMILY):
        return integrand
    if any(it.startswith(DETERMINANT) for it in names) or not _is_covariant(name, model):
        return integrand
    from tensorideals.calculus.functions import elementary

    root = elementary("sqrt", -determinant(survey.metric(DEFAULT_FAMILY).name))
    return scale(integrand, root)


def _is_covariant(name: str, model: Model) -> bool:
    is_of_coordinates = any(_OF_COORDINATES.fullmatch(_operator(it)) for it in model.measures[name])
    return not model.glossary.has_determinant and (
        model.glossary.is_covariant or not is_of_coordinates
    )


def _is_measure(node: typed.Node) -> bool:
    is_differential = isinstance(node, typed.Differential) and not isinstance(node, typed.Variation)
    return is_differential and not getattr(node, "indices", ())


def _operator(node: typed.Differential) -> str:
    return node.operator.replace(r"\mathrm{d}", "d")


def _spelling(node: typed.Node) -> str:
    if isinstance(node, typed.Differential):
        return re.sub("[{} ]", "", _operator(node) + node.operand)
    return getattr(node, "key", "")


def _integrals_in(polynomial: Polynomial) -> list[str]:
    names = {name for term in polynomial for name in variables_of(term.coefficient)}
    return sorted(name for name in names if name.startswith(INTEGRAL))
