"""Equations that give one symbol a value."""

from collections.abc import Iterator

from riccilint.semantics.traversal import is_numeric, lone_symbol, walk
from riccilint.semantics.typed import Statement, Sum, Symbol, Tree

Key = tuple[str, int]
DEFINING = (":=", "=:", r"\equiv", r"\triangleq", r"\doteq")


def defined_by(statement: Statement) -> Iterator[tuple[Key, int]]:
    """Each symbol that the first or last step of a chain may define, with the side that it is."""
    sides, relations = statement.sides, statement.relations
    if relations and relations[0] in ("=", r"\overset{}{=}", *DEFINING) and relations[0] != "=:":
        yield from ((key, 0) for key in _name_for(sides[0], sides[1]))
    if relations and relations[-1] in DEFINING and relations[-1] != ":=":
        yield from ((key, len(relations)) for key in _name_for(sides[-1], sides[-2]))


def definitions_in(tree: Tree) -> tuple[Key, ...]:
    if "definitions" not in tree.memo:
        tree.memo["definitions"] = tuple(key for it in tree.statements for key, _ in defined_by(it))
    keys: tuple[Key, ...] = tree.memo["definitions"]
    return keys


def symbols_in(root: Tree | Sum) -> set[Key]:
    return {(it.name, len(it.indices)) for it in walk(root) if isinstance(it, Symbol)}


def _name_for(side: Sum, value: Sum) -> Iterator[Key]:
    name = lone_symbol(side)
    if name is None or any(index.fixed or index.brackets for index in name.indices):
        return
    key = (name.name, len(name.indices))
    is_number = all(is_numeric(node) for term in value.terms for node in term.factors)
    is_whole = len({index.name for index in name.indices}) == len(name.indices)
    if is_whole and not is_number and key not in symbols_in(value):
        yield key
