"""The forms of the catalogue are well made, and true of tensors that are built independently."""

import random
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from string import ascii_letters

import numpy as np
import pytest
import sympy

from riccilint.textbook.casting import own_cast
from riccilint.textbook.catalogue import FREE_FACTORS, entries
from riccilint.textbook.comparison import comparison_of
from riccilint.textbook.monomials import coefficient

SIZE = 3
DELTA = np.eye(SIZE, dtype=int).astype(object)


def named(*names):
    return [entry for entry in entries() if entry.name in names]


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: entry.name)
def test_each_form_is_balanced_and_holds_all_tensors_of_its_entry(entry):
    comparison, cast = comparison_of(entry), own_cast(entry)
    assert {*entry.slips, *entry.hints} <= {"sign", "factor", "index"}
    for monomials in entry.equations:
        assert all(comparison.positions(monomials, cast))
        written = {atom.name for it in monomials for atom in it.atoms}
        assert written - {"g", r"\delta"} == entry.tensors.keys() - {"g"}


def remainder(monomials, tensors, scalars):
    """At a point where the metric is the identity. `tensors` goes by name and derivatives."""
    total = 0
    for monomial in monomials:
        rows = ["".join(it.name for it in atom.slots) for atom in monomial.atoms]
        free = sorted(it for it in ascii_letters if "".join(rows).count(it) == 1)
        arrays = [tensors[atom.name + "'" * len(atom.derivatives)] for atom in monomial.atoms]
        value = np.einsum(f"{','.join(rows)}->{''.join(free)}", *arrays)
        total = total + coefficient(monomial, scalars) * value
    return total


def holds(monomials, tensors, scalars):
    usual = {"s": 1, "t": 1, "n": SIZE, "w": 2} | dict.fromkeys(FREE_FACTORS, 1)
    return not np.any(
        remainder(monomials, {"g": DELTA, r"\delta": DELTA} | tensors, usual | scalars)
    )


def test_the_forms_of_hookes_law_are_one_law():
    generator = random.Random(1)
    strain = np.array([[Fraction(generator.randint(-9, 9)) for _ in range(3)] for _ in range(3)])
    strain = strain + strain.T
    lame, shear = Fraction(7), Fraction(3)
    stress = lame * strain.trace() * DELTA + 2 * shear * strain
    moduli = {
        r"\lambda": lame,
        r"\mu": shear,
        "K": lame + 2 * shear / 3,
        "E": shear * (3 * lame + 2 * shear) / (lame + shear),
        r"\nu": lame / (2 * (lame + shear)),
    }
    traces = {"e": strain.trace(), r"\theta": strain.trace(), "T": stress.trace()}
    forms = named("Hooke's law")[0].equations
    in_space = [holds(it, {"T": stress, "e": strain}, moduli | traces) for it in forms]

    # The others are those of plane strain.
    strain[2, :] = strain[:, 2] = 0
    stress = (lame * strain.trace() * DELTA + 2 * shear * strain)[:2, :2]
    plane = {"T": stress, "e": strain[:2, :2], r"\delta": DELTA[:2, :2]}
    for monomials, is_spatial in zip(forms, in_space, strict=True):
        assert is_spatial or holds(monomials, plane, moduli | {"T": stress.trace()})

    stiffness = np.empty((3,) * 4, dtype=object)
    for i, j, k, m in product(range(3), repeat=4):
        stiffness[i, j, k, m] = lame * (i == j and k == m) + shear * (
            (i == k and j == m) + (i == m and j == k)
        )
    for monomials in named("the isotropic stiffness")[0].equations:
        assert holds(monomials, {"C": stiffness}, moduli)


def test_the_products_of_levi_civita_symbols():
    for entry in named("the product of two Levi-Civita symbols"):
        rank = entry.symbols[r"\epsilon"].rank
        epsilon = np.zeros((rank,) * rank, dtype=object)
        for order in permutations(range(rank)):
            epsilon[order] = int(sympy.LeviCivita(*order))
        tensors = {r"\epsilon": epsilon, r"\delta": np.eye(rank, dtype=int).astype(object)}
        assert all(holds(monomials, tensors, {}) for monomials in entry.equations)


@cache
def random_geometry():
    """From Koszul's formula and the commutator of derivatives, for a metric to second order."""
    generator, every = random.Random(2), range(SIZE)
    ring, *x = sympy.ring("x:3", sympy.QQ)
    terms = [*x, *[a * b for a in x for b in x]]
    h = np.array([[sum(generator.randint(-3, 3) * it for it in terms) for _ in x] for _ in x])
    metric, inverse = DELTA + h + h.T, DELTA - h - h.T

    def partial(array):
        return np.stack([np.vectorize(lambda it, by=by: ring(it).diff(by))(array) for by in x], -1)

    def at_origin(array):
        return np.vectorize(lambda it: Fraction(str(ring(it).const())), [object])(array)

    slope = partial(metric)
    lowered = np.empty((SIZE,) * 3, dtype=object)
    for a, b, c in product(every, repeat=3):
        lowered[a, b, c] = (slope[a, b, c] + slope[a, c, b] - slope[b, c, a]) / 2
    connection = np.einsum("ad,dbc->abc", inverse, lowered)
    # The second derivative of each basis vector b: once[a, b, d] is its derivative along d.
    once = at_origin(connection)
    twice = at_origin(partial(connection)) + np.einsum("ace,ebd->abdc", once, once)
    riemann = twice.transpose(0, 1, 3, 2) - twice
    jets = {"g'": at_origin(slope), "g''": at_origin(partial(slope))}
    return jets | {r"\Gamma": once, r"\Gamma'": at_origin(partial(connection))}, riemann


def test_the_forms_of_the_curvature():
    jets, riemann = random_geometry()
    ricci = np.einsum("cacb->ab", riemann)
    tensors = jets | {"K": riemann, "C": 0 * riemann}

    def first_form_holds(name, at, curvature, **more):
        form = named(name)[at].equations[0]
        return holds(form, tensors | {"R": curvature} | more, {"R": ricci.trace()})

    assert first_form_holds("the Christoffel symbol", 0, riemann)
    assert first_form_holds("the Riemann tensor", 0, riemann)
    assert first_form_holds("the Riemann tensor", 2, riemann)
    assert first_form_holds("the Ricci tensor", 0, ricci)
    assert first_form_holds("the Ricci tensor", 1, riemann)
    assert first_form_holds("the Weyl tensor", 0, ricci)
    assert first_form_holds("the Riemann tensor of a conformally flat space", 0, ricci)
    schouten = ricci - ricci.trace() * DELTA / 4
    assert first_form_holds("the Schouten tensor", 0, ricci, P=schouten)
    assert first_form_holds("the Weyl tensor", 1, riemann, P=schouten)
    assert not first_form_holds("the Riemann tensor", 0, -riemann)
