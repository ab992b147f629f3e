"""Finds the columns of a schedule. A header suggests a role, and the cells must bear it out."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

from wayfare.errors import InputError
from wayfare.model.base.spelling import listing, loose, squeezed, words
from wayfare.model.measures.durations import parse_duration
from wayfare.readers.tables.cells import sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.table import Table
from wayfare.readers.tables.times import distinct_cells, military_time, when_in
from wayfare.readers.tables.units import says_time, unit_in_header
from wayfare.readers.tables.weekdays import weekday_named, weekdays_in

RUNS = set("1 1.0 x y yes true t ja oui si sim ✓ ✔ √ • ● *".split())
DOES_NOT_RUN = set("0 0.0 n no false f nein non nao . ✗".split())

_LEAVING = set("depart departs departure departing dep dept leave leaves etd std sails sail sailing abfahrt abflug ab "
               "salida partida partenza vertrek".split())  # fmt: skip
_ARRIVING = set(
    "arrive arrives arrival arriving arr eta sta ankunft an arrivee llegada chegada arrivo aankomst".split()
)
_LEAVING_STEM = re.compile(r"(crs|sched|scheduled)?(dep|depart|departure)(time?|date|datetime)|abfahrtszeit")
_ARRIVING_STEM = re.compile(r"(crs|sched|scheduled)?(arr|arrive|arrival)(time?|date|datetime)|ankunftszeit")
_PLANNED = {"scheduled", "sched", "crs", "planned", "std", "sta"}
_NO_PLAN = {"delay", "actual", "blk", "block", "estimated", "real", "id", "no", "number", "code", "gate", "terminal"}
_HEADERS = {
    "date": r"(fl|flight|service|travel|trip|run|voyage)?date|datum|fecha|data|day",
    "days": r"(operating|operation|service|running|run|sailing|departure|depart|dep|flight|traffic|week)?days?"
    r"(ofweek|oftheweek|ofoperation|ofservice|operated)?|dow|doop|frequency|freq|runs|runson|operates|schedule|sails"
    r"|sailings?|verkehrstage|wochentage?|tage|jours|dias",
    "arrive_days": r"(arrive|arrival|arr|eta)(days?|weekday)(offset)?|dayoffset|dayslater|plusdays|daychange",
    "valid_from": r"(valid|validity|effective|eff)(from|start|since)(date)?|(effective|eff|start|from|first)date"
    r"|datefrom|firstday|gultig(ab|von)",
    "valid_to": r"(valid|validity|effective|eff)(to|until|till|thru|through|end)(date)?|validity"
    r"|expir(y|es|ation)(date)?|(end|to|last|discontinue|disc)date|dateto|lastday|gultigbis",
    "cutoff": r"(cy|cargo|gate|booking)?(cutoff|closing|checkin)(time|date)?(hours?|hrs?|h|minutes|mins?|days?)?",
    "handling": r"(handling|unloading|discharge)(time)?(hours?|hrs?|h|minutes|mins?|days?)?",
    "trip": r"(trip|voyage|flight|train|run)(id|no|nr|num|number|code)?",
}
_FEWEST_WEEKDAY_COLUMNS = 2
_FEWEST_WITH_SHORT_NAMES = 5  # `so` and `we` are also words
_DIGITS_OF_NO_DURATION = 3


@dataclass
class ScheduleColumns:
    by_role: dict[str, Column] = field(default_factory=dict)
    weekdays: dict[int, Column] = field(default_factory=dict)  # from 0 for Monday
    date_parts: tuple[Column, ...] = ()  # year, month and day

    def __contains__(self, column: Column) -> bool:
        return column in (*self.by_role.values(), *self.weekdays.values(), *self.date_parts)


def _mostly(column: Column, fits: Callable[[str], object]) -> bool:
    """A few bad cells do not hide a column's role. They are reported when it is read."""
    cells = sample(column)
    return bool(cells) and 2 * sum(bool(fits(cell)) for cell in cells) >= len(cells)


def _has_time(cell: str) -> bool:
    return (when := when_in(cell)) is not None and when.has_time


def _has_date(cell: str) -> bool:
    return (when := when_in(cell)) is not None and when.has_date


def _is_plain_date(cell: str) -> bool:
    return (when := when_in(cell)) is not None and when.has_date and when.seconds <= 0


def _holds_dotted_times(column: Column) -> bool:
    """Such as 08.10. Decimal hours look alike, so there must be a leading zero, or minutes that are no quarter."""
    cells = list(filter(None, distinct_cells(column)[1]))
    if not all("." in cell and military_time(cell) is not None for cell in cells):
        return False
    return any(re.match(r"0\d", cell) or not cell.endswith(("00", "25", "50")) for cell in cells)


def holds_military_times(column: Column) -> bool:
    """Numbers such as 810 and 1435, or 8.10 and 14.35, none of which has 60 minutes or more."""
    if unit_in_header(column.name):
        return False
    if not _mostly(column, str.isdecimal):
        return _mostly(column, military_time) and _holds_dotted_times(column)
    cells = [cell for cell in distinct_cells(column)[1] if cell.isdecimal()]
    return all(military_time(cell) is not None for cell in cells) and any(len(cell) > 2 for cell in cells)


def _holds_times(column: Column) -> bool:
    if _mostly(column, _is_plain_date):
        return False
    return _mostly(column, _has_time) or holds_military_times(column)


def _holds_a_span(column: Column) -> bool:
    """Handling may also be a fee, so something must say that it is a time."""
    unit = unit_in_header(column.name)
    if says_time(column.name) or (unit is not None and unit.is_time):
        return _mostly(column, looks_numeric)
    return _mostly(column, lambda cell: parse_duration(cell) is not None)


class _Finder:
    def __init__(self, table: Table, taken: Collection[Column]) -> None:
        self.table = table
        self.found = ScheduleColumns()
        for role in ("depart", "arrive", "arrive_date", *_HEADERS):
            if role in table.options.columns:
                self.found.by_role[role] = table.column(table.options.columns[role], table.options.columns_option)
        self.candidates = [column for column in table.columns if column not in taken and table.has_header]

    def has(self, *roles: str) -> bool:
        return any(role in self.found.by_role for role in roles)

    def free(self) -> list[Column]:
        return [column for column in self.candidates if column not in self.found]

    def choose(self, role: str, columns: Sequence[Column]) -> None:
        if self.has(role) or not columns:
            return
        columns = [column for column in columns if _PLANNED.intersection(words(column.name))] or columns
        if len(columns) > 1:
            choices, options = listing([column.name for column in columns], "or"), self.table.options
            cause = f"{choices} could be the {role} column; choose with {options.naming(role)}"
            raise InputError(cause, self.table.file, option=options.columns_option)
        self.found.by_role[role] = columns[0]

    def headed(self, role: str) -> list[Column]:
        return [column for column in self.free() if re.fullmatch(_HEADERS[role], squeezed(column.name))]

    def of_an_end(self, marks: set[str], stem: re.Pattern[str]) -> list[Column]:
        return [
            column
            for column in self.free()
            if (marks.intersection(words(column.name)) or stem.fullmatch(squeezed(column.name)))
            and not _NO_PLAN.intersection(words(column.name))
        ]

    def find_times(self) -> None:
        leaving, arriving = self.of_an_end(_LEAVING, _LEAVING_STEM), self.of_an_end(_ARRIVING, _ARRIVING_STEM)
        self.choose("depart", [column for column in leaving if _holds_times(column)])
        self.choose("date", [column for column in leaving if _mostly(column, _is_plain_date)])
        starts, ends = (
            [column for column in self.free() if re.fullmatch(names, squeezed(column.name)) and _holds_times(column)]
            for names in ("(start|begin|from)(time|datetime|at)|start", "(end|finish|to)(time|datetime|at)|end")
        )
        if not self.has("depart") and starts and ends:
            self.choose("depart", starts)
            self.choose("arrive", ends)
        if self.has("depart", "date"):
            self.choose("arrive", [column for column in arriving if _holds_times(column)])
            self.choose("arrive_date", [column for column in arriving if _mostly(column, _is_plain_date)])

    def find_dates(self) -> None:
        if self.has("depart"):
            self.choose("date", [column for column in self.headed("date") if _mostly(column, _has_date)])
            by_name = {squeezed(column.name): column for column in self.free()}
            if not self.has("date") and by_name.keys() >= {"year", "month", "day"}:
                self.found.date_parts = (by_name["year"], by_name["month"], by_name["day"])
        for role in ("valid_from", "valid_to"):
            self.choose(role, [column for column in self.headed(role) if _mostly(column, _has_date)])

    def holds_weekdays(self, column: Column) -> bool:
        """A column `days` of small numbers is a duration, unless the times leave no need of one."""
        if not _mostly(column, lambda cell: weekdays_in(cell) is not None):
            return False
        cells = sample(column)
        if not all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in cells):
            return True
        if squeezed(column.name) in ("frequency", "freq", "runs", "sailing", "sailings"):  # these may be counts
            return any(len(cell) >= _DIGITS_OF_NO_DURATION for cell in cells) and all(map(weekdays_in, cells))
        if squeezed(column.name) not in ("days", "day", "tage", "jours", "dias", "sailingdays") or self.has("arrive"):
            return True
        long_cells = [cell for cell in cells if len(cell) >= _DIGITS_OF_NO_DURATION and cell.isdecimal()]
        return bool(long_cells) and all(map(weekdays_in, cells))

    def find_days(self) -> None:
        if not self.has("days"):
            self.found.weekdays = _weekday_columns(self.free())
        if not self.found.weekdays:
            self.choose("days", [column for column in self.headed("days") if self.holds_weekdays(column)][:1])

    def find_details(self) -> None:
        self.choose("arrive_days", self.headed("arrive_days") if self.has("arrive") else [])
        self.choose("cutoff", [column for column in self.headed("cutoff") if _mostly(column, _is_time_or_number)])
        self.choose("handling", [column for column in self.headed("handling") if _holds_a_span(column)])
        self.choose("trip", self.headed("trip")[:1] if self.has("depart", "date") else [])


def _is_time_or_number(cell: str) -> bool:
    return looks_numeric(cell) or when_in(cell) is not None


def _weekday_columns(columns: Sequence[Column]) -> dict[int, Column]:
    found = {}
    for column in columns:
        name = re.sub("^(runs|is|on)(on)?", "", squeezed(column.name))
        weekday = int(name[-1]) - 1 if re.fullmatch("day[1-7]", name) else weekday_named(name)
        if weekday is not None:
            found[weekday] = column
    has_short_names = any(len(squeezed(column.name)) < 3 or column.name[-1].isdigit() for column in found.values())
    fewest = _FEWEST_WITH_SHORT_NAMES if has_short_names else _FEWEST_WEEKDAY_COLUMNS
    cells = [loose(cell) for column in found.values() for cell in sample(column)]
    marks = sum(cell in RUNS or cell in DOES_NOT_RUN for cell in cells)
    return found if len(found) >= fewest and 2 * marks > len(cells) else {}


def find_schedule_columns(table: Table, taken: Collection[Column]) -> ScheduleColumns | None:
    """The columns of the schedule, among those that are not `taken`. None if the table has no schedule."""
    finder = _Finder(table, taken)
    finder.find_times()
    finder.find_dates()
    finder.find_days()
    if not finder.found.by_role and not finder.found.weekdays:
        return None
    finder.find_details()
    return finder.found
