"""agency.txt and stops.txt: the clock of a feed, and its places."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.attributes import Attributes
from wayfare.model.base.arrays import Ints, Mask, encode, take, text, texts, to_arrow, to_numpy
from wayfare.model.base.spelling import counted
from wayfare.model.places import Places
from wayfare.model.times.zones import unknown_zone, zone_named
from wayfare.readers.formats.gtfs.cells import column_of, first_rows, kept_rows, look_up, read_numbers, text_of
from wayfare.readers.formats.gtfs.files import FeedFiles
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.numbers import read_floats
from wayfare.readers.tables.table import Table

STATION, BOARDING_AREA = 1, 4
"""Values of location_type. Those above a station are parts of one, where no vehicle calls."""


@dataclass(frozen=True)
class Agencies:
    zone: str
    ids: pa.Array
    names: pa.Array


@dataclass(frozen=True)
class Stops:
    places: Places
    station: Ints  # by place: its station, or else itself
    ids: pa.Array  # of all locations
    place_of_id: Ints  # a boarding area counts as its platform; -1 for an entrance or a node, and in the last slot


def _is_filled(cells: pa.Array) -> Mask:
    return np.asarray(to_numpy(pc.binary_length(cells)) > 0)


def filled_from(cells: pa.Array, others: pa.Array | pa.Scalar) -> pa.Array:
    """Each cell, or the other where it is blank."""
    return pc.if_else(to_arrow(_is_filled(cells)), cells, others)


def _read_zones(table: Table, header: str, needed: bool) -> pa.Array:
    names = text_of(table, header)
    codes, distinct = encode(names)
    unknown = np.array([(needed or bool(name)) and zone_named(name) is None for name in distinct.to_pylist()], np.bool_)
    table.reject(unknown[codes], column_of(table, header), lambda index: unknown_zone(names[index].as_py()))
    return names


def read_agencies(files: FeedFiles, options: TableOptions) -> Agencies:
    table = files.needed_table("agency.txt", options, ["agency_timezone"])
    zones = _read_zones(table, "agency_timezone", needed=True)
    first, *others = zones.filter(to_arrow(kept_rows(files, table))).to_pylist()
    if set(others) - {first}:
        table.warn(f"the agencies have several time zones, and GTFS allows one: all times are taken to be in {first}")
    return Agencies(first, text_of(table, "agency_id"), text_of(table, "agency_name"))


def _degrees(table: Table, header: str, most: int) -> np.typing.NDArray[np.float64]:
    column = column_of(table, header)
    degrees = read_floats(table, column)
    table.reject(np.abs(degrees) > most, column, lambda index: f"{column.cell(index)} is not from -{most} to {most}")
    return degrees


def read_stops(files: FeedFiles, options: TableOptions, agency_zone: str) -> Stops:
    table = files.needed_table("stops.txt", options, ["stop_id"])
    table.decimal = "."
    is_first = first_rows(table, "stop_id")
    kinds = read_numbers(table, "location_type", most=BOARDING_AREA)
    lat, lon = _degrees(table, "stop_lat", 90), _degrees(table, "stop_lon", 180)
    zones = filled_from(_read_zones(table, "stop_timezone", needed=False), text(agency_zone))
    rows = np.flatnonzero(kept_rows(files, table) & is_first)
    ids = take(text_of(table, "stop_id"), rows)
    parent, has_no_parent = (part[rows] for part in look_up(table, "parent_station", ids))
    if (orphans := (parent < 0) & ~has_no_parent).any():
        first = table.rows[rows[orphans.argmax()]]
        table.warn(
            f"{counted(int(orphans.sum()), 'row')} name a parent_station that is not there; the first is {first}"
        )

    kinds = kinds[rows]
    is_place = kinds <= STATION
    place_of_id = np.append(np.where(is_place, np.cumsum(is_place) - 1, -1), -1).astype(np.int32)
    parent_place = place_of_id[parent]
    place_of_id[:-1] = np.where(kinds == BOARDING_AREA, parent_place, place_of_id[:-1])
    rows, parent_place = rows[is_place], parent_place[is_place]
    station = np.where(parent_place >= 0, parent_place, np.arange(len(rows))).astype(np.int32)
    # A station has no station of its own, and 0, 0 is how exports write an unknown position.
    station = np.where(station[station] == station, station, np.arange(len(rows), dtype=np.int32))
    unknown = (np.isnan(lat) | np.isnan(lon) | ((lat == 0) & (lon == 0)))[rows]
    x, y = (np.where(unknown, np.nan, degrees[rows]) for degrees in (lon, lat))
    names = take(ids, np.flatnonzero(is_place))
    labels = filled_from(take(text_of(table, "stop_name"), rows), names)
    attributes = {
        "timezone": take(zones, rows[station]),  # a platform takes that of its station
        "kind": take(texts(["stop", "station"]), (kinds[is_place] == STATION).astype(np.int32)),
        "platform": take(text_of(table, "platform_code"), rows),
    }
    x, y = (np.where(unknown, degrees[station], degrees) for degrees in (x, y))
    places = Places(names, labels, x, y, True, Attributes(attributes), table.file, table.rows[rows], "stop")
    return Stops(places, station, ids, place_of_id)
