"""Makes a working calendar from the arguments of a question."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

from wayfare.errors import InputError
from wayfare.model.measures.working_time import Calendar
from wayfare.model.times.clock import date_of, read_time
from wayfare.options import spelled
from wayfare.planners.arguments import name_list

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_USUAL_WEEK = "mon-fri"
_SHORTEST_NAME = 2


def _date(value: object, option: str) -> datetime.date:
    day = read_time(value, option).day
    if day is None:
        raise InputError(f"expected a date such as 2027-03-01, not {value!r}", option=option)
    return date_of(day)


def _weekday(word: str) -> int:
    """From 0 for Monday. A digit counts from 1, as in ISO 8601."""
    for number, name in enumerate(_DAY_NAMES):
        if word == str(number + 1) or (len(word) >= _SHORTEST_NAME and name.startswith(word)):
            return number
    raise InputError(f"expected days such as Mon-Fri or Mon,Wed,Sat, and {word!r} is no day", option="workdays")


def _week(workdays: str | Iterable[str] | None) -> tuple[bool, ...]:
    text = ",".join(map(str, name_list(workdays, "workdays"))).strip().lower() or _USUAL_WEEK
    if re.fullmatch("[01]{7}", text) and "1" in text:
        return tuple(digit == "1" for digit in text)
    worked = set()
    for span in re.split(r"[,;\s]+", re.sub(r" ?[-–] ?| to ", "-", text.replace("all", "mon-sun"))):
        first_name, _, last_name = span.partition("-")
        first, last = _weekday(first_name), _weekday(last_name or first_name)
        worked |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return tuple(day in worked for day in range(7))


def working_calendar(start_date: object, workdays: str | Iterable[str] | None, holidays: Any) -> Calendar | None:
    """None without a start date."""
    days_off = name_list(holidays, "holidays")
    if start_date is None:
        if workdays is not None or days_off:
            option = "holidays" if days_off else "workdays"
            raise InputError(f"{spelled(option)} needs {spelled('start_date')}", option="start_date")
        return None
    return Calendar(_date(start_date, "start_date"), _week(workdays), tuple(_date(day, "holidays") for day in days_off))
