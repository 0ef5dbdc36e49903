"""What some suggested lines declare together."""

from collections.abc import Iterable

from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import NOTHING_DECLARED, Scope
from riccilint.inference.suggestions import Suggestion


def scope_of(declarations: Iterable[str]) -> Scope:
    scope = NOTHING_DECLARED
    for declaration in declarations:
        scope = declare(scope, declaration).scope
    return scope


def scope_after(suggestions: Iterable[Suggestion]) -> Scope:
    """Of those that hold in the whole paper."""
    return scope_of(it.declaration for it in suggestions if not it.doubt and it.files is None)
