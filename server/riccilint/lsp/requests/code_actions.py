"""Quick fixes, rewrites, and the action that normalises the whole file."""

import logging
from collections.abc import Callable, Iterator

from lsprotocol import types

from riccilint.config import ConfigError
from riccilint.features.declare import declaring_fixes
from riccilint.features.rewrites import rewrites_in
from riccilint.features.silence import silencing_fix
from riccilint.findings import Finding, Fix
from riccilint.latex.files import FileError
from riccilint.latex.tokens import Span
from riccilint.lsp.answering import answer, answer_before_save
from riccilint.lsp.diagnostics import SOURCE, diagnostic_of
from riccilint.lsp.session import Session
from riccilint.lsp.view import View
from riccilint.lsp.worker import Urgency
from tensorideals.budget import CancelledError

QUICK_FIX = "quickfix"
REWRITE = "refactor.rewrite"
FIX_ALL = "source.fixAll.riccilint"
KINDS = (QUICK_FIX, REWRITE, FIX_ALL)

logger = logging.getLogger(__name__)


async def code_actions(
    session: Session, params: types.CodeActionParams
) -> list[types.CodeAction] | None:
    uri = params.text_document.uri
    kinds = _wanted_kinds(params.context)
    if not kinds:
        return []
    if kinds == [FIX_ALL] and params.context.trigger_kind == types.CodeActionTriggerKind.Automatic:
        return await answer_before_save(session, uri, _fix_all_on_save)
    return await answer(session, uri, Urgency.ACTIONS, lambda view: _actions(view, params, kinds))


def _wanted_kinds(context: types.CodeActionContext) -> list[str]:
    if context.only:
        prefixes = [getattr(kind, "value", kind) for kind in context.only]
        return [
            kind
            for kind in KINDS
            if any(not prefix or f"{kind}.".startswith(f"{prefix}.") for prefix in prefixes)
        ]
    # Editors ask whenever the cursor moves. A light bulb on every formula would be noise.
    if context.trigger_kind == types.CodeActionTriggerKind.Automatic:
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
        (FIX_ALL, lambda: _fix_all(view, None)),
    ]
    actions = []
    for kind, source in sources:
        try:
            actions += source() if kind in kinds else []
        except (CancelledError, ConfigError, FileError):
            raise
        except Exception:
            logger.exception("The %s actions failed in %s", kind, view.buffer.path)
    return actions


def _quick_fixes(
    view: View, span: Span, context: types.CodeActionContext
) -> list[types.CodeAction]:
    mending, silencing = [], []
    for finding in _findings_at(view, span, context):
        diagnostics = [diagnostic_of(view, finding)]
        for rank, fix in enumerate(finding.fixes):
            action = _action(view, fix, QUICK_FIX, diagnostics)
            action.is_preferred = rank == 0 and fix.safe
            mending.append(action)
        silence = silencing_fix(view.document, finding)
        if silence is not None:
            silencing.append(_action(view, silence, QUICK_FIX, diagnostics))
    return _without_repeats(mending + silencing)


def _findings_at(view: View, span: Span, context: types.CodeActionContext) -> Iterator[Finding]:
    """Neovim names the diagnostics of the cursor's line, which need not be under the cursor."""
    named = {
        (diagnostic.code, view.text.span(diagnostic.range))
        for diagnostic in context.diagnostics
        if diagnostic.source == SOURCE
    }
    for finding in view.document.findings():
        places = [finding.span, *(label.span for label in finding.labels)]
        if (finding.rule, finding.span) in named or any(
            place.start <= span.end and span.start <= place.end for place in places
        ):
            yield finding


def _rewrites(view: View, span: Span) -> list[types.CodeAction]:
    fixes = rewrites_in(view.document, span)
    if span.start < span.end and (edits := view.safe_edits(span)):
        fixes.append(Fix("Normalise the selection", tuple(edits)))
    return [_action(view, fix, REWRITE) for fix in fixes]


def _declarations(view: View, span: Span) -> list[types.CodeAction]:
    return [_action(view, fix, REWRITE) for fix in declaring_fixes(view.document, span.start)]


def _fix_all_on_save(view: View, deadline: float) -> list[types.CodeAction]:
    return [] if view.document.config.normalize_on_save is False else _fix_all(view, deadline)


def _fix_all(view: View, deadline: float | None) -> list[types.CodeAction]:
    edits = view.safe_edits(deadline=deadline)
    return [_action(view, Fix("Normalise the file", tuple(edits)), FIX_ALL)] if edits else []


def _action(
    view: View, fix: Fix, kind: str, diagnostics: list[types.Diagnostic] | None = None
) -> types.CodeAction:
    return types.CodeAction(
        title=fix.title, kind=kind, diagnostics=diagnostics, edit=view.workspace_edit(fix.edits)
    )


def _without_repeats(actions: list[types.CodeAction]) -> list[types.CodeAction]:
    """Several findings in one sum may share their fix."""
    distinct: dict[str, types.CodeAction] = {}
    for action in actions:
        distinct.setdefault(repr((action.title, action.edit)), action)
    return list(distinct.values())
