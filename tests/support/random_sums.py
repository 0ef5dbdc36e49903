"""Seeded random settings and sums, with many terms on one contraction graph."""

from fractions import Fraction

from support.shorthand import CURVATURE, identity
from tensorideals.expressions import Factor, Index, Term
from tensorideals.polynomials import index_counts, rename
from tensorideals.setting import Commutation, Family, Setting, Tensor

KNOWN_CLASSES = {
    2: [["ab - ba"], ["ab + ba"]],
    3: [
        ["abc + bac", "abc + bca + cab"],
        ["abc - bac", "abc + bca + cab"],
        ["abc + bca + cab"],
        ["abc - bca"],
        ["abc + bac", "abc + acb"],
        ["abc - bac", "abc - acb"],
        ["abc + acb"],
    ],
    4: [
        ["abcd - bacd", "abcd - cdab"],
        ["abcd + bacd", "abcd + cdab"],
        ["abcd + bcda"],
        ["abcd - badc"],
        ["abcd + bacd", "abcd - abdc"],
        ["abcd + acdb + adbc"],
    ],
}


def random_identities(random, rank):
    kind = random.random()
    if rank < 2 or kind < 0.1:
        return ()
    if rank == 4 and kind < 0.4:
        return CURVATURE
    if kind < 0.8:
        return tuple(map(identity, random.choice(KNOWN_CLASSES[rank])))
    weights = random.choice([(1, 1), (1, -1), (1, 1, -2), (1, 1, 1), (1, -1, 1, -1), (2, -3, 1)])
    return (tuple((tuple(random.sample(range(rank), rank)), Fraction(each)) for each in weights),)


def random_setting(random, dimension=None):
    """Tensors A, B and C. The name X is left undeclared."""
    commutations = [Commutation.COMMUTING] * 5 + [Commutation.ANTICOMMUTING] * 2
    commutations.append(Commutation.ORDERED)
    tensors = tuple(
        Tensor(name, rank, random_identities(random, rank), random.choice(commutations))
        for name, rank in zip("ABC", random.choices([0, 1, 2, 2, 3, 3, 4, 4, 4], k=3), strict=True)
    )
    kind = random.random()
    other = Family("other", dimension and 2, spinor=kind < 0.3, cartesian=kind > 0.7)
    return Setting(tensors, (Family("", dimension), other))


def random_monomial(random, kinds, outer=(), families=("",)):
    """Contract the tensors, given as (name, rank), at random but for the indices `outer`."""
    indices = list(outer)
    for number in range((sum(rank for _, rank in kinds) - len(outer)) // 2):
        family, up = random.choice(families), random.random() < 0.95
        indices += [Index(f"d{number}", up, family), Index(f"d{number}", False, family)]
    random.shuffle(indices)
    return tuple(Factor(name, tuple(indices.pop() for _ in range(rank))) for name, rank in kinds)


def shuffled_slots(random, factors, share=0.5):
    return tuple(
        Factor(name, tuple(random.sample(indices, len(indices))))
        if random.random() < share
        else Factor(name, indices)
        for name, indices, _ in factors
    )


def renamed_dummies(random, factors):
    dummies = [name for name, times in index_counts(factors).items() if times == 2]
    names = [f"n{number}" for number in random.sample(range(2 * len(dummies)), len(dummies))]
    return rename(Term(Fraction(1), factors), dict(zip(dummies, names, strict=True))).factors


def swapped_heights(random, factors):
    chosen = {name for name, n in index_counts(factors).items() if n == 2 and random.random() < 0.2}
    return tuple(
        Factor(name, tuple(each._replace(up=each.up != (each.name in chosen)) for each in indices))
        for name, indices, _ in factors
    )


def random_sum(random, setting, length=6, most_slots=8):
    """Terms with the same factors and free indices, most of them variations of an earlier one."""
    choices = [(tensor.name, tensor.rank) for tensor in setting.tensors]
    choices = random.sample(choices, random.randint(1, len(choices))) * 4 + [("X", 2)]
    kinds = []
    for kind in random.choices(choices, k=random.randint(1, 4)):
        if sum(rank for _, rank in [*kinds, kind]) <= most_slots:
            kinds.append(kind)
    slots = sum(rank for _, rank in kinds)
    families = random.choice([[""], [""], [""], ["", "", "other"]])
    outer = [
        Index("0", fixed=True)
        if random.random() < 0.25
        else Index(f"f{number}", random.random() < 0.3, random.choice(families))
        for number in range(min(slots, slots % 2 + random.choice([0, 0, 2])))
    ]
    monomials = [random_monomial(random, kinds, outer, families)]
    while len(monomials) < length:
        factors = random.choice(monomials)
        if random.random() < 0.2:
            factors = random_monomial(random, kinds, outer, families)
        if random.random() < 0.4:
            factors = tuple(random.sample(factors, len(factors)))
        factors = swapped_heights(random, shuffled_slots(random, factors))
        monomials.append(renamed_dummies(random, factors))
    return tuple(
        Term(Fraction(random.choice([1, 1, -1, 2, -3]), random.choice([1, 1, 2])), factors)
        for factors in monomials
    )
