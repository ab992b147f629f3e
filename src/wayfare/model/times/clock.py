"""Times as a user gives them: a time of day, a date, or a date with a time."""

import datetime
import re
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from wayfare.errors import InputError

MINUTE, HOUR, DAY = 60, 3600, 86_400
EPOCH = datetime.date(1970, 1, 1)

Time: TypeAlias = str | datetime.datetime | datetime.date | datetime.time | np.datetime64
"""`08:30`, `2024-06-05`, `2024-06-05T08:30`, with an offset or not, or one of Python's own types."""

_TIME_OF_DAY = re.compile(
    r"(?P<hour>\d{1,3})(?:(?:[:h]|\.(?=\d\d ?[ap]))(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?",
    re.ASCII,
)
_OFFSET = re.compile(r" ?(?:z|utc|gmt|(?P<sign>[-+])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)?)$", re.ASCII)
_DATE = re.compile(r"(\d{4})(?:[-/](\d\d?)[-/](\d\d?)|(\d\d)(\d\d))(?:(?:t|,? +)(.+))?", re.ASCII)


@dataclass(frozen=True)
class GivenTime:
    """What a clock shows. It is local to a place, unless it has an offset."""

    day: int | None  # since 1970; None for a time of day alone
    seconds: int | None  # since midnight; None for a date alone
    offset: int | None = None  # seconds ahead of UTC


def day_number(date: datetime.date) -> int:
    return date.toordinal() - EPOCH.toordinal()


def date_of(day: int) -> datetime.date:
    return EPOCH + datetime.timedelta(days=day)


def time_of_day(text: str) -> int | None:
    """The seconds since midnight, or None if the text is no time of day. An hour past 24 lies on a later day.

    >>> [time_of_day(text) for text in ("8:30", "08:30:15", "8h30", "8:30 PM", "12am", "25:10", "8", "8:75")]
    [30600, 30615, 30600, 73800, 0, 90600, None, None]
    """
    found = _TIME_OF_DAY.fullmatch(" ".join(text.lower().split()))
    if found is None or not (found["minute"] or found["half"]):
        return None
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    return hour * HOUR + int(found["minute"] or 0) * MINUTE + int(found["second"] or 0)


def split_offset(text: str) -> tuple[str, int | None]:
    """A time in lower case without its `Z` or `+02:00`, and that offset in seconds."""
    text = text.strip().lower()
    found = _OFFSET.search(text)
    if found is None or ":" not in text[: found.start()]:
        return text, None
    size = int(found["hours"] or 0) * HOUR + int(found["minutes"] or 0) * MINUTE
    return text[: found.start()], -size if found["sign"] == "-" else size


def parse_time(text: str) -> GivenTime | None:
    """A time of day, or a date with the year first and then a time or not. None if the text is neither.

    >>> parse_time("1970-01-02T08:30+01:00")
    GivenTime(day=1, seconds=30600, offset=3600)
    """
    text, offset = split_offset(text)
    if (seconds := time_of_day(text)) is not None:
        return GivenTime(None, seconds, offset)
    found = _DATE.fullmatch(text)
    if found is None:
        return None
    try:
        day = day_number(datetime.date(int(found[1]), int(found[2] or found[4]), int(found[3] or found[5])))
    except ValueError:
        return None
    if found[6] is None:
        return GivenTime(day, None)
    seconds = time_of_day(found[6])
    return None if seconds is None else GivenTime(day, seconds, offset)


def read_time(value: object, option: str) -> GivenTime:
    """The value of an option. Parts of a second are dropped."""
    text = value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)
    time = parse_time(text)
    if time is None:
        cause = f"expected a time such as 2024-06-05T08:30, 2024-06-05 or 08:30, not {text!r}"
        raise InputError(cause, option=option)
    return time


def clock_text(seconds: int) -> str:
    """A time of day, with its seconds only if it has any.

    >>> clock_text(30600), clock_text(DAY + 30615)
    ('08:30', '08:30:15')
    """
    minutes, second = divmod(seconds % DAY, MINUTE)
    text = f"{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{second:02}" if second else text
