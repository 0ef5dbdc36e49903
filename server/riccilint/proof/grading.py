"""Which terms cannot be related at all, so that the engine need not compare them.

Every identity keeps the fields of a term, and its order: a derivative or a connection counts
once, and a curvature twice. Metrics and volume forms come and go.
"""

from collections.abc import Sequence
from functools import lru_cache

from tensorideals.expressions import Factor, Polynomial, Term
from tensorideals.geometry.spinors import has_symplectic_index
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import slots_of
from tensorideals.scalars import symbols_of
from tensorideals.setting import Commutation, Role, Setting, Tensor

Grade = tuple[tuple[tuple[str, int], ...], int]
_Key = tuple[str, int]
_CACHED_SETTINGS = 64
_NOTHING: Grade = ((), 0)


class Grading:
    """A tensor has no grade if its definition or a condition on it mixes grades."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._grades: dict[_Key, Grade | None] = {}
        for operator in setting.operators:
            self._grades[operator.curvature or "", 4] = ((), 2)
            self._grades[operator.connection or "", 3] = ((), 1)
        self._survey = survey_of(setting)
        for metric in self._survey.symplectic.values():
            self._grades[metric.name, 2] = _NOTHING
        self._is_uniform = all(
            self._of_polynomial(condition) is not None and not self._has_variables(condition)
            for tensor in setting.tensors
            for condition in tensor.conditions
        ) and not any(
            tensor.definition
            and (tensor.role is not Role.PLAIN or (tensor.name, tensor.rank) in self._geometric)
            for tensor in setting.tensors
        )

    def classes(self, polynomials: Sequence[Polynomial]) -> list[list[int]]:
        """The positions of the polynomials, split so that no relation spans two classes."""
        classes: list[tuple[set[Grade], list[int]]] = []
        for at, polynomial in enumerate(polynomials):
            found = {self._of_term(term) for term in polynomial}
            if None in found or not self._is_uniform:
                return [list(range(len(polynomials)))]
            grades, members = {grade for grade in found if grade}, [at]
            for other in [each for each in classes if each[0] & grades]:
                classes.remove(other)
                grades, members = grades | other[0], other[1] + members
            classes.append((grades, members))
        return [sorted(members) for _, members in classes]

    def may_vanish(self, polynomial: Polynomial) -> bool:
        """False for a plain product in which no symmetry has anything to work on."""
        if len(polynomial) != 1 or not self._is_uniform:
            return True
        factors = polynomial[0].factors
        derivatives = (each for factor in factors for each in factor.derivatives)
        if has_symplectic_index(self._survey, factors) or any(
            map(self._survey.is_odd, derivatives)
        ):
            return True
        tensors = [self._setting.tensor(it.name, len(it.indices)) for it in factors]
        if all(map(_keeps_signs, factors, tensors)):
            return False
        slots = [index for factor in factors for index in slots_of(factor)]
        return (
            len({index.name for index in slots}) < len(slots)
            or any(index.fixed for index in slots)
            or len({factor.name for factor in factors}) < len(factors)
            or any(
                tensor and (factor.derivatives or tensor.definition or tensor.conditions)
                for factor, tensor in zip(factors, tensors, strict=True)
            )
            or any(tensor and tensor.rank > 2 for tensor in tensors)
        )

    @property
    def _geometric(self) -> set[_Key]:
        operators = self._setting.operators
        return {(it.curvature or "", 4) for it in operators} | {
            (it.connection or "", 3) for it in operators
        }

    def _has_variables(self, polynomial: Polynomial) -> bool:
        """The derivative of such a coefficient is a new field. Declared ones are constants."""
        names = (name for term in polynomial for name in symbols_of(term.coefficient))
        return any(name[0] != "#" and not self._setting.tensor(name, 0) for name in names)

    def _of_polynomial(self, polynomial: Polynomial) -> Grade | None:
        grades = {self._of_term(term) for term in polynomial}
        return grades.pop() if len(grades) == 1 else None

    def _of_term(self, term: Term) -> Grade | None:
        fields: list[_Key] = []
        order = 0
        for factor in term.factors:
            grade = self._of_tensor(factor)
            if grade is None:
                return None
            fields += grade[0]
            order += grade[1] + len(factor.derivatives)
        return tuple(sorted(fields)), order

    def _of_tensor(self, factor: Factor) -> Grade | None:
        key = (factor.name, len(factor.indices))
        tensor = self._setting.tensor(*key)
        if key not in self._grades:
            self._grades[key] = None  # For a definition that leads back to itself.
            if tensor and tensor.definition:
                value = tensor.definition.value
                self._grades[key] = (
                    None if self._has_variables(value) else self._of_polynomial(value)
                )
            else:
                is_field = tensor is None or tensor.role is Role.PLAIN
                self._grades[key] = ((key,), 0) if is_field else _NOTHING
        return self._grades[key]


def _keeps_signs(factor: Factor, tensor: Tensor | None) -> bool:
    """A product of such factors is a sum of its own permutations, none with a minus sign."""
    if tensor is None:
        return True
    is_fixed = tensor.constant or tensor.role is not Role.PLAIN
    return (
        tensor.commutation is not Commutation.ANTICOMMUTING
        and not (tensor.conditions or tensor.definition)
        and all(len(it) == 2 and it[0][1] == -it[1][1] for it in tensor.identities)
        and not (is_fixed and (factor.derivatives or any(it.fixed for it in factor.indices)))
        and tensor.role is not Role.EPSILON
    )


grading_of = lru_cache(_CACHED_SETTINGS)(Grading)
