"""Integration by parts, and what multiplies a variation afterwards."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction

from tensorideals.budget import Budget
from tensorideals.calculus.densities import derivative, metric_factor, single, unused_index
from tensorideals.calculus.variations import Heights, Variation, vary
from tensorideals.expressions import Derivative, Factor, Index, Polynomial, Term
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.geometry.survey import Key, Survey, key_of, survey_of
from tensorideals.polynomials import multiply, rename_dummies, scale, slots_of
from tensorideals.scalars import symbol, symbols_of
from tensorideals.setting import Commutation, Setting, Tensor
from tensorideals.symmetry import symmetric_identities, symmetry_class

# Whether the integral runs over the direction of a derivative.
IsIntegrated = Callable[[Derivative], bool]
PROBE = "#probe "


def everywhere(_: Derivative) -> bool:
    return True


def by_parts(
    integrand: Polynomial,
    field: Key,
    setting: Setting,
    budget: Budget,
    is_integrated: IsIntegrated = everywhere,
) -> Polynomial:
    """With the derivatives moved off a field that stands once in each term.

    In a curved space, the integrand must hold the root of the determinant.
    """
    survey = survey_of(setting)
    done, pending = [], list(integrand)[::-1]
    while pending:
        term = pending.pop()
        at = next((at for at, each in enumerate(term.factors) if key_of(each) == field), None)
        outer = None if at is None else _outermost(term.factors[at], survey, is_integrated)
        if at is None or outer is None:
            done.append(term)
            continue
        along, inner = outer
        before: Polynomial = (Term(-term.coefficient, term.factors[:at]),)
        after = single(*term.factors[at + 1 :])
        if along.along.up and not survey.keeps_metric(along, along.along.family):
            lower = unused_index(along.along, (term,))._replace(up=False)
            metric = metric_factor(along.along, lower._replace(up=True), setting)
            before, along = multiply(single(metric), before), Derivative(along.operator, lower)
        bare = _as_term(inner, survey)
        moved = multiply(multiply(derivative(before, along, setting, budget), bare), after, budget)
        moved += multiply(multiply(before, bare), derivative(after, along, setting, budget), budget)
        pending += moved[::-1]
    return tuple(done)


def probed(
    polynomial: Polynomial, field: Key, setting: Setting, budget: Budget, heights: Heights = ()
) -> tuple[Polynomial, Key, Setting]:
    """The variation by one field alone, the name of that variation, and a setting that knows it."""
    tensor = survey_of(setting).tensor(*field) or Tensor(*field)
    probe = Tensor(PROBE + tensor.name, tensor.rank, tensor.identities, tensor.commutation)
    wider = with_tensor(setting, replace(probe, family=tensor.family))
    variation = Variation({field: probe.name}.get, {field: heights} if heights else {})
    return vary(polynomial, variation, wider, budget), (probe.name, probe.rank), wider


def derivative_by_field(
    polynomial: Polynomial,
    variable: Factor,
    setting: Setting,
    budget: Budget | None = None,
    is_integrated: IsIntegrated | None = None,
) -> Polynomial:
    """The partial derivative by a tensor or by a derivative of one, with its symmetries.

    The result has the indices of `variable`, at the other heights. With `is_integrated` it is the
    functional derivative of the polynomial's integral.
    """
    budget, survey = budget or Budget(), survey_of(setting)
    heights = tuple(index.up for index in variable.indices)
    change, probe, wider = probed(polynomial, key_of(variable), setting, budget, heights)
    if is_integrated:
        change = by_parts(change, probe, wider, budget, is_integrated)
    results = [index._replace(up=not index.up) for index in slots_of(variable)]
    tensor = survey.tensor(*key_of(variable))
    count = len(variable.derivatives)
    identities = symmetric_identities(count, range(count))
    if not all(map(survey.is_partial, variable.derivatives)):
        identities = ()
    orders = [
        ((*first, *(count + at for at in second)), one * other)
        for first, one in symmetry_class(count, identities).projector.items()
        for second, other in symmetry_class(
            len(heights), tensor.identities if tensor else ()
        ).projector.items()
    ]
    operators = [each.operator for each in variable.derivatives]
    terms: list[Term] = []
    for term in change:
        term = rename_dummies(_with_factor(term, probe), {index.name for index in results})
        at = next(at for at, each in enumerate(term.factors) if key_of(each) == probe)
        found, rest = term.factors[at], term.factors[:at] + term.factors[at + 1 :]
        if not _are_alike([it.operator for it in found.derivatives], operators, found, survey):
            continue
        for order, weight in orders:
            pairs = zip(slots_of(found), (results[slot] for slot in order), strict=True)
            if (metrics := _ties(pairs, setting)) is not None:
                terms.append(Term(term.coefficient * weight, (*metrics, *rest)))
    is_inverse = survey.acts_as_metric(variable) and all(heights)
    return scale(tuple(terms), -1) if is_inverse else tuple(terms)


def functional_derivative(
    integrand: Polynomial, field: Factor, setting: Setting, budget: Budget | None = None
) -> Polynomial:
    """Of the integral over all directions. In a curved space both hold the determinant's root."""
    return derivative_by_field(integrand, field, setting, budget, everywhere)


def _are_alike(found: list[str], wanted: list[str], factor: Factor, survey: Survey) -> bool:
    """The gradient of a scalar is the same whichever derivative it is written with."""
    return found == wanted or (len(found) == len(wanted) == 1 and not factor.indices)


def _ties(pairs: Iterable[tuple[Index, Index]], setting: Setting) -> list[Factor] | None:
    """None where the two are along different parameters."""
    metrics = []
    for slot, result in pairs:
        if slot.family != result.family and (slot.fixed or result.fixed):
            return None
        if not (slot.fixed and slot.name == result.name and slot.up != result.up):
            metrics.append(metric_factor(slot, result, setting))
    return metrics


def _with_factor(term: Term, probe: Key) -> Term:
    if probe[1] or probe[0] not in symbols_of(term.coefficient):
        return term
    return Term(term.coefficient / symbol(probe[0]), (Factor(probe[0]), *term.factors))


def _outermost(
    factor: Factor, survey: Survey, is_integrated: IsIntegrated
) -> tuple[Derivative, Factor] | None:
    """The first derivative that can be moved, and the factor without it."""
    derivatives = factor.derivatives
    for at, each in enumerate(derivatives):
        outer = derivatives[: at + 1]
        commutes = all(it.operator == each.operator and survey.is_partial(it) for it in outer)
        if each.operator in survey.operators and is_integrated(each) and (commutes or not at):
            return each, factor._replace(derivatives=derivatives[:at] + derivatives[at + 1 :])
    return None


def _as_term(factor: Factor, survey: Survey) -> Polynomial:
    tensor = survey.tensor(*key_of(factor))
    commutes = tensor is None or tensor.commutation is Commutation.COMMUTING
    is_symbol = commutes and not slots_of(factor)
    return (Term(symbol(factor.name), ()),) if is_symbol else (Term(Fraction(1), (factor,)),)
