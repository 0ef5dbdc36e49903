"""Which of the author's symbols plays which role in a textbook formula.

This is the screen: it needs no engine, and few equations pass it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice, permutations, product

from riccilint.declarations.scope import Scope
from riccilint.semantics.customs import KRONECKER
from riccilint.textbook.catalogue import METRIC, Entry, Kind, entries_by_ranks, kinds
from riccilint.textbook.monomials import (
    COVARIANT,
    LIE,
    PARTIAL,
    Atom,
    Monomial,
    generic_value,
    with_divisors,
)
from riccilint.textbook.names import label_of, letter_of, rate_of
from tensorideals.setting import Commutation, Role

Symbol = tuple[str, int]
# Factors, each a label and the letters in its slots.
Product = list[tuple[str, list[str]]]
Fingerprint = tuple[frozenset[tuple[str, ...]], bool]

_SPEED_OF_LIGHT = "c"
_MOST_SCALAR_CASTS = 32


@dataclass(frozen=True, eq=False)
class Cast:
    """`traces` gives the role of the tensor whose trace a scalar is, such as that of `R`."""

    entry: Entry
    roles: Mapping[Symbol, str]
    traces: Mapping[str, str]

    def kind(self, role: str) -> Kind:
        return self.entry.symbols.get(role) or kinds()["metric"]

    def label(self, atom: Atom) -> str:
        """The role of a factor with its derivatives. To the engine, that is one tensor."""
        label = self.roles[atom.symbol]
        for kind, name, _ in atom.derivatives:
            if kind == LIE:
                along = (
                    role
                    for (vector, rank), role in self.roles.items()
                    if rank == 1 and letter_of(vector) == name and vector != atom.name
                )
                label += f" {LIE}-{next(along, '')}"
            else:
                label += f" {PARTIAL if self.entry.any_derivative else kind}"
        return label

    def traces_in(self, monomial: Monomial) -> Product:
        """The factors that scalars stand for: the trace of a tensor, or the square of a vector."""
        found: Product = []
        for name, power in monomial.scalars if self.traces else ():
            if role := self.traces.get(name):
                rank, start = self.kind(role).rank, len(found)
                found += [(role, [f"#{start + at * rank // 2}"] * rank) for at in range(power)]
        return found

    def fingerprint(self, monomials: Sequence[Monomial]) -> Fingerprint:
        """The products of tensors that occur, whatever their indices and coefficients."""
        labels = (
            [*map(self.label, each.atoms), *[role for role, _ in self.traces_in(each)]]
            for each in monomials
        )
        products = frozenset(tuple(sorted(it for it in each if it != METRIC)) for each in labels)
        return products, len(monomials) > 2


def own_cast(entry: Entry) -> Cast:
    """In its own forms, each symbol is its role."""
    roles = {(role, kind.rank): role for role, kind in entry.tensors.items()}
    roles |= {(METRIC, 2): METRIC, (KRONECKER, 2): METRIC}
    traces = {role: role for role, kind in entry.tensors.items() if _has_trace(role, kind)}
    return Cast(entry, roles, traces)


@cache
def _fingerprints(entry: Entry) -> set[Fingerprint]:
    """An author may write out terms that a form has merged."""
    own = set(map(own_cast(entry).fingerprint, entry.equations))
    return own | {(products, True) for products, _ in own}


def casts_of(monomials: Sequence[Monomial], scope: Scope, is_sum: bool) -> list[Cast]:
    """Those under which the equation has the same products of tensors as a textbook formula."""
    atoms = [atom for monomial in monomials for atom in monomial.atoms]
    symbols = tuple(sorted({atom.symbol for atom in atoms}))
    declared = [it for symbol in symbols if (it := scope.tensor(*symbol))]
    if any(it.commutation is not Commutation.COMMUTING for it in declared):
        return []
    metrics = frozenset(it.name for it in declared if it.role in (Role.METRIC, Role.KRONECKER))
    found = []
    for entry, roles in _assignments(symbols, metrics):
        cast = Cast(entry, roles, {})
        if entry.is_sum == is_sum and _are_written_as_expected(atoms, cast):
            cast = Cast(entry, roles, _traces(monomials, cast))
            if cast.fingerprint(monomials) in _fingerprints(entry):
                found.append(cast)
    return found


@lru_cache(maxsize=2048)
def _assignments(
    symbols: tuple[Symbol, ...], metrics: frozenset[str]
) -> list[tuple[Entry, dict[Symbol, str]]]:
    deltas = {it: METRIC for it in symbols if it == (KRONECKER, 2)}
    others = [it for it in symbols if it not in deltas]
    found = []
    for entry in entries_by_ranks().get(tuple(sorted(rank for _, rank in others)), ()):
        wanted = [role for role in entry.tensors if role != METRIC]
        wanted += [METRIC] * (len(others) - len(wanted))
        for order in permutations(others):
            roles = dict(zip(order, wanted, strict=True))
            if all(_may_play(symbol, role, entry, metrics) for symbol, role in roles.items()):
                found.append((entry, roles | deltas))
    return found


def _may_play(symbol: Symbol, role: str, entry: Entry, metrics: frozenset[str]) -> bool:
    name, rank = symbol
    kind = entry.symbols.get(role) or kinds()["metric"]
    if kind.rank != rank or kind.rate not in ("", rate_of(name)):
        return False
    if kind.accents and not name.startswith(kind.accents):
        return False
    if (entry.any_letters and role in entry.symbols) or (role == METRIC and name in metrics):
        return True
    return kind.is_usual(letter_of(name)) or letter_of(name) in kind.doubtful


def _are_written_as_expected(atoms: Sequence[Atom], cast: Cast) -> bool:
    derivatives = [it for atom in atoms for it in atom.derivatives]
    if len({it.name for it in derivatives if it.kind == COVARIANT}) > 1:
        return False
    if cast.entry.any_derivative and {PARTIAL, COVARIANT} <= {it.kind for it in derivatives}:
        return False
    if cast.entry.heights:
        is_level = len({index.up for atom in atoms for index in atom.slots}) == 1
        if is_level != (cast.entry.heights == "one"):
            return False
    for atom in atoms:
        role = cast.roles[atom.symbol]
        slots, upper = cast.kind(role).slots, sum(index.up for index in atom.indices)
        # The derivative of the inverse metric has the other sign.
        if role == METRIC and upper and any(it.kind != LIE for it in atom.derivatives):
            return False
        if (slots == "upper first" and upper != 1) or (slots == "all lower" and upper):
            return False
    return True


def _has_trace(role: str, kind: Kind) -> bool:
    is_skew = "ab=-ba" in kind.symmetries
    return kind.has_square or (kind.rank == 2 and role != METRIC and not is_skew)


def _scalars_in(monomials: Sequence[Monomial]) -> list[str]:
    return list(dict.fromkeys(name for it in with_divisors(monomials) for name, _ in it.scalars))


def _traces(monomials: Sequence[Monomial], cast: Cast) -> dict[str, str]:
    """A scalar is the trace of the tensor of its name, or of the only one with its letter."""
    tensors = {name: it for (name, _), it in cast.roles.items() if _has_trace(it, cast.kind(it))}
    traces = {}
    for scalar in _scalars_in(monomials) if tensors else ():
        name = scalar.rpartition("(")[0] if scalar.endswith(")") else scalar
        alike = [name] if name in tensors else []
        alike = alike or [it for it in tensors if letter_of(it) == letter_of(scalar)]
        # With a label of its own, it may be a component or an initial value.
        if len(alike) == 1 and label_of(name) in ("", label_of(alike[0])):
            traces[scalar] = tensors[alike[0]]
    return traces


def valuations(monomials: Sequence[Monomial], cast: Cast) -> Iterator[dict[str, int]]:
    """The ways to give the author's scalars the values of the formula's own."""
    names = [it for it in _scalars_in(monomials) if it not in cast.traces]
    units = {_SPEED_OF_LIGHT}
    for (name, _), role in cast.roles.items():
        if cast.kind(role).is_unit:
            units |= {letter_of(name), *kinds()["length"].letters}
    fixed = dict.fromkeys([*cast.traces, *[it for it in names if letter_of(it) in units]], 1)
    # The author's own `\mu` must not pass for the formula's unless it is chosen for that.
    others = {name: generic_value(f"other {name}") for name in names} | fixed
    roles = cast.entry.scalars
    fitting = {
        name: own
        for name in names
        if name not in fixed
        and (own := [it for it in roles if roles[it].is_usual(letter_of(name))])
    }
    wanted = Counter(role for own in fitting.values() for role in own)
    choices = [own + [""] * any(wanted[it] > 1 for it in own) for own in fitting.values()]
    for chosen in islice(product(*choices), _MOST_SCALAR_CASTS):
        taken = {name: role for name, role in zip(fitting, chosen, strict=True) if role}
        if len(set(taken.values())) == len(taken):
            yield others | {name: generic_value(role) for name, role in taken.items()}
