"""Builds the engine's setting from a scope, as seen from one formula's default space."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from riccilint.declarations.default_space import DefaultSpace, widest_family
from riccilint.declarations.facts import LetterFamilies
from riccilint.declarations.scope import DeclaredTensor, Scope
from riccilint.lowering.limits import STEPS_PER_FORMULA
from riccilint.lowering.terms import Lowering
from riccilint.lowering.usage import usage_of
from riccilint.lowering.values import UnreadableError, Vocabulary
from riccilint.semantics import typed
from tensorideals.budget import Budget
from tensorideals.expressions import DEFAULT_FAMILY, Factor, Index, Polynomial, Term
from tensorideals.polynomials import scale
from tensorideals.setting import Definition, Family, Operator, Role, Setting, Tensor

_CACHED_TENSORS = 2048
_CACHED_SETTINGS = 512


@lru_cache(_CACHED_SETTINGS)
def vocabulary_of(scope: Scope, default: DefaultSpace) -> Vocabulary:
    plain = plain_vocabulary(scope, default)
    tensors = tuple(
        _with_equations(tensor, declared, scope, default)
        if (declared := scope.tensor(tensor.name, tensor.rank))
        and (declared.traceless or declared.conditions or declared.definition)
        else tensor
        for tensor in plain.setting.tensors
    )
    return replace(plain, setting=replace(plain.setting, tensors=tensors))


def usual_space(scope: Scope) -> DefaultSpace:
    metrics = (
        tensor.name
        for tensor in scope.tensors.values()
        if tensor.role is Role.METRIC and tensor.family == DEFAULT_FAMILY
    )
    return DefaultSpace(metric=next(metrics, None))


def default_setting(scope: Scope) -> Setting:
    """The setting where no formula says which indices and metric are meant."""
    return vocabulary_of(scope, usual_space(scope)).setting


@lru_cache(_CACHED_SETTINGS)
def plain_vocabulary(scope: Scope, default: DefaultSpace) -> Vocabulary:
    """Without conditions and definitions, which must themselves be read with it."""
    families = _families(scope, default)
    spare = _spare_metrics(scope, default)
    tensors = tuple(_tensor(tensor, default, families, spare) for tensor in scope.tensors.values())
    tensors += tuple(
        Tensor(name, 0, constant=True)
        for name in (r"\pi", *sorted(scope.dimension_symbols))
        if not scope.tensor(name, 0)
    )
    operators = tuple(
        Operator(
            operator.name,
            operator.kind,
            operator.metric,
            operator.curvature,
            operator.curvature_sign,
            operator.connection,
            default.engine_family(scope.tensors[operator.metric, 2].family)
            if operator.metric
            else DEFAULT_FAMILY,
            operator.anticommuting,
            operator.only_spinors,
        )
        for operator in scope.operators.values()
        if operator.metric not in spare
    )
    families_of_letters: dict[str, str] = {}

    def family_of(letter: str) -> str:
        if letter not in families_of_letters:
            families_of_letters[letter] = default.engine_family(scope.family_of(letter))
        return families_of_letters[letter]

    return Vocabulary(
        Setting(tensors, tuple(families.values()), operators, scope.notation.components),
        family_of,
        {key: tensor.stacked for key, tensor in scope.tensors.items()},
        spare,
        scope.averages,
    )


def equation_lowering(
    sides: tuple[typed.Sum, ...], scope: Scope, default: DefaultSpace, letters: LetterFamilies = ()
) -> Lowering:
    """Reads a declared equation, whose letters only mark slots. An earlier one has `letters`."""
    plain = plain_vocabulary(scope, default)
    # The dimension stays a symbol, so that the engine can tell what holds in every dimension.
    vocabulary = replace(
        plain,
        setting=in_any_dimension(plain.setting),
        family_of=slot_families(letters or letter_families(sides, scope), scope, default),
    )
    return Lowering(vocabulary, usage_of(sides).brackets, Budget(STEPS_PER_FORMULA))


def in_any_dimension(setting: Setting) -> Setting:
    families = tuple(
        replace(family, dimension=None) if isinstance(family.dimension, int) else family
        for family in setting.families
    )
    return replace(setting, families=families)


def difference(lowering: Lowering, left: typed.Sum, right: typed.Sum) -> Polynomial:
    return lowering.whole_sum(left).polynomial + scale(lowering.whole_sum(right).polynomial, -1)


def as_sum(node: typed.Node) -> typed.Sum:
    return typed.Sum((typed.Term(1, (node,), node.span),), node.span)


def letter_families(sides: tuple[typed.Sum, ...], scope: Scope) -> LetterFamilies:
    """What the letters of an equation range over, if it is declared in this scope."""
    letters = sorted(usage_of(sides).indices)
    plain = [it for it in letters if scope.family_of(it) not in scope.conjugate_alphabets]
    widest = widest_family(plain, scope)
    return tuple(
        (letter, DEFAULT_FAMILY if family == widest else family)
        for letter, family in zip(letters, map(scope.family_of, letters), strict=True)
    )


def slot_families(
    letters: LetterFamilies, scope: Scope, default: DefaultSpace
) -> Callable[[str], str]:
    """A later `indices` captures no letter, though it may name a whole second alphabet."""
    families = dict(letters)
    for alphabet in set(families.values()) - {DEFAULT_FAMILY, *scope.families}:
        members = [letter for letter, family in letters if family == alphabet]
        if len(named := set(map(scope.family_of, members))) == 1:
            families.update(dict.fromkeys(members, named.pop()))
    return lambda letter: default.engine_family(families.get(letter, scope.family_of(letter)))


def _families(scope: Scope, default: DefaultSpace) -> dict[str, Family]:
    space = scope.space
    families = {DEFAULT_FAMILY: Family(DEFAULT_FAMILY, space.dimension, _minuses(space.signature))}
    for fact in scope.families.values():
        name = default.engine_family(fact.name)
        inherited = families.get(name, Family(name))
        signs = _minuses(fact.signature) if fact.signature else inherited.minus_signs
        families[name] = Family(
            name,
            fact.dimension or inherited.dimension,
            0 if signs is None and fact.cartesian else signs,
            fact.cartesian,
            fact.spinor,
            scope.spinor_metrics.get(fact.name),
        )
    families |= {name: Family(name, spinor=True) for name in sorted(scope.conjugate_alphabets)}
    if families[DEFAULT_FAMILY].dimension is None:
        families[DEFAULT_FAMILY] = replace(families[DEFAULT_FAMILY], dimension=default.epsilon_rank)
    return families


def _minuses(signature: str | None) -> int | None:
    return None if signature is None else signature.count("-")


def _spare_metrics(scope: Scope, default: DefaultSpace) -> frozenset[str]:
    in_charge = {DEFAULT_FAMILY: default.metric}
    return frozenset(
        tensor.name
        for tensor in scope.tensors.values()
        if tensor.role is Role.METRIC
        and in_charge.setdefault(default.engine_family(tensor.family), tensor.name) != tensor.name
    )


def _tensor(
    declared: DeclaredTensor,
    default: DefaultSpace,
    families: dict[str, Family],
    spare: frozenset[str],
) -> Tensor:
    family = default.engine_family(declared.family)
    role = declared.role
    if role is Role.METRIC and declared.name in spare:
        role = Role.PLAIN
    if role is Role.EPSILON and families.get(family, Family()).dimension != declared.rank:
        role = Role.PLAIN
    return _in_role(declared, role, family)


@lru_cache(_CACHED_TENSORS)
def _in_role(declared: DeclaredTensor, role: Role, family: str) -> Tensor:
    """Each new declaration makes a new setting, which shares the tensors of the last."""
    return Tensor(
        declared.name,
        declared.rank,
        declared.identities,
        declared.commutation,
        role,
        declared.constant,
        family=family,
    )


def _with_equations(
    tensor: Tensor, declared: DeclaredTensor, scope: Scope, default: DefaultSpace
) -> Tensor:
    conditions = _traces(tensor) if declared.traceless else ()
    for sides, letters in zip(declared.conditions, declared.condition_letters, strict=True):
        try:
            conditions += (difference(equation_lowering(sides, scope, default, letters), *sides),)
        except UnreadableError:
            continue  # It needs a derivative that was forgotten, or is out of this space.
    return replace(tensor, conditions=conditions, definition=_definition(declared, scope, default))


def _definition(declared: DeclaredTensor, scope: Scope, default: DefaultSpace) -> Definition | None:
    if declared.definition is None:
        return None
    head, value = declared.definition
    lowering = equation_lowering((as_sum(head), value), scope, default, declared.definition_letters)
    try:
        (defined,) = lowering.whole_sum(as_sum(head)).polynomial
        polynomial = lowering.whole_sum(value).polynomial
    except UnreadableError:
        return None  # It needs a derivative that is out of this space.
    return Definition(defined.factors[0].indices, polynomial)


def _traces(tensor: Tensor) -> tuple[Polynomial, ...]:
    traces = []
    for first, second in combinations(range(tensor.rank), 2):
        indices = [Index(f"#{slot}", False, tensor.family) for slot in range(tensor.rank)]
        indices[second] = indices[first]._replace(up=True)
        traces.append((Term(Fraction(1), (Factor(tensor.name, tuple(indices)),)),))
    return tuple(traces)
