"""An oracle for proofs: a formula's components on explicit Taylor jets, modulo a prime.

It reads a small part of LaTeX by itself, and shares no code with riccilint. The first variable of
the series is a parameter, which is the time or the size of a variation. The others are coordinates.
"""

import re
from fractions import Fraction
from itertools import permutations
from math import comb, factorial
from string import ascii_letters
from typing import NamedTuple

import flint
import numpy as np

from support.jets import PRIME, Jet, _monomials, _parity
from tensorideals.setting import Family, Setting

_TOKEN = re.compile(r"\\partial_t|\\nabla\^2|\\[A-Za-z]+|\{\}|\d+|\S")
_SWAP = {"symmetric": 1, "antisymmetric": -1}


class Value(NamedTuple):
    indices: tuple  # Pairs of a letter and whether it is up.
    array: np.ndarray


class World:
    """A random metric and random fields. `kind` is "curved", "flat" or "cartesian"."""

    def __init__(self, kind, dimension, order, seed, constants=(), symmetries=None):
        self.dimension, self.order = dimension, order
        self.series = Jet(Setting(families=(Family(cartesian=True),)), 1, 1, seed)
        self.series.dimension, self.series.order = dimension + 1, order
        self.constants, self.symmetries, self.fields = constants, symmetries or {}, {}
        self._random = np.random.default_rng(seed)
        self.monomials = _monomials(dimension + 1, order)
        self.degrees = np.array([len(each) for each in self.monomials])
        signs = [1 if kind == "cartesian" else -1] + [1] * (dimension - 1)
        self.flat = self.series.constant(np.diag(signs))
        bend = self.random(2) * (self.degrees > 0) * (kind == "curved")
        self.set_metric((self.flat + bend + bend.swapaxes(0, 1)) % PRIME)

    def set_metric(self, metric):
        self.metric, self.inverse = metric, self.series._inverted(metric)
        slope = self.partial(metric)
        lowered = slope.transpose(1, 0, 2, 3) + slope.transpose(1, 2, 0, 3) - slope
        half = lowered % PRIME * pow(2, -1, PRIME) % PRIME
        self.christoffel = self.series.product("ad,dbc->abc", self.inverse, half)
        change = self.partial(self.christoffel).transpose(1, 3, 0, 2, 4)
        square = self.series.product("ace,edb->abcd", self.christoffel, self.christoffel)
        both = change + square[..., : change.shape[-1]]
        self.riemann = (both - both.swapaxes(2, 3)) % PRIME

    def random(self, rank, name=""):
        array = self._random.integers(0, PRIME, (self.dimension,) * rank + self.degrees.shape)
        if rank == 2 and name in self.symmetries:
            array = (array + _SWAP[self.symmetries[name]] * array.swapaxes(0, 1)) % PRIME
        return array * (self.degrees == 0) if name in self.constants and not rank else array

    def partial(self, array):
        return self.series.partial(array)[1:]

    def value(self, text):
        """Of a sum, or of the left side of an equation less the right."""
        left, _, right = text.partition("=")
        tokens = [*_TOKEN.findall(f"{left} - ({right})" if right.strip(" 0") else left), ")"]
        return self._sum(tokens[::-1])

    def vanishes(self, text):
        return not self.value(text).array[..., 0].any()

    def define(self, equation):
        head, value = equation.split("=")
        tokens = [*_TOKEN.findall(head), ")"][::-1]
        name, indices = tokens.pop(), _indices(tokens)
        array = _ordered(self.value(value), indices)
        heights = [up for _, up in indices]
        self.fields[name, len(indices)] = self._moved(array, heights, [False] * len(heights))

    def solve(self, conditions, names, definitions, degree=None):
        """Changes fields, or their terms of one degree, until each equation holds to its order."""

        def residual():
            for definition in definitions:
                self.define(definition)
            sizes = (comb(self.dimension + 1 + order, order) for _, order in conditions)
            values = (self.value(equation).array for equation, _ in conditions)
            return np.concatenate(
                [it[..., :size].ravel() for it, size in zip(values, sizes, strict=True)]
            )

        start = residual()
        before = {key: field for key, field in self.fields.items() if key[0] in names}
        mask = self.degrees >= 0 if degree is None else self.degrees == degree
        steps, columns = [], []
        while True:
            for _ in range(10):
                steps.append({key: self.random(key[1], key[0]) * mask for key in before})
                self.fields |= {key: (before[key] + steps[-1][key]) % PRIME for key in before}
                columns.append((residual() - start) % PRIME)
            reduced, rank = flint.nmod_mat(np.array([*columns, start]).T.tolist(), PRIME).rref()
            rows = [[int(entry) for entry in row] for row in reduced.tolist()[:rank]]
            if all(any(row[:-1]) for row in rows):
                break
            assert len(steps) < 300, "the premises cannot be met"
        for key, field in before.items():
            for row in rows:
                field = (field - row[-1] * steps[row.index(1)][key]) % PRIME
            self.fields[key] = field
        assert not residual().any()

    def _sum(self, tokens):
        total = None
        while tokens[-1] not in ")}":
            sign = -1 if tokens[-1] in "+-" and tokens.pop() == "-" else 1
            term = Value((), self.series.constant(sign))
            while tokens[-1] not in "+-)}":
                term = self._times(term, self._factor(tokens))
            if total is not None:
                size = min(total.array.shape[-1], term.array.shape[-1])
                array = total.array[..., :size] + _ordered(term, total.indices)[..., :size]
                term = Value(total.indices, array % PRIME)
            total = term
        tokens.pop()
        return total

    def _factor(self, tokens):
        token = tokens.pop()
        if token in (r"\nabla", r"\partial"):
            (index,) = _indices(tokens)
            return self._derivative(token, index, self._factor(tokens))
        if token in (r"\Box", r"\nabla^2"):
            inner = self._derivative(r"\nabla", ("#", False), self._factor(tokens))
            return self._derivative(r"\nabla", ("#", True), inner)
        if token in (r"\partial_t", r"\delta") and tokens[-1] not in "_^":
            operand = self._factor(tokens)
            return Value(operand.indices, self.series.partial(operand.array)[0])
        if token == r"\pounds":
            return self._lie(_indices(tokens)[0][0], self._factor(tokens))
        if token == r"\frac":
            top, bottom = self._factor(tokens), self._factor(tokens)
            value = self._times(top, Value((), self._reciprocal(bottom.array)))
        elif token == r"\sqrt":
            value = Value((), self.power(self._factor(tokens).array, pow(2, -1, PRIME)))
        elif token.lstrip("\\") in _SERIES and tokens[-1] == "(":
            value = Value((), self.function(token.lstrip("\\"), self._factor(tokens).array))
        elif token in "({":
            value = self._sum(tokens)
        elif token.isdigit():
            value = Value((), self.series.constant(int(token)))
        else:
            indices = _indices(tokens)
            value = _traced(Value(indices, self._tensor(token, [up for _, up in indices])))
        if tokens[-1] == "^" and not tokens[-2].isdigit():
            tokens.pop()
            value = Value((), self.power(value.array, int(self._tensor(tokens.pop(), [])[0])))
        if tokens[-1] == "^":
            base, _, exponent = value, tokens.pop(), int(tokens.pop())
            for _ in range(exponent - 1):
                value = self._times(value, base)
        return value

    def function(self, name, array, derivatives=0):
        """The argument must start at 0, or for the logarithm at 1."""
        weights = [_SERIES[name](at) for at in range(self.order + derivatives + 1)]
        for _ in range(derivatives):
            weights = [at * weight for at, weight in enumerate(weights)][1:]
        return self._composed(weights, array, start=int(name == "ln"))

    def power(self, array, exponent):
        weights = [Fraction(1)]
        for at in range(self.order):
            weights.append(weights[-1] * (exponent - at) / (at + 1))
        return self._composed(weights, array, start=1)

    def _composed(self, weights, array, start):
        assert array[0] == start
        small, total = array * (self.degrees[: len(array)] > 0), self.series.constant(0)
        for weight in reversed(weights):
            total = self.series.product(",->", total, small)
            total[0] = weight.numerator * pow(weight.denominator, -1, PRIME) % PRIME
        return total

    def _reciprocal(self, array):
        return self.series._inverted(array[None, None])[0, 0]

    def _tensor(self, name, heights):
        rank, given = len(heights), [False] * len(heights)
        if (name, rank) in self.fields:
            array = self.fields[name, rank]
        elif (name, rank) == (r"\Gamma", 3):
            array, given[0] = self.christoffel, True
        elif (name, rank) == ("R", 4):
            array, given[0] = self.riemann, True
        elif (name, rank) in _DEFINED:
            array = self.value(_DEFINED[name, rank]).array
        elif rank == 2 and name in ("g", r"\eta", r"\delta"):
            array = self.metric
        elif name == r"\epsilon" and rank == self.dimension:
            symbol = np.zeros((rank,) * rank, int)
            for order in permutations(range(rank)):
                symbol[order] = _parity(order)
            array = self.series.constant(symbol)
        elif (name, rank) == ("g", 0):
            array = self._determinant()
        else:
            array = self.fields[name, rank] = self.random(rank, name)
        return self._moved(array, given, heights)

    def _determinant(self):
        total = self.series.constant(0)
        for order in permutations(range(self.dimension)):
            term = self.series.constant(_parity(order))
            for row, column in enumerate(order):
                term = self.series.product(",->", term, self.metric[row, column])
            total = (total + term) % PRIME
        return total

    def _moved(self, array, heights, wanted):
        letters = ascii_letters[: len(heights)]
        for letter, up, goal in zip(letters, heights, wanted, strict=True):
            if up != goal:
                spelling = f"{letter}Z,{letters.replace(letter, 'Z')}->{letters}"
                array = self.series.product(spelling, self.inverse if goal else self.metric, array)
        return array

    def _derivative(self, operator, index, operand):
        array, heights = self.partial(operand.array), [up for _, up in operand.indices]
        letters = ascii_letters[: len(heights)]
        for letter, up in zip(letters, heights, strict=True) if operator == r"\nabla" else ():
            spelling = f"{letter + 'YZ' if up else 'ZY' + letter},{letters.replace(letter, 'Z')}"
            change = self.series.product(f"{spelling}->Y{letters}", self.christoffel, operand.array)
            array = (array + (1 if up else -1) * change[..., : array.shape[-1]]) % PRIME
        array = self._moved(array, [False, *heights], [index[1], *heights])
        return _traced(Value((index, *operand.indices), array))

    def _lie(self, name, operand):
        """In coordinates, with partial derivatives only."""
        vector = self._tensor(name, [True])
        slope, letters = self.partial(vector), ascii_letters[: len(operand.indices)]
        array = self.series.product(f"Z,Z{letters}->{letters}", vector, self.partial(operand.array))
        for letter, (_, up) in zip(letters, operand.indices, strict=True):
            spelling = f"{'Z' + letter if up else letter + 'Z'},{letters.replace(letter, 'Z')}"
            change = self.series.product(f"{spelling}->{letters}", slope, operand.array)
            array = (array + (-1 if up else 1) * change[..., : array.shape[-1]]) % PRIME
        return Value(operand.indices, array)

    def _times(self, left, right):
        names = [name for name, _ in (*left.indices, *right.indices)]
        kept = tuple(it for it in (*left.indices, *right.indices) if names.count(it[0]) == 1)
        first, second, result = (_letters(it, names) for it in (left.indices, right.indices, kept))
        return Value(
            kept, self.series.product(f"{first},{second}->{result}", left.array, right.array)
        )


# The Taylor coefficients of each function. Those of `f` are arbitrary.
_SERIES = {
    "exp": lambda at: Fraction(1, factorial(at)),
    "sin": lambda at: Fraction((0, 1, 0, -1)[at % 4], factorial(at)),
    "cos": lambda at: Fraction((1, 0, -1, 0)[at % 4], factorial(at)),
    "ln": lambda at: Fraction((-1) ** (at + 1), at) if at else Fraction(0),
    "f": lambda at: Fraction(pow(7, at * at + 3, 1009)),
}
_DEFINED = {
    ("R", 2): "R^{c}{}_{acb}",
    ("R", 0): "R^{a}{}_{a}",
    ("G", 2): r"R_{ab} - \frac{1}{2} g_{ab} R",
}


def _indices(tokens):
    indices = []
    while tokens[-1] == "{}" or (tokens[-1] in "^_" and tokens[-2] == "{"):
        if (sign := tokens.pop()) != "{}":
            tokens.pop()
            while (letter := tokens.pop()) != "}":
                indices.append((letter, sign == "^"))
    return tuple(indices)


def _letters(indices, names):
    return "".join(ascii_letters[names.index(name)] for name, _ in indices)


def _traced(value):
    names = [name for name, _ in value.indices]
    kept = tuple(index for index in value.indices if names.count(index[0]) == 1)
    spelling = f"{_letters(value.indices, names)}...->{_letters(kept, names)}..."
    return Value(kept, np.einsum(spelling, value.array) % PRIME)


def _ordered(value, indices):
    names = [name for name, _ in value.indices]
    return value.array.transpose(*(names.index(name) for name, _ in indices), len(names))
