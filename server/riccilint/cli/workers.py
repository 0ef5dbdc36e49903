"""Other processes that take tasks, and that end with this one whatever happens.

Each has a pipe of its own. The standard library's pools share one, and hang if a worker is killed
as it writes; nor can they go on with the others.
"""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from riccilint.cli.memory import collecting_rarely

Result = TypeVar("Result")
Task = Sequence[int]
Work = Callable[[Task], Mapping[int, Result]]


class Workers(Generic[Result]):
    """Each calls `build(*arguments)` once. That gives the function which does its tasks.

    The task of a worker that dies is `lost`. What killed it could kill the next one too.
    """

    def __init__(self, build: Callable[..., Work[Result]], arguments: tuple[object, ...]) -> None:
        self.lost: set[int] = set()
        self._recipe = (build, arguments)
        self._processes: list[multiprocessing.Process] = []
        self._waiting: deque[tuple[Task, Future[Mapping[int, Result]]]] = deque()
        self._futures: dict[int, Future[Mapping[int, Result]]] = {}
        self._alive = 0
        self._lock = threading.Lock()

    def start(self, tasks: Sequence[Task], most: int) -> None:
        """As many as the system allows, which may be none."""
        pipes = []
        with suppress(OSError):
            if os.name == "posix" and multiprocessing.get_start_method() != "fork":
                resource_tracker.ensure_running()  # It would let interrupts through as it starts.
            with _interrupts_held():
                for _ in range(min(most, len(tasks))):
                    pipes.append(self._start_one())
        self._alive = len(pipes)
        for task in tasks if pipes else ():
            future: Future[Mapping[int, Result]] = Future()
            self._waiting.append((task, future))
            self._futures |= dict.fromkeys(task, future)
        with _interrupts_held():
            for pipe in pipes:
                threading.Thread(target=self._feed, args=(pipe,), daemon=True).start()

    def result(self, number: int) -> Result | None:
        """Waits for it. None if it is lost, or if no worker will do it."""
        future = self._futures.pop(number, None)
        if future is None:
            return None
        # On Windows, Ctrl-C does not end a wait that has no time limit.
        while True:
            with suppress(TimeoutError):
                return future.result(0.2).get(number)

    def stop(self) -> None:
        """They hold nothing that must be saved, and would take long to free their memory."""
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()

    def _start_one(self) -> Connection:
        ours, theirs = multiprocessing.Pipe()
        with theirs:
            process = multiprocessing.Process(
                target=_serve, args=(theirs, *self._recipe), daemon=True
            )
            process.start()
        self._processes.append(process)
        return ours

    def _feed(self, pipe: Connection) -> None:
        with pipe:
            while taken := self._take():
                task, future = taken
                try:
                    pipe.send(task)
                    future.set_result(pipe.recv())
                except Exception:
                    self.lost.update(task)
                    future.set_result({})
                    break
        with self._lock:
            self._alive -= 1
            while self._waiting and not self._alive:
                self._waiting.popleft()[1].set_result({})

    def _take(self) -> tuple[Task, Future[Mapping[int, Result]]] | None:
        with self._lock:
            return self._waiting.popleft() if self._waiting else None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """What starts meanwhile inherits this, so Ctrl-C reaches only the main thread."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(
    pipe: Connection, build: Callable[..., Work[Result]], arguments: tuple[object, ...]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        with collecting_rarely():
            work = build(*arguments)
            while True:
                pipe.send(work(pipe.recv()))
    finally:
        # Either the pipe was closed, or the parent will report the failure.
        os._exit(0)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
