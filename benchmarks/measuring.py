"""Timing and peak memory."""

import gc
import multiprocessing
import re
import resource
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Timed(NamedTuple):
    seconds: float
    answer: object
    megabytes: float  # the peak of the process so far


def megabytes(field="VmHWM", process="self"):
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    status = Path(f"/proc/{process}/status").read_text()
    kilobytes = int(re.search(rf"{field}:\s*(\d+)", status)[1])
    return kilobytes / 1024


def timed(call, *, repeats=3, then=lambda answer: answer):
    """The best of some runs. `then` makes the answer comparable, off the clock."""
    best = float("inf")
    for _ in range(repeats):
        answer = None
        gc.collect()
        started = time.perf_counter()
        answer = call()
        best = min(best, time.perf_counter() - started)
    peak = megabytes()
    return Timed(best, then(answer), peak)


def each(measured, count):
    """For one of so many calls."""
    return measured._replace(seconds=measured.seconds / count)


def in_own_process(function, *arguments):
    """Calls the function in a new process, so that its peak memory is its own."""
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, initializer=warnings.simplefilter, initargs=["ignore"]) as pool:
        return pool.submit(function, *arguments).result()
