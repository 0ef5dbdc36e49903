"""Leaves only independent symbols in the coefficients, so that linear algebra can decide."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Polynomial, Term
from tensorideals.geometry.definitions import MAX_DEFINITION_DEPTH, without_definitions
from tensorideals.geometry.dimensions import dimension_values
from tensorideals.geometry.survey import CACHED_SETTINGS, Key, key_of
from tensorideals.polynomials import scale
from tensorideals.scalars import (
    Composite,
    Scalar,
    arithmetic_steps,
    by_powers,
    denominator_terms,
    from_terms,
    numerator_terms,
    substituted,
    symbols_of,
    variables_of,
)
from tensorideals.setting import Setting, Tensor

if TYPE_CHECKING:
    from tensorideals.calculus.generators import Generators


class Split(NamedTuple):
    """A setting in two parts. The geometry sees no symbol in the definitions of `plain`.

    `symbolic` has the other definitions, and `equations` what was declared of their tensors.
    """

    plain: Setting
    symbolic: Setting
    equations: tuple[Polynomial, ...]


@lru_cache(CACHED_SETTINGS)
def split(setting: Setting) -> Split:
    symbolic = _symbolic_keys(setting)
    plain, others, equations = [], [], list[Polynomial]()
    for tensor in setting.tensors:
        is_symbolic = (tensor.name, tensor.rank) in symbolic
        moved = [it for it in tensor.conditions if is_symbolic or _keys(it) & symbolic]
        equations += [*moved, *(_symmetries(tensor) if is_symbolic else ())]
        kept = tuple(it for it in tensor.conditions if it not in moved)
        definition = tensor.definition
        others.append(
            replace(tensor, conditions=(), definition=definition if is_symbolic else None)
        )
        if is_symbolic or moved:
            tensor = replace(
                tensor, conditions=kept, definition=None if is_symbolic else definition
            )
        plain.append(tensor)
    return Split(
        replace(setting, tensors=tuple(plain)),
        replace(setting, tensors=tuple(others)),
        tuple(equations),
    )


def spelled(polynomial: Polynomial, setting: Setting, budget: Budget) -> Polynomial:
    """Without the tensors whose definitions hold symbols, and the scalars that equal such."""
    symbolic = split(setting).symbolic
    values: dict[str, Scalar] = {
        name: Fraction(value) for name, value in dimension_values(setting).items()
    }
    for tensor in symbolic.tensors:
        if not tensor.rank and tensor.definition:
            value = tensor.definition.value
            if not any(term.factors for term in value):
                values[tensor.name] = sum((term.coefficient for term in value), Fraction(0))
    for _ in range(MAX_DEFINITION_DEPTH):
        if any(_is_defined(it, symbolic) for term in polynomial for it in term.factors):
            _check_families(polynomial, symbolic)
            polynomial = without_definitions(polynomial, symbolic, budget)
        if all(values.keys().isdisjoint(variables_of(term.coefficient)) for term in polynomial):
            return polynomial
        polynomial = _mapped(polynomial, lambda scalar: substituted(scalar, values), budget)
    raise LimitError(f"definitions are nested more than {MAX_DEFINITION_DEPTH} deep")


class Elimination:
    """For some polynomials, and those that hold no other functions."""

    def __init__(self, polynomials: Iterable[Polynomial], setting: Setting, budget: Budget) -> None:
        self._setting, self._budget = setting, budget
        self._generators: Generators | None = None
        values = [it.definition.value for it in split(setting).symbolic.tensors if it.definition]
        scalars = {
            term.coefficient
            for each in (*polynomials, *values)
            for term in spelled(each, setting, budget)
        }
        if any(isinstance(name, Composite) for each in scalars for name in symbols_of(each)):
            from tensorideals.calculus import generators

            self._generators = generators.Generators(scalars, budget)

    @property
    def is_exact(self) -> bool:
        return self._generators is None or self._generators.is_exact

    def simplest(self, scalar: Scalar) -> Scalar:
        """As it is, or over the generators if that is shorter. Zero if it vanishes."""
        generators = self._generators
        other = generators.reduced(generators.rewritten(scalar)) if generators else scalar
        return min(scalar, other, key=lambda each: len(numerator_terms(each)))

    def of(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """They are all multiplied by one scalar, so their relations stay."""
        setting, budget, generators = self._setting, self._budget, self._generators
        results = list(polynomials)
        for _ in range(MAX_DEFINITION_DEPTH):
            results = [spelled(each, setting, budget) for each in results]
            if generators:
                results = [_mapped(each, generators.rewritten, budget) for each in results]
                results = self._cleared(results, lambda name: name in generators.roots)
                results = [_mapped(each, generators.reduced, budget) for each in results]
            names = {it for each in results for term in each for it in symbols_of(term.coefficient)}
            defined = sorted(name for name in names if _is_defined(Factor(name), setting))
            if not defined:
                return results
            results = self._cleared(results, defined.__contains__)
            results = [as_factors(each, defined) for each in results]
        raise LimitError(f"definitions are nested more than {MAX_DEFINITION_DEPTH} deep")

    def _cleared(
        self, polynomials: list[Polynomial], must_go: Callable[[str], bool]
    ) -> list[Polynomial]:
        common: Scalar = Fraction(1)
        for scalar in dict.fromkeys(term.coefficient for each in polynomials for term in each):
            self._budget.spend(arithmetic_steps(scalar, common))
            bottom = from_terms(denominator_terms(scalar * common))
            if any(map(must_go, symbols_of(bottom))):
                common *= bottom
        return polynomials if common == 1 else [scale(each, common) for each in polynomials]


def with_defined_as_factors(polynomial: Polynomial, setting: Setting) -> Polynomial:
    names = {name for term in polynomial for name in symbols_of(term.coefficient)}
    return as_factors(polynomial, [it for it in sorted(names) if _is_defined(Factor(it), setting)])


def fully_spelled(polynomial: Polynomial, setting: Setting, budget: Budget) -> Polynomial:
    """Without defined tensors, except for scalars in a function or below the line."""
    plain = with_defined_as_factors(spelled(polynomial, setting, budget), setting)
    return without_definitions(plain, setting, budget)


def as_factors(polynomial: Polynomial, names: Iterable[str]) -> Polynomial:
    """With these symbols as factors, in the terms that do not have them below the line."""
    for name in names:
        polynomial = tuple(each for term in polynomial for each in _by_powers(term, name))
    return polynomial


def _by_powers(term: Term, name: str) -> Iterator[Term]:
    if name in symbols_of(from_terms(denominator_terms(term.coefficient))):
        yield term
        return
    for count, value in by_powers(term.coefficient, name).items():
        yield Term(value, (Factor(name),) * count + term.factors)


def _mapped(
    polynomial: Polynomial, change: Callable[[Scalar], Scalar], budget: Budget
) -> Polynomial:
    scalars = dict.fromkeys(term.coefficient for term in polynomial)
    budget.spend(sum(4 * arithmetic_steps(each, each) for each in scalars))
    values = {each: change(each) for each in scalars}
    return tuple(Term(values[it], factors) for it, factors in polynomial if values[it])


def _is_defined(factor: Factor, setting: Setting) -> bool:
    tensor = setting.tensor(*key_of(factor))
    return tensor is not None and tensor.definition is not None


def _check_families(polynomial: Polynomial, setting: Setting) -> None:
    for factor in (factor for term in polynomial for factor in term.factors):
        if (tensor := setting.tensor(*key_of(factor))) and tensor.definition:
            for slot, index in zip(tensor.definition.slots, factor.indices, strict=True):
                is_general = (
                    slot.family == DEFAULT_FAMILY and not setting.family(index.family).spinor
                )
                if not (slot.family == index.family or is_general or index.fixed):
                    raise LimitError(f"`{factor.name}` is defined for other indices than these")


def _keys(polynomial: Polynomial) -> set[Key]:
    return {key_of(factor) for term in polynomial for factor in term.factors}


def _symbolic_keys(setting: Setting) -> set[Key]:
    values = {(it.name, it.rank): it.definition.value for it in setting.tensors if it.definition}
    keys = {key for key, value in values.items() if _has_symbols(value, is_scalar=not key[1])}
    while more := {key for key, value in values.items() if _keys(value) & keys} - keys:
        keys |= more
    return keys


def _has_symbols(value: Polynomial, is_scalar: bool) -> bool:
    factors = [factor for term in value for factor in term.factors]
    names = (name for term in value for name in symbols_of(term.coefficient))
    return (is_scalar and not factors) or any(not name.startswith("#dim") for name in names)


def _symmetries(tensor: Tensor) -> Iterator[Polynomial]:
    slots = tensor.definition.slots if tensor.definition else ()
    for identity in tensor.identities:
        yield tuple(
            Term(value, (Factor(tensor.name, tuple(slots[at] for at in order)),))
            for order, value in identity
        )
