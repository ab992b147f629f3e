"""Tables that hold geometries: a GeoDataFrame, or a column of WKT or WKB."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare import extras
from wayfare.readers.formats import frames
from wayfare.readers.formats.format import instance_of
from wayfare.readers.formats.gis.layer import Layer, from_geometries
from wayfare.readers.options import TableOptions
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.roles import Kind
from wayfare.readers.tables.table import Table

_EXAMINED_ROWS = 20
_SRID = r"(?i)^\s*SRID=(\d+);"
WKT_LINE = re.compile(r"(?i)\s*(SRID=\d+;)?\s*(MULTI)?LINESTRING\s*[ZM]*\s*\(|01(02|05)0000[028aA]0[\dA-F]{64}")
WKT_POINT = re.compile(r"(?i)\s*(SRID=\d+;)?\s*POINT\s*[ZM]*\s*\(|01010000[028aA]0[\dA-F]{32}")
_BINARY = (pa.binary(), pa.large_binary())


def is_geodataframe(source: Any) -> bool:
    return instance_of(source, "geopandas", "GeoDataFrame") and hasattr(source, "geometry")


def from_geodataframe(frame: Any, kind: Kind, options: TableOptions) -> Layer:
    table = frames.from_memory(frame.drop(columns=frame.geometry.name), kind, options)
    return from_geometries(table, np.array(frame.geometry.array), frame.crs)


def _written(table: Table, column: Column, rows: slice) -> list[str]:
    """The cells as text. Those that were bytes, as in GeoParquet, are in hexadecimal as PostGIS writes them."""
    original = table.original
    if original is not None and column.name in original.column_names and original[column.name].type in _BINARY:
        return [(cell or b"").hex() for cell in original[column.name][rows].to_pylist()]
    if not pa.types.is_string(column.cells.type):
        return []
    return [cell or "" for cell in pc.utf8_trim_whitespace(column.cells[rows]).to_pylist()]


def geometry_column(table: Table, pattern: re.Pattern[str]) -> Column | None:
    """The first column that holds geometries of a kind, `WKT_LINE` or `WKT_POINT`."""
    first_rows = slice(_EXAMINED_ROWS)
    return next(
        (column for column in table.columns if any(map(pattern.match, _written(table, column, first_rows)))), None
    )


def _geoarrow_system(table: Table, column: Column) -> object:
    """The coordinate system that GeoParquet and GeoArrow files note beside a column, if any."""
    if table.original is None or column.name not in table.original.column_names:
        return None
    noted = (table.original.field(column.name).metadata or {}).get(b"ARROW:extension:metadata", b"{}")
    try:
        return json.loads(noted).get("crs")
    except (ValueError, AttributeError, RecursionError):
        return None


def from_column(table: Table, column: Column) -> Layer:
    """A cell that holds no geometry gives a feature without one."""
    shapely = extras.require("shapely")
    cells = _written(table, column, slice(None))
    is_hex = np.array([cell.startswith("0") for cell in cells], np.bool_)
    bare = np.array([re.sub(_SRID, "", cell) or None for cell in cells], object)
    geometries = np.full(len(cells), None)
    with np.errstate(all="ignore"):
        geometries[is_hex] = shapely.from_wkb(bare[is_hex], on_invalid="ignore")
        geometries[~is_hex] = shapely.from_wkt(bare[~is_hex], on_invalid="ignore")
    stated = re.match(_SRID, next(filter(None, cells)))
    srid = int(stated[1]) if stated else int(shapely.get_srid(geometries).max())
    others = replace(table, columns=[other for other in table.columns if other is not column])
    return from_geometries(others, geometries, f"EPSG:{srid}" if srid > 0 else _geoarrow_system(table, column))
