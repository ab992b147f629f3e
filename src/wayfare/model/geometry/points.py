"""Points on the globe, which a question takes wherever it takes a place."""

import re
from dataclasses import dataclass

from wayfare.errors import InputError
from wayfare.model.base.arrays import Floats, Mask

MOST_LATITUDE = 90
MOST_LONGITUDE = 180
FULL_TURN = 360

DEGREES = r"\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s*"
"""The pattern of one coordinate."""
_WRITTEN = re.compile(rf"\s*@({DEGREES}),({DEGREES})")


def spell_point(lat: float, lon: float) -> str:
    return f"@{lat:.10g},{lon:.10g}"


def off_the_globe(lat: Floats, lon: Floats) -> Mask:
    """Where `coordinate_fault` has a cause, blanks aside."""
    return (abs(lat) > MOST_LATITUDE) | (lon < -MOST_LONGITUDE) | (lon > FULL_TURN)


def coordinate_fault(lat: float, lon: float) -> str | None:
    """Why these are no latitude and longitude, with the likely cause. None if they are."""
    if abs(lat) <= MOST_LATITUDE and -MOST_LONGITUDE <= lon <= FULL_TURN:
        return None
    given = f"latitude {lat:.10g} and longitude {lon:.10g}"
    if abs(lon) <= MOST_LATITUDE and abs(lat) <= MOST_LONGITUDE:
        return f"{given} look swapped: a latitude lies between -90 and 90, and comes first"
    if max(abs(lat), abs(lon)) > FULL_TURN:
        return f"{given} are not degrees; they look projected, in metres or feet: convert them to WGS 84 (EPSG:4326)"
    return f"{given} are not on the globe: a latitude lies between -90 and 90, and a longitude between -180 and 180"


@dataclass(frozen=True, slots=True)
class Point:
    """A position in degrees (WGS 84). Any question takes one in place of a name, as it takes the text `"@LAT,LON"`.

    Attributes:
        lat: The latitude, from -90 to 90.
        lon: The longitude, from -180 to 180. One from 180 to 360 is taken as the same meridian.
        name: What the answer calls the point. Without one it is `@LAT,LON`.
    """

    lat: float
    lon: float
    name: str | None = None

    def __post_init__(self) -> None:
        try:
            lat, lon = float(self.lat), float(self.lon)
        except (TypeError, ValueError):
            raise InputError(f"a point needs two numbers, not {self.lat!r} and {self.lon!r}") from None
        fault = coordinate_fault(lat, lon)
        if fault:
            raise InputError(fault)
        object.__setattr__(self, "lat", lat)
        object.__setattr__(self, "lon", lon)

    def __str__(self) -> str:
        return spell_point(self.lat, self.lon) if self.name is None else str(self.name)


def as_point(value: object) -> Point | None:
    """The point that `value` is, or that it spells as `@LAT,LON`. None for anything else."""
    if isinstance(value, Point):
        return value
    written = _WRITTEN.fullmatch(value) if isinstance(value, str) else None
    return None if written is None else Point(float(written[1]), float(written[2]))
