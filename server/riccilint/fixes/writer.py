"""Writes the engine's polynomials as LaTeX, with the author's macros where they fit."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import groupby

from riccilint.findings import Edit
from riccilint.fixes.cutting import apply_apart
from riccilint.fixes.indices import replacement
from riccilint.fixes.letters import dummy_letters
from riccilint.fixes.scalars import ScalarWriter, UnwritableError
from riccilint.latex.lexer import tokenize
from riccilint.latex.syntax.vocabulary import LETTERS
from riccilint.latex.tokens import Span
from riccilint.lowering.keys import with_scripts
from riccilint.proof.context import Context
from riccilint.semantics import typed
from riccilint.semantics.traversal import walk
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Polynomial, Term
from tensorideals.geometry.parity import parity
from tensorideals.geometry.survey import survey_of
from tensorideals.polynomials import index_counts, rename, slots_of
from tensorideals.setting import Commutation, Role

_IN_SUBSCRIPT = (",", ";")


class Writer:
    """Made-up dummy names get letters outside `taken`; with `rename_all`, so do the others.

    A `standalone` sum is in no document: its letters and fractions do not depend on the input's,
    and an unnamed dimension is written as a trace, or as the letter `dimension` if one is given.
    """

    def __init__(
        self,
        context: Context,
        taken: Collection[str] = (),
        rename_all: bool = False,
        standalone: bool = False,
        dimension: str = "",
    ) -> None:
        self._context = context
        self._taken = taken
        self._rename_all = rename_all
        self._standalone = standalone
        self._dimension = dimension
        self._scalars = ScalarWriter(
            context,
            () if rename_all else list(context.lowering.names.nodes),
            r"\frac" if standalone else "",
        )
        self._heads: dict[str, str] = {}

    def polynomial(self, polynomial: Polynomial) -> str:
        pieces = []
        for term in polynomial:
            sign, text = self.term(term)
            if not term.factors and sign > 0:
                text = self._scalars.bare(term.coefficient)
            pieces.append(("- " if sign < 0 else "+ ") + text)
        text = " ".join(pieces).removeprefix("+ ")
        return "-" + text[2:] if text.startswith("- ") else text or "0"

    def term(self, term: Term) -> tuple[int, str]:
        term = self._lettered(term)
        if self._standalone:
            self._scalars.dimension = self._dimension or self._trace_of_identity(term)
        sign, coefficient = self._scalars.signed(term.coefficient)
        pieces = [coefficient] if coefficient else []
        groups = [(factor, len(list(repeats))) for factor, repeats in groupby(self._in_order(term))]
        for at, (factor, count) in enumerate(groups):
            text = self._factor(factor)
            if count > 1 and not slots_of(factor) and text in LETTERS:
                pieces.append(f"{text}^{{{count}}}")
            elif _has_prefix(factor) and not all(_has_prefix(it) for it, _ in groups[at + 1 :]):
                pieces += [f"({text})"] * count
            else:
                pieces += [text] * count
        return sign, " ".join(pieces) or "1"

    def _in_order(self, term: Term) -> Sequence[Factor]:
        """Derivatives go last where they may, so that none seems to act on a later factor."""
        setting = self._context.lowering.setting
        tensors = (setting.tensor(it.name, len(it.indices)) for it in term.factors)
        plain = (it for it in term.factors if not _has_prefix(it))
        if all(it and it.commutation is Commutation.COMMUTING for it in tensors) and all(
            parity(survey_of(setting), it) == 1 for it in plain
        ):
            return sorted(term.factors, key=_has_prefix)
        return term.factors

    def _lettered(self, term: Term) -> Term:
        counts = index_counts(term.factors)
        renamed = {
            name
            for name, times in counts.items()
            if "#" in name or (self._rename_all and times > 1)
        }
        taken = {*self._taken, *(counts.keys() - renamed)}
        supplies: dict[str, Iterator[str]] = {}
        names: dict[str, str] = {}
        for index in (index for factor in term.factors for index in slots_of(factor)):
            if index.name in renamed and index.name not in names and not index.fixed:
                if index.family not in supplies:
                    supplies[index.family] = self._letters(index.family, taken)
                names[index.name] = next(supplies[index.family])
                taken.add(names[index.name])
        return rename(term, names)

    def _letters(self, family: str, taken: Collection[str]) -> Iterator[str]:
        keep_range = not self._standalone or self._context.space.primary is None
        return dummy_letters(family, taken, self._context, keep_range)

    def _trace_of_identity(self, term: Term) -> str:
        tensors = self._context.lowering.setting.tensors
        names = [
            each.name
            for role in (Role.KRONECKER, Role.METRIC)
            for each in tensors
            if each.role is role
        ]
        if not names:
            return ""
        letter = next(self._letters(DEFAULT_FAMILY, {*self._taken, *index_counts(term.factors)}))
        return with_scripts(names[0], (Index(letter, True), Index(letter, False)))

    def _factor(self, factor: Factor) -> str:
        node = self._context.lowering.names.nodes.get(factor.name)
        indices = [self._spelled(index) for index in factor.indices]
        derivatives = list(factor.derivatives)
        while derivatives and derivatives[-1].operator in _IN_SUBSCRIPT:
            operator, along = derivatives.pop()
            indices.append(along._replace(name=operator + self._spelled(along).name))
        if any(each.operator in _IN_SUBSCRIPT or "/" in each.operator for each in derivatives):
            raise UnwritableError("a derivative in it is not declared")
        operators = [
            with_scripts(each.operator, [self._spelled(each.along)]) for each in derivatives
        ]
        if node is None:
            return " ".join([*operators, with_scripts(factor.name, indices)])
        if not isinstance(node, typed.Symbol) or not (node.indices or indices):
            if indices:
                raise UnwritableError("a factor with indices is not understood")
            return " ".join([*operators, self._scalars.source(node)])
        model = self._models.get((node.name + node.arguments, tuple(each.up for each in indices)))
        if model and len(indices) == len(factor.indices):
            return " ".join([*operators, self._after(model, indices)])
        return " ".join([*operators, with_scripts(self._head(node), indices) + node.arguments])

    def _spelled(self, index: Index) -> Index:
        macro = self._uses_letter_macros and self._context.snapshot.macros.spelling(index.name)
        return index._replace(name=macro) if macro else index

    def _head(self, symbol: typed.Symbol) -> str:
        r"""The author's `\Riem` for `\mathcal{R}`."""
        if symbol.name not in self._heads:
            written = tokenize(self._written(symbol))
            head = symbol.name
            if written and self._context.snapshot.macros.get(written[0].text):
                call = Span(written[0].start, written[0].end).shifted(symbol.span.start)
                head = self._scalars.source(typed.Symbol(symbol.name, (), call))
            self._heads[symbol.name] = head
        return self._heads[symbol.name]

    def _after(self, model: typed.Symbol, indices: Sequence[Index]) -> str:
        text = self._written(model)
        edits: list[Edit] = [
            replacement(text, slot.own.shifted(-model.span.start), index.name)
            for slot, index in zip(model.indices, indices, strict=True)
            if slot.own
        ]
        return apply_apart(text, edits)[0]

    def _written(self, node: typed.Node) -> str:
        return self._context.snapshot.text[node.span.start : node.span.end]

    @cached_property
    def _symbols(self) -> list[typed.Symbol]:
        nodes = walk(self._context.snapshot.tree)
        return [node for node in nodes if isinstance(node, typed.Symbol) and node.indices]

    @cached_property
    def _uses_letter_macros(self) -> bool:
        snapshot = self._context.snapshot
        return any(
            index.own and snapshot.macros.get(snapshot.text[index.own.start : index.own.end])
            for symbol in self._symbols
            for index in symbol.indices
        )

    @cached_property
    def _models(self) -> dict[tuple[str, tuple[bool, ...]], typed.Symbol]:
        """For each tensor and its heights, a macro call whose arguments are the indices."""
        snapshot = self._context.snapshot
        from_bodies = {token.start for token in snapshot.tokens if token.own is None}
        models: dict[tuple[str, tuple[bool, ...]], typed.Symbol] = {}
        for symbol in self._symbols if from_bodies else ():
            key = (symbol.name + symbol.arguments, tuple(index.up for index in symbol.indices))
            if key in models or from_bodies.isdisjoint(range(*symbol.span)):
                continue
            if (all(index.own and not index.brackets for index in symbol.indices)) and (
                self._scalars.source(symbol) == self._written(symbol)
            ):
                models[key] = symbol
        return models


def _has_prefix(factor: Factor) -> bool:
    return any(each.operator not in _IN_SUBSCRIPT for each in factor.derivatives)
