"""The weight of index brackets, from the paper's definition of a symmetrised tensor."""

from collections.abc import Iterator, Sequence

from riccilint.declarations.facts import ConventionFact
from riccilint.inference.paper import Paper
from riccilint.inference.suggestions import Claim, Suggestion, settled
from riccilint.semantics.stated_symmetries import stated_symmetries
from riccilint.semantics.typed import Symbol
from riccilint.textbook.names import BRACKETED


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    facts = (fact for scope in paper.scopes for _, fact in scope.stated)
    if not any(isinstance(it, ConventionFact) and it.weights_brackets is not None for it in facts):
        yield from settled(_claims(paper))


def _claims(paper: Paper) -> Iterator[Claim]:
    for reading in paper.readings:
        for statement in reading.tree.statements:
            is_own_part = all(len(it.terms) == 1 for it in statement.sides) and any(
                any(index.brackets for index in it.symbol.indices)
                for it in stated_symmetries(statement)
            )
            if (
                is_own_part
                and sum(type(it.terms[0].factors[0]) is Symbol for it in statement.sides) > 1
            ):
                yield Claim("", reading.evidence(statement.span.start, "a bracket has 1/n!"))
    for formula in paper.textbook_formulas:
        if any(name.startswith(tuple(BRACKETED.values())) for name, _ in formula.tensors):
            is_plain = len({abs(it.number) for it in formula.candidate.monomials}) == 1
            words = f"{formula.entry.name} is defined {'without' if is_plain else 'with'} 1/n!"
            yield Claim("brackets unweighted" * is_plain, formula.evidence._replace(words=words))
