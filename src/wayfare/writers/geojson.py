"""Results as GeoJSON (RFC 7946)."""

import math
from functools import singledispatch
from typing import Any

from wayfare.errors import InputError
from wayfare.model.places import Places
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips

Position = list[float]
Json = dict[str, Any]


def position(places: Places, place: int) -> Position | None:
    if places.x is None or places.y is None or not places.geographic:
        raise InputError(
            "GeoJSON needs longitude and latitude: give a places table with lat and lon columns", option="places"
        )
    lon, lat = float(places.x[place]), float(places.y[place])
    if math.isnan(lon):
        return None
    if abs(lon) > 180:
        lon = (lon + 180) % 360 - 180
    return [lon, lat]


def short_way(start: Position, end: Position) -> list[list[Position]]:
    """The line between two positions, cut in two where it crosses the date line."""
    start_lon, start_lat = start
    end_lon, end_lat = end
    if abs(end_lon - start_lon) <= 180:
        return [[start, end]]
    edge = math.copysign(180, start_lon)
    degrees_crossed = end_lon + 2 * edge - start_lon
    share_before_edge = (edge - start_lon) / degrees_crossed if degrees_crossed else 0
    lat = start_lat + (end_lat - start_lat) * share_before_edge
    return [[start, [edge, lat]], [[-edge, lat], end]]


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def point(location: Position | None, properties: Json) -> Json:
    return _feature({"type": "Point", "coordinates": location} if location else None, properties)


def _line(start: Position | None, end: Position | None, properties: Json) -> Json:
    if start is None or end is None:
        return _feature(None, properties)
    parts = short_way(start, end)
    if len(parts) == 1:
        return _feature({"type": "LineString", "coordinates": parts[0]}, properties)
    return _feature({"type": "MultiLineString", "coordinates": parts}, properties)


@singledispatch
def features(result: Result) -> list[Json]:
    raise InputError("this result has no geometry; write it as .csv, .xlsx, .parquet or .json")


@features.register
def _trip(result: Trip) -> list[Json]:
    places = result.network.places
    path = [position(places, place) for place in result.path.tolist()]
    legs = [_line(path[number], path[number + 1], leg.to_dict()) for number, leg in enumerate(result.legs)]
    stops = [
        point(position(places, place), {"stop": number, "place": places[place]})
        for number, place in enumerate(result.stop_places)
    ]
    return legs + stops


@features.register
def _trips(result: Trips) -> list[Json]:
    return [
        _feature(feature["geometry"], {"route": number, **feature["properties"]})
        for number, trip in enumerate(result, 1)
        for feature in features(trip)
    ]


@features.register
def _reach(result: Reach) -> list[Json]:
    rows = zip(result.reached.tolist(), result.to_dict()["places"], strict=True)
    return [point(position(result.network.places, place), facts) for place, facts in rows]


def to_geojson(result: Result) -> Json:
    return {"type": "FeatureCollection", "features": features(result)}
