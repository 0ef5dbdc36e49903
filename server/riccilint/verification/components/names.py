"""Reads the primes, labels, powers and arguments on a function of the coordinates."""

import re
from typing import NamedTuple

from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.heads import decorated_argument
from riccilint.latex.syntax.statements import split_statements
from riccilint.latex.syntax.stream import Stream
from riccilint.latex.syntax.vocabulary import DIGITS, PRODUCTS, SIGNS
from riccilint.semantics import typed
from riccilint.semantics.notation import Notation
from riccilint.semantics.notations.context import as_kind
from riccilint.semantics.notations.postfix import as_sum
from riccilint.semantics.notations.sums import Parser
from riccilint.semantics.traversal import lone_symbol
from riccilint.verification.components import customs
from riccilint.verification.components.nodes import PRIME

Found = tuple[typed.Node, int] | None

_PRIMES = ("'", r"\prime")
_NUMBERED_X = re.compile(r"x\}?\^\{?[013]")


class Lexicon(NamedTuple):
    """`labelled` are the names such as `R_{0}` that are no components. None stands for all."""

    coordinates: tuple[str, ...]
    labelled: frozenset[str] | None = None


class NameParser(Parser):
    def __init__(self, lexicon: Lexicon, stream: Stream, notation: Notation, explain: bool) -> None:
        super().__init__(stream, notation, explain)
        self._lexicon = lexicon
        # By itself, `dx^2` is a square.
        self._numbers_x = bool(_NUMBERED_X.search("".join(stream.texts)))

    def _name(
        self, name: str, position: int, end: int, is_differential: bool = False
    ) -> tuple[str, int, typed.Sum | None]:
        """With its primes and its label. The exponent comes apart."""
        texts, coordinates, label, power = self.texts, self._lexicon.coordinates, "", None
        while position < end and texts[position] in ("'", "_", "^"):
            if texts[position] == "'":
                name, position = name + "'", position + 1
                continue
            first, last, following = decorated_argument(self.stream, position + 1, end)
            if texts[position] == "_" and not label:
                label = f"_{{{self.stream.key(first, last)}}}"
            elif texts[position] == "_" or power:
                break
            else:
                while first < last and texts[first] in _PRIMES:
                    name, first = name + "'", first + 1
                numbered = f"{name}^{{{self.stream.key(first, last)}}}" if first < last else ""
                is_numeral = last - first == 1 and texts[first] in DIGITS
                is_numeral &= is_differential and name == "x" and not label and self._numbers_x
                is_numeral &= "x" not in coordinates or texts[first:last] == ["0"]
                if numbered in coordinates or (is_numeral and texts[following:][:1] != ["_"]):
                    name = numbered
                elif first < last:
                    power = self.read_content(first, last)
            position = following
        return name + label, position, power

    def _with_marks(self, start: int, node: typed.Node, position: int, end: int) -> Found:
        """The primes and the power that follow."""
        while position < end and self.texts[position] in ("'", "^"):
            first, last, following = (position, position + 1, position + 1)
            if self.texts[position] == "^":
                first, last, following = decorated_argument(self.stream, position + 1, end)
            while first < last and self.texts[first] in _PRIMES:
                node = typed.Derivative(PRIME, None, node, self.stream.span(start, following))
                first += 1
            if first < last:
                node = self._raised(start, following, node, self.read_content(first, last))
            position = following
        return node, position

    def _raised(self, start: int, end: int, base: typed.Node, power: typed.Sum) -> typed.Node:
        if is_whole(power):
            (term,) = power.terms
            exponent = term.sign * int(getattr(term.factors[0], "value", 0))
            return typed.Power(base, exponent, self.stream.span(start, end))
        return as_kind(typed.Raised, self.opaque(start, end, inner=[as_sum(base), power]))

    def _has_arguments(self, name: str, position: int, end: int) -> bool:
        close = self.stream.partners.get(position, end)
        if close >= end or self.texts[position] != "(":
            return False
        allowed = {*self._lexicon.coordinates, "+", "-", "c"}
        is_wave = core_of(name.partition("_")[0]) in customs.PROFILES and allowed.issuperset(
            self.texts[position + 1 : close]
        )
        return is_wave or self._point(position, end) is not None

    def _point(self, position: int, end: int) -> list[str] | None:
        """The coordinates in a bracket that holds nothing else."""
        close = self.stream.partners.get(position, end)
        if close >= end or self.texts[position] != "(":
            return None
        if not (SIGNS | PRODUCTS | {"("}).isdisjoint(self.texts[position + 1 : close]):
            return None
        symbols = [lone_symbol(each) for each in self._list(position)[0]]
        names = [it.name for it in symbols if it and it.name in self._lexicon.coordinates]
        return names if len(names) == len(symbols) else None

    def _list(self, opener: int) -> tuple[tuple[typed.Sum, ...], int]:
        close = self.stream.partners[opener]
        pieces = split_statements(self.stream, opener + 1, close, top=False)
        return tuple(self.read_content(it.start, it.end) for it in pieces), close + 1


def is_whole(power: typed.Sum) -> bool:
    factors = [factor for term in power.terms for factor in term.factors]
    number = factors[0] if len(factors) == 1 else None
    return isinstance(number, typed.Number) and number.value.denominator == 1
