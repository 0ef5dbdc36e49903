"""What is declared of variations and integrals, and which tensors a proof may give a value."""

from functools import lru_cache

from riccilint.declarations.scope import Scope
from riccilint.lowering.exact.rules import Rules
from tensorideals.setting import Role

_CACHED_SCOPES = 256


@lru_cache(_CACHED_SCOPES)
def rules_of(scope: Scope) -> Rules:
    return Rules()


def is_free(scope: Scope, name: str, rank: int) -> bool:
    """Whether it is neither defined nor a part of the geometry."""
    tensor = scope.tensor(name, rank)
    parts = ({(it.curvature, 4), (it.connection, 3)} for it in scope.operators.values())
    if any((name, rank) in each for each in parts):
        return False
    return tensor is None or (tensor.role is Role.PLAIN and tensor.definition is None)
