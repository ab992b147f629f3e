"""Time as a schedule counts it: a day is a working day, and only some days are worked."""

import datetime
import math
import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from wayfare.errors import InputError
from wayfare.model.base.spelling import loose
from wayfare.model.measures.durations import Parts, duration_parts
from wayfare.model.measures.units import DAY, HOUR, WEEK, Unit

HOURS_A_DAY, DAYS_A_WEEK, WEEKS_A_MONTH, MONTHS_A_YEAR = 8, 5, 4, 12
MONTH = Unit("months", "s", 30 * DAY.size)
YEAR = Unit("years", "s", 365 * DAY.size)
_LONG_UNITS = {
    MONTH: re.compile(r"mo|mons?|mths?|months?|monate?n?|mois|mes|meses|mesi|maanden|мес\w*|个月|ヶ月|개월"),
    YEAR: re.compile(r"yrs?|years|jahre|anos|annees|anni"),
}
# Short forms that are plain in a schedule, though not elsewhere: in a table of links, `g` is a gram.
_SHORT_UNITS = {
    DAY: re.compile(r"jrs?|g|gg|t|dn|dzien|gun|ngay"),
    WEEK: re.compile(r"sm|sems?|sett|wo|tyg|нед\w*|hafta|tuan|minggu"),
}
_NUMBER_AND_WORD = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,2})?) ?([^\W\d_]+)\.?")
_WORKING = re.compile(
    r"(?i)(working|work|business) ?(?=day|hour|week)|arbeits(?=tag)| (ouvr[eé]s?|[uú]teis|h[aá]biles)|个?工作(?=日)"
)
# MS Project writes `3ed` and `3 fTage`, and Smartsheet `e3d`.
_ELAPSED = re.compile(
    r"(?i)^e(?=\d)|(?<=[\d ])(e(?=(m|mins?|h|hrs?|d|days?|w|wks?|mo|mons?)$)|f(?=tag|woche|std)|(elapsed|calendar) )"
)
_LAST_DAY = np.datetime64(datetime.date.max)
_MOST_DAYS = 4_000_000  # more than lie between any two dates


def _spelled_unit(word: str, units: dict[Unit, re.Pattern[str]]) -> Unit | None:
    return next((unit for unit, spellings in units.items() if spellings.fullmatch(loose(word))), None)


def long_unit(word: str) -> Unit | None:
    """A month or a year, which have a fixed length only as working time."""
    return _spelled_unit(word, _LONG_UNITS)


def working_days(unit: Unit, days_a_week: int = DAYS_A_WEEK) -> Fraction:
    """How many working days one of the unit is."""
    weeks = {WEEK: 1, MONTH: WEEKS_A_MONTH, YEAR: WEEKS_A_MONTH * MONTHS_A_YEAR}
    if unit in weeks:
        return Fraction(weeks[unit] * days_a_week)
    return Fraction(1) if unit == DAY else unit.size / HOUR.size / HOURS_A_DAY


def is_elapsed(text: str) -> bool:
    """Whether it is written as time that also passes at night and at weekends, as `3ed` is."""
    return _ELAPSED.search(text.rstrip("? ")) is not None


def work_parts(text: str, within: Unit | None = None) -> Parts | None:
    """`duration_parts`, and the spellings of project software: `5 days?`, `2 mons`, `3 working days`, `3ed`."""
    if text == "~0":  # Smartsheet's summary of milestones
        return [(Fraction(0), within or DAY)]
    text = _ELAPSED.sub("", _WORKING.sub("", text.rstrip("? ").replace("(s)", "s")))
    found = _NUMBER_AND_WORD.fullmatch(text)
    if found and (unit := _spelled_unit(found[2], _LONG_UNITS | _SHORT_UNITS)):
        return [(Fraction(found[1].replace(",", ".")), unit)]
    return duration_parts(text, within)


@dataclass(frozen=True)
class Calendar:
    """The days on which a project is worked on."""

    start: datetime.date
    week: tuple[bool, ...]  # from Monday
    holidays: tuple[datetime.date, ...] = ()

    def dates(self, days: list[int]) -> list[datetime.date]:
        """The date of each working day. Day 0 is the first on or after the start."""
        if max(days, default=0) < _MOST_DAYS:
            found = np.busday_offset([self.start], np.array(days, np.int64), "forward", self.week, self.holidays)
            if not (found > _LAST_DAY).any():
                return list(found.tolist())
        raise InputError("the project would end after the year 9999", option="start_date")


def days_spanned(start: Fraction, finish: Fraction) -> tuple[int, int]:
    """The first and the last working day of a task. A milestone lies on the day on which the work before it ends."""
    last = max(math.ceil(finish) - 1, 0)
    return min(math.floor(start), last), last
