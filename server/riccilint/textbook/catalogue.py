"""Reads `formulas.toml`. The LaTeX of an entry is parsed when a formula first resembles it."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from pathlib import Path
from typing import Any

from riccilint.latex.expansion import expand
from riccilint.latex.macros import NO_MACROS
from riccilint.semantics.parsing import parse
from riccilint.textbook.expansion import expanded
from riccilint.textbook.monomials import Monomial, generic_value

METRIC = "g"
DIMENSION = "n"
SIGNS = ("s", "t")
FREE_FACTORS = (r"\kappa", r"\beta")


@dataclass(frozen=True, eq=False)
class Kind:
    """What may stand for a symbol of a formula. docs/standard-formulas.md explains the fields."""

    rank: int
    letters: tuple[str, ...] = ()  # Empty for any letter.
    doubtful: tuple[str, ...] = ()
    never: tuple[str, ...] = ()
    accents: tuple[str, ...] = ()
    symmetries: tuple[str, ...] = ()
    slots: str = ""
    rate: str = ""
    is_field: bool = False
    is_unit: bool = False
    has_square: bool = False
    in_spacetime: bool = False

    @property
    def is_tensor(self) -> bool:
        return bool(self.rank) or self.is_field

    def is_usual(self, letter: str) -> bool:
        return letter in self.letters if self.letters else letter not in self.never


@dataclass(frozen=True, eq=False)
class Entry:
    """A formula in all its `forms`. The first of its `symbols` is the one that it is about."""

    name: str
    forms: tuple[str, ...]
    symbols: Mapping[str, Kind]
    where: Mapping[str, list[int | str]]
    slips: tuple[str, ...] = ("sign", "factor", "index")
    hints: tuple[str, ...] = ()
    any_letters: bool = False
    any_derivative: bool = False
    labels_matter: bool = False
    heights: str = ""

    @property
    def is_sum(self) -> bool:
        """It is no equation, and is looked for in any bracket or side."""
        return "=" not in self.forms[0]

    @cached_property
    def tensors(self) -> dict[str, Kind]:
        return {role: kind for role, kind in self.symbols.items() if kind.is_tensor}

    @cached_property
    def scalars(self) -> dict[str, Kind]:
        own = {role: kind for role, kind in self.symbols.items() if not kind.is_tensor}
        return own | ({DIMENSION: kinds()["dimension"]} if DIMENSION in self.where else {})

    @cached_property
    def equations(self) -> list[list[Monomial]]:
        """Each form, with all its terms on the left."""
        trees = (parse(expand(form, NO_MACROS)) for form in self.forms)
        return [difference(*map(expanded, tree.statements[0].sides)) for tree in trees]

    def conventions(self, letters: set[str]) -> Iterator[dict[str, int]]:
        """The values that the signs and numbers among `letters` may take, the usual ones first."""
        ranges: dict[str, list[int | str]] = {sign: [1, -1] for sign in SIGNS}
        ranges |= self.where
        used = {name: values for name, values in ranges.items() if name in letters}
        for values in product(*used.values()):
            yield dict(zip(used, map(_value, values), strict=True))


def _value(written: int | str) -> int:
    """A number, or the author's letter for the dimension with an offset, such as `n+1`."""
    if isinstance(written, int):
        return written
    return generic_value(DIMENSION) + int(written.removeprefix(DIMENSION) or 0)


def difference(left: list[Monomial], right: Sequence[Monomial] = ()) -> list[Monomial]:
    return [*left, *[it._replace(number=-it.number) for it in right]]


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("formulas.toml").read_text("utf-8"))


def _fields(table: Mapping[str, Any], worded: tuple[str, ...]) -> dict[str, Any]:
    return {
        key.replace("-", "_"): tuple(value.split()) if key in worded else value
        for key, value in table.items()
    }


@cache
def kinds() -> dict[str, Kind]:
    tables = _data()["kinds"].items()
    worded = ("letters", "doubtful", "never", "accents", "symmetries")
    return {name: Kind(**_fields(table, worded)) for name, table in tables}


@cache
def entries() -> list[Entry]:
    found = []
    for table in _data()["formula"]:
        fields = _fields(table, ("slips", "hints"))
        fields.setdefault("where", {})
        fields["forms"] = tuple(table["forms"])
        fields["symbols"] = {role: kinds()[kind] for role, kind in table["symbols"].items()}
        found.append(Entry(**fields))
    return found


@cache
def entries_by_ranks() -> dict[tuple[int, ...], list[Entry]]:
    """Any formula may hold a metric beside its own symbols, to raise an index or take a trace."""
    found: dict[tuple[int, ...], list[Entry]] = {}
    for entry in entries():
        ranks = [kind.rank for role, kind in entry.tensors.items() if role != METRIC]
        for each in (ranks, [*ranks, 2]):
            found.setdefault(tuple(sorted(each)), []).append(entry)
    return found
