"""Tensors and derivatives that custom knows by their letter."""

from collections.abc import Iterator, Sequence

from riccilint.inference.contradictions import contradictions
from riccilint.inference.paper import Mention, Paper, Tensor
from riccilint.inference.scopes import scope_after, scope_of
from riccilint.inference.spelling import head_of
from riccilint.inference.suggestions import Suggestion
from riccilint.rules.undeclared_symmetry import familiar_candidate
from riccilint.semantics.customs import FAMILIAR, KRONECKER
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Derivative
from tensorideals.setting import Role

_PARTIAL = r"\partial"


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    spoken_of = {it for each in earlier for it in scope_of([each.declaration]).tensors}
    for tensor in (*FAMILIAR, (KRONECKER, 2)):
        if tensor in paper.mentions and tensor not in spoken_of and not paper.declares(tensor):
            yield from (_familiar if tensor in FAMILIAR else _kronecker)(paper, tensor)
    if not any(_PARTIAL in scope.operators for scope in (scope_after(earlier), *paper.scopes)):
        yield from _partial(paper)


def _familiar(paper: Paper, tensor: Tensor) -> Iterator[Suggestion]:
    """The letter is enough for a metric or an epsilon. Other letters have too many uses."""
    mentions = paper.mentions[tensor]
    for mention in mentions:
        if candidate := familiar_candidate(mention.symbol):
            (declaration,) = candidate.declarations
            evidence = mention.evidence(f"it looks like {candidate.guess}")
            doubt = None
            if all(it.role is Role.PLAIN for it in scope_of([declaration]).tensors.values()):
                doubt = mention.evidence("only its letter says so")
            elif tensor[1] > 2:
                doubt = next(contradictions(mentions, range(tensor[1])), None)
            yield Suggestion(declaration, evidence, doubt, parts=(head_of(tensor),))
            return


def _kronecker(paper: Paper, tensor: Tensor) -> Iterator[Suggestion]:
    for mention in filter(_shares_its_indices, paper.mentions[tensor]):
        evidence = mention.evidence("it looks like the Kronecker delta")
        yield Suggestion(f"{KRONECKER}^a_b kronecker", evidence, parts=(head_of(tensor),))
        return


def _shares_its_indices(mention: Mention) -> bool:
    others = (it for it in mention.reading.symbols if it.name != mention.symbol.name)
    letters = {index.name for it in others for index in it.indices if not index.fixed}
    return {it.name for it in mention.symbol.indices} <= letters


def _partial(paper: Paper) -> Iterator[Suggestion]:
    for reading in paper.readings:
        for node in walk(reading.tree):
            match node:
                case Derivative(operator, index) if operator == _PARTIAL and index:
                    if index.name in reading.snapshot.reading.sure_indices:
                        evidence = reading.evidence(node.span.start, "a partial derivative")
                        yield Suggestion(f"{_PARTIAL} partial", evidence, parts=(_PARTIAL,))
                        return
