"""A layer of features, whatever it came from, and its coordinates as longitude and latitude."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wayfare import extras
from wayfare.errors import InputError
from wayfare.model.base.arrays import Floats, Indices, to_arrow
from wayfare.model.base.spelling import free_name
from wayfare.model.geometry.shapes import Shapes, firsts_of
from wayfare.options import spelled
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.table import Table

WGS84 = "EPSG:4326"
_PLANE = "none"
_LON_LAT_ENDINGS = ("epsg:4326", "epsg::4326", "crs84")
# Shapely's numbers for the kinds of geometry.
_POINT, _LINE, _RING, _FIRST_COLLECTION = 0, 1, 2, 4


@dataclass(frozen=True, eq=False)
class Layer:
    table: Table  # a row for each feature
    lines: Shapes  # one for each part of each line feature
    line_rows: Indices  # the feature of each of `lines`, ascending
    x: Floats  # of each feature that is a point, and NaN for any other
    y: Floats
    crs: object = None  # as the source states it, in any form that pyproj takes
    geographic: bool = False

    def points(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.x))

    def rows(self, rows: Indices) -> Table:
        """A table of these features, without the columns that only other features fill."""
        table = replace(self.table, original=None)
        if len(rows) < len(table):
            table.keep(rows)
            table.columns = [column for column in table.columns if not column.blanks().all()]
        return table

    def with_coordinates(self, table: Table, x: Floats, y: Floats) -> Table:
        """The table with columns for these coordinates, which go before any that its attributes hold."""
        roles = ("lon", "lat") if self.geographic else ("x", "y")
        added = {
            role: Column(role, to_arrow(values, np.isnan(values))) for role, values in zip(roles, (x, y), strict=True)
        }
        kept = [
            replace(column, name=free_name(column.name, [*table.headers, *roles]))
            if column.name.lower() in roles and column not in table.fixed.values()
            else column
            for column in table.columns
        ]
        return replace(table, columns=[*kept, *added.values()], fixed=table.fixed | added, original=None)


def from_geometries(table: Table, geometries: Any, crs: object) -> Layer:
    """From a Shapely geometry, or None, for each row."""
    shapely = extras.require("shapely")
    parts, rows = shapely.get_parts(geometries, return_index=True)
    while (shapely.get_type_id(parts) >= _FIRST_COLLECTION).any():
        parts, within = shapely.get_parts(parts, return_index=True)
        rows = rows[within]
    kinds = np.where(shapely.is_empty(parts), -1, shapely.get_type_id(parts))
    is_line = np.isin(kinds, (_LINE, _RING))
    x, y = shapely.get_coordinates(parts[is_line]).T
    lines = Shapes(firsts_of(shapely.get_num_coordinates(parts[is_line])), x.copy(), y.copy())
    points = np.full((len(table), 2), np.nan)
    is_point = (kinds == _POINT) & (np.bincount(rows, minlength=len(table))[rows] == 1)
    points[rows[is_point]] = shapely.get_coordinates(parts[is_point])
    return Layer(table, lines, rows[is_line], points[:, 0], points[:, 1], crs)


def _projected_back(layer: Layer, crs: object, x: Floats, y: Floats) -> tuple[Floats, Floats] | None:
    """Longitudes and latitudes, or None for a system that is not tied to the Earth."""
    if isinstance(crs, str) and crs.lower().endswith(_LON_LAT_ENDINGS):
        return x, y
    pyproj = extras.require("pyproj")
    try:
        system = pyproj.CRS.from_user_input(crs)
        if system.is_engineering:
            return None
        lon, lat = pyproj.Transformer.from_crs(system, WGS84, always_xy=True).transform(x, y)
    except (pyproj.exceptions.ProjError, ValueError):
        cause = f"{str(crs)[:80]!r} is no known coordinate system; give one such as {spelled('crs', 'EPSG:27700')}"
        raise InputError(cause, layer.table.file, option="crs") from None
    if system.to_epsg() != pyproj.CRS(WGS84).to_epsg():
        layer.table.note(f"coordinates were converted from {system.name} to longitude and latitude")
    return np.asarray(lon), np.asarray(lat)


def _lon_lat(layer: Layer, x: Floats, y: Floats, rows: Indices) -> tuple[Floats, Floats] | None:
    """None where the coordinates are those of a plane."""
    table = layer.table
    options = table.options
    crs = (layer.crs or options.crs) if options.borrowed else (options.crs or layer.crs)
    converted = (x, y) if crs is None else None if crs == _PLANE else _projected_back(layer, crs, x, y)
    if converted is None:
        return None
    lon, lat = converted
    on_the_globe = (np.abs(lon) <= 360) & (np.abs(lat) <= 90)
    if on_the_globe.all():
        return np.where(np.abs(lon) > 180, lon - np.copysign(360, lon), lon), lat
    if crs is None:
        return None
    first = int(on_the_globe.argmin())
    swapped = bool((np.abs(x) <= 90).all() and (np.abs(y) <= 180).all())
    advice = (
        "longitude must come before latitude"
        if swapped
        else f"name their system with {spelled('crs', 'EPSG:CODE')}, or give {spelled('crs', _PLANE)} for a plane"
    )
    cause = f"the coordinates {x[first]:.10g}, {y[first]:.10g} lie nowhere on the globe; {advice}"
    raise table.error(int(rows[first]), None, cause, "crs")


def located(layer: Layer) -> Layer:
    """The layer in longitude and latitude, if it has a system or its coordinates could be those. Else it is a plane."""
    lines, points = layer.lines, layer.points()
    x = np.concatenate([lines.x, layer.x[points]])
    y = np.concatenate([lines.y, layer.y[points]])
    rows = np.concatenate([np.repeat(layer.line_rows, np.diff(lines.first)), points])
    usable = (np.abs(x) < 1e15) & (np.abs(y) < 1e15)
    if not usable.all():
        raise layer.table.error(int(rows[usable.argmin()]), None, "a coordinate is no number, or is far too large")
    converted = _lon_lat(layer, x, y, rows) if len(x) else None
    if converted is None:
        return layer
    lon, lat = converted
    in_lines = len(lines.x)
    point_x, point_y = layer.x.copy(), layer.y.copy()
    point_x[points], point_y[points] = lon[in_lines:], lat[in_lines:]
    lines = Shapes(lines.first, lon[:in_lines], lat[:in_lines])
    return replace(layer, lines=lines, x=point_x, y=point_y, geographic=True)


def doubt_about_system(layer: Layer) -> str | None:
    """What was assumed of a located layer whose system nobody stated."""
    if layer.crs is not None or layer.table.options.crs is not None:
        return None
    if layer.geographic:
        taken = f"longitude and latitude; if they are those of a plane, give {spelled('crs', _PLANE)}"
    else:
        taken = f"those of a plane; to use latitudes and kilometres, give {spelled('crs', 'EPSG:CODE')}"
    return f"no coordinate system is stated, so the coordinates are taken as {taken}"


def as_table(layer: Layer) -> Table:
    """The attributes of the features, and the coordinates of those that are points."""
    if len(layer.points()) == 0:
        return layer.table
    layer = located(layer)
    rows = layer.points() if len(layer.lines) else np.arange(len(layer.table))
    if doubt := doubt_about_system(layer):
        layer.table.note(doubt)
    return layer.with_coordinates(layer.rows(rows), layer.x[rows], layer.y[rows])
