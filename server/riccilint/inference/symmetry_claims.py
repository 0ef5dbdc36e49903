"""The places where a paper shows a symmetry: an equation, its prose, or a definition."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from riccilint.inference.paper import Paper, Reading, Tensor, TextbookFormula, tensor_of
from riccilint.inference.spelling import head_of
from riccilint.inference.suggestions import Evidence
from riccilint.inference.swaps import sign_under_swap
from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.semantics.stated_symmetries import stated_symmetries
from riccilint.semantics.typed import Sum, Symbol, Term

_WORDS = {1: "symmetric", -1: "antisymmetric"}
_SYMMETRIC = r"(?<![\w-])(?P<anti>anti-?|skew[- ]?)?symmetric"
_ADJECTIVE = r"and|real|traceless|trace-?free|transverse|rank[- ]\w+|second[- ]\w+|stress"
_BEFORE = re.compile(
    rf"\b(?:an?|the|and|\w+,)\s+{_SYMMETRIC}(?:,?\s+(?:{_ADJECTIVE}))*"
    r"\s+(?:tensor|matrix)(?:\s+field)?,?[\s~]*$",
    re.IGNORECASE,
)
_AFTER = re.compile(
    rf"\s*(?:is|be)\s+(?:an?\s+|the\s+|totally\s+|completely\s+)?{_SYMMETRIC}"
    r"(?!\s+(?:part|under|in|on|with|about|if|only|when|for)\b)",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"\b(?:if|whether|when|unless|not|part of)\b[^.;:,]*$", re.IGNORECASE)
_REACH = 80
_DEFINING = ("=", ":=", r"\equiv")
# How the kinds of the textbook spell a symmetry in all slots.
_IN_ALL_SLOTS = {("ab=ba",): 1, ("ab=-ba",): -1, ("abc=-bac", "abc=-acb"): -1}


class SymmetryClaim(NamedTuple):
    """`order` is the other order of the slots. With no `declaration`, it has no such symmetry."""

    tensor: Tensor
    order: tuple[int, ...]
    declaration: str
    evidence: Evidence


def symmetry_claims(paper: Paper, signs: Mapping[Tensor, int]) -> Iterator[SymmetryClaim]:
    """The plainest come first. `signs` are those of the known tensors with two indices."""
    sound = [it for it in paper.readings if not it.is_suspect]
    for reading in sound:
        yield from _stated(reading)
    for formula in paper.textbook_formulas:
        yield from _in_textbook(formula)
    for reading in sound:
        paper.pause()
        yield from _in_prose(reading, paper.texts[reading.path])
        yield from _defined(reading, signs, paper)


def _in_all_slots(tensor: Tensor, sign: int, evidence: Evidence) -> SymmetryClaim:
    order = (1, 0, *range(2, tensor[1]))
    return SymmetryClaim(tensor, order, f"{head_of(tensor)} {_WORDS[sign]}", evidence)


def _stated(reading: Reading) -> Iterator[SymmetryClaim]:
    for statement in reading.tree.statements:
        for symmetry in stated_symmetries(statement):
            tensor, declaration = tensor_of(symmetry.symbol), symmetry.declaration
            if (word := declaration.split()[-1]) in _WORDS.values():
                declaration = f"{head_of(tensor)} {word}"
            evidence = reading.evidence(statement.span.start, "an equation states it")
            yield SymmetryClaim(tensor, symmetry.order, declaration, evidence)


def _in_textbook(formula: TextbookFormula) -> Iterator[SymmetryClaim]:
    """Only kinds with letters of their own: the others are any tensor that fits the formula."""
    cast = next(it for it in formula.candidate.casts if it.entry is formula.entry)
    evidence = formula.evidence._replace(words=f"it stands in {formula.entry.name}")
    for tensor, role in cast.roles.items():
        kind = cast.kind(role)
        if not kind.letters or tensor[0][0] == "[" or role not in formula.entry.symbols:
            continue
        if sign := _IN_ALL_SLOTS.get(kind.symmetries):
            yield _in_all_slots(tensor, sign, evidence)
        elif kind.slots == "latin first" and kind.symmetries:
            yield SymmetryClaim(tensor, (0, 2, 1), rf"{tensor[0]}^a_{{[\mu\nu]}}", evidence)


def _in_prose(reading: Reading, text: str) -> Iterator[SymmetryClaim]:
    sides = [side for statement in reading.tree.statements for side in statement.sides]
    symbol = _lone_tensor(sides[0]) if len(sides) == 1 else None
    start, end = reading.formula.outer
    before = text[max(0, start - _REACH) : start]
    if symbol is None or _CONDITION.search(before):
        return
    found = _BEFORE.search(before) or _AFTER.match(text, end)
    if found and (len(symbol.indices) == 2 or re.search("totally|completely", found[0])):
        sign = -1 if found["anti"] else 1
        evidence = reading.evidence(0, f"the text calls it {_WORDS[sign]}")
        yield _in_all_slots(tensor_of(symbol), sign, evidence)


def _defined(
    reading: Reading, signs: Mapping[Tensor, int], paper: Paper
) -> Iterator[SymmetryClaim]:
    for statement in reading.tree.statements:
        if len(statement.sides) < 2 or statement.relations[0] not in _DEFINING:
            continue
        symbol = _lone_tensor(statement.sides[0])
        if symbol is None or len(symbol.indices) != 2 or "," in symbol.arguments:
            continue
        tensor, (first, second) = tensor_of(symbol), symbol.indices
        sign = sign_under_swap(statement.sides[1], (first.name, second.name), signs)
        words = f"it is set equal to something {_WORDS.get(sign or 0, 'without symmetry')}"
        evidence = reading.evidence(symbol.span.start, words)
        if sign == 0:
            yield SymmetryClaim(tensor, (1, 0), "", evidence)
        elif sign and any(it.reading is not reading for it in paper.mentions[tensor]):
            yield _in_all_slots(tensor, sign, evidence)


def _lone_tensor(side: Sum) -> Symbol | None:
    """With several different indices of one kind, at one height."""
    match side.terms:
        case (Term(1, (Symbol(indices=indices) as symbol,)),) if type(symbol) is Symbol:
            kinds = {(it.up, alphabet_of(it.name), it.fixed, it.brackets) for it in indices}
            is_plain = len(kinds) == 1 and not indices[0].fixed and not indices[0].brackets
            if is_plain and len({it.name for it in indices}) == len(indices) > 1:
                return symbol
    return None
