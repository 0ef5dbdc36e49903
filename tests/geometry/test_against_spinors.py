"""Antisymmetric metrics and odd derivatives, against explicit components."""

from fractions import Fraction
from random import Random

import pytest
from flint import fmpz_mat

from support.spinors import SPINORS, World
from tensorideals.bases import basis
from tensorideals.expressions import Derivative, Factor, Index, Term
from tensorideals.forms import canonical_form, normal_form, shortest_form
from tensorideals.geometry import differentiate, is_decisive
from tensorideals.polynomials import scale
from tensorideals.relations import find_relations
from tensorideals.setting import (
    Commutation,
    Family,
    Operator,
    OperatorKind,
    Role,
    Setting,
    SpinorMetric,
    Tensor,
)
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities

U, D = SPINORS
SLOTS = {
    "a": [U],
    "b": [U],
    "psi": [U],
    "chi": [U],
    "bar": [D],
    "X": [U, U],
    "S": [U, U],
    "Q": [U, U],
    "V": [U, D],
    "sigma": ["", U, D],
    "f": [],
    "theta": [],
}
FIELDS = {name: (name in ("psi", "chi", "bar", "Q", "theta"), name == "S") for name in SLOTS}
SIDES = [("left", "right"), ("left", "left"), ("right", "left"), ("right", "right")]
ONE = Fraction(1)


def setting_of(dimension, sides=SIDES[0]):
    metric = SpinorMetric("eps", *(1 if side == "left" else -1 for side in sides))
    tensors = [
        Tensor(
            name,
            len(SLOTS[name]),
            symmetric_identities(2, (0, 1)) if symmetric else (),
            Commutation.ANTICOMMUTING if odd else Commutation.COMMUTING,
        )
        for name, (odd, symmetric) in FIELDS.items()
    ]
    return Setting(
        (
            *tensors,
            Tensor("eps", 2, antisymmetric_identities(2, (0, 1))),
            Tensor("delta", 2, symmetric_identities(2, (0, 1)), role=Role.KRONECKER),
        ),
        (
            Family("", 2),
            *(Family(it, dimension, spinor=True, spinor_metric=metric) for it in SPINORS),
        ),
        (
            Operator("D", OperatorKind.GENERAL, anticommuting=True),
            Operator("d", OperatorKind.PARTIAL, anticommuting=True),
        ),
    )


def random_free(random, names, most=2):
    families = [family for name in names for family in SLOTS[name]]
    free = []
    for family in sorted(set(families)):
        count = random.choice(range(families.count(family) % 2, most + 1, 2))
        count = min(count, families.count(family))
        free += [Index(f"{family}{at}", random.random() < 0.5, family) for at in range(count)]
    return free


def random_monomial(random, names, free, sides, metrics):
    """Contracted at random, with some explicit metrics and deltas."""
    while True:
        shapes = [(name, SLOTS[name]) for name in names]
        used = sorted({family for name in names for family in SLOTS[name]} & set(SPINORS))
        for _ in range(random.randint(0, metrics) if used else 0):
            shapes.append((random.choice(["eps", "eps", "delta"]), [random.choice(used)] * 2))
        random.shuffle(shapes)
        supplies = {}
        for family in ("", *SPINORS):
            outer = [index for index in free if index.family == family]
            pairs = (sum(slots.count(family) for _, slots in shapes) - len(outer)) // 2
            supplies[family] = outer + [
                Index(f"{family} dummy {at}", up, family)
                for at in range(pairs)
                for up in (True, False)
            ]
            random.shuffle(supplies[family])
        factors = [
            Factor(name, tuple(supplies[it].pop() for it in slots)) for name, slots in shapes
        ]
        mixed = {it.name for it in factors if len({index.up for index in it.indices}) > 1}
        level = {it.name for it in factors if len({index.up for index in it.indices}) == 1}
        if "delta" not in level and (sides[0] != sides[1] or "eps" not in mixed):
            return tuple(factors)


def question(seed, dimension):
    random = Random(seed)
    sides = SIDES[seed % 4]
    names = random.choices(list(SLOTS), k=random.randint(2, 4 if dimension == 2 else 3))
    free = random_free(random, names)
    metrics = 2 if dimension == 2 and len(names) < 4 else 1
    monomials = [random_monomial(random, names, free, sides, metrics) for _ in range(7)]
    sizes = {"": 2, U: dimension, D: dimension}
    worlds = [World(random, FIELDS, sizes, sides) for _ in range(7)]
    return [(Term(ONE, each),) for each in monomials], setting_of(dimension, sides), worlds


def rank(polynomials, worlds):
    rows = [
        {
            (at, key, mask): int(value)
            for at, world in enumerate(worlds)
            for key, element in world.value(polynomial).items()
            for mask, value in element.items()
        }
        for polynomial in polynomials
    ]
    columns = sorted({key for row in rows for key in row})
    return fmpz_mat([[row.get(key, 0) for key in columns] for row in rows]).rank() if columns else 0


def check_relations(polynomials, setting, world):
    relations = find_relations(polynomials, setting)
    for at, parts in relations.dependent.items():
        combination = [term for other, value in parts for term in scale(polynomials[other], value)]
        assert world.value(combination) == world.value(polynomials[at])
    return relations


@pytest.mark.parametrize(("seed", "dimension"), [(n, 2 if n < 32 else 4) for n in range(40)])
def test_the_relations_are_those_of_explicit_spinors(seed, dimension):
    polynomials, setting, worlds = question(seed, dimension)
    relations = check_relations(polynomials, setting, worlds[0])
    assert is_decisive(polynomials, setting)
    kept = [polynomials[at] for at in relations.independent]
    assert rank(kept, worlds) == len(kept)


@pytest.mark.parametrize("seed", range(100, 116))
def test_every_form_keeps_the_value(seed):
    polynomials, setting, (world, *_) = question(seed, 2)
    total = tuple(Term(Fraction(at + 1), each[0].factors) for at, each in enumerate(polynomials))
    for form in (normal_form, shortest_form, canonical_form):
        assert world.value(form(total, setting)) == world.value(total)
    assert canonical_form(total, setting) == canonical_form(total[::-1], setting)


@pytest.mark.parametrize(
    ("names", "free", "count"),
    [("a a", 0, 0), ("psi psi", 0, 1), ("a b psi chi", 0, 2), ("S S", 0, 1), ("a b", 2, 2)],
)
def test_a_basis_has_as_many_terms_as_there_are_singlets(names, free, count):
    factors = [
        Factor(name, tuple(Index("", False, it) for it in SLOTS[name])) for name in names.split()
    ]
    terms = basis(factors, setting_of(2), [Index(f"A{at}", False, U) for at in range(free)])
    worlds = [World(Random(seed), FIELDS, {U: 2}) for seed in range(3)]
    assert rank([(term,) for term in terms], worlds) == len(terms) == count


@pytest.mark.parametrize("seed", range(24))
def test_odd_derivatives_obey_the_graded_leibniz_rule(seed):
    random = Random(seed)
    sides, operator = SIDES[seed % 4], "Dd"[seed % 3 == 0]
    setting = setting_of(2, sides)
    world = World(random, FIELDS, {U: 2}, sides, superfields=True)
    names = random.choices(["a", "psi", "chi", "f", "theta"], k=random.randint(2, 3))
    polynomial = (
        Term(ONE, random_monomial(random, names, random_free(random, names, 1), sides, 1)),
    )
    for name in ("z", "y"):
        derivative = Derivative(operator, Index(f" {name}", operator == "D" and seed % 2 == 0, U))
        expected = {
            (along, *key): derived
            for key, element in world.value(polynomial).items()
            for along in range(2)
            if (derived := world.derive(derivative, along, element))
        }
        polynomial = differentiate(polynomial, derivative, setting)
        # The new index has the first name.
        assert world.value(polynomial) == expected


@pytest.mark.parametrize("seed", range(16))
def test_relations_among_odd_derivatives_hold(seed):
    random = Random(seed)
    operator, name = "Dd"[seed % 2], random.choice(["f", "theta", "a", "psi"])
    other = random.choice([name, "chi", "b"])
    orders = random.choice([(1, 1), (2, 0), (2, 1)])
    count = sum(orders) + len(SLOTS[name]) + len(SLOTS[other])
    polynomials = []
    for _ in range(8):
        indices = [Index(f"A{at}", False, U) for at in range(count % 2 + 2)]
        indices += [Index(f"B{at}", up, U) for at in range(count // 2 - 1) for up in (True, False)]
        random.shuffle(indices)
        factors = [
            Factor(
                field,
                tuple(indices.pop() for _ in SLOTS[field]),
                tuple(Derivative(operator, indices.pop()) for _ in range(order)),
            )
            for field, order in zip((name, other), orders, strict=True)
        ]
        polynomials += [(Term(ONE, tuple(factors)),), (Term(ONE, tuple(factors[::-1])),)]
    world = World(random, FIELDS, {U: 2}, superfields=True)
    assert len(check_relations(polynomials, setting_of(2), world).dependent) >= 8
