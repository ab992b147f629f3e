"""Spreads work over threads. The kernels release the GIL, so threads use all cores."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from wayfare.model.base.cores import core_count
from wayfare.planners.arguments import whole_number

Part = TypeVar("Part")
Done = TypeVar("Done")

MOST_THREADS = 256
PARTS_AHEAD_FOR_EACH_THREAD = 2
SECONDS_FOR_A_SLICE = 0.04
FEWEST_SLICES_FOR_EACH_THREAD = 4
FASTEST_SLICE_GROWTH = 16
CLOCK_TICK = 1e-6


def thread_count(workers: int | None) -> int:
    """As many as `workers`, or else one for each core that this process may use."""
    if workers is not None:
        return min(whole_number(workers, "workers", least=1, option="workers"), MOST_THREADS)
    return core_count()


class TimedSlicer:
    """Cuts `count` items into slices that each take a moment. The time of a finished slice sets the next size."""

    def __init__(self, count: int, workers: int | None, first_size: int = 2) -> None:
        self.count = count
        self.size = first_size
        self.largest = max(count // (FEWEST_SLICES_FOR_EACH_THREAD * thread_count(workers)), first_size)

    def record(self, done: slice, seconds: float) -> None:
        size = done.stop - done.start
        ideal = int(size * SECONDS_FOR_A_SLICE / (seconds + CLOCK_TICK))
        self.size = max(min(ideal, FASTEST_SLICE_GROWTH * size, self.largest), 1)

    def slices(self) -> Iterator[slice]:
        start = 0
        while start < self.count:
            stop = min(start + self.size, self.count)
            yield slice(start, stop)
            start = stop


def in_order(work: Callable[[Part], Done], parts: Iterable[Part], workers: int | None) -> Iterator[Done]:
    """`map` on threads. It takes only a few parts ahead, so memory stays level and Ctrl-C waits for little."""
    threads = thread_count(workers)
    if threads == 1:
        yield from map(work, parts)
        return
    pool = ThreadPoolExecutor(threads)
    running: deque[Future[Done]] = deque()
    try:
        for part in parts:
            running.append(pool.submit(work, part))
            if len(running) > PARTS_AHEAD_FOR_EACH_THREAD * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
