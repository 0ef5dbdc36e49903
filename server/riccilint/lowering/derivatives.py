"""Which operator a written derivative is, and what it does to its operand."""

from fractions import Fraction

from riccilint.semantics import typed
from tensorideals.expressions import Derivative, Factor, Polynomial, Term
from tensorideals.scalars import Scalar, denominator_terms, numerator_terms
from tensorideals.setting import OperatorKind, Role, Setting

_USUAL_NAMES = {OperatorKind.PARTIAL: r"\partial", OperatorKind.LEVI_CIVITA: r"\nabla"}
_SUBSCRIPT_KINDS = {",": OperatorKind.PARTIAL, ";": OperatorKind.LEVI_CIVITA}
COORDINATE = "x"
WAVE_OPERATORS = frozenset({r"\Box", r"\square"})


def operator_name(node: typed.Derivative, setting: Setting) -> str:
    if node.variable not in ("", COORDINATE):
        return f"{node.operator}/{node.variable}"
    if kind := _SUBSCRIPT_KINDS.get(node.operator):
        return _operator_of_kind(kind, setting) or node.operator
    return node.operator


def usual_name(operator: str) -> str:
    """The operator that a comma or a semicolon usually stands for."""
    kind = _SUBSCRIPT_KINDS.get(operator)
    return _USUAL_NAMES[kind] if kind else operator


def wave_operator(setting: Setting) -> str | None:
    r"""The derivative that `\Box` is the square of."""
    covariant = _operator_of_kind(OperatorKind.LEVI_CIVITA, setting)
    if covariant or setting.operator(_USUAL_NAMES[OperatorKind.LEVI_CIVITA]):
        return covariant
    is_flat = any(tensor.constant and tensor.role is Role.METRIC for tensor in setting.tensors)
    is_flat |= any(family.cartesian for family in setting.families if not family.name)
    return _operator_of_kind(OperatorKind.PARTIAL, setting) if is_flat else None


def apply_undeclared(operand: Polynomial, derivative: Derivative) -> Polynomial | None:
    """Only linearity over numbers is used. None if the operand holds a product."""
    terms = []
    for term in operand:
        single = _single_factor(term)
        if single is None:
            return None
        number, factor = single
        terms.append(
            Term(number, (factor._replace(derivatives=(derivative, *factor.derivatives)),))
        )
    return tuple(terms)


def _single_factor(term: Term) -> tuple[Scalar, Factor] | None:
    if isinstance(term.coefficient, Fraction):
        return (term.coefficient, term.factors[0]) if len(term.factors) == 1 else None
    top = numerator_terms(term.coefficient)
    if term.factors or len(top) > 1 or denominator_terms(term.coefficient)[0][1]:
        return None
    number, powers = top[0]
    return (number, Factor(powers[0][0])) if len(powers) == 1 and powers[0][1] == 1 else None


def _operator_of_kind(kind: OperatorKind, setting: Setting) -> str | None:
    names = [operator.name for operator in setting.operators if operator.kind is kind]
    if _USUAL_NAMES[kind] in names:
        return _USUAL_NAMES[kind]
    return names[0] if len(names) == 1 else None
