"""Quick fixes, rewrites, and the action that normalises the whole file."""

import logging
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from lsprotocol import types

from riccilint.config import ConfigError
from riccilint.features.declare import declaring_fixes
from riccilint.features.rewrites import rewrites_in
from riccilint.features.silence import silencing_fix
from riccilint.findings import Edit, Finding, Fix
from riccilint.latex.files import FileError
from riccilint.latex.tokens import Span
from riccilint.lsp.answering import answer
from riccilint.lsp.diagnostics import SOURCE, diagnostic_of
from riccilint.lsp.requests import init
from riccilint.lsp.saving import answer_before_save
from riccilint.lsp.session import Session
from riccilint.lsp.settings import OnSave
from riccilint.lsp.typed import typed_in
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency
from riccilint.rules import undeclared_symmetry
from tensorideals.budget import CancelledError

QUICK_FIX = "quickfix"
REWRITE = "refactor.rewrite"
FIX_ALL = "source.fixAll.riccilint"
# For an editor's own save hook, and given only on a save.
FIX_EDITED = f"{FIX_ALL}.edited"
SET_UP = "source.init.riccilint"
KINDS = (QUICK_FIX, REWRITE, FIX_ALL, SET_UP)

logger = logging.getLogger(__name__)


async def code_actions(
    session: Session, params: types.CodeActionParams
) -> list[types.CodeAction] | None:
    uri = params.text_document.uri
    kinds = _wanted_kinds(params.context)
    named = params.context.only or ()
    if FIX_EDITED in named or (kinds == [FIX_ALL] and _is_automatic(params.context)):
        kind = FIX_EDITED if FIX_EDITED in named else FIX_ALL
        wish = _wish_on_save(session.settings.normalize_on_save, named)
        return await answer_before_save(session, uri, wish, partial(_fix_all, kind=kind))
    if not kinds:
        return []
    return await answer(session, uri, Urgency.ACTIONS, lambda view: _actions(view, params, kinds))


def _is_automatic(context: types.CodeActionContext) -> bool:
    return context.trigger_kind == types.CodeActionTriggerKind.Automatic


def _wish_on_save(setting: OnSave, named: Sequence[str]) -> OnSave:
    """To name our action is to ask for it. `source.fixAll` was likely set for another language."""
    if FIX_EDITED in named:
        return "edited"
    return setting or FIX_ALL in named


def _wanted_kinds(context: types.CodeActionContext) -> list[str]:
    if context.only:
        prefixes = [getattr(kind, "value", kind) for kind in context.only]
        return [
            kind
            for kind in KINDS
            if any(not prefix or f"{kind}.".startswith(f"{prefix}.") for prefix in prefixes)
        ]
    # Editors ask whenever the cursor moves. A light bulb on every formula would be noise.
    if _is_automatic(context):
        return [QUICK_FIX]
    return list(KINDS)


def _actions(
    view: View, params: types.CodeActionParams, kinds: list[str]
) -> list[types.CodeAction]:
    span = view.text.span(params.range)
    sources: list[tuple[str, Callable[[], list[types.CodeAction]]]] = [
        (QUICK_FIX, lambda: _quick_fixes(view, span, params.context)),
        (REWRITE, lambda: _rewrites(view, span)),
        (REWRITE, lambda: _declarations(view, span)),
        (FIX_ALL, lambda: _fix_all(view, view.safe_edits())),
        (SET_UP, lambda: [] if _is_automatic(params.context) else init.actions(view, SET_UP)),
    ]
    actions = []
    for kind, source in sources:
        try:
            actions += source() if kind in kinds else []
        except (CancelledError, ConfigError, FileError):
            raise
        except Exception:
            logger.exception("The %s actions failed in %s", kind, view.buffer.path)
    return _without_repeats(actions)


def _quick_fixes(
    view: View, span: Span, context: types.CodeActionContext
) -> list[types.CodeAction]:
    mending, silencing = [], []
    for finding in _findings_at(view, span, context):
        diagnostics = [diagnostic_of(view, finding)]
        if finding.rule == undeclared_symmetry.RULE:
            mending += init.actions(view, QUICK_FIX, diagnostics)
        for rank, fix in enumerate(finding.fixes):
            action = _action(view, fix, QUICK_FIX, diagnostics)
            action.is_preferred = rank == 0 and fix.safe
            mending.append(action)
        silence = silencing_fix(view.document, finding)
        if silence is not None:
            silencing.append(_action(view, silence, QUICK_FIX, diagnostics))
    return mending + silencing


def _findings_at(view: View, span: Span, context: types.CodeActionContext) -> Iterator[Finding]:
    """Neovim names the diagnostics of the cursor's line, which need not be under the cursor."""
    named = {
        (diagnostic.code, view.text.span(diagnostic.range))
        for diagnostic in context.diagnostics
        if diagnostic.source == SOURCE
    }
    # No light bulb for a warning that is still held back.
    typed = typed_in(view) if _is_automatic(context) else None
    for finding in view.document.findings():
        places = [finding.span, *(label.span for label in finding.labels)]
        is_here = any(place.start <= span.end and span.start <= place.end for place in places)
        if (finding.rule, finding.span) in named or (
            is_here and not (typed and typed.holds(diagnostic_of(view, finding)))
        ):
            yield finding


def _rewrites(view: View, span: Span) -> list[types.CodeAction]:
    fixes = rewrites_in(view.document, span)
    if span.start < span.end and (edits := view.safe_edits(span)):
        fixes.append(Fix("Normalise the selection", tuple(edits)))
    return [_action(view, fix, REWRITE) for fix in fixes]


def _declarations(view: View, span: Span) -> list[types.CodeAction]:
    return [_action(view, fix, REWRITE) for fix in declaring_fixes(view.document, span.start)]


def _fix_all(view: View, edits: list[Edit], kind: str = FIX_ALL) -> list[types.CodeAction]:
    return [_action(view, Fix("Normalise the file", tuple(edits)), kind)] if edits else []


def _action(
    view: View, fix: Fix, kind: str, diagnostics: list[types.Diagnostic] | None = None
) -> types.CodeAction:
    return types.CodeAction(
        title=fix.title, kind=kind, diagnostics=diagnostics, edit=view.workspace_edit(fix.edits)
    )


def _without_repeats(actions: list[types.CodeAction]) -> list[types.CodeAction]:
    """Several findings in one sum may share their fix, and a quick fix is not offered again."""
    distinct: dict[str, types.CodeAction] = {}
    for action in actions:
        distinct.setdefault(repr((action.title, action.edit)), action)
    return list(distinct.values())
