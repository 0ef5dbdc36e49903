import asyncio
import threading

import pytest

from riccilint.lsp.worker import Urgency, Worker
from support.editor import until
from tensorideals.budget import CancelledError


def toil(log, released):
    def work(cancelled):
        log.append("started")
        while not released.wait(0.001):
            if cancelled():
                log.append("stopped")
                raise CancelledError
        return "finished"

    return work


async def test_a_job_gives_way_to_a_more_urgent_one_and_starts_again():
    worker, log, released = Worker(), [], threading.Event()
    slow = asyncio.create_task(worker.run(Urgency.CHECK, toil(log, released)))
    await until(lambda: log)
    await worker.run(Urgency.SAVE, lambda _: (log.append("urgent"), released.set()))
    assert await slow == "finished"
    assert log == ["started", "stopped", "urgent", "started"]


async def test_a_cancelled_job_stops_and_is_not_repeated():
    worker, log = Worker(), []
    slow = asyncio.create_task(worker.run(Urgency.CHECK, toil(log, threading.Event())))
    await until(lambda: log)
    slow.cancel()
    assert await worker.run(Urgency.REFRESH, lambda _: "next") == "next"
    assert log == ["started", "stopped"]


async def test_a_failure_reaches_only_its_caller():
    worker = Worker()
    with pytest.raises(ZeroDivisionError):
        await worker.run(Urgency.QUERY, lambda _: 1 // 0)
    assert await worker.run(Urgency.QUERY, lambda _: 2) == 2
