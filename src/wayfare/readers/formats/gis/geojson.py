"""GeoJSON: a collection of features, a single one, or one in each line."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import Floats
from wayfare.model.geometry.shapes import Shapes, firsts_of
from wayfare.readers.files.source import Source
from wayfare.readers.formats.gis.layer import WGS84, Layer
from wayfare.readers.formats.graphs import keyed_table
from wayfare.readers.formats.json_records import JsonDocument, is_json
from wayfare.readers.options import TableOptions

_FEATURE = re.compile(rb'"type"\s*:\s*"Feature(Collection)?"')
_END_BYTES = 1000  # a writer that sorts keys puts the type last


def is_geojson(source: Source) -> bool:
    if not is_json(source) or not re.search(r'"(geometry|features)"\s*:', source.head):
        return False
    return any(map(_FEATURE.search, (source.head.encode(), source.data[-_END_BYTES:])))


def _features(content: Any, file: str) -> list[Any]:
    features = content.get("features", [content]) if isinstance(content, dict) else content
    if not isinstance(features, list) or not features:
        raise InputError("there are no features", file)
    for row, feature in enumerate(features, 1):
        if not isinstance(feature, dict) or "geometry" not in feature or not isinstance(_properties(feature), dict):
            raise InputError("expected a GeoJSON feature, with a geometry and properties", file, row)
    return features


def _properties(feature: dict[str, Any]) -> Any:
    properties = feature.get("properties") or {}
    return {"id": feature["id"], **properties} if "id" in feature and isinstance(properties, dict) else properties


def _lines_in(geometry: Any) -> Iterator[Any]:
    kind = geometry["type"]
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _lines_in(member)
    elif kind == "LineString":
        yield geometry["coordinates"]
    elif kind == "MultiLineString":
        yield from geometry["coordinates"]


def _point_in(geometry: Any) -> Any:
    if geometry["type"] == "MultiPoint" and len(geometry["coordinates"]) == 1:
        return geometry["coordinates"][0]
    return geometry["coordinates"] if geometry["type"] == "Point" else None


def _xy(positions: Any) -> Floats:
    """Without the heights that may follow."""
    return np.array([(x, y) for x, y, *_ in positions], np.float64).reshape(-1, 2)


def _stated_system(content: Any) -> object:
    """GeoJSON is in longitude and latitude, unless it has the `crs` of its first edition."""
    crs = content.get("crs") if isinstance(content, dict) else None
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if not isinstance(properties, dict):
        return WGS84
    return f"EPSG:{properties['code']}" if "code" in properties else str(properties.get("name", properties))


def read_geojson(source: Source, options: TableOptions) -> Layer:
    content = JsonDocument(source, options).content
    file = f"{source.name}, features"
    features = _features(content, file)
    lines: list[Floats] = []
    line_rows: list[int] = []
    points = np.full((len(features), 2), np.nan)
    for row, feature in enumerate(features):
        if (geometry := feature["geometry"]) is None:
            continue
        try:
            parts = [_xy(line) for line in _lines_in(geometry) if len(line) > 1]
            if point := _point_in(geometry):
                points[row] = _xy([point])[0]
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError("its geometry lacks a type, or coordinates that fit it", file, row + 1) from None
        lines += parts
        line_rows += [row] * len(parts)
    x, y = np.concatenate([np.empty((0, 2)), *lines]).T
    shapes = Shapes(firsts_of(np.array([len(line) for line in lines], np.int64)), x.copy(), y.copy())
    table = keyed_table(file, {}, list(map(_properties, features)), options)
    table.decimal = None  # a number that is kept as text may be spelled in any way
    return Layer(table, shapes, np.array(line_rows, np.int64), points[:, 0], points[:, 1], _stated_system(content))
