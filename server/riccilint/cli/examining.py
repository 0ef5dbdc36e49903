"""Takes a command through all its files, in order, with other processes where that pays.

What a file gives depends on no file before it, so the output is the same however the work is
shared. What must be said only once is weeded out here, as the results come in.
"""

import os
import time
from argparse import Namespace
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack
from typing import Generic, NamedTuple, TypeVar

from riccilint.analysis import Document, Workspace
from riccilint.cli.locating import Locator
from riccilint.cli.memory import keep_until_exit
from riccilint.cli.reports import Report
from riccilint.cli.sharing import Plan, cores
from riccilint.cli.targets import Failures, Target, documents_of, find_targets
from riccilint.cli.terminal import counted

Result = TypeVar("Result")
# It must be a module's own function, so that another process can find it.
Examine = Callable[[Namespace, Target, Document, Locator], Result]


class _Examined(NamedTuple, Generic[Result]):
    """`result` is None if the file failed."""

    real_path: str
    result: Result | None
    failures: list[str]


class _KeptFailures(Failures):
    def __init__(self) -> None:
        super().__init__()
        self.in_order: list[str] = []

    def add(self, message: str) -> None:
        self.in_order.append(message)


class _Examiner(Generic[Result]):
    """One in each process."""

    def __init__(
        self,
        options: Namespace,
        examine: Examine[Result],
        targets: Sequence[Target],
        workspace: Workspace | None = None,
    ) -> None:
        self._options = options
        self._examine = examine
        self._targets = targets
        self._named = {target.path: target for target in targets}
        self._real_paths = {os.path.realpath(target.path) for target in targets}
        self._workspace = workspace or Workspace(options.declare)
        self._workspace.library.settle()

    def __call__(self, numbers: Sequence[int]) -> dict[int, list[_Examined[Result]]]:
        """A worker's task."""
        seen: set[str] = set()
        results = {}
        for number in numbers:
            results[number] = list(self.with_includes(number, seen))
            seen.update(each.real_path for each in results[number])
        return results

    def with_includes(self, number: int, seen: set[str]) -> Iterator[_Examined[Result]]:
        """A target, and the files that it includes unless they are `seen` or targets too."""
        first, failures = self._targets[number], _KeptFailures()
        library = self._workspace.library
        family = list(documents_of([first], library, failures, not self._options.no_includes))
        included = {target.path: target for target in family}
        for target in family:
            real_path, result = os.path.realpath(target.path), None
            if target is not first and (real_path in seen or real_path in self._real_paths):
                continue
            with failures.of(target.name):
                document = self._workspace.document(target.path)
                near = (self._named.get(path) or included.get(path) for path in document.paths)
                locator = Locator(self._workspace, filter(None, near))
                result = self._examine(self._options, target, document, locator)
            yield _Examined(real_path, result, failures.in_order)
            failures = _KeptFailures()


def examined(
    workspace: Workspace, options: Namespace, examine: Examine[Result], failures: Failures
) -> Generator[Result, None, None]:
    """Close it, so that no worker outlives a failure or Ctrl-C."""
    keep_until_exit(workspace)
    targets = find_targets(options, workspace.library, failures)
    examiner = _Examiner(options, examine, targets, workspace)
    jobs = options.jobs or cores()
    plan = Plan(targets if jobs > 1 else (), workspace.library)
    started = time.process_time()
    workers = None
    seen: set[str] = set()
    lost = []
    with ExitStack() as stack:
        for number, target in enumerate(targets):
            if workers is None and (tasks := plan.tasks(number, time.process_time() - started)):
                from riccilint.cli.workers import Workers

                workers = Workers(_Examiner, (options, examine, targets))
                stack.callback(workers.stop)
                workers.start(tasks, jobs)
            found = workers.result(number) if workers else None
            if workers and number in workers.lost:
                lost.append(target.name)
                continue
            for real_path, result, messages in found or examiner.with_includes(number, seen):
                if real_path not in seen:
                    seen.add(real_path)
                    for message in messages:
                        failures.add(message)
                    if result is not None:
                        yield result
    if lost:
        failures.add(_lost_message(lost))


class Unsaid:
    """Lets each fault through once, though every file that shares a declaration reports it."""

    def __init__(self) -> None:
        self._said: set[object] = set()

    def __call__(self, faults: Sequence[Report]) -> list[Report]:
        keyed = [((it.file.name, it.file.text, it.finding.span), it) for it in faults]
        new = [report for key, report in keyed if key not in self._said]
        self._said.update(key for key, _ in keyed)
        return new


def _lost_message(names: Sequence[str]) -> str:
    others = f", nor {counted(len(names) - 1, 'other file')}" * (len(names) > 1)
    return (
        f"{names[0]}: not checked{others}: a worker process died, perhaps for lack of memory; "
        "try `--jobs 1`"
    )
