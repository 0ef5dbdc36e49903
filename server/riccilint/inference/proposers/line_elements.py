"""The coordinates and the line element of a file that states components of its metric."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

from riccilint.analysis.line_elements import as_written
from riccilint.declarations.grammar import declare
from riccilint.declarations.scope import Scope
from riccilint.document.labels import without_comments
from riccilint.inference.paper import Paper
from riccilint.inference.scopes import scope_after
from riccilint.inference.suggestions import Evidence, Place, Suggestion
from riccilint.latex.project import Formula
from riccilint.lowering.limits import STEPS_PER_FORMULA
from riccilint.semantics import typed
from riccilint.verdicts import Background, LineElement, Written
from riccilint.verification.components import customs, notes
from riccilint.verification.components.names import Lexicon
from tensorideals.budget import Budget

_LINE_ELEMENT = re.compile(r"d(?:[sl]|\\ell |\\tau )\^2=")
_LAYOUT = re.compile(r"\\(?:label|tag)\{[^{}]*\}|\\(?:nonumber|notag)\b|\\\\|&")
_LAST_ANGLES = (r"\phi", r"\varphi")
_BESIDE = 6
_MOST_COMPONENTS = 12
_WITNESSES = 2


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    if any(scope.coordinates or scope.line_element for scope in paper.scopes):
        return
    paths = {place.path for place, _ in paper.search_formulas(_LINE_ELEMENT)}
    scope = notes.with_geometry(scope_after(earlier))
    formulas = sorted((it for it in paper.formulas if it.path in paths), key=lambda it: it.path)
    for path, own in groupby(formulas, key=lambda it: it.path):
        yield from _in_file(path, [it for it in own if "=" in it.text], scope, paper)


def _in_file(
    path: Path, formulas: Sequence[Formula], scope: Scope, paper: Paper
) -> Iterator[Suggestion]:
    """The settings hold for a whole file, so they can give it only one metric."""
    starts = [at for at, it in enumerate(formulas) if _notes(it, scope, ()).gives_metric]
    best: tuple[int, int, str, str] | None = None
    for at, end in pairwise([*starts, len(formulas)]):
        paper.pause()
        coordinates = _coordinates(formulas[at], scope, paper.texts[path])
        declared = declare(scope, f"coordinates {' '.join(coordinates)}", formulas[at].macros)
        if declared.error is None:
            text = _equations(formulas[at:end], declared.scope, coordinates)
            right = _right_components(text, formulas[at:end], declared.scope, coordinates)
            if right > (best[0] if best else 0):
                best = (right, at, " ".join(coordinates), text)
    if best is None:
        return
    right, at, listed, text = best
    words = f"a line element, with {right} component{'s' * (right > 1)} after it that it bears out"
    evidence, doubt = _evidence(formulas[at], words), None
    if others := [it for it in starts if it != at]:
        advice = "here is another; write both lines as `% tensor:` comments before each"
        doubt = _evidence(formulas[others[0]], advice)
    elif right < _WITNESSES or scope.space.dimension not in (None, len(listed.split())):
        doubt = _evidence(formulas[at], "the rest of the file may speak of another space")
    for declaration in (f"coordinates {listed}", f"line element: {text}"):
        yield Suggestion(declaration, evidence, doubt, frozenset([path]))


def _coordinates(formula: Formula, scope: Scope, text: str) -> tuple[str, ...]:
    """In the order of their differentials, but with the time and then the radius first."""
    statement = _line_element(formula, scope, ())
    nodes = notes.nodes_in(statement.sides[-1:] if statement else ())
    names: list[str] = []
    for name in (it.operand for it in nodes if isinstance(it, typed.Differential)):
        if name.partition("_")[0] in customs.SPHERES:
            names += [r"\theta", max(_LAST_ANGLES, key=text.count)]
        else:
            names += "xyz" if customs.VECTOR.fullmatch(name) else [name]
    kinds = (customs.TIMES, customs.NULL_TIMES, customs.RADII, customs.POLAR_ANGLES)
    return tuple(sorted(dict.fromkeys(names), key=lambda it: [it not in kind for kind in kinds]))


def _equations(formulas: Sequence[Formula], scope: Scope, coordinates: tuple[str, ...]) -> str:
    """The line element on one line, with the equations beside it for its symbols."""
    statement = _line_element(formulas[0], scope, coordinates)
    found = [(formulas[0], statement)] if statement else []
    names = {
        getattr(it, "name", "") for it in notes.nodes_in(statement.sides[1:] if statement else ())
    }
    for formula in formulas[:_BESIDE]:
        if _notes(formula, scope, coordinates).states_component:
            break
        for each in notes.statements_of(as_written(formula), scope, Lexicon(coordinates)):
            heads = {it.head.name for it in notes.definitions_in([each])}
            found += [(formula, each)] * bool(heads & names - {*coordinates})
    texts = (without_comments(it.text[each.span.start : each.span.end]) for it, each in found)
    return ", ".join(" ".join(_LAYOUT.sub(" ", text).split()) for text in texts)


def _right_components(
    text: str, formulas: Sequence[Formula], scope: Scope, coordinates: tuple[str, ...]
) -> int:
    stating = [it for it in formulas[1:] if _notes(it, scope, coordinates).states_component]
    if not stating:
        return 0
    from riccilint.verification.components.unmarked import stated_in  # It loads SymPy.

    rates = frozenset(rate for it in stating for rate in _notes(it, scope, coordinates).rates)
    element = LineElement(Written(text, formulas[0].macros), 0, coordinates, False, rates=rates)
    return sum(
        each.holds
        for formula in stating[:_MOST_COMPONENTS]
        for each in stated_in(
            as_written(formula), Background(element, 0), scope, Budget(STEPS_PER_FORMULA)
        )
    )


def _line_element(
    formula: Formula, scope: Scope, coordinates: tuple[str, ...]
) -> typed.Statement | None:
    statements = notes.statements_of(as_written(formula), scope, Lexicon(coordinates))
    return next((it for it in statements if notes.gives_metric(it, scope)), None)


def _notes(formula: Formula, scope: Scope, coordinates: tuple[str, ...]) -> notes.Notes:
    return notes.notes_of(as_written(formula), scope, coordinates)


def _evidence(formula: Formula, words: str) -> Evidence:
    start = formula.span.start + len(formula.text) - len(formula.text.lstrip())
    return Evidence(Place(formula.path, start), words)
