"""Reads statements, sums and terms, and decides which terms may be edited."""

from bisect import bisect_left

from riccilint.latex.limits import ReadLimitError
from riccilint.latex.syntax.statements import Piece, is_one_expression, split_statements
from riccilint.latex.syntax.stream import Stream
from riccilint.latex.syntax.vocabulary import (
    ANNOTATIONS,
    ANNOTATIONS_WITH_OPTION,
    PRODUCTS,
    SIGNS,
    SWAPS,
)
from riccilint.latex.tokens import Span
from riccilint.semantics.customs import ABBREVIATIONS, WORDS_FOR_TERMS
from riccilint.semantics.notation import Notation
from riccilint.semantics.notations.brackets import begins_with_sign, is_expression, read_piece
from riccilint.semantics.notations.context import NO_BRACKETS, Context
from riccilint.semantics.notations.factors import read_factor
from riccilint.semantics.notations.functions import read_function, spelled_functions
from riccilint.semantics.notations.integrals import attach_measures
from riccilint.semantics.notations.products import resolve_products
from riccilint.semantics.notations.shortcuts import read_plain_factor
from riccilint.semantics.traversal import exposed
from riccilint.semantics.typed import Group, Node, Opaque, Statement, Sum, Symbol, Term

MAX_NESTING = 60

_WRAPPERS = ANNOTATIONS | ANNOTATIONS_WITH_OPTION | {"{"}
_LONGEST_PRODUCT = 6  # More small letters in a row than this are a word.


class Parser(Context):
    depth = 0

    def __init__(self, stream: Stream, notation: Notation, explain: bool = False) -> None:
        super().__init__(stream, notation, explain)
        self.spelled_functions = spelled_functions(stream)

    def read_factor(self, position: int, end: int) -> tuple[Node, int]:
        if self.notation.calculus and (found := self._read_calculus(position, end)):
            return found
        word = self.spelled_functions.get(position) if self.spelled_functions else None
        if not word and (plain := read_plain_factor(self, position, end)):
            return plain
        self._descend()
        if word and position + len(word) < end:
            result = read_function(self, position, word, position + len(word), end)
        else:
            result = read_factor(self, position, end)
        self.depth -= 1
        return result

    def _read_calculus(self, position: int, end: int) -> tuple[Node, int] | None:
        from riccilint.semantics.notations.calculus import read_calculus

        self._descend()
        found = read_calculus(self, position, end)
        self.depth -= 1
        return found

    def _descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise ReadLimitError(f"the formula is nested more than {MAX_NESTING} deep")

    def read_content(self, start: int, end: int) -> Sum:
        if is_one_expression(self.stream, start, end):
            return self.read_sum(start, end)
        pieces = split_statements(self.stream, start, end, top=False)
        if len(pieces) == 1 and is_expression(pieces[0]):
            if pieces[0].infix is None:
                return read_piece(self, pieces[0])
            self._descend()
            content = read_piece(self, pieces[0])
            self.depth -= 1
            return content
        is_whole_formula = self.depth == 1 and not any(piece.unbalanced for piece in pieces)
        if is_whole_formula:
            pieces = split_statements(self.stream, start, end, top=True)
            self.frozen = self.frozen or "is inside a larger formula"
            self.hoisted += [self.read_statement(piece) for piece in pieces if piece.relations]
        return self._unreadable(start, end)

    def _unreadable(self, start: int, end: int) -> Sum:
        node = self.opaque(start, end, wildcard=True, operator=True)
        term = Term(1, (node,), node.span, None, "is not understood")
        return Sum((term,), node.span, "has a part that is not understood")

    def read_statement(self, piece: Piece) -> Statement:
        sides: list[Sum] = []
        relations: list[str] = []
        start = piece.start
        for position in piece.relations:
            is_repeated = position == start and relations[-1:] == [self.texts[position]]
            if not (is_repeated and position in self.stream.gaps):
                sides.append(read_piece(self, piece, start, position))
                relations.append(self.texts[position])
                if relations[-1] in SWAPS and len(sides[-1].terms) > 1:
                    # In `T_{ab} - a \leftrightarrow b` the arrow is inside the last term.
                    _loosen(sides[-1], -1, is_at_sign=False)
            start = position + 1
        sides.append(read_piece(self, piece, start, piece.end))
        if piece.loose_start:
            _loosen(sides[0], 0, self.texts[piece.start] in SIGNS)
        if piece.loose_end:
            _loosen(sides[-1], -1, self.texts[piece.end] in SIGNS)
        return Statement(tuple(sides), tuple(relations), self.stream.span(piece.start, piece.end))

    def read_sum(self, start: int, end: int) -> Sum:
        if start >= end:
            return self._unreadable(end, end)
        schematic, doubtful_term, frozen = self.schematic, self.doubtful_term, self.frozen
        self.schematic = mark = ""
        entry = exit_brackets = self.brackets
        terms: list[Term] = []
        position = start
        while position < end:
            self.brackets, self.doubtful_term, self.frozen = entry, False, frozen
            term, position = self._read_term(position, end)
            if terms:
                self._check_later_term(term)
                self.bad_brackets |= self.brackets != exit_brackets
            if term.frozen and term.frozen.startswith("carries"):
                mark = mark or term.frozen
            exit_brackets = self.brackets
            terms.append(term)
        if len(terms) == 1 and not self.depth and 1 < len(term.factors) < 4:
            self._check_name(term)
        if self.has_integral:
            attach_measures(terms)
        if len(terms) > 2 and self.large_operators:
            _freeze_within_reach(terms, self.large_operators)
        span = term.span if term.sign_span is None and len(terms) == 1 else None
        result = Sum(tuple(terms), span or self.stream.span(start, end), self.schematic)
        # A mark on an inner term is a mark on the term around it, and `(h.c.)` is as `h.c.` is.
        if len(terms) == 1 and self.depth:
            schematic = schematic or self.schematic
        self.schematic, self.doubtful_term, self.frozen = schematic, doubtful_term, frozen or mark
        return result

    def _check_later_term(self, term: Term) -> None:
        if term.sign_span is None:
            term.frozen = term.frozen or "has its sign inside braces"
        if len(term.factors) > 1 and _spells_word(term):
            self.schematic = "has words for a term"
            term.factors = (Opaque(_letters(term), term.span, wildcard=True),)

    def _check_name(self, term: Term) -> None:
        """`RHS = ...` only names an expression."""
        if (letters := _letters(term)).upper().endswith("HS") and letters in ABBREVIATIONS:
            term.factors = (Opaque(letters, term.span, wildcard=True),)

    def _read_term(self, sign_start: int, end: int) -> tuple[Term, int]:
        texts = self.texts
        start = sign_start
        while start < end and texts[start] in SIGNS:
            start += 1
        factors: list[Node] = []
        bounds = [start]
        has_product_sign = False
        position = start
        while position < end:
            text = texts[position]
            if text in SIGNS:
                if texts[position - 1] not in PRODUCTS or bounds[-2] != position - 1:
                    break
                # As in `a \cdot -b`.
                self.doubtful_term = True
                found: tuple[Node, int]
                found = self.opaque(position, position + 1, operator=True), position + 1
            elif text in _WRAPPERS and factors and begins_with_sign(self, position, end):
                break
            else:
                has_product_sign |= text in PRODUCTS
                found = self.read_factor(position, end)
            factors.append(found[0])
            position = found[1]
            bounds.append(position)
        if has_product_sign:
            factors = resolve_products(self, factors, bounds)
        if self.doubtful_term or self.depth == 0 or not factors:
            factors = self._settled(factors, start, position)
        frozen = self.frozen
        if not frozen and (self.stream.is_entangled or start == position):
            frozen = self._why_frozen(sign_start, start, position)
        term = Term(1, tuple(factors), self.stream.span(start, position), None, frozen)
        if sign_start < start:
            self._apply_signs(term, sign_start, start)
        return term, position

    def _settled(self, factors: list[Node], start: int, end: int) -> list[Node]:
        """The factors, or one opaque factor if something casts doubt on the whole term."""
        if not factors:
            self.schematic = "ends in a sign"
            return [self.opaque(start, end, wildcard=True)]
        if self.depth == 0 and (self.bad_brackets or self.brackets != NO_BRACKETS):
            whole = self.fused(start, end, factors)
            whole.mentions += tuple(i.name for inner in whole.inner for i in exposed(inner))
            whole.inner = ()
            for index in whole.indices:
                index.brackets = ()
            self.bad_brackets, self.brackets = False, NO_BRACKETS
            return [whole]
        return [self.fused(start, end, factors)] if self.doubtful_term else factors

    def _apply_signs(self, term: Term, start: int, end: int) -> None:
        signs = self.texts[start:end]
        term.sign_span = self.stream.span(start, end)
        term.sign = -1 if signs.count("-") % 2 else 1
        if len(signs) > 1 or signs[0] not in "+-":
            symbolic = [Opaque(sign, term.sign_span) for sign in signs if sign not in "+-"]
            term.factors = (*symbolic, *term.factors)
            if symbolic:
                self.schematic = f"has {symbolic[0].key}"
            if len(signs) > 1:
                term.frozen = "has two signs"
            if signs.count("-") > 1:
                # Some authors repeat a minus after a line break, and mean it once.
                self.schematic = "has a repeated minus"
                term.factors = (Opaque("--", term.sign_span), *term.factors)
        elif term.sign_span.end - term.sign_span.start > 1:
            term.frozen = "has a sign that comes from a macro"

    def _why_frozen(self, sign: int, start: int, end: int) -> str:
        stream = self.stream
        tokens = stream.tokens
        if start == end:
            return "is empty"
        for edge in (sign, start, end):
            if 0 < edge < len(tokens) and tokens[edge][1] < tokens[edge - 1][2]:
                return "comes from inside a macro"
        if stream.coloured:
            return "carries colour"
        if stream.anchors or stream.fences:
            return _why_entangled(self, tokens[sign][1], tokens[start][1], tokens[end - 1][2])
        return ""


def _why_entangled(context: Context, sign: int, start: int, end: int) -> str:
    anchors, fences = context.stream.anchors, context.stream.fences
    if bisect_left(anchors, sign) < bisect_left(anchors, end):
        return r"carries \label"
    depth = 0

    for _, step in fences[bisect_left(fences, (start, -1)) : bisect_left(fences, (end, -1))]:
        depth += step
        if depth < 0:
            break
    return r"holds half of a \left and \right, or of an environment" if depth else ""


def _freeze_within_reach(terms: list[Term], operators: set[int]) -> None:
    r"""In `A + \int B + C` the `C` may be under the integral, so it must not merge with `A`."""
    is_within = False
    for term in terms[1:]:
        if not operators.isdisjoint(map(id, term.factors)):
            is_within = not isinstance(term.factors[-1], Group)
        elif is_within:
            term.frozen = term.frozen or "may be under an integral or a summation sign"


def _letters(term: Term) -> str:
    return "".join(
        factor.name if isinstance(factor, Symbol) and not factor.indices else "?"
        for factor in term.factors
    )


def _spells_word(term: Term) -> bool:
    first = term.factors[0]
    if not isinstance(first, Symbol) or first.indices:
        return False
    letters = _letters(term)
    is_long = len(letters) > _LONGEST_PRODUCT and letters.isalpha() and letters.islower()
    return is_long or letters in ABBREVIATIONS or letters.startswith(WORDS_FOR_TERMS)


def _loosen(side: Sum, place: int, is_at_sign: bool) -> None:
    """Notes that a side may go on in the next or last statement, and so may its end term."""
    term = side.terms[place]
    side.schematic = "may go on past a break"
    term.frozen = "may go on past a break"
    offset = term.span.end if place else term.span.start
    if not is_at_sign:
        rest = Opaque(r"\cdots", Span(offset, offset), wildcard=True, operator=True)
        term.factors = (*term.factors, rest) if place else (rest, *term.factors)
