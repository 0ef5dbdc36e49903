"""The declarations in force at one place in a project."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from riccilint.declarations.facts import (
    AverageFact,
    ComponentsFact,
    ConventionFact,
    CoordinatesFact,
    Fact,
    FamilyFact,
    LabelsFact,
    LetterFamilies,
    LineElementFact,
    OperatorFact,
    SpaceFact,
    TensorFact,
)
from riccilint.latex.syntax.alphabets import alphabet_of
from riccilint.semantics.notation import Notation
from riccilint.semantics.typed import Sum, Symbol
from tensorideals.expressions import DEFAULT_FAMILY
from tensorideals.scalars import dimension_in
from tensorideals.setting import Commutation, Identity, Role, SpinorMetric


class Stated(NamedTuple):
    """A fact, and the number of its declaration in reading order."""

    number: int
    fact: Fact


@dataclass(frozen=True, eq=False)
class DeclaredTensor:
    """All that the declarations numbered in `rests_on` say of one tensor."""

    name: str
    rank: int
    rests_on: tuple[int, ...] = ()
    identities: tuple[Identity, ...] = ()
    commutation: Commutation = Commutation.COMMUTING
    role: Role = Role.PLAIN
    constant: bool = False
    traceless: bool = False
    conditions: tuple[tuple[Sum, Sum], ...] = ()
    definition: tuple[Symbol, Sum] | None = None
    family: str = DEFAULT_FAMILY
    stacked: frozenset[tuple[bool, ...]] = frozenset()
    condition_letters: tuple[LetterFamilies, ...] = ()
    definition_letters: LetterFamilies = ()
    spinor_metrics: Mapping[str, SpinorMetric] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Scope:
    """Holds no positions, so that it outlives edits and can key caches by identity.

    `count` is the number of declarations read so far, which is the number of the next one.
    """

    stated: tuple[Stated, ...] = ()
    count: int = 0
    tensors: Mapping[tuple[str, int], DeclaredTensor] = field(default_factory=dict)
    notation: Notation = field(default_factory=Notation)
    operators: Mapping[str, OperatorFact] = field(default_factory=dict)
    families: Mapping[str, FamilyFact] = field(default_factory=dict)
    space: SpaceFact = field(default_factory=SpaceFact)
    averages: frozenset[str] = frozenset()
    _family_of_letter: Mapping[str, str] = field(default_factory=dict)

    @staticmethod
    def of(stated: Sequence[Stated], count: int) -> "Scope":
        return _with_stated(Scope(count=count), tuple(stated))

    def with_facts(self, facts: Iterable[Fact]) -> "Scope":
        return _with_stated(self, tuple(Stated(self.count, fact) for fact in facts))

    def numbered(self, count: int) -> "Scope":
        return replace(self, count=count)

    def tensor(self, name: str, rank: int) -> DeclaredTensor | None:
        return self.tensors.get((name, rank))

    def family_of(self, index: str) -> str:
        """The declared family of an index, or else its alphabet."""
        if self._family_of_letter:
            # A numbered index such as a_{1} ranges over what its letter does.
            family = self._family_of_letter.get(index) or self._family_of_letter.get(
                index.partition("_")[0]
            )
            if family:
                return family
        return alphabet_of(index)

    def dimension_of(self, family: str) -> int | str | None:
        """The dimension of the space that tensors declared over this family live in."""
        declared = self.families.get(family)
        return declared.dimension if declared and declared.is_own_space else self.space.dimension

    @cached_property
    def spinor_metrics(self) -> Mapping[str, SpinorMetric]:
        """The antisymmetric metric of each family that has one."""
        return dict(pair for it in self.tensors.values() for pair in it.spinor_metrics.items())

    @cached_property
    def conjugate_alphabets(self) -> frozenset[str]:
        """Beside a spinor metric, undeclared primed and dotted letters are taken for spinors."""
        letters = (letter for name in self.spinor_metrics for letter in self.families[name].letters)
        return frozenset(
            alphabet_of(decorated)
            for letter in letters
            for decorated in (letter + "'", rf"\dot{{{letter}}}")
        )

    @cached_property
    def coordinates(self) -> CoordinatesFact | None:
        return next((it for _, it in self.stated if isinstance(it, CoordinatesFact)), None)

    @cached_property
    def line_element(self) -> tuple[int, LineElementFact] | None:
        """With the number of its declaration."""
        return next(((at, it) for at, it in self.stated if isinstance(it, LineElementFact)), None)

    @cached_property
    def dimension_symbols(self) -> frozenset[str]:
        dimensions = (self.space.dimension, *(fact.dimension for fact in self.families.values()))
        return frozenset(dimension_in(it)[0] for it in dimensions if isinstance(it, str))


NOTHING_DECLARED = Scope()


def _with_stated(scope: Scope, added: tuple[Stated, ...]) -> Scope:
    """Only the new facts are looked at, however many precede them."""
    tensors = dict(scope.tensors)
    for number, fact in added:
        if isinstance(fact, TensorFact):
            key = (fact.name, fact.rank)
            tensors[key] = _extended(tensors.get(key) or DeclaredTensor(*key), number, fact)
        else:
            scope = _with_fact(scope, fact)
    new = [tensors[it.name, it.rank] for _, it in added if isinstance(it, TensorFact)]
    notation = scope.notation
    constants = {tensor.name for tensor in new if tensor.constant and not tensor.rank}
    notation = replace(
        notation,
        tensors=notation.tensors | {(tensor.name, tensor.rank) for tensor in new},
        scalars=notation.scalars | constants | scope.dimension_symbols,
    )
    return replace(scope, stated=scope.stated + added, tensors=tensors, notation=notation)


def _with_fact(scope: Scope, fact: Fact) -> Scope:
    notation = scope.notation
    if isinstance(fact, OperatorFact):
        scope = replace(scope, operators={**scope.operators, fact.name: fact})
        notation = replace(notation, operators=frozenset(scope.operators))
    elif isinstance(fact, SpaceFact):
        dimension, signature = scope.space.dimension, scope.space.signature
        scope = replace(
            scope, space=SpaceFact(fact.dimension or dimension, fact.signature or signature)
        )
    elif isinstance(fact, FamilyFact):
        homes = {**scope._family_of_letter, **dict.fromkeys(fact.letters, fact.name)}
        scope = replace(
            scope, families={**scope.families, fact.name: fact}, _family_of_letter=homes
        )
        notation = _without_letters(notation, fact.letters)
        heightless = notation.heightless.union(fact.letters if fact.cartesian else ())
        notation = replace(
            notation, indices=notation.indices.union(fact.letters), heightless=heightless
        )
    elif isinstance(fact, ComponentsFact):
        notation = _without_letters(notation, fact.letters)
        notation = replace(notation, components=notation.components.union(fact.letters))
    elif isinstance(fact, LabelsFact):
        notation = _without_letters(notation, fact.everywhere)
        labels, on_symbols = (
            notation.labels | fact.everywhere,
            notation.symbol_labels | fact.on_symbols,
        )
        notation = replace(notation, labels=labels, symbol_labels=on_symbols)
    elif isinstance(fact, AverageFact):
        scope = replace(scope, averages=scope.averages | {fact.notation})
    elif isinstance(fact, ConventionFact) and fact.sums_repeats is not None:
        notation = replace(notation, sums_repeats=fact.sums_repeats)
    elif isinstance(fact, ConventionFact) and fact.weights_brackets is not None:
        notation = replace(notation, weights_brackets=fact.weights_brackets)
    return replace(scope, notation=notation)


def _without_letters(notation: Notation, letters: Collection[str]) -> Notation:
    """A letter is what it was last declared to be."""
    return replace(
        notation,
        indices=notation.indices.difference(letters),
        heightless=notation.heightless.difference(letters),
        components=notation.components.difference(letters),
        labels=notation.labels.difference(letters),
    )


def _extended(tensor: DeclaredTensor, number: int, fact: TensorFact) -> DeclaredTensor:
    metrics = {fact.family: fact.spinor_metric} if fact.spinor_metric else {}
    return replace(
        tensor,
        rests_on=tuple(dict.fromkeys((*tensor.rests_on, number))),
        identities=tuple(dict.fromkeys(tensor.identities + fact.identities)),
        commutation=fact.commutation or tensor.commutation,
        role=fact.role or tensor.role,
        constant=tensor.constant or fact.constant,
        traceless=tensor.traceless or fact.traceless,
        conditions=tensor.conditions + ((fact.condition,) if fact.condition else ()),
        definition=fact.definition or tensor.definition,
        family=tensor.family
        if metrics and tensor.role is not Role.PLAIN
        else fact.family or tensor.family,
        stacked=tensor.stacked | ({fact.stacked} if fact.stacked else set()),
        condition_letters=tensor.condition_letters + ((fact.letters,) if fact.condition else ()),
        definition_letters=fact.letters if fact.definition else tensor.definition_letters,
        spinor_metrics={**tensor.spinor_metrics, **metrics},
    )
