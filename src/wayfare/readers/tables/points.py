"""Finds and reads the latitudes and longitudes of a table whose rows are points, or pairs of points."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.model.base.arrays import Floats, Mask, matches, text, texts, to_arrow, whole
from wayfare.model.base.spelling import loose, words
from wayfare.model.geometry.points import DEGREES, coordinate_fault, off_the_globe, spell_point
from wayfare.options import spelled
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.end_headers import FROM, TO
from wayfare.readers.tables.numbers import read_floats
from wayfare.readers.tables.table import Table

_AXIS_WORDS = {
    "lat": {*map(loose, "lat latitude latitud latitudine breitengrad breedtegraad широта 纬度 緯度 위도".split())},
    "lon": {
        *map(loose, "lon lng long longitude longitud longitudine längengrad lengtegraad долгота 经度 経度 경도".split())
    },
}
_SIDE_WORDS = ({*FROM, "o", "1", "a"}, {*TO, "d", "2", "b"} - {"a"})
_LATIN_AXIS = re.compile(r"(.*?)(latitude|longitude|lat|long|lon|lng)(\d?)")
_BOTH_IN_A_CELL = rf"^\s*[@(\[]?(?P<lat>{DEGREES})[,;](?P<lon>{DEGREES})[)\]]?\s*$"
_WRITTEN_POINT = rf"^@(?P<lat>{DEGREES}),(?P<lon>{DEGREES})$"
_FINE_DEGREES = re.compile(r"\s*-?\d{1,3}\.\d{3,}\s*")
_WORDS_FOR_BOTH = {"coordinates", "coordinate", "coords", "latlon", "latlng", "latlong", "gps", "koordinaten"}


class Axes(NamedTuple):
    lat: Column
    lon: Column


def _header_words(header: str) -> list[str]:
    """With `fromlat` and `lat1` as two words each."""
    found: list[str] = []
    for word in words(header):
        joined = _LATIN_AXIS.fullmatch(word)
        is_joined = joined and (not joined[1] or joined[1] in _SIDE_WORDS[0] | _SIDE_WORDS[1])
        found += filter(None, joined.groups()) if joined and is_joined else [word]
    return found


def _on_axis(table: Table, axis: str) -> list[Column]:
    """The columns whose header names this axis and not the other. `long` counts only before a number or at the end."""
    other = _AXIS_WORDS["lon" if axis == "lat" else "lat"]
    found = []
    for column in table.columns:
        header = _header_words(column.name)
        named = {word for word in header if word != "long" or header[-1] == word or header[-1].isdigit()}
        if named & _AXIS_WORDS[axis] and not named & other:
            found.append(column)
    return found


def _split(column: Column, pattern: str) -> Axes:
    """Cells that hold both. One that does not match is blank in each."""
    parts = whole(pc.extract_regex(column.text(), pattern))
    lat, lon = (pc.utf8_trim_whitespace(part).fill_null(text("")) for part in parts.flatten())
    has_points = np.ones(len(lat), np.bool_)  # a decimal point, in any locale
    return Axes(Column(column.name, lat, has_points), Column(column.name, lon, has_points))


def _combined(table: Table) -> Axes | None:
    """One column such as `41.14, -8.61`, as web maps copy it."""
    for column in table.columns:
        header = set(_header_words(column.name))
        if header & _WORDS_FOR_BOTH or all(header & names for names in _AXIS_WORDS.values()):
            cells = sample(column)
            if cells and all(re.match(_BOTH_IN_A_CELL, cell) for cell in cells):
                lat, lon = _split(column, _BOTH_IN_A_CELL)
                first = next((word for word in _header_words(column.name) if word in _AXIS_WORDS["lon"] | {"lat"}), "")
                return Axes(lon, lat) if first in _AXIS_WORDS["lon"] else Axes(lat, lon)
    return None


def _by_values(table: Table) -> Axes | None:
    """Without a header: two columns of degrees with several decimals, after one of names at most."""
    are_degrees = [all(map(_FINE_DEGREES.fullmatch, sample(column) or [""])) for column in table.columns[:4]]
    for first in (0, 1):
        if [at for at, is_so in enumerate(are_degrees) if is_so] == [first, first + 1]:
            table.warn(
                f"there is no header, and column {first + 1} is taken as the latitude and column {first + 2} as the "
                f"longitude; {spelled('columns', {'lat': first + 1, 'lon': first + 2})} confirms that",
                "columns",
            )
            return Axes(*table.columns[first : first + 2])
    return None


def find_axes(table: Table) -> Axes | None:
    """The one latitude and the one longitude of each row. What the user named may be the columns of another table."""
    named = [table.fixed.get(axis) or table.find(table.options.columns.get(axis, "")) for axis in Axes._fields]
    if named[0] and named[1]:
        return Axes(named[0], named[1])
    if not table.has_header:
        return _by_values(table)
    lats, lons = (_on_axis(table, axis) for axis in Axes._fields)
    return Axes(lats[0], lons[0]) if len(lats) == len(lons) == 1 else _combined(table)


def find_end_axes(table: Table) -> list[Axes | None]:
    """Those of each row's start, and those of its end, such as `from_lat` and `from_lon`."""
    found: list[Axes | None] = []
    for marks in _SIDE_WORDS:
        lats, lons = (
            [column for column in _on_axis(table, axis) if marks.intersection(_header_words(column.name))]
            for axis in Axes._fields
        )
        found.append(Axes(lats[0], lons[0]) if len(lats) == len(lons) == 1 else None)
    return found


def written_axes(column: Column | None) -> Axes | None:
    """Of the cells that are written `@LAT,LON`, if any is."""
    if column is None or not pa.types.is_string(column.cells.type):
        return None
    if not pc.any(pc.starts_with(column.cells, "@")).as_py():
        return None
    return _split(column, _WRITTEN_POINT) if matches(column.text(), _WRITTEN_POINT).any() else None


def _cause(lat: Floats, lon: Floats) -> Callable[[int], str]:
    def cause(index: int) -> str:
        if np.isnan(lat[index] + lon[index]):
            return "a point needs both a latitude and a longitude"
        return coordinate_fault(lat[index], lon[index]) or ""

    return cause


def read_degrees(table: Table, choices: Sequence[Axes | None]) -> tuple[Floats, Floats]:
    """From the first of the choices that a row fills; NaN where it fills none. What is no point makes its row bad."""
    all_lat, all_lon = np.full((2, len(table)), np.nan)
    for axes in filter(None, reversed(choices)):
        lat, lon = (read_floats(table, column) for column in axes)
        unfit = off_the_globe(lat, lon) | (np.isnan(lat) != np.isnan(lon))
        table.reject(unfit, axes.lat, _cause(lat, lon))
        given = ~unfit & ~np.isnan(lat)
        all_lat[given], all_lon[given] = lat[given], lon[given]
    return all_lat, all_lon


def with_point_names(names: pa.Array, lat: Floats, lon: Floats) -> pa.Array:
    """A point without a name is called `@LAT,LON`."""
    unnamed: Mask = matches(names, "^$") & ~np.isnan(lat)
    if not unnamed.any():
        return names
    spelled_out = texts(map(spell_point, lat[unnamed].tolist(), lon[unnamed].tolist()))
    return pc.replace_with_mask(names, to_arrow(unnamed), spelled_out)
