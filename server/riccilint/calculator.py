"""Questions about one expression that stands in no document."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from riccilint.config import FORMS
from riccilint.declarations.calculus import rules_of
from riccilint.declarations.default_space import widest_family
from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import NOTHING_DECLARED, Scope
from riccilint.declarations.spaces import read_letters
from riccilint.fixes.forms import value_of
from riccilint.fixes.normal import normalised
from riccilint.fixes.relations import as_equation, quoted
from riccilint.fixes.scalars import UnwritableError
from riccilint.fixes.writer import Writer
from riccilint.latex.expansion import expand
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.macros import NO_MACROS
from riccilint.lowering.limits import STEPS_PER_PROOF, steps_for
from riccilint.lowering.values import Mark, UnreadableError
from riccilint.proof.context import Context, context_of
from riccilint.proof.linear_relations import linear_relations_of
from riccilint.proof.merges import all_merges
from riccilint.proof.statements import Unit
from riccilint.proof.summands import Summand, summands_of
from riccilint.semantics.parsing import parse
from riccilint.semantics.reading import LiteralReading
from riccilint.semantics.symbol_table import Elsewhere, SymbolTable
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Function, Power, Sum, Term
from riccilint.snapshot import Snapshot
from tensorideals import bases, decomposition, forms
from tensorideals.budget import Budget, LimitError
from tensorideals.calculus.counting import without_divergences
from tensorideals.expressions import Factor, Index, Polynomial
from tensorideals.polynomials import free_indices, index_counts, slots_of
from tensorideals.setting import Role, Setting, Tensor

# Someone who asks about one sum will wait longer than someone who types.
_PATIENCE = 40


class InputError(Exception):
    """The question cannot be answered. The message names the cause."""


@dataclass(frozen=True)
class Simplified:
    """`relations` are equations in LaTeX. `exact` is false if one rests on sampling."""

    result: str
    relations: tuple[str, ...]
    exact: bool
    notes: tuple[str, ...] = ()


def simplify(text: str, declarations: Sequence[str] = (), form: str = "normal") -> Simplified:
    """One sum in the form `normal`, `canonical` or `shortest`. Raises InputError."""
    if form not in FORMS:
        raise InputError(f"`{form}` is not a form; use normal, canonical or shortest")
    with _as_input_errors():
        unit, context = _read(text, _scope(declarations), Budget(_PATIENCE * steps_for(text)))
        _check_free_indices(unit, context)
        if value := _by_function_identities(unit, context):
            return Simplified(value, (), True, ("this uses identities among its functions",))
        coordinates = linear_relations_of(unit.summands, context.lowering)
        unit = replace(unit, merges=all_merges(coordinates))
        notes = [
            f"`{quoted(it.term.span, context)}` is kept as it is: {it.reason}"
            for it in unit.summands
            if not it.value
        ]
        if any(Mark.UNCLEAR_SLOTS in summand.marks for summand in unit.summands):
            notes.append("stacked indices were read with the upper ones first")
        if coordinates.limit:
            notes.append(f"there may be more relations in this dimension: {coordinates.limit}")
        if coordinates.dimensional:
            notes.append("this holds in the declared dimension, though not in general")
        result = _in_form(unit, form, context, notes)
        relations = (
            as_equation(merge, unit.summands, context)
            for merge in unit.merges
            if unit.summands[merge.summand].has_tensor
        )
        return Simplified(result, tuple(filter(None, relations)), coordinates.exact, tuple(notes))


def list_basis(
    text: str,
    declarations: Sequence[str] = (),
    free: str = "",
    progress: Callable[[int, int], None] | None = None,
) -> list[str]:
    """A basis of all contractions of a product that leave the indices `free`. Raises InputError."""
    with _as_input_errors():
        scope = _scope(declarations)
        factors, setting, context = _product(text, scope)
        letters = read_letters(free, NO_MACROS)
        if len(set(letters)) < len(letters):
            raise InputError("a free index is named twice")
        context = _in_letters_of(letters, context)
        indices = [
            Index(it, False, context.space.engine_family(scope.family_of(it))) for it in letters
        ]
        if {it.family for it in indices} - {it.family for each in factors for it in slots_of(each)}:
            raise InputError("the free indices must be of a family that the product has")
        writer = Writer(context, rename_all=True, standalone=True)
        terms = bases.basis(factors, setting, indices, progress=progress)
        if rules_of(scope).by_parts:
            terms = without_divergences(terms, setting)
        return [writer.polynomial((term,)) for term in terms]


def decompose_product(
    text: str, declarations: Sequence[str] = (), idempotents: bool = False
) -> tuple[decomposition.Decomposition, int | None]:
    """The irreducible parts of a product's symmetry class, and the fixed dimension if any."""
    with _as_input_errors():
        factors, setting, _ = _product(text, _scope(declarations))
        dimensions = {
            setting.family(it.family).dimension for each in factors for it in slots_of(each)
        }
        dimension = dimensions.pop() if len(dimensions) == 1 else None
        found = decomposition.decompose(factors, setting, idempotents)
        return found, dimension if isinstance(dimension, int) else None


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        yield
    except (LimitError, ReadLimitError) as error:
        raise InputError(f"too large: {error}") from None
    except (DeclarationError, UnreadableError, UnwritableError) as error:
        raise InputError(str(error)) from None


def _scope(declarations: Sequence[str]) -> Scope:
    scope = NOTHING_DECLARED
    for text in declarations:
        scope, directive, error = declare(scope, text)
        if error or directive:
            raise InputError(f"bad declaration `{text}`: {error or 'it belongs in a document'}")
    return scope


def _read(text: str, scope: Scope, budget: Budget) -> tuple[Unit, Context]:
    text = text.strip().removeprefix(r"\[").removesuffix(r"\]").strip("$ \t\r\n")
    tree = parse(expand(text, NO_MACROS), scope.notation)
    if tree.skipped:
        raise InputError(f"cannot read `{text}`: {tree.skipped[0]}")
    if not tree.statements or not tree.statements[0].sides[0].terms:
        raise InputError("there is no expression to read")
    statement = tree.statements[0]
    if len(tree.statements) > 1 or statement.relations:
        raise InputError("give one sum; for an equation, subtract its right side from its left")
    total = statement.sides[0]
    if total.schematic:
        raise InputError(f"this is not a whole sum: {total.schematic}")
    reading = LiteralReading(text, NO_MACROS, scope.notation, tree, Elsewhere(SymbolTable()))
    context = context_of(Snapshot(reading, scope), budget)
    return Unit(statement, 0, total, summands_of(total, context.lowering)), context


def _check_free_indices(unit: Unit, context: Context) -> None:
    for summand in unit.summands:
        if summand.is_malformed:
            raise InputError(f"in `{quoted(summand.whole.span, context)}`, {summand.reason}")
    shown = [summand for summand in unit.summands if summand.value and summand.polynomial]
    for summand in shown:
        if summand.value and shown[0].value and summand.value.free != shown[0].value.free:
            first, other = (quoted(each.term.span, context) for each in (shown[0], summand))
            raise InputError(f"`{first}` and `{other}` differ in their free indices")


def _by_function_identities(unit: Unit, context: Context) -> str:
    if not any(isinstance(node, Function) for node in walk(unit.total)):
        return ""
    from riccilint.verification.evaluation import without_functions

    snapshot = context.snapshot
    return without_functions(snapshot.text, snapshot.scope, Budget(STEPS_PER_PROOF))


def _in_form(unit: Unit, form: str, context: Context, notes: list[str]) -> str:
    setting, budget = context.lowering.setting, context.lowering.budget
    value = value_of(unit)
    if form == "canonical" or _is_number(value, setting):
        try:
            return _written(forms.canonical_form(value, setting, budget), unit, context, True)
        except LimitError as error:
            notes.append(f"the canonical form is too large ({error}), so this is the normal form")
            budget.spent = 0
    is_flat = all(len(summand.path) == 1 for summand in unit.summands) and not any(
        _has_product_of_sums(summand) for summand in unit.summands
    )
    if form == "shortest" or not is_flat:
        reduce = forms.shortest_form if form == "shortest" else forms.normal_form
        result = reduce(value, setting, budget)
        kept = (
            len(unit.summands) - len(unit.merges) if form == "shortest" and is_flat else len(value)
        )
        if len(result) < kept:
            return _written(result, unit, context)
    if not unit.merges:
        return context.snapshot.text
    try:
        return normalised(unit, unit.merges, context).total
    except UnwritableError:
        return _written(forms.normal_form(value, setting, budget), unit, context)


def _is_number(value: Polynomial, setting: Setting) -> bool:
    """A full contraction of metrics, deltas and epsilons, which anyone wants worked out."""
    tensors = (setting.tensor(it.name, len(it.indices)) for term in value for it in term.factors)
    return not any(map(free_indices, value)) and all(
        tensor and tensor.role is not Role.PLAIN for tensor in tensors
    )


def _has_product_of_sums(summand: Summand) -> bool:
    return len(summand.polynomial) > 1 and any(
        isinstance(node, Sum) and len(node.terms) > 1
        for it in summand.whole.factors
        for node in walk(it)
    )


def _written(result: Polynomial, unit: Unit, context: Context, rename_all: bool = False) -> str:
    pieces = [Writer(context, rename_all=rename_all, standalone=True).polynomial(result)]
    for term in (summand.whole for summand in unit.summands if not summand.value):
        pieces += [
            "+" if term.sign > 0 else "-",
            context.snapshot.text[term.span.start : term.span.end],
        ]
    return " ".join(pieces).removeprefix("0 + ").removeprefix("0 ")


def _in_letters_of(letters: Sequence[str], context: Context) -> Context:
    """The product's letters only mark slots, so the free indices choose the alphabet."""
    scope = context.snapshot.scope
    family = widest_family(letters, scope)
    if family is None or family in map(scope.family_of, context.usage.indices):
        return context
    return replace(context, space=context.space._replace(primary=family))


def _product(text: str, scope: Scope) -> tuple[tuple[Factor, ...], Setting, Context]:
    unit, context = _read(text, scope, Budget(steps_for(text)))
    nodes = unit.total.terms[0].factors
    if len(unit.summands) > 1 or context.usage.brackets or context.usage.has_components:
        raise InputError("give one product of tensors, such as `R_{abcd} R_{efgh}`")
    # The letters only mark slots, so each factor is read on its own.
    factors: list[Factor] = []
    for node in nodes:
        polynomial = context.lowering.whole_term(Term(1, (node,), node.span)).polynomial
        if len(polynomial) != 1:
            raise InputError(
                f"`{quoted(node.span, context)}` is not one tensor that can be nonzero"
            )
        counts = index_counts(polynomial[0].factors)
        if not isinstance(node, Power) and any(
            counts[name] > 1 for name in counts if "#" not in name
        ):
            raise InputError(
                f"the letters in `{quoted(node.span, context)}` must differ: they mark slots"
            )
        factors += polynomial[0].factors
    if not factors:
        raise InputError("the product holds no tensor")
    setting = context.lowering.setting
    undeclared = dict.fromkeys(
        Tensor(each.name, len(each.indices))
        for each in factors
        if not setting.tensor(each.name, len(each.indices))
    )
    return tuple(factors), replace(setting, tensors=setting.tensors + tuple(undeclared)), context
