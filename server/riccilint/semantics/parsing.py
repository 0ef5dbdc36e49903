"""From the tokens of a formula to a typed tree that claims no more than is written."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from riccilint.latex.syntax.statements import Piece, split_statements
from riccilint.latex.syntax.stream import ROW, Stream
from riccilint.latex.tokens import Span, Token
from riccilint.semantics.notation import Notation
from riccilint.semantics.notations.sums import Parser
from riccilint.semantics.roles.coordinates import fix_components
from riccilint.semantics.typed import Statement, Tree

_NO_DECLARATIONS = Notation()
_NO_SUM = re.compile(r"(?:[Nn]ot?|[Ww]ithout|[Uu]n)-?(?:implicit|implied|Einstein)?sum")


def parse(
    tokens: Sequence[Token],
    notation: Notation = _NO_DECLARATIONS,
    explain: bool = False,
    parser_of: Callable[[Stream, Notation, bool], Parser] = Parser,
) -> Tree:
    """Any tokens give a tree, unless they are nested too deeply, which raises ReadLimitError.

    A letter in a script counts as an index here unless its form or the notation says otherwise.
    """
    stream = Stream(tokens)
    if _denies_summation(stream.texts):
        return Tree((), ("an index is said not to be summed",))
    parser = parser_of(stream, notation, explain)
    pieces = split_statements(stream, 0, len(stream.texts), top=True)
    statements: list[Statement] = []
    for before, piece in pairwise((None, *pieces)):
        if piece and piece.start < piece.end and not piece.unbalanced:
            statement = parser.read_statement(piece)
            if before and statements and _goes_on(stream, before, piece):
                statement = _chained(statements.pop(), statement)
            statements.append(statement)
    if parser.hoisted:
        statements = sorted(statements + parser.hoisted, key=lambda statement: statement.span)
    if parser.slot_lists:
        fix_components(parser.slot_lists, notation)
    is_unbalanced = any(piece.unbalanced for piece in pieces)
    skipped = ("unbalanced brackets",) if is_unbalanced else ()
    return Tree(tuple(statements), skipped, tuple(parser.scripts))


def _goes_on(stream: Stream, before: Piece, piece: Piece) -> bool:
    """Some authors end each row of a chain with a comma."""
    if not before.relations or before.unbalanced or piece.relations[:1] != [piece.start]:
        return False
    return (
        stream.texts[before.end : piece.start] == [","]
        and ROW in stream.gaps.get(piece.start, "")
        and (before.start == 0 or ROW in stream.gaps.get(before.start, ""))
    )


def _chained(first: Statement, second: Statement) -> Statement:
    span = Span(first.span.start, second.span.end)
    return Statement(first.sides + second.sides[1:], first.relations + second.relations, span)


def _denies_summation(texts: list[str]) -> bool:
    return "u" in texts and "m" in texts and _NO_SUM.search("".join(texts)) is not None
