"""The value of a polynomial of the engine in a `World`, with its functions and variations."""

from support.jets import PRIME
from support.taylor import Value, _ordered, _traced
from tensorideals import Factor
from tensorideals.calculus.functions import Unspecified, to_sympy

_VARIED = r"\delta"


def value_of(polynomial, world, indices):
    values = []
    for coefficient, factors in polynomial:
        value = Value((), _scalar(to_sympy(coefficient), world))
        for factor in factors:
            value = world._times(value, _factor(factor, world))
        values.append(_ordered(value, indices))
    size = min(each.shape[-1] for each in values)
    return sum(each[..., :size] for each in values) % PRIME


def _factor(factor, world):
    """A variation is that of the lower components, and the metric moves its indices."""
    name, heights = factor.name, [index.up for index in factor.indices]
    if name.startswith(_VARIED) and name != _VARIED:
        lower = [False] * len(heights)
        change = world.series.partial(world._tensor(name.removeprefix(_VARIED).strip(), lower))[0]
        array = world._moved(change, lower, heights)
    else:
        array = world._tensor(name, heights)
    value = Value(tuple((index.name, index.up) for index in factor.indices), array)
    for operator, along in reversed(factor.derivatives):
        value = world._derivative(operator, (along.name, along.up), value)
    return _traced(value)


def _scalar(expression, world):
    def times(left, right):
        return world.series.product(",->", left, right)

    if expression.is_Rational:
        return world.series.constant(expression.p * pow(expression.q, -1, PRIME) % PRIME)
    if expression.is_Symbol:
        name = expression.name.removeprefix("#determinant ")
        return _factor(Factor(name), world).array
    first, *others = (_scalar(each, world) for each in expression.args)
    if expression.is_Add:
        size = min(len(each) for each in (first, *others))
        return sum(each[:size] for each in (first, *others)) % PRIME
    if expression.is_Mul:
        for each in others:
            first = times(first, each)
        return first
    if expression.is_Pow and expression.exp.is_Integer:
        base = first if expression.exp > 0 else world._reciprocal(first)
        total = base
        for _ in range(abs(int(expression.exp)) - 1):
            total = times(total, base)
        return total
    if expression.is_Pow:
        return world.power(first, int(others[0][0]))
    if isinstance(expression, Unspecified):
        return world.function("f", first, *expression.orders)
    return world.function({"log": "ln"}.get(name := type(expression).__name__, name), first)
