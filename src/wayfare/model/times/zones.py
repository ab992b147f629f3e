"""The time zone of each place. An instant is the seconds since 1970 in UTC, or by the one clock of all places."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.arrays import Ints, encode
from wayfare.model.base.spelling import squeezed
from wayfare.model.places import Places
from wayfare.model.times.clock import DAY, HOUR, MINUTE

Zone = datetime.tzinfo | None
"""None is the clock of a network that knows no zones."""

NO_ZONE = -1
_HEADERS = ("timezone", "tz", "ianatimezone", "timezonename", "tzname", "tzdatabasetimezone", "zeitzone", "utcoffset")
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+−]?)(\d\d?)(?::?([0-5]\d)|(\.\d+))?", re.ASCII | re.IGNORECASE)
_LARGEST_OFFSET = 15 * HOUR
_SAMPLE_EVERY = 7 * DAY  # no zone changes its clocks twice within a week
_EPOCH = datetime.datetime(1970, 1, 1)
_SINCE_ALWAYS = -(2**60)


def fixed_zone(seconds: int) -> datetime.tzinfo:
    return datetime.timezone(datetime.timedelta(seconds=seconds))


def zone_named(name: str) -> datetime.tzinfo | None:
    """`Europe/Paris`, or a fixed offset such as `UTC+8`, `-03:30` or `5.5`. None if there is no such zone."""
    if found := _OFFSET.fullmatch(name):
        seconds = round(float(found[2] + (found[4] or "")) * 60 + int(found[3] or 0)) * MINUTE
        return fixed_zone(seconds if found[1] in ("", "+") else -seconds) if seconds <= _LARGEST_OFFSET else None
    try:
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        return None


def unknown_zone(name: str) -> str:
    return f"expected a time zone such as Europe/Paris or UTC+8, found {name[:60]!r}"


def instant_at(zone: Zone, local: int) -> int:
    """When the clock shows `local` seconds since 1970. Of an hour that comes twice, the first counts."""
    offset = None if zone is None else zone.utcoffset(_EPOCH + datetime.timedelta(seconds=local))
    return local if offset is None else local - int(offset.total_seconds())


def moment_at(zone: Zone, instant: int) -> datetime.datetime:
    """With a fixed offset, because Python subtracts two times of one named zone by their clocks."""
    moment = _EPOCH + datetime.timedelta(seconds=instant)
    if zone is None:
        return moment
    offset = offset_at(zone, instant)
    return (moment + datetime.timedelta(seconds=offset)).replace(tzinfo=fixed_zone(offset))


def offset_at(zone: Zone, instant: int) -> int:
    if zone is None:
        return 0
    offset = zone.fromutc((_EPOCH + datetime.timedelta(seconds=instant)).replace(tzinfo=zone)).utcoffset()
    return 0 if offset is None else int(offset.total_seconds())


@lru_cache(maxsize=4096)
def clock_changes(zone: Zone, first: int, last: int) -> list[tuple[int, int]]:
    """Each offset that holds between two instants, with what the clock shows when `instant_at` begins to use it."""
    changes = [(_SINCE_ALWAYS, offset_at(zone, first))]
    for sample in range(first, last, _SAMPLE_EVERY) if isinstance(zone, ZoneInfo) else ():
        old, new = changes[-1][1], offset_at(zone, sample + _SAMPLE_EVERY)
        if new != old:
            before, after = sample, sample + _SAMPLE_EVERY
            while after - before > 1:
                middle = (before + after) // 2
                before, after = (middle, after) if offset_at(zone, middle) == old else (before, middle)
            changes.append((after + max(old, new), new))
    return changes


@dataclass(frozen=True, eq=False)
class PlaceZones:
    zones: list[Zone]
    of_place: Ints  # NO_ZONE where it is not known

    def __getitem__(self, place: int) -> Zone:
        return None if self.of_place[place] == NO_ZONE else self.zones[self.of_place[place]]


def stated_zones(places: Places) -> PlaceZones:
    """The zones that the places table gives."""
    by_header = {squeezed(name): name for name in places.attributes.columns}
    header = next((by_header[name] for name in _HEADERS if name in by_header), None)
    if header is None:
        return PlaceZones([], np.full(len(places), NO_ZONE, np.int32))
    codes, distinct = encode(places.attributes.columns[header])
    zones: list[Zone] = []
    numbers = []
    for code, cell in enumerate(distinct.to_pylist()):
        name = str(cell).strip()
        numbers.append(len(zones) if name else NO_ZONE)
        if name:
            zones.append(zone_named(name))
        if name and zones[-1] is None:
            row = None if places.rows is None else int(places.rows[(codes == code).argmax()])
            raise InputError(unknown_zone(name), places.file, row, header, option="places")
    return PlaceZones(zones, np.array([*numbers, NO_ZONE], np.int32)[codes])
