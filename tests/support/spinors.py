"""Explicit spinors with entries in an explicit Grassmann algebra. Shares no code with the engine.

An element of the algebra maps each set of generators, as a bit mask, to a whole number.
"""

from collections import Counter, defaultdict
from itertools import permutations, product

SPINORS = ("undotted", "dotted")
GENERATORS = 5


def add(*weighted):
    total = defaultdict(int)
    for weight, element in weighted:
        for mask, value in element.items():
            total[mask] += weight * value
    return {mask: value for mask, value in total.items() if value}


def times(left, right):
    total = defaultdict(int)
    for (first, x), (second, y) in product(left.items(), right.items()):
        if not first & second:
            swaps = sum((first >> at).bit_count() for at in range(GENERATORS) if second >> at & 1)
            total[first | second] += (-1) ** swaps * x * y
    return total


def by_generator(element, at):
    """The derivative from the left."""
    return {
        mask ^ 1 << at: (-1) ** (mask & (1 << at) - 1).bit_count() * value
        for mask, value in element.items()
        if mask >> at & 1
    }


class World:
    """Random values for the lower components of the fields. The vector metric is the unit matrix.

    `fields` maps a name to whether it is odd, and whether it is symmetric. `sides` says on which
    side epsilon stands to raise and to lower. `d` is the derivative by the first generators, and
    `D` any odd derivation. Only with `superfields` do the fields have terms of every degree.
    """

    def __init__(self, random, fields, sizes, sides=("left", "right"), superfields=False):
        self.random, self.fields, self.sizes, self.sides = random, fields, sizes, sides
        self.degrees = range(GENERATORS + 1 if superfields else 2)
        self.known = {}

    def element(self, key, odd):
        if key not in self.known:
            masks = [m for m in range(1 << GENERATORS) if m.bit_count() in self.degrees[odd::2]]
            self.known[key] = {mask: self.random.randint(-99, 99) for mask in masks}
        return self.known[key]

    @staticmethod
    def upper_epsilon(a, b):
        return b - a if a // 2 == b // 2 else 0

    def raiser(self, a, b):
        return self.upper_epsilon(*((a, b) if self.sides[0] == "left" else (b, a)))

    def lower_epsilon(self, a, b):
        """Its sign is the one with which lowering undoes raising."""
        lowerer = self.upper_epsilon(*((0, 1) if self.sides[1] == "left" else (1, 0)))
        return self.upper_epsilon(a, b) * lowerer * self.raiser(1, 0)

    def lowered(self, index, value):
        """The lower components that make up this one, with their weights."""
        if not (index.up and index.family in SPINORS):
            return [(1, value)]
        pairs = ((self.raiser(value, other), other) for other in range(self.sizes[index.family]))
        return [pair for pair in pairs if pair[0]]

    def derive(self, derivative, value, element):
        parts = []
        for weight, along in self.lowered(derivative.along, value):
            if derivative.operator == "d":
                parts.append((weight, by_generator(element, along)))
                continue
            for at in range(GENERATORS):
                coefficient = self.element(("D", derivative.along.family, along, at), False)
                parts.append((weight, times(coefficient, by_generator(element, at))))
        return add(*parts)

    def factor(self, factor, values):
        name, indices, derivatives = factor
        slots = [values[index.name] for index in indices]
        key = (factor, *slots, *(values[each.along.name] for each in derivatives))
        if key in self.known:
            return self.known[key]
        if name == "delta":
            result = {0: int(slots[0] == slots[1])}
        elif name == "eps" and all(index.up for index in indices):
            result = {0: self.upper_epsilon(*slots)}
        else:
            ((sign, lower),) = [
                ((-1) ** [weight for weight, _ in choice].count(-1), [at for _, at in choice])
                for choice in product(*map(self.lowered, indices, slots))
            ]
            result = add((sign, self.component(name, lower)))
        for derivative in reversed(derivatives):
            result = self.derive(derivative, values[derivative.along.name], result)
        self.known[key] = result
        return result

    def component(self, name, slots):
        if name == "eps":
            return {0: self.lower_epsilon(*slots)}
        odd, symmetric = self.fields[name]
        return self.element((name, min(permutations(slots)) if symmetric else tuple(slots)), odd)

    def value(self, polynomial):
        """An element for each value of the free indices, which are in the order of their names."""
        total = defaultdict(dict)
        for coefficient, factors in polynomial:
            slots = [i for f in factors for i in (*f.indices, *(d.along for d in f.derivatives))]
            counts = Counter(index.name for index in slots)
            ranges = {index.name: range(self.sizes[index.family]) for index in slots}
            for numbers in product(*ranges.values()):
                values = dict(zip(ranges, numbers, strict=True))
                element = {0: 1}
                for factor in factors:
                    element = times(element, self.factor(factor, values))
                key = tuple(values[name] for name in sorted(counts) if counts[name] == 1)
                total[key] = add((1, total[key]), (coefficient, element))
        return {key: element for key, element in total.items() if element}
