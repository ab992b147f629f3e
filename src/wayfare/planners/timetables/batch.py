"""Answers a table of from/to rows on a timetable. Each row may have its own departure and deadline."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError, NoRoute
from wayfare.model.base.arrays import texts, to_arrow
from wayfare.model.questions.names import Name
from wayfare.model.questions.queries import Queries, RowTimes
from wayfare.options import spelled
from wayfare.planners.many.batch import Answers, with_columns
from wayfare.planners.restrictions import RestrictedNetwork
from wayfare.planners.threads import in_order
from wayfare.planners.timetables.asked import Times
from wayfare.planners.timetables.choosing import Request
from wayfare.planners.timetables.plans import Goal, Plan
from wayfare.planners.timetables.searcher import Searcher
from wayfare.planners.timetables.trips import TimedQuestion
from wayfare.results.journey import Journey, iso
from wayfare.results.matrix import NO_ROUTE, OK, UNKNOWN_PLACE

BAD_TIME = "bad time"
"""The status of a row whose time is missing or cannot be read."""


@dataclass(frozen=True)
class _Row:
    journey: Journey | None
    status: str = OK
    reason: str | None = None


class _Answerer:
    def __init__(self, searcher: Searcher, request: Request) -> None:
        self.searcher = searcher
        self.usual = Times.of(request.asked)
        self.goal = Goal(request.asked.fastest or not searcher.has_price)

    def answer(self, row: tuple[Name, Name, RowTimes]) -> _Row:
        origin, destination, own = row
        searcher = self.searcher
        try:
            spots = [searcher.spot(origin, "queries"), searcher.spot(destination, "queries")]
        except InputError as error:
            return _Row(None, UNKNOWN_PLACE, error.cause)
        times = replace(
            self.usual, depart=own.depart or self.usual.depart, arrive_by=own.arrive_by or self.usual.arrive_by
        )
        if own.fault or not (times.depart or times.arrive_by):
            return _Row(None, BAD_TIME, own.fault or f"the row has no time, and {spelled('depart')} gives none")
        if any(map(searcher.is_avoided, spots)):
            return _Row(None, NO_ROUTE, "an end is among the avoided places")
        try:
            instants = times.between(searcher.net, spots[0].zone, spots[1].zone)
        except InputError as error:
            return _Row(None, BAD_TIME, error.cause)
        try:
            return _Row(TimedQuestion(searcher, Plan.in_order(spots, [0, 0]), self.goal, *instants).best())
        except NoRoute as error:
            return _Row(None, NO_ROUTE, str(error))


def _numbers(values: list[float | None], whole: bool) -> pa.Array:
    """The type depends on the measure alone, so that the parts of a long batch agree."""
    blank = np.array([value is None or value == np.inf for value in values], np.bool_)
    filled = [0 if is_blank else value for value, is_blank in zip(values, blank, strict=True)]
    return to_arrow(np.array(filled, np.int64 if whole else np.float64), blank)


def _columns(searcher: Searcher, rows: list[_Row], paths: bool) -> dict[str, pa.Array]:
    net, journeys = searcher.net, [row.journey for row in rows]
    columns = {
        "cost": _numbers(
            [trip.cost if trip else None for trip in journeys], searcher.has_price and net.cost.is_integral
        ),
        "changes": _numbers([trip.changes if trip else None for trip in journeys], whole=True),
        "depart": texts(iso(trip.depart) if trip else None for trip in journeys),
        "arrive": texts(iso(trip.arrive) if trip else None for trip in journeys),
    }
    totals = [trip.totals if trip else {} for trip in journeys]
    for name, amounts in searcher.totalled.items():
        columns[f"total_{name}"] = _numbers([of_trip.get(name) for of_trip in totals], amounts.is_integral)
    columns |= {"status": texts(row.status for row in rows), "reason": texts(row.reason for row in rows)}
    if paths:
        columns["path"] = pa.array([trip and trip.places for trip in journeys], pa.list_(pa.string()))
    return columns


def _named(queries: Queries, end: int) -> list[Name]:
    """The origins or the destinations, with a point for each that has coordinates."""
    names = queries.ends[end].to_pylist()
    if queries.degrees is None:
        return list(names)
    rows = zip(names, *queries.degrees[end].tolist(), strict=True)
    return [name if np.isnan(lat) or np.isnan(lon) else f"@{lat!r},{lon!r}" for name, lat, lon in rows]


def answer_in_time(
    whole: RestrictedNetwork, queries: Queries, request: Request, paths: bool, workers: int | None
) -> Answers:
    """The rows of `queries`, in order, each with the columns of its answer."""
    searcher = request.searcher(whole.net)
    asked = zip(*(_named(queries, end) for end in (0, 1)), queries.times or [RowTimes()] * len(queries), strict=True)
    rows = list(in_order(_Answerer(searcher, request).answer, asked, workers))
    answered = sum(row.journey is not None for row in rows)
    return Answers(with_columns(queries.table, _columns(searcher, rows, paths)), answered)
