"""Lists what some sums hold."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from riccilint.latex.parser import walk
from riccilint.latex.syntax import Derivative, Index, IndexBracket, Opaque, Sum, Symbol


@dataclass
class Usage:
    """`brackets` counts the indices in each index bracket."""

    indices: set[str] = field(default_factory=set)
    tensors: set[tuple[str, int]] = field(default_factory=set)
    operators: set[str] = field(default_factory=set)
    bound: set[str] = field(default_factory=set)
    brackets: Counter[IndexBracket] = field(default_factory=Counter)
    has_components: bool = False


def usage_of(sums: Iterable[Sum]) -> Usage:
    usage = Usage()
    written: dict[int, Index] = {}
    for total in sums:
        for node in walk(total):
            if isinstance(node, Symbol):
                usage.tensors.add((node.name, len(node.indices)))
                written.update((id(index), index) for index in node.indices)
            elif isinstance(node, Derivative):
                usage.operators.add(node.operator)
                if node.index:
                    written[id(node.index)] = node.index
            elif isinstance(node, Opaque):
                usage.bound.update(node.binds)
                written.update((id(index), index) for index in node.indices)
    for index in written.values():
        if index.fixed:
            usage.has_components = True
        else:
            usage.indices.add(index.name)
        if index.brackets:
            usage.brackets.update(index.brackets)
    return usage
