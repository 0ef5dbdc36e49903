"""Walks over a syntax tree, and the indices that a node shows to its neighbours."""

from collections.abc import Iterator, Sequence

from riccilint.semantics.typed import (
    Derivative,
    Group,
    Index,
    Node,
    Number,
    Opaque,
    Power,
    Quotient,
    Sum,
    Symbol,
    Term,
    Tree,
)


def sums_in(node: Node) -> tuple[Sum, ...]:
    """The outermost sums inside a factor."""
    if isinstance(node, Symbol | Opaque):
        return node.inner
    if isinstance(node, Group):
        return (node.content,)
    if isinstance(node, Quotient):
        return (node.numerator, node.denominator)
    if isinstance(node, Derivative):
        return () if node.operand is None else sums_in(node.operand)
    return sums_in(node.base) if isinstance(node, Power) else ()


def walk(root: Tree | Sum | Node) -> Iterator[Sum | Node]:
    """Every sum and factor in `root`, itself included, each before those inside it."""
    stack: list[Sum | Node] = []
    if isinstance(root, Tree):
        stack += [side for statement in root.statements for side in statement.sides][::-1]
    else:
        stack.append(root)
    while stack:
        node = stack.pop()
        yield node
        if isinstance(node, Sum):
            stack += [factor for term in node.terms for factor in term.factors][::-1]
        elif isinstance(node, Derivative):
            stack += [] if node.operand is None else [node.operand]
        elif isinstance(node, Power):
            stack.append(node.base)
        else:
            stack += sums_in(node)[::-1]


def terms_around(root: Sum, offset: int) -> Iterator[Term]:
    """The terms in `root` that hold the offset, the outermost first."""
    sums = (node for node in walk(root) if isinstance(node, Sum))
    return (term for it in sums for term in it.terms if term.span.start <= offset < term.span.end)


def exposed(node: Sum | Node) -> Sequence[Index]:
    """The indices that count in the term around `node`. A sum goes by its fullest term."""
    if isinstance(node, Symbol | Opaque):
        return node.indices
    if isinstance(node, Number | Power):
        return ()
    if isinstance(node, Derivative):
        own = () if node.index is None else (node.index,)
        return own if node.operand is None else (*own, *exposed(node.operand))
    if isinstance(node, Group):
        return exposed(node.content)
    if isinstance(node, Quotient):
        return exposed(node.numerator)
    by_term = (
        unpaired([index for factor in term.factors for index in exposed(factor)])
        for term in node.terms
    )
    return max(by_term, key=len, default=())


def unpaired(indices: Sequence[Index]) -> Sequence[Index]:
    if len(indices) < 2:
        return [index for index in indices if not index.fixed]
    counts: dict[str, int] = {}
    for index in indices:
        counts[index.name] = counts.get(index.name, 0) + 1
    return [index for index in indices if counts[index.name] == 1 and not index.fixed]


def lone_factor(node: Sum | Node) -> Node | None:
    """The one factor of a sum or a bracket that holds nothing else."""
    if isinstance(node, Group):
        return lone_factor(node.content)
    if not isinstance(node, Sum):
        return node
    is_lone = len(node.terms) == 1 and len(node.terms[0].factors) == node.terms[0].sign == 1
    return lone_factor(node.terms[0].factors[0]) if is_lone and not node.schematic else None


def lone_symbol(node: Sum | Node) -> Symbol | None:
    factor = lone_factor(node)
    return factor if isinstance(factor, Symbol) else None


def is_numeric(node: Node) -> bool:
    if isinstance(node, Symbol):
        return False
    return all(isinstance(part, Number | Quotient | Power | Sum | Group) for part in walk(node))


def hides_indices(node: Sum | Node) -> bool:
    """Whether `node` may have indices that are not written."""
    if isinstance(node, Opaque):
        return node.wildcard
    if isinstance(node, Sum):
        return all(any(map(hides_indices, term.factors)) for term in node.terms)
    if isinstance(node, Derivative):
        return node.operand is not None and hides_indices(node.operand)
    if isinstance(node, Group):
        return hides_indices(node.content)
    return isinstance(node, Quotient) and hides_indices(node.numerator)
