"""Results as GeoJSON (RFC 7946)."""

from functools import singledispatch
from typing import Any

from wayfare.errors import InputError, MissingExtra, warn
from wayfare.results.fleet import Fleet
from wayfare.results.reach import Reach
from wayfare.results.result import Result
from wayfare.results.streets import street_names
from wayfare.results.trip import Trip
from wayfare.results.trips import Trips
from wayfare.results.visits import TimedTour
from wayfare.writers.maps.areas import area_of
from wayfare.writers.maps.tracks import Position, cut_at_date_line, leg_lines, position

Json = dict[str, Any]


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def point(location: Position | None, properties: Json) -> Json:
    return _feature({"type": "Point", "coordinates": location} if location else None, properties)


def _line(line: list[Position] | None, properties: Json) -> Json:
    if line is None:
        return _feature(None, properties)
    parts = cut_at_date_line(line)
    if len(parts) == 1:
        return _feature({"type": "LineString", "coordinates": parts[0]}, properties)
    return _feature({"type": "MultiLineString", "coordinates": parts}, properties)


@singledispatch
def features(result: Result) -> list[Json]:
    raise InputError("this result has no geometry; write it as .csv, .xlsx, .parquet or .json")


@features.register
def _trip(result: Trip) -> list[Json]:
    places = result.network.places
    facts = [leg.to_dict() for leg in result.legs]
    if streets := street_names(result.network, result.links):
        facts = [{**leg, "street": street} for leg, street in zip(facts, streets, strict=True)]
    legs = list(map(_line, leg_lines(result), facts))
    stops = [
        point(position(places, place), {"stop": number, "place": places[place]})
        for number, place in enumerate(result.stop_places)
    ]
    return legs + stops


@features.register
def _timed_tour(result: TimedTour) -> list[Json]:
    """Its stops, which come last, also say when they are served."""
    listed = _trip(result)
    for feature, visit in zip(listed[-len(result.visits) :], result.visits, strict=True):
        feature["properties"] = {**visit.columns, **feature["properties"], **vars(visit)}
        del feature["properties"]["columns"]
    return listed


@features.register
def _trips(result: Trips | Fleet) -> list[Json]:
    key = "route" if isinstance(result, Trips) else "vehicle"
    return [
        _feature(feature["geometry"], {key: number, **feature["properties"]})
        for number, trip in enumerate(result, 1)
        for feature in features(trip)
    ]


def _area(result: Reach) -> list[Json]:
    try:
        polygons = [[ring.tolist() for ring in polygon] for polygon in area_of(result)]
    except MissingExtra as missing:
        warn(f"the area is left out: {missing}")
        return []
    if not polygons:
        return []
    geometry = {"type": "MultiPolygon", "coordinates": polygons}
    if len(polygons) == 1:
        geometry = {"type": "Polygon", "coordinates": polygons[0]}
    return [_feature(geometry, {"within": result.within, "reverse": result.reverse})]


@features.register
def _reach(result: Reach) -> list[Json]:
    rows = zip(result.reached.tolist(), result.to_dict()["places"], strict=True)
    return [*_area(result), *(point(position(result.network.places, place), facts) for place, facts in rows)]


def to_geojson(result: Result) -> Json:
    return {"type": "FeatureCollection", **result.credited(), "features": features(result)}
