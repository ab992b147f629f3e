"""Puts the schedule of a table into the form that its search takes."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from wayfare.errors import InputError, warn
from wayfare.kernels.core.constants import UNREACHED
from wayfare.kernels.timetables.services import Services
from wayfare.model.base.arrays import Indices, Ints, Mask, Units
from wayfare.model.base.groups import firsts, grouped
from wayfare.model.base.spelling import listing, squeezed
from wayfare.model.links import TWO_WAY
from wayfare.model.measures.amounts import Amounts
from wayfare.model.network import Network
from wayfare.model.times.clock import DAY
from wayfare.model.times.timetable import FIRST_DAY, LONGEST_SECONDS, NO_TIME, NO_TRIP, Departures
from wayfare.model.times.zones import NO_ZONE, PlaceZones, clock_changes, fixed_zone, offset_at, stated_zones
from wayfare.model.travel import plain_travel_measure, travel_measure
from wayfare.options import spelled

YEAR = 366 * DAY
YEARS_IN_VIEW = 3
"""The clock changes of so many years before and after the year of a question are known to its search."""

_SCHEDULE_WORDS = {"day", "days", "weekday", "weekdays", "frequency", "headway", "schedule", "departures", "date"}
_FIELDS = (
    "link leads_to mode trip scheduled first_day last_day weekdays depart arrive day_is_open duration depart_zone "
    "arrive_zone before after"
).split()
_SERVICE = np.dtype([(name, np.int64) for name in _FIELDS])  # as services.pxd has it


def _zones_from_offsets(net: Network, departures: Departures, stated: PlaceZones) -> PlaceZones:
    """A place without a zone keeps the offset that its times have."""
    places = np.concatenate([net.links.tail, net.links.head])
    offsets = np.concatenate([departures.depart_offset, departures.arrive_offset])
    telling = (offsets != NO_TIME) & (stated.of_place[places] == NO_ZONE)
    places = places[telling]
    distinct, numbers = np.unique(offsets[telling], return_inverse=True)
    of_place = stated.of_place.copy()
    of_place[places[::-1]] = len(stated.zones) + numbers[::-1]
    if (differs := of_place[places] != len(stated.zones) + numbers).any():
        warn(
            f"the times at {net.places[places[differs.argmax()]]!r} have several offsets, and its clock is taken to "
            f"keep the first; a timezone column in {spelled('places')} lets it change",
            option="places",
        )
    return PlaceZones([*stated.zones, *map(fixed_zone, distinct.tolist())], of_place)


def place_zones(net: Network, departures: Departures) -> PlaceZones:
    """A zone for every place that has a link. Where only one zone is named, all places have it."""
    zones = _zones_from_offsets(net, departures, stated_zones(net.places))
    if len(zones.zones) <= 1:
        return PlaceZones(zones.zones or [None], np.zeros(len(net.places), np.int32))
    linked = np.concatenate([net.links.tail, net.links.head])
    if len(unknown := linked[zones.of_place[linked] == NO_ZONE]):
        row = 0 if net.places.rows is None else int(net.places.rows[unknown[0]])
        cause = f"{net.places[unknown[0]]!r} has no time zone, and other places have different ones"
        raise InputError(cause, net.places.file or net.links.file, row or None, option="places")
    return PlaceZones(zones.zones, zones.of_place.clip(0))


def _in_seconds(amounts: Amounts, units: Units, unit: Fraction) -> Units:
    """Rounded up, once the noise of floats is gone."""
    seconds = np.ceil(np.round(units.astype(np.float64) * float(amounts.exact_step * unit), 3))
    return np.where((units >= UNREACHED) | (seconds > LONGEST_SECONDS), UNREACHED, seconds).astype(np.int64)


def _warn_of_unused(net: Network) -> None:
    """Of the columns that may say when a link runs, and that were not read as its schedule."""
    travel = plain_travel_measure(net)
    used = {*net.columns.values(), *net.cost_terms, *(part for parts in net.sums.values() for part in parts)}
    used |= {*net.travel_time, *travel[:1]} if travel else set()
    dates = [name for name, cells in net.links.attributes.columns.items() if pa.types.is_timestamp(cells.type)]
    headers = [*net.measures, *net.links.attributes.columns]
    doubtful = [name for name in headers if name not in used and (name in dates or squeezed(name) in _SCHEDULE_WORDS)]
    if travel and travel[1].seconds == DAY:
        doubtful = [name for name in doubtful if squeezed(name) != "days"]
    if doubtful:
        role = "date" if doubtful[0] in dates else "days"
        advice = f"if it gives the {role} on which a link runs, say so with {spelled('columns', {role: doubtful[0]})}"
        warn(f"{listing(doubtful)} may belong to the schedule, and is not used; {advice}", option="columns")


def _travel_seconds(net: Network, lacks_time: Mask) -> tuple[Units, Units]:
    """Of each link, or NO_TIME if there is no travel time; and of each change rule."""
    is_needed = lacks_time.any()
    try:
        found = travel_measure(net) if is_needed else plain_travel_measure(net)
    except InputError as error:
        if error.row is not None or lacks_time.all():
            raise
        row = int(net.links.rows[lacks_time.argmax()])
        raise InputError(f"it has no arrival, and {error.cause}", error.file, row, option=error.option) from None
    if found is not None and (unit := found[1].seconds) is not None:
        amounts = found[1]
        return _in_seconds(amounts, amounts.links, unit), _in_seconds(amounts, amounts.changes, unit)
    if found is not None and is_needed:
        naming = spelled("measures", {"minutes": [found[0]]})
        cause = f"the travel time {found[0]!r} has no unit; give it one as in {naming}, or in its header"
        raise InputError(cause, net.links.file, option="travel_time")
    return np.full(len(net.links), NO_TIME, np.int64), np.zeros(len(net.changes), np.int64)


@dataclass(frozen=True)
class _Clocks:
    """The zone by which each link's departure and arrival are read."""

    zones: PlaceZones
    depart: Ints
    arrive: Ints

    @classmethod
    def of(cls, net: Network, departures: Departures, zones: PlaceZones) -> "_Clocks":
        offsets = np.concatenate([departures.depart_offset, departures.arrive_offset])
        distinct, numbers = np.unique(offsets, return_inverse=True)
        of_place = zones.of_place[np.concatenate([net.links.tail, net.links.head])]
        depart, arrive = np.split(np.where(offsets == NO_TIME, of_place, len(zones.zones) + numbers), 2)
        fixed = [None if offset == NO_TIME else fixed_zone(offset) for offset in distinct.tolist()]
        return cls(PlaceZones([*zones.zones, *fixed], zones.of_place), depart, arrive)

    def usual_lead(self, departures: Departures, instant: int) -> Units:
        """How far the clock of each arrival is ahead of that of its departure, on the link's first day or about now."""
        days = np.where(departures.first_day > FIRST_DAY, departures.first_day, instant // DAY).astype(np.int64)
        count = len(self.zones.zones)
        keys, numbers = np.unique(np.tile(days, 2) * count + np.append(self.depart, self.arrive), return_inverse=True)
        offsets = [offset_at(self.zones.zones[key % count], key // count * DAY + DAY // 2) for key in keys.tolist()]
        at_departure, at_arrival = np.split(np.array(offsets, np.int64)[numbers], 2)
        return np.asarray(at_arrival - at_departure)


def _goes_on(trip: Ints, at: Ints, from_place: Ints) -> Mask:
    """Whether another service of the same trip leaves the place that each service leads to."""
    keys = trip.astype(np.int64) << 32
    return np.asarray((trip != NO_TRIP) & np.isin(keys | at, keys | from_place))


class Schedule:
    """The services of a network, for questions in the years around one instant."""

    def __init__(self, net: Network, departures: Departures, zones: PlaceZones, instant: int) -> None:
        self.net = net
        self.departures = departures
        self.instant = instant
        self.clocks = _Clocks.of(net, departures, zones)
        has_arrival = departures.arrive != NO_TIME
        lacks_time = ~has_arrival & (departures.duration == NO_TIME)
        travel, self.rule_seconds = _travel_seconds(net, lacks_time)
        net.derived("unused schedule", lambda: _warn_of_unused(net))

        # A travel time tells on which day a bare time of arrival lies.
        lead = self.clocks.usual_lead(departures, instant)
        taken = departures.arrive.astype(np.int64) - departures.depart - lead
        is_told = departures.day_is_open & (travel != NO_TIME) & (travel < UNREACHED)
        days_later = np.where(is_told, np.rint((travel - taken) / DAY), 0).astype(np.int64)
        self.arrive = departures.arrive + days_later * DAY
        taken += days_later * DAY
        taken = np.where(taken < 0, taken % DAY, taken)
        self.duration = np.select([has_arrival, lacks_time], [taken, travel], departures.duration)

        two_way = np.flatnonzero((net.links.direction == TWO_WAY) & (net.links.tail != net.links.head))
        steps = np.concatenate([2 * np.arange(len(net.links)), 2 * two_way + 1])
        self.steps = steps[self.duration[steps >> 1] < UNREACHED]

    def _records(self, backward: bool) -> tuple[NDArray[np.void], Ints]:
        """A service for each step, and the place from which the search takes it."""
        net, departures, link = self.net, self.departures, self.steps >> 1
        is_return = (self.steps & 1) == 1
        tail, head = net.links.entered(self.steps ^ 1), net.links.entered(self.steps)
        source, target = (head, tail) if backward else (tail, head)
        before, after = departures.cutoff[link], departures.handling[link]
        records = np.zeros(len(link), _SERVICE)
        for name in ("scheduled", "first_day", "last_day", "weekdays", "depart", "day_is_open"):
            records[name] = getattr(departures, name)[link]
        trip = departures.trip[link]
        records["link"] = link
        records["leads_to"] = target
        records["mode"] = net.links.mode[link] if net.links.modes else 0
        records["trip"] = np.where(_goes_on(trip, target, source) | _goes_on(trip, source, target), trip, NO_TRIP)
        # The way back leaves at the same time by its own clock, and takes as long.
        records["arrive"] = np.where(is_return, NO_TIME, self.arrive[link])
        records["duration"] = self.duration[link]
        records["depart_zone"] = np.where(is_return, self.clocks.zones.of_place[tail], self.clocks.depart[link])
        records["arrive_zone"] = self.clocks.arrive[link]
        records["before"], records["after"] = (after, before) if backward else (before, after)
        return records, source

    def services(self, backward: bool) -> tuple[Services, Indices]:
        """The services for the kernel, and the step of each."""
        records, source = self._records(backward)
        # With the nearest dates first, most later services are beaten as soon as they are offered.
        by_date = np.argsort(-records["last_day"] if backward else records["first_day"], kind="stable")
        first_out, order = grouped(source[by_date], len(self.net.places))
        order = by_date[order]
        first, last = self.instant - YEARS_IN_VIEW * YEAR, self.instant + (YEARS_IN_VIEW + 1) * YEAR
        by_zone = [clock_changes(zone, first, last) for zone in self.clocks.zones.zones]
        changes_at, offsets = np.array([change for changes in by_zone for change in changes], np.int64).T.copy()
        first_change = firsts(np.array([len(changes) for changes in by_zone]))
        return Services(first_out, records[order], first_change, changes_at, offsets, backward), self.steps[order]
