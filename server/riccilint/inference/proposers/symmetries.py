"""Slot symmetries, where nothing in the paper speaks against them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from riccilint.declarations.scope import Scope
from riccilint.inference.contradictions import contradictions, may_be_an_operator, other_kinds
from riccilint.inference.paper import Mention, Paper, Tensor
from riccilint.inference.scopes import scope_after, scope_of
from riccilint.inference.suggestions import Claim, Suggestion, settled
from riccilint.inference.symmetry_claims import SymmetryClaim, symmetry_claims
from riccilint.semantics.customs import FAMILIAR, KRONECKER

# By their letter alone, these get a stronger declaration than a symmetry.
_WITH_A_ROLE = {
    tensor
    for tensor, (_, words, _) in FAMILIAR.items()
    if words.split()[0] in ("metric", "epsilon")
} | {(KRONECKER, 2)}


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    known = scope_after(earlier)
    claims: dict[Tensor, dict[tuple[int, ...], list[SymmetryClaim]]] = {}
    for claim in symmetry_claims(paper, _signs(known)):
        claims.setdefault(claim.tensor, {}).setdefault(claim.order, []).append(claim)
    for tensor, by_order in claims.items():
        is_taken = tensor in known.tensors or tensor in _WITH_A_ROLE or paper.declares(tensor)
        if tensor in paper.mentions and not is_taken:
            yield from _of_tensor(paper, tensor, by_order)


def _signs(known: Scope) -> dict[Tensor, int]:
    symmetric = {tensor for tensor in _WITH_A_ROLE if tensor[1] == 2}
    symmetric |= {it for it, own in known.tensors.items() if it[1] == 2 and own.identities}
    return dict.fromkeys(symmetric, 1)


def _of_tensor(
    paper: Paper, tensor: Tensor, by_order: dict[tuple[int, ...], list[SymmetryClaim]]
) -> Iterator[Suggestion]:
    mentions = paper.mentions[tensor]
    spellings: dict[object, str] = {}
    lines: list[Suggestion] = []
    for order, claims in by_order.items():
        moved = [slot for slot, source in enumerate(order) if slot != source]
        own = [
            Claim(spellings.setdefault(_meaning(it), it.declaration), it.evidence) for it in claims
        ]
        shown = [it for it in mentions if any(_is_in(claim, it) for claim in claims)]
        against = [*contradictions(mentions, moved), *other_kinds(mentions, shown)]
        lines += settled([*own, *(Claim("", it) for it in against)])
    for line in {it.declaration: it for it in lines}.values():
        if not may_be_an_operator(mentions, line.declaration.endswith("antisymmetric")):
            yield line
        elif "=" not in line.declaration:
            yield replace(line, declaration=f"{line.declaration} noncommuting")
        else:
            doubt = line.evidence._replace(words="it may be an operator")
            yield replace(line, doubt=line.doubt or doubt)


def _is_in(claim: SymmetryClaim, mention: Mention) -> bool:
    """Whether the claim is made in the mention's formula."""
    (path, offset), (start, end) = claim.evidence.place, mention.reading.formula.span
    return path == mention.reading.path and start <= offset < end


def _meaning(claim: SymmetryClaim) -> object:
    """Equal for two spellings of one symmetry."""
    declared = scope_of([claim.declaration]).tensor(*claim.tensor)
    return declared.identities if declared else claim.declaration
