"""Declarations of the form `HEAD property ...`, for tensors and derivatives."""

import re
from dataclasses import replace
from fractions import Fraction

from riccilint.declarations.conventions import implied_labels, parse_average, parse_label_on
from riccilint.declarations.default_space import is_own_space
from riccilint.declarations.facts import DeclarationError, Fact, OperatorFact, TensorFact
from riccilint.declarations.keywords import KEYWORDS, OPERATOR_KINDS, PROPERTIES, unknown_word
from riccilint.declarations.reading import (
    outside_brackets,
    read_name,
    read_symbol,
    split_at_commas,
)
from riccilint.declarations.scope import Scope
from riccilint.declarations.spaces import read_letters
from riccilint.declarations.spinors import as_spinor_metric, is_spinor_metric
from riccilint.latex.macros import Macros
from riccilint.lowering.limits import MAX_RANK
from riccilint.semantics.typed import Symbol
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.setting import Commutation, Identity, OperatorKind, Role
from tensorideals.symmetry import antisymmetric_identities, symmetric_identities, young_identities

_WORD_AHEAD = re.compile(r"[\s:]+(?=[A-Za-z]{3})")
_PROPERTY = re.compile(r"[\s,]*([A-Za-z][A-Za-z-]*)(?:\s*\((.*?)\))?(?=[\s,]|$)[\s,]*", re.DOTALL)
_INDEXED_OPERATOR = re.compile(r"(?P<name>[^_^]+)[_^](?P<index>[^_^]+)")
_CYCLIC: Identity = tuple(
    (order, Fraction(1)) for order in ((0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))
)
_RANKS = {"riemann": 4, "weyl": 4, "metric": 2, "kronecker": 2, "scalar": 0}
_NEED_TWO_SLOTS = ("symmetric", "antisymmetric", "traceless", "epsilon")

Property = tuple[str, str | None]


def parse_properties(text: str, scope: Scope, macros: Macros) -> list[Fact]:
    cut = next(
        (
            ahead
            for piece in outside_brackets(text)
            if (ahead := _WORD_AHEAD.match(text, piece.start()))
        ),
        None,
    )
    heads = split_at_commas(text[: cut.start()] if cut else text)
    properties = _properties(text[cut.end() :]) if cut else []
    if any(word in OPERATOR_KINDS for word, _ in properties):
        kinds = [each for each in properties if each[0] != "anticommuting"]
        if len(kinds) > 1:
            raise DeclarationError(
                "a derivative takes one kind and no other property, except `anticommuting`"
            )
        if len(kinds) < len(properties):
            return [_odd_operator(head, kinds[0][0], scope, macros) for head in heads]
        return [fact for head in heads for fact in _operator(head, kinds[0], scope, macros)]
    words = [word for word, _ in properties]
    if alone := next((word for word in ("label", "linear") if word in words), None):
        if len(words) > 1:
            raise DeclarationError(f"`{alone}` takes no other property")
        return [(parse_label_on if alone == "label" else parse_average)(it, macros) for it in heads]
    symbols = [read_symbol(head, scope, macros) for head in heads]
    labels = implied_labels(symbols, words, scope.notation.indices)
    if labels:
        scope = scope.with_facts([labels])
        symbols = [read_symbol(head, scope, macros) for head in heads]
    tensors = [_tensor(symbol, properties, scope, macros) for symbol in symbols]
    return [labels, *tensors] if labels else list(tensors)


def tensor_fact(head: Symbol, scope: Scope) -> TensorFact:
    """What a head says by being written, without its brackets."""
    names = [index.name for index in head.indices]
    if len(names) > MAX_RANK:
        raise DeclarationError(f"a tensor may have at most {MAX_RANK} indices")
    if any(index.fixed for index in head.indices):
        raise DeclarationError("the slots of a tensor are marked by letters, not by components")
    families = {scope.family_of(name) for name in names}
    family = families.pop() if len(families) == 1 else DEFAULT_FAMILY
    return TensorFact(
        head.name,
        len(names),
        family=family if is_own_space(family, scope) else DEFAULT_FAMILY,
        stacked=None if head.slots_clear else tuple(index.up for index in head.indices),
        heights=tuple(index.up for index in head.indices),
    )


def check_distinct_slots(head: Symbol) -> None:
    names = [index.name for index in head.indices]
    if repeated := next((name for name in names if names.count(name) > 1), None):
        raise DeclarationError(f"`{repeated}` marks two slots; give each slot a letter of its own")


def _properties(text: str) -> list[Property]:
    properties: list[Property] = []
    position = 0
    while position < len(text):
        match = _PROPERTY.match(text, position)
        if match is None:
            raise DeclarationError(f"cannot read `{text[position:].strip()}` as a property")
        word, argument = match.groups()
        if word not in PROPERTIES and word not in OPERATOR_KINDS:
            if word in KEYWORDS:
                raise DeclarationError(f"`{word}` is not a property of a tensor")
            raise unknown_word(word, "a property", PROPERTIES | OPERATOR_KINDS)
        if word != "metric" and (argument is not None) != (word in ("young", "levi-civita")):
            raise DeclarationError(
                f"`{word}` takes nothing in brackets"
                if argument is not None
                else f"`{word}` needs brackets. {KEYWORDS[word]}"
            )
        properties.append((word, argument))
        position = match.end()
    return properties


def _tensor(head: Symbol, properties: list[Property], scope: Scope, macros: Macros) -> TensorFact:
    check_distinct_slots(head)
    fact = replace(tensor_fact(head, scope), identities=_bracket_identities(head))
    if not properties and not fact.identities:
        raise DeclarationError(
            "this says nothing of the tensor; add a property, such as `tensor` or `symmetric`"
        )
    words = [word for word, _ in properties]
    for word, argument in properties:
        if word == "metric" and is_spinor_metric(head, fact, words, argument, scope):
            fact = as_spinor_metric(fact, argument, scope)
        elif word == "metric":
            letters = tuple((index.name, fact.family) for index in head.indices)
            fact = replace(_with_property(fact, word), letters=letters)
        elif word == "young":
            rows = _young_rows(head, argument or "", macros)
            fact = replace(fact, identities=fact.identities + young_identities(rows, fact.rank))
        else:
            fact = _with_property(fact, word)
    return fact


def _with_property(fact: TensorFact, word: str) -> TensorFact:
    rank = fact.rank
    if _RANKS.get(word, rank) != rank:
        raise DeclarationError(f"`{word}` needs {_RANKS[word] or 'no'} indices, not {rank}")
    if word in _NEED_TWO_SLOTS and rank < 2:
        raise DeclarationError(f"`{word}` needs two indices or more, as in `{fact.name}_{{ab}}`")
    identities = fact.identities
    if word in ("symmetric", "metric", "kronecker"):
        identities += symmetric_identities(rank, range(rank))
    elif word in ("antisymmetric", "epsilon"):
        identities += antisymmetric_identities(rank, range(rank))
    elif word in ("riemann", "weyl"):
        identities += antisymmetric_identities(4, (0, 1)) + antisymmetric_identities(4, (2, 3))
        identities += (_CYCLIC,)
    role = Role(word) if word in ("metric", "kronecker", "epsilon") else None
    if role and fact.role not in (None, role):
        raise DeclarationError(f"a tensor cannot be both `{fact.role.value}` and `{word}`")
    orderings = {"anticommuting": Commutation.ANTICOMMUTING, "noncommuting": Commutation.ORDERED}
    if word in orderings and fact.commutation not in (None, orderings[word]):
        raise DeclarationError("a tensor cannot be both `anticommuting` and `noncommuting`")
    return replace(
        fact,
        identities=identities,
        role=role or fact.role,
        commutation=orderings.get(word, fact.commutation),
        constant=fact.constant or word == "constant",
        traceless=fact.traceless or word in ("traceless", "weyl"),
    )


def _bracket_identities(head: Symbol) -> tuple[Identity, ...]:
    identities: tuple[Identity, ...] = ()
    for bracket in dict.fromkeys(bracket for index in head.indices for bracket in index.brackets):
        slots = [slot for slot, index in enumerate(head.indices) if bracket in index.brackets]
        of_slots = antisymmetric_identities if bracket.antisymmetric else symmetric_identities
        identities += of_slots(len(head.indices), slots)
    return identities


def _young_rows(head: Symbol, argument: str, macros: Macros) -> list[list[int]]:
    names = [index.name for index in head.indices]
    rows = [read_letters(row, macros) for row in split_at_commas(argument)]
    if sorted(letter for row in rows for letter in row) != sorted(names):
        raise DeclarationError(f"the tableau must hold each of {' '.join(names)} exactly once")
    lengths = [len(row) for row in rows]
    if lengths != sorted(lengths, reverse=True) or not lengths[-1]:
        raise DeclarationError("no row of a tableau may be empty or longer than the row before it")
    return [[names.index(letter) for letter in row] for row in rows]


def _operator(head: str, kind: Property, scope: Scope, macros: Macros) -> list[Fact]:
    name = read_name(head, scope, macros)
    word, argument = kind
    if argument is None:
        return [OperatorFact(name, OperatorKind(word))]
    parts = split_at_commas(argument)
    if len(parts) > 3:
        raise DeclarationError("`levi-civita` takes a metric, its curvature and its connection")
    sign = -1 if len(parts) > 1 and parts[1].startswith("-") else 1
    names = [read_name(part.removeprefix("-").strip(), scope, macros) for part in parts]
    metric, curvature, connection = (*names, None, None)[:3]
    facts: list[Fact] = [
        OperatorFact(name, OperatorKind.LEVI_CIVITA, metric, curvature, sign, connection)
    ]
    implied = [
        _with_property(TensorFact(names[0], 2), "metric"),
        _with_property(TensorFact(curvature or "", 4), "riemann"),
        TensorFact(connection or "", 3, symmetric_identities(3, (1, 2))),
    ]
    return facts + [fact for fact in implied if fact.name and not _is_known(fact, scope)]


def _odd_operator(head: str, word: str, scope: Scope, macros: Macros) -> OperatorFact:
    """One that is written with a spinor index is even along other indices."""
    kind = OperatorKind(word)
    if kind is OperatorKind.LEVI_CIVITA:
        raise DeclarationError("a `levi-civita` derivative cannot be `anticommuting`")
    indexed = _INDEXED_OPERATOR.fullmatch(head)
    letters = read_letters(indexed["index"], macros) if indexed else []
    families = [scope.families.get(scope.family_of(letter)) for letter in letters]
    only_spinors = any(family and family.spinor for family in families)
    name = read_name(indexed["name"] if indexed and only_spinors else head, scope, macros)
    return OperatorFact(name, kind, anticommuting=True, only_spinors=only_spinors)


def _is_known(fact: TensorFact, scope: Scope) -> bool:
    declared = scope.tensor(fact.name, fact.rank)
    return (
        declared is not None
        and set(declared.identities) >= set(fact.identities)
        and fact.role in (None, declared.role)
    )
