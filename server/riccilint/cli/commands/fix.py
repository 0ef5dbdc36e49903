"""`riccilint fix`."""

import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import current_thread, main_thread
from typing import NamedTuple

from riccilint.analysis import Workspace
from riccilint.cli.diffs import print_diff
from riccilint.cli.formats.lines import plain
from riccilint.cli.locating import Locator
from riccilint.cli.memory import keep_until_exit
from riccilint.cli.targets import Failures, Target, find_targets, included_targets
from riccilint.cli.terminal import Status, counted, printable, tell
from riccilint.features.summaries import summaries_of
from riccilint.findings import Edit, apply_edits
from riccilint.latex.files import Source, read_source, write_source

_NO_WRITING_IN_ARCHIVES = (
    "not changed: an archive is only read in memory; unpack it, and run fix on its folder"
)


class _Change(NamedTuple):
    target: Target
    source: Source
    text: str
    summaries: Sequence[tuple[int | str, str]] = ()  # Each line, and what was done there.


def run(options: Namespace) -> Status:
    workspace, failures = Workspace(options.declare), Failures()
    keep_until_exit(workspace)
    targets = find_targets(options, workspace.library, failures)
    # All is worked out before anything is written, so that each project is read once.
    changes = []
    for target in targets:
        if target.archive:
            failures.add(f"{target.archive}: {_NO_WRITING_IN_ARCHIVES}")
            continue
        with failures.of(target.name):
            source = target.piped or read_source(target.path)
            changes.append(_Change(target, source, source.text))
            changes[-1] = _change(workspace, changes[-1], options, failures)
    changed = 0
    for change in changes:
        with failures.of(change.target.name):
            _deliver(change, options)
            changed += change.text != change.source.text
    pending = options.check or options.diff
    if changes:
        verb = "would rewrite" if pending else "rewrote"
        tell(f"{verb.capitalize()} {changed:,} of {counted(len(changes), 'file')}.")
    if not failures.messages:
        _mention_includes(workspace, targets)
        return Status.FOUND if pending and changed else Status.CLEAN
    return Status.FAILED


def _change(
    workspace: Workspace, change: _Change, options: Namespace, failures: Failures
) -> _Change:
    target, source = change.target, change.source
    # The edits must be made for the very text that was read, whatever happens on disk.
    workspace.set_text(target.path, source.text)
    document = workspace.document(target.path)
    locator = Locator(workspace, [target])
    faults = locator.config_reports(document)
    for report in faults:
        failures.add(plain(report))
    if faults:
        return change
    for finding in document.findings(["bad-declaration"]):
        tell(plain(locator.report(target, document, finding)))
    edits = document.safe_edits(options.form, unsafe=options.unsafe_fixes)
    if edits and workspace.transcript_of(target.path):
        return _change_in_markup(workspace, change, edits, locator)
    text = apply_edits(source.text, edits)
    return change._replace(text=text, summaries=summaries_of(source.text, edits))


def _change_in_markup(
    workspace: Workspace, change: _Change, edits: list[Edit], locator: Locator
) -> _Change:
    from riccilint.fixes.transcribed import UNWRITABLE, rewritten, writable

    path, old = change.target.path, change.source.text
    transcript, file = workspace.transcript_of(path), locator.file(path)
    assert transcript is not None
    made = writable(edits, transcript)
    text = rewritten(old, workspace.library.format_of(path), transcript, made)
    if text is None:
        text, made = old, []
    for line in dict.fromkeys(file.line_name(it.span.start) for it in edits if it not in made):
        tell(f"{file.name}:{line}: not rewritten: {UNWRITABLE}")
    pairs = zip(made, summaries_of(transcript.latex, made), strict=True)
    summaries = [(file.line_name(edit.span.start), summary.words) for edit, summary in pairs]
    return change._replace(text=text, summaries=summaries)


def _deliver(change: _Change, options: Namespace) -> None:
    target, source, text, summaries = change
    if target.piped and not (options.diff or options.check):
        if sys.stdout.isatty():
            sys.stdout.write(printable(text.replace("\r\n", "\n"), keep="\t\n"))
        else:
            sys.stdout.buffer.write(source.encode(text))
    elif text == source.text:
        return
    elif options.diff:
        print_diff(target.name, source, text)
    elif options.check:
        print(f"would rewrite {printable(target.name)}")
    else:
        with _tidy_on_termination():
            write_source(source, text)
        print(f"rewrote {printable(target.name)}")
        for line, words in summaries:
            tell(f"{target.name}:{line}: {words}")


def _mention_includes(workspace: Workspace, targets: list[Target]) -> None:
    paths = {target.path for target in targets}
    library = workspace.library
    for target in targets:
        if target.folder is not None:
            continue
        included = included_targets(target, library)
        if count := sum(file.path not in paths and file.path.suffix == ".tex" for file in included):
            tell(
                f"{target.name} includes {counted(count, 'other file')}, "
                "which fix leaves alone unless you name them or their folder."
            )


@contextmanager
def _tidy_on_termination() -> Iterator[None]:
    """Being told to stop then removes the temporary file, as Ctrl-C does."""
    if current_thread() is not main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
