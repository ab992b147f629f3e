"""Trips as GPX 1.1, for a navigation device: a waypoint for each stop, and a track along the links."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from wayfare.errors import InputError
from wayfare.results.result import Result
from wayfare.results.trip import Trip
from wayfare.writers.maps.tracks import Position, leg_lines, position
from wayfare.writers.text.columns import show

_OPENING = (
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="Wayfare" xmlns="http://www.topografix.com/GPX/1/1">',
)


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{escape(show(text), quote=False)}</{tag}>"


def _located(where: Position) -> str:
    lon, lat = where
    return f'lat="{lat:.7f}" lon="{-180 if round(lon, 7) >= 180 else lon:.7f}"'  # GPX has no longitude 180


def _known(trip: Trip, place: int) -> Position:
    places = trip.network.places
    where = position(places, place)
    if where is None:
        raise InputError(f"GPX needs the coordinates of every place passed, and {places[place]!r} has none")
    return where


def _waypoints(trip: Trip, whose: str) -> Iterator[str]:
    """They are described as the itinerary numbers them."""
    roles = ["start", *(f"stop {number}" for number in range(1, len(trip.stop_places)))]
    if not trip.ends_on_stop:
        roles[-1] = "end"
    for place, name, role in zip(trip.stop_places, trip.stops, roles, strict=True):
        yield f"<wpt {_located(_known(trip, place))}>{_element('name', name)}{_element('desc', whose + role)}</wpt>"


def _track(trip: Trip, name: str) -> Iterator[str]:
    path = [_known(trip, place) for place in trip.path.tolist()]
    points = [path[0], *(point for line in leg_lines(trip) for point in line or ())]
    yield f"<trk>{_element('name', name)}<trkseg>"
    yield from (f"<trkpt {where}/>" for where, _ in groupby(map(_located, points)))
    yield "</trkseg></trk>"


def _trips_of(result: Result) -> list[Trip]:
    parts = list(result) if isinstance(result, Iterable) else [result]
    trips = [part for part in parts if isinstance(part, Trip)]
    if len(trips) < len(parts):
        raise InputError("GPX holds trips, and this result is none; write it as .geojson, .csv or .json")
    return trips


def to_gpx(result: Result) -> str:
    trips = _trips_of(result)
    numbers = [f"{number}: " if len(trips) > 1 else "" for number in range(1, len(trips) + 1)]
    lines = list(_OPENING)
    if result.credit:
        lines.append(f"<metadata>{_element('desc', result.credit)}</metadata>")
    for trip, number in zip(trips, numbers, strict=True):
        lines += _waypoints(trip, number)
    for trip, number in zip(trips, numbers, strict=True):
        lines += _track(trip, number + trip.title)
    return "\n".join([*lines, "</gpx>"])
