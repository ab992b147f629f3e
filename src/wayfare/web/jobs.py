"""Runs solvers off the event loop. Quick and long questions have threads of their own, so that neither waits."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from starlette.exceptions import HTTPException

from wayfare import limits, progress
from wayfare.options import Front, speaking_to
from wayfare.planners.threads import thread_count
from wayfare.web import bounds

Done = TypeVar("Done")
UNPACKED_FOR_EACH_UPLOADED_BYTE = 5


class Batches:
    """Hands tiny jobs to a thread in batches: one by one, passing the GIL to and fro would take most of the time."""

    def __init__(self) -> None:
        self.thread = ThreadPoolExecutor(1)
        self.waiting: list[tuple[Callable[[], Any], asyncio.Future[Any]]] = []
        self.task: asyncio.Task[None] | None = None

    @staticmethod
    def _outcome(work: Callable[[], Done]) -> Done | Exception:
        try:
            return work()
        except Exception as error:
            return error

    async def _drain(self) -> None:
        while self.waiting:
            batch, self.waiting = self.waiting, []
            outcomes = self.thread.submit(list, map(self._outcome, [work for work, _ in batch]))
            for (_, future), outcome in zip(batch, await asyncio.wrap_future(outcomes), strict=True):
                if future.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    future.set_exception(outcome)
                else:
                    future.set_result(outcome)

    def run(self, work: Callable[[], Done]) -> "asyncio.Future[Done]":
        future: asyncio.Future[Done] = asyncio.get_running_loop().create_future()
        self.waiting.append((work, future))
        if self.task is None or self.task.done():
            self.task = asyncio.create_task(self._drain())
        return future


class Jobs:
    def __init__(self) -> None:
        self.quick_threads = ThreadPoolExecutor(max(thread_count(None), 2))
        self.long_threads = ThreadPoolExecutor(bounds.LONG_JOBS.value)
        self.batches = Batches()
        self.long_jobs_running = 0
        self.closing = threading.Event()

    def _stop_if_closing(self, *_: object) -> None:
        if self.closing.is_set():
            raise HTTPException(429, "the server is stopping")

    def _within_limits(self, work: Callable[[], Done], front: Front) -> Done:
        lower = {
            limits.FILE_BYTES: UNPACKED_FOR_EACH_UPLOADED_BYTE * bounds.UPLOAD_BYTES.value,
            limits.TOUR_STOPS: bounds.STOPS.value,
            limits.TRANSFERS: bounds.TRANSFERS.value,
            limits.LABELS: bounds.LABELS.value,
        }
        with limits.replaced(lower), progress.listening(self._stop_if_closing), speaking_to(front):
            return work()

    async def run_quick(self, work: Callable[[], Done], on_index: bool = False) -> Done:
        if on_index:
            return await self.batches.run(work)
        return await asyncio.wrap_future(self.quick_threads.submit(work))

    async def run_long(self, work: Callable[[], Done], front: Front) -> Done:
        if self.long_jobs_running >= bounds.LONG_JOBS.value:
            raise HTTPException(429, f"{bounds.LONG_JOBS.exceeded('the server is busy')}, or ask again soon")
        self.long_jobs_running += 1
        try:
            return await asyncio.wrap_future(self.long_threads.submit(self._within_limits, work, front))
        finally:
            self.long_jobs_running -= 1
