"""Each operation of the calculus, on random operands, against explicit jets and integrals."""

import random
from fractions import Fraction
from itertools import product

import flint
import numpy as np
import pytest

from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import NOTHING_DECLARED
from riccilint.latex.macros import NO_MACROS
from riccilint.semantics.symbol_table import Elsewhere, SymbolTable
from riccilint.verification.attempt import Attempt
from riccilint.verification.problem import Problem
from riccilint.verification.texts import Place, Premise, Text, Texts
from support.jets import PRIME
from support.taylor import World
from support.taylor_functions import value_of
from tensorideals import (
    Budget,
    Derivative,
    Factor,
    Family,
    Index,
    Operator,
    OperatorKind,
    Setting,
    Term,
    symbol,
)
from tensorideals.calculus import relations_by_parts
from tensorideals.deduction.elimination import fully_spelled

DECLARED = (
    "preset gr",
    "dimension 3",
    r"\phi, \chi scalar",
    r"A_a, \xi_a tensor",
    "h_{ab} symmetric",
    r"n, \epsilon constant",
    r"\delta variation",
)
SCALARS = (r"\phi", r"\chi", "R", r"\frac{\phi}{1 + \chi}", r"A_{p} A^{p}")
FUNCTIONS = (
    r"\exp(@)",
    r"\sin(@)",
    r"\cos(2 @)",
    r"\ln(1 + @)",
    r"\sqrt{1 + @}",
    "(1 + @)^n",
    "f(@)",
)
VECTORS = (
    "A_{*}",
    r"\nabla_{*} \phi",
    r"h_{*q} A^{q}",
    r"\nabla_{r} h^{r}{}_{*}",
    r"R_{*s} \xi^{s}",
)
MATRICES = ("g_{*#}", "h_{*#}", "R_{*#}", r"\nabla_{*} A_{#}", r"R_{*u#v} h^{uv}", "G_{*#}")
SEEDS = range(12)


def lowered(text, premise=""):
    """What a proof makes of the text, with each operation carried out."""
    scope = NOTHING_DECLARED
    for each in DECLARED:
        scope = declare(scope, each).scope
    places = [Place(Text(it, NO_MACROS), 0, 0, 1) for it in (f"{text} = 0", premise) if it]
    premises = [Premise("p", place) for place in places[1:]]
    problem = Problem(places[0], premises, Texts(Elsewhere(SymbolTable())), scope, assumes=True)
    attempt = Attempt(problem, frozenset(), Budget())
    assert not attempt.obstacle
    return fully_spelled(attempt.compared(attempt.difference), attempt.model.setting, Budget())


def world_of(seed, order=4):
    world = World("curved", 3, order, seed, ["n"], {"h": "symmetric"})
    for name in (r"\phi", r"\chi"):  # So that their functions have series.
        world.fields[name, 0] = world.random(0) * (world.degrees > 0)
    return world


def random_tensor(generator):
    """A product of a scalar and a vector or matrix, whose indices may be raised by the metric."""
    body = generator.choice(VECTORS + MATRICES).replace("*", "a").replace("#", "b")
    raised = generator.choice(["", "g^{ca}"])
    return f"({generator.choice(SCALARS)} {raised} {body})"


def assert_agrees(text, world, polynomial, terms=1):
    expected = world.value(text)
    assert expected.array[..., :terms].any()
    found = value_of(polynomial, world, expected.indices)
    assert np.array_equal(found[..., :terms], expected.array[..., :terms])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_chain_rule(seed):
    generator = random.Random(seed)
    outer, other = generator.sample(FUNCTIONS, 2)
    inner = generator.choice([r"\phi", r"\phi \chi + \chi", r"\frac{\phi}{1 + \chi}"])
    body = outer.replace("@", inner) + " " + other.replace("@", r"\chi")
    text = generator.choice([r"\nabla_{a} \nabla_{b}", r"\Box"]) + f" ({body})"
    assert_agrees(text, world_of(seed), lowered(text), terms=5)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("operator", [r"\delta", r"\pounds_{\xi}"])
def test_a_variation_and_a_lie_derivative(operator, seed):
    text = f"{operator} {random_tensor(random.Random(seed))}"
    assert_agrees(text, world_of(seed), lowered(text))


@pytest.mark.parametrize(
    "text",
    [
        r"\delta (\sqrt{-g} f(\phi) R)",
        r"\delta \Gamma^{a}{}_{bc}",
        r"\delta (\nabla_{a} \nabla^{b} A_{c})",
        r"\partial_{a} (\sqrt{-g} A^{b})",
        r"\pounds_{\xi} \partial_{a} \phi",
    ],
)
def test_densities_and_connections(text):
    assert_agrees(text, world_of(1), lowered(text))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "text",
    [
        "g^{ab}",
        r"\sqrt{-g}",
        r"\Gamma^{a}{}_{bc}",
        "R_{ab}",
        "R",
        r"\nabla_{a} A^{b}",
        r"\Box \phi",
    ],
)
def test_an_expansion_of_the_metric(text, seed):
    """The parameter of the jets is the small one, and no field depends on it."""
    world = world_of(seed)
    still = np.array([0 not in each for each in world.monomials])
    keys = [("h", 2), ("A", 1), (r"\phi", 0)]
    world.fields |= {key: world.random(key[1], key[0]) * still for key in keys}
    world.fields[r"\epsilon", 0] = small = np.array([it == (0,) for it in world.monomials], int)
    background = world.metric * still
    world.set_metric(background)
    vector = world.value("A^{a}").array
    premise = r"g_{ab} = \bar g_{ab} + \epsilon h_{ab}"
    polynomial = lowered(text + r" + O(\epsilon^3)", premise)
    indices = world.value(text).indices
    found = value_of(polynomial, world, indices)
    change = world.series.product(",ab->ab", small, world.fields["h", 2])
    world.set_metric((background + change) % PRIME)
    world.fields["A", 1] = world.series.product("ab,b->a", world.metric, vector)
    places = [world.monomials[(0,) * power] for power in range(3)]
    expected = world.value(text).array[..., places]
    assert expected[..., 2].any()
    assert np.array_equal(found[..., places], expected)


def random_integrand(generator):
    """Two pairs of derivatives, spread over fields in two dimensions."""
    names = generator.choice(["uuu", "uuv"])
    letters = [[] for _ in names]
    for letter in "aabb":
        letters[generator.randrange(len(names))].append(letter)
    factors = [
        Factor(name, (), tuple(Derivative("d", Index(it)) for it in own))
        for name, own in zip(names, letters, strict=True)
    ]
    coefficient = Fraction(1)
    for factor in factors:
        coefficient *= 1 if factor.derivatives else symbol(factor.name)
    return Term(coefficient, tuple(it for it in factors if it.derivatives)), names, letters


def integral_on_a_torus(names, letters, waves):
    """Only those products of waves count whose wave vectors add up to zero."""
    total = 0
    for choice in product(*(waves[name].items() for name in names)):
        vectors = [np.array(vector) for vector, _ in choice]
        if not sum(vectors).any():
            ends = [
                (it, vector) for own, vector in zip(letters, vectors, strict=True) for it in own
            ]
            a, a_, b, b_ = (vector for _, vector in sorted(ends, key=lambda end: end[0]))
            total += int(a @ a_) * int(b @ b_) * int(np.prod([weight for _, weight in choice]))
    return total


@pytest.mark.parametrize("seed", range(4))
def test_relations_by_parts_are_those_of_integrals_on_a_torus(seed):
    generator = random.Random(seed)
    integrands = [random_integrand(generator) for _ in range(9)]
    setting = Setting(
        families=(Family(dimension=2, cartesian=True),),
        operators=(Operator("d", OperatorKind.PARTIAL),),
    )
    found = relations_by_parts([(term,) for term, _, _ in integrands], setting)
    vectors = [
        (0, 0),
        (1, 0),
        (-1, 0),
        (0, 1),
        (-1, -1),
        (2, 1),
        (-2, 0),
        (-1, 2),
        (0, -2),
        (1, -3),
    ]
    rows = []
    for _ in range(8):
        waves = {name: {it: generator.randint(-9, 9) for it in vectors} for name in "uv"}
        rows.append([integral_on_a_torus(*each[1:], waves) for each in integrands])
    assert found.dependent
    assert flint.fmpz_mat(rows).rank() == len(found.independent)
    for at, parts in found.dependent.items():
        assert all(row[at] == sum(row[it] * share for it, share in parts) for row in rows)
