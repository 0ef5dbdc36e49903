"""Equations that are taken for granted. Those that can be solved become definitions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from tensorideals.budget import Budget
from tensorideals.deduction.elimination import spelled, with_defined_as_factors
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Polynomial, Term
from tensorideals.geometry.parity import of_product
from tensorideals.geometry.shortcuts import with_tensor
from tensorideals.geometry.survey import Key, Survey, key_of, keys_in, survey_of
from tensorideals.polynomials import free_indices, scale
from tensorideals.scalars import (
    Composite,
    Scalar,
    by_powers,
    denominator_terms,
    from_terms,
    numerator_terms,
    symbol,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Commutation, Definition, Role, Setting, Tensor


class ContradictionError(Exception):
    """The premises make a number vanish, so that anything would follow."""


@dataclass(frozen=True)
class Premises:
    """Each of the `equations` vanishes. If some could not be used, `are_all_used` is false."""

    setting: Setting
    equations: tuple[Polynomial, ...] = ()
    are_all_used: bool = True

    def given(self, equation: Polynomial, budget: Budget) -> "Premises":
        """It is solved for its first term where it can be. Raises ContradictionError."""
        plain = spelled(equation, self.setting, budget)
        if not any(term.factors for term in with_defined_as_factors(plain, self.setting)):
            total = sum((term.coefficient for term in plain), Fraction(0))
            return self.given_scalar(total, symbols_of(plain[0].coefficient) if plain else ())
        survey = survey_of(self.setting)
        if {of_product(survey, term.factors) for term in equation} >= {1, -1}:
            return self._given_odd(equation, survey, budget)
        for head, value in _solutions(equation, survey):
            if not _reaches(value, key_of(head), self.setting):
                return self.defining(head, value)
        if symmetric := _with_symmetry(equation, self.setting):
            return replace(self, setting=with_tensor(self.setting, symmetric))
        return replace(self, equations=(*self.equations, equation))

    def _given_odd(self, equation: Polynomial, survey: Survey, budget: Budget) -> "Premises":
        """A tensor that equals something Grassmann-odd is odd. Any other mixture is left out."""
        even = [term for term in equation if of_product(survey, term.factors) != -1]
        lone = len(even) == len(even[0].factors) == 1 and _is_whole(even[0])
        tensor = survey.setting.tensor(*key_of(even[0].factors[0])) if lone else None
        if tensor is None or tensor.role is not Role.PLAIN or tensor.definition:
            return replace(self, are_all_used=False)
        odd = replace(tensor, commutation=Commutation.ANTICOMMUTING)
        return replace(self, setting=with_tensor(self.setting, odd)).given(equation, budget)

    def given_scalar(self, zero: Scalar, preferred: tuple[str, ...] = ()) -> "Premises":
        """No symbol vanishes, unless that is all that the equation says."""
        top = numerator_terms(zero)
        if not top:
            return self
        if not variables_of(from_terms(top)) and not _has_functions(zero):
            raise ContradictionError
        survey, whole = survey_of(self.setting), _without_common_symbols(zero)
        names = [name for name in symbols_of(whole) if _is_unknown(name, whole, survey)]
        fields = [name for name in variables_of(whole) if not survey.is_constant_symbol(name)]
        solvable = [
            (max(powers), name not in preferred, name, powers)
            for name in names
            if len((powers := by_powers(whole, name)).keys() - {0}) == 1
            and (name in fields or not fields)
            and _are_coprime(*powers.values())
        ]
        if not solvable or (len(top) == 1 and len(top[0][1]) > 1):
            return replace(self, are_all_used=False)
        degree, _, name, powers = min(solvable, key=lambda each: each[:3])
        value = -powers.get(0, Fraction(0)) / powers[degree]
        if degree > 1 and value:
            from tensorideals.calculus.functions import raised

            value = raised(value, Fraction(1, degree))
        return self.defining(Factor(name), (Term(value, ()),) if value else ())

    def defining(self, head: Factor, value: Polynomial) -> "Premises":
        tensor = self.setting.tensor(*key_of(head)) or Tensor(*key_of(head))
        defined = replace(tensor, definition=Definition(head.indices, value), constant=False)
        return replace(self, setting=with_tensor(self.setting, defined))


def _solutions(equation: Polynomial, survey: Survey) -> Iterator[tuple[Factor, Polynomial]]:
    """Each tensor that is a term by itself, with its value. A scalar must be the first term."""
    for at, (coefficient, factors) in enumerate(equation):
        others = equation[:at] + equation[at + 1 :]
        names = symbols_of(coefficient)
        if not (at or factors) and len(names) == 1 and coefficient == symbol(names[0]):
            if _is_unknown(names[0], coefficient, survey) and _is_free(Factor(names[0]), survey):
                yield Factor(names[0]), scale(others, -1)
        elif len(factors) == 1 and _is_whole(equation[at]) and _is_free(factors[0], survey):
            yield factors[0], scale(others, -1 / coefficient)


def _is_whole(term: Term) -> bool:
    """Whether its one factor shows all the components of a tensor."""
    (factor,) = term.factors
    return not factor.derivatives and len(free_indices(term)) == len(factor.indices)


def _is_free(factor: Factor, survey: Survey) -> bool:
    tensor = survey.tensor(*key_of(factor))
    if tensor is None:
        return not factor.indices
    families = {index.family for index in factor.indices}
    return (
        tensor.role is Role.PLAIN
        and key_of(factor) not in survey.implied
        and tensor.commutation is Commutation.COMMUTING
        and not (tensor.constant or tensor.definition)
        and (not families or not families.isdisjoint((DEFAULT_FAMILY, tensor.family)))
        and families.isdisjoint(survey.spinor)
    )


def _is_unknown(name: str, scalar: Scalar, survey: Survey) -> bool:
    """Whether the symbol can be given a value, and stands in no function in the scalar."""
    tensor = survey.setting.tensor(name, 0)
    functions = (each for each in symbols_of(scalar) if isinstance(each, Composite))
    dimensions = (survey.dimension(family.name) for family in survey.setting.families)
    return not (
        name.startswith("#")
        or name == r"\pi"
        or (tensor and tensor.definition)
        or any(name in each.slopes() for each in functions)
        or any(name in symbols_of(each) for each in dimensions)
    )


def _are_coprime(first: Scalar, second: Scalar = Fraction(1)) -> bool:
    """Of a product that vanishes, it is not known which factor does."""
    return isinstance(second / from_terms(denominator_terms(first / second)), Fraction)


def _has_functions(scalar: Scalar) -> bool:
    return any(isinstance(name, Composite) for name in symbols_of(scalar))


def _without_common_symbols(scalar: Scalar) -> Scalar:
    top = numerator_terms(scalar)
    whole = from_terms(top)
    for name in symbols_of(whole) if len(top) > 1 else ():
        whole /= symbol(name) ** min(by_powers(whole, name))
    return whole


def _reaches(value: Polynomial, key: Key, setting: Setting) -> bool:
    pending, seen = [value], set[Key]()
    while pending:
        keys = keys_in(pending.pop())
        tensors = (setting.tensor(*each) for each in keys - seen)
        pending += [it.definition.value for it in tensors if it and it.definition]
        seen |= keys
    return key in seen


def _with_symmetry(equation: Polynomial, setting: Setting) -> Tensor | None:
    """The tensor with one more identity, if the equation only permutes its slots."""
    if any(len(term.factors) != 1 or not _is_whole(term) for term in equation):
        return None
    factors = [term.factors[0] for term in equation]
    tensor, slots = setting.tensor(*key_of(factors[0])), factors[0].indices
    if tensor is None or not _is_free(factors[0], survey_of(setting)):
        return None
    if any(it.name != tensor.name or {*it.indices} != {*slots} for it in factors):
        return None
    weights: dict[tuple[int, ...], Fraction] = {}
    for (coefficient, _), factor in zip(equation, factors, strict=True):
        if not isinstance(coefficient, Fraction) or {it.family for it in slots} != {tensor.family}:
            return None
        order = tuple(map(slots.index, factor.indices))
        weights[order] = weights.get(order, Fraction(0)) + coefficient
    identity = tuple((order, weight) for order, weight in weights.items() if weight)
    return replace(tensor, identities=(*tensor.identities, identity)) if identity else tensor
