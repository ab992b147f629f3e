"""Puts the vehicles and the calendar of a feed into the form that its search takes.

For a search that runs back in time, every vehicle makes its calls in reverse, at negated times.
"""

from functools import lru_cache

import numpy as np

from wayfare.kernels.timetables.lines import Days, Lines
from wayfare.model.base.groups import firsts
from wayfare.model.kinds.feed import Feed
from wayfare.model.times.clock import DAY, HOUR
from wayfare.model.times.zones import instant_at, zone_named
from wayfare.planners.timetables.feeds.transfers import Nodes

DAYS_IN_VIEW = 64
SHORTEST_DAY = DAY - 2 * HOUR
"""No clock goes forward by more than two hours."""
_VIEWS_KEPT = 16
_NOON = 12 * HOUR


def _records(**columns: np.typing.NDArray[np.integer]) -> np.typing.NDArray[np.void]:
    """The structs of lines.pxd, whose fields must come in its order."""
    records = np.empty(len(next(iter(columns.values()))), [(name, np.int32) for name in columns])
    for name, values in columns.items():
        records[name] = values
    return records


class FeedLines:
    def __init__(self, feed: Feed, nodes: Nodes, backward: bool) -> None:
        self.feed = feed
        self.backward = backward
        self.zones = [zone_named(name) for name in feed.zones]
        runs, patterns = feed.runs, feed.patterns
        length = np.diff(patterns.first_call)[runs.pattern]
        self.days_on_the_way = int((runs.last_start + runs.depart[runs.times + length - 1]).max(initial=0)) // DAY + 1
        if backward:
            calls = _records(boards=nodes.alights[::-1], alights=nodes.boards[::-1])
            times = _records(arrive=-runs.depart[::-1], depart=-runs.arrive[::-1])
            first_call, zones = len(calls) - patterns.first_call[::-1], patterns.zone[::-1].copy()
            pattern, first_time = len(patterns) - 1 - runs.pattern, len(times) - runs.times - length
            start, last = -runs.last_start, -runs.start.astype(np.int64)
        else:
            calls = _records(boards=nodes.boards, alights=nodes.alights)
            times = _records(arrive=runs.arrive, depart=runs.depart)
            first_call, zones, pattern, first_time = patterns.first_call, patterns.zone, runs.pattern, runs.times
            start, last = runs.start.astype(np.int64), runs.last_start
        leaves, ends = start + times["depart"][first_time], start + times["arrive"][first_time + length - 1]
        numbers = np.arange(len(runs))
        records = _records(
            start=start, last=last, headway=runs.headway, times=first_time, service=runs.service, number=numbers
        )
        first_run = firsts(np.bincount(pattern, minlength=len(patterns)))
        in_order = records[np.lexsort((ends, leaves, pattern))]
        self.lines = Lines(nodes.count, first_call, calls, times, first_run, in_order, zones, SHORTEST_DAY)
        self._view_from = lru_cache(_VIEWS_KEPT)(self._view)

    def _view(self, today: int) -> Days:
        first = today + 1 - (DAYS_IN_VIEW - 1) if self.backward else today - self.days_on_the_way - 1
        running = self.feed.calendar.running(first, DAYS_IN_VIEW)
        days = range(first, first + DAYS_IN_VIEW)
        starts = np.array([[instant_at(zone, day * DAY + _NOON) - _NOON for day in days] for zone in self.zones])
        starts -= today * DAY
        if self.backward:
            running, starts = running[:, ::-1], -starts[:, ::-1]
        bits = np.packbits(running, axis=1, bitorder="little").view("<u8").astype(np.uint64).ravel()
        return Days(self.lines, starts.ravel().tolist(), bits)

    def view(self, start: int) -> tuple[Days, int]:
        """The days that a search from this instant can use, and the instant from which it counts its times."""
        today = (-start if self.backward else start) // DAY
        return self._view_from(today), -today * DAY if self.backward else today * DAY
