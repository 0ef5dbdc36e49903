"""What is known of the tensor, the sum and the equation at one place."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from riccilint.analysis import Description, Document, Placed
from riccilint.analysis.hurry import Hurry
from riccilint.features.markup import Block, Code, Display, Divider, Equation, Paragraph, quoting
from riccilint.features.tensor_summary import tensor_summary
from riccilint.features.typesetting import typeset
from riccilint.findings import Origin
from riccilint.latex.macros import NO_MACROS
from riccilint.latex.tokens import Span
from riccilint.semantics.coverage import NO_INDICES, skip_reason
from riccilint.semantics.occurrences import symbol_at
from riccilint.semantics.roles.explanation import script_at
from riccilint.semantics.typed import Symbol
from riccilint.verdicts import Outcome

Place = Callable[[Origin], str]


class Hover(NamedTuple):
    span: Span
    blocks: list[Block]


def hover_at(document: Document, offset: int, place: Place) -> Hover | None:
    """`place` says in words where a declaration stands. Other mathematics gets no hover."""
    placed = document.formula_at(offset)
    component = _of_component(document, offset, place)
    if placed is None:
        return component
    tensor = _of_tensor(document, placed, offset, place)
    total = _of_sum(document, placed, offset, place)
    total = _of_step(document, offset, place) or total
    parts = [each for each in (component, tensor, _of_script(placed, offset), total) if each]
    blocks = [block for part in parts for block in (Divider(), *part.blocks)]
    return Hover(parts[0].span, blocks[1:]) if parts else None


def _of_component(document: Document, offset: int, place: Place) -> Hover | None:
    found = document.component_at(offset)
    if found is None:
        return None
    span, value, origin = found
    blocks: list[Block] = [(f"For the line element ({place(origin)}) it is ", Code(value), ".")]
    if runs := typeset(value, NO_MACROS):
        blocks.append(Display((Equation(runs),)))
    return Hover(span, blocks)


def _of_step(document: Document, offset: int, place: Place) -> Hover | None:
    """For editors that show no code lens. A step that is not verified has a diagnostic."""
    for _, verdict in document.verdicts_by_formula(hurry=Hurry()):
        span = Span((verdict.left or verdict.span).start, verdict.span.end)
        if verdict.outcome is Outcome.VERIFIED and span.start <= offset <= span.end:
            remarks = "; ".join((verdict.message, *verdict.notes))
            given = _citing(" It rests on ", verdict.origins, place) if verdict.origins else ()
            return Hover(span, [("Verified: ", *quoting(remarks), ".", *given)])
    return None


def _of_script(placed: Placed, offset: int) -> Hover | None:
    start = placed.formula.span.start
    script = script_at(placed.snapshot.reading, offset - start)
    if script is None:
        return None
    written = Code(placed.formula.text[script.span.start : script.span.end])
    because = quoting(f", because {'; '.join(script.reasons)}") if script.reasons else ()
    remark = f" is read as {script.role.value} ({script.basis.value})"
    return Hover(script.span.shifted(start), [(written, remark, *because, ".")])


def _of_tensor(document: Document, placed: Placed, offset: int, place: Place) -> Hover | None:
    start, scope = placed.formula.span.start, placed.snapshot.scope
    symbol = symbol_at(placed.snapshot.tree, offset - start)
    if symbol is None:
        return None
    tensor = scope.tensor(symbol.name, len(symbol.indices))
    if tensor is None:
        return _of_undeclared(symbol, start)
    declared = _citing("Declared by ", document.origins(tensor.rests_on), place)
    return Hover(symbol.span.shifted(start), [*tensor_summary(tensor, symbol, scope), declared])


def _of_undeclared(symbol: Symbol, start: int) -> Hover | None:
    if sum(not index.fixed for index in symbol.indices) < 2:
        return None
    remark = f" with {len(symbol.indices)} indices is not declared, so no symmetry is assumed."
    return Hover(symbol.span.shifted(start), [(Code(symbol.name), remark)])


def _of_sum(document: Document, placed: Placed, offset: int, place: Place) -> Hover | None:
    reason = skip_reason(placed.snapshot.tree)
    if reason == NO_INDICES:
        return None
    description = document.describe(offset) or _unstudied(placed, offset, reason)
    if description is None:
        return None
    free, verdict = _free_indices(description.free), _verdict(description, reason, place)
    sentences = (*free, " ", *verdict) if free and verdict else free or verdict
    blocks: list[Block] = [sentences] if sentences else []
    if runs := typeset(description.normal_form, placed.formula.macros):
        blocks.append(Display((Equation(runs),)))
    return Hover(description.span, blocks) if blocks else None


def _unstudied(placed: Placed, offset: int, reason: str) -> Description | None:
    span = placed.formula.span
    return Description(span, unchecked=reason) if reason and span.start <= offset else None


def _free_indices(free: Sequence[tuple[str, bool]] | None) -> Paragraph:
    if not free:
        return () if free is None else ("No free indices.",)
    pieces: list[str | Code] = [f"Free {'index' if len(free) == 1 else 'indices'}: "]
    for height in dict.fromkeys(up for _, up in free):
        names = Code(" ".join(name for name, up in free if up == height))
        pieces += [", " * (len(pieces) > 1), names, " (upper)" if height else " (lower)"]
    return (*pieces, ".")


def _verdict(description: Description, reason: str, place: Place) -> Paragraph:
    limited = " in the declared dimension" if description.dimensional else ""
    if description.is_identity and description.origins:
        opening = f"This equation is an identity{limited}. It follows from "
        return _citing(opening, description.origins, place)
    if description.is_identity:
        return (f"This equation is an identity{limited}, whatever the tensors are.",)
    if description.normal_form:
        return f"Normal form{limited}: ", Code(description.normal_form)
    if why := description.unchecked or reason:
        return "Not checked in full: ", *quoting(why), "."
    if description.terms < 2:
        return ()
    if description.free is None:
        return ("Its terms do not all have the same free indices.",)
    return (f"In normal form: no relation is known among its {description.terms} terms.",)


def _citing(opening: str, origins: Sequence[Origin], place: Place) -> Paragraph:
    pieces: list[str | Code] = [opening]
    for number, origin in enumerate(origins, 1):
        ending = {len(origins): ".", len(origins) - 1: " and "}.get(number, ", ")
        pieces += [Code(origin.text), f" ({place(origin)}){ending}"]
    return tuple(pieces)
