"""One measurement in a fresh process, under caps, so that no cache outlives it."""

import multiprocessing
import os
import resource
import signal
import statistics
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import NamedTuple

# Untimed work is done by calling a job. It returns the work to time, which returns the check of
# its answer.
Check = Callable[[], bool]
Work = Callable[[], Check]
Job = Callable[[], Work]

_SETUP_SECONDS = 5
_REPEAT_BELOW_SECONDS = 1.0


class Caps(NamedTuple):
    seconds: int
    megabytes: int
    repeats: int


class Outcome(NamedTuple):
    """Processor time and the process's peak memory, or the reason why there are none."""

    seconds: float = 0.0
    megabytes: float = 0.0
    failure: str = ""


WRONG = "wrong answer"


def measure(job: Job, caps: Caps) -> Outcome:
    """Short runs are repeated, each in its own process, and the median is taken."""
    outcomes = [_run(job, caps)]
    if not outcomes[0].failure and outcomes[0].seconds < _REPEAT_BELOW_SECONDS:
        outcomes += [_run(job, caps) for _ in range(caps.repeats - 1)]
    failures = [outcome for outcome in outcomes if outcome.failure]
    return failures[0] if failures else statistics.median_low(outcomes)


def _run(job: Job, caps: Caps) -> Outcome:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(job, caps, sender), daemon=True)
    process.start()
    sender.close()
    try:
        outcome: Outcome = receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGPROF:
            return Outcome(failure=f"over {caps.seconds} s")
        return Outcome(failure=f"crashed with status {process.exitcode}")
    process.join()
    return outcome


def _child(job: Job, caps: Caps, sender: Connection) -> None:
    # Idle threads of a numerical library would count as processor time.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    resource.setrlimit(resource.RLIMIT_AS, (caps.megabytes << 20,) * 2)
    try:
        work = job()
        signal.setitimer(signal.ITIMER_PROF, caps.seconds)
        start = time.process_time()
        check = work()
        seconds = time.process_time() - start
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        signal.setitimer(signal.ITIMER_PROF, caps.seconds + _SETUP_SECONDS)
        sender.send(Outcome(seconds, megabytes) if check() else Outcome(failure=WRONG))
    except MemoryError:
        sender.send(Outcome(failure=f"over {caps.megabytes:,} MB"))
