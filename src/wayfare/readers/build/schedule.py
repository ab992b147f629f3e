"""Turns the schedule's columns of a links table into its timetable."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wayfare.errors import InputError
from wayfare.kernels.text.decimals import BLANK
from wayfare.model.base.arrays import Indices, Units
from wayfare.model.base.spelling import listing
from wayfare.model.links import ONE_WAY, UNSTATED, Links
from wayfare.model.measures.amounts import Amounts, Decimals
from wayfare.model.measures.units import SECOND, Unit
from wayfare.model.places import Places
from wayfare.model.times.clock import DAY, HOUR
from wayfare.model.times.timetable import (
    FIRST_DAY,
    NO_TIME,
    Departures,
    Timetable,
    UnreadSchedule,
)
from wayfare.model.times.zones import instant_at, stated_zones
from wayfare.readers.build.departures import DepartureReader
from wayfare.readers.tables.cells import ParsedColumn
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import unfit_amounts
from wayfare.readers.tables.quantities import Meaning, is_quantity, meaning_of
from wayfare.readers.tables.roles import usual
from wayfare.readers.tables.schedule_roles import (
    ScheduleColumns,
    find_schedule_columns,
)
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.times import day_comes_first, known

_WIDEST_CLOCK_GAP = 26 * HOUR
_A_DAY_IN_2024 = 19_723  # whose offsets stand in for those of a weekly service


def _ride_seconds(departures: Departures, links: Links, places: Places, rows: Indices) -> Units:
    """From the departure to the arrival of these rows, each by its own clock. It is negative if time runs backwards."""
    zones = stated_zones(places)
    taken = departures.arrive[rows].astype(np.int64) - departures.depart[rows]
    if len(zones.zones) > 1 or known(departures.depart_offset).any():
        midnights = DAY * np.where(departures.first_day > FIRST_DAY, departures.first_day, _A_DAY_IN_2024).astype(
            np.int64
        )
        for sign, ends, times, offsets in (
            (1, links.tail, departures.depart, departures.depart_offset),
            (-1, links.head, departures.arrive, departures.arrive_offset),
        ):
            stated = zip(ends[rows].tolist(), (midnights + times)[rows].tolist(), offsets[rows].tolist(), strict=True)
            leads = [time - instant_at(zones[end], time) if lead == NO_TIME else lead for end, time, lead in stated]
            taken += sign * np.array(leads, np.int64)
    return np.where(departures.day_is_open[rows] & (taken < 0), taken % DAY, taken)


def _read_departures(table: Table, columns: ScheduleColumns, links: Links, places: Places) -> Departures:
    """Works on a copy of the table, so that a fault in the schedule stops no question that leaves it unused."""
    options = table.options
    if options.day_first is None:
        options = replace(options, day_first=day_comes_first(columns.by_role.values()))
    copy = replace(table, options=options, faults=[], bad=None, unreadable=0)
    reader = DepartureReader(copy, columns)
    departures = reader.departures()
    is_near = departures.arrive.astype(np.int64) - departures.depart < _WIDEST_CLOCK_GAP
    backwards = known(departures.arrive) & ~departures.day_is_open & is_near
    backwards[backwards] = _ride_seconds(departures, links, places, np.flatnonzero(backwards)) < 0
    reader.reject(backwards, "arrive", "is before the departure: time runs backwards")
    if copy.bad is not None and options.skip_bad_rows:
        causes = {fault.row: f"{fault.column!r}: {fault.cause}" for fault in copy.faults}
        table.reject(copy.bad, None, lambda index: causes.get(int(table.rows[index]), "its schedule cannot be read"))
    else:
        copy.good_rows()
    return departures


def _is_price(header: str, unit: Unit | None) -> bool:
    return unit.is_money if unit else meaning_of(header) is Meaning.PRICE or bool(usual("cost", [header]))


def _is_time(parsed: ParsedColumn) -> bool:
    return parsed.numbers is not None and parsed.numbers.unit is not None and parsed.numbers.unit.is_time


@dataclass
class Schedule:
    """The schedule of a links table, with an item for each row. It is empty if the table has none."""

    columns: ScheduleColumns = field(default_factory=ScheduleColumns)
    of_rows: Timetable | None = None

    def roles(self) -> dict[str, str]:
        roles = {role: column.name for role, column in self.columns.by_role.items()}
        return roles | {"date": self.columns.date_parts[-1].name} if self.columns.date_parts else roles

    def outside(self, others: Sequence[ParsedColumn]) -> list[ParsedColumn]:
        """The columns that may be summed. Those of the schedule stay attributes, which a filter can test."""
        return [parsed for parsed in others if parsed.column not in self.columns]

    def with_ride_times(self, others: list[ParsedColumn], links: Links, places: Places) -> list[ParsedColumn]:
        """A column of travel times may be blank where a row has its times. It then gets the time between those."""
        times = list(filter(_is_time, self.outside(others)))
        if not isinstance(self.of_rows, Departures) or len(times) != 1 or (numbers := times[0].numbers) is None:
            return others
        rows = np.flatnonzero((numbers.status == BLANK) & known(self.of_rows.arrive))
        if len(rows) == 0:
            return others
        seconds = _ride_seconds(self.of_rows, links, places, rows).clip(0)
        rides = replace(Decimals.of_integers(seconds), unit=SECOND).in_unit(numbers.unit)
        source = np.arange(len(links))
        source[rows] = len(links) + np.arange(len(rows))
        filled = replace(times[0], numbers=Decimals.joined([numbers, rides]).take(source))
        return [filled if parsed is times[0] else parsed for parsed in others]

    def stand_in_cost(self, others: Sequence[ParsedColumn]) -> str | None:
        """A schedule needs no price. Without one, a question that has no time counts the travel time, or the links."""
        if self.of_rows is None:
            return None
        others = self.outside(others)
        amounts = [parsed for parsed in others if parsed.numeric and is_quantity(parsed.column.name)]
        prices = [one for one in others if _is_price(one.column.name, one.numbers.unit if one.numbers else None)]
        if prices:  # the clock takes care of the times, so they are no rivals of a price
            rivals = [parsed.column for parsed in amounts if not _is_time(parsed)]
            is_sole = len(prices) == 1 and rivals == [prices[0].column] and len(amounts) > 1
            return prices[0].column.name if is_sole and not usual("cost", [prices[0].column.name]) else None
        has_times = "depart" in self.columns.by_role
        if len(amounts) == 1 or (amounts and not has_times):
            return None
        times = [
            parsed
            for parsed in amounts
            if _is_time(parsed) and parsed.numbers and not unfit_amounts(parsed.numbers).any()
        ]
        return times[0].column.name if len(times) == 1 else "hops"

    def directed(self, links: Links) -> Links:
        """A link with a time or a date of departure runs one way, unless the user or a column says otherwise."""
        if not isinstance(self.of_rows, Departures):
            return links
        is_dated = self.of_rows.scheduled & (self.of_rows.first_day == self.of_rows.last_day)
        is_timed = (links.direction == UNSTATED) & (known(self.of_rows.depart) | is_dated)
        return replace(links, direction=np.where(is_timed, np.uint8(ONE_WAY), links.direction))

    def timetable(self, rows: Indices | None, guessed: Sequence[str], cost: Amounts) -> Timetable | None:
        """For the links of these rows. `guessed` holds the name of the cost, if the user did not choose it."""
        if not isinstance(self.of_rows, Departures):
            return self.of_rows
        departures = self.of_rows if rows is None else self.of_rows.take(rows)
        is_price = not guessed or _is_price(guessed[0], cost.unit)
        return departures if is_price else replace(departures, guessed_cost=guessed[0])


def read_schedule(table: Table, taken: Collection[Column], links: Links, places: Places) -> Schedule:
    """From the columns that are not `taken`. Bad rows are marked in the table only if they are to be skipped."""
    schedule = Schedule()
    try:
        amounts = filter(None, map(table.find, table.options.wanted + table.options.summed))
        columns = find_schedule_columns(table, [*taken, *amounts])
        if columns is None:
            return schedule
        schedule.columns = columns
        clocks = [repr(columns.by_role[role].name) for role in ("depart", "arrive") if role in columns.by_role]
        table.notes[:] = [note for note in table.notes if not any(name in note for name in clocks)]  # on durations
        if columns.weekdays:
            table.note(f"{listing(column.name for column in columns.weekdays.values())} say on which days a link runs")
        schedule.of_rows = _read_departures(table, columns, links, places)
    except InputError as fault:
        schedule.of_rows = UnreadSchedule(fault.cause, fault.file, fault.row, fault.column, fault.option)
    return schedule
