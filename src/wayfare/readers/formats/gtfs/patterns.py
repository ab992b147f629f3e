"""Finds the trips that share their calls or their times, so that each pattern and each set of times is kept once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa

from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Indices, Ints, encode, take, texts
from wayfare.model.base.groups import firsts, spans
from wayfare.model.kinds.feed import NO_LINK, Patterns, Runs, Transfers
from wayfare.model.links import ONE_WAY, Links
from wayfare.model.measures.amounts import Amounts
from wayfare.model.travel import in_minutes
from wayfare.readers.formats.gtfs.calls import Calls, Frequencies
from wayfare.readers.formats.gtfs.stops import filled_from
from wayfare.readers.formats.gtfs.trips import Routes, Trips


def _alike(first: Ints, *of_calls: Indices) -> tuple[Ints, Indices]:
    """A number for each trip, the same where these values of its calls are; and the first trip with each number."""
    table = np.stack(of_calls, axis=1).astype(np.int32, copy=False)
    cells, width = table.data.cast("B"), table.strides[0]
    numbers: dict[bytes, int] = {}
    keys = (cells[start * width : end * width].tobytes() for start, end in pairwise(first.tolist()))
    alike = np.fromiter((numbers.setdefault(key, len(numbers)) for key in keys), np.int32, len(first) - 1)
    return alike, np.unique(alike, return_index=True)[1]


@dataclass(frozen=True)
class Grouped:
    patterns: Patterns
    runs: Runs
    links: Links
    minutes: Amounts  # the least that each link takes


class _Grouper:
    """Its trips are those that have calls, in the order of `calls`."""

    def __init__(self, routes: Routes, trips: Trips, calls: Calls, transfers: Transfers) -> None:
        self.routes, self.trips, self.calls = routes, trips, calls
        self.lengths = np.diff(calls.first)
        is_named = np.isin(calls.trips, np.concatenate([transfers.from_trip, transfers.to_trip]))
        self.named = np.where(is_named, calls.trips, -1).astype(np.int32)
        self.route = trips.route[calls.trips]
        details = [encode(cells)[0][calls.trips] for cells in trips.details.values()]
        kind = np.unique(np.stack([self.route, self.named, *details], axis=1), axis=0, return_inverse=True)[1]
        use = calls.headsign * 4 + calls.may_board * 2 + calls.may_alight
        self.pattern, self.examples = _alike(calls.first, calls.place, use, np.repeat(kind, self.lengths))
        self.example_calls = spans(calls.first[self.examples], self.lengths[self.examples])
        self.first_call = firsts(self.lengths[self.examples])
        self.goes_on = np.ones(len(self.example_calls), np.bool_)
        self.goes_on[self.first_call[1:] - 1] = False

    def patterns(self) -> Patterns:
        calls, chosen = self.calls, self.example_calls
        return Patterns(
            first_call=self.first_call,
            route=self.route[self.examples],
            trip=self.named[self.examples],
            zone=np.zeros(len(self.examples), np.int32),
            place=calls.place[chosen],
            may_board=calls.may_board[chosen],
            may_alight=calls.may_alight[chosen],
            link=np.where(self.goes_on, np.cumsum(self.goes_on) - 1, NO_LINK).astype(np.int32),
        )

    def runs(self, frequencies: Frequencies, templates: Ints) -> Runs:
        calls = self.calls
        start = calls.depart[calls.first[:-1]]
        arrive, depart = (times - np.repeat(start, self.lengths) for times in (calls.arrive, calls.depart))
        arrive[calls.first[:-1]] = 0  # nobody gets off at the first call
        timing, examples = _alike(calls.first, arrive, depart)
        chosen = spans(calls.first[examples], self.lengths[examples])

        position = np.full(len(self.trips.ids), -1)
        position[calls.trips] = np.arange(len(calls.trips))
        repeated = np.flatnonzero(position[frequencies.trip] >= 0)
        single = np.flatnonzero(~np.isin(calls.trips, templates))
        of_run = np.concatenate([single, position[frequencies.trip[repeated]]])
        ones = np.ones(len(single), np.int32)
        return Runs(
            pattern=self.pattern[of_run],
            trip=calls.trips[of_run],
            service=self.trips.service[calls.trips[of_run]],
            start=np.concatenate([start[single], frequencies.start[repeated]]),
            headway=np.concatenate([ones, frequencies.headway[repeated]]),
            count=np.concatenate([ones, frequencies.count[repeated]]),
            times=firsts(self.lengths[examples])[timing[of_run]],
            arrive=arrive[chosen],
            depart=depart[chosen],
        )

    def links(self) -> Links:
        calls, leaving = self.calls, self.example_calls[self.goes_on]
        trip = np.repeat(calls.trips[self.examples], self.lengths[self.examples] - 1)
        route = self.trips.route[trip]
        details: dict[str, pa.Array] = {name: take(cells, route) for name, cells in self.routes.details.items()}
        details |= {name: take(cells, trip) for name, cells in self.trips.details.items()}
        details["headsign"] = filled_from(take(calls.headsigns, calls.headsign[leaving]), details["headsign"])
        mode, used = encode(take(texts(self.routes.vehicles), self.routes.vehicle[route]))
        return Links(
            tail=calls.place[leaving],
            head=calls.place[leaving + 1],
            direction=np.full(len(leaving), ONE_WAY, np.uint8),
            rows=calls.rows[leaving],
            mode=mode,
            modes=tuple(used.to_pylist()),
            attributes=Attributes(details),
            file=calls.file,
        )

    def minutes(self) -> Amounts:
        calls = self.calls
        least = np.full(len(self.example_calls), np.iinfo(np.int32).max, np.int32)
        of_pattern = spans(self.first_call[self.pattern], self.lengths)
        np.minimum.at(least, of_pattern[:-1], calls.arrive[1:] - calls.depart[:-1])
        return in_minutes(least[self.goes_on].astype(np.int64))


def group_trips(
    routes: Routes, trips: Trips, calls: Calls, transfers: Transfers, frequencies: tuple[Frequencies, Ints]
) -> Grouped:
    grouper = _Grouper(routes, trips, calls, transfers)
    return Grouped(grouper.patterns(), grouper.runs(*frequencies), grouper.links(), grouper.minutes())
