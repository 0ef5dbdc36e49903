"""What is asked of the line elements in one file: their faults, wrong components and values."""

from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path

from riccilint.analysis.checking import log_failure
from riccilint.analysis.hurry import HurriedError, Hurry
from riccilint.analysis.line_elements import Reach, line_elements_of
from riccilint.analysis.outline import Outline
from riccilint.analysis.results import Cancelled
from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.scope import Scope
from riccilint.findings import Finding, Origin
from riccilint.latex.project import Formula
from riccilint.latex.tokens import Span
from riccilint.lowering.limits import STEPS_PER_FORMULA, STEPS_PER_PROOF
from riccilint.lowering.values import UnreadableError
from riccilint.rules import wrong_component
from riccilint.verdicts import Background, Written
from riccilint.verification.components.listing import Listing, listing_of, value_at
from riccilint.verification.components.metric import metric_of
from riccilint.verification.components.notes import with_geometry
from riccilint.verification.components.rivals import has_rival
from riccilint.verification.components.unmarked import Stated, stated_in
from tensorideals.budget import Budget, CancelledError, LimitError

STEPS_PER_TABLE = 60_000_000
_REMEMBERED_FORMULAS = 4_000

_stated: dict[tuple[Written, Background, Scope], tuple[Stated, ...]] = {}


def faults_in(
    path: Path | None, outline: Outline, cancelled: Cancelled
) -> dict[Origin, DeclarationError]:
    return {
        reach.origin: DeclarationError(fault)
        for reach in line_elements_of(outline).reaches
        if _is_declared_in(reach, path, outline) and (fault := _fault(reach, cancelled))
    }


def _is_declared_in(reach: Reach, path: Path | None, outline: Outline) -> bool:
    return reach.origin.path == path if path else reach.origin.path not in outline.project.texts


def _fault(reach: Reach, cancelled: Cancelled) -> str:
    if reach.fault or not reach.members:
        return reach.fault
    try:
        metric_of(reach.element, reach.scope).chart(Budget(STEPS_PER_FORMULA, cancelled))
    except (UnreadableError, LimitError) as error:
        return f"cannot use this line element: {error}"
    except CancelledError:
        raise
    except Exception as error:
        log_failure(error)
        return f"cannot use this line element: riccilint failed on it ({type(error).__name__})"
    return ""


def slips_in(
    path: Path, outline: Outline, cancelled: Cancelled, hurry: Hurry | None
) -> Iterator[tuple[Formula, Finding]]:
    """Spans count from the formula's start. A marked formula gets a verdict instead."""

    def budget_of() -> Budget:
        steps = STEPS_PER_PROOF
        return hurry.budget(steps, cancelled) if hurry else Budget(steps, cancelled)

    passages = []
    try:
        for reach in line_elements_of(outline).reaches:
            for _, places in groupby(_open_places(reach, path, cancelled), key=reach.passage):
                stated = [
                    (reach.members[at].formula, _stated_at(reach, at, budget_of)) for at in places
                ]
                passages.append((reach.number, stated))
    except HurriedError:
        return  # A warning depends on how the other components fare.
    entries = {id(it.formula): it for it in outline.entries.get(path, ())}
    far = [it for _, passage in passages for _, own in passage for it in own]
    for number, passage in passages:
        near = [it for _, own in passage for it in own]
        for formula, own in passage:
            entry = entries.get(id(formula))
            if not (entry and (entry.verify or wrong_component.RULE in entry.silenced)):
                yield from ((formula, it) for it in wrong_component.check(own, near, far, number))


def _open_places(reach: Reach, path: Path, cancelled: Cancelled) -> Iterator[int]:
    for at, (formula, _, is_off, follows_fault) in enumerate(reach.members):
        if formula.path == path and "=" in formula.text and not (is_off or follows_fault):
            if cancelled and cancelled():
                raise CancelledError
            if reach.is_outlived(at):
                return
            if formula is not reach.formula and reach.notes(formula).states_component:
                yield at


def _stated_at(reach: Reach, at: int, budget_of: Callable[[], Budget]) -> tuple[Stated, ...]:
    formula, scope, *_ = reach.members[at]
    key = (Written(formula.text, formula.macros), reach.background(at), scope)
    if key not in _stated:
        if len(_stated) > _REMEMBERED_FORMULAS:
            _stated.clear()
        try:
            _stated[key] = tuple(stated_in(*key, budget_of()))
        except CancelledError:
            raise
        except Exception as error:
            log_failure(error)
            _stated[key] = ()
    return _stated[key]


def component_at(
    path: Path, offset: int, outline: Outline, cancelled: Cancelled
) -> tuple[Span, str, Origin] | None:
    for reach in line_elements_of(outline).reaches:
        for at, (formula, declared, *_) in enumerate(reach.members):
            start, end = formula.span
            if formula.path != path or not start <= offset < end:
                continue
            background, scope = reach.background(at), with_geometry(declared)
            budget = Budget(STEPS_PER_FORMULA, cancelled)
            written = Written(formula.text, formula.macros)
            found = value_at(written, offset - start, background, scope, budget)
            try:
                if found and not has_rival(written, background, scope, budget):
                    return found[0].shifted(start), found[1], reach.origin
            except LimitError:
                return None
    return None


def listings_in(
    path: Path, outline: Outline, cancelled: Cancelled
) -> list[tuple[Origin, Listing | str]]:
    """Those that the settings declare go with the root."""
    return [
        (reach.origin, _fault(reach, cancelled) or _listing(reach, cancelled))
        for reach in line_elements_of(outline).reaches
        if _is_declared_in(reach, path, outline)
        or (path == outline.project.root and _is_declared_in(reach, None, outline))
        if reach.fault or reach.members
    ]


def _listing(reach: Reach, cancelled: Cancelled) -> Listing:
    return listing_of(reach.background(0), reach.scope, lambda: Budget(STEPS_PER_TABLE, cancelled))
