"""Order terms. Each is a factor of its own, so that it is multiplied out with the rest."""

from collections.abc import Callable
from fractions import Fraction

from riccilint.lowering.exact.model import Model
from riccilint.lowering.values import UnreadableError, Value
from riccilint.semantics import typed
from tensorideals.calculus.series import order_of, truncated
from tensorideals.deduction.elimination import fully_spelled
from tensorideals.expressions import Factor, Index, Polynomial, Term
from tensorideals.polynomials import free_indices
from tensorideals.scalars import denominator_terms, numerator_terms
from tensorideals.setting import Tensor

ORDER = "#order "
_DROPPED = "#dropped"


def is_order_term(term: typed.Term) -> bool:
    return any(isinstance(node, typed.Order) for node in term.factors)


def has_order_term(polynomial: Polynomial) -> bool:
    return any(factor.name.startswith(ORDER) for term in polynomial for factor in term.factors)


def order_term(
    node: typed.Order, evaluate: Callable[[typed.Sum], Value], model: Model
) -> Polynomial:
    """Its size is kept as a power of one symbol, which may be the name of a tensor."""
    small, count = _small_quantity(node, evaluate, model)
    if model.small not in (None, (small, 1 if count > 0 else -1)):
        raise UnreadableError("its order terms are in different quantities")
    model.small = (small, 1 if count > 0 else -1)
    is_tensor = any(tensor.name == small and tensor.rank for tensor in model.setting.tensors)
    if not (is_tensor or small in model.glossary.fields or model.glossary.is_coordinate(small)):
        model.declare(Tensor(small, 0, constant=True))
    name = f"{ORDER}{len(model.weights)}"
    model.weights[name] = abs(count)
    model.order = max(model.order, abs(count))
    model.declare(Tensor(name, 0))
    return (Term(Fraction(1), (Factor(name),)),)


def dropped_term(indices: tuple[Index, ...], model: Model) -> Polynomial:
    """What a series has left out. The step's own order terms must cover it."""
    model.weights[_DROPPED] = min(model.order, model.weights.get(_DROPPED, model.order))
    model.declare(Tensor(_DROPPED, len(indices)))
    return (Term(Fraction(1), (Factor(_DROPPED, indices),)),)


def shaped(sizes: Polynomial, beside: Polynomial, model: Model) -> Polynomial:
    """The order terms with the free indices of the sum that they stand in."""
    wanted = free_indices(beside[0]) if beside else ()
    terms = []
    for term in sizes:
        own = {index.name for index in free_indices(term)}
        missing = tuple(index for index in wanted if index.name not in own)
        factors = [
            it._replace(indices=missing) if it.name.startswith(ORDER) else it for it in term.factors
        ]
        for factor in factors:
            model.declare(Tensor(factor.name, len(factor.indices)))
        terms.append(Term(term.coefficient, tuple(factors)))
    return tuple(terms)


class Truncation:
    """Drops from a step, and from its parts, what its order terms cover."""

    def __init__(self, step: Polynomial, model: Model) -> None:
        self._model = model
        small = dict([model.small]) if model.small else {}
        self._weights = model.weights | small
        errors = [term for term in self._plain(step) if has_order_term((term,))] if small else []
        self.order = min((order_of(it, self._weights, model.budget) for it in errors), default=None)

    def of(self, polynomial: Polynomial) -> Polynomial:
        if self.order is not None:
            budget = self._model.budget
            polynomial = truncated(self._plain(polynomial), self._weights, self.order, budget)
        if any(it.name == _DROPPED for term in polynomial for it in term.factors):
            raise UnreadableError("its order terms do not cover what a series leaves out")
        return polynomial

    def _plain(self, polynomial: Polynomial) -> Polynomial:
        """A definition may hide the small quantity."""
        return fully_spelled(polynomial, self._model.setting, self._model.budget)


def _small_quantity(
    node: typed.Order, evaluate: Callable[[typed.Sum], Value], model: Model
) -> tuple[str, int]:
    """Of `v^2/c^2` that is `c`, with a negative power."""
    size = evaluate(node.inner[0]).polynomial
    powers: list[tuple[str, int]] = []
    if len(size) == 1:
        top, bottom = numerator_terms(size[0].coefficient), denominator_terms(size[0].coefficient)
        names = [factor.name for factor in size[0].factors]
        powers = [(name, -count) for name, count in bottom[0][1]] or [
            *top[0][1],
            *((name, names.count(name)) for name in dict.fromkeys(names)),
        ]
        powers = powers if len(top) == len(bottom) == 1 else []
    if len(powers) != 1 or powers[0][0].startswith("#"):
        raise UnreadableError(f"`{node.key}` is not in the power of one quantity")
    return powers[0]
