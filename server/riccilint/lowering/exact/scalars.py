"""The values of symbols without indices, and of functions."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.glossary import without_primes
from riccilint.lowering.exact.model import Model
from riccilint.lowering.keys import node_key
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs, typed
from riccilint.semantics.traversal import lone_symbol
from tensorideals.calculus.densities import determinant, single
from tensorideals.deduction import Deduction, Premises
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Polynomial
from tensorideals.geometry.survey import survey_of
from tensorideals.scalars import Scalar, gradient, substituted, symbol
from tensorideals.setting import Commutation, Role, Tensor
from tensorideals.symmetry import antisymmetric_identities

Evaluate = Callable[[typed.Sum], Scalar]

_IMAGINARY_UNITS = ("i", r"\mathrm{i}", r"\imath")
_DETERMINANT = re.compile(r"\\det(?:\\ )?[ ([{]*(?P<name>[^_^([{ ]+?)(?:_\{.*\})?[)\]}]*")
_ABSOLUTE = re.compile(r"(?:\||\\lvert ?)(?P<content>.*?)(?:\||\\rvert)")
_NO_FREE_SCALAR = re.compile(
    r"\\infty|\*|\\(?:dagger|star)|\\(?:mathbf|boldsymbol|bm|vec|mathbb)\b"
)
_ROOT = re.compile(r"sqrt\[(\d{1,2})\]")


def of_symbol(node: typed.Symbol, model: Model, evaluate: Evaluate) -> Scalar:
    glossary, name = model.glossary, node.name
    stem, primes = (name, 0) if model.setting.tensor(name, 0) else without_primes(name)
    arguments = node.inner or glossary.implied_arguments(stem)
    if arguments and (node.arguments or not glossary.is_point(arguments)):
        if glossary.has_place(arguments) or name == typed.VARIATION:
            return unknown(node, model)
        if len(arguments) == 1 and len(arguments[0].terms) > 1 and stem not in model.bodies:
            model.doubt(f"`{node_key(node)}` may be a product")
        return _function(stem, primes, [evaluate(each) for each in arguments], model)
    if variables := glossary.variables_of(stem):
        return _function(stem, primes, [symbol(each) for each in variables], model)
    if primes or isinstance(node, typed.Differential) or _NO_FREE_SCALAR.search(name):
        return unknown(node, model)
    model.nodes.setdefault(name, node)
    return _shorthand(name, model) or symbol(name)


def unknown(node: typed.Node, model: Model) -> Scalar:
    name = node_key(node)
    model.nodes.setdefault(name, node)
    model.doubt(f"nothing is known of `{name}`")
    return symbol(name)


def of_function(node: typed.Function, model: Model, evaluate: Evaluate) -> Scalar | None:
    from tensorideals.calculus import functions

    if root := _ROOT.fullmatch(node.function):
        return functions.raised(evaluate(node.inner[0]), Fraction(1, max(int(root[1]), 1)))
    if node.function not in functions.ELEMENTARY or node.mentions:
        return None
    return functions.elementary(node.function, evaluate(node.inner[0]))


def of_determinant(key: str, model: Model) -> Scalar | None:
    r"""`\det g` and `|g|`. Without a signature, the second is that of spacetime."""
    absolute = _ABSOLUTE.fullmatch(key)
    content = absolute["content"] if absolute else key
    found = _DETERMINANT.fullmatch(content)
    metric = survey_of(model.setting).metric(DEFAULT_FAMILY)
    if (found["name"] if found else content) != metric.name or metric.constant:
        return None
    minuses = model.setting.family(DEFAULT_FAMILY).minus_signs
    return determinant(metric.name) * (-1 if absolute and (minuses is None or minuses % 2) else 1)


def square_of(node: typed.Node, model: Model) -> Polynomial | None:
    """The contraction that `p^2` or `F^2` stands for."""
    base = lone_symbol(node)
    if base is None or base.indices or base.arguments or model.setting.tensor(base.name, 0):
        return None
    tensors = [
        it for it in model.setting.tensors if it.name == base.name and _has_square(it, model)
    ]
    if len(tensors) != 1 or base.name in model.glossary.named:
        return None
    (tensor,), letter = tensors, f"`{base.name}^2`"
    if not model.is_usual(f"{letter} is the square of the tensor", f"`{base.name}` is a scalar"):
        return None
    if tensor.rank == 2 and core_of(tensor.name) in customs.HALVED_SQUARES:
        model.doubt(f"{letter} may be defined with a factor 1/2")
    lower = tuple(Index(f"#square{at}", False, tensor.family) for at in range(tensor.rank))
    upper = tuple(index._replace(up=True) for index in lower)
    return single(Factor(tensor.name, lower), Factor(tensor.name, upper))


def _has_square(tensor: Tensor, model: Model) -> bool:
    """A tensor with a trace has none, since `T^2` is the square of that."""
    if tensor.role is not Role.PLAIN or tensor.commutation is not Commutation.COMMUTING:
        return False
    if tensor.rank == 2:
        lower = Index("#trace", False, tensor.family)
        return _vanishes(single(Factor(tensor.name, (lower._replace(up=True), lower))), model)
    is_traceless = tensor.rank > 2 and bool(tensor.conditions)
    return tensor.rank == 1 or is_traceless or _is_antisymmetric(tensor, model)


def _is_antisymmetric(tensor: Tensor, model: Model) -> bool:
    if tensor.rank == 2 and tensor.definition:
        pair = (Index("#row", False, tensor.family), Index("#column", False, tensor.family))
        both = (single(Factor(tensor.name, each)) for each in (pair, pair[::-1]))
        return _vanishes(sum(both, ()), model)
    swaps = antisymmetric_identities(tensor.rank, range(tensor.rank))
    return tensor.rank > 1 and set(tensor.identities) >= set(swaps)


def _vanishes(polynomial: Polynomial, model: Model) -> bool:
    return Deduction(polynomial, Premises(model.setting), model.budget).holds


def _shorthand(name: str, model: Model) -> Scalar | None:
    """The imaginary unit, a determinant or a trace."""
    setting = model.setting
    scalar, matrix = setting.tensor(name, 0), setting.tensor(name, 2)
    if name in _IMAGINARY_UNITS and not (scalar and not scalar.constant):
        from tensorideals.calculus.functions import imaginary_unit

        return imaginary_unit()
    if name in model.glossary.exponents - model.glossary.fields and not scalar:
        model.declare(Tensor(name, 0, constant=True))
    if matrix is None or name in model.glossary.named or (scalar and scalar.definition):
        return None
    literal = f"`{name}` is a scalar of its own"
    if matrix.role is Role.METRIC and not scalar:
        is_determinant = model.glossary.has_determinant or model.is_usual(
            f"`{name}` is the determinant of the metric", literal
        )
        return of_determinant(name, model) if is_determinant else None
    if (
        matrix.role is not Role.PLAIN
        or (scalar and scalar.constant)
        or _is_antisymmetric(matrix, model)
    ):
        return None
    trace = f"`{name}` is the trace of the tensor"
    is_other = scalar or core_of(name) in customs.SCALARS_BESIDE_TENSORS
    if not model.is_usual(literal, trace) if is_other else model.is_usual(trace, literal):
        lower = Index("#trace", False, matrix.family)
        model.define(name, single(Factor(name, (lower._replace(up=True), lower))))
    return None


def _function(name: str, primes: int, arguments: Sequence[Scalar], model: Model) -> Scalar:
    from tensorideals.calculus.functions import function_of

    if primes and len(arguments) > 1:
        raise UnreadableError(f"`{name}` has several arguments, so its prime may mean any")
    body = model.bodies.get(name)
    if body is None or len(body.parameters) != len(arguments):
        return function_of(name, arguments, [primes] * len(arguments))
    value = body.value
    for _ in range(primes):
        value = gradient(value, body.parameters.__contains__).get(body.parameters[0], Fraction(0))
    return substituted(value, dict(zip(body.parameters, arguments, strict=True)))
