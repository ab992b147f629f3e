"""The calendars, routes.txt and trips.txt: what runs, and on which days."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints, encode, take, texts
from wayfare.model.base.spelling import counted
from wayfare.model.kinds.feed import Calendar
from wayfare.readers.formats.gtfs.cells import (
    column_of,
    first_rows,
    kept_rows,
    look_up,
    read_days,
    read_numbers,
    read_references,
    text_of,
)
from wayfare.readers.formats.gtfs.files import FeedFiles
from wayfare.readers.formats.gtfs.stops import Agencies, filled_from
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.table import Table

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ADDED, _REMOVED = 1, 2
_VEHICLES = {
    0: "tram", 1: "subway", 2: "rail", 3: "bus", 4: "ferry", 5: "cable tram", 6: "aerial lift", 7: "funicular",
    8: "other", 11: "trolleybus", 12: "monorail", 13: "other", 100: "rail", 200: "coach", 300: "rail", 400: "subway",
    405: "monorail", 406: "subway", 700: "bus", 800: "trolleybus", 900: "tram", 1000: "ferry", 1100: "air",
    1200: "ferry", 1300: "aerial lift", 1400: "funicular", 1500: "taxi", 1600: "other",
}  # fmt: skip
"""The vehicle from each route_type up to the next one here. Those from 100 on are the widely used extended types."""


@dataclass(frozen=True)
class Routes:
    ids: pa.Array
    vehicle: Ints  # among `vehicles`
    vehicles: tuple[str, ...]
    details: dict[str, pa.Array]  # that links get as attributes


@dataclass(frozen=True)
class Trips:
    ids: pa.Array
    rows: Ints
    route: Ints
    service: Ints  # -1 if no calendar has it
    details: dict[str, pa.Array]


def _weekly(files: FeedFiles, table: Table | None) -> tuple[pa.Array, Ints, Ints, Ints]:
    """The ids of calendar.txt, with the first day, the last day and the weekdays of each."""
    if table is None:
        nothing = np.empty(0, np.int32)
        return texts([]), nothing, nothing, nothing
    is_first = first_rows(table, "service_id")
    runs = [read_numbers(table, name, most=1).clip(0) << bit for bit, name in enumerate(_WEEKDAYS)]
    first, last = read_days(table, "start_date"), read_days(table, "end_date")
    table.reject(last < first, column_of(table, "end_date"), lambda _: "the service ends before it starts")
    rows = np.flatnonzero(kept_rows(files, table, may_be_none=True) & is_first)
    return take(text_of(table, "service_id"), rows), first[rows], last[rows], np.sum(runs, axis=0)[rows]


def _exceptions(files: FeedFiles, table: Table | None) -> tuple[pa.Array, Ints, Ints]:
    """The service, the day and the type of each row of calendar_dates.txt."""
    if table is None:
        return texts([]), np.empty(0, np.int32), np.empty(0, np.int32)
    days, kinds = read_days(table, "date"), read_numbers(table, "exception_type", needed=True)
    unknown = (kinds != _ADDED) & (kinds != _REMOVED)
    table.reject(unknown, column_of(table, "exception_type"), lambda index: f"expected 1 or 2, found {kinds[index]}")
    rows = np.flatnonzero(kept_rows(files, table, may_be_none=True))
    return take(text_of(table, "service_id"), rows), days[rows], kinds[rows]


def read_calendar(files: FeedFiles, options: TableOptions) -> tuple[Calendar, pa.Array]:
    """The calendar, and the ids of its services."""
    weekly = files.table("calendar.txt", options, ["service_id", *_WEEKDAYS, "start_date", "end_date"])
    dates = files.table("calendar_dates.txt", options, ["service_id", "date", "exception_type"])
    if weekly is None and dates is None:
        raise InputError("this GTFS feed has neither calendar.txt nor calendar_dates.txt", files.name)
    weekly_ids, *of_weekly = _weekly(files, weekly)
    excepted_ids, days, kinds = _exceptions(files, dates)
    services, ids = encode(pa.concat_arrays([weekly_ids, excepted_ids]))
    first, last, weekdays = (np.pad(values, (0, len(ids) - len(values))) for values in of_weekly)
    excepted = services[len(weekly_ids) :]
    return Calendar(first, last, weekdays.astype(np.uint8), excepted, days, kinds == _ADDED), ids


def _vehicle_of(route_type: int) -> str:
    types = list(_VEHICLES)
    return _VEHICLES[types[bisect_right(types, route_type) - 1]]


def read_routes(files: FeedFiles, options: TableOptions, agencies: Agencies) -> Routes:
    table = files.needed_table("routes.txt", options, ["route_id", "route_type"])
    is_first = first_rows(table, "route_id")
    types = read_numbers(table, "route_type", needed=True)
    rows = np.flatnonzero(kept_rows(files, table) & is_first)
    vehicle, vehicles = encode(texts(map(_vehicle_of, types[rows].tolist())))
    ids, long_names = text_of(table, "route_id"), text_of(table, "route_long_name")
    agency = look_up(table, "agency_id", agencies.ids)[0] if len(agencies.ids) > 1 else np.zeros(len(table), np.int32)
    details = {
        "line": filled_from(text_of(table, "route_short_name"), filled_from(long_names, ids)),
        "route_id": ids,
        "agency": take(agencies.names, agency),
    }
    details = {name: take(cells, rows) for name, cells in details.items()}
    return Routes(details["route_id"], vehicle, tuple(vehicles.to_pylist()), details)


def read_trips(files: FeedFiles, options: TableOptions, routes: Routes, service_ids: pa.Array) -> Trips:
    table = files.needed_table("trips.txt", options, ["route_id", "service_id", "trip_id"])
    is_first = first_rows(table, "trip_id")
    route = read_references(table, "route_id", routes.ids, "routes.txt")
    service, _ = look_up(table, "service_id", service_ids)
    rows = np.flatnonzero(kept_rows(files, table) & is_first)
    if len(never := rows[service[rows] < 0]):
        first = table.rows[never[0]]
        table.warn(f"no calendar has the service of {counted(len(never), 'trip')}; the first is in row {first}")
    details = {"headsign": text_of(table, "trip_headsign")}
    details |= {name: text_of(table, name) for name in ("wheelchair_accessible", "bikes_allowed")}
    details = {name: take(cells, rows) for name, cells in details.items()}
    return Trips(take(text_of(table, "trip_id"), rows), table.rows[rows], route[rows], service[rows], details)
