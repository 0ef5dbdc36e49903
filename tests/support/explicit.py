"""An oracle that contracts explicit random tensors modulo a prime. It uses none of the engine's
algebra: a tensor is made to obey its identities by solving them, and a metric is a random matrix.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import prod
from random import Random

import flint
import numpy as np

from tensorideals.scalars import denominator_terms, numerator_terms
from tensorideals.setting import Commutation, Role

PRIME = 1_000_003


def parity(values):
    return (-1) ** sum(left > right for left, right in combinations(values, 2))


def residue(number):
    number = Fraction(number)
    return number.numerator * pow(number.denominator, -1, PRIME) % PRIME


def null_vectors(rows, width):
    if not rows:
        return np.eye(width, dtype=np.int64)
    basis, count = flint.nmod_mat(rows, PRIME).nullspace()
    return np.array([int(each) for each in basis.entries()]).reshape(width, width).T[:count]


@cache
def solutions(rank, identities):
    """The functions f on slot orders for which the sum of f(q) X[i_q] obeys the identities."""
    orders = list(permutations(range(rank)))
    number = {order: at for at, order in enumerate(orders)}
    rows = []
    for identity in identities:
        equations = [[0] * len(orders) for _ in orders]
        for (permutation, value), order in product(identity, orders):
            moved = tuple(permutation[slot] for slot in order)
            equations[number[moved]][number[order]] += residue(value)
        rows += equations
    return orders, null_vectors(rows, len(orders))


def contract(operands, output=()):
    """The contraction of (array, index names) pairs, two at a time so that nothing overflows."""
    result, names = np.array(1), []
    operands = list(operands)
    while operands:
        nearest = max(
            range(len(operands)),
            key=lambda at: sum(1 if name in names else -1 for name in operands[at][1]),
        )
        array, own = operands.pop(nearest)
        number = {name: at for at, name in enumerate(dict.fromkeys([*names, *own]))}
        needed = {name for _, later in operands for name in later} | set(output)
        kept = [name for name in number if name in needed] if operands else list(output)
        labels = [[number[name] for name in each] for each in (names, own, kept)]
        result = np.einsum(result, labels[0], array, labels[1], labels[2]) % PRIME
        names = kept
    return result


class Model:
    """One random choice of all tensors, in which a family without a dimension gets `size`.

    Factors that do not commute are independent at each place of a product, as in a free algebra.
    Anticommuting ones are polarised. Free and fixed indices are contracted with test vectors.
    """

    def __init__(self, setting, families, size, seed):
        self.setting, self.seed = setting, seed
        self.ranges, self.total = {}, 0
        for name in families:
            dimension = setting.family(name).dimension or size
            self.ranges[name] = slice(self.total, self.total + dimension)
            self.total += dimension
        for method in ("metric", "array"):
            setattr(self, method, cache(getattr(self, method)))

    def random(self, shape, *key):
        seed = Random(repr((self.seed, key))).getrandbits(64)
        return np.random.default_rng(seed).integers(0, PRIME, shape)

    def size(self, family):
        return self.ranges[family].stop - self.ranges[family].start

    def metric(self, family):
        """The metric, its inverse, and the root of the size of its determinant."""
        declared, size = self.setting.family(family), self.size(family)
        frame = flint.nmod_mat(self.random((size, size), "frame", family).tolist(), PRIME)
        signs = [-1 if at < (declared.minus_signs or 0) else 1 for at in range(size)]
        flat = flint.nmod_mat(np.diag(signs).tolist(), PRIME)
        lower, volume = frame.transpose() * flat * frame, int(frame.det())
        if declared.spinor:
            lower = frame
        if declared.cartesian:
            lower, volume = flat, 1
        matrices = [
            np.array([int(each) for each in matrix.entries()]).reshape(size, size)
            for matrix in (lower, lower.inv())
        ]
        return *matrices, volume

    def array(self, name, rank, copy):
        """The components with lower indices, over the direct sum of all families."""
        tensor = self.setting.tensor(name, rank)
        shape = (self.total,) * rank
        result = np.zeros(shape, dtype=np.int64)
        if tensor is not None and tensor.role is Role.EPSILON:
            start = self.ranges[tensor.family].start
            for order in permutations(range(start, start + rank)):
                result[order] = parity(order) * self.metric(tensor.family)[2] % PRIME
            return result
        if tensor is not None and tensor.role is not Role.PLAIN:
            for family, part in self.ranges.items():
                result[part, part] = self.metric(family)[0]
            return result
        if tensor is not None and tensor.conditions:
            return self.without_traces(tensor, self.random(shape, name, rank, copy))
        if tensor is None or not tensor.identities:
            return self.random(shape, name, rank, copy)
        orders, functions = solutions(rank, tensor.identities)
        for number, function in enumerate(functions):
            seed = self.random(shape, name, rank, copy, number)
            for order, weight in zip(orders, function, strict=True):
                if weight:
                    result = (result + weight * seed.transpose(np.argsort(order))) % PRIME
        return result

    def without_traces(self, tensor, array):
        """Solve the conditions and identities for all components, with `array` as random input."""
        size, rank = self.total, tensor.rank
        upper = self.metric(tensor.family)[1]
        units = np.eye(size**rank, dtype=np.int64).reshape((size,) * rank + (-1,))
        rows = []
        for condition in tensor.conditions:
            total = 0
            for coefficient, (factor,) in condition:
                names = [index.name for index in factor.indices]
                operands = [(units, [*range(rank), "unit"])]
                output = [names.index(name) for name in sorted(names) if names.count(name) == 1]
                for first, second in combinations(range(rank), 2):
                    if names[first] == names[second]:
                        operands.append((upper, [first, second]))
                total = total + residue(coefficient) * contract(operands, [*output, "unit"])
            rows += (total % PRIME).reshape(-1, size**rank).tolist()
        for identity in tensor.identities:
            moved = [residue(c) * units.transpose([*np.argsort(p), rank]) for p, c in identity]
            rows += (sum(moved) % PRIME).reshape(-1, size**rank).tolist()
        basis = null_vectors(rows, size**rank)
        return (array.reshape(-1)[: len(basis)] @ basis % PRIME).reshape(array.shape)

    def monomial(self, factors):
        place, copies, odd = 0, [], {}
        for at, factor in enumerate(factors):
            tensor = self.setting.tensor(factor.name, len(factor.indices))
            commutation = tensor.commutation if tensor else Commutation.ORDERED
            place += commutation is Commutation.ORDERED
            copies.append(() if commutation is Commutation.COMMUTING else (place,))
            if commutation is Commutation.ANTICOMMUTING:
                odd.setdefault((place, factor.name, len(factor.indices)), []).append(at)
        groups = [odd[key] for key in sorted(odd)]
        total = 0
        for orders in product(*map(permutations, groups)):
            numbers = {at: number for order in orders for number, at in enumerate(order)}
            chosen = [(*copy, numbers.get(at, 0)) for at, copy in enumerate(copies)]
            sign = parity([at for order in orders for at in order])
            total += sign * int(contract(self.operands(factors, chosen)))
        return total % PRIME

    def operands(self, factors, copies):
        counts = Counter(i.name for factor in factors for i in factor.indices if not i.fixed)
        rigid = {
            index.name
            for factor in factors
            for index in factor.indices
            if self.setting.tensor(factor.name, len(factor.indices)) is None
            or self.setting.family(index.family).spinor
        }
        seen = set()
        for at, (factor, copy) in enumerate(zip(factors, copies, strict=True)):
            rank = len(factor.indices)
            declared = self.setting.tensor(factor.name, rank) is not None
            heights = [i.up and not self.setting.family(i.family).cartesian for i in factor.indices]
            array = self.array(factor.name, rank, copy if declared else (*copy, *heights))
            names = []
            for slot, (index, up) in enumerate(zip(factor.indices, heights, strict=True)):
                name = index.name
                if index.fixed or counts[name] == 1:
                    name = (at, slot, "outer")
                    vector = self.random(self.size(index.family), index.name, index.family, up)
                    yield vector, [name]
                elif name not in rigid:
                    up = name in seen
                    seen.add(name)
                names.append((at, slot) if up and declared else name)
                if up and declared:
                    yield self.metric(index.family)[1], [name, (at, slot)]
            yield array[tuple(self.ranges[index.family] for index in factor.indices)], names

    def value(self, polynomial):
        return sum(scalar(c) * self.monomial(factors) for c, factors in polynomial) % PRIME


def scalar(coefficient):
    """Symbols have one value in all models, since relations may depend on them."""
    top, bottom = (
        sum(
            residue(number) * prod(Random(name).randrange(PRIME) ** n for name, n in powers)
            for number, powers in terms
        )
        for terms in (numerator_terms(coefficient), denominator_terms(coefficient))
    )
    return top * pow(bottom, -1, PRIME) % PRIME


def values(polynomials, setting, size, count):
    """A row of the polynomials' values for each of `count` models."""
    indices = [i for each in polynomials for term in each for f in term.factors for i in f.indices]
    families = sorted({index.family for index in indices} | {""})
    models = (Model(setting, families, size, seed) for seed in range(count))
    return [[model.value(each) for each in polynomials] for model in models]


def are_equal(left, right, setting, size=4):
    return all(first == second for first, second in values([left, right], setting, size, 2))


def rank(polynomials, setting, size=5):
    """The number of independent polynomials, if `size` is large enough to be generic."""
    if not polynomials:
        return 0
    return flint.nmod_mat(values(polynomials, setting, size, len(polynomials) + 1), PRIME).rank()
