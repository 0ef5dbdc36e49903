"""An oracle for the geometry: components on the Taylor jet of a random metric, modulo a prime.

It shares no code with the engine. Everything is computed as a textbook does it, from g to the
Christoffel symbols to the curvature. An array's last axis runs over the monomials in the
coordinates, by rising degree, so its length tells to which order the array is known.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations
from math import comb, prod
from string import ascii_letters

import flint
import numpy as np

from tensorideals.setting import OperatorKind, Role

PRIME = 16_777_213


@cache
def _monomials(dimension, order):
    listed = [
        monomial
        for degree in range(order + 1)
        for monomial in combinations_with_replacement(range(dimension), degree)
    ]
    return {monomial: at for at, monomial in enumerate(listed)}


@cache
def _product_table(dimension, order):
    places = _monomials(dimension, order)
    triples = sorted(
        (places[tuple(sorted(left + right))], places[left], places[right])
        for left in places
        for right in places
        if len(left) + len(right) <= order
    )
    targets, lefts, rights = np.array(triples).T
    return lefts, rights, np.searchsorted(targets, range(len(places)))


def _residue(number):
    number = Fraction(number)
    return number.numerator * pow(number.denominator, -1, PRIME) % PRIME


def _parity(order):
    return (-1) ** sum(first > second for first, second in combinations(order, 2))


class Jet:
    """One random geometry with random fields, known to `order` at the origin.

    `fields` maps a tensor's name to a function of the jet that gives its lower components. With
    `stationary`, the metric does not depend on the first coordinate.
    """

    def __init__(self, setting, dimension, order, seed, fields=None, stationary=False):
        self.setting, self.dimension, self.order = setting, dimension, order
        self._random = np.random.default_rng(seed)
        self._makers, self._known = fields or {}, {}
        family = setting.family("")
        signs = [-1 if at < (family.minus_signs or 0) else 1 for at in range(dimension)]
        frame = self.random(2)
        if stationary:
            frame[..., [0 in each for each in _monomials(dimension, order)]] = 0
        frame[..., 0] = np.triu(frame[..., 0], 1) + np.eye(dimension, dtype=np.int64)
        if any(each.role is Role.METRIC and each.constant for each in setting.tensors):
            frame[..., 1:] = 0
        if family.cartesian:
            frame = self.constant(np.eye(dimension, dtype=np.int64))
        self._frame = frame
        signed = frame * np.array(signs)[:, None, None] % PRIME
        self.metric = self.product("ma,mb->ab", frame, signed)
        self.inverse = self._inverted(self.metric)
        slope = self.partial(self.metric)
        lowered = slope.transpose(1, 0, 2, 3) + slope.transpose(1, 2, 0, 3) - slope
        self.christoffel = self.product(
            "ad,dbc->abc", self.inverse, lowered % PRIME * _residue("1/2") % PRIME
        )
        self._twisted = self.random(3)

    def random(self, rank):
        size = len(_monomials(self.dimension, self.order))
        return self._random.integers(0, PRIME, (self.dimension,) * rank + (size,))

    def constant(self, components):
        array = np.zeros((*np.shape(components), len(_monomials(self.dimension, self.order))), int)
        array[..., 0] = np.asarray(components) % PRIME
        return array

    def product(self, spelling, left, right):
        """`numpy.einsum` for two arrays of truncated series."""
        order = min(self._order_of(left), self._order_of(right))
        lefts, rights, starts = _product_table(self.dimension, order)
        spelling = spelling.replace(",", "...,").replace("->", "...->") + "..."
        terms = np.einsum(spelling, left[..., lefts], right[..., rights]) % PRIME
        return np.add.reduceat(terms, starts, axis=-1) % PRIME

    def partial(self, array):
        """The new index comes first."""
        order = self._order_of(array)
        places, lower = _monomials(self.dimension, order), _monomials(self.dimension, order - 1)
        slopes = [
            array[..., [places[tuple(sorted((*each, axis)))] for each in lower]]
            * [each.count(axis) + 1 for each in lower]
            for axis in range(self.dimension)
        ]
        return np.stack(slopes) % PRIME

    def derivative(self, operator, array, heights):
        result = self.partial(array)
        kind = self.setting.operator(operator).kind
        if kind is OperatorKind.PARTIAL:
            return result
        connection = self.christoffel if kind is OperatorKind.LEVI_CIVITA else self._twisted
        letters, array = ascii_letters[: len(heights)], array[..., : result.shape[-1]]
        for letter, up in zip(letters, heights, strict=True):
            slots = f"{letter}YZ" if up else f"ZY{letter}"
            spelling = f"{slots},{letters.replace(letter, 'Z')}->Y{letters}"
            change = self.product(spelling, connection, array)
            result = (result + change if up else result - change) % PRIME
        return result

    def moved(self, array, heights, wanted):
        letters = ascii_letters[: len(heights)]
        for letter, up, goal in zip(letters, heights, wanted, strict=True):
            if up != goal:
                spelling = f"{letter}Z,{letters.replace(letter, 'Z')}->{letters}"
                array = self.product(spelling, self.inverse if goal else self.metric, array)
        return array

    def value(self, polynomial, free, order=0):
        """The components of a polynomial, with one axis for each of the names in `free`."""
        size = comb(self.dimension + order, order)
        total = np.zeros((self.dimension,) * len(free) + (size,), dtype=np.int64)
        for coefficient, factors in polynomial:
            names, array = "", self._scalar(coefficient)[:size]
            letters = {name: ascii_letters[at] for at, name in enumerate(free)}
            for factor in factors:
                slots = [each.along for each in factor.derivatives] + list(factor.indices)
                components = tuple(int(i.name) if i.fixed else slice(None) for i in slots)
                summed = (index.name for index in slots if not index.fixed)
                own = "".join(letters.setdefault(i, ascii_letters[len(letters)]) for i in summed)
                kept = "".join(each for each in names + own if (names + own).count(each) == 1)
                array = self.product(
                    f"{names},{own}->{kept}", array, self._factor(factor, order)[components]
                )
                names = kept
            total += np.einsum(f"{names}...->{ascii_letters[: len(free)]}...", array)
        return total % PRIME

    def _factor(self, factor, order):
        derivatives = tuple((each.operator, each.along.up) for each in factor.derivatives)
        heights = tuple(index.up for index in factor.indices)
        return self._derived(factor.name, heights, derivatives, order)

    def _derived(self, name, heights, derivatives, order):
        key = (name, heights, derivatives, order)
        if key in self._known:
            return self._known[key]
        if derivatives:
            (operator, up), inner = derivatives[0], derivatives[1:]
            below = (*(each for _, each in inner), *heights)
            array = self.derivative(operator, self._derived(name, heights, inner, order + 1), below)
            array = self.moved(array, (False, *below), (up, *below))
        elif (tensor := self.setting.tensor(name, len(heights))) and tensor.role is Role.KRONECKER:
            array = self.constant(np.eye(self.dimension, dtype=np.int64))
            array = array[..., : comb(self.dimension + order, order)]
        else:
            array, given = self._tensor(name, len(heights), order)
            size = comb(self.dimension + order, order)
            assert array.shape[-1] >= size, "the jet's order is too low"
            array = self.moved(array[..., :size], given, heights)
        self._known[key] = array
        return array

    def _tensor(self, name, rank, order):
        """Its components, and the heights at which they are given."""
        tensor, lower = self.setting.tensor(name, rank), (False,) * rank
        if tensor and tensor.definition:
            slots = tensor.definition.slots
            array = self.value(tensor.definition.value, [each.name for each in slots], order)
            return array, [each.up for each in slots]
        for operator in self.setting.operators:
            if (name, rank) == (operator.connection, 3):
                return self.christoffel, (True, False, False)
            if (name, rank) == (operator.curvature, 4):
                return self._curvature(order) * operator.curvature_sign % PRIME, (True, *lower[1:])
        if (name, rank) not in self._known:
            self._known[name, rank] = self._lower_components(name, rank, tensor)
        return self._known[name, rank], lower

    def _lower_components(self, name, rank, tensor):
        if name in self._makers:
            return self._makers[name](self) % PRIME
        if tensor is None:
            return self.random(rank)
        if tensor.role is Role.METRIC:
            return self.metric
        if tensor.role is Role.EPSILON:
            return self._volume_form()
        assert not tensor.conditions, "a constrained field needs a function that makes it"
        array = self.random(rank)
        if tensor.constant:
            array[..., 1:] = 0
        terms = _signed_group(rank, tensor.identities).items()
        return sum(sign * array.transpose(*order, rank) for order, sign in terms) % PRIME

    def _curvature(self, order):
        christoffel = self.christoffel[..., : comb(self.dimension + order + 1, order + 1)]
        half = self.partial(christoffel).transpose(1, 3, 0, 2, 4)
        half = half + self.product("ace,edb->abcd", christoffel[..., : half.shape[-1]], christoffel)
        return (half - half.swapaxes(2, 3)) % PRIME

    def _volume_form(self):
        symbol = np.zeros((self.dimension,) * self.dimension, dtype=np.int64)
        volume = self.constant(0)
        for order in permutations(range(self.dimension)):
            symbol[order] = _parity(order)
            term = self.constant(_parity(order))
            for row, column in enumerate(order):
                term = self.product(",->", term, self._frame[row, column])
            volume = (volume + term) % PRIME
        return symbol[..., None] * volume % PRIME

    def _scalar(self, scalar):
        if isinstance(scalar, Fraction):
            return self.constant(_residue(scalar))
        top, bottom = (
            sum(map(self._power_product, side)) % PRIME for side in (scalar.top, scalar.bottom)
        )
        return self.product(",->", top, self._inverted(bottom[None, None])[0, 0])

    def _power_product(self, term):
        array = self.constant(_residue(term[0]))
        for name, count in term[1]:
            is_dimension = name.startswith("#dim")
            value = (
                self.constant(self.dimension)
                if is_dimension
                else self._tensor(name, 0, self.order)[0]
            )
            for _ in range(count):
                array = self.product(",->", array, value)
        return array

    def _inverted(self, matrix):
        """By Newton's method, which doubles the order at each step."""
        start = flint.nmod_mat(matrix[..., 0].tolist(), PRIME).inv().tolist()
        inverse = self.constant([[int(entry) for entry in row] for row in start])
        for _ in range(self.order.bit_length()):
            again = self.product("ab,bc->ac", inverse, self.product("ab,bc->ac", matrix, inverse))
            inverse = (2 * inverse - again) % PRIME
        return inverse

    def _order_of(self, array):
        sizes = [comb(self.dimension + order, order) for order in range(self.order + 1)]
        return sizes.index(array.shape[-1])


def _signed_group(rank, identities):
    signs = {tuple(range(rank)): 1}
    found = list(signs)
    for order in found:
        for (first, one), (second, other) in identities:
            moved = tuple(order[first.index(slot)] for slot in second)
            if moved not in signs:
                signs[moved] = int(-other / one) * signs[order]
                found.append(moved)
    return signs


def free_names(polynomial):
    names = [
        index.name
        for factor in (polynomial[0].factors if polynomial else ())
        for index in (*(each.along for each in factor.derivatives), *factor.indices)
        if not index.fixed
    ]
    return sorted(name for name in names if names.count(name) == 1)


def vanishes(polynomial, jet):
    return not jet.value(polynomial, free_names(polynomial)).any()


def rank(polynomials, jets):
    """How many of the polynomials are independent over the constants, judging by these jets."""
    free = free_names(max(polynomials, key=len))
    rows = [np.concatenate([jet.value(each, free).ravel() for jet in jets]) for each in polynomials]
    width = prod(rows[0].shape)
    mixing = np.random.default_rng(0).integers(0, 2**12, (width, len(rows) + 2))
    return flint.nmod_mat((np.array(rows) @ mixing % PRIME).tolist(), PRIME).rank()
