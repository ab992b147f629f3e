"""The many spellings of speeds, sizes and durations in tags. What cannot be read is None."""

import math
import re

KMH_PER_MPH = 1.609344
WALKING_KMH = 6.0

_NUMBER = r"(\d{1,6}(?:[.,]\d+)?)"
_SPEED_UNITS = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "kmph": 1.0, "km/hr": 1.0, "km": 1.0}
_SPEED_UNITS |= {"mph": KMH_PER_MPH, "knots": 1.852, "knot": 1.852, "kn": 1.852}
_SPEED_WORDS = {"none": math.inf, "unlimited": math.inf, "walk": WALKING_KMH}
# For a limit such as `DE:urban`. These are the usual ones, and a country may differ by 10 or 20.
_ZONE_KMH = {
    "living_street": 10.0,
    "walk": WALKING_KMH,
    "bicycle_road": 30.0,
    "urban": 50.0,
    "rural": 90.0,
    "trunk": 100.0,
    "motorway": 120.0,
    "nsl_restricted": 30 * KMH_PER_MPH,
    "nsl_single": 60 * KMH_PER_MPH,
    "nsl_dual": 70 * KMH_PER_MPH,
}
_COUNTRIES_IN_MPH = ("gb", "uk", "us")
_METRES_PER_FOOT, _METRES_PER_INCH = 0.3048, 0.0254
_SIZE_UNITS = {"": 1.0, "m": 1.0, "cm": 0.01, "ft": _METRES_PER_FOOT}  # in metres
_SIZE_UNITS |= {"t": 1.0, "kg": 0.001, "st": 0.90718, "lbs": 0.00045359}  # in tonnes


def _number(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0


def _with_unit(value: str, units: dict[str, float]) -> float | None:
    found = re.fullmatch(rf"{_NUMBER}\s*(.*)", value)
    if found is None or found[2] not in units:
        return None
    return _number(found[1]) * units[found[2]] or None


def _one_speed(value: str) -> float | None:
    country, colon, zone = value.partition(":")
    if not colon:
        return _SPEED_WORDS.get(value) or _with_unit(value, _SPEED_UNITS)
    if numbered := re.fullmatch(r"(?:zone:?)?(\d{1,3})", zone):
        return int(numbered[1]) * (KMH_PER_MPH if country in _COUNTRIES_IN_MPH else 1.0) or None
    return _ZONE_KMH.get(zone)


def speed_limit(value: str) -> float | None:
    """In km/h. Of several, the lowest.

    >>> [speed_limit(value) for value in ("50", "50;30", "DE:zone30", "none", "signals")]
    [50.0, 30.0, 30.0, inf, None]
    """
    speeds = (_one_speed(part.strip()) for part in re.split("[;|]", value.lower()))
    return min(filter(None, speeds), default=None)


def size_limit(value: str) -> float | None:
    """In metres or tonnes."""
    if imperial := re.fullmatch(rf"""{_NUMBER}\s*'\s*(?:{_NUMBER}\s*(?:"|'')?)?""", value):
        return _number(imperial[1]) * _METRES_PER_FOOT + _number(imperial[2]) * _METRES_PER_INCH or None
    return _with_unit(value.lower(), _SIZE_UNITS)


def duration(value: str) -> float | None:
    """In minutes.

    >>> [duration(value) for value in ("20", "1:05", "00:02:30", "PT1H5M", "soon")]
    [20.0, 65.0, 2.5, 65.0, None]
    """
    found = re.fullmatch(r"(\d{1,4}):(\d\d?)(?::(\d\d?))?", value) or re.fullmatch(
        rf"PT(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?", value
    )
    if found is None:
        return _with_unit(value.lower(), {"": 1.0, "min": 1.0, "minutes": 1.0, "h": 60.0})
    hours, minutes, seconds = map(_number, found.groups())
    return 60 * hours + minutes + seconds / 60 or None
