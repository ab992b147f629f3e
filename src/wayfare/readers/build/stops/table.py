"""A stops table: a place or a point, and an optional sequence."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wayfare.errors import InputError, UnknownPlace
from wayfare.model.base.arrays import Mask, matches, take, whole
from wayfare.model.base.spelling import squeezed
from wayfare.model.geometry.geography import lies_at
from wayfare.model.geometry.points import Point
from wayfare.model.places import Places
from wayfare.readers.build.stops.points import name_column, point_names
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names, tidy
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import FROM, TO
from wayfare.readers.tables.points import Axes, find_axes, read_degrees, written_axes
from wayfare.readers.tables.roles import STOPS, find_role, need_role, usual
from wayfare.readers.tables.table import Table


def _place_column(table: Table, places: Places) -> Column:
    """A lone column, whatever its header; else the one with a usual name."""
    filled = [column for column in table.columns if not column.blanks().all()]
    if len(filled) == 1:
        return filled[0]
    ends = [column for column in filled if squeezed(column.name) in FROM[:3] + TO[:3]]
    if "place" not in table.options.columns:
        named = [column for column in filled if STOPS.recognises([column.name])] + ends
        if len(named) > 1 or ends:
            return max(named, key=lambda column: int((places.find_all(read_names(column)[1]) >= 0).sum()))
    return need_role(table, "place", 1)


def _forget_foreign_place_column(table: Table) -> None:
    """A place column that the user gave by number, or that is not in this table, is that of the places table."""
    columns = table.options.columns
    if "place" in columns and (str(columns["place"]).isdecimal() or not table.find(columns["place"])):
        table.options = replace(table.options, columns={role: columns[role] for role in columns if role != "place"})


def _known_rows(table: Table, column: Column, unknown: Mask, places: Places) -> Mask | None:
    """As `Table.good_rows`, where a row with an unknown place is bad, and its error is an `UnknownPlace`."""
    only_first_unknown = len(table) > 1 and unknown[0] and not unknown[1:].any()
    if only_first_unknown and not table.has_header and not places.unknown(column.cell(0)).suggestions:
        raise table.error(0, column, f"no place is named {column.cell(0)!r}; if that is the header, rename it 'place'")
    table.reject(unknown, column, lambda index: places.unknown(column.cell(index)).cause)
    try:
        return table.good_rows()
    except InputError as error:
        if not unknown.any():
            raise
        first = places.unknown(column.cell(int(unknown.argmax())))
        located = UnknownPlace(error.cause, first.name, first.suggestions, option=error.option)
        located.file = error.file
        located.row = error.row
        located.column = error.column
        raise located from None


class StopRow(NamedTuple):
    position: int  # in the table
    stop: str | Point
    sequence: str  # blank for a loose stop


def _stop_column(table: Table, places: Places) -> tuple[Column | None, Axes | None]:
    """The column that names the stops, and their coordinates. A network that has none goes by the names."""
    axes = find_axes(table)
    if axes is None or (not places.geographic and usual("place", table.headers)):
        return _place_column(table, places), None
    for column in table.columns:
        if STOPS.recognises([column.name]) and _are_places(column, axes, table, places):
            return column, axes
    return name_column(table, axes), axes


def _are_places(column: Column, axes: Axes, table: Table, places: Places) -> bool:
    """Whether every row names a place, at that place's own position."""
    found = places.find_all(tidy(whole(column.text())))
    return bool((found >= 0).all() and lies_at(places, found, *read_degrees(table, [axes])).all())


def read_stop_rows(table: Table, places: Places) -> tuple[list[StopRow], list[str]]:
    """The rows but for the bad ones, and the headers that say where they are.

    A row with coordinates is a point, unless it names a place that lies there.
    """
    layout.require_rows(table)
    _forget_foreign_place_column(table)
    column, axes = _stop_column(table, places)
    layout.drop_footer(table, [column or table.columns[0]])
    column, axes = _stop_column(table, places)
    lat, lon = read_degrees(table, [written_axes(column), axes])
    names = point_names(table, column, lat, lon)
    found = places.find_all(names)
    is_point = ~np.isnan(lat) & ~lies_at(places, found, lat, lon)
    is_blank = matches(names, "^$")
    used = [part.name for part in (column, *(axes or ())) if part]
    column = column or table.columns[0]
    reject_blank_names(table, column, np.where(is_blank, np.int32(-1), np.int32(0)))
    good = _known_rows(table, column, (found < 0) & ~is_point & ~is_blank, places)
    sequence = find_role(table, "sequence") if table.has_header else None if axes else table.find(2)
    groups = [""] * len(table)
    if sequence and sequence is not column:
        groups = [name.casefold() for name in tidy(whole(sequence.text())).to_pylist()]
    stops = take(places.names, found).to_pylist()
    for position in np.flatnonzero(is_point).tolist():
        stops[position] = Point(lat[position], lon[position], names[position].as_py())
    kept = range(len(table)) if good is None else np.flatnonzero(good).tolist()
    return [StopRow(position, stops[position], groups[position]) for position in kept], used


def read_place_list(source: object, places: Places, options: TableOptions) -> list[str | Point]:
    return [row.stop for row in read_stop_rows(read_table(source, STOPS, options), places)[0]]


def is_table_of_stops(stops: object) -> bool:
    """A text is a name here, never a path."""
    if isinstance(stops, list | tuple):
        return bool(stops) and all(isinstance(row, Mapping) for row in stops)
    return isinstance(stops, os.PathLike) or (hasattr(stops, "columns") and hasattr(stops, "shape"))
