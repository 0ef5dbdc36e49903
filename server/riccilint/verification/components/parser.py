r"""Parses a formula in which all is a function of the coordinates, or a tensor of the metric.

The general parser must leave `r^2(1 - x)`, `A'/2B` and `\Delta` open. Here they can be settled.
"""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from riccilint.document.side_notes import blanked, side_notes
from riccilint.latex.expansion import expand
from riccilint.latex.macros import NO_MACROS, Macros
from riccilint.latex.syntax.alphabets import core_of
from riccilint.latex.syntax.heads import read_head, word_of
from riccilint.latex.syntax.vocabulary import DERIVATIVES, DIGITS, SCRIPTS, SIGNS
from riccilint.lowering.exact.glossary import without_dots
from riccilint.semantics import typed
from riccilint.semantics.customs import ELEMENTARY_FUNCTIONS
from riccilint.semantics.notation import Calculus, Notation
from riccilint.semantics.notations.calculus.fractions import read_leibniz_fraction
from riccilint.semantics.notations.context import as_kind
from riccilint.semantics.notations.scripts import after_scripts
from riccilint.semantics.notations.symbols import ORDER_SYMBOLS, read_symbol
from riccilint.semantics.parsing import parse
from riccilint.semantics.traversal import is_numeric, walk
from riccilint.verification.components import customs
from riccilint.verification.components.names import Found, Lexicon, NameParser, is_whole
from riccilint.verification.components.nodes import DOT, PRIME, Slash, Table, differential

_CACHED_TREES = 512
_STAGGERS = ("{}_", "{}^")
_TIMES = (r"\cdot", r"\cdotp", r"\times", r"\otimes")


@lru_cache(_CACHED_TREES)
def tree_of(text: str, macros: Macros, notation: Notation, lexicon: Lexicon) -> typed.Tree:
    plain = blanked(text, [note.span for note in side_notes(expand(text, macros))])
    notation = replace(notation, calculus=Calculus(has_components=True))
    return parse(expand(plain, macros), notation, parser_of=partial(ChartParser, lexicon))


class ChartParser(NameParser):
    def read_factor(self, position: int, end: int) -> tuple[typed.Node, int]:
        self._descend()
        found = (
            read_leibniz_fraction(self, position, end)
            or self._punctuation(position, end)
            or self._function(position, end)
            or self._bracket(position, end)
            or self._named(position, end)
        )
        self.depth -= 1
        return found or super().read_factor(position, end)

    def _punctuation(self, start: int, end: int) -> Found:
        text, span = self.texts[start], self.stream.span(start, start + 1)
        if text in _TIMES:
            return typed.Number(Fraction(1), span), start + 1
        return (Slash(Fraction(1), span), start + 1) if text == "/" else None

    def _bracket(self, start: int, end: int) -> Found:
        close = self.stream.partners.get(start, end)
        if self.texts[start] not in ("(", "[", r"\{") or close >= end:
            return None
        if "_" in self.texts[close + 1 : min(close + 2, end)]:
            return None
        group = typed.Group(self.read_content(start + 1, close), self.stream.span(start, close + 1))
        return self._with_marks(start, group, close + 1, end)

    def _function(self, start: int, end: int) -> Found:
        head = read_head(self.stream, start, end)
        word, position = (word_of(head[0]), head[1]) if head else (self.texts[start][1:], start + 1)
        if self.spelled_functions.get(start) == "diag":
            word, position = "diag", start + len("diag")
        if word == "diag" and self.stream.partners.get(position, end) < end:
            entries, following = self._list(position)
            return as_kind(Table, self.opaque(start, following, inner=entries)), following
        if word not in ELEMENTARY_FUNCTIONS:
            return None
        power = None
        if position < end and self.texts[position] == "^":
            first, last, position = self.stream.argument(position + 1, end)
            if self.texts[first:last] == ["-", "1"]:
                return None  # It may be the inverse function.
            power = self.read_content(first, last)
        if position >= end or self.texts[position] in SCRIPTS | SIGNS:
            return None
        argument, position = self._argument(position, end, word in ("ln", "log", "exp"))
        plain = self.opaque(start, position, inner=[argument])
        node: typed.Node = as_kind(typed.Function, plain, function=ELEMENTARY_FUNCTIONS[word])
        node = self._raised(start, position, node, power) if power else node
        return self._with_marks(start, node, position, end)

    def _argument(self, start: int, end: int, takes_power: bool) -> tuple[typed.Sum, int]:
        r"""Without brackets it ends with its coordinate. `\sin\theta^2` is a squared sine."""
        stream, texts = self.stream, self.texts
        if (close := stream.partners.get(start, end)) < end and texts[start] != "|":
            return self.read_content(start + 1, close), close + 1
        factors, position = [], start
        while True:
            head = read_head(stream, position, end)
            is_last = bool(head and head[0] in self._lexicon.coordinates and not takes_power)
            is_last = is_last and head is not None and "_" not in texts[head[1] : head[1] + 1]
            node, position = self.read_factor(position, head[1] if head and is_last else end)
            factors.append(node)
            head = read_head(stream, position, end)
            names = {it.name for it in walk(node) if isinstance(it, typed.Symbol)}
            if (
                not names.isdisjoint(self._lexicon.coordinates)
                or head is None
                or head[0] in customs.DIFFERENTIALS
                or word_of(head[0])
                or position in stream.gaps
                or (position in stream.pads and not is_numeric(node))
            ):
                span = stream.span(start, position)
                return typed.Sum((typed.Term(1, tuple(factors), span),), span), position

    def _named(self, start: int, end: int) -> Found:
        head = read_head(self.stream, start, end)
        if head is None or word_of(head[0]) or start in self.spelled_functions:
            return None
        name, position = head
        if name in customs.DIFFERENTIALS and (found := self._differential(start, position, end)):
            return found
        is_order = name in ORDER_SYMBOLS and self.texts[position : position + 1] in (["("], ["["])
        if is_order or core_of(name) in DERIVATIVES or name in self.notation.operators:
            return None
        return self._tensor(start, name, position, end) or self._scalar(start, name, position, end)

    def _differential(self, start: int, position: int, end: int) -> Found:
        stream, texts = self.stream, self.texts
        if position >= end or texts[start] in self.notation.scalars:
            return None
        close, head = stream.partners.get(position, end), read_head(stream, position, end)
        operand: typed.Node
        if head:
            name, following, power = self._name(*head, end, is_differential=True)
            operand = typed.Symbol(name, (), stream.span(position, following))
        elif close < end and texts[position] == "(":
            operand = typed.Group(self.read_content(position + 1, close), stream.span(start, close))
            following, power = close + 1, None
        elif close < end and (head := read_head(stream, position + 1, close)):
            name, following, power = self._name(*head, close, is_differential=True)
            if following != close:
                return None
            operand, following = typed.Symbol(name, (), stream.span(position, close)), close + 1
        else:
            return None
        node = differential(operand, stream.span(start, following))
        node = self._raised(start, following, node, power) if power else node
        return self._with_marks(start, node, following, end)

    def _tensor(self, start: int, name: str, position: int, end: int) -> Found:
        following = after_scripts(self.stream, position, end)
        while following + 2 < end and "".join(self.texts[following : following + 3]) in _STAGGERS:
            following = after_scripts(self.stream, following + 2, end)
        scripts = self.texts[position:following]
        if ";" in scripts or ("^" in scripts and "," in scripts):
            return read_symbol(self, start, name, position, following)
        if not any(rank and known == name for known, rank in self.notation.tensors):
            return None
        labelled, own = self._lexicon.labelled, self._name(name, position, end)[0]
        has_one_label = own != name and " " not in own and len(own) <= len(name) + len("_{0}")
        if has_one_label and (labelled is None or own in labelled) and scripts.count("_") == 1:
            return None
        node, following = read_symbol(self, start, name, position, following)
        symbols = (it for it in walk(node) if isinstance(it, typed.Symbol) and it.indices)
        is_tensor = any((it.name, len(it.indices)) in self.notation.tensors for it in symbols)
        if not is_tensor:
            return None
        return node, following if self._point(following, end) is None else self._list(following)[1]

    def _scalar(self, start: int, head: str, position: int, end: int) -> Found:
        stem, dots = without_dots(head)
        bare = stem.rstrip("'")
        is_marked = stem not in self._lexicon.coordinates
        name, position, power = self._name(bare if is_marked else stem, position, end)
        name, _, along = name.partition("_{,")
        primes = name.count("'") + (len(stem) - len(bare)) * is_marked
        if name not in self._lexicon.coordinates:
            name = name.replace("'", "")
        else:
            primes -= name.count("'")
        span = self.stream.span(start, position)
        if name in customs.EXPONENTIALS and power and not is_whole(power):
            whole = self.opaque(start, position, inner=[power])
            return as_kind(typed.Function, whole, function="exp"), position
        symbol = typed.Symbol(name, (), span)
        if name not in self._lexicon.coordinates and self._has_arguments(name, position, end):
            symbol.inner, following = self._list(position)
            symbol.arguments, position = self.stream.key(position, following), following
        node: typed.Node = symbol
        for operator in [DOT] * dots + [PRIME] * primes:
            node = typed.Derivative(operator, None, node, span)
        for token in expand(along[:-1], NO_MACROS) if along else ():
            is_fixed = token.text in self._lexicon.coordinates or token.text in DIGITS
            index = typed.Index(token.text, False, span, None, is_fixed)
            node = typed.Derivative(",", index, node, span) if token.text != "," else node
        node = self._raised(start, position, node, power) if power else node
        return self._with_marks(start, node, position, end)
