"""stop_times.txt and frequencies.txt: where each trip calls, and when."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Indices, Ints, Mask, encode
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.feed import LATEST_TIME
from wayfare.readers.formats.gtfs.cells import (
    BLANK,
    column_of,
    kept_rows,
    read_numbers,
    read_references,
    read_times,
    text_of,
)
from wayfare.readers.formats.gtfs.files import FeedFiles
from wayfare.readers.formats.gtfs.stops import Stops
from wayfare.readers.formats.gtfs.trips import Trips
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.table import Table

_NOT_AVAILABLE = 1  # of pickup_type and drop_off_type; 2 and 3 need an arrangement, and are available
_ON_DEMAND_COLUMNS = ("location_id", "location_group_id", "start_pickup_drop_off_window")


@dataclass(frozen=True)
class Calls:
    """In order of trip and stop_sequence. Trip `trips[t]` has the calls first[t]:first[t + 1], at least two."""

    trips: Ints
    first: Ints
    place: Ints
    may_board: Mask
    may_alight: Mask
    arrive: Ints
    depart: Ints
    headsign: Ints  # among `headsigns`
    headsigns: pa.Array
    rows: Ints
    file: str


@dataclass(frozen=True)
class Frequencies:
    trip: Ints
    start: Ints
    headway: Ints
    count: Ints


def _on_demand(table: Table) -> Mask:
    """The rows that give an area or a span of time, in place of a call."""
    marked = [~column_of(table, name).blanks() for name in _ON_DEMAND_COLUMNS if name in table.headers]
    on_demand: Mask = np.logical_or.reduce([np.zeros(len(table), np.bool_), *marked])
    if on_demand.any():
        table.warn(f"left out {counted(int(on_demand.sum()), 'row')} of on-demand service, which has no fixed times")
    return on_demand


def _starts(trips: Ints) -> Mask:
    return np.append(True, trips[1:] != trips[:-1])[: len(trips)]


def _faulty_trips(table: Table, order: Indices, trip: Ints, sequence: Ints, arrive: Ints, depart: Ints) -> Ints:
    """Marks the rows whose order or times make no sense, and returns their trips. `order` sorts the other rows."""
    faulty = np.zeros(len(table), np.bool_)

    def reject(rows: Indices, header: str, cause: str) -> None:
        bad = np.zeros(len(table), np.bool_)
        bad[rows] = faulty[rows] = True
        column = column_of(table, header)
        table.reject(bad, column, lambda index: cause.format(column.cell(index)))

    is_first = _starts(trip[order])
    repeats = ~is_first[1:] & (np.diff(sequence[order]) == 0)
    reject(order[1:][repeats], "stop_sequence", "the trip has the stop_sequence {} twice")
    is_end = is_first | np.roll(is_first, -1)
    is_alone = is_first & np.roll(is_first, -1)
    untimed = arrive[order] == BLANK
    reject(order[is_end & ~is_alone & untimed], "arrival_time", "the first and the last call of a trip need a time")
    timed = order[~untimed]
    reject(timed[depart[timed] < arrive[timed]], "departure_time", "time runs backwards: {} is before the arrival")
    backwards = ~_starts(trip[timed])[1:] & (arrive[timed[1:]] < depart[timed[:-1]])
    advice = "a time after midnight is written as 24:00:00 or more"
    reject(timed[1:][backwards], "arrival_time", f"time runs backwards: {{}} is before the last departure; {advice}")
    return trip[faulty]


def _fill_blanks(arrive: Ints, depart: Ints) -> None:
    """Spreads the blank times evenly by stop count, rounded down. Each trip has a time at both its ends."""
    blanks, timed = np.flatnonzero(arrive == BLANK), np.flatnonzero(arrive != BLANK)
    following = np.searchsorted(timed, blanks)
    before, after = timed[following - 1], timed[following]
    span = arrive[after].astype(np.int64) - depart[before]
    arrive[blanks] = depart[blanks] = depart[before] + span * (blanks - before) // (after - before)


def _sorted(rows: Indices, trip: Ints, sequence: Ints) -> Indices:
    return rows[np.argsort(trip[rows].astype(np.int64) << 32 | sequence[rows], kind="stable")]


def read_calls(files: FeedFiles, options: TableOptions, stops: Stops, trips: Trips) -> Calls:
    table = files.needed_table("stop_times.txt", options, ["trip_id", "stop_sequence"])
    is_call = ~_on_demand(table)
    trip = read_references(table, "trip_id", trips.ids, "trips.txt")
    location = read_references(table, "stop_id", stops.ids, "stops.txt", needed=is_call)
    place = stops.place_of_id[location]
    table.reject((location >= 0) & (place < 0), column_of(table, "stop_id"), lambda _: "no vehicle can call at this")
    sequence = read_numbers(table, "stop_sequence", needed=True)
    arrive, depart = read_times(table, "arrival_time"), read_times(table, "departure_time")
    arrive, depart = np.where(arrive == BLANK, depart, arrive), np.where(depart == BLANK, arrive, depart)
    may_board, may_alight = (
        read_numbers(table, name, 3) != _NOT_AVAILABLE for name in ("pickup_type", "drop_off_type")
    )

    order = _sorted(np.flatnonzero(is_call if table.bad is None else is_call & ~table.bad), trip, sequence)
    is_used = (trips.service >= 0) & (np.bincount(trip[order], minlength=len(trips.ids)) > 1)
    faulty = _faulty_trips(table, order, trip, sequence, arrive, depart)
    kept_rows(files, table)
    if len(faulty):
        table.warn(f"left out the whole of {counted(len(np.unique(faulty)), 'trip')} whose times make no sense")
    is_used[faulty] = False
    order = order[is_used[trip[order]]]
    if len(order) == 0:
        raise InputError("no trip has two calls with times and a day to run on", table.file)

    arrive, depart = arrive[order], depart[order]
    _fill_blanks(arrive, depart)
    first = np.flatnonzero(_starts(trip[order]))
    headsign, headsigns = encode(text_of(table, "stop_headsign"))
    return Calls(
        trips=trip[order[first]],
        first=np.append(first, len(order)).astype(np.int32),
        place=place[order],
        may_board=may_board[order],
        may_alight=may_alight[order],
        arrive=arrive,
        depart=depart,
        headsign=headsign[order],
        headsigns=headsigns,
        rows=table.rows[order],
        file=table.file,
    )


def read_frequencies(files: FeedFiles, options: TableOptions, trips: Trips) -> tuple[Frequencies, Ints]:
    """The frequencies, and all the trips that the table names. The times of those only give the gaps between calls."""
    table = files.table("frequencies.txt", options, ["trip_id", "start_time", "end_time", "headway_secs"])
    if table is None:
        nothing = np.empty(0, np.int32)
        return Frequencies(nothing, nothing, nothing, nothing), nothing
    trip = read_references(table, "trip_id", trips.ids, "trips.txt")
    start, end = read_times(table, "start_time", needed=True), read_times(table, "end_time", needed=True)
    headway = read_numbers(table, "headway_secs", most=LATEST_TIME, needed=True)
    table.reject(headway == 0, column_of(table, "headway_secs"), lambda _: "expected 1 second or more, found 0")
    table.reject(end < start, column_of(table, "end_time"), lambda _: "time runs backwards: it is before start_time")
    rows = np.flatnonzero(kept_rows(files, table, may_be_none=True) & (end > start))
    if (read_numbers(table, "exact_times")[rows] != 1).any():
        table.note("vehicles are taken to leave exactly on each headway, from start_time to before end_time")
    count = (end[rows] - start[rows] - 1) // headway[rows] + 1
    return Frequencies(trip[rows], start[rows], headway[rows], count), trip[trip >= 0]
